import { groupBy } from "./graph.ts";
import { MinHeap } from "./min-heap.ts";
import type { Edges } from "./network.ts";
import type { SymmetricForm } from "./symmetric-form.ts";
import { checkWork } from "./tape.ts";

export interface Ordering {
  /** The nodes, in the order of their elimination. */
  nodes: number[];
  /** For each vertex of a pivot, the other vertices with which it has an entry when its turn comes. */
  neighbours: number[][];
}

const NONE: number[] = [];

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

  score(pivot: number): number {
    return this.updates(pivot);
  }

  eliminate(pivot: number): void {
    const u = this.form.pivots[pivot];
    const v = this.form.sinkOf[u];
    checkWork((this.work += this.updates(pivot)));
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

/** Orders the pivots so that elimination makes few new entries. Refuses a circuit that needs too many. */
export function orderPivots(form: SymmetricForm, edges: Edges): Ordering {
  const { pivots, pivotOf, sinkOf } = form;
  const pattern = new Pattern(form, edges);
  const queue = new MinHeap(new Float64Array(pivots.length).map((_, pivot) => pattern.score(pivot)));
  const greedy: number[] = [];
  const [earlier, later]: number[][] = [[], []];
  const rescore = (pivot: number, vertices: number[]): void => {
    for (const vertex of vertices) {
      const next = pivotOf[vertex];
      if (next < 0) continue;
      queue.update(next, pattern.score(next));
      earlier.push(pivot);
      later.push(next);
    }
  };
  while (greedy.length < pivots.length) {
    const pivot = queue.pop();
    greedy.push(pivot);
    pattern.eliminate(pivot);
    rescore(pivot, pattern.neighbours[pivots[pivot]]);
    rescore(pivot, pattern.neighbours[sinkOf[pivots[pivot]]]);
  }
  const nodes = depthFirst(greedy, earlier, later).map((pivot) => pivots[pivot]);
  return { nodes, neighbours: pattern.neighbours };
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
