import { unwrappedPhase } from "../../components/s-data-curve.ts";
import { type SElement, unpackSData } from "../../components/s-data-table.ts";
import type { PhaseConvention } from "../../design/data-terms.ts";
import type { StoredSData } from "../../design/data-schema.ts";
import { DesignError, problemsOf } from "../../design/problem.ts";
import { conventionReason } from "./inspect.ts";
import { type SDataProperties, detectConvention, propertiesOf } from "./properties.ts";

export interface SDataSummary extends SDataProperties {
  points: number;
  /** The convention that the values suggest, and why, as a clause. */
  detected: PhaseConvention;
  reason: string;
}

export interface SDataCurves {
  frequency: Float64Array;
  /** The phase is unwrapped, and as a circuit sees it: conjugated if the data is electrical. */
  curves: { to: string; decibels: Float64Array; phase: Float64Array }[];
}

function unpacked(stored: StoredSData): ReturnType<typeof unpackSData> {
  try {
    return unpackSData(stored);
  } catch (caught) {
    const [problem] = problemsOf(caught);
    throw new DesignError([{ ...problem, message: `The data is damaged: ${problem.message}.` }]);
  }
}

export function summariseSData(stored: StoredSData): SDataSummary {
  const data = unpacked(stored);
  const [properties, { convention, conventionFrom }] = [propertiesOf(data), detectConvention(data)];
  const reason = conventionReason(conventionFrom, properties);
  return { ...properties, points: data.frequency.length, detected: convention, reason };
}

const MOST_CURVES = 16;

const peakOf = ({ values: { re, im } }: SElement): number =>
  re.reduce((most, x, i) => Math.max(most, x * x + im[i] ** 2), 0);

/** The samples of the strongest elements that leave one wave. */
export function curvesFrom(stored: StoredSData, input: string): SDataCurves {
  const leaves = stored.elements.filter(({ from, to, both }) => from === input || (both && to === input));
  const { frequency, elements, convention } = unpacked({ ...stored, elements: leaves });
  const all = elements.filter(({ from }) => from === input);
  const least = all.map(peakOf).sort((a, b) => b - a)[MOST_CURVES - 1] ?? 0;
  const curves = all
    .filter((element) => peakOf(element) >= least)
    .slice(0, MOST_CURVES)
    .map((element) => {
      const { re, im } = element.values;
      const phase = unwrappedPhase(frequency, element);
      return {
        to: element.to,
        decibels: re.map((x, i) => 10 * Math.log10(x * x + im[i] ** 2)),
        phase: convention === "optical" ? phase : phase.map((radians) => -radians),
      };
    });
  return { frequency, curves };
}
