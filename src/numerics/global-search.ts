import { type Search, type Strategy, evolve, usualPopulation } from "./evolution-strategy.ts";
import type { Random } from "./random.ts";
import { clamp } from "./real.ts";

/** A rim of this width around the cube maps to its faces, so that a best value on a bound is hit exactly. */
const RIM = 0.01;

/** Mirrors a coordinate back into [0, 1], which keeps the cost continuous outside. */
function fold(x: number): number {
  const width = 1 + 2 * RIM;
  if (x >= 0 && x <= 1) return x;
  const turns = Math.abs(x + RIM) % (2 * width);
  return clamp(Math.min(turns, 2 * width - turns) - RIM, 0, 1);
}

/** Points such that every axis has one in each of `count` slices. */
function latinHypercube(count: number, dimensions: number, random: Random): Float64Array[] {
  const points = Array.from({ length: count }, () => new Float64Array(dimensions));
  for (let axis = 0; axis < dimensions; axis++) {
    points.forEach((point, k) => {
      const other = points[random.integer(k + 1)];
      point[axis] = other[axis];
      other[axis] = (k + random.uniform()) / count;
    });
  }
  return points;
}

/**
 * Looks for the least cost in the unit cube, for as long as its caller goes on. The caller keeps the best.
 *
 * Interference makes costs with many minima, so CMA-ES is started again and again. The first run descends
 * from `start`. After it three kinds take turns: narrow runs from points of a scatter, which find small
 * basins; a wide run with a growing population, which sees the trend beneath ripples; and a run from the best
 * point so far, at a random scale, which hops to the minima next to it.
 */
export function* searchCube(start: Float64Array, random: Random): Search {
  const n = start.length;
  const population = usualPopulation(n);
  let best = { point: start, cost: Infinity };

  function* measure(points: Float64Array[]): Generator<Float64Array[], number[], number[]> {
    const inside = points.map((point) => point.map(fold));
    const costs = yield inside;
    costs.forEach((cost, k) => {
      if (cost < best.cost) best = { point: inside[k], cost };
    });
    return costs;
  }

  function* descend(strategy: Strategy): Search {
    // A run that is settling well above the best is not worth polishing.
    const isSettled = (low: number, high: number): boolean =>
      low === high || high - low < 1e-7 * Math.abs(low) + 0.05 * (low - best.cost);
    const run = evolve(strategy, random, isSettled);
    for (let next = run.next(); !next.done;) next = run.next(yield* measure(next.value));
  }

  yield* measure([start]);
  yield* descend({ centre: start, step: 0.05, population });
  for (let round = 1; ; round++) {
    const scatter = latinHypercube(40 + 10 * n, n, random);
    const costs = yield* measure(scatter);
    const bestOf = (count: number): Float64Array =>
      scatter[costs.indexOf(Math.min(...costs.slice(0, count)))];
    // The best of all tends to lie in the same broad basin each time, so less picky starts get a turn too.
    for (const centre of new Set([scatter.length, 6, 1].map(bestOf))) {
      yield* descend({ centre, step: 10 ** random.uniform(-2, -1), population });
    }
    const crowd = population * Math.min(1 + round, 16);
    yield* descend({ centre: bestOf(scatter.length), step: 0.25, population: crowd });
    yield* descend({ centre: best.point, step: 10 ** random.uniform(-2.5, -0.7), population });
  }
}
