import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";
import { evaluateTerms } from "../fem/polynomial.ts";
import { AXES, type Point, distanceToBox } from "../geometry.ts";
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
  /** For each triangle, six complex polynomials: the three parts of w, then those of φ. */
  private readonly coefficients: Float64Array;
  private readonly terms: Float64Array;
  private readonly parts = new Float64Array(12);
  private lastTriangle = 0;

  constructor(
    { domain, element, unknowns }: Space,
    readonly walls: Walls,
    { value, vector }: Eigenpair,
  ) {
    [this.domain, this.element, this.beta] = [domain, element, C.sqrt(value)];
    const { terms, parts, vectorCount } = element;
    this.terms = new Float64Array(terms);
    const coefficients = new Float64Array(domain.mesh.triangles.length * 12 * terms);
    for (let at = 0; at < unknowns.length; at++) {
      const i = at % parts.length;
      const re = vector.re[unknowns[at]];
      const im = vector.im?.[unknowns[at]] ?? 0;
      for (let part = 0; part < 3; part++) {
        const polynomial = parts[i][part];
        const first = 2 * terms * ((6 * (at - i)) / parts.length + (i < vectorCount ? 0 : 3) + part);
        for (let term = 0; term < polynomial.length; term++) {
          coefficients[first + 2 * term] += re * polynomial[term];
          coefficients[first + 2 * term + 1] += im * polynomial[term];
        }
      }
    }
    this.coefficients = coefficients;
  }

  scale({ re, im }: Complex): void {
    const { coefficients } = this;
    for (let i = 0; i < coefficients.length; i += 2) {
      const real = coefficients[i];
      coefficients[i] = re * real - im * coefficients[i + 1];
      coefficients[i + 1] = im * real + re * coefficients[i + 1];
    }
  }

  /** Sets `values` at a point of the section. Outside the window they are zero. */
  evaluate(point: Point): Float64Array {
    const { mesh, mirrors, window, optics } = this.domain;
    const inMesh = { x: point.x, y: point.y };
    if (optics.invariant)
      inMesh[optics.invariant] = (optics.invariant === "x" ? window.right : window.top) / 2;
    if (distanceToBox(window, inMesh) > 1e-9) return this.values.fill(0);
    const mirrored = AXES.filter((axis) => inMesh[axis] < (mirrors[axis]?.centre ?? -Infinity));
    for (const axis of mirrored) inMesh[axis] = 2 * (mirrors[axis]?.centre ?? 0) - inMesh[axis];
    const { triangle, u, v } = locate(mesh, inMesh, this.lastTriangle);
    this.lastTriangle = triangle;
    this.evaluateIn(triangle, u, v);
    for (const axis of mirrored)
      for (let i = 0; i < 12; i++) this.values[i] *= imageSign(this.walls, axis, i >> 1);
    return this.values;
  }

  /** Sets `values` at a point of a triangle, and returns that point. */
  evaluateIn(triangle: number, u: number, v: number): MappedPoint {
    const { coefficients, parts, values, beta } = this;
    const { mesh, optics } = this.domain;
    const terms = evaluateTerms(u, v, this.terms);
    for (let part = 0, at = triangle * 12 * terms.length; part < 12; part += 2) {
      let re = 0;
      let im = 0;
      for (let term = 0; term < terms.length; term++) {
        re += coefficients[at++] * terms[term];
        im += coefficients[at++] * terms[term];
      }
      parts[part] = re;
      parts[part + 1] = im;
    }
    const at = mapPoint(mesh, mesh.triangles[triangle], u, v);
    const bend = 1 + at.x / optics.radius;
    const toH = 1 / (optics.k * Z0);
    for (let i = 0; i < 2; i++) {
      const wx = (at.yv * parts[i] - at.yu * parts[2 + i]) / at.determinant;
      const wy = (at.xu * parts[2 + i] - at.xv * parts[i]) / at.determinant;
      values[i] = wx - (at.yv * parts[6 + i] - at.yu * parts[8 + i]) / at.determinant;
      values[2 + i] = wy - (at.xu * parts[8 + i] - at.xv * parts[6 + i]) / at.determinant;
      values[4 + i] = parts[10 + i] / bend;
      values[6 + i] = (-wy * toH) / bend;
      values[8 + i] = (wx * toH) / bend;
      values[10 + i] = (parts[4 + i] * toH) / at.determinant;
    }
    // E_z = −iβφ, Hₜ = β ẑ × w / kZ₀ and H_z = −i ∇×w / kZ₀.
    multiplyAt(values, 4, beta.im, -beta.re);
    multiplyAt(values, 6, beta.re, beta.im);
    multiplyAt(values, 8, beta.re, beta.im);
    multiplyAt(values, 10, 0, -1);
    return at;
  }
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
