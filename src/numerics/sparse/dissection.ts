import type { Pattern } from "./matrix.ts";

/** A part with no more unknowns than this is one dense front. */
const LEAF_WEIGHT = 14;
const REMOVED = 0x7fffffff;

/** The nodes in order of elimination. Front f eliminates those from `frontStart[f]` to `frontStart[f + 1]`. */
export interface Ordering {
  nodes: Int32Array;
  frontStart: Int32Array;
}

/**
 * Nested dissection with separators taken from breadth-first level structures (George and Liu, 1978).
 * The fronts come in postorder. `weight` counts the unknowns at each node.
 */
export function dissect(graph: Pattern, weight: Int32Array): Ordering {
  return new Dissection(graph, weight).run();
}

class Dissection {
  /** A part is a run of this array, which is rearranged in place as parts split. */
  private readonly nodes: Int32Array;
  private readonly queue: Int32Array;
  /** The last search to reach a node, or REMOVED once it is in a separator. */
  private readonly visit: Int32Array;
  private readonly level: Int32Array;
  private readonly levelStart: Int32Array;
  private readonly levelWeight: Int32Array;
  /** The weight of a level's nodes that touch the next level: they alone are needed to separate. */
  private readonly cutWeight: Int32Array;
  private readonly inCut: Uint8Array;
  private readonly frontStarts: number[] = [];
  /** Pairs of (start, end) of the connected parts that wait. Each ends in a node far from its middle. */
  private readonly waiting: number[] = [];
  private searches = 0;
  private depth = 0;

  constructor(
    private readonly graph: Pattern,
    private readonly weight: Int32Array,
  ) {
    const array = (): Int32Array => new Int32Array(graph.size + 2);
    [this.nodes, this.queue, this.visit, this.level] = [array(), array(), array(), array()];
    [this.levelStart, this.levelWeight, this.cutWeight] = [array(), array(), array()];
    this.inCut = new Uint8Array(graph.size);
  }

  run(): Ordering {
    const { size, rowStart } = this.graph;
    // A node that touches much of the graph, such as a contact, would flatten every level structure.
    const crowded = Math.max(64, 10 * Math.sqrt(size));
    let [low, high] = [0, size];
    for (let node = 0; node < size; node++) {
      if (rowStart[node + 1] - rowStart[node] <= crowded) this.nodes[low++] = node;
      else this.remove(node, --high);
    }
    if (high < size) this.frontStarts.push(high);
    this.addComponents(0, high, 0);
    for (let end = this.waiting.pop(); end !== undefined; end = this.waiting.pop()) {
      this.split(this.waiting.pop() ?? 0, end);
    }
    this.frontStarts.push(size);
    return { nodes: this.nodes.subarray(0, size), frontStart: Int32Array.from(this.frontStarts).sort() };
  }

  private remove(node: number, position: number): void {
    this.nodes[position] = node;
    this.visit[node] = REMOVED;
  }

  /** Sorts a run into its connected parts. Its nodes were last reached by a search no later than `before`. */
  private addComponents(start: number, end: number, before: number): void {
    let filled = start;
    for (let i = start; filled < end; i++) {
      if (this.visit[this.nodes[i]] > before) continue;
      const next = this.search(this.nodes[i], filled);
      this.waiting.push(filled, next);
      filled = next;
    }
    for (let i = start; i < end; i++) this.nodes[i] = this.queue[i];
  }

  /** Breadth-first search from a root, into the queue from `start`. Returns where the queue ends. */
  private search(root: number, start: number): number {
    const { queue, visit, level, levelStart, levelWeight, cutWeight, inCut, weight } = this;
    const { rowStart, columns } = this.graph;
    const stamp = ++this.searches;
    let tail = start;
    let depth = 0;
    queue[tail++] = root;
    visit[root] = stamp;
    level[root] = 0;
    for (let head = start; head < tail; depth++) {
      levelStart[depth] = head;
      let total = 0;
      let cut = 0;
      for (const levelEnd = tail; head < levelEnd; head++) {
        const node = queue[head];
        let touchesNext = 0;
        for (let e = rowStart[node], end = rowStart[node + 1]; e < end; e++) {
          const other = columns[e];
          if (visit[other] < stamp) {
            visit[other] = stamp;
            level[other] = depth + 1;
            queue[tail++] = other;
            touchesNext = 1;
          } else if (visit[other] === stamp && level[other] > depth) touchesNext = 1;
        }
        inCut[node] = touchesNext;
        total += weight[node];
        cut += touchesNext * weight[node];
      }
      levelWeight[depth] = total;
      cutWeight[depth] = cut;
    }
    levelStart[depth] = tail;
    this.depth = depth;
    return tail;
  }

  private split(start: number, end: number): void {
    const { nodes, queue, inCut, levelStart } = this;
    let total = 0;
    for (let i = start; i < end; i++) total += this.weight[nodes[i]];
    if (total > LEAF_WEIGHT) this.search(nodes[end - 1], start);
    if (total <= LEAF_WEIGHT || this.depth < 3) {
      this.frontStarts.push(start);
      return;
    }
    const best = this.bestLevel(total);
    const [cutStart, cutEnd] = [levelStart[best], levelStart[best + 1]];
    let [low, high] = [start, end];
    for (let i = start; i < cutEnd; i++) {
      if (i >= cutStart && inCut[queue[i]]) this.remove(queue[i], --high);
      else nodes[low++] = queue[i];
    }
    for (let i = cutEnd; i < end; i++) nodes[low + i - cutEnd] = queue[i];
    this.frontStarts.push(high);
    // The near side holds together through the root. The far side may fall apart.
    this.waiting.push(start, low);
    this.addComponents(low, high, this.searches);
  }

  /** The level whose cut is lightest for the balance that it gives. */
  private bestLevel(total: number): number {
    let [best, least, passed] = [1, Infinity, this.levelWeight[0]];
    for (let level = 1; level < this.depth - 1; level++) {
      passed += this.levelWeight[level];
      const cut = this.cutWeight[level];
      const cost = cut / ((passed - cut) * (total - passed));
      if (cost < least) [best, least] = [level, cost];
    }
    return best;
  }
}
