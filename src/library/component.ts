import { z } from "zod";
import { halvedBlock } from "../components/drawing.ts";
import { BUILT_IN, addComponent } from "../components/registry.ts";
import type { Component, Parameter, SampledCurve, Scatter } from "../components/types.ts";
import { nameSchema } from "../design/basic-schema.ts";
import { C0 } from "../design/constants.ts";
import { formatNumber } from "../design/format-number.ts";
import { LIMITS } from "../design/limits.ts";
import { IDENTIFIER, elementName, own, splitElement, splitWave } from "../design/names.ts";
import { fail, messageOf, quote } from "../design/problem.ts";
import { isFieldUnit } from "../design/scope.ts";
import { suggest } from "../design/suggest.ts";
import { validateOrThrow } from "../design/validate.ts";
import * as C from "../numerics/complex.ts";
import type { Complex, ComplexArray } from "../numerics/complex.ts";
import { functionSchema } from "./run-arguments.ts";
import type { ComponentDefinition } from "./types.ts";

const parameterSchema = z.preprocess(
  (value) => (typeof value === "number" ? { default: value } : value),
  z
    .strictObject({
      default: z.number(),
      unit: z.string().refine(isFieldUnit, 'expected a unit such as "µm" or "dB/cm"').default(""),
      min: z.number().optional(),
      max: z.number().optional(),
    })
    .refine(
      ({ default: value, min = -Infinity, max = Infinity }) => min <= value && value <= max,
      "the default must lie between min and max",
    ),
);

const definitionSchema = z.strictObject({
  name: nameSchema,
  ports: z
    .array(nameSchema.regex(/^(?!_)[\p{L}\p{Nd}_]+$/u, "a port's name is letters, digits and inner _"))
    .min(1, "a component needs a port")
    .refine((names) => new Set(names).size === names.length, "a port is named twice"),
  modes: z.int().min(1).max(LIMITS.modes).default(1),
  parameters: z
    .record(z.string().regex(IDENTIFIER, "a parameter's name is letters, digits and _"), parameterSchema)
    .refine((all) => !("modes" in all), 'the name "modes" is reserved')
    .default({}),
  reciprocal: z.boolean().default(true),
  model: functionSchema,
});

type Definition = Omit<z.infer<typeof definitionSchema>, "model"> & Pick<ComponentDefinition, "model">;

function asComplex(value: unknown): Complex | undefined {
  const number = (typeof value === "number" ? C.complex(value) : value) as Complex | null | undefined;
  return number && C.isFiniteComplex(number) ? number : undefined;
}

/** One instance's model. Whatever goes wrong in the user's function becomes an error that names the instance. */
class UserModel {
  /** The elements that the model names, as it spells them. */
  readonly keys: string[];
  private sampledAt: Float64Array = new Float64Array(0);
  private samples: ComplexArray[] = [];

  constructor(
    private readonly definition: Definition,
    private readonly settings: Record<string, number>,
    private readonly scatter: Scatter,
    frequency: number,
  ) {
    this.keys = Object.keys(this.call(frequency));
  }

  private refuse(frequency: number, fault: string): never {
    const wavelength = formatNumber((1e3 * C0) / frequency, 8);
    return this.scatter.refuse(
      `has a model, ${quote(this.definition.name)}, that at ${wavelength} nm ${fault}`,
    );
  }

  private call(frequency: number): Record<string, unknown> {
    let elements: unknown;
    try {
      elements = this.definition.model({ wavelength: C0 / frequency, frequency }, this.settings);
    } catch (caught) {
      this.refuse(frequency, `threw an error: ${messageOf(caught)}`);
    }
    if (Object.prototype.toString.call(elements) !== "[object Object]") {
      this.refuse(frequency, 'did not return a plain object of elements, such as { "in->out": 1 }.');
    }
    return elements as Record<string, unknown>;
  }

  /** The curves of all elements share one call at each frequency. */
  private sample(frequency: Float64Array): ComplexArray[] {
    const { keys, sampledAt } = this;
    if (frequency.length === sampledAt.length && frequency.every((f, i) => f === sampledAt[i])) {
      return this.samples;
    }
    const samples = keys.map(() => C.complexArray(frequency.length));
    frequency.forEach((f, i) => {
      const elements = this.call(f);
      if (Object.keys(elements).length !== keys.length || !keys.every((key) => key in elements)) {
        this.refuse(f, "named other elements than elsewhere. Name the same ones always, with 0 if need be.");
      }
      keys.forEach((key, k) => {
        ({ re: samples[k].re[i], im: samples[k].im[i] } =
          asComplex(own(elements, key)) ??
          this.refuse(f, `gave ${quote(key)} a value that is not a finite number or { re, im }.`));
      });
    });
    [this.sampledAt, this.samples] = [frequency.slice(), samples];
    return samples;
  }

  curve(k: number): SampledCurve {
    return {
      kind: "sampled",
      fill: (frequency, out) => {
        if (frequency.length === 0) return;
        const { re, im } = this.sample(frequency)[k];
        out.re.set(re);
        out.im.set(im);
      },
    };
  }
}

function wavesOf(key: string, { ports, modes }: Definition, scatter: Scatter): { from: string; to: string } {
  const refuse = (fault: string): never => scatter.refuse(`has a model that names ${quote(key)}, ${fault}`);
  const waves = splitElement(key) ?? refuse('but an element is named like "in->out".');
  for (const { port, mode } of [splitWave(waves.from), splitWave(waves.to)]) {
    if (!ports.includes(port)) refuse(`but there is no port ${quote(port)}.${suggest(port, ports)}`);
    if (mode >= modes) refuse(`but the component is registered with modes: ${modes}.`);
  }
  return waves;
}

function adapt(definition: Definition): Component {
  const { name, ports, modes, reciprocal } = definition;
  const parameters = Object.entries(definition.parameters).map(([parameter, row]): Parameter => ({
    name: parameter,
    help: "",
    ...row,
  }));
  return {
    name,
    title: name,
    category: "Other",
    summary: "A model that was registered through the library.",
    equation: "",
    prefix: "u",
    parameters,
    ...halvedBlock(
      ports.map((port) => ({ name: port, modes })),
      name,
    ),
    model(settings, scatter) {
      const values = Object.fromEntries(parameters.map((row) => [row.name, settings.real(row.name)]));
      const model = new UserModel(definition, values, scatter, settings.referenceFrequency);
      const elements = model.keys.map((key) => wavesOf(key, definition, scatter));
      const named = new Set(elements.map(({ from, to }) => elementName(from, to)));
      if (named.size < elements.length) scatter.refuse("has a model that names one element in two ways.");
      elements.forEach(({ from, to }, k) => {
        const twoWay = from === to || (reciprocal && !named.has(elementName(to, from)));
        scatter[twoWay ? "both" : "oneWay"](from, to, C.ONE, model.curve(k));
      });
      scatter.checkGain();
    },
  };
}

export function registerDefinition(given: unknown): void {
  const definition = validateOrThrow(definitionSchema, given, ["component"]) as Definition;
  if (BUILT_IN.some(({ name }) => name === definition.name)) {
    fail("bad-name", `${quote(definition.name)} is a built-in component. Give yours another name.`);
  }
  addComponent(adapt(definition));
}
