import { describe, expect, it } from "vitest";
import { randomStream } from "./random.ts";

const N = 40_000;
const average = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const many = (draw) => Array.from({ length: N }, (_, i) => draw(i));

describe("random streams", () => {
  it("repeat for the same name, and differ for any other", () => {
    const first = (...name) => randomStream(...name).uniform();
    expect(first(1, "a", 2)).toBe(first(1, "a", 2));
    const names = [[1], [2], [1, "a"], [1, "a", 2], [1, "a2"], [1, "a", "2"], [12], [1, 2], [2 ** 32 + 1]];
    expect(new Set(names.map((name) => first(...name))).size).toBe(names.length);
  });

  it("have the moments of a normal distribution", () => {
    const random = randomStream(7);
    const z = many(() => (random.normal(3, 2) - 3) / 2);
    expect(Math.abs(average(z))).toBeLessThan(4 / Math.sqrt(N));
    expect(Math.abs(average(z.map((x) => x ** 2)) - 1)).toBeLessThan(4 * Math.sqrt(2 / N));
    expect(Math.abs(average(z.map((x) => x ** 4)) - 3)).toBeLessThan(4 * Math.sqrt(96 / N));
  });

  it("start evenly and independently for neighbouring names", () => {
    const pairs = many((i) => [randomStream(1, i).uniform(), randomStream(1, i + N).uniform()]);
    const neighbours = pairs.slice(1).map(([u], i) => (u - 0.5) * (pairs[i][0] - 0.5));
    expect(Math.abs(12 * average(neighbours))).toBeLessThan(4 / Math.sqrt(N));
    const cells = new Float64Array(100);
    for (const [u, v] of pairs) cells[10 * Math.floor(10 * u) + Math.floor(10 * v)]++;
    const chiSquared = cells.reduce((sum, count) => sum + (count - N / 100) ** 2 / (N / 100), 0);
    expect(Math.abs(chiSquared - 99)).toBeLessThan(4 * Math.sqrt(2 * 99));
  });

  it("draw every whole number below the count, and no other", () => {
    const random = randomStream(3);
    expect(new Set(many(() => random.integer(3)))).toEqual(new Set([0, 1, 2]));
  });
});
