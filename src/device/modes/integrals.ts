import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";
import type { Values } from "../../numerics/sparse/matrix.ts";
import { evaluateTerms } from "../fem/polynomial.ts";
import { type MappedPoint, type Triangle, mapPoint } from "../mesh/mesh.ts";
import type { Medium } from "./medium.ts";
import type { Space } from "./space.ts";

/** Integrals of products of basis functions over one triangle. Tables run by function, then by point. */
export class LocalIntegrals {
  /** The x and y components of e; then the curl of a vector function, or the value of a scalar one. */
  private readonly tables: Float64Array[];
  /** The same in the reference triangle, with components along u and v. */
  private readonly reference: Float64Array[];
  /** There, the integrals of the products of the u components, of the v, of the third parts, and of u + v. */
  private readonly referenceIntegrals: Float64Array[];
  /** Quadrature weights times the metric along each axis, and divided by it. */
  private readonly weights: Record<"direct" | "inverse", C.ComplexArray[]>;
  /** Set in a straight triangle of one metric, as most are. Its integrals are sums of the reference ones. */
  private uniform?: { map: MappedPoint; metric: Complex[] };
  private firstSlot = 0;
  private readonly integrals: C.ComplexArray;
  private readonly weighted: Float64Array;
  private readonly points: number;
  private readonly functions: number;
  private isComplex = false;

  constructor(
    private readonly space: Space,
    private readonly medium: Medium,
  ) {
    const { parts, rule, terms, vectorCount } = space.element;
    [this.points, this.functions] = [rule.length, parts.length];
    const powers = rule.map(({ u, v }) => evaluateTerms(u, v, new Float64Array(terms)));
    this.reference = [0, 1, 2].map((part) => {
      const table = new Float64Array((parts.length + 2) * rule.length);
      parts.forEach((own, i) => {
        const sign = i < vectorCount || part === 2 ? 1 : -1;
        powers.forEach((at, q) => {
          table[i * rule.length + q] = sign * own[part].reduce((sum, value, k) => sum + value * at[k], 0);
        });
      });
      return table;
    });
    this.tables = this.reference.map((table) => table.slice());
    const [direct, inverse] = [0, 1].map(() => [0, 1, 2].map(() => C.complexArray(rule.length)));
    this.weights = { direct, inverse };
    this.integrals = C.complexArray(parts.length ** 2);
    this.weighted = new Float64Array(rule.length);
    const [alongU, alongV] = this.reference;
    const weights = Float64Array.from(rule, ({ weight }) => weight);
    this.referenceIntegrals = [...this.reference, alongU.map((u, i) => u + alongV[i])].map((table) => {
      const integrals = new Float64Array(parts.length ** 2);
      this.integratePart(table, weights, 0, parts.length, integrals);
      return integrals;
    });
  }

  moveTo(t: number): void {
    const { mesh } = this.space.domain;
    const triangle = mesh.triangles[t];
    this.firstSlot = t * this.functions ** 2;
    // Bends and absorbers change steadily, so a metric that is the same at the corners is so throughout.
    const [metric, ...others] = triangle.corners.map((corner) => this.medium.metric(mesh.points[corner]));
    const isUniform =
      !triangle.curved &&
      others.every((other) =>
        other.every(({ re, im }, i) => re === metric[i].re && im === 0 && metric[i].im === 0),
      );
    this.uniform = isUniform ? { map: mapPoint(mesh, triangle, 0, 0), metric } : undefined;
    this.isComplex = false;
    if (!isUniform) this.tabulate(triangle);
  }

  private tabulate(triangle: Triangle): void {
    const { points, functions } = this;
    const { rule, vectorCount } = this.space.element;
    const [alongU, alongV, curl] = this.reference;
    const [alongX, alongY, third] = this.tables;
    const { direct, inverse } = this.weights;
    for (let q = 0; q < points; q++) {
      const at = mapPoint(this.space.domain.mesh, triangle, rule[q].u, rule[q].v);
      const reciprocal = 1 / at.determinant;
      for (let i = 0, place = q; i < functions; i++, place += points) {
        alongX[place] = reciprocal * (at.yv * alongU[place] - at.yu * alongV[place]);
        alongY[place] = reciprocal * (at.xu * alongV[place] - at.xv * alongU[place]);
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

  /** Of one of `tables`, with the metric along `axis` or its inverse, for the functions from `from` to `to`. */
  integrate(part: number, kind: "direct" | "inverse", axis: number, from: number, to: number): void {
    const { uniform, integrals } = this;
    if (!uniform) {
      const weights = this.weights[kind][axis];
      this.integratePart(this.tables[part], weights.re, from, to, integrals.re);
      if (this.isComplex) this.integratePart(this.tables[part], weights.im, from, to, integrals.im);
      return;
    }
    const { xu, xv, yu, yv, determinant } = uniform.map;
    const metric = uniform.metric[axis].re;
    const scale = (kind === "direct" ? metric : 1 / metric) / Math.abs(determinant);
    const [uu, vv, third, sums] = this.referenceIntegrals;
    const out = integrals.re;
    if (part === 2) {
      // A curl goes as one over the area, and a value does not.
      const factor = from === 0 ? scale : scale * determinant ** 2;
      for (let at = from * this.functions; at < to * this.functions; at++) out[at] = factor * third[at];
      return;
    }
    // (a u + b v)² = a(a − b) u² + b(b − a) v² + ab (u + v)².
    const [a, b] = part === 0 ? [yv, -yu] : [-xv, xu];
    const [ofU, ofV, ofSum] = [scale * a * (a - b), scale * b * (b - a), scale * a * b];
    for (let at = from * this.functions; at < to * this.functions; at++)
      out[at] = ofU * uu[at] + ofV * vv[at] + ofSum * sums[at];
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
  addTo(target: Values, factor: Complex, from: number, to: number): void {
    const { re, im } = this.integrals;
    this.addPart(target.re, factor.re, re, from, to);
    this.addPart(target.im, factor.im, re, from, to);
    if (!this.isComplex) return;
    this.addPart(target.re, -factor.im, im, from, to);
    this.addPart(target.im, factor.re, im, from, to);
  }

  private addPart(
    sum: Float64Array | undefined,
    scale: number,
    part: Float64Array,
    from: number,
    to: number,
  ): void {
    if (!sum || scale === 0) return;
    const { functions, firstSlot } = this;
    const { slots } = this.space;
    for (let i = from; i < to; i++) {
      for (let at = i * functions + from, end = i * functions + to; at < end; at++)
        sum[slots[firstSlot + at]] += scale * part[at];
    }
  }
}
