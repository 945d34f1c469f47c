import { addColumns, dot, projectorOff } from "../../numerics/least-squares.ts";
import { clamp } from "../../numerics/real.ts";
import { type Cycle, type Interference, directionOf, findInterference } from "./cycles.ts";
import type { Model } from "./model.ts";
import { measuredDelays } from "./periods.ts";
import { type Sample, envelopeBasis, spanOf, weigherOf } from "./sample.ts";
import { clampPosition } from "./unknowns.ts";

/** Brings the model's fringes onto the measured ones: first their period, then their phase. */

interface Scored {
  position: Float64Array;
  score: number;
}

type Scorer = (position: Float64Array) => Promise<Scored>;

const KEPT = 3;
const MOST_PHASE_STEPS = 200;
const INCOMMENSURATE_TURNS = 12;
const SCAN_STEPS = 240;

export const move = (position: Float64Array, direction: Float64Array, amount: number): Float64Array =>
  addColumns(position, [direction], [amount]);

export const isInBounds = (position: Float64Array): boolean =>
  position.every((value) => value >= 0 && value <= 1);

/** The correlation of model and measurement, which unlike the misfit does not mind lines of the wrong depth. */
function likenessScorer(model: Model, { frequency, traces }: Sample, blur: number): Scorer {
  const basis = envelopeBasis(frequency, 3);
  const channels = traces.map(({ level, weight }) => {
    const weigh = weigherOf(frequency, weight, blur);
    const detrend = projectorOff(basis.map(weigh));
    const featuresOf = (values: Float64Array): Float64Array => detrend(weigh(values));
    return { featuresOf, measured: featuresOf(level) };
  });
  return async (position) => {
    const levels = await model.levels(position, frequency);
    if (!levels) return { position, score: -Infinity };
    const score = channels.reduce((sum, { featuresOf, measured }, c) => {
      const modelled = featuresOf(levels[c]);
      return (
        sum +
        dot(modelled, measured) /
          Math.sqrt((dot(modelled, modelled) + 1e-12) * (dot(measured, measured) + 1e-12))
      );
    }, 0);
    return { position, score };
  };
}

/** The best few of the local maxima along a scan. */
async function peaksOf(score: Scorer, positions: Float64Array[], count: number): Promise<Scored[]> {
  const scan: Scored[] = [];
  for (const position of positions) scan.push(await score(position));
  const isPeak = (one: Scored, k: number): boolean =>
    !(scan[k - 1]?.score >= one.score) && !(scan[k + 1]?.score > one.score);
  return best(scan.filter(isPeak), count);
}

const best = (all: Scored[], count: number): Scored[] =>
  all.toSorted((a, b) => b.score - a.score).slice(0, count);

/** Newton's method, as a delay is the product of a length and an index, either of which may be varied. */
function withDelay(model: Model, start: Float64Array, index: number, delay: number): Float64Array {
  let position = start;
  for (let step = 0; step < 3; step++) {
    const { cycles } = findInterference(model, position);
    if (!cycles[index] || Math.abs(delay - cycles[index].delay) < 1e-5 * delay) break;
    position = move(position, directionOf(cycles, index, "delaySlope"), delay - cycles[index].delay).map(
      clampPosition,
    );
  }
  return position;
}

function delaysToTry(
  { delay, delaySlope }: Cycle,
  position: Float64Array,
  sample: Sample,
  count: number,
): number[] {
  const reach = (pick: (a: number, b: number) => number): number =>
    delaySlope.reduce((sum, slope, k) => sum + pick(-slope * position[k], slope * (1 - position[k])), delay);
  const [shortest, longest] = [reach(Math.min), reach(Math.max)];
  if (shortest === longest) return [];
  // A few fringes give no sharp peak.
  const nearby =
    delay * spanOf(sample) < 5 ? [0.7, 0.85, 1.2, 1.45, 1.75].map((factor) => factor * delay) : [];
  return [...measuredDelays(sample, shortest, longest, count), ...nearby];
}

function phaseScan(
  position: Float64Array,
  direction: Float64Array,
  steps: number,
  turns: number,
): Float64Array[] {
  if (direction.every((value) => value === 0)) return [position];
  const half = Math.ceil((steps * turns) / 2);
  return Array.from({ length: 2 * half }, (_, k) => {
    const phase = (2 * Math.PI * (k - half)) / steps;
    const ways = [phase, phase - 2 * Math.PI * Math.sign(phase)].map((amount) =>
      move(position, direction, amount),
    );
    return ways.find(isInBounds);
  }).filter((moved) => moved !== undefined);
}

/** The points at which model and measurement are compared, and the blur with which they are, in Hz. */
export interface View {
  sample: Sample;
  blur: number;
}

/** A few positions from which going downhill is likely to reach the best fit, the most promising first. */
export async function alignFringes(
  model: Model,
  start: Float64Array,
  { cycles, incommensurate }: Interference,
  whole: Sample,
  { sample, blur }: View,
): Promise<Float64Array[]> {
  const score = likenessScorer(model, sample, blur);
  let kept = [await score(start)];
  for (let pass = 0; pass < Math.min(cycles.length, 2); pass++) {
    for (const [index, cycle] of cycles.entries()) {
      const delays = delaysToTry(cycle, start, whole, 1 + cycles.length);
      const found: Scored[] = [];
      for (const { position } of kept) {
        for (const tuned of [position, ...delays.map((delay) => withDelay(model, position, index, delay))]) {
          const now = findInterference(model, tuned).cycles;
          if (!now[index]) continue;
          const steps = Math.ceil(clamp(1.5 / (now[index].delay * blur), 16, MOST_PHASE_STEPS));
          const scan = phaseScan(
            tuned,
            directionOf(now, index, "phaseSlope"),
            steps,
            incommensurate ? INCOMMENSURATE_TURNS : 1,
          );
          found.push(...(await peaksOf(score, scan, cycles.length > 1 || incommensurate ? 2 : 1)));
        }
      }
      const distinct = found.filter((one, k) =>
        found.slice(0, k).every((other) => Math.abs(other.score - one.score) > 1e-6),
      );
      if (distinct.length > 0) kept = best(distinct, KEPT);
    }
  }
  return kept.map(({ position }) => position);
}

/** For a design whose features come from inside a part, such as a grating: each unknown is scanned alone. */
export async function scanEach(
  model: Model,
  start: Float64Array,
  { sample, blur }: View,
): Promise<Float64Array[]> {
  const score = likenessScorer(model, sample, blur);
  const found: Scored[] = [];
  for (const k of start.keys()) {
    const scan = Array.from({ length: SCAN_STEPS }, (_, step) => start.with(k, (step + 0.5) / SCAN_STEPS));
    found.push(...(await peaksOf(score, scan, 2)));
  }
  return [start, ...best(found, KEPT).map(({ position }) => position)];
}
