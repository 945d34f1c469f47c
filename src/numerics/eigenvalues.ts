import * as C from "./complex.ts";
import type { Complex, ComplexArray } from "./complex.ts";
import { hessenbergEigenvalues } from "./eigen/hessenberg.ts";

/** The eigenvalues of any row-major n × n matrix, which is overwritten with its Hessenberg form. */
export function eigenvalues(a: ComplexArray, n: number): Complex[] {
  const size = (at: number): number => Math.abs(a.re[at]) + Math.abs(a.im[at]);
  const swap = (first: number, second: number, stride: number): void => {
    for (const part of [a.re, a.im])
      for (let k = 0; k < n * stride; k += stride)
        [part[first + k], part[second + k]] = [part[second + k], part[first + k]];
  };
  const add = (to: number, from: number, stride: number, { re, im }: Complex): void => {
    for (let k = 0; k < n * stride; k += stride) {
      a.re[to + k] += re * a.re[from + k] - im * a.im[from + k];
      a.im[to + k] += re * a.im[from + k] + im * a.re[from + k];
    }
  };
  // Gaussian similarity transformations with pivoting.
  for (let m = 1; m < n - 1; m++) {
    let best = m;
    for (let i = m + 1; i < n; i++) if (size(i * n + m - 1) > size(best * n + m - 1)) best = i;
    swap(m * n, best * n, 1);
    swap(m, best, n);
    const pivot = C.complex(a.re[m * n + m - 1], a.im[m * n + m - 1]);
    for (let i = m + 1; i < n; i++) {
      const at = i * n + m - 1;
      if (size(at) === 0) continue;
      const factor = C.div(C.complex(a.re[at], a.im[at]), pivot);
      add(i * n, m * n, 1, C.scale(factor, -1));
      a.re[at] = a.im[at] = 0;
      add(m, i, n, factor);
    }
  }
  return hessenbergEigenvalues(a, n);
}
