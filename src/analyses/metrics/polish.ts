/** A real function of frequency, evaluated at many frequencies in one call, as the solver prefers. */
export type Signal = (frequency: Float64Array) => Promise<Float64Array>;

export type Bracket = readonly [low: number, high: number];

export interface Point {
  frequency: number;
  value: number;
}

const ROUNDS = 60;
/** As a share of the first bracket. */
const PRECISION = 1e-9;

/**
 * A root in each bracket, by the Illinois form of false position, or NaN where the ends have the same sign.
 * `evaluate` gets the points to try, and for each the index of its bracket.
 */
async function findRoots(
  brackets: readonly Bracket[],
  evaluate: (x: Float64Array, which: number[]) => Promise<Float64Array>,
): Promise<Float64Array> {
  const all = brackets.map((_, k) => k);
  const [a, b] = [0, 1].map((end) => Float64Array.from(brackets, (bracket) => bracket[end]));
  const [ya, yb] = [await evaluate(a, all), await evaluate(b, all)];
  const tolerance = a.map((low, k) => Math.max(PRECISION * (b[k] - low), Number.EPSILON * low));
  for (const k of all) if (ya[k] * yb[k] > 0) b[k] = NaN;
  let active = all.filter((k) => !Number.isNaN(b[k]) && yb[k] !== 0);
  for (let round = 0; round < ROUNDS && active.length > 0; round++) {
    const x = Float64Array.from(active, (k) => b[k] - (yb[k] * (b[k] - a[k])) / (yb[k] - ya[k]));
    const y = await evaluate(x, active);
    active = active.filter((k, n) => {
      const moved = Math.abs(x[n] - b[k]);
      if (y[n] * yb[k] < 0) [a[k], ya[k]] = [b[k], yb[k]];
      else ya[k] /= 2;
      [b[k], yb[k]] = [x[n], y[n]];
      return y[n] !== 0 && moved > tolerance[k];
    });
  }
  return b;
}

/** Where the signal passes each level. A level that rounding has put just outside its bracket gives its middle. */
export async function findCrossings(
  signal: Signal,
  crossings: readonly { bracket: Bracket; level: number }[],
): Promise<number[]> {
  const brackets = crossings.map(({ bracket }) => bracket);
  const roots = await findRoots(brackets, async (x, which) =>
    (await signal(x)).map((value, n) => value - crossings[which[n]].level),
  );
  return brackets.map(([low, high], k) => (Number.isNaN(roots[k]) ? (low + high) / 2 : roots[k]));
}

/** The step of the central difference, as a share of the bracket. */
const DIFFERENCE = 1e-4;

/**
 * The signal's turning points next to some of its samples, as roots of its slope. `sign` is 1 for maxima and
 * −1 for minima. A sample that cannot be bettered, such as one at an end, is returned as it is.
 */
export async function findExtrema(
  signal: Signal,
  samples: { frequency: Float64Array; value: Float64Array },
  indices: readonly number[],
  sign: number,
): Promise<Point[]> {
  const { frequency, value } = samples;
  const around = indices.map((i) => [frequency[i - 1] ?? frequency[i], frequency[i + 1] ?? frequency[i]]);
  const steps = around.map(([low, high]) => Math.max(DIFFERENCE * (high - low), 4 * Number.EPSILON * high));
  const brackets = around.map(([low, high], k): Bracket => [low + steps[k], high - steps[k]]);
  const roots = await findRoots(brackets, async (x, which) => {
    const pairs = new Float64Array(2 * x.length);
    x.forEach((f, n) => pairs.set([f - steps[which[n]], f + steps[which[n]]], 2 * n));
    const y = await signal(pairs);
    return x.map((_, n) => y[2 * n + 1] - y[2 * n]);
  });
  const places = roots.map((root, k) => (Number.isNaN(root) ? frequency[indices[k]] : root));
  const values = await signal(places);
  return indices.map((i, k) =>
    sign * values[k] >= sign * value[i]
      ? { frequency: places[k], value: values[k] }
      : { frequency: frequency[i], value: value[i] },
  );
}
