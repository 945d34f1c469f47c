import { type Pattern, type Values, groupBy, multiply } from "../../numerics/sparse/matrix.ts";
import { SparseError, SparseSolver } from "../../numerics/sparse/solver.ts";
import { analyse } from "../../numerics/sparse/symbolic.ts";
import { type Section, failSection } from "../section.ts";

/**
 * Balance equations and their Jacobian. The first assembly sets the pattern, and each later one must add its
 * entries in the same order. The balances of fixed unknowns are kept, as they are what a boundary supplies.
 */
export class System {
  readonly residual: Float64Array;
  jacobian = new Float64Array(0);
  private first?: { rows: number[]; columns: number[]; values: number[] } = {
    rows: [],
    columns: [],
    values: [],
  };
  private slots = new Int32Array(0);
  private next = 0;
  private pattern!: Pattern;
  private solver!: SparseSolver;

  constructor(readonly isFixed: Uint8Array) {
    this.residual = new Float64Array(isFixed.length);
  }

  begin(): void {
    this.residual.fill(0);
    this.jacobian.fill(0);
    this.next = 0;
  }

  add(row: number, column: number, value: number): void {
    if (!this.first) this.jacobian[this.slots[this.next++]] += value;
    else {
      this.first.rows.push(row);
      this.first.columns.push(column);
      this.first.values.push(value);
    }
  }

  /** Adds a flux of `conductance` × `difference` from unknown a to unknown b. */
  conduct(a: number, b: number, conductance: number, difference: number): void {
    this.residual[a] += conductance * difference;
    this.residual[b] -= conductance * difference;
    this.add(a, a, conductance);
    this.add(a, b, -conductance);
    this.add(b, a, -conductance);
    this.add(b, b, conductance);
  }

  /** `reserve` may add zeros to the pattern. It is called once. */
  end(reserve?: () => void): void {
    if (!this.first) return;
    reserve?.();
    const { rows, columns, values } = this.first;
    const size = this.residual.length;
    const { start, items } = groupBy(Int32Array.from(rows), size);
    const [rowStart, slotOf] = [new Int32Array(size + 1), new Int32Array(size).fill(-1)];
    const kept: number[] = [];
    this.slots = new Int32Array(rows.length);
    for (let row = 0; row < size; row++) {
      slotOf[row] = kept.push(row) - 1;
      for (let at = start[row]; at < start[row + 1]; at++) {
        const column = columns[items[at]];
        if (slotOf[column] < rowStart[row]) slotOf[column] = kept.push(column) - 1;
        this.slots[items[at]] = slotOf[column];
      }
      rowStart[row + 1] = kept.length;
    }
    this.pattern = { size, rowStart, columns: Int32Array.from(kept) };
    this.solver = new SparseSolver(analyse(this.pattern));
    this.jacobian = new Float64Array(kept.length);
    values.forEach((value, i) => (this.jacobian[this.slots[i]] += value));
    this.first = undefined;
  }

  /** Where an entry lies in `jacobian`. */
  slotOf(row: number, column: number): number {
    return this.pattern.columns.indexOf(column, this.pattern.rowStart[row]);
  }

  /** Factorises the Jacobian, or another matrix of its pattern, with its diagonal raised by the share `shift`. */
  factorise(symmetric: boolean, { re, im }: Values = { re: this.jacobian }, shift = 0): void {
    const { size, rowStart, columns } = this.pattern;
    const { isFixed } = this;
    const matrix = { re: re.slice(), im: im?.slice() };
    for (let row = 0; row < size; row++) {
      for (let e = rowStart[row]; e < rowStart[row + 1]; e++) {
        if (!isFixed[row] && !isFixed[columns[e]]) continue;
        matrix.re[e] = 0;
        if (matrix.im) matrix.im[e] = 0;
      }
      // The diagonal is first in its row.
      matrix.re[rowStart[row]] = isFixed[row] ? 1 : matrix.re[rowStart[row]] * (1 + shift);
    }
    this.solver.factorise(matrix, { symmetric });
  }

  /** The change of the free unknowns that cancels an imbalance. The caller checks it, by iterating. */
  cancel({ re, im }: Values = { re: this.residual }): Values {
    const negated = (part: Float64Array): Float64Array => {
      const result = new Float64Array(part.length);
      for (let i = 0; i < part.length; i++) result[i] = this.isFixed[i] ? 0 : -part[i];
      return result;
    };
    return this.solver.substitute([{ re: negated(re), im: im && negated(im) }])[0];
  }

  times(vector: Values, matrix: Values = { re: this.jacobian }): Values {
    return multiply(this.pattern, matrix, vector);
  }
}

/** Why the sparse solver gave up, as a clause. A want of memory is thrown as a fault of the design. */
export function reasonOf(section: Section, caught: unknown): string {
  if (!(caught instanceof SparseError)) throw caught;
  if (caught.code === "memory")
    failSection(section, "mesh-size", `is too large: ${caught.message}. Lower the refinement.`);
  return "the equations became singular";
}
