import { dot } from "./least-squares.ts";

/** target += factor × source. */
export function addScaled(target: Float64Array, source: Float64Array, factor: number, from = 0): void {
  for (let i = from; i < target.length; i++) target[i] += factor * source[i];
}

/** A column that keeps less than this share of its length adds nothing to those before it. */
const DEPENDENT = 1e-13;

/** Householder QR factors of a real matrix. A column that depends on earlier ones gets a coefficient of zero. */
export class Qr {
  /** For each row of R: its column, its diagonal entry and the scale of its reflection. */
  private readonly steps: { column: number; diagonal: number; scale: number }[] = [];

  /** The columns are overwritten. */
  constructor(private readonly columns: Float64Array[]) {
    columns.forEach((values, column) => {
      const [k, whole] = [this.rank, Math.sqrt(dot(values, values))];
      this.rotate(values);
      const rest = Math.sqrt(dot(values, values, k));
      if (!(rest > DEPENDENT * whole)) return;
      const diagonal = values[k] > 0 ? -rest : rest;
      values[k] -= diagonal;
      this.steps.push({ column, diagonal, scale: 1 / (diagonal * values[k]) });
    });
  }

  get rank(): number {
    return this.steps.length;
  }

  /** Multiplies by Qᵀ in place. The entries from `rank` on are what the columns cannot reach. */
  rotate(vector: Float64Array): Float64Array {
    this.steps.forEach(({ column, scale }, k) => {
      addScaled(vector, this.columns[column], scale * dot(this.columns[column], vector, k), k);
    });
    return vector;
  }

  /** One column of R. */
  upper(column: number): Float64Array {
    return Float64Array.from(this.steps, (step, k) =>
      step.column < column ? this.columns[column][k] : step.column === column ? step.diagonal : 0,
    );
  }

  /** Solves R x = y, and overwrites y. */
  solveUpper(y: Float64Array): Float64Array {
    const x = new Float64Array(this.columns.length);
    for (let k = this.rank - 1; k >= 0; k--) {
      const { column, diagonal } = this.steps[k];
      x[column] = y[k] / diagonal;
      for (let i = 0; i < k; i++) y[i] -= x[column] * this.columns[column][i];
    }
    return x;
  }

  /** Solves Rᵀ y = x. */
  solveTransposed(x: Float64Array): Float64Array {
    const y = new Float64Array(this.rank);
    this.steps.forEach(({ column, diagonal }, k) => {
      y[k] = (x[column] - dot(y.subarray(0, k), this.columns[column])) / diagonal;
    });
    return y;
  }

  /** The x that brings A x nearest to b. It overwrites b. */
  solve(b: Float64Array): Float64Array {
    return this.solveUpper(this.rotate(b));
  }
}
