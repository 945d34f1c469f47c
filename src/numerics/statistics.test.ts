import { describe, expect, it } from "vitest";
import { randomStream } from "./random.ts";
import * as S from "./statistics.ts";

describe("statistics", () => {
  it("gives the coverage factors of the normal tables", () => {
    expect(S.coverageFactor(0.5)).toBeCloseTo(0.6744897501960817, 12);
    expect(S.coverageFactor(0.95)).toBeCloseTo(1.959963984540054, 12);
    expect(S.coverageFactor(0.9973002039367398)).toBeCloseTo(3, 11);
    expect(S.coverageFactor(1 - 1.973175290075e-9)).toBeCloseTo(6, 6);
    expect(S.coverageFactor(1e-6)).toBeCloseTo(1e-6 * Math.sqrt(Math.PI / 2), 14);
  });

  it("gives the Wilson interval, whose ends are z standard errors from the estimate", () => {
    for (const p of S.wilsonInterval(81, 263, 0.95))
      expect(Math.abs(81 / 263 - p) / Math.sqrt((p * (1 - p)) / 263)).toBeCloseTo(1.959963984540054, 10);
    expect(S.wilsonInterval(20, 20, 0.95)).toEqual([expect.closeTo(20 / (20 + 1.959964 ** 2), 6), 1]);
  });

  it("takes percentiles, moments and histograms of small lists", () => {
    expect([0, 25, 50, 100].map((p) => S.percentile([1, 2, 4], p))).toEqual([1, 1.5, 2, 4]);
    expect(S.standardDeviation([1, 2, 3])).toBe(1);
    expect(S.standardDeviation([0.1, 0.1, 0.1])).toBe(0);
    expect(S.correlation([1, 2, 3], [6, 4, 2])).toBeCloseTo(-1, 14);
    expect(S.histogram([0, 1, 1.5, 4, 4])).toEqual({ edges: [0, 1, 2, 3, 4], counts: [1, 2, 0, 2] });
  });

  it("finds the first-order indices of Ishigami's function, which is not monotonic", () => {
    const random = randomStream(1);
    const points = Array.from({ length: 20_000 }, () => {
      const x = [0, 1, 2].map(() => random.uniform(-Math.PI, Math.PI));
      return { x, y: Math.sin(x[0]) * (1 + 0.1 * x[2] ** 4) + 7 * Math.sin(x[1]) ** 2 };
    });
    const variance = 49 / 8 + (0.1 * Math.PI ** 4) / 5 + (0.01 * Math.PI ** 8) / 18 + 0.5;
    [0.5 * (1 + (0.1 * Math.PI ** 4) / 5) ** 2, 49 / 8, 0].forEach((partial, k) => {
      points.sort((a, b) => a.x[k] - b.x[k]);
      const [xs, ys] = [points.map(({ x }) => x[k]), points.map(({ y }) => y)];
      expect(Math.abs(S.varianceShare(xs, ys, false) - partial / variance)).toBeLessThan(0.015);
    });
  });

  it("splits the variance of a full set of corners exactly", () => {
    // y = 2a + b, with a and b each ±1.
    expect(S.varianceShare([-1, -1, 1, 1], [-3, -1, 1, 3], true)).toBeCloseTo(0.8, 14);
  });
});
