import { monotoneCubic } from "../../numerics/interpolate.ts";
import type { StepResponse } from "../physics/figures.ts";
import type { Steps } from "../steps.ts";
import { sumOf } from "../volumes/sample.ts";
import type { HeatSolver } from "./solver.ts";

/** Alexander's two-stage method is of second order, damps stiff parts, and needs one matrix. */
const GAMMA = 1 - Math.SQRT1_2;
/** Steps of one size share a factorisation. */
const [STEPS_ALIKE, GROWTH, MOST_STEPS] = [5, 2.5, 200];
const SETTLED = 0.995;

interface Switching {
  /** Steady rises without and with `sources`. */
  before: Float64Array;
  after: Float64Array;
  sources: Float64Array;
  /** By site: the weights of what is watched. By default it is the place that warms most. */
  watch?: { of: "phase" | "core"; weights: Float64Array };
}

function timeOfShare(time: number[], share: number[], level: number): number {
  const [curve, i] = [monotoneCubic(time, share), share.findIndex((value) => value >= level)];
  let [low, high] = [time[i - 1], time[i]];
  for (let k = 0; k < 50; k++) {
    if (curve((low + high) / 2) < level) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return low;
}

/** The response to switching the sources on. There is none if they change nothing, or it does not settle. */
export function* stepResponse(
  solver: HeatSolver,
  { before, after, sources, watch }: Switching,
): Steps<StepResponse | undefined> {
  const change = after.map((value, i) => value - before[i]);
  const hottest = change.reduce((best, value, i) => (Math.abs(value) > Math.abs(change[best]) ? i : best), 0);
  const signal = (rise: Float64Array): number =>
    watch ? sumOf(watch.weights, solver.bySite(rise)) : rise[hottest];
  const [start, swing] = [signal(before), signal(change)];
  if (swing === 0) return undefined;
  // The heat that is stored, over the power that stores it, is a time scale.
  const magnitudes = change.map(Math.abs);
  const power = Math.max(sumOf(sources.map(Math.abs)), 1e-300);
  let step = sumOf(solver.capacity, magnitudes) / power / 300;
  let rise = before;
  const advance = (): Float64Array => {
    const rate = 1 / (GAMMA * step);
    const stage = solver.solve(sources, { rate, from: rise });
    return solver.solve(sources, {
      rate,
      from: rise.map((value, i) => value + ((1 - GAMMA) / GAMMA) * (stage[i] - value)),
    });
  };
  const [time, share] = [[0], [0]];
  for (let count = 0; share[share.length - 1] < SETTLED; count++) {
    if (count === MOST_STEPS) return undefined;
    yield;
    const next = advance();
    const reached = (signal(next) - start) / swing;
    // A small part on a large body has a far quicker start than that time scale.
    if (time.length === 1 && reached > 0.03) {
      step /= 10;
      continue;
    }
    rise = next;
    time.push(time[time.length - 1] + step);
    share.push(reached);
    if ((time.length - 1) % STEPS_ALIKE === 0) step *= GROWTH;
  }
  const at = (level: number): number => timeOfShare(time, share, level);
  return {
    of: watch?.of ?? "peak",
    time,
    share,
    riseTime: at(0.9) - at(0.1),
    timeConstant: at(1 - 1 / Math.E),
  };
}
