// Polynomials on a cell, 0 ≤ ξ ≤ 1. Lₐ are the orthonormal Legendre polynomials. The basis is hierarchical:
// φ₀ = 1 − ξ, φₚ = ξ, and between them the bubbles φₖ = ∫Lₖ, so each has at most two Legendre terms.
import { gauss } from "../../fem/quadrature.ts";

export const ORDER = 3;
/** Basis functions along one axis of a cell, and in the whole cell. Number (a, b) is `a + SIDE * b`. */
export const SIDE = ORDER + 1;
export const AREA = SIDE * SIDE;
/** A product of two basis functions has this many Legendre terms along an axis. */
export const MOMENTS = 2 * ORDER + 1;

/** Exact to degree 4p + 1. */
export const RULE = gauss(MOMENTS);

const ROOTS = Float64Array.from({ length: MOMENTS + 2 }, (_, n) => Math.sqrt(2 * n + 1));

/** Fills `out` with L₀, L₁ and so on. */
export function legendre(at: number, out: Float64Array): Float64Array {
  const x = 2 * at - 1;
  for (let n = 0, below = 0, value = 1; n < out.length; n++) {
    out[n] = ROOTS[n] * value;
    const next = ((2 * n + 1) * x * value - n * below) / (n + 1);
    below = value;
    value = next;
  }
  return out;
}

/** The integral of Lₙ from 0, from the values of L up to n + 1. */
export const integralOf = (n: number, at: number, values: Float64Array): number =>
  n === 0 ? at : (values[n + 1] / ROOTS[n + 1] - values[n - 1] / ROOTS[n - 1]) / (2 * ROOTS[n]);

/** A function as a sum of Legendre polynomials. */
export type Terms = readonly (readonly [index: number, factor: number])[];

const forEachFunction = (ends: (sign: number) => Terms, bubble: (k: number) => Terms): Terms[] =>
  Array.from({ length: SIDE }, (_, k) => (k === 0 ? ends(-1) : k === ORDER ? ends(1) : bubble(k)));

export const SLOPES = forEachFunction(
  (sign) => [[0, sign]],
  (k) => [[k, 1]],
);

const VALUES = forEachFunction(
  (sign) => [
    [0, 0.5],
    [1, sign / (2 * ROOTS[1])],
  ],
  (k) => [
    [k - 1, -1 / (2 * ROOTS[k] * ROOTS[k - 1])],
    [k + 1, 1 / (2 * ROOTS[k] * ROOTS[k + 1])],
  ],
);

/**
 * Without the highest term a cell has the impedance of its medium exactly, whatever its size. So three cells
 * of complex size make an absorbing layer (Guddati and Lim's perfectly matched discrete layer).
 */
const MATCHED = VALUES.map((terms) => terms.filter(([index]) => index < ORDER));

export const valueTerms = (isAbsorbing: boolean): Terms[] => (isAbsorbing ? MATCHED : VALUES);

const scratch = new Float64Array(SIDE);

/** The basis functions at a point, then their slopes. */
export function basisAt(at: number): { values: number[]; slopes: number[] } {
  legendre(at, scratch);
  const sum = (terms: Terms): number => terms.reduce((total, [n, factor]) => total + factor * scratch[n], 0);
  return { values: VALUES.map(sum), slopes: SLOPES.map(sum) };
}

/** ∫ Lₐ L꜀ Lₘ at `(a * SIDE + c) * MOMENTS + m`. */
export const TRIPLES = new Float64Array(AREA * MOMENTS);
for (const { node, weight } of RULE) {
  const l = legendre(node, new Float64Array(MOMENTS));
  for (let i = 0; i < TRIPLES.length; i++) {
    const pair = Math.floor(i / MOMENTS);
    TRIPLES[i] += weight * l[Math.floor(pair / SIDE)] * l[pair % SIDE] * l[i % MOMENTS];
  }
}
