// The weak form on one cell: ∫ ∇ψ · a ∇f − k² m ψ f. With E normal to the plane, f is that E, a = 1 and m = ε.
// With H normal to it, f is that H, a = 1/ε and m = 1.
import * as C from "../../../numerics/complex.ts";
import { type Complex, type ComplexArray, complexArray } from "../../../numerics/complex.ts";
import { solveDense } from "../../../numerics/dense.ts";
import * as basis from "./basis.ts";
import { SLOPES, type Terms, valueTerms } from "./basis.ts";
import type { CutCell, Fill, Part } from "./fill.ts";
import { type GridAxis, isAbsorbing } from "./grid.ts";

// Where modules are not bundled, a hot loop would look an import up at every use.
const { AREA, MOMENTS, ORDER, SIDE, TRIPLES } = basis;

export type NormalField = "E" | "H";

/** The equation at one wavelength. */
export interface Equation {
  normalField: NormalField;
  wavelength: number;
  k: number;
  /** For each medium, along u, v and w. */
  permittivity: Complex[][];
  /** For each medium: a along u and along v, and m. */
  media: { a: Complex[]; m: Complex }[];
}

export function equationOf(
  normalField: NormalField,
  wavelength: number,
  permittivity: Complex[][],
): Equation {
  const media = permittivity.map(([u, v, w]) =>
    normalField === "E" ? { a: [C.ONE, C.ONE], m: w } : { a: [C.div(C.ONE, v), C.div(C.ONE, u)], m: C.ONE },
  );
  return { normalField, wavelength, k: (2 * Math.PI) / wavelength, permittivity, media };
}

/** A coefficient on a cell: a constant, or its matrix between Legendre polynomials. */
export type Weight = Complex | ComplexArray;

export const isConstant = (weight: Weight): weight is Complex => typeof weight.re === "number";

export interface Weights {
  a: Weight[];
  /** Between the slopes along u and along v. */
  cross?: ComplexArray;
  m: Weight;
}

const grams = new WeakMap<Part, Float64Array>();

/** The integrals of all products of two Legendre polynomials over a part. */
function gramOf(part: Part): Float64Array {
  const known = grams.get(part);
  if (known) return known;
  const gram = new Float64Array(AREA * AREA);
  const row = new Float64Array(MOMENTS);
  for (let ac = 0; ac < AREA; ac++) {
    row.fill(0);
    for (let i = 0; i < MOMENTS * MOMENTS; i++) {
      row[(i / MOMENTS) | 0] += TRIPLES[ac * MOMENTS + (i % MOMENTS)] * part.moments[i];
    }
    for (let bd = 0; bd < AREA; bd++) {
      let sum = 0;
      for (let n = 0; n < MOMENTS; n++) sum += TRIPLES[bd * MOMENTS + n] * row[n];
      gram[(((ac / SIDE) | 0) + SIDE * ((bd / SIDE) | 0)) * AREA + (ac % SIDE) + SIDE * (bd % SIDE)] = sum;
    }
  }
  grams.set(part, gram);
  return gram;
}

function weighted({ parts }: CutCell, valueOf: (medium: number) => Complex): ComplexArray {
  const sum = complexArray(AREA * AREA);
  for (const part of parts) {
    const [gram, { re, im }] = [gramOf(part), valueOf(part.medium)];
    for (let i = 0; i < gram.length; i++) {
      sum.re[i] += re * gram[i];
      sum.im[i] += im * gram[i];
    }
  }
  return sum;
}

/** The polynomials that the slopes along both axes have in common. */
const SHARED = [...Array(AREA).keys()].filter((i) => i % SIDE < ORDER && i < ORDER * SIDE);

