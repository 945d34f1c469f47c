import { type ComplexArray, complexArray } from "./complex.ts";

/**
 * Solves A X = B in place by Gaussian elimination with partial pivoting. Matrices are row-major: A is
 * n × n and B is n × columns. Returns ln|det A|, which is −Infinity when A is singular.
 */
export function solveDense(a: ComplexArray, b: ComplexArray, n: number, columns: number): number {
  let logDeterminant = 0;
  for (let k = 0; k < n; k++) {
    let best = k;
    let largest = 0;
    for (let row = k; row < n; row++) {
      const size = a.re[row * n + k] ** 2 + a.im[row * n + k] ** 2;
      if (size > largest) [best, largest] = [row, size];
    }
    if (largest === 0) return -Infinity;
    logDeterminant += Math.log(largest) / 2;
    swapRows(a, n, k, best);
    swapRows(b, columns, k, best);
    const inverseRe = a.re[k * n + k] / largest;
    const inverseIm = -a.im[k * n + k] / largest;
    scaleRow(a, n, k, inverseRe, inverseIm);
    scaleRow(b, columns, k, inverseRe, inverseIm);
    for (let row = k + 1; row < n; row++) {
      const re = a.re[row * n + k];
      const im = a.im[row * n + k];
      subtractRow(a, n, row, k, re, im);
      subtractRow(b, columns, row, k, re, im);
    }
  }
  for (let k = n - 1; k > 0; k--) {
    for (let row = 0; row < k; row++) subtractRow(b, columns, row, k, a.re[row * n + k], a.im[row * n + k]);
  }
  return logDeterminant;
}

function swapRows(m: ComplexArray, width: number, first: number, second: number): void {
  if (first === second) return;
  for (const part of [m.re, m.im]) {
    const kept = part.slice(first * width, (first + 1) * width);
    part.copyWithin(first * width, second * width, (second + 1) * width);
    part.set(kept, second * width);
  }
}

function scaleRow(m: ComplexArray, width: number, row: number, re: number, im: number): void {
  for (let i = row * width; i < (row + 1) * width; i++) {
    const real = m.re[i] * re - m.im[i] * im;
    m.im[i] = m.re[i] * im + m.im[i] * re;
    m.re[i] = real;
  }
}

function subtractRow(
  m: ComplexArray,
  width: number,
  row: number,
  source: number,
  re: number,
  im: number,
): void {
  if (re === 0 && im === 0) return;
  for (let i = row * width, j = source * width; i < (row + 1) * width; i++, j++) {
    m.re[i] -= m.re[j] * re - m.im[j] * im;
    m.im[i] -= m.re[j] * im + m.im[j] * re;
  }
}

/** The largest singular value of a row-major n × n matrix, by repeated squaring of AᴴA. */
export function largestSingularValue(a: ComplexArray, n: number): number {
  let power = gram(a, n);
  let logEigenvalue = 0;
  // After k squarings the trace overestimates the top eigenvalue by at most n^(2^−k).
  for (let k = 0, weight = 1; k < 36; k++, weight /= 2) {
    let trace = 0;
    for (let i = 0; i < n; i++) trace += power.re[i * n + i];
    if (trace === 0) return 0;
    logEigenvalue += weight * Math.log(trace);
    for (let i = 0; i < n * n; i++) {
      power.re[i] /= trace;
      power.im[i] /= trace;
    }
    power = gram(power, n);
  }
  return Math.exp(logEigenvalue / 2);
}

function gram(a: ComplexArray, n: number): ComplexArray {
  const product = complexArray(n * n);
  for (let k = 0; k < n; k++) {
    for (let i = 0; i < n; i++) {
      const re = a.re[k * n + i];
      const im = a.im[k * n + i];
      if (re === 0 && im === 0) continue;
      for (let j = 0; j < n; j++) {
        product.re[i * n + j] += re * a.re[k * n + j] + im * a.im[k * n + j];
        product.im[i * n + j] += re * a.im[k * n + j] - im * a.re[k * n + j];
      }
    }
  }
  return product;
}
