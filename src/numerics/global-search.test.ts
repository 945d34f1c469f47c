import { describe, expect, it } from "vitest";
import { searchCube } from "./global-search.ts";
import { randomStream } from "./random.ts";

/** The evaluations that it takes to get below `goal`, or Infinity. */
function effort(cost, start, goal, budget, seed) {
  const search = searchCube(Float64Array.from(start), randomStream(seed));
  for (let [points, used] = [search.next().value, 0]; used < budget;) {
    if (points.some((point) => point.some((x) => !(x >= 0 && x <= 1)))) throw new Error("Out of bounds.");
    const costs = points.map(cost);
    used += costs.length;
    if (Math.min(...costs) <= goal) return used;
    points = search.next(costs).value;
  }
  return Infinity;
}

const sum = (x, term) => x.reduce((total, value, i) => total + term(value, i), 0);
const rosenbrock = (u) => {
  const x = u.map((value) => 4 * value - 2);
  return sum(x.subarray(1), (next, i) => 100 * (next - x[i] ** 2) ** 2 + (1 - x[i]) ** 2);
};
const rastrigin = (u) =>
  sum(u, (value) => (10 * value - 3.3) ** 2 + 10 - 10 * Math.cos(2 * Math.PI * (10 * value - 3.3)));
const needle = ([x, y]) => -1 / (1 + 1e4 * Math.hypot(x - 0.83, y - 0.12) ** 2) - 0.5 * Math.exp(-50 * x * x);

describe("the global search", () => {
  it.each([
    ["a curved valley", rosenbrock, [0.1, 0.1, 0.1, 0.1, 0.1], 1e-10, 10_000],
    ["a thousand ripples", rastrigin, [0.9, 0.9, 0.9], 1e-8, 30_000],
    ["a narrow resonance beside a broad one", needle, [0.1, 0.5], -0.999, 20_000],
    ["a corner of the bounds, exactly", ([x, y]) => x - y, [0.5, 0.5], -1, 1000],
    ["an island among failures", ([x]) => (x > 0.9 ? Math.abs(x - 0.95) : Infinity), [0.1], 1e-9, 2000],
  ])("finds %s from each of several seeds", (_, cost, start, goal, budget) => {
    const efforts = [1, 2, 3, 4, 5].map((seed) => effort(cost, start, goal, budget, seed));
    expect(Math.max(...efforts)).toBeLessThan(Infinity);
  });
});
