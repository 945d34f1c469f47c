import { complexArray } from "../numerics/complex.ts";
import type { Network } from "./network.ts";
import { solveWithPivoting } from "./pivoted-solver.ts";
import { planFor } from "./plan-cache.ts";
import type { ElementIndex } from "./plan.ts";
import { Replay, type Solution } from "./replay.ts";

export type { ElementIndex, Solution };

export interface Solver {
  /** The elements that some path connects, by input and then by output. All others are zero. */
  elements: ElementIndex[];
  /** Complex multiply-adds for one frequency, from which callers size their batches. */
  cost: number;
  /** Frequencies may come in any order. Throws a `DesignError` that names the loop when there is no solution. */
  solve(frequency: Float64Array, options?: { logDeterminant?: boolean }): Solution;
  /** As `solve`, but writes to the caller's arrays from `offset` on. */
  solveInto(frequency: Float64Array, solution: Solution, offset: number): void;
}

/** Throws a `DesignError` when the circuit is too large to solve. */
export function createSolver(network: Network): Solver {
  const plan = planFor(network);
  const replay = new Replay(network, plan);

  function solveInto(frequency: Float64Array, solution: Solution, offset: number): void {
    for (const i of replay.run(frequency, solution, offset)) {
      const point = solveWithPivoting(network, plan, frequency[i]);
      point.values.forEach(({ re, im }, k) => {
        solution.values[k].re[offset + i] = re;
        solution.values[k].im[offset + i] = im;
      });
      if (solution.logDeterminant) solution.logDeterminant[offset + i] = point.logDeterminant;
    }
  }

  return {
    elements: [...plan.elements],
    cost: plan.cost,
    solveInto,
    solve(frequency, options) {
      const solution: Solution = { values: plan.elements.map(() => complexArray(frequency.length)) };
      if (options?.logDeterminant) solution.logDeterminant = new Float64Array(frequency.length);
      solveInto(frequency, solution, 0);
      return solution;
    },
  };
}
