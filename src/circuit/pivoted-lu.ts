import { type ComplexArray, complexArray } from "../numerics/complex.ts";

/** A sparse column. A row may appear more than once, and its values then add up. */
export interface Column {
  rows: number[];
  re: number[];
  im: number[];
}

export const emptyColumn = (): Column => ({ rows: [], re: [], im: [] });

export function append(column: Column, row: number, re: number, im: number): void {
  column.rows.push(row);
  column.re.push(re);
  column.im.push(im);
}

/** x −= column × (re + i im). */
function subtract(x: ComplexArray, column: Column, re: number, im: number): void {
  if (re === 0 && im === 0) return;
  for (let k = 0; k < column.rows.length; k++) {
    x.re[column.rows[k]] -= column.re[k] * re - column.im[k] * im;
    x.im[column.rows[k]] -= column.re[k] * im + column.im[k] * re;
  }
}

/** The diagonal, which keeps the fill low, is the pivot unless it is this much smaller than the largest. */
const DIAGONAL_PREFERENCE = 0.1;

/** Sparse LU factors with row exchanges, made one column at a time (Gilbert and Peierls, 1988). */
export class PivotedLu {
  /** When it is 0 the factors are unfinished, and nothing can be solved. */
  smallestPivot = Infinity;
  logDeterminant = 0;
  /** Both keep the matrix's own row numbers, and leave out the pivots. */
  private readonly lower: Column[] = [];
  private readonly upper: Column[] = [];
  /** For each column, the row of its pivot and that pivot's inverse. */
  private readonly pivots = emptyColumn();
  private readonly columnOfRow: Int32Array;
  private readonly visited: Int32Array;
  private readonly work: ComplexArray;

  constructor(columns: Column[]) {
    this.columnOfRow = new Int32Array(columns.length).fill(-1);
    this.visited = this.columnOfRow.slice();
    this.work = complexArray(columns.length);
    for (let k = 0; k < columns.length && this.smallestPivot > 0; k++) this.factor(columns[k], k);
  }

  /** The solution for a right-hand side that is 1 in one row. */
  solveUnit(row: number): ComplexArray {
    const { rows, re, im } = this.pivots;
    const [b, x] = [complexArray(rows.length), complexArray(rows.length)];
    b.re[row] = 1;
    rows.forEach((at, k) => subtract(b, this.lower[k], b.re[at], b.im[at]));
    for (let k = rows.length - 1; k >= 0; k--) {
      x.re[k] = b.re[rows[k]] * re[k] - b.im[rows[k]] * im[k];
      x.im[k] = b.re[rows[k]] * im[k] + b.im[rows[k]] * re[k];
      subtract(b, this.upper[k], x.re[k], x.im[k]);
    }
    return x;
  }

  private factor(column: Column, k: number): void {
    const { work, columnOfRow } = this;
    const rows = this.pattern(column, k);
    subtract(work, column, -1, 0);
    for (const row of rows) {
      if (columnOfRow[row] >= 0) subtract(work, this.lower[columnOfRow[row]], work.re[row], work.im[row]);
    }
    const { pivot, size } = this.choosePivot(rows, k);
    this.smallestPivot = Math.min(this.smallestPivot, size);
    this.logDeterminant += Math.log(size);
    if (size === 0) return;
    const [re, im] = [work.re[pivot] / size / size, -work.im[pivot] / size / size];
    const [lower, upper] = [emptyColumn(), emptyColumn()];
    for (const row of rows) {
      const a = work.re[row];
      const b = work.im[row];
      if (columnOfRow[row] >= 0) append(upper, row, a, b);
      else if (row !== pivot) append(lower, row, a * re - b * im, a * im + b * re);
      work.re[row] = work.im[row] = 0;
    }
    columnOfRow[pivot] = k;
    append(this.pivots, pivot, re, im);
    this.lower.push(lower);
    this.upper.push(upper);
  }

  private choosePivot(rows: number[], k: number): { pivot: number; size: number } {
    const best = { pivot: -1, size: 0 };
    let bestMerit = 0;
    for (const row of rows) {
      if (this.columnOfRow[row] >= 0) continue;
      const size = Math.hypot(this.work.re[row], this.work.im[row]);
      const merit = row === k ? size : DIAGONAL_PREFERENCE * size;
      if (merit > bestMerit) [best.pivot, best.size, bestMerit] = [row, size, merit];
    }
    return best;
  }

  /** The rows that column k of the factors can have, each before those that it changes. */
  private pattern(column: Column, k: number): number[] {
    const finished: number[] = [];
    // A row that is being explored stays on the stack as its complement.
    const stack = [...column.rows];
    while (stack.length > 0) {
      const row = stack.pop()!;
      if (row < 0) finished.push(~row);
      else if (this.visited[row] !== k) {
        this.visited[row] = k;
        stack.push(~row);
        if (this.columnOfRow[row] < 0) continue;
        for (const next of this.lower[this.columnOfRow[row]].rows)
          if (this.visited[next] !== k) stack.push(next);
      }
    }
    return finished.reverse();
  }
}
