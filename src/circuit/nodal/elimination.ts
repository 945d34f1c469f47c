import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";
import * as W from "./wide.ts";
import type { Wide } from "./wide.ts";

/** A row may have several for one column, which then add up. */
export interface Entry {
  column: number;
  value: Wide;
}

/** Beside the numbers that went into it, an entry this small is rounding: of the settings, or of the arithmetic. */
export const ROUNDING = { settings: 2e-14, arithmetic: 1e-28 };
/** The diagonal, which keeps the fill low, is the pivot unless it is this much smaller than the largest. */
const DIAGONAL_PREFERENCE = 0.01;
const MOST_DERIVATIVES = 4;

type Weights = Map<number, Wide>;

const sizeOf = ({ re, im }: Complex): number => Math.sqrt(re * re + im * im);

function addRow(sum: Wide, row: readonly Entry[], x: readonly Wide[]): Wide {
  for (const { column, value } of row) sum = W.addProduct(sum, value, x[column]);
  return sum;
}

/**
 * Sparse LU factors of A(s) at one s, made row by row. They have 32 digits, as the admittance of a capacitor near
 * DC is lost in a double beside that of a resistor.
 *
 * They also serve where A is singular: at DC with a loop of inductors, or a node that only capacitors reach. A sum
 * of rows that vanishes there is replaced by its derivative in s, which says that the loop holds no flux or the
 * node no charge. The solution is then the limit of those at nearby s (the shuffle algorithm of Luenberger, 1978).
 */
export class Elimination {
  /** The multiples of earlier rows that were added to each row. Their columns are those rows. */
  readonly lower: Entry[][] = [];
  /** Each row over minus its pivot, which is left out. `scale` is the largest number that went into an entry. */
  readonly upper: (Entry & { scale: number })[][] = [];
  /** Of each row's pivot, or zero. */
  readonly inverse: Wide[];
  /** The column of each row's pivot and the row of each column's, or −1. */
  private readonly pivotColumn: Int32Array;
  readonly pivotRow: Int32Array;
  /** The rows that gave way to a derivative. Their right-hand side counts as zero. */
  readonly replaced = new Set<number>();
  /** Whether an entry was kept that is small enough to come from the rounding of the settings. */
  hasSlightEntry = false;
  /** The sums of rows that vanished, by the last row in each. The right-hand side must vanish alike. */
  private readonly vanished: { row: number; weights: Weights }[] = [];
  /** The row in hand, and the largest number that went into each of its entries. */
  private readonly work: Wide[];
  private readonly scale: Float64Array;

  /**
   * With `wary`, rounding is followed from row to row, which finds a vanishing sum behind values of very
   * different sizes. That is for DC: just above it, it would take a loop that is nearly singular for one that is.
   */
  constructor(
    private readonly size: number,
    rowOf: (row: number) => Entry[],
    private readonly derivativeOf: (row: number) => Entry[],
    private readonly wary: boolean,
    private readonly rounding: number,
  ) {
    this.scale = new Float64Array(size);
    [this.work, this.inverse] = [this.zeros(), this.zeros()];
    this.pivotColumn = new Int32Array(size).fill(-1);
    this.pivotRow = this.pivotColumn.slice();
    for (let i = 0; i < size; i++) {
      [this.lower[i], this.upper[i]] = [[], []];
      for (let row = rowOf(i), tries = 1; !this.eliminate(i, row); tries++) {
        const weights = this.weightsOf(i);
        this.lower[i] = [];
        this.vanished.push({ row: i, weights });
        row = this.derivativeOfSum(weights);
        this.replaced.add(i);
        if (row.length === 0 || tries === MOST_DERIVATIVES) break;
      }
    }
  }

  get singular(): boolean {
    return this.vanished.length > 0;
  }

  /** The logarithm of the size of the determinant, over the rows that have a pivot. */
  get logDeterminant(): number {
    return this.inverse.reduce((sum, inverse) => sum - Math.log(C.abs(inverse) || 1), 0);
  }

  private zeros(): Wide[] {
    return new Array<Wide>(this.size).fill(W.ZERO);
  }

  /** Returns false if nothing is left of the row. */
  private eliminate(i: number, row: Entry[]): boolean {
    const { work, scale, pivotRow, wary } = this;
    const touched: number[] = [];
    /** The earlier rows that are still to be subtracted, the earliest last. */
    const due: number[] = [];
    for (const { column, value } of row) {
      if (!this.touch(column, sizeOf(value), touched, due)) continue;
      work[column] = work[column] === W.ZERO ? value : W.add(work[column], value);
    }
    while (due.length > 0) {
      const earlier = due.pop()!;
      const at = this.pivotColumn[earlier];
      const size = sizeOf(work[at]);
      const cancelled = this.isCancelled(at);
      if (size === 0 || (cancelled && wary)) continue;
      this.lower[i].push({ column: earlier, value: W.negate(work[at]) });
      const reach = cancelled || wary ? scale[at] : size;
      for (const { column, value, scale: behind } of this.upper[earlier]) {
        if (this.touch(column, Math.max(size * behind, reach * sizeOf(value)), touched, due))
          work[column] = W.addProduct(work[column], work[at], value);
      }
    }
    const left = touched.filter((j) => pivotRow[j] < 0 && sizeOf(work[j]) > 0);
    const sound = left.filter((j) => !this.isCancelled(j));
    // Just above DC, what is left of two conductances that cancel may be a real susceptance.
    if (sound.length > 0) this.keep(i, wary ? sound : left);
    for (const j of touched) {
      work[j] = W.ZERO;
      scale[j] = 0;
    }
    return sound.length > 0;
  }

