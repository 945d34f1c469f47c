import * as C from "../numerics/complex.ts";
import type { ComplexArray } from "../numerics/complex.ts";
import { solveDense } from "../numerics/dense.ts";
import { curveAt } from "./curves.ts";
import type { Network } from "./network.ts";

/**
 * Solves (1 − A) x = inputs at one frequency as a full matrix. It is slow and plain, and exists to check
 * the planned solver. The result is row-major: one row for each output, one column for each input.
 */
export function solveNetworkDensely(network: Network, frequency: number): ComplexArray {
  const { nodeCount: n, edges, inputs, outputs } = network;
  const curves = network.curves.map((curve) => curveAt(curve, frequency));
  const [matrix, waves] = [C.complexArray(n * n), C.complexArray(n * inputs.length)];
  // The least possible loss keeps a closed, dark loop from making the matrix singular.
  for (let i = 0; i < n; i++) matrix.re[i * n + i] = 1 + Number.EPSILON;
  edges.from.forEach((from, e) => {
    const { re, im } = C.mul(C.complex(edges.re[e], edges.im[e]), curves[edges.curve[e]] ?? C.ONE);
    matrix.re[edges.to[e] * n + from] -= re;
    matrix.im[edges.to[e] * n + from] -= im;
  });
  inputs.forEach(({ node }, column) => (waves.re[node * inputs.length + column] = 1));
  solveDense(matrix, waves, n, inputs.length);
  const result = C.complexArray(outputs.length * inputs.length);
  outputs.forEach(({ node }, row) => {
    const [start, end] = [node * inputs.length, (node + 1) * inputs.length];
    result.re.set(waves.re.subarray(start, end), row * inputs.length);
    result.im.set(waves.im.subarray(start, end), row * inputs.length);
  });
  return result;
}
