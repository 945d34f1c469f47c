import { dissect } from "./dissection.ts";
import { type Entries, numberRows } from "./entries.ts";
import { adjacency, compress } from "./graph.ts";
import { type Pattern, groupBy } from "./matrix.ts";

/** What follows from a matrix's pattern alone. It serves every factorisation of that pattern. */
export interface Symbolic {
  pattern: Pattern;
  /** The unknowns in order of elimination. */
  order: Int32Array;
  /** The place of each unknown in that order. */
  position: Int32Array;
  /** Front f eliminates the positions from `frontStart[f]` to `frontStart[f + 1]`. Fronts are in postorder. */
  frontStart: Int32Array;
  children: Int32Array;
  /** The later positions that each front touches, rising, from `borderStart[f]` on. */
  borderStart: Int32Array;
  border: Int32Array;
  /** Where each border position lies in the parent's front. */
  inParent: Int32Array;
  /** Made when a symmetric, or a general, matrix is first factorised. */
  lower?: Entries;
  all?: Entries;
}

export function analyse(pattern: Pattern): Symbolic {
  const full = adjacency(pattern);
  const { order, frontStart } = orderUnknowns(full);
  const position = new Int32Array(pattern.size);
  for (let p = 0; p < pattern.size; p++) position[order[p]] = p;
  const tree = findBorders(full, order, position, frontStart);
  return { pattern, order, position, frontStart, ...tree, inParent: placeInParents(frontStart, tree) };
}

function orderUnknowns(full: Pattern): Pick<Symbolic, "order" | "frontStart"> {
  const { graph, groupOf } = compress(full);
  if (graph === full) {
    const { nodes, frontStart } = dissect(graph, new Int32Array(graph.size).fill(1));
    return { order: nodes, frontStart };
  }
  const { start, items } = groupBy(groupOf, graph.size);
  const weight = new Int32Array(graph.size);
  for (let group = 0; group < graph.size; group++) weight[group] = start[group + 1] - start[group];
  const groups = dissect(graph, weight);
  const order = new Int32Array(full.size);
  const frontStart = new Int32Array(groups.frontStart.length);
  let count = 0;
  for (let f = 1; f < frontStart.length; f++) {
    for (let i = groups.frontStart[f - 1]; i < groups.frontStart[f]; i++) {
      for (let at = start[groups.nodes[i]]; at < start[groups.nodes[i] + 1]; at++) order[count++] = items[at];
    }
    frontStart[f] = count;
  }
  return { order, frontStart };
}

type Tree = Pick<Symbolic, "children" | "borderStart" | "border">;

/** A front's border is its own later neighbours, and what is left of its children's borders. */
function findBorders(graph: Pattern, order: Int32Array, position: Int32Array, frontStart: Int32Array): Tree {
  const { size, rowStart, columns } = graph;
  const fronts = frontStart.length - 1;
  const children = new Int32Array(fronts);
  const borderStart = new Int32Array(fronts + 1);
  const takenBy = new Int32Array(size).fill(-1);
  // The fronts that have no parent yet, and the lowest of them whose border begins at each position.
  const orphans: number[] = [];
  const lowestOrphan = new Int32Array(size).fill(fronts);
  let border = new Int32Array(6 * size);
  let count = 0;
  for (let f = 0; f < fronts; f++) {
    const end = frontStart[f + 1];
    if (count + size > border.length) {
      const larger = new Int32Array(2 * border.length);
      larger.set(border);
      border = larger;
    }
    let lowest = orphans.length;
    for (let p = frontStart[f]; p < end; p++) {
      lowest = Math.min(lowest, lowestOrphan[p]);
      for (let e = rowStart[order[p]], last = rowStart[order[p] + 1]; e < last; e++) {
        const later = position[columns[e]];
        if (later < end || takenBy[later] === f) continue;
        takenBy[later] = f;
        border[count++] = later;
      }
    }
    // Updates wait on a stack, so a front takes all of them down to the lowest that touches it.
    children[f] = orphans.length - lowest;
    while (orphans.length > lowest) {
      const child = orphans.pop() ?? 0;
      for (let at = borderStart[child]; at < borderStart[child + 1]; at++) {
        if (border[at] < end || takenBy[border[at]] === f) continue;
        takenBy[border[at]] = f;
        border[count++] = border[at];
      }
    }
    sortRun(border, borderStart[f], count);
    borderStart[f + 1] = count;
    if (count === borderStart[f]) continue;
    const nearest = border[borderStart[f]];
    lowestOrphan[nearest] = Math.min(lowestOrphan[nearest], orphans.push(f) - 1);
  }
  return { children, borderStart, border: border.subarray(0, count) };
}

/** Most borders are short, and nearly in order. */
function sortRun(values: Int32Array, start: number, end: number): void {
  if (end - start > 48) {
    values.subarray(start, end).sort();
    return;
  }
  for (let i = start + 1; i < end; i++) {
    const value = values[i];
    let j = i;
    for (; j > start && values[j - 1] > value; j--) values[j] = values[j - 1];
    values[j] = value;
  }
}

function placeInParents(frontStart: Int32Array, { children, borderStart, border }: Tree): Int32Array {
  const fronts = { frontStart, borderStart, border };
  const inParent = new Int32Array(border.length);
  const local = new Int32Array(frontStart[children.length]);
  const orphans: number[] = [];
  for (let f = 0; f < children.length; f++) {
    if (children[f] > 0) numberRows(fronts, f, local);
    for (let taken = 0; taken < children[f]; taken++) {
      const child = orphans.pop() ?? 0;
      for (let at = borderStart[child], end = borderStart[child + 1]; at < end; at++)
        inParent[at] = local[border[at]];
    }
    if (borderStart[f + 1] > borderStart[f]) orphans.push(f);
  }
  return inParent;
}
