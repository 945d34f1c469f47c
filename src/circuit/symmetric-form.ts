import { groupBy, nodesOf, spread } from "./graph.ts";
import type { Network } from "./network.ts";

/**
 * The live part of a network as a symmetric matrix S, so that one algorithm serves all circuits.
 *
 * Each node has two vertices: its source, whose number is the node's own, and its sink. An edge a → b is the
 * entry S[source a][sink b]. In a reciprocal network the sink of a wave is the source of the opposite wave,
 * so an edge and its twin are one entry, and the work is halved.
 */
export interface SymmetricForm {
  vertexCount: number;
  sinkOf: Int32Array;
  /** The nodes to eliminate. With `folded`, each stands for the opposite wave as well. */
  pivots: number[];
  /** For each vertex, the index in `pivots` of the node that it goes with, or −1 if it stays to the end. */
  pivotOf: Int32Array;
  /** The edges that make up the entries. */
  edges: number[];
  folded: boolean;
  /** The outputs are pivots too, and their values come from back-substitution. */
  substitutes: boolean;
  live: Uint8Array;
}

/** 1 for each node on a path from an input to an output. No other node can affect a result. */
function findLiveNodes({ nodeCount, edges: { from, to }, inputs, outputs }: Network): Uint8Array {
  const [lit, live] = [new Uint8Array(nodeCount), new Uint8Array(nodeCount)];
  for (const node of spread(nodesOf(inputs), groupBy(from, nodeCount), to)) lit[node] = 1;
  for (const node of spread(nodesOf(outputs), groupBy(to, nodeCount), from)) live[node] = lit[node];
  return live;
}

export function toSymmetricForm(network: Network): SymmetricForm {
  const { nodeCount, opposite, inputs, outputs } = network;
  const live = findLiveNodes(network);
  // Carrying a row for each output through the elimination is the cheaper way only while they are few.
  const substitutes = outputs.length > 2 * inputs.length + 16;
  const inner = live.slice();
  for (const node of nodesOf(substitutes ? inputs : [...inputs, ...outputs])) inner[node] = 0;
  const folded =
    network.reciprocal && !substitutes && inner.every((is, node) => is === 0 || inner[opposite[node]] === 1);

  const sinkOf = new Int32Array(nodeCount);
  const pivotOf = new Int32Array(2 * nodeCount).fill(-1);
  const pivots: number[] = [];
  for (let node = 0; node < nodeCount; node++) {
    const sink = folded && opposite[node] >= 0 ? opposite[node] : nodeCount + node;
    sinkOf[node] = sink;
    if (inner[node] === 1 && node < sink) pivotOf[node] = pivotOf[sink] = pivots.push(node) - 1;
  }
  const { from, to } = network.edges;
  const edges: number[] = [];
  for (let e = 0; e < from.length; e++) {
    if (live[from[e]] === 1 && live[to[e]] === 1 && from[e] <= sinkOf[to[e]]) edges.push(e);
  }
  return { vertexCount: 2 * nodeCount, sinkOf, pivots, pivotOf, edges, folded, substitutes, live };
}
