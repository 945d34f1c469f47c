/** Small dense least squares. A matrix is a list of its columns. */

import { clamp } from "./real.ts";

/** Over the entries from `start` up to `end`. Two sums let the processor overlap the additions. */
export function dot(a: Float64Array, b: Float64Array, start = 0, end = a.length): number {
  let even = 0;
  let odd = 0;
  let i = start;
  for (; i + 1 < end; i += 2) {
    even += a[i] * b[i];
    odd += a[i + 1] * b[i + 1];
  }
  return even + odd + (i < end ? a[i] * b[i] : 0);
}

/** The stretch outside which a column is zero. */
function supportOf(column: Float64Array): { start: number; end: number } {
  let start = 0;
  let end = column.length;
  while (start < end && column[start] === 0) start++;
  while (end > start && column[end - 1] === 0) end--;
  return { start, end };
}

/** AᵀA. */
export function gramMatrix(columns: readonly Float64Array[]): Float64Array[] {
  const gram = columns.map(() => new Float64Array(columns.length));
  const supports = columns.map(supportOf);
  supports.forEach(({ start, end }, i) => {
    for (let j = 0; j <= i; j++) {
      gram[i][j] = gram[j][i] = dot(
        columns[i],
        columns[j],
        Math.max(start, supports[j].start),
        Math.min(end, supports[j].end),
      );
    }
  });
  return gram;
}

/**
 * Factorises a positive semidefinite matrix by Cholesky's method, and returns its solver. Each diagonal
 * entry is first raised by its `ridge` times itself, which keeps dependent columns from breaking it.
 */
export function symmetricSolver(
  matrix: readonly Float64Array[],
  ridge: (index: number) => number = () => 1e-13,
): (right: Float64Array) => Float64Array {
  const n = matrix.length;
  const lower = matrix.map(() => new Float64Array(n));
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) lower[i][j] = (matrix[i][j] - dot(lower[i], lower[j])) / lower[j][j];
    const raised = matrix[i][i] * ridge(i);
    lower[i][i] = Math.sqrt(Math.max(matrix[i][i] + raised - dot(lower[i], lower[i]), raised)) || 1e100;
  }
  return (right) => {
    const x = new Float64Array(n);
    for (let i = 0; i < n; i++) x[i] = (right[i] - dot(lower[i], x)) / lower[i][i];
    for (let i = n - 1; i >= 0; i--) {
      for (let j = i + 1; j < n; j++) x[i] -= lower[j][i] * x[j];
      x[i] /= lower[i][i];
    }
    return x;
  };
}

/** Returns the function that gives, for any target, the weights of the columns whose sum is nearest to it. */
export function linearFitter(columns: readonly Float64Array[]): (target: Float64Array) => Float64Array {
  const solve = symmetricSolver(gramMatrix(columns));
  return (target) => solve(Float64Array.from(columns, (column) => dot(column, target)));
}

/** `base` plus each column times its weight. */
export function addColumns(
  base: Float64Array,
  columns: readonly Float64Array[],
  weights: ArrayLike<number>,
): Float64Array {
  const sum = base.slice();
  for (let k = 0; k < columns.length; k++) {
    const column = columns[k];
    const weight = weights[k];
    for (let i = 0; i < sum.length; i++) sum[i] += weight * column[i];
  }
  return sum;
}

/** Returns the function that takes from a vector all that the columns can account for. */
export function projectorOff(columns: readonly Float64Array[]): (target: Float64Array) => Float64Array {
  const fit = linearFitter(columns);
  return (target) =>
    addColumns(
      target,
      columns,
      fit(target).map((weight) => -weight),
    );
}

/** The Chebyshev polynomials up to a degree, with the span from the first x to the last mapped onto [−1, 1]. */
export function chebyshevColumns(x: Float64Array, degree: number): Float64Array[] {
  const [first, last] = [x[0], x[x.length - 1]];
  const t = x.map((value) => (2 * (value - first)) / (last - first) - 1 || 0);
  const columns = [t.map(() => 1), t];
  for (let k = 2; k <= degree; k++)
    columns.push(t.map((value, i) => 2 * value * columns[k - 1][i] - columns[k - 2][i]));
  return columns.slice(0, degree + 1);
}

export interface LeastSquaresProblem {
  lower: ArrayLike<number>;
  upper: ArrayLike<number>;
  /** Undefined where the model has no value. */
  residuals(x: Float64Array): Promise<Float64Array | undefined>;
  /** One column for each unknown. It is asked for only at the point whose residuals were last found. */
  jacobian(x: Float64Array): Promise<Float64Array[]>;
}

interface LeastSquaresSolution {
  x: Float64Array;
  /** The sum of squared residuals. Infinity when the start has none. */
  cost: number;
  converged: boolean;
}

const MOST_DAMPING = 1e8;

/**
 * Levenberg–Marquardt within bounds. An unknown that the gradient presses against its bound is held for
 * that step. It stops when two steps running lower the cost by less than the fraction `tolerance`.
 */
export async function levenbergMarquardt(
  problem: LeastSquaresProblem,
  start: Float64Array,
  { iterations, tolerance }: { iterations: number; tolerance: number },
): Promise<LeastSquaresSolution> {
  let x = start;
  let residuals = await problem.residuals(x);
  if (!residuals) return { x, cost: Infinity, converged: false };
  let cost = dot(residuals, residuals);
  let [damping, stalls] = [1e-3, 0];
  for (let iteration = 0; iteration < iterations && stalls < 2; iteration++) {
    const columns = await problem.jacobian(x);
    const gram = gramMatrix(columns);
    const descent = Float64Array.from(columns, (column) => -dot(column, residuals!));
    for (; ; damping *= 6) {
      if (damping > MOST_DAMPING) return { x, cost, converged: true };
      const trial = boundedStep(problem, x, gram, descent, damping);
      const found = await problem.residuals(trial);
      const trialCost = found ? dot(found, found) : Infinity;
      if (!(trialCost < cost)) continue;
      stalls = cost - trialCost < tolerance * cost ? stalls + 1 : 0;
      [x, residuals, cost, damping] = [trial, found, trialCost, Math.max(damping / 8, 1e-11)];
      break;
    }
  }
  return { x, cost, converged: stalls >= 2 };
}

/** Unknowns that the step would take past a bound stop there, and the step of the others is found again. */
function boundedStep(
  { lower, upper }: LeastSquaresProblem,
  x: Float64Array,
  gram: Float64Array[],
  descent: Float64Array,
  damping: number,
): Float64Array {
  const step = new Float64Array(x.length);
  let free = [...x.keys()].filter((i) => (descent[i] > 0 ? x[i] < upper[i] : x[i] > lower[i]));
  for (;;) {
    const reduced = free.map((i) => Float64Array.from(free, (j) => gram[i][j]));
    const found = symmetricSolver(
      reduced,
      () => damping,
    )(Float64Array.from(free, (i) => descent[i] - dot(gram[i], step)));
    const room = free.map((i, k) =>
      found[k] === 0 ? Infinity : ((found[k] > 0 ? upper[i] : lower[i]) - x[i]) / found[k],
    );
    const first = room.indexOf(Math.min(...room));
    if (!(room[first] < 1)) {
      free.forEach((i, k) => (step[i] = found[k]));
      return x.map((value, i) => clamp(value + step[i], lower[i], upper[i]));
    }
    // Stopping just short matters where a model goes flat at the bound, as one does at zero coupling.
    const stopped = free[first];
    const distance = room[first] * found[first];
    step[stopped] = Math.abs(distance) > 1e-9 ? 0.9 * distance : distance;
    free = free.filter((i) => i !== stopped);
  }
}