/** The inverse of ε's matrix among the shared polynomials, and of its mean for the others. */
function inverted(eps: ComplexArray): ComplexArray {
  const n = SHARED.length;
  const [matrix, inverse, out] = [complexArray(n * n), complexArray(n * n), complexArray(AREA * AREA)];
  const placeOf = (i: number): number => SHARED[(i / n) | 0] * AREA + SHARED[i % n];
  for (let i = 0; i < n * n; i++) {
    matrix.re[i] = eps.re[placeOf(i)];
    matrix.im[i] = eps.im[placeOf(i)];
  }
  for (let i = 0; i < n; i++) inverse.re[i * (n + 1)] = 1;
  solveDense(matrix, inverse, n, n);
  const mean = C.div(C.ONE, C.complex(eps.re[0], eps.im[0]));
  for (let i = 0; i < AREA * AREA; i += AREA + 1) ({ re: out.re[i], im: out.im[i] } = mean);
  for (let i = 0; i < n * n; i++) {
    out.re[placeOf(i)] = inverse.re[i];
    out.im[placeOf(i)] = inverse.im[i];
  }
  return out;
}

function mixed(a: ComplexArray, first: number, b: ComplexArray, second: number): ComplexArray {
  const sum = complexArray(a.re.length);
  for (let i = 0; i < a.re.length; i++) {
    sum.re[i] = first * a.re[i] + second * b.re[i];
    sum.im[i] = first * a.im[i] + second * b.im[i];
  }
  return sum;
}

/**
 * Along an edge the slope of H is continuous, and takes the matrix of 1/ε. Across it the slope jumps with ε,
 * and takes the inverse of the matrix of ε: Li's rules for Fourier series, applied to polynomials.
 */
export function cutWeights(cut: CutCell, { normalField, media, permittivity }: Equation): Weights {
  if (normalField === "E") return { a: [C.ONE, C.ONE], m: weighted(cut, (medium) => media[medium].m) };
  const rulesFor = (direction: number): ComplexArray[] => [
    inverted(weighted(cut, (medium) => permittivity[medium][1 - direction])),
    weighted(cut, (medium) => media[medium].a[direction]),
  ];
  const isIsotropic = cut.parts.every(
    ({ medium }) => C.abs(C.sub(media[medium].a[0], media[medium].a[1])) === 0,
  );
  const u = rulesFor(0);
  const v = isIsotropic ? u : rulesFor(1);
  const [uu, uv, vv] = cut.normal;
  const [across, along] = isIsotropic ? u : [0, 1].map((rule) => mixed(u[rule], 0.5, v[rule], 0.5));
  return {
    a: [mixed(u[0], uu, u[1], vv), mixed(v[0], vv, v[1], uu)],
    cross: uv === 0 ? undefined : mixed(across, uv, along, -uv),
    m: C.ONE,
  };
}

/** A set of functions in Legendre terms, laid out flat: function i has the terms from `start[i]` on. */
export class Expansion {
  readonly start = [0];
  readonly index: number[] = [];
  readonly factor: number[] = [];
  /** The integrals of the products of two of them. */
  readonly products: Float64Array;

  constructor(readonly functions: readonly Terms[]) {
    for (const terms of functions) {
      for (const [index, factor] of terms) {
        this.index.push(index);
        this.factor.push(factor);
      }
      this.start.push(this.index.length);
    }
    const product = (a: Terms, b: Terms): number =>
      a.reduce((sum, [index, factor]) => sum + factor * (b.find(([other]) => other === index)?.[1] ?? 0), 0);
    this.products = Float64Array.from(functions.flatMap((a) => functions.map((b) => product(a, b))));
  }
}

/** The basis along a line, by whether the cell absorbs. */
export const LINE_VALUES = [false, true].map((absorbs) => new Expansion(valueTerms(absorbs)));

