// Minimisers within bounds that take one step for each value and gradient. Their memory is plain data, so a
// run can be stopped, stored and taken up again.

import { clamp, sumOfProducts } from "./real.ts";

interface Point {
  x: number[];
  value: number;
  gradient: number[];
}

interface Memory {
  /** Where a line search started. */
  accepted?: Point;
  vectors: number[][];
}

interface StepOptions {
  min: readonly number[];
  max: readonly number[];
  /** How far a variable moves in the first step. */
  rate: number;
  /** Counts from 1. */
  step: number;
}

/** There is no `next` once it has converged. */
type Method = (point: Point, memory: Memory, options: StepOptions) => { next?: number[]; memory: Memory };

const plus = (a: readonly number[], factor: number, b: readonly number[]): number[] =>
  a.map((x, i) => x + factor * b[i]);
const largest = (a: readonly number[]): number => Math.max(...a.map(Math.abs));
const clamped = (x: readonly number[], { min, max }: StepOptions): number[] =>
  x.map((value, i) => clamp(value, min[i], max[i]));

const [MEAN_DECAY, SQUARE_DECAY] = [0.9, 0.999];

/** Kingma and Ba (2015), with their constants. */
export const adam: Method = ({ x, gradient }, { vectors }, options) => {
  const { rate, step } = options;
  const mean = gradient.map((g, i) => MEAN_DECAY * (vectors.at(0)?.[i] ?? 0) + (1 - MEAN_DECAY) * g);
  const square = gradient.map(
    (g, i) => SQUARE_DECAY * (vectors.at(1)?.[i] ?? 0) + (1 - SQUARE_DECAY) * g * g,
  );
  const move = mean.map(
    (m, i) => m / (1 - MEAN_DECAY ** step) / (Math.sqrt(square[i] / (1 - SQUARE_DECAY ** step)) + 1e-8),
  );
  return { next: clamped(plus(x, -rate, move), options), memory: { vectors: [mean, square] } };
};

const PAIRS = 30;
const SUFFICIENT_DECREASE = 1e-4;
/** As multiples of the rate. */
const [LONGEST_STEP, SHORTEST_STEP] = [5, 1e-4];

/** The two-loop recursion, among the variables that are free. `vectors` holds s, y, s, y and so on. */
function quasiNewton(
  gradient: number[],
  vectors: number[][],
  free: (v: number[]) => number[],
): number[] | undefined {
  const pairs = vectors
    .flatMap((s, i) => (i % 2 === 0 ? [{ s: free(s), y: free(vectors[i + 1]), alpha: 0 }] : []))
    .filter(({ s, y }) => sumOfProducts(s, y) > 1e-8 * Math.sqrt(sumOfProducts(s, s) * sumOfProducts(y, y)));
  const last = pairs.at(-1);
  if (!last) return undefined;
  let q = free(gradient);
  for (const pair of [...pairs].reverse()) {
    pair.alpha = sumOfProducts(pair.s, q) / sumOfProducts(pair.s, pair.y);
    q = plus(q, -pair.alpha, pair.y);
  }
  q = q.map((value) => (value * sumOfProducts(last.s, last.y)) / sumOfProducts(last.y, last.y));
  for (const { s, y, alpha } of pairs) q = plus(q, alpha - sumOfProducts(y, q) / sumOfProducts(s, y), s);
  return q;
}

function descend(point: Point, vectors: number[][], options: StepOptions): ReturnType<Method> {
  const { x, gradient } = point;
  const { min, max, rate } = options;
  const free = (v: number[]): number[] =>
    v.map((value, i) => ((gradient[i] > 0 ? x[i] <= min[i] : x[i] >= max[i]) ? 0 : value));
  const newton = quasiNewton(gradient, vectors, free);
  const uphill = newton ?? free(gradient);
  const length = newton ? Math.min(1, (LONGEST_STEP * rate) / largest(newton)) : rate / largest(uphill);
  const next = largest(uphill) > 0 ? clamped(plus(x, -length, uphill), options) : x;
  const move = plus(next, -1, x);
  const isUseful = sumOfProducts(move, gradient) < 0 && largest(move) > SHORTEST_STEP * rate;
  if (!isUseful && newton) return descend(point, [], options);
  return { next: isUseful ? next : undefined, memory: { accepted: point, vectors } };
}

/** Limited-memory BFGS, projected onto the bounds, with a backtracking line search. */
export const lbfgs: Method = (point, memory, options) => {
  const { accepted, vectors } = memory;
  if (!accepted) return descend(point, [], options);
  const [s, y] = [plus(point.x, -1, accepted.x), plus(point.gradient, -1, accepted.gradient)];
  const [slope, rise] = [sumOfProducts(accepted.gradient, s), point.value - accepted.value];
  if (rise <= SUFFICIENT_DECREASE * slope) {
    return descend(point, sumOfProducts(s, y) > 0 ? [...vectors, s, y].slice(-2 * PAIRS) : vectors, options);
  }
  // The least point of the parabola through both values and the first slope.
  const share = clamp(-slope / (2 * (rise - slope)), 0.1, 0.5);
  if (share * largest(s) > SHORTEST_STEP * options.rate) return { next: plus(accepted.x, share, s), memory };
  return vectors.length > 0 ? descend(accepted, [], options) : { memory };
};
