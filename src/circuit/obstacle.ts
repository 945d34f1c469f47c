import { type Groups, groupBy } from "./graph.ts";
import type { Network } from "./network.ts";

/** A step that light would have to take, and cannot. `from` and `to` are nodes. */
export interface Obstacle {
  /**
   * zero: an element whose value is zero. reversed: one that holds only the other way. lost: a mode that
   * the far side of a wire lacks. absent: the part has no such element at all.
   */
  kind: "zero" | "reversed" | "lost" | "absent";
  from: number;
  to: number;
}

/** A way that only needs a setting changed or a part turned round is the likelier one to be meant. */
const COSTS = { open: 0, zero: 2, reversed: 2, lost: 3, absent: 4 } as const;

/** The network with all the steps added that a user might expect light to take. */
export class Obstacles {
  /** For each node, the terminal that it leaves, or −1. */
  readonly terminalOf: Int32Array;
  private readonly from: number[] = [];
  private readonly to: number[] = [];
  private readonly kinds: (keyof typeof COSTS)[] = [];
  private readonly steps: Groups;

  constructor(private readonly network: Network) {
    const { nodeCount, edges, zeroEdges, opposite, firstNode, circuit } = network;
    edges.from.forEach((from, e) => {
      const to = edges.to[e];
      this.add(from, to, "open");
      if (!network.reciprocal) this.add(opposite[to], opposite[from], "reversed");
    });
    zeroEdges.from.forEach((from, e) => this.add(from, zeroEdges.to[e], "zero"));
    this.terminalOf = new Int32Array(nodeCount).fill(-1);
    circuit.partner.forEach((partner, terminal) => {
      // One more node for each part joins all that enters it to all that leaves.
      const hub = nodeCount + circuit.owner[terminal];
      for (let node = firstNode[terminal]; node < firstNode[terminal + 1]; node++) {
        this.terminalOf[node] = terminal;
        this.add(opposite[node], hub, "absent");
        this.add(hub, node, "open");
        if (partner >= 0 && opposite[node] < 0) this.add(node, firstNode[terminal], "lost");
      }
    });
    this.steps = groupBy(this.from, nodeCount + circuit.parts.length);
  }

  /**
   * The first obstacle on the way from a source to a target that has the fewest. It is "none" when light
   * gets through, and "apart" when no wires join them.
   */
  first(sources: readonly number[], targets: readonly number[]): Obstacle | "none" | "apart" {
    const path = this.cheapestPath(sources, new Set(targets));
    if (!path) return "apart";
    for (const [k, step] of path.entries()) {
      const kind = this.kinds[step];
      if (kind !== "open")
        return { kind, from: this.from[step], to: this.to[kind === "absent" ? path[k + 1] : step] };
    }
    return "none";
  }

  private add(from: number, to: number, kind: keyof typeof COSTS): void {
    if (from < 0 || to < 0) return;
    this.from.push(from);
    this.to.push(to);
    this.kinds.push(kind);
  }

  /** Dijkstra's search, with a list of nodes for each whole cost. */
  private cheapestPath(sources: readonly number[], targets: ReadonlySet<number>): number[] | undefined {
    const { start, items } = this.steps;
    const size = this.network.nodeCount + this.network.circuit.parts.length;
    const [best, cameBy] = [new Float64Array(size).fill(Infinity), new Int32Array(size).fill(-1)];
    for (const node of sources) best[node] = 0;
    const waiting: (number[] | undefined)[] = [[...sources]];
    for (const [cost, nodes] of waiting.entries()) {
      for (const node of nodes ?? []) {
        if (best[node] < cost) continue;
        if (targets.has(node)) return this.traceBack(node, cameBy);
        for (let at = start[node]; at < start[node + 1]; at++) {
          const step = items[at];
          const total = cost + COSTS[this.kinds[step]];
          if (total >= best[this.to[step]]) continue;
          best[this.to[step]] = total;
          cameBy[this.to[step]] = step;
          (waiting[total] ??= []).push(this.to[step]);
        }
      }
    }
    return undefined;
  }

  private traceBack(end: number, cameBy: Int32Array): number[] {
    const path: number[] = [];
    for (let step = cameBy[end]; step >= 0; step = cameBy[this.from[step]]) path.push(step);
    return path.reverse();
  }
}
