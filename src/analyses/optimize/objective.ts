import { C0 } from "../../design/constants.ts";
import { type Band, describeBand } from "../../design/band.ts";
import { covers } from "../../design/grid.ts";
import { fail, quote } from "../../design/problem.ts";
import type { Scalar } from "../../design/schema.ts";
import type { Scope } from "../../design/scope.ts";
import type { NamedSpectrum } from "../metrics/measure.ts";
import type { MetricInfo } from "../metrics/schema.ts";
import type { Response } from "../response.ts";
import { readInUnit } from "../trials/sources.ts";
import { type Answers, type Questions, findElement } from "../trials/trial.ts";
import {
  type GoalKind,
  type GoalSettings,
  type OptimizeSettings,
  type SegmentSettings,
  hasValue,
} from "./schema.ts";
import { type Segment, readSegment } from "./segment.ts";

export interface Goal {
  metric: string;
  unit: string;
  goal: GoalKind;
  value: number | null;
  tolerance: number;
  weight: number;
}

export interface Objective {
  goals: Goal[];
  /** `from` and `to` bound the segment's points among the questions' frequencies. */
  mask: { segment: Segment; from: number; to: number }[];
  questions: Questions;
}

export interface Verdict {
  cost: number;
  /** Every goal that has a value is met, and so is the mask. */
  met: boolean;
  goals: { reached: number | null; met: boolean }[];
  /** For each segment, the least distance inside its limits, in dB. It is negative outside them. */
  margins: number[];
}

const RELATIVE_TOLERANCE = 1e-6;

function resolveGoal(settings: GoalSettings, scope: Scope, unit: string, analysis: string): Goal {
  const { metric, goal, weight = 1 } = settings;
  const subject = `Analysis ${quote(analysis)}, the goal on ${quote(metric)}`;
  const read = (scalar: Scalar): number => readInUnit(scope, scalar, unit, subject, analysis);
  const value = settings.value === undefined ? null : read(settings.value);
  const usual = goal === "equal" ? RELATIVE_TOLERANCE * Math.abs(value || 1) : 0;
  const tolerance = settings.tolerance === undefined ? usual : read(settings.tolerance);
  if (tolerance < 0) fail("goal", `${subject}: its tolerance is below zero.`, { analysis });
  return { metric, unit, goal, value, tolerance, weight };
}

function resolveSegment(
  settings: SegmentSettings,
  number: number,
  scope: Scope,
  response: Response,
  analysis: string,
): Segment {
  const subject = `Analysis ${quote(analysis)}, mask segment ${number}`;
  const refuse = (fault: string): never => fail("mask", `${subject}: ${fault}`, { analysis });
  const segment = readSegment(settings, scope, subject, analysis);
  const { min, max } = segment;
  const band = bandOfSegment(segment);
  if (!covers(response.band, band.low) || !covers(response.band, band.high))
    refuse(`${describeBand(band)} is not within the spectrum, ${describeBand(response.band)}.`);
  if (min !== null && max !== null && min > max) refuse("its min is above its max.");
  return { ...segment, element: findElement(response.network, settings.element, analysis) };
}

const bandOfSegment = ({ start, stop }: Segment): Band => ({
  low: C0 / stop,
  high: C0 / start,
});

/** What the goals and the mask are judged on. There is a spectrum whenever there is a mask. */
interface Bench {
  spectrum?: NamedSpectrum;
  response?: Response;
  described: Map<string, MetricInfo>;
}

export function resolveObjective(
  settings: OptimizeSettings,
  scope: Scope,
  { spectrum, response, described }: Bench,
  analysis: string,
): Objective {
  const goals = (settings.goals ?? []).map((goal) =>
    resolveGoal(goal, scope, described.get(goal.metric)!.unit, analysis),
  );
  const segments = (settings.mask ?? []).map((one, k) =>
    resolveSegment(one, k + 1, scope, response!, analysis),
  );
  // A segment is judged at its two ends, and at the spectrum's points between them.
  const bands = segments.map(bandOfSegment);
  const within =
    response?.grid.frequency.filter((f) => bands.some(({ low, high }) => f > low && f < high)) ?? [];
  const frequency = Float64Array.from(
    new Set([...bands.flatMap(({ low, high }) => [low, high]), ...within]),
  ).sort();
  return {
    goals,
    mask: segments.map((segment, k) => ({
      segment,
      from: frequency.indexOf(bands[k].low),
      to: frequency.indexOf(bands[k].high),
    })),
    questions: {
      spectrum,
      metrics: [...new Set(goals.map(({ metric }) => metric))],
      elements: [...new Set(segments.map(({ element }) => element))],
      frequency,
    },
  };
}

/** How far a metric is on the wrong side of its goal's value. It is zero or less when the goal is met. */
function shortfall({ goal, value, tolerance }: Goal, reached: number): number {
  if (value === null) return 0;
  return goal === "equal"
    ? Math.abs(reached - value) - tolerance
    : goal === "at_least"
      ? value - reached
      : reached - value;
}

/** Missing a mask by this many decibels counts as much as missing a metric's value by all of it. */
const MASK_SCALE = 10;
/** The search aims this far inside a mask, so that it crosses the edge and does not just creep up to it. */
const MASK_AIM = 0.005;
const DARKEST = 1e-30;
/** So large that no gain in a metric that is minimised or maximised pays for a miss. */
const MISS_FACTOR = 1000;
/** The relative miss that a metric stands for when it cannot be measured. */
const UNMEASURED = 1e6;

function judgeSegment({ min, max }: Segment, power: Float64Array): { margin: number; meanSquare: number } {
  let [margin, squares] = [Infinity, 0];
  for (const value of power) {
    const level = 10 * Math.log10(Math.max(value, DARKEST));
    const inside = Math.min(level - (min ?? -Infinity), (max ?? Infinity) - level);
    margin = Math.min(margin, inside);
    squares += (Math.max(MASK_AIM - inside, 0) / MASK_SCALE) ** 2;
  }
  return { margin, meanSquare: squares / power.length };
}

/**
 * The cost is √Σ weight × miss², with each miss relative to its goal's value. That root has a kink at zero, so
 * that goals stay met when others pull against them. Those others add ± weight × asinh(metric / its first value).
 */
export function judge({ goals, mask, questions }: Objective, answers: Answers, start: Answers): Verdict {
  let [misses, pull] = [0, 0];
  const judged = goals.map((goal) => {
    const k = questions.metrics.indexOf(goal.metric);
    const reached = answers.metrics[k];
    if (reached === null) {
      misses += goal.weight * UNMEASURED ** 2;
      return { reached, met: false };
    }
    const scale = Math.abs(goal.value || start.metrics[k] || 1);
    const miss = Math.max(shortfall(goal, reached), 0);
    misses += goal.weight * (miss / scale) ** 2;
    if (!hasValue(goal.goal))
      pull += goal.weight * Math.asinh((goal.goal === "minimize" ? reached : -reached) / scale);
    return { reached, met: miss === 0 };
  });
  const margins = mask.map(({ segment, from, to }) => {
    const power = answers.power[questions.elements.indexOf(segment.element)].subarray(from, to + 1);
    const { margin, meanSquare } = judgeSegment(segment, power);
    misses += segment.weight * meanSquare;
    return margin;
  });
  const pulling = goals.reduce((sum, { goal, weight }) => sum + (hasValue(goal) ? 0 : weight), 0);
  return {
    cost: Math.sqrt(misses) * (pulling > 0 ? MISS_FACTOR * pulling : 1) + pull,
    met: judged.every(({ met }) => met) && margins.every((margin) => margin >= 0),
    goals: judged,
    margins,
  };
}
