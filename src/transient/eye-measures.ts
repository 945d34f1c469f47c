import { normalTail } from "../numerics/statistics.ts";
import { type Eye, type Moments, PHASES } from "./eye.ts";

export interface EyeMeasures {
  /** The mean of each level over the middle fifth of the symbol, from the lowest up. */
  levels: number[];
  /** Of the worst of the eyes, at the best phase. */
  q: number;
  ber: number;
  /** Between the levels, less three standard deviations of each. */
  height: number;
  /** In symbols. There may be no crossing. */
  width?: number;
  jitter?: { rms: number; peakToPeak: number };
}

/** An eye with no noise and no interference would have no limit. */
const HIGHEST_Q = 1000;

const qOf = (low: Moments, high: Moments): number =>
  (high.mean - low.mean) / Math.max(low.sigma + high.sigma, Math.abs(high.mean - low.mean) / HIGHEST_Q) || 0;

/** Undefined until every level has come twice. */
export function measureEye({ moments, crossings }: Eye): EyeMeasures | undefined {
  if (moments.some(([first]) => first.count < 2)) return undefined;
  const [middle, half] = [PHASES / 2, Math.round(PHASES / 10)];
  const levelOf = (phases: Moments[]): number =>
    phases.slice(middle - half, middle + half + 1).reduce((sum, { mean }) => sum + mean, 0) / (2 * half + 1);
  const sorted = moments.toSorted((a, b) => levelOf(a) - levelOf(b));
  const eyesAt = <T>(phase: number, measure: (low: Moments, high: Moments) => T): T[] =>
    sorted.slice(1).map((high, k) => measure(sorted[k][phase], high[phase]));
  const worstQ = (phase: number): number => Math.min(...eyesAt(phase, qOf));
  const phases = Array.from({ length: PHASES }, (_, k) => k).sort(
    (a, b) => Math.abs(a - middle) - Math.abs(b - middle),
  );
  const best = phases.reduce((a, b) => (worstQ(b) > worstQ(a) + 1e-9 ? b : a));
  const heightAt = (phase: number): number =>
    Math.min(...eyesAt(phase, (low, high) => high.mean - 3 * high.sigma - low.mean - 3 * low.sigma));
  // With more than two levels, edges close an eye without crossing its threshold at one time.
  function openSpan(): number {
    const reach = (way: number): number => {
      let phase = best;
      while (phase + way in phases && heightAt(phase + way) > 0) phase += way;
      const beyond =
        phase + way in phases ? heightAt(phase) / (heightAt(phase) - heightAt(phase + way)) : 0.5;
      return Math.abs(phase - best) + beyond;
    };
    return (reach(-1) + reach(1)) / PHASES;
  }
  // Each eye is crossed from two of the levels, and a Gray code makes that one wrong bit.
  const wrongSymbols =
    (2 / moments.length) *
    eyesAt(best, qOf).reduce((sum, q) => sum + (q < 0 ? 1 - normalTail(-q) : normalTail(q)), 0);
  return {
    levels: sorted.map(levelOf),
    q: worstQ(best),
    ber: wrongSymbols / Math.log2(moments.length),
    height: heightAt(best),
    width:
      heightAt(best) <= 0
        ? 0
        : moments.length > 2
          ? openSpan()
          : crossings.count > 1
            ? Math.max(0, 1 - 6 * crossings.sigma)
            : undefined,
    jitter:
      crossings.count > 1
        ? { rms: crossings.sigma, peakToPeak: crossings.most - crossings.least }
        : undefined,
  };
}
