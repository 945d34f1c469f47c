import type { Random } from "./random.ts";
import { sumOfProducts } from "./real.ts";

/** A search hands out points and is sent their costs, so that its caller decides where and how to get them. */
export type Search = Generator<Float64Array[], void, number[]>;

export interface Strategy {
  centre: Float64Array;
  /** The first standard deviation along each axis. */
  step: number;
  population: number;
}

export const usualPopulation = (dimensions: number): number => 4 + Math.floor(3 * Math.log(dimensions + 1));

/** Overwrites `factor` with the rows of L, where L Lᵀ = `matrix`. False if that is not positive definite. */
function cholesky(matrix: Float64Array[], factor: Float64Array[]): boolean {
  return factor.every((row, i) => {
    row.fill(0);
    for (let j = 0; j < i; j++) row[j] = (matrix[i][j] - sumOfProducts(row, factor[j])) / factor[j][j];
    row[i] = Math.sqrt(matrix[i][i] - sumOfProducts(row, row));
    return row[i] > 0;
  });
}

type Rate = "mass" | "stepPath" | "shapePath" | "rankOne" | "rankMany" | "damping" | "usualLength";

/** The customary weights and learning rates of CMA-ES. */
function learningRates(n: number, population: number): Record<Rate, number> & { weights: number[] } {
  const raw = Array.from({ length: population >> 1 }, (_, k) => Math.log((population + 1) / 2 / (k + 1)));
  const total = raw.reduce((a, b) => a + b);
  const weights = raw.map((weight) => weight / total);
  const mass = 1 / sumOfProducts(weights, weights);
  const stepPath = (mass + 2) / (n + mass + 5);
  const rankOne = 2 / ((n + 1.3) ** 2 + mass);
  return {
    weights,
    mass,
    stepPath,
    shapePath: (4 + mass / n) / (n + 4 + (2 * mass) / n),
    rankOne,
    rankMany: Math.min(1 - rankOne, (2 * (mass - 1.75 + 1 / mass)) / ((n + 2) ** 2 + mass)),
    damping: 1 + stepPath + 2 * Math.max(0, Math.sqrt((mass - 1) / (n + 1)) - 1),
    usualLength: Math.sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n * n)),
  };
}

const SMALLEST_STEP = 1e-13;

/**
 * The covariance matrix adaptation evolution strategy (CMA-ES), with a Cholesky factor as the matrix's root.
 * It uses only the order of the costs, so kinks, steps and infinite costs do not upset it. It ends when it
 * has stalled; `isSettled` is given the best and the worst of its recent generations' best costs.
 */
export function* evolve(
  { centre, step, population }: Strategy,
  random: Random,
  isSettled: (best: number, worst: number) => boolean,
): Search {
  const n = centre.length;
  const rates = learningRates(n, population);
  const identity = (): Float64Array[] =>
    Array.from(centre, (_, i) => centre.map((__, j) => (i === j ? 1 : 0)));
  const [covariance, factor] = [identity(), identity()];
  const [stepPath, shapePath] = [new Float64Array(n), new Float64Array(n)];
  const memory = 10 + Math.ceil((10 * n) / population);
  const bests: number[] = [];

  const follow = (path: Float64Array, rate: number, move: Float64Array): void =>
    move.forEach((x, i) => (path[i] = (1 - rate) * path[i] + Math.sqrt(rate * (2 - rate) * rates.mass) * x));

  for (;;) {
    const draws = Array.from({ length: population }, () => centre.map(() => random.normal()));
    const moves = draws.map((z) => centre.map((_, i) => sumOfProducts(factor[i], z)));
    const costs = yield moves.map((y) => centre.map((x, i) => x + step * y[i]));
    const order = costs.map((_, k) => k).sort((a, b) => (costs[a] === costs[b] ? 0 : costs[a] - costs[b]));
    const weighted = (term: (k: number) => number): number =>
      rates.weights.reduce((sum, weight, rank) => sum + weight * term(order[rank]), 0);

    const move = centre.map((_, i) => weighted((k) => moves[k][i]));
    centre = centre.map((x, i) => x + step * move[i]);
    const draw = centre.map((_, i) => weighted((k) => draws[k][i]));
    follow(stepPath, rates.stepPath, draw);
    const pace = Math.sqrt(sumOfProducts(stepPath, stepPath)) / rates.usualLength;
    // While the step is far too small, it alone should grow, and not the shape.
    follow(shapePath, rates.shapePath, pace < 1.4 + 2 / (n + 1) ? move : new Float64Array(n));
    covariance.forEach((row, i) => {
      for (let j = 0; j <= i; j++) {
        row[j] *= 1 - rates.rankOne - rates.rankMany;
        row[j] += rates.rankOne * shapePath[i] * shapePath[j];
        row[j] += rates.rankMany * weighted((k) => moves[k][i] * moves[k][j]);
      }
    });
    step *= Math.exp(Math.min(1, (rates.stepPath / rates.damping) * (pace - 1)));

    bests.push(costs[order[0]]);
    const recent = bests.slice(-memory);
    if (recent.length === memory && isSettled(Math.min(...recent), Math.max(...recent))) return;
    // Among many like minima it can wander for ever.
    if (bests.length - bests.indexOf(Math.min(...bests)) > 3 * memory) return;
    const widest = step * Math.sqrt(Math.max(...covariance.map((row, i) => row[i])));
    if (widest < SMALLEST_STEP || widest > 1e3 || !cholesky(covariance, factor)) return;
  }
}
