import { type Complex, complex } from "../../numerics/complex.ts";
import { type Pair, type Term, isZero } from "./recorder.ts";
import { Routine } from "./routine.ts";

/** The entries of one row: each one's column, and the term that adds to it with a sign. */
export type RowPattern = { column: number; term: number; sign: number }[];

/** A pivot this much smaller than the rest of its row would cost too many digits. */
const MOST_GROWTH = 1e5;

/** For each row, the slot of each of its entries after fill, by the row that has the entry's column as its pivot. */
function fill(pattern: readonly RowPattern[], pivotRow: Int32Array, first: number): Map<number, number>[] {
  const rows: Map<number, number>[] = [];
  let slot = first;
  pattern.forEach((row, i) => {
    const filled = new Set([i]);
    for (const { column } of row) filled.add(pivotRow[column]);
    for (const k of filled) if (k < i) for (const j of rows[k].keys()) if (j > k) filled.add(j);
    rows.push(new Map([...filled].sort((a, b) => a - b).map((k) => [k, slot++])));
  });
  return rows;
}

/** Repeats an elimination at other frequencies, with the same pivots and in plain doubles. */
export class Refactor {
  /** Its values are minus the unknowns by the rows of their pivots, then s, then the slots of the matrix. */
  private readonly routine: Routine;
  private readonly size: number;
  /** Where the operations end that add the terms in s, and those that factor. The rest solve. */
  private readonly assembling: number;
  private readonly factoring: number;
  /** The entries whose terms are more than a fixed constant + s·slope. */
  private readonly others: { slot: number; term: number; sign: number }[] = [];

  /** `pivotRow` has, for each column, the row whose pivot it is. The terms in `varying` may change in place. */
  constructor(
    pattern: readonly RowPattern[],
    private readonly pivotRow: Int32Array,
    private readonly terms: readonly Term[],
    varying: ReadonlySet<number>,
    private readonly ports: readonly Pair[],
  ) {
    this.size = pattern.length;
    const rows = fill(pattern, pivotRow, this.size + 1);
    const routine = (this.routine = new Routine(rows.reduce((sum, row) => sum + row.size, this.size + 1)));
    pattern.forEach((row, i) => {
      for (const { column, term, sign } of row) {
        const slot = rows[i].get(pivotRow[column])!;
        const { constant, slope, delay } = terms[term];
        if (varying.has(term) || delay !== 0) {
          this.others.push({ slot, term, sign });
          continue;
        }
        routine.start[2 * slot] += sign * constant.re;
        routine.start[2 * slot + 1] += sign * constant.im;
        if (!isZero(slope))
          routine.addProduct(slot, this.size, routine.constant(complex(sign * slope.re, sign * slope.im)));
      }
    });
    this.assembling = routine.length;
    const lower = rows.map((row, i) => [...row].filter(([k]) => k < i));
    const upper = rows.map((row, i) => [...row].filter(([j]) => j > i));
    rows.forEach((row, i) => {
      for (const [k, l] of lower[i]) for (const [j, u] of upper[k]) routine.addProduct(row.get(j)!, l, u);
      routine.invert(row.get(i)!);
      for (const [, u] of upper[i]) routine.scale(u, row.get(i)!, { isWatched: true });
    });
    this.factoring = routine.length;
    rows.forEach((row, i) => {
      for (const [k, l] of lower[i]) routine.addProduct(i, k, l);
      routine.scale(i, row.get(i)!);
    });
    for (let i = this.size - 1; i >= 0; i--) for (const [j, u] of upper[i]) routine.addProduct(i, j, u);
  }

  private assemble(omega: number): Float64Array {
    const values = this.routine.begin();
    values[2 * this.size + 1] = omega;
    for (const { slot, term, sign } of this.others) {
      const { constant, slope, delay } = this.terms[term];
      const re = sign * (constant.re - omega * slope.im);
      const im = sign * (constant.im + omega * slope.re);
      const cos = delay === 0 ? 1 : Math.cos(omega * delay);
      const sin = delay === 0 ? 0 : Math.sin(omega * delay);
      values[2 * slot] += re * cos + im * sin;
      values[2 * slot + 1] += im * cos - re * sin;
    }
    this.routine.run(0, this.assembling);
    return values;
  }

  /**
   * At s = jω, the voltage across each port for one ampere into each: [from][to]. There are none if the pivots
   * do not suit that frequency. `noise` is the share by which each entry is moved first, as rounding might.
   */
  voltages(omega: number, noise = 0): Complex[][] | undefined {
    const { routine, size, ports } = this;
    const values = this.assemble(omega);
    for (let at = 2 * size + 2; noise > 0 && at < routine.start.length; at++)
      values[at] *= 1 + noise * Math.sin(at * at);
    if (routine.run(this.assembling, this.factoring) > MOST_GROWTH) return undefined;
    return ports.map((pair) => {
      values.fill(0, 0, 2 * size);
      if (pair[0] >= 0) values[2 * pair[0]] += 1;
      if (pair[1] >= 0) values[2 * pair[1]] -= 1;
      routine.run(this.factoring);
      return ports.map((to) => complex(this.across(values, to, 0), this.across(values, to, 1)));
    });
  }

  private across(values: Float64Array, pair: Pair, part: number): number {
    const { pivotRow } = this;
    const plus = pair[0] < 0 ? 0 : values[2 * pivotRow[pair[0]] + part];
    return (pair[1] < 0 ? 0 : values[2 * pivotRow[pair[1]] + part]) - plus;
  }
}
