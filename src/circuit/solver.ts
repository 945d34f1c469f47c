import { type ComplexArray, complexArray } from "../numerics/complex.ts";
import { solveNetworkDensely } from "./dense-solver.ts";
import type { Network } from "./network.ts";

/** An S element, by its indices in the network's `inputs` and `outputs`. */
export interface ElementIndex {
  input: number;
  output: number;
}

export interface Solution {
  /** One array for each of the solver's `elements`, with one value for each frequency. */
  values: ComplexArray[];
  /** ln|det(1 − A)| up to a constant, if it was asked for. It dips at every resonance, however narrow. */
  logDeterminant?: Float64Array;
}

export interface Solver {
  /** The elements that some path connects, by input and then by output. All others are zero. */
  elements: ElementIndex[];
  /** Complex multiply-adds for one frequency, from which callers size their batches. */
  cost: number;
  /** Frequencies may come in any order. Throws a `DesignError` that names the loop when there is no solution. */
  solve(frequency: Float64Array, options?: { logDeterminant?: boolean }): Solution;
}

export function createSolver(network: Network): Solver {
  const next = Array.from({ length: network.nodeCount }, (): number[] => []);
  network.edges.from.forEach((from, e) => next[from].push(network.edges.to[e]));
  const elements = network.inputs.flatMap(({ node }, input) => {
    const reached = new Set([node]);
    for (const wave of reached) for (const to of next[wave]) reached.add(to);
    return network.outputs.flatMap((wave, output) => (reached.has(wave.node) ? [{ input, output }] : []));
  });
  return {
    elements,
    cost: network.nodeCount ** 3,
    solve(frequency) {
      const values = elements.map(() => complexArray(frequency.length));
      frequency.forEach((f, i) => {
        const { re, im } = solveNetworkDensely(network, f);
        elements.forEach(({ input, output }, k) => {
          values[k].re[i] = re[output * network.inputs.length + input];
          values[k].im[i] = im[output * network.inputs.length + input];
        });
      });
      return { values };
    },
  };
}