  /** Notes that a number of this size goes into a column of the row in hand. Returns false for zero. */
  private touch(column: number, magnitude: number, touched: number[], due: number[]): boolean {
    if (magnitude === 0) return false;
    if (this.scale[column] === 0) {
      touched.push(column);
      if (this.pivotRow[column] >= 0) insertFalling(due, this.pivotRow[column]);
    }
    if (magnitude > this.scale[column]) this.scale[column] = magnitude;
    return true;
  }

  private isCancelled(column: number): boolean {
    const share = sizeOf(this.work[column]) / this.scale[column];
    if (share > this.rounding && share <= ROUNDING.settings) this.hasSlightEntry = true;
    return share <= this.rounding;
  }

  private keep(i: number, columns: number[]): void {
    const { work, scale } = this;
    let [pivot, best] = [columns[0], 0];
    for (const j of columns) {
      const merit = sizeOf(work[j]) * (j === i ? 1 : DIAGONAL_PREFERENCE);
      if (merit > best) [pivot, best] = [j, merit];
    }
    this.inverse[i] = W.invert(work[pivot]);
    this.pivotColumn[i] = pivot;
    this.pivotRow[pivot] = i;
    const factor = W.negate(this.inverse[i]);
    const shrink = sizeOf(factor);
    for (const column of columns) {
      if (column === pivot) continue;
      const value = W.mul(work[column], factor);
      const length = sizeOf(value);
      const plain = this.isCancelled(column) ? shrink * scale[column] : length;
      const behind = this.wary ? shrink * Math.max(scale[column], length * scale[pivot]) : plain;
      this.upper[i].push({ column, value, scale: behind });
    }
  }

  /** The multiples of the rows up to `last` whose sum vanishes. */
  private weightsOf(last: number): Weights {
    const weights: Weights = new Map([[last, W.ONE]]);
    const scales = new Map<number, number>();
    for (const due = [last]; due.length > 0;) {
      const row = due.shift()!;
      if (C.abs(weights.get(row)!) <= 50 * this.rounding * (scales.get(row) ?? 0)) {
        weights.delete(row);
        continue;
      }
      if (row < last) weights.set(row, W.mul(weights.get(row)!, this.inverse[row]));
      for (const { column: earlier, value } of this.lower[row]) {
        const share = W.mul(weights.get(row)!, value);
        if (!weights.has(earlier)) insertFalling(due, earlier);
        weights.set(earlier, W.add(weights.get(earlier) ?? W.ZERO, share));
        scales.set(earlier, Math.max(scales.get(earlier) ?? 0, C.abs(share)));
      }
    }
    // A row with very little weight is a leak that rounding has hidden from the other rows.
    const largest = [...weights.values()].reduce((most, weight) => Math.max(most, C.abs(weight)), 0);
    return new Map([...weights].filter(([, weight]) => C.abs(weight) > 500 * this.rounding * largest));
  }

  private derivativeOfSum(weights: Weights): Entry[] {
    // A row that was replaced is a derivative already, and has none of its own.
    return [...weights]
      .filter(([row]) => !this.replaced.has(row))
      .flatMap(([row, weight]) =>
        this.derivativeOf(row).map(({ column, value }) => ({ column, value: W.mul(weight, value) })),
      )
      .filter(({ value }) => value.re !== 0 || value.im !== 0);
  }

  /** A row at which this right-hand side has no finite solution, or −1. */
  conflict(b: Float64Array): number {
    const cleared = new Set<number>();
    for (const { row, weights } of this.vanished) {
      let [sum, largest] = [C.ZERO, 0];
      for (const [i, weight] of weights) {
        if (cleared.has(i)) continue;
        const share = C.scale(weight, b[i]);
        [sum, largest] = [C.add(sum, share), Math.max(largest, C.abs(share))];
      }
      if (C.abs(sum) > 1e-8 * largest) return row;
      cleared.add(row);
    }
    return -1;
  }

  /** Solves A x = b. Unknowns that the equations leave open keep their value in `x`. */
  solve(b: Float64Array, x = this.zeros()): Wide[] {
    const { size, lower, upper, inverse, pivotColumn } = this;
    const y = this.zeros();
    for (let i = 0; i < size; i++) {
      const given = b[i] === 0 || this.replaced.has(i) ? W.ZERO : W.wide(C.complex(b[i]));
      y[i] = W.mul(addRow(given, lower[i], y), inverse[i]);
    }
    for (let i = size - 1; i >= 0; i--)
      if (pivotColumn[i] >= 0) x[pivotColumn[i]] = addRow(y[i], upper[i], x);
    return x;
  }

  freeColumns(): number[] {
    return this.singular ? [...this.pivotRow.keys()].filter((j) => this.pivotRow[j] < 0) : [];
  }

  /** The solution of A x = 0 that is 1 in one free column. */
  nullVector(column: number): Wide[] {
    return this.solve(new Float64Array(this.size), this.zeros().fill(W.ONE, column, column + 1));
  }
}

function insertFalling(list: number[], value: number): void {
  let at = list.length;
  for (; at > 0 && list[at - 1] < value; at--) list[at] = list[at - 1];
  list[at] = value;
}
