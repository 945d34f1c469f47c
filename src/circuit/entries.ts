import type { Network } from "./network.ts";
import { LOAD, ONE, PHASE, SCALE, SCALE_ADD } from "./opcodes.ts";
import type { SymmetricForm } from "./symmetric-form.ts";
import { ABSENT, type Tape } from "./tape.ts";

/** A sine and cosine take about as long as this many multiply-adds. */
const PHASE_COST = 4;

/** A cell of the hash table is two vertices and a value. An empty one has −1 in all three. */
const CELL = 3;

/** A value below ABSENT is the first of an entry's edges, none of which is evaluated yet. It is its own inverse. */
const pending = (edge: number): number => -2 - edge;

/**
 * The slots of the matrix's entries while a plan is written. An edge is evaluated only when its entry is
 * first needed, and a curve is kept only until its last edge, so that few slots are alive at once.
 */
export class Entries {
  /** The network's curves that the plan uses, in the order in which its instructions number them. */
  readonly phaseCurves: number[] = [];
  readonly sampledCurves: number[] = [];
  private cells: Int32Array;
  private count = 0;
  private readonly nextParallel: Int32Array;
  private readonly curveSlots: Int32Array;
  private readonly curveUses: Int32Array;

  constructor(
    private readonly network: Network,
    { edges, sinkOf }: SymmetricForm,
    private readonly tape: Tape,
  ) {
    const { from, to, curve } = network.edges;
    this.cells = new Int32Array(CELL << Math.ceil(Math.log2(6 * edges.length + 4))).fill(ABSENT);
    this.nextParallel = new Int32Array(from.length);
    this.curveSlots = new Int32Array(network.curves.length).fill(ABSENT);
    this.curveUses = new Int32Array(network.curves.length);
    for (const e of edges) {
      const at = this.claim(from[e], sinkOf[to[e]]);
      this.nextParallel[e] = this.cells[at];
      this.cells[at] = pending(e);
      if (curve[e] >= 0) this.curveUses[curve[e]]++;
    }
  }

  /** The slot of S[i][j], or ABSENT. */
  slot(i: number, j: number): number {
    return this.evaluate(this.find(i, j) + 2);
  }

  /** S[i][j] += a b + p q. */
  add(i: number, j: number, a: number, b: number, p: number, q: number): void {
    const at = this.claim(i, j);
    this.cells[at] = this.tape.accumulate(this.evaluate(at), a, b, p, q);
  }

  /** Visits the two vertices of every entry that there has been. */
  forEach(visit: (i: number, j: number) => void): void {
    const { cells } = this;
    for (let at = 0; at < cells.length; at += CELL) if (cells[at] >= 0) visit(cells[at], cells[at + 1]);
  }

  private find(i: number, j: number): number {
    const { cells } = this;
    const low = i < j ? i : j;
    const high = i + j - low;
    const hash = Math.imul(Math.imul(low, 0x2c1b3c6d) + high, 0x9e3779b1);
    let at = CELL * (hash >>> (Math.clz32(cells.length) + 2));
    while (cells[at] >= 0 && (cells[at] !== low || cells[at + 1] !== high)) {
      at = at + CELL === cells.length ? 0 : at + CELL;
    }
    return at;
  }

  /** The place of an entry's value, which is made if need be. */
  private claim(i: number, j: number): number {
    if (2 * CELL * this.count > this.cells.length) this.grow();
    const at = this.find(i, j);
    if (this.cells[at] < 0) {
      this.cells[at] = Math.min(i, j);
      this.cells[at + 1] = Math.max(i, j);
      this.count++;
    }
    return at + 2;
  }

  private grow(): void {
    const old = this.cells;
    this.cells = new Int32Array(2 * old.length).fill(ABSENT);
    this.count = 0;
    for (let at = 0; at < old.length; at += CELL) {
      if (old[at] >= 0) this.cells[this.claim(old[at], old[at + 1])] = old[at + 2];
    }
  }

  private evaluate(at: number): number {
    const first = this.cells[at];
    if (first >= ABSENT) return first;
    const slot = this.tape.take();
    for (let link = first; link !== ABSENT; link = this.nextParallel[pending(link)]) {
      const curve = this.network.edges.curve[pending(link)];
      const factor = curve < 0 ? ONE : this.curveSlot(curve);
      this.tape.write(link === first ? SCALE : SCALE_ADD, slot, factor, pending(link));
      if (curve >= 0 && --this.curveUses[curve] === 0) this.tape.free(factor);
    }
    return (this.cells[at] = slot);
  }

  private curveSlot(curve: number): number {
    if (this.curveSlots[curve] !== ABSENT) return this.curveSlots[curve];
    const slot = this.tape.take();
    if (this.network.curves[curve].kind === "phase") {
      this.tape.write(PHASE, slot, this.phaseCurves.push(curve) - 1);
      this.tape.cost += PHASE_COST - 1;
    } else this.tape.write(LOAD, slot, this.sampledCurves.push(curve) - 1);
    return (this.curveSlots[curve] = slot);
  }
}
