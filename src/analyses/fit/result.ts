import { C0 } from "../../design/constants.ts";
import { formatNumber } from "../../design/format-number.ts";
import { own } from "../../design/names.ts";
import { type Problem, note, quote, warning } from "../../design/problem.ts";
import type { SettingValue } from "../../design/schema.ts";
import { reportProblems } from "../context.ts";
import type { AnalysisResult } from "../types.ts";
import { SPOKEN_UNITS, formatFitted } from "./format.ts";
import { type Sample, featuresOf } from "./sample.ts";
import type { Outcome } from "./search.ts";
import type { Setup } from "./setup.ts";
import type { Spread } from "./statistics.ts";
import { type Unknown, settingsOf, valuesAt } from "./unknowns.ts";

export interface FittedValue {
  target: string;
  unit: string;
  start: number;
  min: number;
  max: number;
  value: number;
  /** One standard deviation. Null when it is not determined, or not known yet. */
  uncertainty: number | null;
  status: "fitted" | "at_min" | "at_max" | "undetermined";
  /** What to write in the design to apply it. */
  settings: [target: string, value: SettingValue][];
}

/** Levels are in dB, with one for each of the result's wavelengths. */
interface FittedChannel {
  channel: string;
  element: string;
  /** NaN where the value is missing. */
  measured: Float64Array;
  /** The circuit, with the envelope and the floor. */
  fitted: Float64Array;
  envelope: Float64Array;
  noiseFloor: number | null;
  rms: number;
}

export interface FitResult extends AnalysisResult {
  type: "fit";
  measurement: string;
  wavelength: Float64Array;
  values: FittedValue[];
  channels: FittedChannel[];
}

/** A fit that leaves more than this part of the features' size is doubted. */
const POOR_FIT = 0.5;
const ON_BOUND = 1e-6;

function rmsOf(sample: Sample, curves: Float64Array[], channels: number[]): number {
  let [sum, total] = [0, 0];
  for (const c of channels) {
    const { level, weight } = sample.traces[c];
    for (let i = 0; i < level.length; i++) {
      sum += weight[i] * (level[i] - curves[c][i]) ** 2;
      total += weight[i];
    }
  }
  return Math.sqrt(sum / total) || 0;
}

function statusOf(position: number, spread: Spread | undefined): FittedValue["status"] {
  if (spread && spread.sigma === undefined) return "undetermined";
  const margin = Math.max(ON_BOUND, 0.01 * (spread?.sigma ?? 0));
  return position < margin ? "at_min" : position > 1 - margin ? "at_max" : "fitted";
}

/** Enough to place a line of a resonator a centimetre long. */
const APPLIED_DIGITS = 9;

function settingsToApply(unknown: Unknown, value: number): FittedValue["settings"] {
  // A bare design parameter may be used in ways that a unit would break.
  const hasUnit = unknown.knobs.every(({ unit, plain }) => plain && unit === unknown.unit);
  return hasUnit && own(SPOKEN_UNITS, unknown.unit)
    ? unknown.knobs.map(({ target }) => [target, formatFitted(value, unknown.unit)])
    : settingsOf(unknown, Number(value.toPrecision(APPLIED_DIGITS)));
}

function doubtsAboutValues(values: FittedValue[], spreads: Spread[]): Problem[] {
  const named = new Set<number>();
  return values.flatMap(({ target, status, unit, min, max }, k) => {
    if (status === "fitted" || named.has(k)) return [];
    if (status !== "undetermined") {
      const bound =
        status === "at_min" ? `min, ${formatFitted(min, unit)}` : `max, ${formatFitted(max, unit)}`;
      return [
        warning("on-bound", `${quote(target)} stopped at its ${bound}. The best fit may lie beyond it.`),
      ];
    }
    const { partners } = spreads[k];
    if (partners.length === 0) {
      return [
        warning(
          "undetermined",
          `The measurement does not determine ${quote(target)}. Set it to a known value and leave it out of the fit.`,
        ),
      ];
    }
    for (const j of partners) named.add(j);
    const names = [k, ...partners].map((j) => quote(values[j].target)).join(", ");
    return [
      warning(
        "undetermined",
        `The measurement cannot tell ${names} apart: other values fit as well. Hold one of them, or tie them to one parameter.`,
      ),
    ];
  });
}

