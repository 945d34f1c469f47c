import type { ActivePart } from "../circuit/active-parts.ts";
import type { Activity, Waveform } from "../components/active/types.ts";
import { formatMeasure } from "../design/format-number.ts";
import { formatCount } from "../design/limits.ts";
import { type Place, type Problem, fail, note, quote, warning } from "../design/problem.ts";
import type { Running } from "./context.ts";
import { cyclesOf } from "./loops.ts";
import type { Carrier, TimedPath } from "./optics.ts";

const least = (values: number[]): number => values.reduce((a, b) => Math.min(a, b), Infinity);

/** A frequency is drawn with this many steps to its period. */
const STEPS_A_PERIOD = 32;
const stepFor = (frequency: number): number => 1 / (STEPS_A_PERIOD * frequency);

function waveformStep(waveform: Waveform): number {
  if (waveform.shape === "sine") return stepFor(2 * waveform.frequency);
  if (waveform.shape === "step") return waveform.riseTime / 16 || Infinity;
  if (waveform.shape === "pattern") {
    const symbol = 1 / waveform.symbolRate;
    return Math.min(symbol / 32, Math.max(waveform.riseTime / 6, symbol / 128));
  }
  const { time } = waveform;
  const gaps = Array.from(time.subarray(1), (t, i) => t - time[i]);
  return Math.max(least(gaps) / 4, (time[time.length - 1] - time[0]) / 1e6);
}

/** The longest step that draws a source well. */
function sourceStep(activity: Activity): number {
  if (activity.kind === "voltage") return activity.waveform ? waveformStep(activity.waveform) : Infinity;
  if (activity.kind !== "light" || !activity.pulse) return Infinity;
  return activity.pulse.width / 32 / Math.hypot(1, activity.pulse.chirp);
}

/** The same for a laser's line, and for the noise that a receiver lets through. */
function noiseStep(activity: Activity): number {
  if (activity.kind === "light") return stepFor(2 * activity.linewidth);
  if (activity.kind === "detector") return stepFor(activity.bandwidth / 2);
  return activity.kind === "stage" && activity.filter && !activity.filter.highPass
    ? stepFor(activity.filter.cutoff / 2)
    : Infinity;
}

/** A loop that is this much quicker than the signals does not shorten the step, and is solved within one. */
const QUICK = 16;
/** The same for a modulated loop, whose solution costs more. One with more paths than this always needs its step. */
const QUICK_MODULATED = 64;
export const MOST_KNOTTED_PATHS = 6;

/** The longest step that leaves a whole step of delay in every loop that needs one. */
function loopStep(edges: TimedPath[], nodeCount: number, wanted: number): number {
  const looped = cyclesOf(edges, nodeCount).flat();
  const closesWithin = (limit: number): boolean =>
    cyclesOf(
      looped.filter(({ delay }) => delay <= limit),
      nodeCount,
    ).some((loop) => {
      const isModulated = loop.some(({ modulation }) => modulation);
      const shortest =
        wanted / (!isModulated ? QUICK : loop.length > MOST_KNOTTED_PATHS ? 1e6 : QUICK_MODULATED);
      return loop.some(({ delay }) => delay >= shortest);
    });
  const delays = [...new Set(looped.map(({ delay }) => delay))].sort((a, b) => a - b);
  let [low, high] = [0, delays.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (closesWithin(delays[middle])) high = middle;
    else low = middle + 1;
  }
  return delays[low] ?? Infinity;
}

/** The longest step up to `wanted` that goes into the tightest loop a whole number of times. */
const fitStep = (wanted: number, loop: number): number =>
  loop > 1000 * wanted ? wanted : loop / Math.ceil(loop / wanted - 1e-9);

export interface StepWishes {
  /** In place of the automatic step, in s. */
  timeStep?: number;
  /** The highest frequency that the analysis itself looks at, in Hz. */
  resolve?: number;
  /** Only light is looked at, so receivers set no pace. */
  lightOnly?: boolean;
  /** In Hz. */
  maxBeat: number;
}

/** For a circuit in which nothing sets a pace. */
const PLAIN_STEP = 1e-12;
/** A step of this many times what a source asks for distorts it. */
const COARSE = 8.001;
/** A pattern is made symbol by symbol, so a step that spans more than this many would stall the run. */
const MOST_SYMBOLS_A_STEP = 1000;

/** The fastest beat between two carriers that is kept. */
function fastestBeat(carriers: Carrier[], maxBeat: number, problems: Problem[]): number {
  const beats = carriers.flatMap((a, k) =>
    carriers.slice(0, k).map((b) => Math.abs(a.frequency - b.frequency)),
  );
  if (beats.some((beat) => beat > maxBeat)) {
    problems.push(
      note(
        "beats",
        `Lasers that are more than ${formatMeasure(maxBeat, "Hz")} apart add in power, with no beat. The setting max_beat moves that limit.`,
      ),
    );
  }
  return beats.reduce((most, beat) => (beat <= maxBeat ? Math.max(most, beat) : most), 0);
}

/** The time step, and about the highest frequency in the signals. */
export function chooseStep(
  active: ReadonlyMap<number, ActivePart>,
  carriers: Carrier[],
  { timeStep, resolve = 0, lightOnly, maxBeat }: StepWishes,
  { held }: Running,
  place: Place,
  problems: Problem[],
): { timeStep: number; signalBand: number } {
  const parts = [...active.values()];
  const paces = [
    ...(held ? [] : parts.map(({ name, activity }) => ({ what: quote(name), step: sourceStep(activity) }))),
    { what: "the beat between the lasers", step: stepFor(fastestBeat(carriers, maxBeat, problems)) },
    { what: `a response up to ${formatMeasure(resolve, "Hz", 3)}`, step: stepFor(resolve) },
  ];
  const fastest = paces.reduce((a, b) => (b.step < a.step ? b : a));
  const signalBand = 1 / (STEPS_A_PERIOD * fastest.step);
  const where = { ...place, setting: "time_step" };
  if (timeStep === undefined) {
    const pace =
      fastest.step < Infinity
        ? fastest.step
        : least(
            parts.map(({ activity }) =>
              lightOnly && activity.kind !== "light" ? Infinity : noiseStep(activity),
            ),
          );
    const wanted = pace < Infinity ? pace : PLAIN_STEP;
    const loop = least(carriers.map(({ paths, network }) => loopStep(paths, network.nodeCount, wanted)));
    return { timeStep: fitStep(wanted, loop), signalBand };
  }
  if (!(timeStep >= 1e-18 && timeStep < 1e3))
    fail(
      "time-step",
      `The time step must lie between 1e-18 s and 1000 s, not ${formatMeasure(timeStep, "s")}.`,
      where,
    );
  for (const { name, activity } of held ? [] : parts) {
    const waveform = activity.kind === "voltage" ? activity.waveform : undefined;
    if (waveform?.shape !== "pattern" || timeStep * waveform.symbolRate <= MOST_SYMBOLS_A_STEP) continue;
    const message = `The time step, ${formatMeasure(timeStep, "s", 3)}, spans more than ${formatCount(MOST_SYMBOLS_A_STEP)} symbols of ${quote(name)}. Give it with its unit, such as 1 ps, or leave it automatic.`;
    fail("time-step", message, where);
  }
  if (timeStep > COARSE * fastest.step) {
    const [given, better] = [timeStep, fastest.step].map((step) => formatMeasure(step, "s", 3));
    problems.push(
      warning(
        "time-step",
        `The time step, ${given}, is too long for ${fastest.what}. Use about ${better}, or leave it automatic.`,
        where,
      ),
    );
  }
  return { timeStep, signalBand };
}
