import { powerOf } from "../../../analyses/refine.ts";
import type { ComplexArray } from "../../../numerics/complex.ts";

/** Where a true zero is drawn, which is well below any rounding error. */
const FLOOR_DB = -400;
/** Below this power a wave is rounding error, and its phase means nothing. */
const NO_PHASE = 1e-24;
/** Group delay is the slope of the phase between frequencies this fraction above and below. */
export const DELAY_STEP = 1e-9;

export function decibelsOf(values: ComplexArray): Float64Array {
  const levels = powerOf(values);
  for (let i = 0; i < levels.length; i++) levels[i] = Math.max(10 * Math.log10(levels[i]), FLOOR_DB);
  return levels;
}

/** dφ/dω in seconds. It is NaN, which is drawn as a gap, where there is no light. */
export function delayOf(frequency: Float64Array, below: ComplexArray, above: ComplexArray): Float64Array {
  return frequency.map((f, i) => {
    const re = above.re[i] * below.re[i] + above.im[i] * below.im[i];
    const im = above.im[i] * below.re[i] - above.re[i] * below.im[i];
    const step = f * (1 + DELAY_STEP) - f * (1 - DELAY_STEP);
    // Across a null the phase jumps by π, which is no delay.
    return re > NO_PHASE ? Math.atan2(im, re) / (2 * Math.PI * step) : NaN;
  });
}

export const wrappedPhaseOf = ({ re, im }: ComplexArray): Float64Array =>
  re.map((x, i) => (x * x + im[i] * im[i] > NO_PHASE ? Math.atan2(im[i], x) : NaN));

/** Adds whole turns. Where the delay is steady it counts them, so that a long guide unwraps on a coarse grid. */
export function unwrapped(phase: Float64Array, frequency: Float64Array, delay: Float64Array): Float64Array {
  const result = phase.slice();
  let last = -1;
  for (let i = 0; i < phase.length; i++) {
    if (Number.isNaN(phase[i])) continue;
    if (last >= 0) {
      const [before, after] = [last, i].map((k) => 2 * Math.PI * delay[k] * (frequency[i] - frequency[last]));
      const expected = Math.abs(before - after) < 1 ? (before + after) / 2 : 0;
      result[i] += 2 * Math.PI * Math.round((result[last] + expected - phase[i]) / (2 * Math.PI));
    }
    last = i;
  }
  return result;
}
