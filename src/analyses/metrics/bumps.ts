import { ROUNDING_POWER, ROUNDING_SHARE } from "../refine.ts";

/** The power of one element, sampled at rising frequencies finely enough to show all its features. */
export interface Trace {
  frequency: Float64Array;
  value: Float64Array;
  logDeterminant: Float64Array;
}

/** 1 for peaks, and −1 for dips: the sign that turns either into a maximum. */
export type Sign = 1 | -1;
/** Towards lower, and towards higher frequencies. */
export const SIDES = [-1, 1] as const;

/** A peak or a dip, as the samples show it. Pairs hold its lower side, then its higher. */
export interface Bump {
  /** The sample at its tip. */
  tip: number;
  /** Its prominence: how far the tip stands out from the nearer in power of its two bases. */
  height: number;
  /** The height as a share of the higher of tip and base. */
  contrast: number;
  /** The last samples within half its height. */
  inside: number[];
  /** The frequencies at half its height, by interpolation. */
  edges: number[];
  width: number;
  /** The samples at which its flanks level out, or −1 where they run into something else first. */
  plateaus: number[];
  /** It fills much of the room between the turning points beside it, as a ripple or a fringe does. */
  crowded: boolean;
  /** How much lower ln|det(1 − A)| is at the tip than at both edges: ln √2 for a resonance, and 0 for a fringe. */
  resonant: number;
}

/** The samples at which the values turn, maxima and minima in turn, with both ends. Rounding makes no turn. */
export function turningPoints(value: Float64Array): number[] {
  const turns = [0];
  let [direction, extreme] = [0, 0];
  for (let i = 1; i < value.length; i++) {
    const change = value[i] - value[extreme];
    const noise =
      ROUNDING_SHARE * value[extreme] + Math.sqrt(ROUNDING_POWER * value[extreme]) + ROUNDING_POWER;
    if (change * direction > 0) extreme = i;
    else if (Math.abs(change) > noise) {
      if (direction !== 0) turns.push(extreme);
      [direction, extreme] = [Math.sign(change), i];
    }
  }
  return [...turns, value.length - 1];
}

/** For each value, the lowest one passed on the way back to a higher one, or to the start. */
function basesBefore(values: number[]): number[] {
  const stack: { value: number; base: number }[] = [];
  return values.map((value) => {
    let base = value;
    while (stack.length > 0 && stack[stack.length - 1].value <= value)
      base = Math.min(base, stack.pop()!.base);
    stack.push({ value, base });
    return base;
  });
}

/** A Lorentzian is within 3e-5 of its baseline at this many half widths. */
const PLATEAU_REACH = 200;

/** Where the flank from `tip` to `end` has levelled out, or −1. This parts a notch from the slope that it sits on. */
function findPlateau(x: Float64Array, y: Float64Array, tip: number, end: number): number {
  const step = Math.sign(end - tip);
  for (let i = tip + step, half = i; i !== end; i += step) {
    while (half !== i && y[half] > (y[tip] + y[i]) / 2) half += step;
    if (Math.abs(x[i] - x[tip]) > PLATEAU_REACH * Math.abs(x[half] - x[tip]) && y[i] < y[tip]) return i;
  }
  return -1;
}

/** Every peak or every dip in order of frequency. Those within a taller one's half height are its ripples. */
export function findBumps({ frequency: x, value, logDeterminant }: Trace, sign: Sign): Bump[] {
  const y = value.map((power) => sign * power);
  const turns = turningPoints(value);
  const levels = turns.map((i) => y[i]);
  const bases = [basesBefore(levels), basesBefore(levels.toReversed()).reverse()];
  const tips = turns.flatMap((tip, t) => {
    if (!(levels[t] > levels[t - 1] && levels[t] > levels[t + 1])) return [];
    const plateaus = SIDES.map((side) => findPlateau(x, y, tip, turns[t + side]));
    const base = Math.max(...plateaus.map((plateau, s) => (plateau < 0 ? bases[s][t] : y[plateau])));
    const room = x[turns[t + 1]] - x[turns[t - 1]];
    return y[tip] > base ? [{ tip, plateaus, base, room, height: y[tip] - base }] : [];
  });

  const claimed = new Uint8Array(x.length);
  const bumps: Bump[] = [];
  for (const { tip, plateaus, base, room, height } of tips.sort((a, b) => b.height - a.height)) {
    if (claimed[tip]) continue;
    const half = base + height / 2;
    const inside = SIDES.map((side) => {
      let i = tip;
      while (y[i + side] > half) i += side;
      return i;
    });
    claimed.fill(1, inside[0], inside[1] + 1);
    const atEdges = (z: Float64Array): number[] =>
      inside.map((i, s) => z[i] + ((z[i + SIDES[s]] - z[i]) * (y[i] - half)) / (y[i] - y[i + SIDES[s]]));
    const [edges, determinants] = [atEdges(x), atEdges(logDeterminant)];
    const width = edges[1] - edges[0];
    bumps.push({
      tip,
      height,
      contrast: height / Math.max(value[tip], sign * base),
      inside,
      edges,
      width,
      plateaus,
      crowded: width > room / 4,
      resonant: Math.min(...determinants) - logDeterminant[tip],
    });
  }
  return bumps.sort((a, b) => a.tip - b.tip);
}
