/** Steps from point to point of a plot, for those who read it by keyboard. */
import { formatNumber } from "../../design/format-number.ts";
import type { PlotLayout, Series } from "./figure.ts";

/** The share of the view at which a value lies, from 0 to 1, for each axis. */
export type Shares = Record<"x" | "y", (value: number) => number>;

export interface Reading {
  curveNumber: number;
  pointIndex: number;
  x: number;
  y: number;
  /** The value of a heat map there. */
  z?: number;
}

/** A press moves at least this share of the view. */
const STEP = 0.01;
/** Height counts for less than width, but enough that a narrow peak is not stepped over. */
const HEIGHT_WEIGHT = 0.1;

/** The index with the least cost. NaN never wins, and with nothing else it is −1. */
function cheapest(count: number, cost: (i: number) => number): number {
  let [best, least] = [-1, Infinity];
  for (let i = 0; i < count; i++) if (cost(i) < least) [best, least] = [i, cost(i)];
  return best;
}

/** The first index on from `start` that lies `steps` steps away, or else the last that has a place at all. */
function walk(count: number, start: number, steps: number, distance: (i: number) => number): number {
  let reached = start;
  for (let i = start + Math.sign(steps); steps !== 0 && i >= 0 && i < count; i += Math.sign(steps)) {
    if (!Number.isFinite(distance(i))) continue;
    reached = i;
    if (distance(i) >= Math.abs(steps) * STEP * (1 - 1e-9)) break;
  }
  return reached;
}

const senseOf = (values: ArrayLike<number>): number => (values[0] > values[values.length - 1] ? -1 : 1);

function stepOnLine(
  { x, y }: Required<Series>,
  shares: Shares,
  from: Reading | undefined,
  steps: number,
): Omit<Reading, "curveNumber"> | undefined {
  const distanceFrom =
    (across: number, up: number) =>
    (i: number): number =>
      Math.hypot(shares.x(x[i] ?? NaN) - across, HEIGHT_WEIGHT * (shares.y(y[i] ?? NaN) - up));
  const start = cheapest(
    x.length,
    from && steps !== 0
      ? distanceFrom(shares.x(from.x), shares.y(from.y))
      : (i) => distanceFrom(from ? shares.x(from.x) : 0.5, shares.y(y[i]))(i),
  );
  if (start < 0) return undefined;
  const i = walk(x.length, start, steps * senseOf(x), distanceFrom(shares.x(x[start]), shares.y(y[start])));
  return { pointIndex: i, x: x[i], y: y[i] };
}

/** One axis of a heat map, which gives the middles of its cells or, with one more, their edges. */
function stepOnCells(
  places: ArrayLike<number>,
  count: number,
  share: Shares["x"],
  from: number | undefined,
  steps: number,
): [index: number, middle: number] {
  const middle = (i: number): number => (places.length > count ? (places[i] + places[i + 1]) / 2 : places[i]);
  const distanceFrom =
    (at: number) =>
    (i: number): number =>
      Math.abs(share(middle(i)) - at);
  const start = Math.max(cheapest(count, distanceFrom(from === undefined ? 0.5 : share(from))), 0);
  const i = walk(count, start, steps * senseOf(places), distanceFrom(share(middle(start))));
  return [i, middle(i)];
}

/**
 * The point so many steps to the right of and up from the last, or at first the one in the middle of the view.
 * Where there is no heat map, up and down lead to the other curves. Traces without x or y are passed over.
 */
export function nextReading(
  data: Series[],
  shares: Shares,
  from: Reading | undefined,
  moves: [right: number, up: number],
): Reading | undefined {
  const [right, up] = from ? moves : [0, 0];
  const numbers = [...data.keys()].filter((k) => data[k].x?.length && data[k].y?.length);
  const map = numbers.find((k) => data[k].z?.length);
  if (map !== undefined) {
    const cells = data[map] as Required<Series>;
    const [i, x] = stepOnCells(cells.x, cells.z[0].length, shares.x, from?.x, right);
    const [j, y] = stepOnCells(cells.y, cells.z.length, shares.y, from?.y, up);
    return { curveNumber: map, pointIndex: i, x, y, z: cells.z[j][i] ?? NaN };
  }
  const now = Math.max(numbers.indexOf(from?.curveNumber ?? -1), 0);
  for (let tried = 0; tried < numbers.length; tried++) {
    const curveNumber = numbers.at((now + (up > 0 ? -1 - tried : tried - Math.sign(up))) % numbers.length)!;
    const point = stepOnLine(data[curveNumber] as Required<Series>, shares, from, right);
    if (point) return { curveNumber, ...point };
  }
  return undefined;
}

/** What a screen reader says of a point. */
export function describeReading({ x, y, z }: Reading, name: string | undefined, layout: PlotLayout): string {
  const place = `${layout.xaxis?.title?.text ?? "x"} ${formatNumber(x, 8)}, ${layout.yaxis?.title?.text ?? "y"} ${formatNumber(y, 5)}`;
  if (z !== undefined) return `${place}: ${Number.isFinite(z) ? formatNumber(z, 5) : "no value"}`;
  return name ? `${name}: ${place}` : place;
}