/** out += scale × ∫ leftᵢ weight rightⱼ. A constant weight needs the same functions on both sides. */
export function addForm(
  out: ComplexArray,
  scale: Complex,
  left: Expansion,
  weight: Weight,
  right = left,
): void {
  const { re, im } = out;
  if (isConstant(weight)) {
    const [{ re: real, im: imaginary }, { products }] = [C.mul(scale, weight), left];
    for (let i = 0; i < products.length; i++) re[i] += real * products[i];
    if (imaginary !== 0) for (let i = 0; i < products.length; i++) im[i] += imaginary * products[i];
    return;
  }
  const size = left.functions.length;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      let real = 0;
      let imaginary = 0;
      for (let p = left.start[i]; p < left.start[i + 1]; p++) {
        for (let q = right.start[j]; q < right.start[j + 1]; q++) {
          const at = left.index[p] * size + right.index[q];
          const factor = left.factor[p] * right.factor[q];
          real += factor * weight.re[at];
          imaginary += factor * weight.im[at];
        }
      }
      re[i * size + j] += scale.re * real - scale.im * imaginary;
      im[i * size + j] += scale.re * imaginary + scale.im * real;
    }
  }
}

const productOf = (u: Terms[], v: Terms[]): Expansion =>
  new Expansion(
    v.flatMap((second) =>
      u.map((first) => second.flatMap(([b, g]) => first.map(([a, f]) => [a + SIDE * b, f * g] as const))),
    ),
  );

/** The slopes along u, the slopes along v and the values, by whether the cell absorbs along u (1) and along v (2). */
const KINDS = [0, 1, 2, 3].map((kind) => {
  const [u, v] = [valueTerms(kind % 2 === 1), valueTerms(kind >= 2)];
  return [productOf(SLOPES, v), productOf(u, SLOPES), productOf(u, v)];
});

export interface Mesh {
  axes: readonly GridAxis[];
  fill: Fill;
}

/** A cell's matrix is a sum of three terms, each with the products of one of these sets of functions. */
export const termsOf = ({ axes }: Mesh, i: number, j: number): Expansion[] =>
  KINDS[Number(isAbsorbing(axes[0], i)) + 2 * Number(isAbsorbing(axes[1], j))];

/** Writes what multiplies each term of cell (i, j) when a medium fills it: real part, imaginary part, and so on. */
export function writeFactors(
  { axes }: Mesh,
  k: number,
  { a, m }: Equation["media"][number],
  i: number,
  j: number,
  out: Float64Array,
): void {
  const u = axes[0].sizes[i];
  const v = axes[1].sizes[j];
  // v/u and u/v are v ū and its conjugate, each over a squared length.
  const re = v.re * u.re + v.im * u.im;
  const im = v.im * u.re - v.re * u.im;
  const overU = 1 / (u.re * u.re + u.im * u.im);
  const overV = 1 / (v.re * v.re + v.im * v.im);
  const massRe = -k * k * (u.re * v.re - u.im * v.im);
  const massIm = -k * k * (u.re * v.im + u.im * v.re);
  out[0] = (re * a[0].re - im * a[0].im) * overU;
  out[1] = (re * a[0].im + im * a[0].re) * overU;
  out[2] = (re * a[1].re + im * a[1].im) * overV;
  out[3] = (re * a[1].im - im * a[1].re) * overV;
  out[4] = massRe * m.re - massIm * m.im;
  out[5] = massRe * m.im + massIm * m.re;
}

const UNIT = { a: [C.ONE, C.ONE], m: C.ONE };
const scales = new Float64Array(6);

/** Writes the matrix of cell (i, j) into `out`. */
export function cellMatrix(mesh: Mesh, equation: Equation, i: number, j: number, out: ComplexArray): void {
  const cell = i + mesh.axes[0].sizes.length * j;
  const cut = mesh.fill.cuts.get(cell);
  const { a, m, cross }: Weights = cut ? cutWeights(cut, equation) : equation.media[mesh.fill.media[cell]];
  const terms = termsOf(mesh, i, j);
  writeFactors(mesh, equation.k, UNIT, i, j, scales);
  out.re.fill(0);
  out.im.fill(0);
  [...a, m].forEach((weight, n) =>
    addForm(out, C.complex(scales[2 * n], scales[2 * n + 1]), terms[n], weight),
  );
  if (!cross) return;
  addForm(out, C.ONE, terms[0], cross, terms[1]);
  addForm(out, C.ONE, terms[1], cross, terms[0]);
}
