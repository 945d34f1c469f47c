import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";
import { ShiftInvertArnoldi } from "../../numerics/eigen/arnoldi.ts";
import { type Values, multiply } from "../../numerics/sparse/matrix.ts";
import { addScaled, dot } from "../../numerics/sparse/vector.ts";
import type { Matrices } from "./assemble.ts";
import { type Space, fixedUnknowns } from "./space.ts";
import type { Walls } from "./symmetry.ts";

/** A solution of (A + λB) x = 0, where λ = β². */
export interface Eigenpair {
  value: Complex;
  vector: Values;
}

/** The eigenproblem of one family of modes. Pencils of one space share its solver, and so take turns. */
export class Pencil {
  readonly freeScalars: number;
  private readonly fixed: Uint8Array;
  private readonly fixedRows: number[] = [];
  /** The entries in the rows and columns of the unknowns that walls hold at zero. */
  private readonly fixedEntries: number[] = [];

  constructor(
    readonly space: Space,
    private readonly matrices: Matrices,
    walls: Walls,
  ) {
    ({ fixed: this.fixed, freeScalars: this.freeScalars } = fixedUnknowns(space, walls));
    const { size, rowStart, columns } = space.pattern;
    for (let row = 0; row < size; row++) {
      if (!this.fixed[row]) continue;
      this.fixedRows.push(row);
      for (let e = rowStart[row]; e < rowStart[row + 1]; e++) {
        this.fixedEntries.push(e);
        if (!this.fixed[columns[e]]) this.fixedEntries.push(columns.indexOf(row, rowStart[columns[e]]));
      }
    }
  }

  /** Factorises A + shift · B, and gives the number of negative pivots. */
  factorise(shift: Complex): number {
    const { a, b, shifted: matrix } = this.matrices;
    matrix.re.set(a[0].re);
    if (a[0].im) matrix.im?.set(a[0].im);
    else matrix.im = undefined;
    addScaled(matrix, shift, b[0]);
    const { rowStart, columns } = this.space.pattern;
    const clear = (e: number, value: number): void => {
      matrix.re[e] = value;
      if (matrix.im) matrix.im[e] = 0;
    };
    for (const e of this.fixedEntries) clear(e, 0);
    for (const row of this.fixedRows) clear(columns.indexOf(row, rowStart[row]), 1);
    this.space.solver.factorise(matrix, { symmetric: true });
    return this.space.solver.negativePivots;
  }

  arnoldi(shift: Complex, start: Values): ShiftInvertArnoldi {
    this.factorise(shift);
    const step = (x: Values): Values => this.space.solver.substitute([this.timesB(x)])[0];
    // One step first clears the start of the roughest part of the spectrum.
    return new ShiftInvertArnoldi(shift, step, step(start));
  }

  /** A start for a search. It is irregular, so it has a part of every mode, yet the same on every run. */
  noise(seed: number): Values {
    const re = new Float64Array(this.fixed.length);
    for (let i = 0; i < re.length; i++) re[i] = this.fixed[i] ? 0 : Math.sin((i + 1) * (i + 1.5 + seed));
    return { re };
  }

  /** B x, or the same for one of B's derivatives. */
  timesB(x: Values, variation = 0): Values {
    const { b, leanB } = this.matrices;
    return variation === 0 ? this.times(leanB.values, x, leanB.pattern) : this.times(b[variation], x);
  }

  /** (A + λB) x, or the same for one of their derivatives. */
  timesPencil({ value, vector }: Eigenpair, variation: number): Values {
    return addScaled(this.times(this.matrices.a[variation], vector), value, this.timesB(vector, variation));
  }

  /** The Rayleigh quotient, whose error is the square of the vector's. */
  pairOf(vector: Values): Eigenpair {
    const quotient = C.div(
      dot(vector, this.times(this.matrices.a[0], vector)),
      dot(vector, this.timesB(vector)),
    );
    return { value: C.scale(quotient, -1), vector };
  }

  /** 1 for the same mode, and 0 for two different ones. */
  likeness(x: Values, y: Values): number {
    const weighted = this.timesB(x);
    return C.abs(dot(y, weighted)) ** 2 / (C.abs(dot(x, weighted)) * C.abs(dot(y, this.timesB(y))));
  }

  private times(matrix: Values, x: Values, pattern = this.space.pattern): Values {
    const product = multiply(pattern, matrix, x);
    for (const i of this.fixedRows) {
      product.re[i] = 0;
      if (product.im) product.im[i] = 0;
    }
    return product;
  }
}
