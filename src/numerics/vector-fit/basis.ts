import * as C from "../complex.ts";
import type { Complex } from "../complex.ts";

/** Complex samples as one real vector: each real part, then its imaginary part. */
export type Samples = Float64Array;

/**
 * The partial fractions of some poles and a constant, as functions with real coefficients. A real system has
 * one coefficient for each pole, and a complex one two. The constant's real part comes next, then its
 * imaginary part or the term in s.
 */
export class Basis {
  /** The number of coefficients that belong to the poles. */
  readonly fractions: number;
  readonly size: number;

  constructor(
    readonly poles: readonly Complex[],
    readonly real: boolean,
    private readonly proportional = false,
  ) {
    this.fractions = (real ? 1 : 2) * poles.length;
    this.size = this.fractions + (real ? 1 : 2) + (proportional ? 1 : 0);
  }

  /** Each function at s = iω, times the weights, followed by `spare` zeros. */
  columns(omega: Float64Array, weights?: Float64Array, spare = 0): Samples[] {
    const { poles, real, fractions } = this;
    const columns = Array.from({ length: this.size }, () => new Float64Array(2 * omega.length + spare));
    for (let i = 0; i < omega.length; i++) {
      const weight = weights?.[i] ?? 1;
      const put = (column: number, re: number, im: number): void => {
        columns[column][2 * i] += re;
        columns[column][2 * i + 1] += im;
      };
      for (let n = 0; n < poles.length; n++) {
        const x = -poles[n].re;
        const y = omega[i] - poles[n].im;
        const scale = weight / (x * x + y * y);
        // The second pole of a pair takes the conjugate of the first's residue.
        const second = real && poles[n].im < 0;
        const first = real ? (second ? n - 1 : n) : 2 * n;
        const turn = second ? -scale : scale;
        put(first, x * scale, -y * scale);
        if (!real || poles[n].im !== 0) put(first + 1, y * turn, x * turn);
      }
      put(fractions, weight, 0);
      if (!real) put(fractions + 1, 0, weight);
      if (this.proportional) put(this.size - 1, 0, weight * omega[i]);
    }
    return columns;
  }

  residues(x: Float64Array): Complex[] {
    return this.poles.map(({ im }, n) => {
      if (!this.real) return C.complex(x[2 * n], x[2 * n + 1]);
      return im < 0 ? C.complex(x[n - 1], -x[n]) : C.complex(x[n], im > 0 ? x[n + 1] : 0);
    });
  }

  constant(x: Float64Array): Complex {
    return C.complex(x[this.fractions], this.real ? 0 : x[this.fractions + 1]);
  }

  slope(x: Float64Array): number {
    return this.proportional ? x[this.size - 1] : 0;
  }
}
