import { clamp } from "../../numerics/real.ts";
import type { Box, Point } from "../model.ts";
import { type Matrix, apply, boxesMeet, growBox } from "../transform.ts";
import { type Heading, seenFrom } from "./moves.ts";

/** The outline of a part, or the centre line of a route. */
export interface Obstacle {
  kind: "part" | "route";
  /** The instance, or the id of the route. */
  owner: string;
  points: Point[];
  /** How far it reaches to either side of its points. */
  half: number;
  box: Box;
}

export function boxAround(points: Point[]): Box {
  const box = { left: Infinity, bottom: Infinity, right: -Infinity, top: -Infinity };
  for (const point of points) {
    box.left = Math.min(box.left, point[0]);
    box.right = Math.max(box.right, point[0]);
    box.bottom = Math.min(box.bottom, point[1]);
    box.top = Math.max(box.top, point[1]);
  }
  return box;
}

export function obstacleOf(kind: Obstacle["kind"], owner: string, points: Point[], half = 0): Obstacle {
  return { kind, owner, points, half, box: growBox(boxAround(points), half) };
}

export function boxObstacle(owner: string, { left, bottom, right, top }: Box): Obstacle {
  const [xs, ys] = [
    [left, right, right, left, left],
    [bottom, bottom, top, top, bottom],
  ];
  return obstacleOf(
    "part",
    owner,
    xs.map((x, i) => [x, ys[i]]),
  );
}

export const movedObstacle = ({ kind, points, half }: Obstacle, owner: string, matrix: Matrix): Obstacle =>
  obstacleOf(
    kind,
    owner,
    points.map(([x, y]) => apply(matrix, x, y)),
    half,
  );

function crossing(a: Point, b: Point, c: Point, d: Point): Point | undefined {
  const [ux, uy, vx, vy] = [b[0] - a[0], b[1] - a[1], d[0] - c[0], d[1] - c[1]];
  const cross = ux * vy - uy * vx;
  if (Math.abs(cross) < 1e-12) return undefined;
  const s = ((c[0] - a[0]) * vy - (c[1] - a[1]) * vx) / cross;
  const t = ((c[0] - a[0]) * uy - (c[1] - a[1]) * ux) / cross;
  return s >= 0 && s <= 1 && t >= 0 && t <= 1 ? [a[0] + s * ux, a[1] + s * uy] : undefined;
}

function isNear(p: Point, a: Point, b: Point, reach: number): boolean {
  const [ux, uy, px, py] = [b[0] - a[0], b[1] - a[1], p[0] - a[0], p[1] - a[1]];
  const t = clamp((px * ux + py * uy) / (ux * ux + uy * uy || 1), 0, 1);
  return (px - t * ux) ** 2 + (py - t * uy) ** 2 < reach * reach;
}

const nearPoint = (a: Point, b: Point, c: Point, d: Point, reach: number): Point | undefined =>
  isNear(a, c, d, reach) ? a : isNear(b, c, d, reach) ? b : [c, d].find((p) => isNear(p, a, b, reach));

const apart = (a: number, b: number, c: number, d: number, reach: number): boolean =>
  Math.max(a, b) + reach < Math.min(c, d) || Math.max(c, d) + reach < Math.min(a, b);

interface Hit {
  obstacle: Obstacle;
  at: Point;
}

/** What one route must keep clear of. `ports` are its two ends, pointing out of their parts. */
export class Surroundings {
  constructor(
    readonly near: (box: Box) => Obstacle[],
    private readonly ports: Heading[],
    private readonly half: number,
  ) {}

  only(keep: (obstacle: Obstacle) => boolean): Surroundings {
    return new Surroundings((box) => this.near(box).filter(keep), this.ports, this.half);
  }

  /** The ports that lie on or in a part. The route may leave the part straight out of these. */
  portsIn({ kind, box }: Obstacle): Heading[] {
    if (kind !== "part") return [];
    return this.ports.filter(({ x, y }) =>
      boxesMeet(growBox(box, 1e-3), { left: x, right: x, bottom: y, top: y }),
    );
  }

  private meeting(line: Point[], obstacle: Obstacle, margin: number): Point | undefined {
    const { points, box } = obstacle;
    const reach = this.half + margin + obstacle.half;
    const exits = this.portsIn(obstacle);
    const isExit = (at: Point): boolean =>
      exits.some((port) => {
        const [ahead, left] = seenFrom(port, at);
        return ahead > -1e-3 && Math.abs(left) <= this.half + ahead;
      });
    let near: Point | undefined;
    for (let i = 1; i < line.length; i++) {
      const [a, b] = [line[i - 1], line[i]];
      if (apart(a[0], b[0], box.left, box.right, reach) || apart(a[1], b[1], box.bottom, box.top, reach))
        continue;
      for (let j = 1; j < points.length; j++) {
        const [c, d] = [points[j - 1], points[j]];
        if (apart(a[0], b[0], c[0], d[0], reach) || apart(a[1], b[1], c[1], d[1], reach)) continue;
        const at = crossing(a, b, c, d);
        if (at && !isExit(at)) return at;
        if (exits.length === 0) near ??= nearPoint(a, b, c, d, reach);
      }
    }
    return near;
  }

  /** Up to `most` of the obstacles that the route's edges come within `margin` of. */
  hits(line: Point[], margin: number, most = Infinity): Hit[] {
    const box = growBox(boxAround(line), this.half + margin);
    const hits: Hit[] = [];
    for (const obstacle of this.near(box)) {
      const at = this.meeting(line, obstacle, margin);
      if (at && hits.push({ obstacle, at }) >= most) break;
    }
    return hits;
  }
}

/** Where a line crosses itself, if it does. */
export function selfCrossing(line: Point[]): Point | undefined {
  for (let i = 3; i < line.length; i++) {
    const [a, b] = [line[i - 1], line[i]];
    for (let j = 1; j < i - 1; j++) {
      const [c, d] = [line[j - 1], line[j]];
      const at = !apart(a[0], b[0], c[0], d[0], 0) && crossing(a, b, c, d);
      if (at) return at;
    }
  }
  return undefined;
}
