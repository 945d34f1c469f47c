import * as C from "../../numerics/complex.ts";
import { type Values, withoutZeros, zeros } from "../../numerics/sparse/matrix.ts";
import { LocalIntegrals } from "./integrals.ts";
import type { Medium } from "./medium.ts";
import type { Space } from "./space.ts";

/** A and B of (A + β²B) x = 0, one pair for each entry of the medium's weights. */
export interface Matrices {
  a: Values[];
  b: Values[];
  /** The first B again. Half of its entries are zero, and every step of a search multiplies by it. */
  leanB: ReturnType<typeof withoutZeros>;
  /** Room for A + σB. */
  shifted: Values;
}

/**
 * With diagonal ε and μ, and e = w − ∇φ (Lee, Sun and Cendes, 1991, in other unknowns):
 *   A = ∫ (∇×w)²/μ_z − k² (ε_x e_x² + ε_y e_y²)
 *   B = ∫ w_x²/μ_y + w_y²/μ_x − k² ε_z φ²
 */
export function assemble(space: Space, medium: Medium): Matrices {
  const [a, b] = [0, 1].map(() =>
    medium.weights.map(() => zeros(space.pattern.columns.length, medium.isComplex)),
  );
  const local = new LocalIntegrals(space, medium);
  const { vectorCount: vectors, supports } = space.element;
  const all = supports.length;
  const { mesh, optics } = space.domain;
  const negated = medium.weights.map((regions) => regions.map((axes) => axes.map((w) => C.scale(w, -1))));
  for (let t = 0; t < mesh.triangles.length; t++) {
    const { region } = mesh.triangles[t];
    local.moveTo(t);
    local.integrate(2, "inverse", 2, 0, vectors);
    local.addTo(a[0], C.ONE, 0, vectors);
    local.integrate(2, "direct", 2, vectors, all);
    b.forEach((target, i) => local.addTo(target, negated[i][region][2], vectors, all));
    for (let axis = 0; axis < 2; axis++) {
      local.integrate(axis, "direct", axis, 0, all);
      a.forEach((target, i) => local.addTo(target, negated[i][region][axis], 0, all));
      // Only a bend makes 1/μ across an axis differ from the factor of ε along it.
      if (optics.radius < Infinity) local.integrate(axis, "inverse", 1 - axis, 0, vectors);
      local.addTo(b[0], C.ONE, 0, vectors);
    }
  }
  return { a, b, leanB: withoutZeros(space.pattern, b[0]), shifted: zeros(b[0].re.length, medium.isComplex) };
}
