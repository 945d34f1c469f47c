import { describe, expect, it } from "vitest";
import { addColumns, chebyshevColumns, levenbergMarquardt, linearFitter } from "./least-squares.ts";

const vector = (...values) => Float64Array.from(values);

/** Rosenbrock's valley, whose least is at (1, 1), and on the line x = c at (c, c²). */
const valley = (upper) => ({
  lower: [-5, -5],
  upper,
  residuals: async ([x, y]) => (y < -3 ? undefined : vector(10 * (y - x * x), 1 - x)),
  jacobian: async ([x]) => [vector(-20 * x, -1), vector(10, 0)],
});

describe("least squares", () => {
  it("follows a curved valley to its end, or to a bound", async () => {
    const options = { iterations: 200, tolerance: 1e-12 };
    const free = await levenbergMarquardt(valley([5, 5]), vector(-1.2, 1), options);
    expect([...free.x]).toEqual([expect.closeTo(1, 8), expect.closeTo(1, 8)]);
    const held = await levenbergMarquardt(valley([0.5, 5]), vector(-1.2, 1), options);
    expect([...held.x, held.converged]).toEqual([expect.closeTo(0.5, 8), expect.closeTo(0.25, 6), true]);
  });

  it("expands a cubic in Chebyshev polynomials", () => {
    const x = vector(-1, -0.7, -0.1, 0.2, 0.5, 1);
    const weights = linearFitter(chebyshevColumns(x, 3))(x.map((value) => value ** 3));
    expect([...weights]).toEqual([0, 0.75, 0, 0.25].map((weight) => expect.closeTo(weight, 10)));
  });

  it("fits with repeated and empty columns", () => {
    const columns = [vector(1, 2, 3), vector(1, 2, 3), vector(0, 0, 0)];
    const fitted = addColumns(vector(0, 0, 0), columns, linearFitter(columns)(vector(2, 4, 6)));
    expect([...fitted]).toEqual([2, 4, 6].map((value) => expect.closeTo(value, 8)));
  });
});
