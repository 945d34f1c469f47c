import { refineCurves } from "../../../analyses/refine-plot.ts";
import { pointCost } from "../../../analyses/refine.ts";
import { type Response, solveInBatches } from "../../../analyses/response.ts";
import type { RunContext } from "../../../analyses/types.ts";
import { C0 } from "../../../design/constants.ts";
import type { Band } from "../../../design/band.ts";
import { gridOfFrequencies, linspace } from "../../../design/grid.ts";
import type { Problem } from "../../../design/problem.ts";
import type { ComplexArray } from "../../../numerics/complex.ts";

/** The grid as it was asked for, refined as far as a moving slider allows, or refined to the end. */
export type Effort = "grid" | "quick" | "full";

/** The shortest and the longest wavelength in view, in µm. */
export type Window = readonly [number, number];

interface Points {
  frequency: Float64Array;
  wavelength: Float64Array;
  /** One for each element asked for. */
  values: ComplexArray[];
  /** Why features may be missing, if they may. */
  problems: Problem[];
  /** More effort would draw them better. */
  rough: boolean;
}

/** A quick drawing adds at most so many points, which take at most so many multiply-adds: a few milliseconds. */
const QUICK = { points: 4000, cost: 8e6, least: 200 };
/** A zoomed view starts from this many points of its own, so that it is smooth however narrow it is. */
const ZOOM_POINTS = 400;

async function solveBand(
  response: Response,
  names: string[],
  effort: Effort,
  context: RunContext,
): Promise<Points> {
  const quick = Math.min(QUICK.points, Math.floor(QUICK.cost / pointCost(response)));
  const skipped = effort === "grid" || (effort === "quick" && quick < QUICK.least);
  const { curves, problems } = skipped
    ? { curves: undefined, problems: [] }
    : await refineCurves(response, names, response.band, context, effort === "quick" ? quick : undefined);
  const outcome = { problems, rough: effort === "quick" && (skipped || problems.length > 0) };
  if (!curves) {
    const all = await solveInBatches(response, response.grid.frequency, context);
    return { ...response.grid, values: names.map((name) => all[response.names.indexOf(name)]), ...outcome };
  }
  const { frequency, wavelength } = curves;
  const values = names.map((name) => curves.s[name]);
  for (const array of [frequency, wavelength, ...values.flatMap(({ re, im }) => [re, im])]) array.reverse();
  return { frequency, wavelength, values, ...outcome };
}

/** The part of the band that is in view, with a margin to pan into. Nothing if that is most of the band. */
function zoomedBand({ low, high }: Band, [shortest, longest]: Window): Band | undefined {
  const margin = (C0 / shortest - C0 / longest) / 4;
  const band = { low: Math.max(low, C0 / longest - margin), high: Math.min(high, C0 / shortest + margin) };
  const width = band.high - band.low;
  return width > 1e-11 * high && width < (high - low) / 2 ? band : undefined;
}

/** All of `inner`, and what `outer` has beyond it, in order of wavelength. */
function splice(outer: Points, inner: Points): Points {
  const [highest, lowest] = [inner.frequency[0], inner.frequency.at(-1)!];
  const order = Array.from(outer.frequency.keys());
  if (outer.frequency[0] < outer.frequency.at(-1)!) order.reverse();
  const before = order.filter((i) => outer.frequency[i] > highest);
  const after = order.filter((i) => outer.frequency[i] < lowest);
  function join(around: Float64Array, middle: Float64Array): Float64Array {
    const all = new Float64Array(before.length + middle.length + after.length);
    before.forEach((i, n) => (all[n] = around[i]));
    all.set(middle, before.length);
    after.forEach((i, n) => (all[before.length + middle.length + n] = around[i]));
    return all;
  }
  return {
    frequency: join(outer.frequency, inner.frequency),
    wavelength: join(outer.wavelength, inner.wavelength),
    values: outer.values.map(({ re, im }, k) => ({
      re: join(re, inner.values[k].re),
      im: join(im, inner.values[k].im),
    })),
    problems: inner.problems,
    rough: outer.rough || inner.rough,
  };
}

/** Some lit elements over the whole band, on points that show their features, and more closely where the view is. */
export async function solvePoints(
  response: Response,
  names: string[],
  { effort, zoom }: { effort: Effort; zoom?: Window },
  context: RunContext,
): Promise<Points> {
  const whole = await solveBand(response, names, effort, context);
  const band = zoom && effort !== "grid" ? zoomedBand(response.band, zoom) : undefined;
  if (!band) return whole;
  const grid = gridOfFrequencies(linspace(band.high, band.low, ZOOM_POINTS));
  return splice(whole, await solveBand({ ...response, grid, band }, names, effort, context));
}

/** About as many as a wide plot has pixels. */
const COLUMNS = 1500;

/**
 * Of a curve with many points to a pixel, keeps the first, the lowest and the highest of each column, which
 * look the same. The view has columns of its own.
 */
export function thinned<Curve extends { wavelength: Float64Array; values: Float64Array }>(
  curve: Curve,
  zoom: Window | undefined,
): Curve {
  const { wavelength, values } = curve;
  const count = values.length;
  if (count <= 5 * COLUMNS) return curve;
  const [first, last] = [wavelength[0], wavelength[count - 1]];
  const columnOf = (x: number): number =>
    zoom && x >= zoom[0] && x <= zoom[1]
      ? -1 - Math.floor((COLUMNS * (x - zoom[0])) / (zoom[1] - zoom[0]))
      : Math.floor((COLUMNS * (x - first)) / (last - first));
  const kept: number[] = [];
  for (let start = 0, i = 0; start < count; start = i) {
    const column = columnOf(wavelength[start]);
    let [lowest, highest] = [start, start];
    for (i = start + 1; i < count - 1 && columnOf(wavelength[i]) === column; i++) {
      if (values[i] < values[lowest] || Number.isNaN(values[lowest])) lowest = i;
      if (values[i] > values[highest] || Number.isNaN(values[highest])) highest = i;
    }
    kept.push(...new Set([start, Math.min(lowest, highest), Math.max(lowest, highest)]));
  }
  const pick = (array: Float64Array): Float64Array => Float64Array.from(kept, (i) => array[i]);
  return { ...curve, wavelength: pick(wavelength), values: pick(values) };
}
