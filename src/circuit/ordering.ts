import { analyse } from "../numerics/sparse/symbolic.ts";
import { groupBy } from "./graph.ts";
import { MinHeap } from "./min-heap.ts";
import type { Edges } from "./network.ts";
import type { SymmetricForm } from "./symmetric-form.ts";
import { MOST_WORK, checkWork } from "./tape.ts";

export interface Ordering {
  /** The nodes, in the order of their elimination. */
  nodes: number[];
  /** For each vertex of a pivot, the other vertices with which it has an entry when its turn comes. */
  neighbours: number[][];
}

const NONE: number[] = [];
/** With more updates than this for each pivot, a circuit is a mesh, for which dissection is worth a try. */
const MESH_UPDATES = 40;
/** Pivots with no more updates than this, such as those along a guide, are eliminated before a dissection. */
const FEW_UPDATES = 9;

/** The pattern of the matrix as pivots are eliminated from it. */
class Pattern {
  /** Leaves out the vertex itself and the other vertex of its pivot. Vertices that stay have no list. */
  readonly neighbours: number[][] = [];
  /** Multiply-adds so far. */
  work = 0;
  private readonly diagonal: Uint8Array;
  private readonly marks: Int32Array;
  private mark = 0;

  constructor(
    private readonly form: SymmetricForm,
    { from, to }: Edges,
  ) {
    const { vertexCount, pivotOf, sinkOf } = form;
    this.diagonal = new Uint8Array(vertexCount);
    this.marks = new Int32Array(vertexCount);
    for (let vertex = 0; vertex < vertexCount; vertex++)
      this.neighbours.push(pivotOf[vertex] < 0 ? NONE : []);
    for (const e of form.edges) {
      const a = from[e];
      const b = sinkOf[to[e]];
      if (a === b) this.diagonal[a] = 1;
      if (pivotOf[a] === pivotOf[b]) continue;
      if (pivotOf[a] >= 0) this.neighbours[a].push(b);
      if (pivotOf[b] >= 0) this.neighbours[b].push(a);
    }
    for (let vertex = 0; vertex < vertexCount; vertex++) if (pivotOf[vertex] >= 0) this.tidy(vertex, -2);
  }

  /** Markowitz's count: the entries that eliminating the pivot would update. */
  updates(pivot: number): number {
    const u = this.form.pivots[pivot];
    const v = this.form.sinkOf[u];
    const a = this.neighbours[u].length;
    const b = this.neighbours[v].length;
    return a * b + (this.diagonal[v] * a * (a + 1) + this.diagonal[u] * b * (b + 1)) / 2;
  }

  /** The pivots that share an entry with this one, some of them twice. */
  forEachNear(pivot: number, visit: (other: number) => void): void {
    const { pivots, pivotOf, sinkOf } = this.form;
    for (const vertex of this.neighbours[pivots[pivot]]) if (pivotOf[vertex] >= 0) visit(pivotOf[vertex]);
    for (const vertex of this.neighbours[sinkOf[pivots[pivot]]])
      if (pivotOf[vertex] >= 0) visit(pivotOf[vertex]);
  }

  eliminate(pivot: number): void {
    const u = this.form.pivots[pivot];
    const v = this.form.sinkOf[u];
    this.work += this.updates(pivot);
    // Joining would take as long as the work, which is about to be refused.
    if (this.work > MOST_WORK) return;
    this.join(pivot, this.neighbours[u], this.neighbours[v], this.diagonal[v] === 1);
    this.join(pivot, this.neighbours[v], this.neighbours[u], this.diagonal[u] === 1);
  }

  /** Gives each of `side` an entry with each of `across`, and with each other if the pivot reflects. */
  private join(pivot: number, side: number[], across: number[], reflects: boolean): void {
    for (const vertex of side) {
      if (this.form.pivotOf[vertex] < 0) continue;
      this.tidy(vertex, pivot);
      this.extend(vertex, across);
      if (reflects) this.extend(vertex, side);
    }
  }

  /** Drops repeats and the vertices of `pivot` from a list, and marks what is left. */
  private tidy(vertex: number, pivot: number): void {
    const { marks, form } = this;
    const list = this.neighbours[vertex];
    const mark = ++this.mark;
    let kept = 0;
    for (let k = 0; k < list.length; k++) {
      const other = list[k];
      if (form.pivotOf[other] === pivot || marks[other] === mark) continue;
      marks[other] = mark;
      list[kept++] = other;
    }
    while (list.length > kept) list.pop();
  }

