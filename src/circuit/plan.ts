import { Entries } from "./entries.ts";
import type { Network } from "./network.ts";
import { INVERT, INVERT_PAIR, ONE, SCALE, STORE } from "./opcodes.ts";
import { type Ordering, orderPivots } from "./ordering.ts";
import { type SymmetricForm, toSymmetricForm } from "./symmetric-form.ts";
import { ABSENT, Tape, checkWork } from "./tape.ts";

/** An S element, by its indices in the network's `inputs` and `outputs`. */
export interface ElementIndex {
  input: number;
  output: number;
}

/** The arithmetic that solves a network at any frequency. It depends on the graph alone, and on no value. */
export interface Plan {
  code: Int32Array;
  slotCount: number;
  /** In complex multiply-adds for one frequency. */
  cost: number;
  phaseCurves: number[];
  /** The staging area has a row for each of these, and then the rows of the results. */
  sampledCurves: number[];
  rowCount: number;
  elements: ElementIndex[];
  /** The row of each element. Reciprocal elements share one. */
  rows: number[];
  /** Each pivot stands for two waves. */
  folded: boolean;
  /** All the live nodes, in an order that makes little fill. */
  nodes: number[];
}

/** In place of an edge's number: the constant 0, which the kernel keeps before those of the edges. */
const ZERO_CONSTANT = -1;

/** A node's value is `gain` times the sum of `weights` times the values of `sources`. */
interface Equation {
  node: number;
  gain: number;
  sources: number[];
  weights: number[];
}

interface Result extends ElementIndex {
  row: number;
}

/**
 * Eliminating the vertices u and v of a pivot adds [Sᵢᵤ Sᵢᵥ] G [Sⱼᵤ Sⱼᵥ]ᵀ to each Sᵢⱼ, where
 * G = [[Sᵥᵥ, 1 − Sᵤᵥ], [1 − Sᵤᵥ, Sᵤᵤ]] / ((1 − Sᵤᵥ)² − Sᵤᵤ Sᵥᵥ) sums all the trips round the pivot's loops.
 */
class Planner {
  readonly tape = new Tape();
  readonly entries: Entries;
  rowCount = 0;
  private readonly equations: Equation[] = [];
  /** The slots of each vertex's entries with u and with v, for the pivot at hand. */
  private readonly withU: Int32Array;
  private readonly withV: Int32Array;
  private readonly inputAt: Int32Array;
  private readonly front: Int32Array;
  private guu = ABSENT;
  private guv = ONE;
  private gvv = ABSENT;

  constructor(
    private readonly network: Network,
    private readonly form: SymmetricForm,
    private readonly neighbours: Ordering["neighbours"],
  ) {
    this.entries = new Entries(network, form, this.tape);
    this.withU = new Int32Array(form.vertexCount).fill(ABSENT);
    this.withV = this.withU.slice();
    this.inputAt = this.withU.slice();
    this.front = this.withU.slice();
    network.inputs.forEach(({ node }, input) => (this.inputAt[node] = input));
  }

  eliminate(node: number): void {
    const { neighbours, entries, tape, withU, withV } = this;
    const sink = this.form.sinkOf[node];
    // The entries with u are the ones multiplied by G, so u is the vertex that has fewer.
    const u = neighbours[node].length <= neighbours[sink].length ? node : sink;
    const v = node + sink - u;
    for (const i of neighbours[u]) withU[i] = entries.slot(i, u);
    for (const i of neighbours[v]) withV[i] = entries.slot(i, v);
    this.invert(u, v);
    this.update(neighbours[u], neighbours[v]);
    if (this.form.substitutes) this.keepEquation(node, neighbours[sink], sink === u ? withU : withV);
    this.release(neighbours[u], withU);
    this.release(neighbours[v], withV);
    tape.free(this.guu);
    tape.free(this.guv);
    tape.free(this.gvv);
  }

  private release(vertices: number[], slots: Int32Array): void {
    for (const i of vertices) {
      this.tape.free(slots[i]);
      slots[i] = ABSENT;
    }
  }

  private invert(u: number, v: number): void {
    const { entries, tape } = this;
    const loop = entries.slot(u, v);
    this.guu = entries.slot(v, v);
    this.gvv = entries.slot(u, u);
    if (this.guu !== ABSENT && this.gvv !== ABSENT) {
      this.guv = loop === ABSENT ? tape.take() : loop;
      if (loop === ABSENT) tape.write(SCALE, this.guv, ONE, ZERO_CONSTANT);
      tape.write(INVERT_PAIR, this.guv, this.guu, this.gvv);
      return;
    }
    this.guv = loop === ABSENT ? ONE : loop;
    if (loop === ABSENT) return;
    tape.write(INVERT, loop);
    // Light that is turned back passes the loop twice.
    this.guu = this.times(this.times(this.guu, loop), loop);
    this.gvv = this.times(this.times(this.gvv, loop), loop);
  }

  /** Gives up the first factor's slot. */
  private times(value: number, factor: number): number {
    const product = this.tape.accumulate(ABSENT, value, factor);
    this.tape.free(value);
    return product;
  }

