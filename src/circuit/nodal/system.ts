import { fail } from "../../design/problem.ts";
import * as C from "../../numerics/complex.ts";
import type { Complex, ComplexArray } from "../../numerics/complex.ts";
import { MinHeap } from "../min-heap.ts";
import { Elimination, type SparseRow } from "./elimination.ts";
import { type Pair, type Term, isZero } from "./recorder.ts";
import { Refactor, type RowPattern } from "./refactor.ts";
import type { NodalNetwork } from "./stamped.ts";

/** Multiplications in one elimination. */
const MOST_WORK = 2e7;

/** Minimum degree, on the pattern made symmetric. */
function eliminationOrder(count: number, entries: Iterable<Pair>): number[] {
  const neighbours = Array.from({ length: count }, () => new Set<number>());
  for (const [i, j] of entries) {
    if (i === j) continue;
    neighbours[i].add(j);
    neighbours[j].add(i);
  }
  const queue = new MinHeap(Float64Array.from(neighbours, ({ size }) => size));
  let work = 0;
  return neighbours.map(() => {
    const next = queue.pop();
    work += neighbours[next].size ** 2;
    if (work > MOST_WORK)
      fail("too-large", "The electrical network is too densely joined to solve. Use fewer parts.");
    for (const a of neighbours[next]) {
      neighbours[a].delete(next);
      for (const b of neighbours[next]) if (a !== b) neighbours[a].add(b);
      queue.update(a, neighbours[a].size);
    }
    return next;
  });
}

/** The value of x across a pair. */
export const across = (x: Float64Array, pair: Pair): number =>
  (pair[0] < 0 ? 0 : x[pair[0]]) - (pair[1] < 0 ? 0 : x[pair[1]]);

export function inject(b: Float64Array, pair: Pair, amount: number): void {
  if (pair[0] >= 0) b[pair[0]] += amount;
  if (pair[1] >= 0) b[pair[1]] -= amount;
}

/** The nodal equations of some terms, with the unknowns numbered in the order of their elimination. */
export class NodalSystem {
  readonly size: number;
  private readonly unknowns: number[];
  private readonly indices = new Map<number, number>([[-1, -1]]);
  private readonly pattern: RowPattern[];

  /** `others` are pairs that will be asked for, which no term may have named. */
  constructor(
    private readonly network: NodalNetwork,
    terms: readonly Term[],
    others: readonly Pair[],
  ) {
    const net = (unknown: number): number => network.nets.find(unknown);
    const used = new Set(
      [...terms.flatMap(({ row, column }) => [...row, ...column]), ...others.flat()].map(net),
    );
    used.delete(-1);
    const found = [...used];
    found.forEach((unknown, i) => this.indices.set(unknown, i));
    const entries = (): { at: Pair; term: number; sign: number }[] =>
      terms.flatMap(({ row, column }, term) => {
        const [rows, columns] = [this.locate(row), this.locate(column)];
        if (rows[0] === rows[1] || columns[0] === columns[1]) return [];
        return rows
          .flatMap((i, a) => columns.map((j, b) => ({ at: [i, j] as const, term, sign: a === b ? 1 : -1 })))
          .filter(({ at }) => at[0] >= 0 && at[1] >= 0);
      });
    this.size = found.length;
    this.unknowns = eliminationOrder(
      this.size,
      entries().map(({ at }) => at),
    ).map((i) => found[i]);
    this.unknowns.forEach((unknown, i) => this.indices.set(unknown, i));
    this.pattern = found.map(() => ({ columns: [], terms: [], signs: [] }));
    for (const { at, term, sign } of entries()) {
      this.pattern[at[0]].columns.push(at[1]);
      this.pattern[at[0]].terms.push(term);
      this.pattern[at[0]].signs.push(sign);
    }
  }

  /** A pair of the network's unknowns, as indices into this system's vectors. */
  locate([a, b]: Pair): Pair {
    const { nets } = this.network;
    return [this.indices.get(nets.find(a))!, this.indices.get(nets.find(b))!];
  }

  private row(i: number, value: (term: number) => Complex): SparseRow {
    const { columns, terms, signs } = this.pattern[i];
    const row: SparseRow = { columns, re: [], im: [] };
    for (let k = 0; k < terms.length; k++) {
      const { re, im } = value(terms[k]);
      row.re.push(signs[k] * re);
      row.im.push(signs[k] * im);
    }
    return row;
  }

  /** Factors the equations at one s. The terms are those of the constructor, with their values at that s. */
  factor(terms: readonly Term[], s: Complex): Elimination {
    const lag = ({ delay }: Term, value: Complex): Complex =>
      delay === 0 ? value : C.mul(value, C.exp(C.scale(s, -delay)));
    const values = terms.map((term) => lag(term, C.add(term.constant, C.mul(s, term.slope))));
    const derivative = (k: number): Complex =>
      C.sub(lag(terms[k], terms[k].slope), C.scale(values[k], terms[k].delay));
    return new Elimination(
      this.size,
      (i) => this.row(i, (k) => values[k]),
      (i) => this.row(i, derivative),
      isZero(s),
    );
  }

  /** For other frequencies, with the pivots of factors that are not singular. */
  refactorLike(factors: Elimination, terms: readonly Term[]): Refactor {
    return new Refactor(this.pattern, terms.length, factors.pivotRow);
  }

  /** Refuses equations that leave the value across any of `outputs` open. `when` is such as " at 1 GHz". */
  checkDetermined(factors: Elimination, outputs: readonly Pair[], when: () => string): void {
    for (const column of factors.freeColumns()) {
      const x = factors.nullVector(column);
      if (!outputs.some((pair) => isVisible(x, pair))) continue;
      const { text, place, node } = this.network.describe(this.unknowns[column]);
      if (node)
        fail(
          "floating-node",
          `Node ${text} is floating${when()}: the equations leave its voltage open.`,
          place,
        );
      fail(
        "singular",
        `The equations leave ${text} open${when()}. Look for a loop of sources or shorts.`,
        place,
      );
    }
  }

  describeRow(row: number): ReturnType<NodalNetwork["describe"]> {
    return this.network.describe(this.unknowns[row]);
  }
}

function isVisible({ re, im }: ComplexArray, pair: Pair): boolean {
  const largest = re.reduce((most, value, i) => Math.max(most, Math.abs(value), Math.abs(im[i])), 0);
  return Math.hypot(across(re, pair), across(im, pair)) > 1e-9 * largest;
}
