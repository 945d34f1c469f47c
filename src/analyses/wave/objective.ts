// The objective at each wavelength and its gradient, as a job for the pool.
import { problemsOf } from "../../design/problem.ts";
import { shortfallOf } from "../../device/wave/features.ts";
import { Sensitivity, nearbyModel } from "../../device/wave/plane/gradient.ts";
import { type Model, buildModel } from "../../device/wave/plane/model.ts";
import { type Solution, elementOf, solveWaves } from "../../device/wave/plane/solve.ts";
import { System } from "../../device/wave/plane/system.ts";
import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";
import type { Job } from "../pool/job.ts";
import type { Progress } from "../types.ts";
import { type InverseProblem, type Term, frameAt } from "./inverse-problem.ts";

export interface ObjectiveTask {
  x: number[];
  wavelengths: number[];
  hasGradient: boolean;
  /** In place of the solve's own. */
  stepsPerWavelength?: number;
}

export interface Scores {
  /** The sum of the terms at each wavelength, and the gradient of each sum. */
  sums: number[];
  gradients: number[][];
  /** Of the narrowest feature, in µm. */
  shortfall: number;
  penalty: number;
  penaltyGradient: number[];
}

/** For each µm² of shortfall. It holds the limits against a gradient of 3 a µm. */
const PENALTY = 500;
/** How far a variable is moved to see what changes, as a share of it or of 1. Corners are exact to 10⁻⁸ µm. */
const NUDGE = 5e-5;

/** The sum, and for each term the w with which a change dS adds Re(w dS) to it. */
function scoreOf(solution: Solution, terms: readonly Term[]): { sum: number; slopes: Complex[] } {
  let sum = 0;
  const slopes = terms.map(({ pair, weight, target }) => {
    const s = elementOf(solution, ...pair);
    const power = C.abs(s) ** 2;
    sum += weight * (target === undefined ? power : -((power - target) ** 2));
    return C.scale(C.conj(s), 2 * weight * (target === undefined ? 1 : -2 * (power - target)));
  });
  return { sum, slopes };
}

/** The models a nudge either side, and the distance between them. A side that cannot be drawn stays put. */
function straddle(problem: InverseProblem, base: Model, x: number[], i: number): [[Model, Model], number] {
  const nudge = NUDGE * Math.max(1, Math.abs(x[i]));
  const side = (sign: number): Model =>
    nearbyModel(
      frameAt(
        problem,
        x.map((value, j) => value + (i === j ? sign * nudge : 0)),
      ),
      base,
    );
  const attempt = (sign: number): Model | undefined => {
    try {
      return side(sign);
    } catch (caught) {
      problemsOf(caught);
      return undefined;
    }
  };
  const below = attempt(-1);
  const above = below ? attempt(1) : side(1);
  return [[below ?? base, above ?? base], (below && above ? 2 : 1) * nudge];
}

const noProgress = (): Progress => ({ fraction: 0, message: "" });

export const objectiveJob: Job<InverseProblem, ObjectiveTask, Scores> = {
  name: "objective",
  prepare(problem, context) {
    const { terms, limits } = problem;
    const system = new System();
    const pairs = terms.map(({ pair }) => pair);
    const penaltyOf = ({ frame }: Model): number =>
      PENALTY * shortfallOf(frame.request.layout, limits).squares;
    return async ({ x, wavelengths, hasGradient, stepsPerWavelength }) => {
      const settings = {
        ...problem.settings,
        ...(stepsPerWavelength && { steps_per_wavelength: stepsPerWavelength }),
      };
      const base = buildModel(frameAt(problem, x, settings));
      // By reciprocity the adjoint field of an element is that of its output sent in.
      const inputs = [...new Set(pairs.flatMap((pair) => (hasGradient ? pair : pair[0])))];
      const solved = [];
      for (const wavelength of wavelengths) {
        const solution = solveWaves(system, base, wavelength, inputs);
        const sensitivity = new Sensitivity(solution, pairs);
        solved.push({ sensitivity, ...scoreOf(solution, terms), gradient: x.map(() => 0) });
        await context.checkpoint(noProgress);
      }
      const { worst, squares } = shortfallOf(base.frame.request.layout, limits);
      const penaltyGradient = x.map(() => 0);
      for (let i = 0; hasGradient && i < x.length; i++) {
        const [models, distance] = straddle(problem, base, x, i);
        for (const { sensitivity, slopes, gradient } of solved) {
          sensitivity
            .change(models)
            .forEach((change, n) => (gradient[i] += C.mul(slopes[n], change).re / distance));
        }
        if (squares > 0) penaltyGradient[i] = (penaltyOf(models[1]) - penaltyOf(models[0])) / distance;
        await context.checkpoint(noProgress);
      }
      const [sums, gradients] = [solved.map(({ sum }) => sum), solved.map(({ gradient }) => gradient)];
      return { sums, gradients, shortfall: worst, penalty: PENALTY * squares, penaltyGradient };
    };
  },
};

/** −τ ln Σ exp(−T/τ), or without τ the mean, and its gradient. */
export function combineScores(
  { sums, gradients }: Scores,
  tau?: number,
): { objective: number; gradient: number[] } {
  const least = Math.min(...sums);
  const weights = sums.map((sum) => (tau === undefined ? 1 : Math.exp((least - sum) / tau)));
  const total = weights.reduce((a, b) => a + b);
  return {
    objective: tau === undefined ? sums.reduce((a, b) => a + b) / total : least - tau * Math.log(total),
    gradient: gradients[0].map(
      (_, i) => gradients.reduce((sum, row, n) => sum + weights[n] * row[i], 0) / total,
    ),
  };
}
