import { USUAL_ENVELOPE_DEGREE } from "../../design/measurement-schema.ts";
import { addColumns, chebyshevColumns, linearFitter } from "../../numerics/least-squares.ts";
import type { Measurement } from "./types.ts";

const BLOCKS = 200;
/** The share of the points that lie under the curve. */
const UNDER = 0.98;
const ROUNDS = 80;
/** A point this near a first rough curve, in dB, is on a top. */
const NEAR = 1;

/** The polynomial that lies over some of the points: quantile regression, by reweighted least squares. */
function curveOver(x: Float64Array, y: Float64Array, points: number[], degree: number): Float64Array {
  const basis = chebyshevColumns(x, Math.min(degree, points.length >> 1));
  const pick = (values: Float64Array): Float64Array => Float64Array.from(points, (i) => values[i]);
  const [columns, levels] = [basis.map(pick), pick(y)];
  let weights: Float64Array = levels.map(() => 1);
  let coefficients: Float64Array = new Float64Array(basis.length);
  for (let round = 0; round < ROUNDS && points.length > 0; round++) {
    const weigh = (values: Float64Array): Float64Array => values.map((value, i) => value * weights[i]);
    coefficients = linearFitter(columns.map(weigh))(weigh(levels));
    const excess = addColumns(
      levels,
      columns,
      coefficients.map((value) => -value),
    );
    weights = excess.map((value) => Math.sqrt((value > 0 ? UNDER : 1 - UNDER) / (Math.abs(value) + 0.01)));
  }
  return addColumns(new Float64Array(x.length), basis, coefficients);
}

/**
 * The grating couplers' passband, in dB: a polynomial laid over the tops of the brightest channel at each
 * wavelength. It is one curve for all channels, so that taking it away keeps their ratios.
 */
export function upperEnvelope(
  { wavelength, channels }: Measurement,
  degree = USUAL_ENVELOPE_DEGREE,
): Float64Array {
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
  // The flanks of fringes would pull a supple curve down between the crests.
  const rough = curveOver(wavelength, top, peaks, 2);
  const heights = peaks.map((i) => top[i] - rough[i]);
  const tops = peaks.filter(
    (_, k) => heights[k] > -NEAR || (heights[k] >= heights[k - 1] && heights[k] >= heights[k + 1]),
  );
  return curveOver(wavelength, top, tops, degree);
}
