import { ofKind } from "../../circuit/active-parts.ts";
import { formatMeasure } from "../../design/format-number.ts";
import { linspace } from "../../design/grid.ts";
import { type Problem, note, problemsOf, quote } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { suggest } from "../../design/suggest.ts";
import * as C from "../../numerics/complex.ts";
import type { Complex, ComplexArray } from "../../numerics/complex.ts";
import { UNITS, readCircuit } from "../../transient/simulation.ts";
import { withSolves } from "../device/with-solves.ts";
import type { Analysis, RunContext } from "../types.ts";
import { Fields, type SteppedResult, stepped, steppedJson, steppedTables } from "./common.ts";
import { measureImpulse } from "./impulse.ts";
import { type EoResponseSettings, eoResponseSchema } from "./schema.ts";

export interface EoResponseResult extends SteppedResult {
  type: "eo_response";
  source: string;
  signal: string;
  /** In Hz, from 0. */
  frequency: Float64Array;
  /** The change in the signal for each volt at the source, with the electrical sign: a delay makes the phase fall. */
  response: ComplexArray;
  /** Of the response, such as "W/V". */
  unit: string;
  /** The size of the response that the bandwidth is counted from. */
  reference: number;
}

type Reader = Fields<EoResponseSettings>;

/** The named source, or else the first that sends more than a bias. */
function findSource(design: Design, wanted: string | undefined, fields: Reader): string {
  const sources = ofKind(readCircuit(design).active, "voltage");
  const names = sources.map(({ name }) => name);
  if (wanted === undefined) {
    return (
      (sources.find(({ activity }) => activity.waveform) ?? sources.at(0))?.name ??
      fields.refuse("the circuit has no voltage source. Wire one to a modulator.", "source")
    );
  }
  return names.includes(wanted)
    ? wanted
    : fields.refuse(`there is no voltage source ${quote(wanted)}.${suggest(wanted, names)}`, "source");
}

/** The bandwidth is looked for on this many points, whatever is plotted. */
const SEARCHED = 257;
/** A response whose DC value is less than this share of its peak is AC-coupled, and is counted from where it levels off. */
const AC_COUPLED = 0.05;

function findBandwidth(
  at: (frequency: number) => Complex,
  stop: number,
): { reference: number; peak: number; peakAt: number; bandwidth: number | null } {
  const grid = linspace(0, stop, SEARCHED);
  const sizes = grid.map((frequency) => C.abs(at(frequency)));
  const top = sizes.reduce((best, size, k) => (size > sizes[best] * (1 + 1e-6) ? k : best), 0);
  const levelsOff = (size: number, k: number): boolean =>
    k === top || (size > sizes[top] / 4 && sizes[k + 1] < size * (1 + 0.02 / k));
  const from = sizes[0] < AC_COUPLED * sizes[top] ? sizes.findIndex(levelsOff) : 0;
  const level = sizes[from] * Math.SQRT1_2;
  const below = sizes.findIndex((size, k) => k > from && size < level);
  let [low, high] = [grid[below - 1], grid[below]];
  for (let pass = 0; below > 0 && pass < 30; pass++) {
    if (C.abs(at((low + high) / 2)) < level) high = (low + high) / 2;
    else low = (low + high) / 2;
  }
  // The vertex of the parabola through the three highest points.
  const [a, b, c] = [sizes[top - 1], sizes[top], sizes[top + 1]];
  const peakAt =
    top > 0 && top < SEARCHED - 1 && 2 * b > a + c
      ? grid[top] + (grid[1] * (c - a)) / (2 * (2 * b - a - c))
      : grid[top];
  return {
    reference: sizes[from],
    peak: Math.max(b, C.abs(at(peakAt))),
    peakAt,
    bandwidth: below > 0 ? low : null,
  };
}

