import { type ComplexArray, complexArray } from "../../numerics/complex.ts";
import type { Term } from "./recorder.ts";

/** The entries of one row: each one's column, and the term that adds to it with a sign. */
export interface RowPattern {
  columns: number[];
  terms: number[];
  signs: number[];
}

/** A pivot this much smaller than the rest of its row would cost too many digits. */
const MOST_GROWTH = 1e5;

/** Repeats an elimination at other frequencies, with the same pivots and without allocating. */
export class Refactor {
  /** Row i holds the slots from start[i] on, in the order of the pivots, with its own at diagonal[i]. */
  private readonly start: Int32Array;
  private readonly diagonal: Int32Array;
  private readonly columns: Int32Array;
  /** The slot that each multiplication of the elimination changes. */
  private readonly targets: Int32Array;
  /** For each entry of the pattern: its slot, its term and its sign. */
  private readonly entries: Int32Array;
  private readonly values: ComplexArray;
  private readonly termValues: ComplexArray;

  /** `pivotRow` has, for each column, the row whose pivot it is. */
  constructor(
    pattern: readonly RowPattern[],
    termCount: number,
    private readonly pivotRow: Int32Array,
  ) {
    const [start, diagonal, columns, targets, entries]: number[][] = [[0], [], [], [], []];
    const slotOf = new Int32Array(pattern.length);
    pattern.forEach((row, i) => {
      const filled = new Set([i, ...row.columns.map((column) => pivotRow[column])]);
      const upperOf = (k: number): number[] => columns.slice(diagonal[k] + 1, start[k + 1]);
      for (const k of filled) if (k < i) for (const j of upperOf(k)) filled.add(j);
      const sorted = [...filled].sort((a, b) => a - b);
      for (const k of sorted) slotOf[k] = columns.push(k) - 1;
      diagonal.push(slotOf[i]);
      start.push(columns.length);
      for (const k of sorted) if (k < i) for (const j of upperOf(k)) targets.push(slotOf[j]);
      row.columns.forEach((column, e) => entries.push(slotOf[pivotRow[column]], row.terms[e], row.signs[e]));
    });
    [this.start, this.diagonal, this.columns, this.targets, this.entries] = [
      start,
      diagonal,
      columns,
      targets,
      entries,
    ].map((list) => Int32Array.from(list));
    [this.values, this.termValues] = [complexArray(columns.length), complexArray(termCount)];
  }

  private assemble(terms: readonly Term[], omega: number): void {
    const { entries, values, termValues } = this;
    for (let k = 0; k < terms.length; k++) {
      const { constant, slope, delay } = terms[k];
      const re = constant.re - omega * slope.im;
      const im = constant.im + omega * slope.re;
      const cos = delay === 0 ? 1 : Math.cos(omega * delay);
      const sin = delay === 0 ? 0 : Math.sin(omega * delay);
      termValues.re[k] = re * cos + im * sin;
      termValues.im[k] = im * cos - re * sin;
    }
    values.re.fill(0);
    values.im.fill(0);
    for (let e = 0; e < entries.length; e += 3) {
      values.re[entries[e]] += entries[e + 2] * termValues.re[entries[e + 1]];
      values.im[entries[e]] += entries[e + 2] * termValues.im[entries[e + 1]];
    }
  }

  /** Factors at s = jω. Returns false if the pivots do not suit that frequency. */
  factor(terms: readonly Term[], omega: number): boolean {
    this.assemble(terms, omega);
    const { start, diagonal, columns, targets } = this;
    const { re, im } = this.values;
    for (let i = 0, next = 0; i < diagonal.length; i++) {
      const pivot = diagonal[i];
      for (let l = start[i]; l < pivot; l++) {
        for (let u = diagonal[columns[l]] + 1; u < start[columns[l] + 1]; u++, next++) {
          re[targets[next]] -= re[l] * re[u] - im[l] * im[u];
          im[targets[next]] -= re[l] * im[u] + im[l] * re[u];
        }
      }
      const scale = 1 / (re[pivot] * re[pivot] + im[pivot] * im[pivot]);
      if (!(scale < Infinity && scale > 0)) return false;
      re[pivot] *= scale;
      im[pivot] *= -scale;
      for (let u = pivot + 1; u < start[i + 1]; u++) {
        const real = re[u] * re[pivot] - im[u] * im[pivot];
        im[u] = re[u] * im[pivot] + im[u] * re[pivot];
        re[u] = real;
        if (Math.abs(real) + Math.abs(im[u]) > MOST_GROWTH) return false;
      }
    }
    return true;
  }

  /** b[i] −= the slots from `first` to `end`, times b. */
  private subtract(b: ComplexArray, i: number, first: number, end: number): void {
    const { columns } = this;
    const { re, im } = this.values;
    for (let k = first; k < end; k++) {
      b.re[i] -= re[k] * b.re[columns[k]] - im[k] * b.im[columns[k]];
      b.im[i] -= re[k] * b.im[columns[k]] + im[k] * b.re[columns[k]];
    }
  }

  /** Solves A x = b, and overwrites b. */
  solve(b: ComplexArray, x: ComplexArray): void {
    const { start, diagonal, pivotRow, values } = this;
    for (let i = 0; i < diagonal.length; i++) {
      this.subtract(b, i, start[i], diagonal[i]);
      const real = b.re[i] * values.re[diagonal[i]] - b.im[i] * values.im[diagonal[i]];
      b.im[i] = b.re[i] * values.im[diagonal[i]] + b.im[i] * values.re[diagonal[i]];
      b.re[i] = real;
    }
    for (let i = diagonal.length - 1; i >= 0; i--) this.subtract(b, i, diagonal[i] + 1, start[i + 1]);
    for (let j = 0; j < pivotRow.length; j++) {
      x.re[j] = b.re[pivotRow[j]];
      x.im[j] = b.im[pivotRow[j]];
    }
  }
}
