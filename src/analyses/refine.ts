import { type Band, describeBand } from "../design/band.ts";
import { formatCount } from "../design/limits.ts";
import type { ComplexArray } from "../numerics/complex.ts";
import { delaySpread } from "./refine-delay.ts";
import type { Response } from "./response.ts";
import type { RunContext } from "./types.ts";

/** The most points that refinement adds to one band. */
const POINT_BUDGET = 200_000;
/** The most values that it adds, which lowers the budget when there are many elements. */
const VALUE_BUDGET = 4e6;

const LEAST_INTERVALS = 128;
const POINTS_PER_FRINGE = 4;
/** As a share of the frequency. It is some 4,000 times the spacing of doubles, and resolves a Q of 1e11. */
const FINEST_STEP = 1e-12;
/** Powers below this are what rounding leaves of a perfect cancellation. */
export const ROUNDING_POWER = 1e-26;
/** Powers that differ by less than this share are taken to be equal. */
export const ROUNDING_SHARE = 1e-8;

/** How far a point may lie from the line between its neighbours. */
interface Tolerance {
  /** In power, as a share of its range. */
  power: number;
  /** In ln(power + floor × the highest power). */
  logPower: number;
  floor: number;
  /** In ln|det(1 − A)|. A resonance between two points, however narrow, bends it by at least 0.2. */
  logDeterminant: number;
}

/** Enough to bracket every feature, whose exact place is then found by root finding. */
export const FOR_METRICS: Tolerance = { power: 0.04, logPower: 0.3, floor: 1e-3, logDeterminant: 0.08 };
/** Enough for straight lines between the points to look smooth, in dB and in linear power. */
export const FOR_PLOTS: Tolerance = { power: 0.008, logPower: 0.06, floor: 1e-7, logDeterminant: 0.02 };

interface Samples {
  frequency: Float64Array;
  /** One array for each element asked for. */
  values: ComplexArray[];
  logDeterminant: Float64Array;
}

interface Refined extends Samples {
  /** False if the budget ran out, so that features may be missing. */
  complete: boolean;
}

export function powerOf({ re, im }: ComplexArray): Float64Array {
  const power = new Float64Array(re.length);
  for (let i = 0; i < power.length; i++) power[i] = re[i] * re[i] + im[i] * im[i];
  return power;
}

/** The work of one point, in multiply-adds. */
export const pointCost = ({ solver, network }: Response): number =>
  solver.cost + 500 * network.curves.filter(({ kind }) => kind === "sampled").length + 500;

/** About 20 ms of work, in multiply-adds. */
const BATCH_COST = 2e7;

/** Solves at any frequencies, and keeps the elements with these distinct indices in the solver's list. */
export async function sample(
  response: Response,
  elements: readonly number[],
  frequency: Float64Array,
  context: RunContext,
): Promise<Samples> {
  const { solver } = response;
  const points = frequency.length;
  // Root finding makes many small calls, whose cost is mostly allocation. So all arrays share one buffer,
  // and the elements that are not wanted overwrite each other.
  const buffer = new Float64Array(points * (2 * elements.length + 2));
  const column = (k: number): Float64Array => buffer.subarray(k * points, (k + 1) * points);
  const [logDeterminant, unwanted] = [column(0), column(1)];
  const values = elements.map((_, k) => ({ re: column(2 * k + 2), im: column(2 * k + 3) }));
  const all = new Array<ComplexArray>(solver.elements.length).fill({ re: unwanted, im: unwanted });
  elements.forEach((element, k) => (all[element] = values[k]));
  const batch = Math.max(16, Math.floor(BATCH_COST / pointCost(response)));
  for (let start = 0; start < points; start += batch) {
    await context.checkpoint(() => ({
      fraction: start / points,
      message: `Refining: point ${formatCount(start)} of ${formatCount(points)}`,
    }));
    solver.solveInto(frequency.subarray(start, start + batch), { values: all, logDeterminant }, start);
  }
  return { frequency, values, logDeterminant };
}

/** The band's ends and the requested points between them, rising. */
function seedsOf(requested: Float64Array, { low, high }: Band): Float64Array {
  const gap = FINEST_STEP * high;
  const inside = requested.filter((f) => f > low + gap && f < high - gap).sort();
  const seeds = new Float64Array(inside.length + 2);
  seeds.set(inside, 1);
  [seeds[0], seeds[inside.length + 1]] = [low, high];
  return seeds;
}

/** Cuts each interval into equal parts no longer than `step`, unless that adds more than `budget` points. */
function subdivide(seeds: Float64Array, step: number, budget: number): Float64Array | undefined {
  const parts = seeds.subarray(1).map((f, i) => Math.max(1, Math.ceil((f - seeds[i]) / step)));
  const total = parts.reduce((a, b) => a + b, 1);
  if (!(total - seeds.length <= budget)) return undefined;
  const points = new Float64Array(total).fill(seeds[parts.length]);
  let n = 0;
  parts.forEach((count, i) => {
    for (let k = 0; k < count; k++) points[n++] = seeds[i] + ((seeds[i + 1] - seeds[i]) * k) / count;
  });
  return points;
}

/** Flags the intervals beside each of the `suspects` that lies too far from the line between its neighbours. */
function flagBends(
  x: Float64Array,
  y: Float64Array,
  suspects: Int32Array,
  tolerance: number,
  flags: Uint8Array,
): void {
  for (let n = 0; n < suspects.length; n++) {
    const i = suspects[n];
    const before = x[i] - x[i - 1];
    const after = x[i + 1] - x[i];
    const offLine = Math.abs(y[i] - (y[i - 1] * after + y[i + 1] * before) / (before + after));
    // A bend of curvature c puts the point c·before·after/2 off the line. Each side answers for its own length.
    if (offLine * before > tolerance * after) flags[i - 1] = 1;
    if (offLine * after > tolerance * before) flags[i] = 1;
  }
}