async function measureUpTo(
  settings: EoResponseSettings & { source: string },
  stop: number,
  fields: Reader,
  context: RunContext,
): Promise<EoResponseResult> {
  const { source, quantity } = settings;
  const simulation = await fields.simulate(context, {
    signals: settings.signal ? [settings.signal] : (all, light) => (quantity ? light : all).slice(0, 1),
    inputs: [source],
    resolve: stop,
    noise: false,
    held: true,
  });
  const output = fields.output(simulation);
  if (quantity && output.kind !== "light")
    fields.refuse(`the signal ${quote(output.name)} is electrical, and has no ${quantity}.`, "quantity");
  if (stop * simulation.timeStep > 0.25) {
    fields.refuse(
      `a time step of ${formatMeasure(simulation.timeStep, "s")} cannot show ${formatMeasure(stop, "Hz")}. Shorten it, or lower stop.`,
      "time_step",
    );
  }
  const { at, steps, remaining } = await measureImpulse(simulation, output, quantity === "phase", context);
  const frequency = linspace(0, stop, fields.whole("points", 2, 10_001) ?? 401);
  const values = Array.from(frequency, at);
  const { reference, peak, peakAt, bandwidth } = findBandwidth(at, stop);

  const more: Problem[] = [];
  const lasted = formatMeasure(steps * simulation.timeStep, "s", 2);
  if (remaining > 0.01)
    more.push(
      fields.warning(
        "ringing",
        `the circuit still rings after ${lasted}, so the response is blurred. Lower stop for a longer look.`,
        "stop",
      ),
    );
  else if (remaining > 0)
    more.push(
      note(
        "ringing",
        `Between DC and the next points, the response leaves out what is slower than ${lasted}.`,
        fields.place,
      ),
    );
  if (peak === 0)
    more.push(
      fields.warning(
        "no-response",
        `the signal ${quote(output.name)} does not follow a small change of ${quote(source)} at this bias.`,
        "signal",
      ),
    );
  else if (bandwidth === null)
    more.push(
      fields.warning(
        "no-bandwidth",
        `the response does not fall by 3 dB up to ${formatMeasure(stop, "Hz")}, so bandwidth_hz is not measured.`,
        "stop",
      ),
    );
  const unit = `${quantity === "phase" ? "rad" : UNITS[output.kind]}/V`;
  return {
    type: "eo_response",
    source,
    signal: output.name,
    frequency,
    response: {
      re: Float64Array.from(values, ({ re }) => re),
      im: Float64Array.from(values, ({ im }) => im),
    },
    unit,
    reference,
    metrics: {
      bandwidth_hz: bandwidth,
      dc_gain: values[0].re,
      peaking_db: peak > 0 ? 20 * Math.log10(peak / reference) : null,
      peak_frequency_hz: peak > 0 ? peakAt : null,
    },
    units: { bandwidth_hz: "Hz", dc_gain: unit, peaking_db: "dB", peak_frequency_hz: "Hz" },
    ...stepped(simulation, more),
    steps,
  };
}

/** The ranges that are tried when none is set, in Hz. */
const FIRST_STOP = 1e11;
const WIDER_STOPS = [4e11, 1.6e12, 6.4e12];
const LEAST_STOP = 1e3;

export const eoResponse: Analysis<EoResponseSettings, EoResponseResult> = {
  type: "eo_response",
  title: "Electro-optic response",
  schema: eoResponseSchema,
  async run(design, settings, context) {
    const fields = new Fields(design, settings, context.name);
    const source = await withSolves(context, () => findSource(design, settings.source, fields));
    const upTo = (stop: number): Promise<EoResponseResult> =>
      measureUpTo({ ...settings, source }, stop, fields, context);
    const bandwidthOf = ({ metrics }: EoResponseResult): number =>
      (metrics.bandwidth_hz as number | null) ?? Infinity;
    const [asked, timeStep] = [fields.positive("stop", "Hz", 1e14), fields.positive("time_step", "s")];
    let stop = asked ?? (timeStep ? 1 / (8 * timeStep) : FIRST_STOP);
    let result = await upTo(stop);
    if (asked || timeStep || result.reference === 0) return result;
    while (bandwidthOf(result) < stop / 20 && stop > LEAST_STOP) result = await upTo((stop /= 10));
    for (const wider of bandwidthOf(result) === Infinity && stop === FIRST_STOP ? WIDER_STOPS : []) {
      // A circuit that is too large at the finer step keeps the result that it has.
      const tried = await upTo(wider).catch((caught: unknown) => void problemsOf(caught));
      if (!tried || bandwidthOf(tried) < Infinity) return tried ?? result;
    }
    return result;
  },
  toJson(result) {
    const { source, signal, frequency, response, unit } = result;
    return { ...steppedJson(result), source, signal, unit, frequency, response };
  },
  summary: (result) =>
    steppedTables(result, { source: result.source, signal: result.signal, "unit of gain": result.unit }),
};