function otherSolutions(
  values: FittedValue[],
  unknowns: readonly Unknown[],
  { aliases, rival }: Outcome,
): Problem[] {
  const problems = aliases.map((turn) => {
    const k = turn.reduce((most, value, j) => (Math.abs(value) > Math.abs(turn[most]) ? j : most), 0);
    const { target, min, max, unit } = values[k];
    const step = formatFitted(Math.abs(turn[k]) * (max - min), unit, 4);
    return note(
      "fringe-order",
      `${quote(target)} is known only up to steps of ${step}, each a whole fringe. The value nearest its start is given.`,
    );
  });
  if (!rival || values.some(({ status }) => status === "undetermined")) return problems;
  const differing = valuesAt(unknowns, rival)
    .map((other, k) => ({ ...values[k], other, change: Math.abs(other - values[k].value) }))
    .filter(
      ({ change, value, uncertainty }) => change > Math.max(0.02 * Math.abs(value), (uncertainty ?? 0) / 2),
    );
  if (!differing.some(({ change, uncertainty }) => change > 3 * (uncertainty ?? 0))) return problems;
  const listed = differing.map(({ target, other, unit }) => `${target} = ${formatFitted(other, unit, 4)}`);
  const message = `Another solution fits as well: ${listed.join(", ")}. The one nearer the start is given; set bounds to choose.`;
  return [warning("second-solution", message), ...problems];
}

/** The misfit as a part of the features, judged where they are, as narrow lines count for little in an rms. */
function partMissed({ sample, bench }: Outcome["objective"], curves: Float64Array[]): number {
  let [missed, whole] = [0, 0];
  featuresOf(sample, bench.envelope === "none" ? 0 : undefined).forEach((features, c) => {
    features.forEach((feature, i) => {
      missed += (feature * (sample.traces[c].level[i] - curves[c][i])) ** 2;
      whole += feature ** 4;
    });
  });
  return Math.sqrt(missed / whole);
}

function doubtsAboutFit(
  { objective, best }: Outcome,
  curves: Float64Array[],
  rms: number,
  advice = "Check the pairing of channels, the bounds, and what is varied.",
): Problem[] {
  if (rms > 1e-3 && partMissed(objective, curves) > POOR_FIT) {
    const message = `The fit is poor. ${advice} It is ${formatNumber(rms, 3)} dB rms from the measurement.`;
    return [warning("poor-fit", message)];
  }
  return best.converged
    ? []
    : [
        warning(
          "not-converged",
          "The fit was still improving slowly when it stopped. Apply it and fit again.",
        ),
      ];
}

/** The result so far, or with `ending` the final one, which also says what is doubtful. */
export async function resultOf(
  { measurement, pairs }: Setup,
  unknowns: readonly Unknown[],
  { objective, best }: Pick<Outcome, "objective" | "best">,
  ending?: { outcome: Outcome; spreads: Spread[]; problems: Problem[]; advice?: string },
): Promise<FitResult> {
  const { sample } = objective;
  const predictions = (await objective.predict(best.x))!;
  const curves = predictions.map(({ level }) => level);
  const numbers = valuesAt(unknowns, best.position);
  const values = unknowns.map((unknown, k): FittedValue => {
    const { target, unit, start, min, max } = unknown;
    const spread = ending?.spreads[k];
    const uncertainty = spread?.sigma === undefined ? null : spread.sigma * (max - min);
    return {
      target,
      unit,
      start,
      min,
      max,
      value: numbers[k],
      uncertainty,
      status: statusOf(best.position[k], spread),
      settings: settingsToApply(unknown, numbers[k]),
    };
  });
  const channels = pairs.map(({ channel, element }, c) => ({
    channel,
    element,
    measured: sample.traces[c].level.map((level, i) => (sample.traces[c].weight[i] > 0 ? level : NaN)),
    fitted: curves[c],
    envelope: predictions[c].envelope,
    noiseFloor:
      best.floors[c] > 0 && predictions[c].share.some((share) => share < 0.99)
        ? 10 * Math.log10(best.floors[c])
        : null,
    rms: rmsOf(sample, curves, [c]),
  }));
  const rms = rmsOf(sample, curves, [...curves.keys()]);
  const problems = ending
    ? [
        ...doubtsAboutFit(ending.outcome, curves, rms, ending.advice),
        ...doubtsAboutValues(values, ending.spreads),
        ...otherSolutions(values, unknowns, ending.outcome),
        ...ending.problems,
      ]
    : [];
  return {
    type: "fit",
    measurement,
    wavelength: sample.frequency.map((frequency) => C0 / frequency),
    values,
    channels,
    metrics: {
      ...Object.fromEntries(values.map(({ target, value }) => [target, value])),
      residual_rms_db: rms,
    },
    ...reportProblems(problems),
  };
}
