import type { Entries } from "./fronts.ts";
import { groupBy } from "./matrix.ts";
import type { Symbolic } from "./symbolic.ts";

/** Numbers the rows of a front in `local`, by position, and returns how many there are. */
function numberRows({ frontStart, borderStart, border }: Symbolic, f: number, local: Int32Array): number {
  let rows = 0;
  for (let p = frontStart[f], end = frontStart[f + 1]; p < end; p++) local[p] = rows++;
  for (let at = borderStart[f], end = borderStart[f + 1]; at < end; at++) local[border[at]] = rows++;
  return rows;
}

/** An entry goes to the front that eliminates the earlier of its row and its column. */
function allEntries(symbolic: Symbolic): Entries {
  const { position, frontStart } = symbolic;
  const { size, rowStart, columns } = symbolic.pattern;
  const fronts = frontStart.length - 1;
  const frontAt = new Int32Array(size);
  for (let f = 0; f < fronts; f++) frontAt.fill(f, frontStart[f], frontStart[f + 1]);
  const [frontOf, rowOf] = [new Int32Array(rowStart[size]), new Int32Array(rowStart[size])];
  for (let row = 0; row < size; row++) {
    for (let e = rowStart[row], end = rowStart[row + 1]; e < end; e++) {
      rowOf[e] = row;
      frontOf[e] = frontAt[Math.min(position[row], position[columns[e]])];
    }
  }
  const { start, items: source } = groupBy(frontOf, fronts);
  const row = source.map((e) => rowOf[e]);
  const [place, local] = [frontOf, frontAt];
  for (let f = 0; f < fronts; f++) {
    const rows = numberRows(symbolic, f, local);
    for (let slot = start[f]; slot < start[f + 1]; slot++) {
      place[slot] = local[position[columns[source[slot]]]] * rows + local[position[row[slot]]];
    }
  }
  return { start, source, row, place };
}

export function entriesOf(symbolic: Symbolic, symmetric: boolean): Entries {
  if (!symmetric) return (symbolic.all ??= allEntries(symbolic));
  if (!symbolic.lower) throw new Error("A symmetric matrix needs a symmetric pattern.");
  return symbolic.lower;
}
