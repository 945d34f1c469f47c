// A* over the corners of a Manhattan route, on the lines that run past its ends and its obstacles.
import type { Point } from "../model.ts";
import { type Heading, SLACK, pointFrom, traceOf, turn } from "./moves.ts";

/** In the axes of the start, which is at the origin and heads along x. */
interface Field {
  /** Its angle is the heading on arrival, a multiple of 90°. */
  end: Heading;
  radius: number;
  /** Lines on which the route may run, beyond those near its ends. */
  xs: number[];
  ys: number[];
  isClear(line: Point[]): boolean;
}

/** On each axis. */
const MOST_LINES = 36;

function linesOf(end: number, step: number, others: number[]): number[] {
  const near = [0, end].flatMap((at) => [-3, -2, -1, 0, 1, 2, 3].map((steps) => at + steps * step));
  const sorted = [...new Set(others.map((at) => Math.round(at * 2) / 2))].sort((a, b) => a - b);
  const kept = Math.min(sorted.length, MOST_LINES - near.length);
  const spread = Array.from(
    { length: kept },
    (_, i) => sorted[Math.round((i * (sorted.length - 1)) / (kept - 1 || 1))],
  );
  return [...near, ...spread]
    .sort((a, b) => a - b)
    .filter((at, i, all) => i === 0 || at - all[i - 1] > SLACK / 10);
}

/** A corner, and the quarter turn in which the route leaves it. */
interface Corner {
  i: number;
  j: number;
  way: number;
  cost: number;
  estimate: number;
  before?: Corner;
  arrived?: boolean;
}

class Queue {
  private readonly items: Corner[] = [];

  push(corner: Corner): void {
    const { items } = this;
    let at = items.length;
    for (; at > 0 && items[(at - 1) >> 1].estimate > corner.estimate; at = (at - 1) >> 1)
      items[at] = items[(at - 1) >> 1];
    items[at] = corner;
  }

  pop(): Corner | undefined {
    const { items } = this;
    const [first, last] = [items.at(0), items.pop()];
    if (!last || items.length === 0) return first;
    let at = 0;
    for (let child = 1; child < items.length; at = child, child = 2 * at + 1) {
      if (child + 1 < items.length && items[child + 1].estimate < items[child].estimate) child++;
      if (items[child].estimate >= last.estimate) break;
      items[at] = items[child];
    }
    items[at] = last;
    return first;
  }
}

const STEPS: Point[] = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];

/** The corners of the shortest clear route, counting each bend as some length more. */
export function searchCorners(field: Field): Point[] | undefined {
  const { end, radius } = field;
  const step = radius || 5;
  const [xs, ys] = [linesOf(end.x, step, field.xs), linesOf(end.y, step, field.ys)];
  const indexIn = (lines: number[], at: number): number =>
    lines.findIndex((line) => Math.abs(line - at) < SLACK / 2);
  const [endI, endJ, endWay] = [indexIn(xs, end.x), indexIn(ys, end.y), (Math.round(end.angle / 90) + 4) % 4];
  const keyOf = (i: number, j: number, way: number): number => 4 * (i * ys.length + j) + way;
  const costs = new Float64Array(4 * xs.length * ys.length).fill(Infinity);
  const legs = new Int8Array(costs.length);
  const isLegClear = (i: number, j: number, way: number): boolean => {
    const to: Point = [xs[i + STEPS[way][0]], ys[j + STEPS[way][1]]];
    return (legs[keyOf(i, j, way)] ||= field.isClear([[xs[i], ys[j]], to]) ? 1 : -1) > 0;
  };
  const isBendClear = ({ i, j, way }: Corner, from: number): boolean => {
    const [x, y] = pointFrom({ x: xs[i], y: ys[j], angle: 90 * from }, -radius);
    return field.isClear(
      traceOf({ x, y, angle: 90 * from }, [turn(radius, (way - from + 4) % 4 === 1 ? 90 : -90)]),
    );
  };
  const queue = new Queue();
  queue.push({ i: indexIn(xs, 0), j: indexIn(ys, 0), way: 0, cost: 0, estimate: 0 });
  for (let corner = queue.pop(); corner; corner = queue.pop()) {
    const { way, before } = corner;
    if (corner.arrived) {
      const points: Point[] = [];
      for (let at = before!; at.before; at = at.before) points.unshift([xs[at.i], ys[at.j]]);
      return points;
    }
    const key = keyOf(corner.i, corner.j, way);
    if (corner.cost > costs[key]) continue;
    if (before && radius > 0 && !isBendClear(corner, before.way)) {
      costs[key] = Infinity;
      continue;
    }
    const taken = before ? radius : 0;
    for (let { i, j } = corner; ;) {
      const [nextI, nextJ] = [i + STEPS[way][0], j + STEPS[way][1]];
      if (xs[nextI] === undefined || ys[nextJ] === undefined || !isLegClear(i, j, way)) break;
      [i, j] = [nextI, nextJ];
      const gone = Math.abs(xs[i] - xs[corner.i]) + Math.abs(ys[j] - ys[corner.j]);
      if (i === endI && j === endJ && way === endWay && gone > taken - SLACK / 2) {
        const cost = corner.cost + gone;
        queue.push({ i, j, way, cost, estimate: cost, before: corner, arrived: true });
      }
      if (gone < taken + radius - SLACK / 2) continue;
      const cost = corner.cost + gone + step;
      const estimate = cost + Math.abs(end.x - xs[i]) + Math.abs(end.y - ys[j]);
      for (const onward of [(way + 1) % 4, (way + 3) % 4]) {
        if (cost >= costs[keyOf(i, j, onward)] - SLACK) continue;
        costs[keyOf(i, j, onward)] = cost;
        queue.push({ i, j, way: onward, cost, estimate, before: corner });
      }
    }
  }
  return undefined;
}
