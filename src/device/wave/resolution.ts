import { formatNumber } from "../../design/format-number.ts";
import { type Problem, quote, warning } from "../../design/problem.ts";
import type { ComplexArray } from "../../numerics/complex.ts";

/** A second difference of |S|² above this leaves an error of about 1% of the power between two points. */
const SHARPEST = 0.08;

/** A circuit sees only the grid's points, so a resonance that falls between them would be lost without a word. */
export function doubtsOfGrid(
  analysis: string,
  wavelength: Float64Array,
  s: Record<string, ComplexArray>,
): Problem[] {
  let [worst, where] = [SHARPEST, -1];
  for (const { re, im } of Object.values(s)) {
    const power = re.map((x, i) => x * x + im[i] * im[i]);
    for (let i = 1; i + 1 < power.length; i++) {
      const bend = Math.abs(power[i - 1] - 2 * power[i] + power[i + 1]);
      if (bend > worst) [worst, where] = [bend, i];
    }
  }
  if (where < 0) return [];
  const message = `Analysis ${quote(analysis)}: near ${formatNumber(1e3 * wavelength[where], 5)} nm S changes faster than ${wavelength.length} points can show, as at a resonance. Use more points, or a narrower band.`;
  return [warning("coarse-grid", message, { analysis })];
}
