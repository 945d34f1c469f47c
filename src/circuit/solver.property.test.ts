import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { linspace } from "../design/grid.ts";
import { solveNetworkDensely } from "./dense-solver.ts";
import { solveWithPivoting } from "./pivoted-solver.ts";
import { forgetPlans, planFor } from "./plan-cache.ts";
import { createSolver } from "./solver.ts";
import { BAND, networkOf, randomDesigns } from "./test-circuits.ts";

const FREQUENCY = Float64Array.of(1.91e14, 1.8843e14, 1.9777e14);
const check = (traits, numRuns, test) =>
  fc.assert(fc.property(randomDesigns(traits), test), { seed: 1550, numRuns });

/** For each frequency, the whole matrix, laid out as the dense solver lays it out. */
function matrices(network) {
  const solver = createSolver(network);
  const { values } = solver.solve(FREQUENCY);
  const size = network.inputs.length * network.outputs.length;
  return [...FREQUENCY].map((_, i) => {
    const [re, im] = [new Float64Array(size), new Float64Array(size)];
    solver.elements.forEach(({ input, output }, k) => {
      re[output * network.inputs.length + input] = values[k].re[i];
      im[output * network.inputs.length + input] = values[k].im[i];
    });
    return { re, im };
  });
}

const distance = (a, b) =>
  a.re.reduce((most, re, k) => Math.max(most, Math.hypot(re - b.re[k], a.im[k] - b.im[k])), 0);

describe("on random circuits the solver", () => {
  it("agrees with a dense solve, for all inputs and for one", () => {
    check({}, 120, (design) => {
      for (const network of [networkOf(design), networkOf(design, { inputs: ["p0@0"] })]) {
        expect(distance(matrices(network)[2], solveNetworkDensely(network, FREQUENCY[2]))).toBeLessThan(
          1e-10,
        );
      }
    });
  });

  it("conserves energy when no part absorbs", () => {
    check({ lossless: true }, 100, (design) => {
      const network = networkOf(design);
      const n = network.inputs.length;
      let worst = 0;
      for (const { re, im } of matrices(network)) {
        for (let a = 0; a < n; a++) {
          for (let b = 0; b < n; b++) {
            let [sumRe, sumIm] = [a === b ? -1 : 0, 0];
            for (let row = 0; row < n * n; row += n) {
              sumRe += re[row + a] * re[row + b] + im[row + a] * im[row + b];
              sumIm += re[row + a] * im[row + b] - im[row + a] * re[row + b];
            }
            worst = Math.max(worst, Math.hypot(sumRe, sumIm));
          }
        }
      }
      expect(worst).toBeLessThan(1e-11);
    });
  });

  it("finds a reciprocal circuit symmetric, without being told that it is reciprocal", () => {
    check({ reciprocal: true }, 100, (design) => {
      const network = networkOf(design, { probes: {} });
      const n = network.inputs.length;
      const transpose = (part) => part.map((_, k) => part[(k % n) * n + Math.floor(k / n)]);
      const [matrix] = matrices({ ...network, reciprocal: false });
      expect(distance(matrix, { re: transpose(matrix.re), im: transpose(matrix.im) })).toBeLessThan(1e-10);
      expect(distance(matrix, matrices(network)[0])).toBeLessThan(1e-10);
    });
  });

  it("gives the values and the determinant of its pivoted fallback", () => {
    check({}, 100, (design) => {
      const network = networkOf(design);
      const { values, logDeterminant } = createSolver(network).solve(FREQUENCY, { logDeterminant: true });
      const pivoted = solveWithPivoting(network, planFor(network), FREQUENCY[1]);
      const errors = pivoted.values.map(({ re, im }, k) =>
        Math.hypot(re - values[k].re[1], im - values[k].im[1]),
      );
      expect(Math.max(0, ...errors)).toBeLessThan(1e-10);
      expect(logDeterminant[1]).toBeCloseTo(pivoted.logDeterminant, 9);
    });
  });

  it("gives the same bits whatever the batches, the cache and the other solvers at work", () => {
    const frequency = linspace(BAND.low, BAND.high, 71);
    let other;
    check({}, 25, (design) => {
      const solver = createSolver(networkOf(design));
      const whole = solver.solve(frequency, { logDeterminant: true });
      forgetPlans();
      const fresh = createSolver(networkOf(design));
      for (const [start, end] of [
        [0, 1],
        [1, 4],
        [3, 70],
      ]) {
        other?.solve(FREQUENCY);
        const { values } = fresh.solve(frequency.subarray(start, end));
        const same = (a, b) => a.every((value, i) => Object.is(value, b[start + i]));
        expect(
          values.every(({ re, im }, k) => same(re, whole.values[k].re) && same(im, whole.values[k].im)),
        ).toBe(true);
      }
      other = solver;
    });
  });
});
