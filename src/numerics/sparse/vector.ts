import { type Complex, complex } from "../complex.ts";
import type { Values } from "./matrix.ts";

function realDot(x: Float64Array | undefined, y: Float64Array | undefined): number {
  if (!x || !y) return 0;
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

/** xᵀy, with nothing conjugated. */
export const dot = (x: Values, y: Values): Complex =>
  complex(realDot(x.re, y.re) - realDot(x.im, y.im), realDot(x.re, y.im) + realDot(x.im, y.re));

/** xᴴy. */
export const innerProduct = (x: Values, y: Values): Complex =>
  complex(realDot(x.re, y.re) + realDot(x.im, y.im), realDot(x.re, y.im) - realDot(x.im, y.re));

export const norm = (x: Values): number => Math.sqrt(realDot(x.re, x.re) + realDot(x.im, x.im));

function addReal(y: Float64Array, factor: number, x: Float64Array | undefined): void {
  if (!x || factor === 0) return;
  for (let i = 0; i < x.length; i++) y[i] += factor * x[i];
}

/** y += factor · x, in place. A real y becomes complex if it must, and x may be shorter than y. */
export function addScaled(y: Values, factor: Complex, x: Values): Values {
  addReal(y.re, factor.re, x.re);
  addReal(y.re, -factor.im, x.im);
  if (x.im || factor.im !== 0) {
    y.im ??= new Float64Array(y.re.length);
    addReal(y.im, factor.re, x.im);
    addReal(y.im, factor.im, x.re);
  }
  return y;
}

export const scaled = (x: Values, factor: Complex): Values =>
  addScaled({ re: new Float64Array(x.re.length) }, factor, x);

/** x + factor · y. */
export const combine = (x: Values, factor: Complex, y: Values): Values =>
  addScaled({ re: x.re.slice(), im: x.im?.slice() }, factor, y);
