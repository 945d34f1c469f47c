import type { Point } from "./geometry.ts";

const between = (value: number, a: number, b: number): boolean =>
  Math.min(a, b) <= value && value <= Math.max(a, b);

/** The directions in which orthogonal wires lead away from a point. */
function waysOut(at: Point, wires: readonly Point[][]): number {
  const ways = new Set<number>();
  for (const points of wires) {
    for (let i = 1; i < points.length; i++) {
      const [a, b] = [points[i - 1], points[i]];
      if (!between(at.x, a.x, b.x) || !between(at.y, a.y, b.y)) continue;
      for (const end of [a, b]) ways.add(Math.sign(end.x - at.x) + 2 * Math.sign(end.y - at.y));
    }
  }
  ways.delete(0);
  return ways.size;
}

/** Past this many wires at one port, dots are not worth their cost. */
const MOST_BRANCHES = 32;

/** For each wire, given by its ends and corners, the corners at which it branches off a wire that shares an end. */
export function junctionsOf(wires: readonly Point[][]): Point[][] {
  const endsOf = (points: Point[]): string[] => [points[0], points.at(-1)!].map(({ x, y }) => `${x} ${y}`);
  const meeting = new Map<string, Point[][]>();
  for (const points of wires) {
    for (const end of endsOf(points))
      meeting.set(end, [...(meeting.get(end) ?? []).slice(-MOST_BRANCHES), points]);
  }
  return wires.map((points) => {
    const near = endsOf(points).flatMap((end) => meeting.get(end)!);
    return points.slice(1, -1).filter((corner) => waysOut(corner, [points, ...near]) > 2);
  });
}
