import { clamp } from "./real.ts";

/** The index i with x[i] ≤ at < x[i + 1] in a rising array, held to the first and last interval. */
export function findInterval(x: ArrayLike<number>, at: number): number {
  let [low, high] = [0, x.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (x[middle] <= at) low = middle;
    else high = middle;
  }
  return low;
}

/**
 * A cubic through two or more points with rising x. It has a continuous slope and never overshoots the
 * data: inner slopes are weighted harmonic means of the secants (Fritsch and Butland, 1984).
 */
export function monotoneCubic(x: readonly number[], y: readonly number[]): (at: number) => number {
  const last = x.length - 1;
  const width = x.slice(1).map((value, i) => value - x[i]);
  const secant = width.map((h, i) => (y[i + 1] - y[i]) / h);
  const endSlope = (near: number, far: number): number => {
    if (last === 1) return secant[0];
    const estimate = secant[near] + (width[near] * (secant[near] - secant[far])) / (width[near] + width[far]);
    const sign = Math.sign(secant[near]);
    return sign * clamp(sign * estimate, 0, 3 * Math.abs(secant[near]));
  };
  const slope = x.map((_, i) => {
    if (i === 0) return endSlope(0, 1);
    if (i === last) return endSlope(last - 1, last - 2);
    if (secant[i - 1] * secant[i] <= 0) return 0;
    const [before, after] = [2 * width[i] + width[i - 1], width[i] + 2 * width[i - 1]];
    return (before + after) / (before / secant[i - 1] + after / secant[i]);
  });
  return (at) => {
    const i = findInterval(x, at);
    const t = (at - x[i]) / width[i];
    const [left, right] = [slope[i] - secant[i], slope[i + 1] - secant[i]];
    return y[i] + width[i] * t * (secant[i] + (1 - t) * ((1 - t) * left - t * right));
  };
}
