import { localDelays, typicalDelay } from "../../components/s-data-curve.ts";
import { type SData, type SElement, peakGain } from "../../components/s-data-table.ts";
import type { PhaseConvention } from "../../design/data-terms.ts";
import { formatMeasure, formatNumber } from "../../design/format-number.ts";
import { type Band, bandOf, centreOf, describeBand } from "../../design/band.ts";
import { elementName, splitWave } from "../../design/names.ts";
import { C0 } from "../../design/constants.ts";

/** Everything here takes data whose frequencies rise. */
type Samples = Pick<SData, "frequency" | "elements">;

const LOWEST_OPTICAL_FREQUENCY = 1e13;

export const isOptical = ({ low }: Band): boolean => low >= LOWEST_OPTICAL_FREQUENCY;

const powerOf = ({ values: { re, im } }: SElement): number =>
  re.reduce((sum, x, i) => sum + x * x + im[i] ** 2, 0);

/** The elements that carry the most light from one port to another, strongest first; else the reflections. */
function mainPaths({ elements }: Samples): SElement[] {
  const lit = elements
    .map((element) => ({ element, power: powerOf(element) }))
    .filter(({ power }) => power > 0);
  lit.sort((a, b) => b.power - a.power);
  const through = lit.filter(({ element: { from, to } }) => splitWave(from).port !== splitWave(to).port);
  const paths = through.length > 0 && through[0].power > 1e-4 * lit[0].power ? through : lit;
  return paths
    .filter(({ power }) => power > paths[0].power / 10)
    .slice(0, 16)
    .map(({ element }) => element);
}

/** The convention in which the main paths delay the light, or else the usual one in this band. */
export function detectConvention(data: Samples): {
  convention: PhaseConvention;
  conventionFrom: "delay" | "band";
} {
  const band = bandOf(data.frequency);
  // A delay of under a quarter of a period is as likely to come from where the reference planes were put.
  const least = 0.25 / centreOf(band);
  let [vote, total] = [0, 0];
  for (const element of mainPaths(data)) {
    const { delays, weights } = localDelays(
      data.frequency,
      element.values,
      typicalDelay(data.frequency, element),
    );
    weights.forEach((weight, i) => {
      total += weight;
      if (Math.abs(delays[i]) > least) vote += Math.sign(delays[i]) * weight;
    });
  }
  if (Math.abs(vote) > total / 2)
    return { convention: vote > 0 ? "optical" : "electrical", conventionFrom: "delay" };
  return { convention: isOptical(band) ? "optical" : "electrical", conventionFrom: "band" };
}

interface PhaseSlope {
  element: string;
  /** dφ/dω of the values as they stand. */
  seconds: number;
  /** The phase's move from one sample to the next, in radians. */
  step: number;
  /** Whether the source tells how many whole turns that is. */
  unwrapped: boolean;
}

/** Of the strongest path. Data with one point, or no light, has none. */
export function phaseSlope(data: Samples): PhaseSlope | undefined {
  const strongest = mainPaths(data).at(0);
  if (!strongest || data.frequency.length < 2) return undefined;
  const { low, high } = bandOf(data.frequency);
  const seconds = typicalDelay(data.frequency, strongest);
  const step = (2 * Math.PI * Math.abs(seconds) * (high - low)) / (data.frequency.length - 1);
  return {
    element: elementName(strongest.from, strongest.to),
    seconds,
    step,
    unwrapped: strongest.delay !== undefined,
  };
}

/** The largest |S − Sᵀ| of any element. */
export function reciprocityError({ elements }: Samples): { error: number; element?: string } {
  const byName = new Map(elements.map(({ from, to, values }) => [elementName(from, to), values]));
  let worst: { error: number; element?: string } = { error: 0 };
  for (const { from, to, values } of elements) {
    const reverse = byName.get(elementName(to, from));
    const error = values.re.reduce(
      (most, re, i) =>
        Math.max(most, Math.hypot(re - (reverse?.re[i] ?? 0), values.im[i] - (reverse?.im[i] ?? 0))),
      0,
    );
    if (error > worst.error) worst = { error, element: elementName(from, to) };
  }
  return worst;
}

/** Files round their values, and solvers have errors of about this size. */
const [PASSIVITY_TOLERANCE, RECIPROCITY_TOLERANCE] = [1e-4, 1e-2];

/** A fact about the data, for people. */
export interface Finding {
  text: string;
  ok: boolean;
}

export interface SDataProperties {
  band: Band;
  bandText: string;
  /** The largest singular value, which is at most 1 for a passive part. */
  gain: number;
  passivity: Finding;
  reciprocityError: number;
  reciprocity: Finding;
  slope: PhaseSlope | undefined;
}

export const describeDelay = (seconds: number): string => {
  const [scale, unit] =
    Math.abs(seconds) < 1e-12 ? [1e15, "fs"] : Math.abs(seconds) < 1e-9 ? [1e12, "ps"] : [1e9, "ns"];
  return `${formatNumber(seconds * scale, 4)} ${unit}`;
};

/** About a second of work at most. */
const GAIN_BUDGET = 2e8;

export function propertiesOf(data: SData): SDataProperties {
  const band = bandOf(data.frequency);
  const hertz = `${formatMeasure(band.low, "Hz")} to ${formatMeasure(band.high, "Hz")}`;
  const { gain, frequency } = peakGain(data, GAIN_BUDGET);
  const where = isOptical(band)
    ? `${formatNumber((1e3 * C0) / frequency)} nm`
    : formatMeasure(frequency, "Hz");
  const passive = gain <= 1 + PASSIVITY_TOLERANCE;
  const { error, element } = reciprocityError(data);
  const reciprocal = error <= RECIPROCITY_TOLERANCE;
  const difference = `differs from its reverse by up to ${formatNumber(error, 2)}`;
  return {
    band,
    bandText: isOptical(band) ? `${describeBand(band)} (${hertz})` : hertz,
    gain,
    passivity: {
      ok: passive,
      text: passive
        ? `Passive: the largest singular value is ${formatNumber(gain, 4)}`
        : `Not passive: up to ${formatNumber(20 * Math.log10(gain), 3)} dB of gain, at ${where}`,
    },
    reciprocityError: error,
    reciprocity: {
      ok: reciprocal,
      text: !reciprocal
        ? `Not reciprocal: ${element} ${difference}`
        : error > 0
          ? `Reciprocal to within ${formatNumber(error, 2)}`
          : "Exactly reciprocal",
    },
    slope: phaseSlope(data),
  };
}
