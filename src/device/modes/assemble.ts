import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";
import { type Values, withoutZeros, zeros } from "../../numerics/sparse/matrix.ts";
import { evaluateTerms } from "../fem/polynomial.ts";
import { type Triangle, mapPoint } from "../mesh/mesh.ts";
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
  space.domain.mesh.triangles.forEach((triangle, t) => {
    local.moveTo(triangle);
    const scatter = (target: Values, factor: Complex, from: number, to: number): void =>
      local.addTo(target, space.slots, t * all * all, factor, from, to);
    const addWeighted = (targets: Values[], axis: number, from: number): void =>
      targets.forEach((target, i) =>
        scatter(target, C.scale(medium.weights[i][triangle.region][axis], -1), from, all),
      );
    local.integrate(local.third, local.inverse[2], 0, vectors);
    scatter(a[0], C.ONE, 0, vectors);
    local.integrate(local.third, local.direct[2], vectors, all);
    addWeighted(b, 2, vectors);
    [local.alongX, local.alongY].forEach((component, axis) => {
      local.integrate(component, local.direct[axis], 0, all);
      addWeighted(a, axis, 0);
      // Only a bend makes 1/μ across an axis differ from the factor of ε along it.
      if (space.domain.optics.radius < Infinity)
        local.integrate(component, local.inverse[1 - axis], 0, vectors);
      scatter(b[0], C.ONE, 0, vectors);
    });
  });
  return { a, b, leanB: withoutZeros(space.pattern, b[0]), shifted: zeros(b[0].re.length, medium.isComplex) };
}

/** Integrals of products of basis functions over one triangle. Tables run by function, then by point. */
class LocalIntegrals {
  /** The components of e. */
  readonly alongX: Float64Array;
  readonly alongY: Float64Array;
  /** The curl of a vector function, or the value of a scalar one. */
  readonly third: Float64Array;
  /** Quadrature weights times the metric along each axis, and divided by it. */
  readonly direct: C.ComplexArray[];
  readonly inverse: C.ComplexArray[];
  private readonly reference: Float64Array[];
  private readonly integrals: C.ComplexArray;
  private readonly weighted: Float64Array;
  private readonly points: number;
  private readonly functions: number;
  private isComplex = false;

  constructor(
    private readonly space: Space,
    private readonly medium: Medium,
  ) {
    const { parts, rule, terms } = space.element;
    [this.points, this.functions] = [rule.length, parts.length];
    const powers = rule.map(({ u, v }) => evaluateTerms(u, v, new Float64Array(terms)));
    this.reference = [0, 1, 2].map((part) =>
      Float64Array.from(
        parts.flatMap((own) =>
          powers.map((at) => own[part].reduce((sum, value, i) => sum + value * at[i], 0)),
        ),
      ),
    );
    [this.alongX, this.alongY, this.third] = this.reference.map((table) => {
      const padded = new Float64Array(table.length + 2 * rule.length);
      padded.set(table);
      return padded;
    });
    [this.direct, this.inverse] = [0, 1].map(() => [0, 1, 2].map(() => C.complexArray(rule.length)));
    this.integrals = C.complexArray(parts.length ** 2);
    this.weighted = new Float64Array(rule.length);
  }

  moveTo(triangle: Triangle): void {
    const { alongX, alongY, third, direct, inverse, points, functions } = this;
    const { rule, vectorCount } = this.space.element;
    const [alongU, alongV, curl] = this.reference;
    this.isComplex = false;
    for (let q = 0; q < points; q++) {
      const at = mapPoint(this.space.domain.mesh, triangle, rule[q].u, rule[q].v);
      const reciprocal = 1 / at.determinant;
      for (let i = 0, place = q; i < functions; i++, place += points) {
        const factor = i < vectorCount ? reciprocal : -reciprocal;
        alongX[place] = factor * (at.yv * alongU[place] - at.yu * alongV[place]);
        alongY[place] = factor * (at.xu * alongV[place] - at.xv * alongU[place]);
        if (i < vectorCount) third[place] = reciprocal * curl[place];
      }
      const area = rule[q].weight * Math.abs(at.determinant);
      const metric = this.medium.metric(at);
      for (let axis = 0; axis < 3; axis++) {
        const { re, im } = metric[axis];
        direct[axis].re[q] = area * re;
        direct[axis].im[q] = area * im;
        inverse[axis].re[q] = (area * re) / (re * re + im * im);
        inverse[axis].im[q] = (-area * im) / (re * re + im * im);
        if (im !== 0) this.isComplex = true;
      }
    }
  }

  integrate(table: Float64Array, weights: C.ComplexArray, from: number, to: number): void {
    this.integratePart(table, weights.re, from, to, this.integrals.re);
    if (this.isComplex) this.integratePart(table, weights.im, from, to, this.integrals.im);
  }

  private integratePart(
    table: Float64Array,
    weights: Float64Array,
    from: number,
    to: number,
    out: Float64Array,
  ): void {
    const { points, functions, weighted } = this;
    for (let i = from; i < to; i++) {
      for (let q = 0; q < points; q++) weighted[q] = weights[q] * table[i * points + q];
      // Three sums at once, which do not wait on each other. The tables have two spare rows for this.
      for (let j = from; j <= i; j += 3) {
        let first = 0;
        let second = 0;
        let third = 0;
        for (let q = 0, place = j * points; q < points; q++, place++) {
          first += weighted[q] * table[place];
          second += weighted[q] * table[place + points];
          third += weighted[q] * table[place + 2 * points];
        }
        out[i * functions + j] = out[j * functions + i] = first;
        if (j + 1 <= i) out[i * functions + j + 1] = out[(j + 1) * functions + i] = second;
        if (j + 2 <= i) out[i * functions + j + 2] = out[(j + 2) * functions + i] = third;
      }
    }
  }

  /** Adds the last integrals, times a factor, to a matrix. */
  addTo(target: Values, slots: Int32Array, first: number, factor: Complex, from: number, to: number): void {
    const { functions, integrals } = this;
    const add = (sum: Float64Array | undefined, scale: number, part: Float64Array): void => {
      if (sum && scale !== 0) addBlock(sum, slots, first, scale, part, functions, from, to);
    };
    add(target.re, factor.re, integrals.re);
    add(target.im, factor.im, integrals.re);
    if (!this.isComplex) return;
    add(target.re, -factor.im, integrals.im);
    add(target.im, factor.re, integrals.im);
  }
}

function addBlock(
  sum: Float64Array,
  slots: Int32Array,
  first: number,
  scale: number,
  part: Float64Array,
  width: number,
  from: number,
  to: number,
): void {
  for (let i = from; i < to; i++) {
    for (let at = i * width + from, end = i * width + to; at < end; at++)
      sum[slots[first + at]] += scale * part[at];
  }
}
