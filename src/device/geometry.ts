import { clamp } from "../numerics/real.ts";

export type Axis = "x" | "y";
export const AXES = ["x", "y"] as const;
export const otherAxis = (axis: Axis): Axis => (axis === "x" ? "y" : "x");

export interface Point {
  x: number;
  y: number;
}

export interface Box {
  left: number;
  right: number;
  bottom: number;
  top: number;
}

/** The low and the high side of a box along each axis. */
export const SIDES_OF = { x: ["left", "right"], y: ["bottom", "top"] } as const;

export interface Circle extends Point {
  kind: "circle";
  radius: number;
}

/** A shape with its dimensions worked out, in µm. A layer's `from` and `to` may be infinite. */
export type Outline =
  | { kind: "polygon"; points: Point[] }
  | Circle
  | { kind: "layer"; axis: Axis; from: number; to: number };

/** Points closer than this, in µm, are one point. */
export const TOLERANCE = 1e-6;

export const distance = (a: Point, b: Point): number => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);

/** Twice the area of a triangle, positive when it runs anticlockwise. */
export const turn = (a: Point, b: Point, c: Point): number =>
  (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);

export const between = (a: Point, b: Point, t: number): Point => ({
  x: a.x + t * (b.x - a.x),
  y: a.y + t * (b.y - a.y),
});

/** Where the foot of the perpendicular from p lies along the line from a (0) to b (1). */
export const projection = (a: Point, b: Point, p: Point): number =>
  ((p.x - a.x) * (b.x - a.x) + (p.y - a.y) * (b.y - a.y)) / ((b.x - a.x) ** 2 + (b.y - a.y) ** 2);

export const distanceToSegment = (a: Point, b: Point, p: Point): number =>
  distance(p, between(a, b, clamp(projection(a, b, p), 0, 1)));

export const distanceToBox = (box: Box, { x, y }: Point): number =>
  Math.sqrt(Math.max(box.left - x, 0, x - box.right) ** 2 + Math.max(box.bottom - y, 0, y - box.top) ** 2);

export const edgesOf = (points: readonly Point[]): [Point, Point][] =>
  points.map((point, i) => [point, points[(i + 1) % points.length]]);

export const cornersOf = ({ left, right, bottom, top }: Box): Point[] => [
  { x: left, y: bottom },
  { x: right, y: bottom },
  { x: right, y: top },
  { x: left, y: top },
];

export function boundsOf(outline: Outline): Box {
  if (outline.kind === "circle") {
    const { x, y, radius } = outline;
    return { left: x - radius, right: x + radius, bottom: y - radius, top: y + radius };
  }
  if (outline.kind === "layer") {
    const [low, high] = SIDES_OF[outline.axis];
    const all = { left: -Infinity, right: Infinity, bottom: -Infinity, top: Infinity };
    return { ...all, [low]: outline.from, [high]: outline.to };
  }
  const [x, y] = AXES.map((axis) => outline.points.map((point) => point[axis]));
  return { left: Math.min(...x), right: Math.max(...x), bottom: Math.min(...y), top: Math.max(...y) };
}

/** The box around all that is finite in the outlines. Along an axis with nothing finite, it is the origin. */
export function extentOf(outlines: readonly Outline[]): Box {
  const boxes = outlines.map(boundsOf);
  const [[left, right], [bottom, top]] = AXES.map((axis) => {
    const ends = boxes.flatMap((box) => SIDES_OF[axis].map((side) => box[side])).filter(Number.isFinite);
    return ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : [0, 0];
  });
  return { left, right, bottom, top };
}

export function contains(outline: Outline, point: Point): boolean {
  if (outline.kind === "circle") return distance(outline, point) < outline.radius;
  if (outline.kind === "layer") return outline.from < point[outline.axis] && point[outline.axis] < outline.to;
  const { points } = outline;
  let inside = false;
  for (let i = 0, a = points[points.length - 1]; i < points.length; a = points[i++]) {
    const b = points[i];
    if (a.y > point.y !== b.y > point.y && turn(a, b, point) > 0 === b.y > a.y) inside = !inside;
  }
  return inside;
}

/** The region at a point: 0 for the background, or i + 1 for the last outline i that holds it. */
export const regionAt = (outlines: readonly Outline[], point: Point): number =>
  outlines.findLastIndex((outline) => contains(outline, point)) + 1;

export function distanceToOutline(outline: Outline, point: Point): number {
  if (outline.kind === "circle") return Math.abs(distance(outline, point) - outline.radius);
  if (outline.kind === "layer") {
    return Math.min(Math.abs(point[outline.axis] - outline.from), Math.abs(point[outline.axis] - outline.to));
  }
  const { points } = outline;
  let least = Infinity;
  for (let i = 0, a = points[points.length - 1]; i < points.length; a = points[i++]) {
    least = Math.min(least, distanceToSegment(a, points[i], point));
  }
  return least;
}

/** The outline as a closed path for drawing. A layer is cut off at the box. */
export function pathOf(outline: Outline, box: Box): Point[] {
  if (outline.kind === "polygon") return outline.points;
  if (outline.kind === "circle")
    return Array.from({ length: 96 }, (_, i) => onCircle(outline, (i * Math.PI) / 48));
  const [low, high] = SIDES_OF[outline.axis];
  const held = (value: number): number => clamp(value, box[low], box[high]);
  return cornersOf({ ...box, [low]: held(outline.from), [high]: held(outline.to) });
}

export const onCircle = ({ x, y, radius }: Circle, angle: number): Point => ({
  x: x + radius * Math.cos(angle),
  y: y + radius * Math.sin(angle),
});

/** Whether b is the image of a in the mirror at `axis` = `centre`. */
export function isMirrorImage(a: Outline, b: Outline, axis: Axis, centre: number): boolean {
  const near = (p: number, q: number): boolean => p === q || Math.abs(p - q) < TOLERANCE / 10;
  const mirrors = (p: Point, q: Point): boolean =>
    near(2 * centre - p[axis], q[axis]) && near(p[otherAxis(axis)], q[otherAxis(axis)]);
  if (a.kind === "circle") return b.kind === "circle" && mirrors(a, b) && near(a.radius, b.radius);
  if (a.kind === "layer") {
    const [from, to] = a.axis === axis ? [2 * centre - a.to, 2 * centre - a.from] : [a.from, a.to];
    return b.kind === "layer" && b.axis === a.axis && near(from, b.from) && near(to, b.to);
  }
  if (b.kind !== "polygon" || b.points.length !== a.points.length) return false;
  const count = a.points.length;
  const first = b.points.findIndex((point) => mirrors(a.points[0], point));
  return (
    first >= 0 &&
    [1, count - 1].some((step) => a.points.every((p, i) => mirrors(p, b.points[(first + i * step) % count])))
  );
}
