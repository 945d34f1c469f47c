import * as C from "../../numerics/complex.ts";
import type { Complex, ComplexArray } from "../../numerics/complex.ts";

/** A column may appear more than once, and its values then add up. */
export interface SparseRow {
  columns: number[];
  re: number[];
  im: number[];
}

/** The rows of a triangular factor, end to end. */
class Factor implements SparseRow {
  readonly start = [0];
  readonly columns: number[] = [];
  readonly re: number[] = [];
  readonly im: number[] = [];

  push(column: number, re: number, im: number): void {
    this.columns.push(column);
    this.re.push(re);
    this.im.push(im);
  }

  truncate(length: number): void {
    this.columns.length = this.re.length = this.im.length = length;
  }

  /** target[at] −= row · x. */
  subtract(row: number, x: ComplexArray, target: ComplexArray, at: number): void {
    const { columns, re, im } = this;
    let sumRe = target.re[at];
    let sumIm = target.im[at];
    for (let k = this.start[row]; k < this.start[row + 1]; k++) {
      sumRe -= re[k] * x.re[columns[k]] - im[k] * x.im[columns[k]];
      sumIm -= re[k] * x.im[columns[k]] + im[k] * x.re[columns[k]];
    }
    target.re[at] = sumRe;
    target.im[at] = sumIm;
  }
}

/** An entry this small beside the numbers that went into it is rounding. */
const CANCELLED = 2e-14;
/** The diagonal, which keeps the fill low, is the pivot unless it is this much smaller than the largest. */
const DIAGONAL_PREFERENCE = 0.01;
/** A row with this little weight in a vanishing sum is a leak that rounding has hidden from the other rows. */
const SLIGHT = 1e-11;
const MOST_DERIVATIVES = 4;

type Weights = Map<number, Complex>;

const sizeOf = (re: number, im: number): number => Math.abs(re) + Math.abs(im);

/**
 * Sparse LU factors of A(s) at one s, made row by row, that also serve where A is singular: at DC with a loop of
 * inductors, or a node that only capacitors reach. A sum of rows that vanishes there is replaced by its
 * derivative in s, which says that the loop holds no flux or the node no charge. The solution is then the
 * limit of the solutions at nearby s (the shuffle algorithm of Luenberger, 1978).
 */
export class Elimination {
  private readonly lower = new Factor();
  /** Each row is divided by its pivot, which is left out. */
  private readonly upper = new Factor();
  /** For each entry of `upper`, and of the row in hand, the largest number that went into it. */
  private readonly upperScale: number[] = [];
  private readonly scale: Float64Array;
  private readonly work: ComplexArray;
  private readonly inverse: ComplexArray;
  /** The column of each row's pivot and the row of each column's, or −1. */
  private readonly pivotColumn: Int32Array;
  readonly pivotRow: Int32Array;
  /** The sums of rows that vanished, by the last row in each. The right-hand side must vanish alike. */
  private readonly vanished: { row: number; weights: Weights }[] = [];
  private readonly replaced = new Set<number>();

  /**
   * With `wary`, rounding is followed from row to row, which finds a vanishing sum behind values of very
   * different sizes. That is for DC: just above it, it would take a loop that is nearly singular for one that is.
   */
  constructor(
    private readonly size: number,
    rowOf: (row: number) => SparseRow,
    private readonly derivativeOf: (row: number) => SparseRow,
    private readonly wary: boolean,
  ) {
    this.scale = new Float64Array(size);
    [this.work, this.inverse] = [C.complexArray(size), C.complexArray(size)];
    this.pivotColumn = new Int32Array(size).fill(-1);
    this.pivotRow = this.pivotColumn.slice();
    for (let i = 0; i < size; i++) {
      for (let row = rowOf(i), tries = 1; !this.eliminate(i, row); tries++) {
        const weights = this.weightsOf(i);
        this.lower.truncate(this.lower.start[i]);
        this.vanished.push({ row: i, weights });
        row = this.derivativeOfSum(weights);
        this.replaced.add(i);
        if (row.columns.length === 0 || tries === MOST_DERIVATIVES) break;
      }
      this.lower.start.push(this.lower.columns.length);
      this.upper.start.push(this.upper.columns.length);
    }
  }

