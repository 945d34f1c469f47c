import { MinHeap } from "../circuit/min-heap.ts";
import { fail } from "../design/problem.ts";
import * as C from "../numerics/complex.ts";
import type { Complex } from "../numerics/complex.ts";

/** Coefficients by the number of their unknown. */
export type Terms = Map<number, Complex>;

/** One unknown of x = b + Ax: u = scale · (b + Σ lower u), and then x = u + Σ upper x. */
interface Elimination {
  unknown: number;
  scale: Complex;
  lower: Terms;
  upper: Terms;
}

export function addTerm(terms: Terms, unknown: number, value: Complex): void {
  terms.set(unknown, C.add(terms.get(unknown) ?? C.ZERO, value));
}

const MOST_WORK = 2e7;

/**
 * Factors the sparse system x = b + Ax, whose rows it uses up. The u are found in the order of the result,
 * and the x against it. A passive loop needs no pivoting: only one that rings for ever has a zero pivot.
 */
export function eliminate(rows: Terms[], singular: () => never): Elimination[] {
  const users = rows.map(() => new Set<number>());
  rows.forEach((row, i) => row.forEach((_, j) => users[j].add(i)));
  const lowers = rows.map((): Terms => new Map());
  const fill = (k: number): number => rows[k].size * users[k].size;
  const queue = new MinHeap(Float64Array.from(rows, (_, k) => fill(k)));
  let work = 0;
  return rows.map(() => {
    const unknown = queue.pop();
    const upper = rows[unknown];
    const pivot = C.sub(C.ONE, upper.get(unknown) ?? C.ZERO);
    if (!(C.abs(pivot) > 1e-13)) singular();
    if ((work += fill(unknown)) > MOST_WORK)
      fail("too-large", "The circuit's loops are too densely linked to run in time.");
    const scale = C.div(C.ONE, pivot);
    upper.delete(unknown);
    users[unknown].delete(unknown);
    upper.forEach((value, j) => {
      upper.set(j, C.mul(value, scale));
      users[j].delete(unknown);
    });
    for (const i of users[unknown]) {
      const weight = rows[i].get(unknown)!;
      rows[i].delete(unknown);
      lowers[i].set(unknown, weight);
      upper.forEach((value, j) => {
        addTerm(rows[i], j, C.mul(weight, value));
        users[j].add(i);
      });
    }
    for (const k of [...users[unknown], ...upper.keys()]) queue.update(k, fill(k));
    return { unknown, scale, lower: lowers[unknown], upper };
  });
}

export function substitute(steps: Elimination[], b: Complex[]): Complex[] {
  const x = [...b];
  const plus = (start: Complex, terms: Terms): Complex =>
    [...terms].reduce((sum, [j, weight]) => C.add(sum, C.mul(weight, x[j])), start);
  for (const { unknown, scale, lower } of steps) x[unknown] = C.mul(scale, plus(x[unknown], lower));
  for (const { unknown, upper } of steps.toReversed()) x[unknown] = plus(x[unknown], upper);
  return x;
}
