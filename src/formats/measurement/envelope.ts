import { addColumns, chebyshevColumns, linearFitter } from "../../numerics/least-squares.ts";
import type { Measurement } from "./types.ts";

const DEGREE = 4;
const BLOCKS = 200;
/** The share of the blocks' peaks that lie under the envelope. */
const UNDER = 0.98;
const ROUNDS = 80;

/**
 * The grating couplers' passband, in dB: a polynomial laid over the tops of the brightest channel at each
 * wavelength. It is one curve for all channels, so that taking it away keeps their ratios.
 */
export function upperEnvelope({ wavelength, channels }: Measurement): Float64Array {
  const top = new Float64Array(wavelength.length).fill(-Infinity);
  for (const { power } of channels) power.forEach((level, i) => level > top[i] && (top[i] = level));
  const peaks: number[] = [];
  const size = Math.ceil(top.length / BLOCKS);
  for (let start = 0; start < top.length; start += size) {
    const peak =
      start +
      top
        .subarray(start, start + size)
        .reduce((best, level, i, block) => (level > block[best] ? i : best), 0);
    if (top[peak] > -Infinity) peaks.push(peak);
  }
  const basis = chebyshevColumns(wavelength, Math.min(DEGREE, peaks.length >> 2));
  const atPeaks = (values: Float64Array): Float64Array => Float64Array.from(peaks, (i) => values[i]);
  const [columns, levels] = [basis.map(atPeaks), atPeaks(top)];
  // Quantile regression, by reweighted least squares.
  let weights: Float64Array = levels.map(() => 1);
  let coefficients: Float64Array = new Float64Array(basis.length);
  for (let round = 0; round < ROUNDS && peaks.length > 0; round++) {
    const weigh = (values: Float64Array): Float64Array => values.map((value, i) => value * weights[i]);
    coefficients = linearFitter(columns.map(weigh))(weigh(levels));
    const excess = addColumns(
      levels,
      columns,
      coefficients.map((value) => -value),
    );
    weights = excess.map((value) => Math.sqrt((value > 0 ? UNDER : 1 - UNDER) / (Math.abs(value) + 0.01)));
  }
  return addColumns(new Float64Array(top.length), basis, coefficients);
}
