import { dissect } from "./dissection.ts";
import { type Entries, type Fronts, describeFronts } from "./fronts.ts";
import { adjacency, compress } from "./graph.ts";
import { type Pattern, groupBy } from "./matrix.ts";

/** What follows from a matrix's pattern alone. It serves every factorisation of that pattern. */
export interface Symbolic extends Omit<Fronts, "lower"> {
  pattern: Pattern;
  /** The unknowns in order of elimination. */
  order: Int32Array;
  /** Front f eliminates the positions from `frontStart[f]` to `frontStart[f + 1]`. Fronts are in postorder. */
  frontStart: Int32Array;
  /** For a symmetric matrix. A pattern that is not symmetric has none. */
  lower?: Entries;
  /** Made when a general matrix is first factorised. */
  all?: Entries;
}

export function analyse(pattern: Pattern): Symbolic {
  const full = adjacency(pattern);
  const { order, frontStart } = orderUnknowns(full);
  const { lower, ...fronts } = describeFronts(full, order, frontStart);
  return { pattern, order, frontStart, ...fronts, lower: full === pattern ? lower : undefined };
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
