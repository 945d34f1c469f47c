import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";

/** A complex number of 32 digits: each part is the sum of two doubles (Dekker, 1971). `re` and `im` round it. */
export interface Wide extends Complex {
  readonly reLow: number;
  readonly imLow: number;
}

export const wide = ({ re, im }: Complex): Wide => ({ re, im, reLow: 0, imLow: 0 });
export const ZERO = wide(C.ZERO);
export const ONE = wide(C.ONE);

export const negate = (a: Wide): Wide => ({ re: -a.re, im: -a.im, reLow: -a.reLow, imLow: -a.imLow });

/** What rounding takes from a + b. */
function lostInSum(a: number, b: number): number {
  const taken = a + b - a;
  return a - (a + b - taken) + (b - taken);
}

/** The upper 26 bits. */
const upperHalf = (a: number): number => 134217729 * a - (134217729 * a - a);

/** What rounding takes from a · b. */
function lostInProduct(a: number, b: number): number {
  const x = upperHalf(a);
  const y = upperHalf(b);
  return x * y - a * b + x * (b - y) + (a - x) * y + (a - x) * (b - y);
}

/** What rounding takes from sum + a · b + c · d. */
const lostIn = (sum: number, a: number, b: number, c: number, d: number): number =>
  lostInProduct(a, b) + lostInProduct(c, d) + lostInSum(sum, a * b) + lostInSum(sum + a * b, c * d);

export function addProduct(sum: Wide, a: Wide, b: Wide): Wide {
  const re = sum.re + a.re * b.re - a.im * b.im;
  const im = sum.im + a.re * b.im + a.im * b.re;
  const reLow =
    lostIn(sum.re, a.re, b.re, -a.im, b.im) +
    (sum.reLow + a.re * b.reLow + a.reLow * b.re - a.im * b.imLow - a.imLow * b.im);
  const imLow =
    lostIn(sum.im, a.re, b.im, a.im, b.re) +
    (sum.imLow + a.re * b.imLow + a.reLow * b.im + a.im * b.reLow + a.imLow * b.re);
  return { re: re + reLow, im: im + imLow, reLow: lostInSum(re, reLow), imLow: lostInSum(im, imLow) };
}

export const mul = (a: Wide, b: Wide): Wide => addProduct(ZERO, a, b);
export const add = (a: Wide, b: Wide): Wide => addProduct(a, b, ONE);
export const sub = (a: Wide, b: Wide): Wide => add(a, negate(b));

/** One step of Newton's method from the inverse in doubles. */
export function invert(a: Wide): Wide {
  const rough = wide(C.div(C.ONE, a));
  return addProduct(rough, rough, addProduct(ONE, negate(a), rough));
}
