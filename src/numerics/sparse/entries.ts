import { groupBy } from "./matrix.ts";
import type { Symbolic } from "./symbolic.ts";

/** Where a matrix's entries go. Front f takes the slots from `start[f]` to `start[f + 1]`. */
export interface Entries {
  start: Int32Array;
  /** The entry of the matrix in each slot, and its row. */
  source: Int32Array;
  row: Int32Array;
  /** Its place in the front, counted column by column. */
  place: Int32Array;
}

/** Numbers the rows of a front in `local`, by position, and returns how many there are. */
export function numberRows(
  { frontStart, borderStart, border }: Pick<Symbolic, "frontStart" | "borderStart" | "border">,
  f: number,
  local: Int32Array,
): number {
  let rows = 0;
  for (let p = frontStart[f], end = frontStart[f + 1]; p < end; p++) local[p] = rows++;
  for (let at = borderStart[f], end = borderStart[f + 1]; at < end; at++) local[border[at]] = rows++;
  return rows;
}

/** A symmetric front needs its lower triangle alone, and each pivot's column is the same as its row. */
function lowerEntries(symbolic: Symbolic): Entries {
  const { order, position, frontStart } = symbolic;
  const { size, rowStart, columns } = symbolic.pattern;
  const start = new Int32Array(frontStart.length);
  const [source, row, place] = [0, 1, 2].map(() => new Int32Array(rowStart[size] + 1));
  const local = new Int32Array(size);
  let count = 0;
  for (let f = 0; f + 1 < frontStart.length; f++) {
    const rows = numberRows(symbolic, f, local);
    for (let p = frontStart[f], column = 0; p < frontStart[f + 1]; p++, column += rows) {
      for (let e = rowStart[order[p]], end = rowStart[order[p] + 1]; e < end; e++) {
        // Written whether it is kept or not, as the choice could not be predicted.
        const other = position[columns[e]];
        source[count] = e;
        row[count] = order[p];
        place[count] = column + local[other];
        count += (p - 1 - other) >>> 31;
      }
    }
    start[f + 1] = count;
  }
  return {
    start,
    source: source.subarray(0, count),
    row: row.subarray(0, count),
    place: place.subarray(0, count),
  };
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

export const entriesOf = (symbolic: Symbolic, symmetric: boolean): Entries =>
  symmetric ? (symbolic.lower ??= lowerEntries(symbolic)) : (symbolic.all ??= allEntries(symbolic));