/** The indices from `first` to `last` that lie within `reach` of one of `centres`, which rise. */
function around(centres: Int32Array, reach: number, first: number, last: number): Int32Array {
  const found = new Int32Array(Math.max(last - first + 1, 0));
  let count = 0;
  for (let n = 0, i = first; n < centres.length; n++) {
    const end = Math.min(centres[n] + reach, last);
    for (i = Math.max(i, centres[n] - reach); i <= end; i++) found[count++] = i;
  }
  return found.subarray(0, count);
}

/**
 * The midpoints of the intervals that are too coarse. Only the surroundings of the `added` points are looked at,
 * as the rest have passed already, and the tolerances only widen as a curve's range does.
 */
function findMidpoints(samples: Samples, added: Int32Array, tolerance: Tolerance): Float64Array {
  const { frequency, values, logDeterminant } = samples;
  const last = frequency.length - 1;
  const [suspects, used] = [around(added, 1, 1, last - 1), around(added, 2, 0, last)];
  const flags = new Uint8Array(last);
  flagBends(frequency, logDeterminant, suspects, tolerance.logDeterminant, flags);
  for (const power of values.map(powerOf)) {
    let least = Infinity;
    let most = 0;
    for (let i = 0; i < power.length; i++) {
      if (power[i] < least) least = power[i];
      if (power[i] > most) most = power[i];
    }
    if (most - least < ROUNDING_SHARE * most + ROUNDING_POWER) continue;
    flagBends(frequency, power, suspects, tolerance.power * (most - least) + ROUNDING_SHARE * most, flags);
    const floor = tolerance.floor * most + ROUNDING_POWER;
    for (let n = 0; n < used.length; n++) power[used[n]] = Math.log(power[used[n]] + floor);
    flagBends(frequency, power, suspects, tolerance.logPower, flags);
  }
  const midpoints: number[] = [];
  for (let i = flags.indexOf(1); i >= 0; i = flags.indexOf(1, i + 1)) {
    const step = frequency[i + 1] - frequency[i];
    if (step > FINEST_STEP * frequency[i]) midpoints.push(frequency[i] + step / 2);
  }
  return new Float64Array(midpoints);
}

/** Merges two sets of samples, each in rising order, and gives the indices that those of `b` now have. */
function merge(a: Samples, b: Samples): [Samples, Int32Array] {
  const count = a.frequency.length + b.frequency.length;
  const added = new Int32Array(b.frequency.length);
  for (let i = 0, j = 0; j < added.length; j++) {
    while (a.frequency[i] < b.frequency[j]) i++;
    added[j] = i + j;
  }
  const buffer = new Float64Array(count * (2 * a.values.length + 2));
  let columns = 0;
  function interleave(first: Float64Array, second: Float64Array): Float64Array {
    const both = buffer.subarray(columns * count, ++columns * count);
    let n = 0;
    for (let j = 0; j < added.length; j++) {
      for (const end = added[j]; n < end; n++) both[n] = first[n - j];
      both[n++] = second[j];
    }
    both.set(first.subarray(n - added.length), n);
    return both;
  }
  const merged = {
    frequency: interleave(a.frequency, b.frequency),
    logDeterminant: interleave(a.logDeterminant, b.logDeterminant),
    values: a.values.map(({ re, im }, k) => ({
      re: interleave(re, b.values[k].re),
      im: interleave(im, b.values[k].im),
    })),
  };
  return [merged, added];
}

export const budgetFor = (elements: number): number =>
  Math.min(POINT_BUDGET, Math.floor(VALUE_BUDGET / Math.max(elements, 1)));

export const overBudget = (band: Band, budget: number): string =>
  `${describeBand(band)} holds more detail than the budget of ${formatCount(budget)} added points can resolve`;

/**
 * Samples a band, in rising frequency, finely enough to show every feature of some elements. It starts from
 * the requested grid, made fine enough for the circuit's delays, and halves intervals until the curves are
 * straight. Gives nothing if the fringes alone would pass the budget.
 */
export async function refine(
  response: Response,
  elements: readonly number[],
  band: Band,
  tolerance: Tolerance,
  context: RunContext,
  budget = budgetFor(elements.length),
): Promise<Refined | undefined> {
  const { network, solver, grid } = response;
  const seeds = seedsOf(grid.frequency, band);
  const indices = elements.map((element) => solver.elements[element]);
  const fringe = 1 / delaySpread(network, indices, band);
  const step = Math.min((band.high - band.low) / LEAST_INTERVALS, fringe / POINTS_PER_FRINGE);
  const start = subdivide(seeds, Math.max(step, FINEST_STEP * band.high), budget);
  if (!start) return undefined;
  let samples = await sample(response, elements, start, context);
  let added: Int32Array = new Int32Array(start.length).map((_, i) => i);
  for (;;) {
    const midpoints = findMidpoints(samples, added, tolerance);
    const fits = samples.frequency.length + midpoints.length - seeds.length <= budget;
    if (midpoints.length === 0 || !fits) return { ...samples, complete: midpoints.length === 0 };
    [samples, added] = merge(samples, await sample(response, elements, midpoints, context));
  }
}
