import * as C from "../complex.ts";
import { type Complex, type ComplexArray, complexArray } from "../complex.ts";
import { solveDense } from "../dense.ts";

const SWEEPS_PER_VALUE = 60;

/** The eigenvalues of a row-major upper Hessenberg matrix, by the QR algorithm with Wilkinson's shift. */
export function hessenbergEigenvalues(matrix: ComplexArray, n: number): Complex[] {
  const h = { re: matrix.re.slice(), im: matrix.im.slice() };
  const at = (i: number, j: number): Complex => C.complex(h.re[i * n + j], h.im[i * n + j]);
  const size = (i: number, j: number): number => Math.abs(h.re[i * n + j]) + Math.abs(h.im[i * n + j]);
  const values: Complex[] = [];
  for (let last = n - 1, sweeps = 0; last >= 0;) {
    let first = last;
    while (first > 0 && size(first, first - 1) > 1e-15 * (size(first, first) + size(first - 1, first - 1)))
      first--;
    if (first === last) {
      values.push(at(last, last));
      [last, sweeps] = [last - 1, 0];
      continue;
    }
    if (++sweeps > SWEEPS_PER_VALUE) throw new Error("The QR algorithm did not converge.");
    const corner = at(last, last);
    const product = C.mul(at(last, last - 1), at(last - 1, last));
    // An odd shift now and then breaks the cycles of very regular matrices.
    const step =
      sweeps % 10 === 0
        ? C.polar(size(last, last - 1), sweeps)
        : smallerRoot(C.scale(C.sub(at(last - 1, last - 1), corner), 0.5), product);
    sweep(h, n, first, last, C.add(corner, step));
  }
  return values;
}

/** The smaller root of z² − 2 half z − product, without cancellation. */
function smallerRoot(half: Complex, product: Complex): Complex {
  const root = C.sqrt(C.add(C.mul(half, half), product));
  const larger = half.re * root.re + half.im * root.im >= 0 ? C.add(half, root) : C.sub(half, root);
  return C.abs(larger) === 0 ? C.ZERO : C.scale(C.div(product, larger), -1);
}

/** One implicit QR step on a block: rotations chase the shift's bulge down the subdiagonal. */
function sweep(h: ComplexArray, n: number, first: number, last: number, shift: Complex): void {
  for (let k = first; k < last; k++) {
    const column = Math.max(k - 1, first);
    const top = k * n + column;
    const aRe = h.re[top] - (k === first ? shift.re : 0);
    const aIm = h.im[top] - (k === first ? shift.im : 0);
    const length = Math.hypot(aRe, aIm, h.re[top + n], h.im[top + n]);
    if (length === 0) continue;
    const a = C.complex(aRe / length, aIm / length);
    const b = C.complex(h.re[top + n] / length, h.im[top + n] / length);
    rotate(h, top, n, 1, last - column + 1, C.conj(a), C.conj(b));
    rotate(h, first * n + k, 1, n, Math.min(k + 2, last) - first + 1, a, b);
  }
}

/** (x, y) ← (a x + b y, ā y − b̄ x) for `count` pairs, `step` apart, with y lying `gap` after x. */
function rotate(
  { re, im }: ComplexArray,
  start: number,
  gap: number,
  step: number,
  count: number,
  a: Complex,
  b: Complex,
): void {
  for (let i = start, end = start + count * step; i < end; i += step) {
    const xRe = re[i];
    const xIm = im[i];
    const yRe = re[i + gap];
    const yIm = im[i + gap];
    re[i] = a.re * xRe - a.im * xIm + b.re * yRe - b.im * yIm;
    im[i] = a.re * xIm + a.im * xRe + b.re * yIm + b.im * yRe;
    re[i + gap] = a.re * yRe + a.im * yIm - b.re * xRe - b.im * xIm;
    im[i + gap] = a.re * yIm - a.im * yRe - b.re * xIm + b.im * xRe;
  }
}

/** The unit eigenvector of a known eigenvalue, by inverse iteration. It is real if matrix and value are. */
export function hessenbergEigenvector(matrix: ComplexArray, n: number, value: Complex): ComplexArray {
  const vector = complexArray(n);
  vector.re.fill(1);
  for (let done = 0, offset = 1e-14 * (C.abs(value) || 1); done < 2;) {
    const shifted = { re: matrix.re.slice(), im: matrix.im.slice() };
    for (let i = 0; i < n; i++) {
      shifted.re[i * n + i] -= value.re + offset;
      shifted.im[i * n + i] -= value.im;
    }
    if (solveDense(shifted, vector, n, 1) === -Infinity) offset *= 16;
    else done++;
    const length = Math.hypot(...vector.re, ...vector.im);
    for (const part of [vector.re, vector.im]) for (let i = 0; i < n; i++) part[i] /= length;
  }
  return vector;
}
