import * as C from "../complex.ts";
import type { ComplexArray } from "../complex.ts";
import { type SingularTriple, singularTriples } from "../svd.ts";
import { finish, sampleModel } from "./model.ts";
import type { MatrixPlaces, Passivity, RationalModel } from "./types.ts";

/** Gain this little above 1 is rounding. */
export const PASSIVE_GAIN = 1 + 1e-9;

interface Peak {
  frequency: number;
  gain: number;
}

/** The S matrices of a model, as their singular values and vectors. */
export function triplesAt(
  model: RationalModel,
  places: MatrixPlaces,
  frequency: Float64Array,
): SingularTriple[][] {
  let n = 1;
  for (const list of places) for (const { row, column } of list) n = Math.max(n, row + 1, column + 1);
  const values = sampleModel(model, frequency);
  const matrix: ComplexArray = C.complexArray(n * n);
  return Array.from(frequency, (_, i) => {
    places.forEach((list, k) => {
      for (const { row, column } of list) {
        matrix.re[row * n + column] = values[k].re[i];
        matrix.im[row * n + column] = values[k].im[i];
      }
    });
    return singularTriples(matrix, n);
  });
}

export const gainsAt = (model: RationalModel, places: MatrixPlaces, frequency: Float64Array): Float64Array =>
  Float64Array.from(triplesAt(model, places, frequency), ([{ value }]) => value);

const MOST_RIPPLE_SAMPLES = 1000;

/**
 * Frequencies close enough to show every peak of the gain. A model with delays has no Hamiltonian matrix to
 * ask, but it changes quickly only near its poles, and at the pace of the differences between its delays.
 */
function searchGrid({ poles, elements, centre, sign, real }: RationalModel): Float64Array {
  const omega = [0];
  const delays = elements.map(({ delay }) => delay);
  const spread =
    delays.reduce((a, b) => Math.max(a, b), 0) - delays.reduce((a, b) => Math.min(a, b), Infinity);
  const far = 1e4 * Math.max(...poles.map(C.abs), spread > 0 ? 1 / spread : 1);
  // Each step is a fifth of the distance to the nearest pole.
  for (const direction of real ? [1] : [1, -1]) {
    for (let w = 0, ripples = 0; Math.abs(w) < far; omega.push(w)) {
      const nearest = poles.reduce((least, { re, im }) => Math.min(least, Math.hypot(re, w - im)), far);
      let step = Math.max(nearest / 5, 1e-13 * Math.abs(w), 1e-20 * far);
      if (spread > 0 && step > 0.4 / spread && ripples++ < MOST_RIPPLE_SAMPLES) step = 0.4 / spread;
      w += direction * step;
    }
  }
  return Float64Array.from(omega, (w) => centre + ((real ? 1 : sign) * w) / (2 * Math.PI)).sort();
}

const [BATCH, MOST_PEAKS, REFINEMENTS] = [64, 60, 14];

/** The highest local maxima of the gain over all frequencies, highest first. */
export function* findPeaks(model: RationalModel, places: MatrixPlaces): Generator<void, Peak[]> {
  const grid = searchGrid(model);
  const gains = new Float64Array(grid.length);
  for (let i = 0; i < grid.length; i += BATCH) {
    gains.set(gainsAt(model, places, grid.subarray(i, i + BATCH)), i);
    yield;
  }
  const tops = [...grid.keys()]
    .filter((i) => gains[i] >= (gains[i - 1] ?? 0) && gains[i] > (gains[i + 1] ?? -1))
    .sort((a, b) => gains[b] - gains[a]);
  const peaks: Peak[] = [];
  for (const top of tops.slice(0, MOST_PEAKS)) {
    let peak = { frequency: grid[top], gain: gains[top] };
    let [low, high] = [grid[top - 1] ?? grid[top], grid[top + 1] ?? grid[top]];
    for (let k = 0; k < REFINEMENTS; k++) {
      const middle = peak.frequency;
      const [left, right] = [(low + middle) / 2, (middle + high) / 2];
      const [onLeft, onRight] = gainsAt(model, places, Float64Array.of(left, right));
      if (onLeft > peak.gain && onLeft >= onRight) [high, peak] = [middle, { frequency: left, gain: onLeft }];
      else if (onRight > peak.gain) [low, peak] = [middle, { frequency: right, gain: onRight }];
      else [low, high] = [left, right];
    }
    peaks.push(peak);
    yield;
  }
  return peaks.sort((a, b) => b.gain - a.gain);
}

export const passivityOf = ([highest]: Peak[]): Passivity => ({
  passive: highest.gain <= PASSIVE_GAIN,
  ...highest,
});

/** Whether the model's S matrix gives out more power than it takes in, at any frequency. */
export const checkPassivity = (model: RationalModel, places: MatrixPlaces): Passivity =>
  passivityOf(finish(findPeaks(model, places)));
