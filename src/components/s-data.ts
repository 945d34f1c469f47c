import { PHASE_CONVENTIONS } from "../design/data-terms.ts";
import type { DataPort, StoredSData } from "../design/data-schema.ts";
import { type Band, bandOf } from "../design/band.ts";
import { own } from "../design/names.ts";
import { problemsOf, quote } from "../design/problem.ts";
import type { Design, RawSettings } from "../design/schema.ts";
import { suggest } from "../design/suggest.ts";
import { type ComplexArray, ONE } from "../numerics/complex.ts";
import { type BlockPort, block, body, box, guide } from "./drawing.ts";
import { curveThrough } from "./s-data-curve.ts";
import { leftPorts, peakGain, unpackSData } from "./s-data-table.ts";
import type { Component, SampledCurve } from "./types.ts";

interface DataModel {
  band: Band;
  amplifies: boolean;
  paths: { from: string; to: string; both: boolean; curve: SampledCurve; conjugate: SampledCurve }[];
}

const conjugateOf = (curve: SampledCurve): SampledCurve => ({
  kind: "sampled",
  fill(frequency, out) {
    curve.fill(frequency, out);
    for (let i = 0; i < frequency.length; i++) out.im[i] = -out.im[i];
  },
});

/** A few milliseconds, as a model is built at every step of a slider. */
const GAIN_BUDGET = 1e6;

function dataModel(stored: StoredSData): DataModel {
  const data = unpackSData(stored);
  const paths = new Map<ComplexArray, DataModel["paths"][number]>();
  for (const element of data.elements) {
    const { from, to, values } = element;
    const curve = curveThrough(data.frequency, element);
    paths.set(values, {
      from,
      to,
      both: from === to || paths.has(values),
      curve,
      conjugate: conjugateOf(curve),
    });
  }
  const amplifies = peakGain(data, GAIN_BUDGET).gain > 1 + 1e-6;
  return { band: bandOf(data.frequency), amplifies, paths: [...paths.values()] };
}

/** As narrow as a splitter or a grating, so that data can take such a part's place in a drawing. */
const WIDTH = 80;

function drawing(all: readonly DataPort[]): ReturnType<typeof block> {
  const left = leftPorts(all);
  const column = (isLeft: boolean): BlockPort[] =>
    all.filter(({ name }) => left.includes(name) === isLeft).map(({ name, modes }) => ({ name, modes }));
  const wide = block(column(true), column(false), "[S]");
  const ports = wide.ports.map((port) => ({ ...port, x: (Math.sign(port.x) * WIDTH) / 2 }));
  const leads = ports.map(({ x, y }) => `M${x} ${y}H${x / 2}`).join("");
  const shapes = [guide(leads), body(box(WIDTH / 2, wide.symbol.height - 4, 5))];
  return { ports, symbol: { ...wide.symbol, width: WIDTH, shapes } };
}

const described: Omit<Component, "model" | "ports" | "symbol"> = {
  name: "s_data",
  title: "S data",
  category: "Other",
  summary: "S parameters from a Touchstone, Lumerical or gdsfactory file.",
  keywords: "touchstone lumerical sparam file table measured",
  equation: "S is interpolated between the data's frequencies.\nOutside their band the part has no model.",
  prefix: "s",
  caption: "data",
  hidden: true,
  parameters: [
    {
      name: "data",
      unit: "",
      kind: "text",
      default: "",
      help: 'The name of an entry in the design\'s "data".',
    },
    {
      name: "convention",
      unit: "",
      kind: "choice",
      choices: ["stored", ...PHASE_CONVENTIONS],
      default: "stored",
      advanced: true,
      help: "The data's phase convention, for this part alone. In the optical one a delay makes the phase rise with frequency.",
    },
  ],
};

function withData(stored: StoredSData): Component {
  let built: DataModel | undefined;
  return {
    ...described,
    ...drawing(stored.ports),
    model(settings, scatter) {
      try {
        built ??= dataModel(stored);
      } catch (caught) {
        const [{ message }] = problemsOf(caught);
        return scatter.refuse(
          `uses the data ${quote(settings.text("data"))}, which is damaged: ${message}.`,
          "data",
        );
      }
      const convention =
        settings.text("convention") === "stored" ? stored.convention : settings.text("convention");
      for (const { from, to, both, curve, conjugate } of built.paths) {
        scatter[both ? "both" : "oneWay"](from, to, ONE, convention === "optical" ? curve : conjugate);
      }
      scatter.limitBand(built.band, "its data");
      if (built.amplifies) scatter.checkGain();
    },
  };
}

const withoutData = (known: string[]): Component => ({
  ...described,
  ...drawing([]),
  model(settings, scatter) {
    const name = settings.text("data");
    const fault = name ? `uses the data ${quote(name)}, which the design lacks.` : "names no data.";
    scatter.refuse(`${fault}${suggest(name, known)}`, "data");
  },
});

/** Instances of one entry share its curves, which the solver then evaluates once. */
const variants = new WeakMap<StoredSData, Component>();

function variant(raw: RawSettings, { data }: Design): Component {
  const stored = typeof raw.data === "string" ? own(data, raw.data) : undefined;
  if (!stored) return withoutData(Object.keys(data ?? {}));
  if (!variants.has(stored)) variants.set(stored, withData(stored));
  return variants.get(stored)!;
}

export const sData: Component = { ...withoutData([]), variant };
