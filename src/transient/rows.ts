import { type ComplexArray, complexArray } from "../numerics/complex.ts";
import { solveDense } from "../numerics/dense.ts";
import { type Memory, type Op, type Row, placeOf } from "./program.ts";

export type Runner = Pick<Op, "run">;

/** Computes some rows in their order, a step at a time, from flat tables. */
export class RowRunner implements Runner {
  /** For each row: where it writes, where its factor is or −1, and where its taps end. */
  private readonly rows: Int32Array;
  private readonly places: Int32Array;
  private readonly weights: Float64Array;

  constructor(rows: readonly Row[], memory: Memory) {
    const taps = rows.flatMap((row) => row.taps);
    let end = 0;
    this.rows = Int32Array.from(
      rows.flatMap(({ out, factor, taps: own }) => [
        memory.base[out],
        factor === undefined ? -1 : memory.base[factor],
        (end += own.length),
      ]),
    );
    this.places = Int32Array.from(taps, (one) => placeOf(memory, one));
    this.weights = Float64Array.from(taps.flatMap(({ weight }) => [weight.re, weight.im]));
  }

  run({ re, im }: Memory, from: number, to: number): void {
    const { rows, places, weights } = this;
    for (let n = from; n < to; n++) {
      for (let row = 0, t = 0; row < rows.length; row += 3) {
        let x = 0;
        let y = 0;
        for (const end = rows[row + 2]; t < end; t++) {
          const at = places[t] + n;
          x += weights[2 * t] * re[at] - weights[2 * t + 1] * im[at];
          y += weights[2 * t] * im[at] + weights[2 * t + 1] * re[at];
        }
        const out = rows[row] + n;
        if (rows[row + 1] < 0) {
          re[out] = x;
          im[out] = y;
        } else {
          const at = rows[row + 1] + n;
          re[out] = x * re[at] - y * im[at];
          im[out] = x * im[at] + y * re[at];
        }
      }
    }
  }
}

/** Computes a row that is in no loop, a tap at a time over the whole stretch. */
export class SumRunner implements Runner {
  private readonly places: Int32Array;

  constructor(
    private readonly row: Row,
    memory: Memory,
  ) {
    this.places = Int32Array.from(row.taps, (one) => placeOf(memory, one));
  }

  run({ re, im, base }: Memory, from: number, to: number): void {
    const { out, taps, factor } = this.row;
    const [start, end] = [base[out] + from, base[out] + to];
    re.fill(0, start, end);
    im.fill(0, start, end);
    for (let t = 0; t < taps.length; t++) {
      const { re: a, im: b } = taps[t].weight;
      for (let n = start, at = this.places[t] + from; n < end; n++, at++) {
        const x = re[at];
        const y = im[at];
        re[n] += a * x - b * y;
        im[n] += a * y + b * x;
      }
    }
    if (factor === undefined) return;
    for (let n = start, at = base[factor] + from; n < end; n++, at++) {
      const x = re[n];
      re[n] = x * re[at] - im[n] * im[at];
      im[n] = x * im[at] + im[n] * re[at];
    }
  }
}

/** Solves a few rows that need each other in the same step, and whose factors make the system new at each. */
export class KnotRunner implements Runner {
  /** Computes each row without its taps on the knot. */
  private readonly known: RowRunner;
  private readonly inner: { row: number; column: number; weight: Row["taps"][number]["weight"] }[] = [];
  private readonly matrix: ComplexArray;
  private readonly values: ComplexArray;

  constructor(
    private readonly rows: readonly Row[],
    memory: Memory,
  ) {
    const outer = rows.map((own, row) => ({
      ...own,
      taps: own.taps.filter(({ signal, lag, weight }) => {
        const column = lag === 0 ? rows.findIndex(({ out }) => out === signal) : -1;
        if (column >= 0) this.inner.push({ row, column, weight });
        return column < 0;
      }),
    }));
    this.known = new RowRunner(outer, memory);
    [this.matrix, this.values] = [complexArray(rows.length ** 2), complexArray(rows.length)];
  }

  run(memory: Memory, from: number, to: number): void {
    const { re, im, base } = memory;
    const { rows, inner, matrix, values } = this;
    const size = rows.length;
    for (let n = from; n < to; n++) {
      this.known.run(memory, n, n + 1);
      matrix.re.fill(0);
      matrix.im.fill(0);
      for (let k = 0; k < size; k++) {
        matrix.re[k * size + k] = 1;
        values.re[k] = re[base[rows[k].out] + n];
        values.im[k] = im[base[rows[k].out] + n];
      }
      for (let k = 0; k < inner.length; k++) {
        const { row, column, weight } = inner[k];
        const { factor } = rows[row];
        const x = factor === undefined ? 1 : re[base[factor] + n];
        const y = factor === undefined ? 0 : im[base[factor] + n];
        matrix.re[row * size + column] -= weight.re * x - weight.im * y;
        matrix.im[row * size + column] -= weight.re * y + weight.im * x;
      }
      solveDense(matrix, values, size, 1);
      for (let k = 0; k < size; k++) {
        re[base[rows[k].out] + n] = values.re[k];
        im[base[rows[k].out] + n] = values.im[k];
      }
    }
  }
}

/** Takes its members in turn at each step, for a loop with more than rows in it. */
export class StepwiseRunner implements Runner {
  constructor(private readonly members: readonly Runner[]) {}

  run(memory: Memory, from: number, to: number): void {
    const { members } = this;
    for (let n = from; n < to; n++) for (let k = 0; k < members.length; k++) members[k].run(memory, n, n + 1);
  }
}
