import {
  type Box,
  type Circle,
  type Outline,
  type Point,
  TOLERANCE,
  between,
  cornersOf,
  distance,
  distanceToBox,
  distanceToSegment,
  edgesOf,
  onCircle,
  pathOf,
  projection,
  turn,
} from "../geometry.ts";

/** A straight piece of an outline, or a short arc. Pieces meet only at their ends. */
export interface Piece {
  from: Point;
  to: Point;
  circle?: Circle;
}

type Line = [Point, Point];

/** A parabola through three points of such an arc misses its area by a few parts in a million. */
const LONGEST_ARC = Math.PI / 12;

/** Cuts the outlines and the box wherever they meet, and keeps what lies in the box. */
export function cutIntoPieces(outlines: readonly Outline[], box: Box): Piece[] {
  const circles = outlines.filter((outline) => outline.kind === "circle");
  const paths = outlines.filter(({ kind }) => kind !== "circle").map((outline) => pathOf(outline, box));
  const lines = [cornersOf(box), ...paths].flatMap(edgesOf).filter(([a, b]) => distance(a, b) > TOLERANCE);
  const pieces = [
    ...lines.flatMap((line) => cutLine(line, lines, circles)),
    ...circles.flatMap((circle) => cutCircle(circle, lines, circles)),
  ];
  return pieces
    .filter(({ from, to }) => Math.max(distanceToBox(box, from), distanceToBox(box, to)) < TOLERANCE)
    .map((piece) => ({ ...piece, from: snapTo(box, piece.from), to: snapTo(box, piece.to) }));
}

function snapTo({ left, right, bottom, top }: Box, { x, y }: Point): Point {
  const snap = (value: number, low: number, high: number): number =>
    value < low + TOLERANCE ? low : value > high - TOLERANCE ? high : value;
  return { x: snap(x, left, right), y: snap(y, bottom, top) };
}

/** Where two lines cross, if each has an end clearly on either side of the other. */
export function crossing([a, b]: Line, [c, d]: Line): Point | undefined {
  const straddles = (p: number, q: number, length: number): boolean =>
    p * q < 0 && Math.min(Math.abs(p), Math.abs(q)) > TOLERANCE * length;
  const [before, after] = [turn(c, d, a), turn(c, d, b)];
  return straddles(before, after, distance(c, d)) && straddles(turn(a, b, c), turn(a, b, d), distance(a, b))
    ? between(a, b, before / (before - after))
    : undefined;
}

function cutLine(line: Line, lines: Line[], circles: Circle[]): Piece[] {
  const [a, b] = line;
  const cuts = circles.flatMap((circle) => lineMeetsCircle(line, circle));
  for (const other of lines) {
    const point = crossing(line, other);
    if (point) cuts.push(point);
    for (const end of other) if (distanceToSegment(a, b, end) <= TOLERANCE) cuts.push(end);
  }
  const places = cuts.map((point) => projection(a, b, point)).sort((s, t) => s - t);
  return places.slice(1).map((t, i) => ({ from: between(a, b, places[i]), to: between(a, b, t) }));
}

function lineMeetsCircle([a, b]: Line, circle: Circle): Point[] {
  const foot = projection(a, b, circle);
  const offset = distance(between(a, b, foot), circle);
  const half = halfChord(circle.radius, offset) / distance(a, b);
  const slack = TOLERANCE / distance(a, b);
  return [foot - half, foot + half].filter((t) => t > -slack && t < 1 + slack).map((t) => between(a, b, t));
}

/** Zero where a line only touches the circle, and NaN where it misses. */
const halfChord = (radius: number, offset: number): number =>
  Math.abs(radius - Math.abs(offset)) < TOLERANCE ? 0 : Math.sqrt(radius ** 2 - offset ** 2);

function cutCircle(circle: Circle, lines: Line[], circles: Circle[]): Piece[] {
  const angleOf = ({ x, y }: Point): number => Math.atan2(y - circle.y, x - circle.x);
  const cuts = lines.flatMap((line) => lineMeetsCircle(line, circle)).map(angleOf);
  for (const other of circles) {
    const apart = distance(circle, other);
    const offset = (apart ** 2 + circle.radius ** 2 - other.radius ** 2) / (2 * apart);
    const spread = Math.atan2(halfChord(circle.radius, offset), offset);
    if (Number.isFinite(spread)) cuts.push(angleOf(other) - spread, angleOf(other) + spread);
  }
  const angles = (cuts.length > 0 ? cuts : [0]).map((angle) => (angle + 4 * Math.PI) % (2 * Math.PI));
  angles.sort((s, t) => s - t).push(angles[0] + 2 * Math.PI);
  return angles.slice(1).flatMap((end, i) => {
    const count = Math.ceil((end - angles[i]) / LONGEST_ARC - 1e-9);
    const at = (step: number): Point => onCircle(circle, angles[i] + ((end - angles[i]) * step) / count);
    return Array.from({ length: count }, (_, step) => ({ from: at(step), to: at(step + 1), circle }));
  });
}

/** The point a fraction t along a straight piece or a short arc. */
export function pointAlong(from: Point, to: Point, t: number, circle?: Circle): Point {
  const onChord = between(from, to, t);
  return circle ? between(circle, onChord, circle.radius / distance(circle, onChord)) : onChord;
}
