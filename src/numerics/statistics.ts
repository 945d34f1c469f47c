import { clamp } from "./real.ts";

type Numbers = ArrayLike<number>;

export function mean(values: Numbers): number {
  // Summing about the first value keeps a constant list's mean exact, and so its spread zero.
  let sum = 0;
  for (let i = 1; i < values.length; i++) sum += values[i] - values[0];
  return values[0] + sum / values.length;
}

/** Σ (x − x̄)(y − ȳ). */
function centredProduct(x: Numbers, y: Numbers): number {
  const [xMean, yMean] = [mean(x), mean(y)];
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += (x[i] - xMean) * (y[i] - yMean);
  return sum;
}

/** Of a sample, so over n − 1. It is 0 for a single value. */
export const standardDeviation = (values: Numbers): number =>
  Math.sqrt(centredProduct(values, values) / Math.max(values.length - 1, 1));

/** Pearson's r, or 0 when either list is constant. */
export function correlation(x: Numbers, y: Numbers): number {
  const spread = Math.sqrt(centredProduct(x, x)) * Math.sqrt(centredProduct(y, y));
  return spread > 0 ? centredProduct(x, y) / spread : 0;
}

/** The value below which `percent` of a sorted list lies, linear between its entries. */
export function percentile(sorted: Numbers, percent: number): number {
  const position = (percent / 100) * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
  return below + (position % 1) * (above - below);
}

const normalDensity = (z: number): number => Math.exp(-0.5 * z * z) / Math.sqrt(2 * Math.PI);

/** P(Z > z) for z ≥ 0, by the power series near the centre and Laplace's continued fraction in the tail. */
export function normalTail(z: number): number {
  if (z < 2) {
    let sum = 0;
    for (let [k, term] = [1, z]; term > 1e-18; term *= (z * z) / (k += 2)) sum += term;
    return 0.5 - normalDensity(z) * sum;
  }
  let fraction = z;
  for (let k = 200; k > 0; k--) fraction = z + k / fraction;
  return normalDensity(z) / fraction;
}

/** The z for which mean ± zσ holds this share of a normal distribution: 1.96 for 0.95. */
export function coverageFactor(coverage: number): number {
  // Newton's method on the tail's logarithm, which is concave, so that it cannot diverge.
  let z = 1;
  for (let step = 0; step < 30; step++) {
    const tail = normalTail(z);
    z += (Math.log(tail / ((1 - coverage) / 2)) * tail) / normalDensity(z);
  }
  return z;
}

/** Wilson's score interval for a probability. Unlike p ± zσ it stays sound when nearly all trials pass. */
export function wilsonInterval(passed: number, trials: number, confidence: number): [number, number] {
  const z2 = coverageFactor(confidence) ** 2;
  const centre = (passed + z2 / 2) / (trials + z2);
  const half = Math.sqrt(z2 * ((passed * (trials - passed)) / trials + z2 / 4)) / (trials + z2);
  return [passed === 0 ? 0 : centre - half, passed === trials ? 1 : centre + half];
}

export interface Histogram {
  /** One more than `counts`. The last bin includes its upper edge. */
  edges: number[];
  counts: number[];
}

/** Even bins over a sorted list that is not empty, as many as Rice's rule gives, 2 ∛n. */
export function histogram(sorted: Numbers): Histogram {
  const [low, high] = [sorted[0], sorted[sorted.length - 1]];
  if (low === high) return { edges: [low, high], counts: [sorted.length] };
  const bins = Math.min(Math.ceil(2 * Math.cbrt(sorted.length)), 80);
  const edges = Array.from({ length: bins }, (_, k) => low + ((high - low) * k) / bins);
  const counts = edges.map(() => 0);
  for (let [i, bin] = [0, 0]; i < sorted.length; i++) {
    while (bin + 1 < bins && sorted[i] >= edges[bin + 1]) bin++;
    counts[bin]++;
  }
  return { edges: [...edges, high], counts };
}

/**
 * The share of y's variance that x explains by itself, Var E[y | x] / Var y: Sobol's first-order index. It
 * sees an effect of any shape, such as a resonance that falls off on both sides. The points must be sorted by
 * x. They are grouped by it, and for a sample the share that chance gives to any grouping is taken off.
 * `complete` says that they are no sample but every combination, for which the share is exact.
 */
export function varianceShare(x: Numbers, y: Numbers, complete: boolean): number {
  const [n, yMean, total] = [x.length, mean(y), centredProduct(y, y)];
  if (!(total > 0)) return 0;
  const size = complete ? 1 : n / Math.round(Math.sqrt(n));
  let [between, groups, start, sum] = [0, 0, 0, 0];
  for (let i = 1; i <= n; i++) {
    sum += y[i - 1] - yMean;
    const endsGroup = i === n || (x[i] !== x[i - 1] && Math.floor(i / size) > Math.floor(start / size));
    if (!endsGroup) continue;
    between += (sum * sum) / (i - start);
    [groups, start, sum] = [groups + 1, i, 0];
  }
  const share = between / total;
  return clamp(complete ? share : 1 - ((1 - share) * (n - 1)) / (n - groups), 0, 1);
}
