import { EDGE_CORNERS, type Mesh } from "../mesh/mesh.ts";
import { type Polynomial, derivative, difference, legendre, product } from "./polynomial.ts";

/** Where a basis function belongs. Neighbouring triangles share those of a corner or an edge. */
export interface Support {
  on: "corner" | "edge" | "interior";
  index: number;
  /** The lowest order that has it. */
  order: number;
}

interface ScalarFunction extends Support {
  value: Polynomial;
}

/** Components along the gradients of u and v. */
interface VectorFunction extends Support {
  u: Polynomial;
  v: Polynomial;
}

const BARYCENTRIC: Polynomial[] = [
  [1, -1, -1],
  [0, 1, 0],
  [0, 0, 1],
];

const range = (from: number, to: number): number[] =>
  Array.from({ length: to - from + 1 }, (_, i) => from + i);

/** Independent polynomials of exactly this degree. */
const interiorFactors = (degree: number): Polynomial[] =>
  range(0, degree).map((i) => product(legendre(i, [-1, 2, 1]), legendre(degree - i, [-1, 0, 2])));

/** A hierarchical basis of continuous polynomials: each order adds functions and changes none. */
export function scalarBasis(highest: number): ScalarFunction[] {
  const corners = BARYCENTRIC.map((value, index): ScalarFunction => ({
    on: "corner",
    index,
    order: 1,
    value,
  }));
  const higher = range(2, highest).flatMap((order) => [
    ...EDGE_CORNERS.map(([from, to], index): ScalarFunction => {
      const [a, b] = [BARYCENTRIC[from], BARYCENTRIC[to]];
      return { on: "edge", index, order, value: product(a, b, legendre(order - 2, difference(b, a))) };
    }),
    ...interiorFactors(order - 3).map((factor): ScalarFunction => ({
      on: "interior",
      index: 0,
      order,
      value: product(factor, ...BARYCENTRIC),
    })),
  ]);
  return [...corners, ...higher];
}

/**
 * A hierarchical basis of Nédélec's first kind, continuous along edges. It holds the gradients of the
 * scalar basis of the same order, which is what keeps spurious modes away.
 */
export function vectorBasis(highest: number): VectorFunction[] {
  const whitney = EDGE_CORNERS.map(([from, to], index): VectorFunction => {
    const [a, b] = [BARYCENTRIC[from], BARYCENTRIC[to]];
    const part = (by: "u" | "v"): Polynomial =>
      difference(product(a, derivative(b, by)), product(b, derivative(a, by)));
    return { on: "edge", index, order: 1, u: part("u"), v: part("v") };
  });
  const gradients = scalarBasis(highest)
    .filter(({ on }) => on === "edge")
    .map(({ value, ...support }) => ({ ...support, u: derivative(value, "u"), v: derivative(value, "v") }));
  const interior = range(2, highest).flatMap((order) =>
    interiorFactors(order - 2).flatMap((factor) =>
      [0, 2].map((edge): VectorFunction => {
        const bubble = product(factor, BARYCENTRIC[2 - edge]);
        const { u, v } = whitney[edge];
        return { on: "interior", index: 0, order, u: product(bubble, u), v: product(bubble, v) };
      }),
    ),
  );
  return [...whitney, ...gradients, ...interior];
}

/**
 * Numbers the unknowns of a mesh: `unknowns[t * supports.length + i]` is that of function i in triangle t.
 * Lower orders come first, so a solution of one order, padded with zeros, is a solution of the next.
 */
export function numberUnknowns(
  mesh: Mesh,
  supports: readonly Support[],
): { count: number; unknowns: Int32Array } {
  const unknowns = new Int32Array(mesh.triangles.length * supports.length);
  const places = { corner: mesh.points.length, edge: mesh.edges.length, interior: mesh.triangles.length };
  let count = 0;
  // The functions of a family come together, starting with that of corner or edge 0.
  for (const first of [...supports.keys()].sort((a, b) => supports[a].order - supports[b].order)) {
    const { on, index } = supports[first];
    if (index > 0) continue;
    mesh.triangles.forEach(({ corners, edges }, t) => {
      const shared = on === "corner" ? corners : on === "edge" ? edges : [t];
      for (let i = 0; i < shared.length; i++) unknowns[t * supports.length + first + i] = count + shared[i];
    });
    count += places[on];
  }
  return { count, unknowns };
}