  get singular(): boolean {
    return this.vanished.length > 0;
  }

  /** Multiplications in one `solve`. */
  get cost(): number {
    return this.size + this.lower.columns.length + this.upper.columns.length;
  }

  /** Returns false if nothing is left of the row. */
  private eliminate(i: number, row: SparseRow): boolean {
    const { work, scale, upper, pivotRow, wary } = this;
    const touched: number[] = [];
    /** The earlier rows that are still to be subtracted, the earliest last. */
    const due: number[] = [];
    const add = (column: number, re: number, im: number, magnitude: number): void => {
      if (magnitude === 0) return;
      if (scale[column] === 0) {
        touched.push(column);
        if (pivotRow[column] >= 0) insertFalling(due, pivotRow[column]);
      }
      work.re[column] += re;
      work.im[column] += im;
      if (magnitude > scale[column]) scale[column] = magnitude;
    };
    for (let k = 0; k < row.columns.length; k++)
      add(row.columns[k], row.re[k], row.im[k], sizeOf(row.re[k], row.im[k]));
    while (due.length > 0) {
      const earlier = due.pop()!;
      const column = this.pivotColumn[earlier];
      const re = work.re[column];
      const im = work.im[column];
      const size = Math.sqrt(re * re + im * im);
      const cancelled = size <= CANCELLED * scale[column];
      if (size === 0 || (cancelled && wary)) continue;
      this.lower.push(earlier, re, im);
      const reach = cancelled || wary ? scale[column] : size;
      for (let k = upper.start[earlier]; k < upper.start[earlier + 1]; k++) {
        const a = upper.re[k];
        const b = upper.im[k];
        const magnitude = Math.max(size * this.upperScale[k], reach * Math.sqrt(a * a + b * b));
        add(upper.columns[k], im * b - re * a, -re * b - im * a, magnitude);
      }
    }
    const left = touched.filter((j) => pivotRow[j] < 0 && sizeOf(work.re[j], work.im[j]) > 0);
    const sound = left.filter((j) => !this.isCancelled(j));
    // Just above DC, what is left of two conductances that cancel may be a real susceptance.
    if (sound.length > 0) this.keep(i, wary ? sound : left);
    for (const j of touched) work.re[j] = work.im[j] = scale[j] = 0;
    return sound.length > 0;
  }

  private isCancelled(column: number): boolean {
    return sizeOf(this.work.re[column], this.work.im[column]) <= CANCELLED * this.scale[column];
  }

  private keep(i: number, columns: number[]): void {
    const { work, scale } = this;
    const merit = (j: number): number => sizeOf(work.re[j], work.im[j]) * (j === i ? 1 : DIAGONAL_PREFERENCE);
    const pivot = columns.reduce((best, j) => (merit(j) > merit(best) ? j : best));
    const inverse = C.div(C.ONE, C.complex(work.re[pivot], work.im[pivot]));
    const shrink = Math.sqrt(inverse.re ** 2 + inverse.im ** 2);
    this.inverse.re[i] = inverse.re;
    this.inverse.im[i] = inverse.im;
    this.pivotColumn[i] = pivot;
    this.pivotRow[pivot] = i;
    for (const j of columns) {
      if (j === pivot) continue;
      const { re, im } = C.mul(C.complex(work.re[j], work.im[j]), inverse);
      this.upper.push(j, re, im);
      const length = Math.sqrt(re * re + im * im);
      if (this.wary) this.upperScale.push(shrink * Math.max(scale[j], length * scale[pivot]));
      else this.upperScale.push(this.isCancelled(j) ? shrink * scale[j] : length);
    }
  }

