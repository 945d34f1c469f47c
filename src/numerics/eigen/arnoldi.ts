import * as C from "../complex.ts";
import { type Complex, complexArray } from "../complex.ts";
import { type Values, zeros } from "../sparse/matrix.ts";
import { addScaled, innerProduct, norm, scaled } from "../sparse/vector.ts";
import { hessenbergEigenvalues, hessenbergEigenvector } from "./hessenberg.ts";

export interface RitzPair {
  value: Complex;
  /** The residual in the inverted problem, relative to its eigenvalue there. */
  residual: number;
  vector(): Values;
}

/**
 * Arnoldi's method for the eigenvalues of (A + λB) x = 0 near a shift σ. The operator (A + σB)⁻¹B has
 * eigenvalues 1/(σ − λ), so the nearest stand out. A real problem keeps real vectors.
 */
export class ShiftInvertArnoldi {
  private readonly basis: Values[];
  /** The columns of the Hessenberg matrix. */
  private readonly columns: Complex[][] = [];

  constructor(
    private readonly shift: Complex,
    private readonly operator: (x: Values) => Values,
    start: Values,
  ) {
    this.basis = [scaled(start, C.complex(1 / norm(start)))];
  }

  /** Grows the Krylov space to `steps` vectors, or until it is invariant. */
  extendTo(steps: number): void {
    const { basis, columns } = this;
    while (columns.length < Math.min(steps, basis.length)) {
      const next = this.operator(basis[columns.length]);
      const column = basis.map(() => C.ZERO);
      const original = norm(next);
      let [before, length] = [Infinity, original];
      // A second pass is needed only after heavy cancellation (Daniel, Gragg, Kaufman and Stewart, 1976).
      for (let pass = 0; pass < 2 && length < 0.1 * before; pass++) {
        basis.forEach((known, i) => {
          const part = innerProduct(known, next);
          column[i] = C.add(column[i], part);
          addScaled(next, C.scale(part, -1), known);
        });
        [before, length] = [length, norm(next)];
      }
      columns.push([...column, C.complex(length)]);
      if (length > 1e-14 * original) basis.push(scaled(next, C.complex(1 / length)));
    }
  }

  /** The approximate eigenpairs, nearest to the shift first. */
  *ritzPairs(): Generator<RitzPair> {
    const n = this.columns.length;
    const h = complexArray(n * n);
    this.columns.forEach((column, j) => {
      for (let i = 0; i < Math.min(n, column.length); i++) {
        h.re[i * n + j] = column[i].re;
        h.im[i * n + j] = column[i].im;
      }
    });
    const isReal = h.im.every((value) => value === 0);
    const values = hessenbergEigenvalues(h, n).sort((a, b) => C.abs(b) - C.abs(a));
    for (const found of values.filter((value) => C.abs(value) > 0)) {
      const inverted = isReal && Math.abs(found.im) < 1e-9 * Math.abs(found.re) ? C.complex(found.re) : found;
      const { re, im } = hessenbergEigenvector(h, n, inverted);
      yield {
        value: C.sub(this.shift, C.div(C.ONE, inverted)),
        residual: (this.columns[n - 1][n].re * Math.hypot(re[n - 1], im[n - 1])) / C.abs(inverted),
        vector: () => {
          const sum = zeros(this.basis[0].re.length, false);
          for (let i = 0; i < n; i++) addScaled(sum, C.complex(re[i], im[i]), this.basis[i]);
          return sum;
        },
      };
    }
  }
}
