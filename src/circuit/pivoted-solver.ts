import { C0 } from "../design/constants.ts";
import { formatNumber } from "../design/format-number.ts";
import { fail } from "../design/problem.ts";
import * as C from "../numerics/complex.ts";
import type { Complex } from "../numerics/complex.ts";
import { curveAt } from "./curves.ts";
import { describeParts } from "./describe.ts";
import { groupBy } from "./graph.ts";
import type { Network } from "./network.ts";
import { type Column, PivotedLu, append, emptyColumn } from "./pivoted-lu.ts";
import type { Plan } from "./plan.ts";

/** A pivot below this is rounding, and the matrix is singular. It is also the loss that stands in for none. */
const TRACE = 2 ** -43;
/** A result that moves by more than this share when that loss is doubled has no limit. */
const SETTLED = 1e-4;

interface PointSolution {
  values: Complex[];
  logDeterminant: number;
}

/** The live part of a network at one frequency. Rows and columns follow the plan's order of nodes. */
class PointSystem {
  private readonly place: Int32Array;
  private readonly minusA: Column[];

  constructor(
    private readonly network: Network,
    private readonly plan: Plan,
    private readonly frequency: number,
  ) {
    const { from, to, re, im, curve } = network.edges;
    this.place = new Int32Array(network.nodeCount).fill(-1);
    plan.nodes.forEach((node, k) => (this.place[node] = k));
    const curves: Complex[] = network.curves.map(() => C.ONE);
    for (const k of [...plan.phaseCurves, ...plan.sampledCurves])
      curves[k] = curveAt(network.curves[k], frequency);
    this.minusA = plan.nodes.map(emptyColumn);
    from.forEach((node, e) => {
      const [column, row] = [this.place[node], this.place[to[e]]];
      if (column < 0 || row < 0) return;
      const value = C.mul(C.complex(re[e], im[e]), curve[e] < 0 ? C.ONE : curves[curve[e]]);
      if (!C.isFiniteComplex(value))
        this.refuse("overflow", [to[e]], "has an S element that is not a finite number.");
      append(this.minusA[column], row, -value.re, -value.im);
    });
  }

  /** Factors (1 + loss) − A. */
  factor(loss: number): PivotedLu {
    return new PivotedLu(
      this.minusA.map(({ rows, re, im }, k) => ({
        rows: [...rows, k],
        re: [...re, 1 + loss],
        im: [...im, 0],
      })),
    );
  }

  elements(factors: PivotedLu): Complex[] {
    const { inputs, outputs } = this.network;
    let [solved, waves] = [-1, C.complexArray(0)];
    return this.plan.elements.map(({ input, output }) => {
      if (input !== solved) [solved, waves] = [input, factors.solveUnit(this.place[inputs[input].node])];
      const at = this.place[outputs[output].node];
      const value = C.complex(waves.re[at], waves.im[at]);
      return C.isFiniteComplex(value) ? value : this.refuseOverflow(outputs[output].node);
    });
  }

  refuseOverflow(node = this.network.outputs[this.plan.elements[0].output].node): never {
    return this.refuse(
      "overflow",
      [node],
      "gets more light than a number can hold. Lower the gain before it.",
    );
  }

  /** Names the parts on the loops in which light from an input builds up. */
  refuseLoop(factors: PivotedLu, input: number): never {
    const { re, im } = factors.solveUnit(this.place[this.network.inputs[input].node]);
    const sizes = re.map((value, k) => Math.hypot(value, im[k]));
    const largest = sizes.reduce((a, b) => Math.max(a, b));
    const bright = this.plan.nodes.filter((_, k) => sizes[k] > 1e-6 * largest);
    const fault =
      "returns all of its light in phase, so the field in it grows without bound. Add loss to the loop or lower its gain.";
    return this.refuse("singular-loop", leadingToLoops(this.network, bright), fault, "the loop through ");
  }

  private refuse(code: string, nodes: number[], fault: string, lead = ""): never {
    const { circuit, partOfNode } = this.network;
    const parts = [...new Set(nodes.map((node) => partOfNode[node]))].sort((a, b) => a - b);
    const paths = parts.map((part) => circuit.parts[part].path);
    const wavelength = formatNumber((1e3 * C0) / this.frequency, 10);
    return fail(code, `At ${wavelength} nm ${lead}${describeParts(paths)} ${fault}`, { instance: paths[0] });
  }
}

/** Strips from `nodes` those that only carry light away. */
function leadingToLoops({ nodeCount, edges: { from, to } }: Network, nodes: number[]): number[] {
  const among = new Set(nodes);
  const exits = new Int32Array(nodeCount);
  const heads = to.map((node, e) => (among.has(node) && among.has(from[e]) ? node : -1));
  heads.forEach((node, e) => (exits[from[e]] += node < 0 ? 0 : 1));
  const { start, items } = groupBy(heads, nodeCount);
  const ends = nodes.filter((node) => exits[node] === 0);
  for (const node of ends) {
    for (const e of items.subarray(start[node], start[node + 1]))
      if (--exits[from[e]] === 0) ends.push(from[e]);
  }
  return ends.length < nodes.length ? nodes.filter((node) => exits[node] > 0) : nodes;
}

/**
 * Solves at one frequency with row exchanges. Where the matrix is singular, the answer is the limit as a loss
 * in every wave goes to zero. A passive circuit always has one, as a mode that keeps its light is dark.
 */
export function solveWithPivoting(network: Network, plan: Plan, frequency: number): PointSolution {
  const system = new PointSystem(network, plan, frequency);
  const exact = system.factor(0);
  if (exact.smallestPivot > TRACE)
    return { values: system.elements(exact), logDeterminant: exact.logDeterminant };
  const [near, far] = [system.factor(TRACE), system.factor(2 * TRACE)];
  if (!(near.smallestPivot > 0 && far.smallestPivot > 0)) system.refuseOverflow();
  const farValues = system.elements(far);
  const values = system.elements(near).map((value, k) => {
    const change = C.sub(value, farValues[k]);
    if (C.abs(change) > SETTLED * Math.max(1, C.abs(value))) system.refuseLoop(near, plan.elements[k].input);
    return C.add(value, change);
  });
  return { values, logDeterminant: near.logDeterminant };
}
