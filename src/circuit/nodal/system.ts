import { fail } from "../../design/problem.ts";
import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";
import { MinHeap } from "../min-heap.ts";
import { Elimination, type Entry, ROUNDING } from "./elimination.ts";
import { type Pair, type Term, isZero } from "./recorder.ts";
import type { RowPattern } from "./refactor.ts";
import type { NodalNetwork } from "./stamped.ts";
import * as W from "./wide.ts";
import type { Wide } from "./wide.ts";

/** Multiplications in one elimination. */
const MOST_WORK = 2e7;

/** Minimum degree, on the pattern made symmetric. */
function eliminationOrder(pattern: readonly RowPattern[]): number[] {
  const neighbours = pattern.map(() => new Set<number>());
  pattern.forEach((row, i) => {
    for (const { column } of row) {
      if (column === i) continue;
      neighbours[i].add(column);
      neighbours[column].add(i);
    }
  });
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
export const across = (x: readonly Wide[], pair: Pair): Complex =>
  W.sub(pair[0] < 0 ? W.ZERO : x[pair[0]], pair[1] < 0 ? W.ZERO : x[pair[1]]);

export function inject(b: Float64Array, pair: Pair, amount: number): void {
  if (pair[0] >= 0) b[pair[0]] += amount;
  if (pair[1] >= 0) b[pair[1]] -= amount;
}

/** Moves a number by a few roundings. Equal sizes stay equal, and powers of two, which are exact, stay as they are. */
const shake = (x: number): number => x && x * (1 + 2 ** -46 * Math.sin(1e3 * (Math.log2(Math.abs(x)) % 1)));

const shaken = (term: Term): Term => ({
  ...term,
  constant: C.complex(shake(term.constant.re), shake(term.constant.im)),
  slope: C.complex(shake(term.slope.re), shake(term.slope.im)),
});

/** The nodal equations of some terms, with the unknowns numbered in the order of their elimination. */
export class NodalSystem {
  readonly size: number;
  private readonly unknowns: number[];
  private readonly indices = new Map<number, number>([[-1, -1]]);
  readonly pattern: RowPattern[];

  /** `others` are pairs that will be asked for, which no term may have named. */
  constructor(
    private readonly network: NodalNetwork,
    terms: readonly Term[],
    others: readonly Pair[],
  ) {
    const used = new Set<number>();
    const use = (pair: Pair): unknown => used.add(network.nets.find(pair[0])).add(network.nets.find(pair[1]));
    for (const { row, column } of terms) [row, column].forEach(use);
    others.forEach(use);
    used.delete(-1);
    const found = [...used];
    this.size = found.length;
    this.unknowns = eliminationOrder(this.number(found, terms)).map((i) => found[i]);
    this.pattern = this.number(this.unknowns, terms);
  }

  /** Numbers the unknowns in this order, and gives the rows that the terms then make. */
  private number(unknowns: readonly number[], terms: readonly Term[]): RowPattern[] {
    unknowns.forEach((unknown, i) => this.indices.set(unknown, i));
    const pattern = unknowns.map((): RowPattern => []);
    terms.forEach(({ row, column }, term) => {
      const rows = this.locate(row);
      const columns = this.locate(column);
      if (rows[0] === rows[1] || columns[0] === columns[1]) return;
      for (let a = 0; a < 2; a++) {
        for (let b = 0; b < 2 && rows[a] >= 0; b++)
          if (columns[b] >= 0) pattern[rows[a]].push({ column: columns[b], term, sign: a === b ? 1 : -1 });
      }
    });
    return pattern;
  }

  /** A pair of the network's unknowns, as indices into this system's vectors. */
  locate(pair: Pair): Pair {
    const { nets } = this.network;
    return [this.indices.get(nets.find(pair[0]))!, this.indices.get(nets.find(pair[1]))!];
  }

  private row(i: number, value: (term: number) => Complex): Entry[] {
    return this.pattern[i].map(({ column, term, sign }) => ({
      column,
      value: W.wide(C.scale(value(term), sign)),
    }));
  }

  private eliminate(terms: readonly Term[], s: Complex, rounding: number): Elimination {
    const lag = ({ delay }: Term, value: Complex): Complex =>
      delay === 0 ? value : C.mul(value, C.exp(C.scale(s, -delay)));
    const values = terms.map((term) => lag(term, C.add(term.constant, C.mul(s, term.slope))));
    const value = (k: number): Complex => values[k];
    const derivative = (k: number): Complex =>
      C.sub(lag(terms[k], terms[k].slope), C.scale(values[k], terms[k].delay));
    return new Elimination(
      this.size,
      (i) => this.row(i, value),
      (i) => this.row(i, derivative),
      isZero(s),
      rounding,
    );
  }

  /** Factors the equations at one s. The terms are those of the constructor, with their values at that s. */
  factor(terms: readonly Term[], s: Complex): Elimination {
    const exact = this.eliminate(terms, s, ROUNDING.arithmetic);
    if (!exact.hasSlightEntry) return exact;
    // A slight entry is a true leak, or what is left of settings that were meant to cancel, such as gains of 10
    // and 0.1 around a loop. Only the latter makes the determinant hang on their last digits.
    const { logDeterminant } = this.eliminate(terms.map(shaken), s, ROUNDING.arithmetic);
    const isTrue = Math.abs(logDeterminant - exact.logDeterminant) < 0.01;
    return isTrue ? exact : this.eliminate(terms, s, ROUNDING.settings);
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

function isVisible(x: readonly Wide[], pair: Pair): boolean {
  const largest = x.reduce((most, value) => Math.max(most, C.abs(value)), 0);
  return C.abs(across(x, pair)) > 1e-9 * largest;
}
