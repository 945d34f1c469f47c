import { type Complex, type ComplexArray, complex, complexArray } from "../../numerics/complex.ts";
import type { Pair, Term } from "./recorder.ts";

/** The entries of one row: each one's column, and the term that adds to it with a sign. */
export type RowPattern = { column: number; term: number; sign: number }[];

/** A pivot this much smaller than the rest of its row would cost too many digits. */
const MOST_GROWTH = 1e5;

/** Repeats an elimination at other frequencies, with the same pivots and in plain doubles. */
export class Refactor {
  /** Row i holds the slots from start[i] on, in the order of the pivots, with its own at diagonal[i]. */
  private readonly start: Int32Array;
  private readonly diagonal: Int32Array;
  private readonly columns: Int32Array;
  /** The slot that each multiplication of the elimination changes. */
  private readonly targets: Int32Array;
  /** By slot, the sums of the terms that are constant + s·slope at all frequencies. */
  private readonly constant: ComplexArray;
  private readonly slope: ComplexArray;
  /** The entries of the other terms. */
  private readonly others: { slot: number; term: number; sign: number }[] = [];
  private readonly values: ComplexArray;
  private readonly x: ComplexArray;

  /** `pivotRow` has, for each column, the row whose pivot it is. The terms in `varying` may change in place. */
  constructor(
    pattern: readonly RowPattern[],
    private readonly pivotRow: Int32Array,
    private readonly terms: readonly Term[],
    varying: ReadonlySet<number>,
    private readonly ports: readonly Pair[],
  ) {
    const [start, diagonal, columns, targets]: number[][] = [[0], [], [], []];
    const slotOf = new Int32Array(pattern.length);
    const slots = pattern.map((row, i) => {
      const filled = new Set([i]);
      for (const { column } of row) filled.add(pivotRow[column]);
      for (const k of filled)
        for (let u = diagonal[k] + 1; k < i && u < start[k + 1]; u++) filled.add(columns[u]);
      const sorted = [...filled].sort((a, b) => a - b);
      for (const k of sorted) slotOf[k] = columns.push(k) - 1;
      diagonal.push(slotOf[i]);
      start.push(columns.length);
      for (const k of sorted)
        for (let u = diagonal[k] + 1; k < i && u < start[k + 1]; u++) targets.push(slotOf[columns[u]]);
      return row.map(({ column }) => slotOf[pivotRow[column]]);
    });
    [this.start, this.diagonal, this.columns, this.targets] = [start, diagonal, columns, targets].map(
      (list) => Int32Array.from(list),
    );
    [this.constant, this.slope, this.values] = [0, 1, 2].map(() => complexArray(columns.length));
    this.x = complexArray(pattern.length);
    pattern.forEach((row, i) =>
      row.forEach(({ term, sign }, e) => {
        const slot = slots[i][e];
        if (varying.has(term) || terms[term].delay !== 0) this.others.push({ slot, term, sign });
        else {
          addAt(this.constant, slot, sign, terms[term].constant);
          addAt(this.slope, slot, sign, terms[term].slope);
        }
      }),
    );
  }

  private assemble(omega: number): void {
    const { re, im } = this.values;
    const { re: constantRe, im: constantIm } = this.constant;
    const { re: slopeRe, im: slopeIm } = this.slope;
    for (let slot = 0; slot < re.length; slot++) {
      re[slot] = constantRe[slot] - omega * slopeIm[slot];
      im[slot] = constantIm[slot] + omega * slopeRe[slot];
    }
    for (const { slot, term, sign } of this.others) {
      const { constant, slope, delay } = this.terms[term];
      const real = sign * (constant.re - omega * slope.im);
      const imaginary = sign * (constant.im + omega * slope.re);
      const cos = delay === 0 ? 1 : Math.cos(omega * delay);
      const sin = delay === 0 ? 0 : Math.sin(omega * delay);
      re[slot] += real * cos + imaginary * sin;
      im[slot] += imaginary * cos - real * sin;
    }
  }

  /** Factors at s = jω. Returns false if the pivots do not suit that frequency. */
  factor(omega: number): boolean {
    this.assemble(omega);
    const { start, diagonal, columns, targets } = this;
    const { re, im } = this.values;
    for (let i = 0, next = 0; i < diagonal.length; i++) {
      const pivot = diagonal[i];
      for (let l = start[i]; l < pivot; l++) {
        const a = re[l];
        const b = im[l];
        for (let u = diagonal[columns[l]] + 1, end = start[columns[l] + 1]; u < end; u++) {
          const target = targets[next++];
          const c = re[u];
          const d = im[u];
          re[target] -= a * c - b * d;
          im[target] -= a * d + b * c;
        }
      }
      const scale = 1 / (re[pivot] * re[pivot] + im[pivot] * im[pivot]);
      if (!(scale < Infinity && scale > 0)) return false;
      const a = (re[pivot] *= scale);
      const b = (im[pivot] *= -scale);
      for (let u = pivot + 1, end = start[i + 1]; u < end; u++) {
        const real = re[u] * a - im[u] * b;
        const imaginary = re[u] * b + im[u] * a;
        re[u] = real;
        im[u] = imaginary;
        if (Math.abs(real) + Math.abs(imaginary) > MOST_GROWTH) return false;
      }
    }
    return true;
  }

  /** The voltage across each port for one ampere into one of them. */
  voltages(from: number): Complex[] {
    const { start, diagonal, columns, pivotRow, ports } = this;
    const { re, im } = this.values;
    const { re: xRe, im: xIm } = this.x;
    const [plus, minus] = ports[from];
    for (let i = 0; i < diagonal.length; i++) {
      const pivot = diagonal[i];
      let a = (i === plus ? 1 : 0) - (i === minus ? 1 : 0);
      let b = 0;
      for (let l = start[i]; l < pivot; l++) {
        a -= re[l] * xRe[columns[l]] - im[l] * xIm[columns[l]];
        b -= re[l] * xIm[columns[l]] + im[l] * xRe[columns[l]];
      }
      xRe[i] = a * re[pivot] - b * im[pivot];
      xIm[i] = a * im[pivot] + b * re[pivot];
    }
    for (let i = diagonal.length - 1; i >= 0; i--) {
      for (let u = diagonal[i] + 1, end = start[i + 1]; u < end; u++) {
        const a = xRe[columns[u]];
        const b = xIm[columns[u]];
        xRe[i] -= re[u] * a - im[u] * b;
        xIm[i] -= re[u] * b + im[u] * a;
      }
    }
    return ports.map((pair) => complex(across(xRe, pair, pivotRow), across(xIm, pair, pivotRow)));
  }
}

function addAt(sums: ComplexArray, slot: number, sign: number, { re, im }: Complex): void {
  sums.re[slot] += sign * re;
  sums.im[slot] += sign * im;
}

const across = (byRow: Float64Array, pair: Pair, pivotRow: Int32Array): number =>
  (pair[0] < 0 ? 0 : byRow[pivotRow[pair[0]]]) - (pair[1] < 0 ? 0 : byRow[pivotRow[pair[1]]]);