  /** Lines up the vertices with u alone, with both, and with v alone, then updates each pair once. */
  private update(nearU: number[], nearV: number[]): void {
    const { front, withU, withV } = this;
    let size = 0;
    for (const i of nearU) if (withV[i] === ABSENT) front[size++] = i;
    const firstV = size;
    for (const i of nearU) if (withV[i] !== ABSENT) front[size++] = i;
    for (const i of nearV) if (withU[i] === ABSENT) front[size++] = i;
    for (let k = 0; k < size; k++) this.updateRow(k, nearU.length, firstV, size);
  }

  private updateRow(k: number, endU: number, firstV: number, size: number): void {
    const { front, withU, withV, inputAt, tape } = this;
    const { pivotOf } = this.form;
    const i = front[k];
    const towardU = k < endU ? this.weigh(withV[i], withU[i], this.guu) : ABSENT;
    const towardV = firstV < size ? this.weigh(withU[i], withV[i], this.gvv) : ABSENT;
    const isOutput = pivotOf[i] < 0 && inputAt[i] < 0;
    const end = towardV !== ABSENT ? size : towardU !== ABSENT ? endU : 0;
    for (let m = towardU !== ABSENT ? k : Math.max(k, firstV); m < end; m++) {
      const j = front[m];
      if (isOutput && pivotOf[j] < 0 && inputAt[j] < 0) continue;
      this.entries.add(i, j, towardU, withU[j], towardV, withV[j]);
    }
    if (towardU !== withV[i]) tape.free(towardU);
    if (towardV !== withU[i]) tape.free(towardV);
  }

  /** through × Gᵤᵥ + back × reflection. It is the slot `through` itself when that needs no arithmetic. */
  private weigh(through: number, back: number, reflection: number): number {
    if (this.guv === ONE && (back === ABSENT || reflection === ABSENT)) return through;
    return this.tape.accumulate(ABSENT, through, this.guv, back, reflection);
  }

  /** Takes over the slots that back-substitution needs, so that they are not freed. */
  private keepEquation(node: number, sources: number[], slots: Int32Array): void {
    this.equations.push({ node, gain: this.guv, sources, weights: sources.map((i) => slots[i]) });
    for (const i of sources) slots[i] = ABSENT;
    this.guv = ONE;
  }

  private store(slot: number): number {
    const row = this.entries.sampledCurves.length + this.rowCount++;
    this.tape.write(STORE, slot, row);
    return row;
  }

  /** The entries that are left when every pivot is gone. */
  readExternalBlock(): Result[] {
    const { inputAt, entries } = this;
    const outputAt = new Int32Array(this.form.vertexCount).fill(-1);
    this.network.outputs.forEach(({ node }, output) => (outputAt[this.form.sinkOf[node]] = output));
    const isElement = (i: number, j: number): boolean => inputAt[i] >= 0 && outputAt[j] >= 0;
    const found: { i: number; j: number; slot: number }[] = [];
    entries.forEach((i, j) => {
      if (isElement(i, j) || isElement(j, i)) found.push({ i, j, slot: entries.slot(i, j) });
    });
    const results: Result[] = [];
    for (const { i, j, slot } of found) {
      const row = this.store(slot);
      if (isElement(i, j)) results.push({ input: inputAt[i], output: outputAt[j], row });
      if (i !== j && isElement(j, i)) results.push({ input: inputAt[j], output: outputAt[i], row });
    }
    return results.sort((a, b) => a.input - b.input || a.output - b.output);
  }

  /** Finds every wave for one input at a time, from the last pivot back to the first. */
  substitute(): Result[] {
    const { network, tape } = this;
    const equations = this.equations.toReversed();
    checkWork(network.inputs.length * equations.length);
    return network.inputs.flatMap(({ node: start }, input) => {
      const values = new Int32Array(network.nodeCount).fill(ABSENT);
      values[start] = ONE;
      for (const { node, gain, sources, weights } of equations) {
        const sum = sources.reduce((slot, i, k) => tape.accumulate(slot, weights[k], values[i]), ABSENT);
        values[node] = gain === ONE ? sum : this.times(sum, gain);
      }
      const results = network.outputs.flatMap(({ node }, output) =>
        values[node] === ABSENT ? [] : [{ input, output, row: this.store(values[node]) }],
      );
      for (const slot of values) tape.free(slot);
      return results;
    });
  }
}

/** Throws a `DesignError` when the plan would be too large. */
export function makePlan(network: Network): Plan {
  const form = toSymmetricForm(network);
  const { nodes, neighbours } = orderPivots(form, network.edges);
  const planner = new Planner(network, form, neighbours);
  for (const node of nodes) planner.eliminate(node);
  const results = form.substitutes ? planner.substitute() : planner.readExternalBlock();
  const { tape, entries } = planner;
  return {
    code: tape.finish(),
    slotCount: tape.slotCount,
    cost: tape.cost,
    phaseCurves: entries.phaseCurves,
    sampledCurves: entries.sampledCurves,
    rowCount: entries.sampledCurves.length + planner.rowCount,
    elements: results.map(({ input, output }) => ({ input, output })),
    rows: results.map(({ row }) => row),
    folded: form.folded,
    nodes: listLiveNodes(form, nodes),
  };
}

function listLiveNodes({ folded, sinkOf, pivotOf, live }: SymmetricForm, pivots: number[]): number[] {
  const nodes: number[] = [];
  for (const node of pivots) {
    nodes.push(node);
    if (folded) nodes.push(sinkOf[node]);
  }
  for (let node = 0; node < live.length; node++) if (live[node] === 1 && pivotOf[node] < 0) nodes.push(node);
  return nodes;
}
