// S over a band: the solves at single frequencies, their keys in the cache, and the interpolant between them.
import { C0 } from "../../../design/constants.ts";
import { formatNumber } from "../../../design/format-number.ts";
import { type Problem, warning } from "../../../design/problem.ts";
import { sampleAdaptively } from "../../../numerics/adaptive-sampling.ts";
import type { ComplexArray } from "../../../numerics/complex.ts";
import type { Solved } from "../../indices/solves.ts";
import { WAVE_DEFAULTS, WAVE_LIMITS } from "../settings.ts";
import { completeMatrix } from "../symmetry.ts";
import { powerThrough } from "./fields.ts";
import type { Frame } from "./frame.ts";
import { type Solution, doubtsOf, matrixOf } from "./solve.ts";

/** Frequencies that differ only by rounding have one label. */
export const labelOf = (frequency: number): string => frequency.toPrecision(12);

/** `key` is the device's. */
export const sampleKey = ({ request }: Frame, key: string, frequency: number): string =>
  `wave ${key} ${labelOf(frequency)} ${JSON.stringify(request.monitors)}`;

/** The real parts, then the imaginary ones, of the solved rows of S and of each monitor's power for each input. */
export function sampleOf(solution: Solution): Solved {
  const { plan, waves, monitors } = solution.model.frame.request;
  const s = matrixOf(solution);
  const rows = (part: Float64Array): number[] =>
    plan.inputs.flatMap((input) => Array.from(part.subarray(input * waves.count, (input + 1) * waves.count)));
  const powers = monitors.flatMap((monitor) => powerThrough(solution, monitor));
  return {
    figures: [...rows(s.re), ...powers, ...rows(s.im), ...powers.map(() => 0)],
    problems: doubtsOf(solution),
  };
}

export interface BandSolution {
  matrixAt: (frequency: number) => ComplexArray;
  /** By the monitor's place in its list, and the input's in the plan. */
  powerAt(frequency: number, monitor: number, input: number): number;
  /** In µm, rising. */
  solved: number[];
  problems: Problem[];
}

/** No guide here is slower than this. A resonance may be, but a rational function follows that by itself. */
const GROUP_INDEX = 6;

function toleranceOf({ request, settings }: Frame): number {
  const given = settings.interpolation_tolerance ?? WAVE_DEFAULTS.interpolationTolerance;
  return request.figures.number(given, "", "interpolation_tolerance", 0, 0.1);
}

/** Yields batches of frequencies, out of the rising ones given, and is sent their samples. */
export function* solveBand(
  frame: Frame,
  frequencies: readonly number[],
): Generator<number[], BandSolution, Solved[]> {
  const { plan, waves, figures, analysis } = frame.request;
  const distinct = [...new Map(frequencies.map((frequency) => [labelOf(frequency), frequency])).values()];
  const tolerance = toleranceOf(frame);
  if (tolerance === 0 && distinct.length > WAVE_LIMITS.solves) {
    figures.fail(
      `it would solve ${distinct.length} wavelengths, and the limit is ${WAVE_LIMITS.solves}. Use fewer points, or an interpolation_tolerance above 0.`,
      "points",
      "too-large",
    );
  }
  const longestPath = frame.plans.reduce((sum, { span }) => sum + span[1] - span[0], 0);
  const steepestPhase = (2 * Math.PI * GROUP_INDEX * longestPath) / C0;
  const sampling = sampleAdaptively(distinct, { tolerance, mostSamples: WAVE_LIMITS.solves, steepestPhase });
  const problems = new Map<string, Problem>();
  let step = sampling.next();
  while (!step.done) {
    const samples = yield step.value.map((place) => distinct[place]);
    // A kept sample may have been solved under another analysis's name.
    for (const problem of samples.flatMap((sample) => sample.problems)) {
      const message = `${figures.subject}: ${problem.message}`;
      problems.set(message, { ...problem, message, place: { ...problem.place, analysis } });
    }
    step = sampling.next(
      samples.map(({ figures: all = [] }) => ({
        re: Float64Array.from(all.slice(0, all.length / 2)),
        im: Float64Array.from(all.slice(all.length / 2)),
      })),
    );
  }
  const { values, taken, error } = step.value;
  if (!(error <= tolerance)) {
    const message = `${figures.subject}: after ${taken.length} solves, S between them may still be out by ${formatNumber(error, 2)}. Narrow the band.`;
    problems.set(message, warning("interpolation", message, { analysis }));
  }
  const byLabel = new Map(distinct.map((frequency, place) => [labelOf(frequency), values[place]]));
  const { count } = waves;
  return {
    matrixAt(frequency) {
      const sample = byLabel.get(labelOf(frequency))!;
      const [re, im] = [sample.re, sample.im].map((rows) => {
        const part = new Float64Array(count * count);
        plan.inputs.forEach((input, row) =>
          part.set(rows.subarray(row * count, (row + 1) * count), input * count),
        );
        return part;
      });
      return completeMatrix(plan, { re, im });
    },
    powerAt: (frequency, monitor, input) =>
      byLabel.get(labelOf(frequency))!.re[(count + monitor) * plan.inputs.length + input],
    solved: taken.map((place) => C0 / distinct[place]).reverse(),
    problems: [...problems.values()],
  };
}
