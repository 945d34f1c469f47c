import { z } from "zod";
import { C0 } from "../design/constants.ts";
import { formatCount } from "../design/limits.ts";
import { fail, quote } from "../design/problem.ts";
import type { Design } from "../design/schema.ts";
import { suggest } from "../design/suggest.ts";
import { validateOrThrow } from "../design/validate.ts";
import * as C from "../numerics/complex.ts";
import type { Memory } from "../transient/program.ts";
import { type Output, createSimulation } from "../transient/simulation.ts";
import type { Inlet } from "../transient/sources.ts";
import type { Stepper, StepperInput, StepperOptions, StepperOutput } from "./stepper-types.ts";

const optionsSchema = z.strictObject({
  timeStep: z.number().positive().optional(),
  inputs: z.array(z.string()).optional(),
  outputs: z.array(z.string()).optional(),
  wavelength: z.number().positive().max(1000).optional(),
  start: z.enum(["steady", "dark"]).optional(),
  noise: z.boolean().optional(),
  seed: z.int().min(0).optional(),
});

/** In one call, over all outputs. */
const MOST_SAMPLES = 1e8;

const isList = (value: unknown): value is ArrayLike<number> =>
  Array.isArray(value) || ArrayBuffer.isView(value);

type Feed = Parameters<Inlet["feed"]>[0];

/** `count` is the length that a list must have. Without it only a level will do. */
function readInput(name: string, input: StepperInput, count?: number): Feed {
  const { re, im } = (typeof input === "number" || isList(input) ? { re: input } : (input ?? {})) as {
    re?: unknown;
    im?: unknown;
  };
  if (Number.isFinite(re) && Number.isFinite(im ?? 0)) return C.complex(re as number, (im ?? 0) as number);
  const isSound = (part: unknown): part is ArrayLike<number> =>
    isList(part) && part.length === count && Array.prototype.every.call(part, Number.isFinite);
  if (isSound(re) && (im === undefined || isSound(im))) return { re, im };
  const lists = count === undefined ? "" : `, or lists of ${formatCount(count)} of them`;
  return fail("usage", `The input ${quote(name)} must be a finite number, or { re, im }${lists}.`);
}

const hasImaginaryPart = ({ im = 0 }: Feed): boolean =>
  typeof im === "number" ? im !== 0 : Array.prototype.some.call(im, (value) => value !== 0);

/** Makes room for an output, and gives the function that fills it. */
function collect(
  { signal, fields }: Output,
  count: number,
): [StepperOutput, (memory: Memory, from: number, to: number, done: number) => void] {
  const values = new Float64Array(count);
  const waves = fields.map(({ mode, frequency }) => ({ mode, frequency, ...C.complexArray(count) }));
  return [
    { values, waves },
    ({ re, im, base }, from, to, done) => {
      values.set(re.subarray(base[signal] + from, base[signal] + to), done);
      fields.forEach((field, k) => {
        waves[k].re.set(re.subarray(base[field.signal] + from, base[field.signal] + to), done);
        waves[k].im.set(im.subarray(base[field.signal] + from, base[field.signal] + to), done);
      });
    },
  ];
}

export function stepperOf(design: Design, options: StepperOptions): Stepper {
  const {
    outputs: signals,
    wavelength,
    start,
    ...rest
  } = validateOrThrow(optionsSchema, options, ["options"]);
  const { machine, timeStep, outputs, inlets, voltageInlets, problems } = createSimulation(design, {
    ...rest,
    signals,
    frequency: wavelength && C0 / wavelength,
    dark: start === "dark",
  });

  const read = (inputs: Record<string, StepperInput>, count?: number): [Inlet, Feed][] =>
    Object.entries(inputs).map(([name, input]) => {
      const inlet =
        inlets.get(name) ??
        fail(
          "usage",
          `${quote(name)} is not among the stepper's inputs.${suggest(name, [...inlets.keys()])}`,
        );
      const feed = readInput(name, input, count);
      if (voltageInlets.has(name) && hasImaginaryPart(feed))
        fail("usage", `The input ${quote(name)} is a voltage, so it cannot have an imaginary part.`);
      return [inlet, feed];
    });

  machine.reset();
  return {
    timeStep,
    get time() {
      return machine.steps * timeStep;
    },
    get warnings() {
      return problems.filter(({ severity }) => severity === "warning").map(({ message }) => message);
    },
    step(count = 1, inputs = {}) {
      const most = Math.floor(
        MOST_SAMPLES / outputs.reduce((sum, { fields }) => sum + 1 + 2 * fields.length, 1),
      );
      if (!Number.isInteger(count) || count < 0 || count > most)
        fail("usage", `The number of steps must be a whole number from 0 to ${formatCount(most)}.`);
      for (const [inlet, input] of read(inputs, count)) inlet.feed(input);
      const collected = outputs.map((output) => collect(output, count));
      machine.advance(count, (from, to, done) =>
        collected.forEach(([, fill]) => fill(machine.memory, from, to, done)),
      );
      return Object.fromEntries(outputs.map(({ name }, k) => [name, collected[k][0]]));
    },
    reset(inputs = {}) {
      const levels = new Map(read(inputs));
      for (const inlet of inlets.values())
        inlet.resting = (levels.get(inlet) as C.Complex | undefined) ?? C.ZERO;
      machine.reset();
    },
  };
}
