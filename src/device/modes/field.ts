import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";
import type { Values } from "../../numerics/sparse/matrix.ts";
import { evaluateTerms } from "../fem/polynomial.ts";
import { type Axis, type Point, distanceToBox } from "../geometry.ts";
import { type MappedPoint, locate, mapPoint } from "../mesh/mesh.ts";
import type { Domain } from "./domain.ts";
import type { Eigenpair } from "./pencil.ts";
import type { Element, Space } from "./space.ts";
import type { Walls } from "./symmetry.ts";

export const COMPONENTS = ["ex", "ey", "ez", "hx", "hy", "hz"] as const;

/** The impedance of free space, in Ω. */
const Z0 = 376.730313668;

/** The sign of each component in the mirror of each axis, behind an electric wall. */
const ELECTRIC_IMAGE = { x: [1, -1, -1, -1, 1, 1], y: [-1, 1, -1, 1, -1, 1] };

export const imageSign = (walls: Walls, axis: "x" | "y", component: number): number =>
  ELECTRIC_IMAGE[axis][component] * (walls[axis] === "electric" ? 1 : -1);

/** A mode's field anywhere in its window: E in V/µm and H in A/µm. */
export class ModeField {
  readonly domain: Domain;
  readonly element: Element;
  /** The last field that was evaluated: the real and the imaginary part of each of `COMPONENTS` in turn. */
  readonly values = new Float64Array(12);
  private readonly beta: Complex;
  /** For each triangle, six polynomials: the three parts of w, then those of φ. Each term has all six. */
  private readonly coefficients: Values;
  private readonly terms: Float64Array;
  /** The factor that the field has been scaled by. */
  private factor = C.ONE;
  private readonly imageSigns: Record<Axis, number[]>;
  private lastTriangle = 0;

  constructor(
    { domain, element, unknowns }: Space,
    readonly walls: Walls,
    { value, vector }: Eigenpair,
  ) {
    [this.domain, this.element, this.beta] = [domain, element, C.sqrt(value)];
    const { terms } = element;
    const [x, y] = (["x", "y"] as const).map((axis) => COMPONENTS.map((_, i) => imageSign(walls, axis, i)));
    this.imageSigns = { x, y };
    this.terms = new Float64Array(terms);
    this.coefficients = {
      re: polynomialsOf(element, unknowns, vector.re),
      im: vector.im && polynomialsOf(element, unknowns, vector.im),
    };
  }

  scale(factor: Complex): void {
    this.factor = C.mul(this.factor, factor);
  }

  /** Sets `values` at a point of the section. Outside the window they are zero. */
  evaluate(point: Point): Float64Array {
    const { mesh, mirrors, window, optics } = this.domain;
    const x = optics.invariant === "x" ? window.right / 2 : point.x;
    const y = optics.invariant === "y" ? window.top / 2 : point.y;
    const inMesh = { x, y };
    if (distanceToBox(window, inMesh) > 1e-9) return this.values.fill(0);
    if (mirrors.x && x < mirrors.x.centre) inMesh.x = 2 * mirrors.x.centre - x;
    if (mirrors.y && y < mirrors.y.centre) inMesh.y = 2 * mirrors.y.centre - y;
    const { triangle, u, v } = locate(mesh, inMesh, this.lastTriangle);
    this.lastTriangle = triangle;
    this.evaluateIn(triangle, u, v);
    if (inMesh.x !== x) this.reflect(this.imageSigns.x);
    if (inMesh.y !== y) this.reflect(this.imageSigns.y);
    return this.values;
  }

  private reflect(signs: number[]): void {
    for (let i = 0; i < 12; i++) this.values[i] *= signs[i >> 1];
  }

  /** Sets `values` at a point of a triangle, and returns that point. */
  evaluateIn(triangle: number, u: number, v: number): MappedPoint {
    const { coefficients, values, beta, factor } = this;
    const { mesh } = this.domain;
    const at = mapPoint(mesh, mesh.triangles[triangle], u, v);
    evaluateTerms(u, v, this.terms);
    this.evaluatePart(coefficients.re, triangle, at, 0);
    if (coefficients.im) this.evaluatePart(coefficients.im, triangle, at, 1);
    else for (let i = 1; i < 12; i += 2) values[i] = 0;
    // E_z = −iβφ, Hₜ = β ẑ × w / kZ₀ and H_z = −i ∇×w / kZ₀.
    const { re, im } = C.mul(beta, factor);
    multiplyAt(values, 0, factor.re, factor.im);
    multiplyAt(values, 2, factor.re, factor.im);
    multiplyAt(values, 4, im, -re);
    multiplyAt(values, 6, re, im);
    multiplyAt(values, 8, re, im);
    multiplyAt(values, 10, factor.im, -factor.re);
    return at;
  }

  /** The real parts of the values, or with `i` = 1 the imaginary ones, before their complex factors. */
  private evaluatePart(coefficients: Float64Array, triangle: number, at: MappedPoint, i: number): void {
    const { terms, values } = this;
    const { optics } = this.domain;
    let wu = 0,
      wv = 0,
      curl = 0,
      byU = 0,
      byV = 0,
      phi = 0;
    for (let term = 0, place = 6 * triangle * terms.length; term < terms.length; term++, place += 6) {
      const power = terms[term];
      wu += coefficients[place] * power;
      wv += coefficients[place + 1] * power;
      curl += coefficients[place + 2] * power;
      byU += coefficients[place + 3] * power;
      byV += coefficients[place + 4] * power;
      phi += coefficients[place + 5] * power;
    }
    const perArea = 1 / at.determinant;
    const unbent = 1 / (1 + at.x / optics.radius);
    const toH = 1 / (optics.k * Z0);
    const wx = (at.yv * wu - at.yu * wv) * perArea;
    const wy = (at.xu * wv - at.xv * wu) * perArea;
    values[i] = wx - (at.yv * byU - at.yu * byV) * perArea;
    values[2 + i] = wy - (at.xu * byV - at.xv * byU) * perArea;
    values[4 + i] = phi * unbent;
    values[6 + i] = -wy * toH * unbent;
    values[8 + i] = wx * toH * unbent;
    values[10 + i] = curl * toH * perArea;
  }
}

function polynomialsOf(
  { terms, parts, vectorCount }: Element,
  unknowns: Int32Array,
  vector: Float64Array,
): Float64Array {
  const coefficients = new Float64Array((unknowns.length / parts.length) * 6 * terms);
  parts.forEach((polynomials, i) =>
    polynomials.forEach((polynomial, part) =>
      polynomial.forEach((coefficient, term) => {
        if (coefficient === 0) return;
        let place = 6 * term + (i < vectorCount ? 0 : 3) + part;
        for (let at = i; at < unknowns.length; at += parts.length, place += 6 * terms)
          coefficients[place] += coefficient * vector[unknowns[at]];
      }),
    ),
  );
  return coefficients;
}

function multiplyAt(values: Float64Array, at: number, re: number, im: number): void {
  const real = values[at];
  values[at] = re * real - im * values[at + 1];
  values[at + 1] = im * real + re * values[at + 1];
}

/** The real part of (E × H*)·ẑ, for the E of one field's values and the H of another's. */
export const flux = (e: Float64Array, h: Float64Array): number =>
  e[0] * h[8] + e[1] * h[9] - e[2] * h[6] - e[3] * h[7];

export const reactiveFlux = (e: Float64Array, h: Float64Array): number =>
  e[1] * h[8] - e[0] * h[9] - e[3] * h[6] + e[2] * h[7];