  /** The multiples of the rows up to `last` whose sum vanishes. */
  private weightsOf(last: number): Weights {
    const { lower, inverse } = this;
    const weights: Weights = new Map([[last, C.ONE]]);
    const scales = new Map<number, number>();
    for (const due = [last]; due.length > 0;) {
      const row = due.shift()!;
      if (C.abs(weights.get(row)!) <= 1e-12 * (scales.get(row) ?? 0)) {
        weights.delete(row);
        continue;
      }
      if (row < last) weights.set(row, C.mul(weights.get(row)!, C.complex(inverse.re[row], inverse.im[row])));
      for (let k = lower.start[row]; k < (lower.start[row + 1] ?? lower.columns.length); k++) {
        const [earlier, share] = [
          lower.columns[k],
          C.mul(weights.get(row)!, C.complex(lower.re[k], lower.im[k])),
        ];
        if (!weights.has(earlier)) insertFalling(due, earlier);
        weights.set(earlier, C.sub(weights.get(earlier) ?? C.ZERO, share));
        scales.set(earlier, Math.max(scales.get(earlier) ?? 0, C.abs(share)));
      }
    }
    const largest = [...weights.values()].reduce((most, weight) => Math.max(most, C.abs(weight)), 0);
    return new Map([...weights].filter(([, weight]) => C.abs(weight) > SLIGHT * largest));
  }

  private derivativeOfSum(weights: Weights): SparseRow {
    const sum = new Factor();
    for (const [row, weight] of weights) {
      // A row that was replaced is a derivative already, and has none of its own.
      if (this.replaced.has(row)) continue;
      const { columns, re, im } = this.derivativeOf(row);
      columns.forEach((column, k) => {
        const value = C.mul(weight, C.complex(re[k], im[k]));
        if (value.re !== 0 || value.im !== 0) sum.push(column, value.re, value.im);
      });
    }
    return sum;
  }

  /** A row at which this right-hand side has no finite solution, or −1. */
  conflict(b: ComplexArray): number {
    const cleared = new Set<number>();
    for (const { row, weights } of this.vanished) {
      let [sum, largest] = [C.ZERO, 0];
      for (const [i, weight] of weights) {
        if (cleared.has(i)) continue;
        const share = C.mul(weight, C.complex(b.re[i], b.im[i]));
        [sum, largest] = [C.add(sum, share), Math.max(largest, C.abs(share))];
      }
      if (C.abs(sum) > 1e-8 * largest) return row;
      cleared.add(row);
    }
    return -1;
  }

  /** Solves A x = b without allocating, and overwrites b. Unknowns that the equations leave open keep their value. */
  solve(b: ComplexArray, x: ComplexArray): void {
    const { inverse, pivotColumn, vanished } = this;
    for (let k = 0; k < vanished.length; k++) b.re[vanished[k].row] = b.im[vanished[k].row] = 0;
    for (let i = 0; i < this.size; i++) {
      this.lower.subtract(i, b, b, i);
      const re = b.re[i];
      b.re[i] = re * inverse.re[i] - b.im[i] * inverse.im[i];
      b.im[i] = re * inverse.im[i] + b.im[i] * inverse.re[i];
    }
    for (let i = this.size - 1; i >= 0; i--) {
      const column = pivotColumn[i];
      if (column < 0) continue;
      x.re[column] = b.re[i];
      x.im[column] = b.im[i];
      this.upper.subtract(i, x, x, column);
    }
  }

  freeColumns(): number[] {
    return this.singular ? [...this.pivotRow.keys()].filter((j) => this.pivotRow[j] < 0) : [];
  }

  /** The solution of A x = 0 that is 1 in one free column. */
  nullVector(column: number): ComplexArray {
    const x = C.complexArray(this.size);
    x.re[column] = 1;
    this.solve(C.complexArray(this.size), x);
    return x;
  }
}

function insertFalling(list: number[], value: number): void {
  let at = list.length;
  for (; at > 0 && list[at - 1] < value; at--) list[at] = list[at - 1];
  list[at] = value;
}