  private extend(vertex: number, others: number[]): void {
    const { marks, mark } = this;
    const { pivotOf } = this.form;
    const list = this.neighbours[vertex];
    for (let k = 0; k < others.length; k++) {
      const other = others[k];
      if (marks[other] === mark) continue;
      marks[other] = mark;
      if (other === vertex) this.diagonal[vertex] = 1;
      else if (pivotOf[other] !== pivotOf[vertex]) list.push(other);
    }
  }
}

/** Nested dissection of the pivots that are not yet eliminated. */
function dissect(pattern: Pattern, left: number[]): number[] {
  const indices = new Map(left.map((pivot, i) => [pivot, i]));
  const [rowStart, columns] = [new Int32Array(left.length + 1), [] as number[]];
  left.forEach((pivot, i) => {
    const near = new Set([i]);
    pattern.forEachNear(pivot, (other) => near.add(indices.get(other)!));
    for (const column of near) rowStart[i + 1] = columns.push(column);
  });
  const { order } = analyse({ size: left.length, rowStart, columns: Int32Array.from(columns) });
  return Array.from(order, (i) => left[i]);
}

/** Takes the cheapest pivot while it has at most `greedyUpTo` updates, and dissects the rest. Past `mostWork` it gives no nodes. */
function tryOrder(
  form: SymmetricForm,
  edges: Edges,
  greedyUpTo: number,
  mostWork: number,
): Ordering & { work: number } {
  const { pivots } = form;
  const pattern = new Pattern(form, edges);
  const queue = new MinHeap(new Float64Array(pivots.length).map((_, pivot) => pattern.updates(pivot)));
  const [order, earlier, later]: number[][] = [[], [], []];
  const eliminate = (pivot: number): void => {
    order.push(pivot);
    pattern.eliminate(pivot);
    pattern.forEachNear(pivot, (next) => {
      earlier.push(pivot);
      later.push(next);
    });
  };
  const rescore = (pivot: number): void => queue.update(pivot, pattern.updates(pivot));
  while (order.length < pivots.length && pattern.work <= mostWork) {
    const pivot = queue.pop();
    if (pattern.updates(pivot) <= greedyUpTo) {
      eliminate(pivot);
      pattern.forEachNear(pivot, rescore);
      continue;
    }
    const done = new Set(order);
    const left = [...pivots.keys()].filter((other) => !done.has(other));
    for (const next of dissect(pattern, left)) if (pattern.work <= mostWork) eliminate(next);
  }
  const { work, neighbours } = pattern;
  const nodes = work > mostWork ? [] : depthFirst(order, earlier, later).map((pivot) => pivots[pivot]);
  return { nodes, neighbours, work };
}

/** Orders the pivots so that elimination makes few new entries. Refuses a circuit that needs too many. */
export function orderPivots(form: SymmetricForm, edges: Edges): Ordering {
  const greedy = tryOrder(form, edges, Infinity, MOST_WORK);
  const isMesh = greedy.work > Math.min(MESH_UPDATES * form.pivots.length, MOST_WORK);
  const dissected = isMesh && tryOrder(form, edges, FEW_UPDATES, Math.min(greedy.work, MOST_WORK));
  const best = dissected && dissected.work < greedy.work ? dissected : greedy;
  checkWork(best.work);
  return best;
}

/**
 * The greedy order hops all over the circuit. This one does the same arithmetic, as it keeps each earlier[k]
 * before later[k], but it finishes one region before it starts the next, so few values are alive at once.
 */
function depthFirst(greedy: number[], earlier: number[], later: number[]): number[] {
  const { start, items } = groupBy(later, greedy.length);
  const cursor = start.slice(1);
  const seen = new Uint8Array(greedy.length);
  const [order, stack]: number[][] = [[], []];
  const visit = (pivot: number): void => {
    if (seen[pivot] === 0) stack.push(pivot);
    seen[pivot] = 1;
  };
  for (let k = greedy.length - 1; k >= 0; k--) {
    visit(greedy[k]);
    while (stack.length > 0) {
      const pivot = stack[stack.length - 1];
      if (cursor[pivot] > start[pivot]) visit(earlier[items[--cursor[pivot]]]);
      else order.push(stack.pop()!);
    }
  }
  return order;
}
