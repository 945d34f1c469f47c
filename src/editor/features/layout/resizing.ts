// Changes the size of a drawn cell's shapes, in a draft. An expression is kept, and gains an offset.
import type { LayoutShape } from "../../../design/layout-schema.ts";
import { problemsOf } from "../../../design/problem.ts";
import type { Design, Scalar } from "../../../design/schema.ts";
import { Scope } from "../../../design/scope.ts";
import type { Point } from "../../../layout/model.ts";
import { boxOf } from "../../../layout/polygons.ts";
import { type DrawnCell, shifted, shiftedPoint } from "./edits.ts";

/** Gives a length in µm. It throws for one that is faulty. */
export type Read = (scalar: Scalar | undefined) => number;

export function readerOf(design: Design, cell: Pick<DrawnCell, "parameters">): Read {
  const scope = new Scope(cell.parameters ?? {}, new Scope(design.parameters));
  return (scalar) => scope.number(scalar ?? 0, "µm", "A length");
}

/** In µm. Nothing is made thinner. */
const LEAST = 0.001;
const MOST_HANDLES = 200;

export const grown = (size: Scalar, by: number, read: Read): Scalar =>
  read(size) + by >= LEAST ? shifted(size, by) : size;

const segmentsOf = ({ sections }: Extract<LayoutShape, { type: "path" }>): { to: [Scalar, Scalar] }[] =>
  sections.filter((section) => section.type === "segment");

function cornersOf(shape: LayoutShape, read: Read): (readonly (Scalar | undefined)[])[] {
  if (shape.type === "polygon") return shape.points;
  if (shape.type === "circle") return [[read(shape.x) + read(shape.radius), shape.y]];
  if (shape.type === "path") return [[shape.x, shape.y], ...segmentsOf(shape).map(({ to }) => to)];
  if (shape.type !== "rectangle") return [];
  const { from, to } = shape;
  return [from, [to[0], from[1]], to, [from[0], to[1]]];
}

/** The points of a shape that can be dragged. A faulty shape has none. */
export function handlesOf(shape: LayoutShape, read: Read): Point[] {
  try {
    return cornersOf(shape, read)
      .slice(0, MOST_HANDLES)
      .map(([x, y]) => [read(x), read(y)]);
  } catch (caught) {
    problemsOf(caught);
    return [];
  }
}

export function moveHandle(shape: LayoutShape, handle: number, by: Point, read: Read): void {
  if (shape.type === "polygon") shape.points[handle] = shiftedPoint(shape.points[handle], by);
  else if (shape.type === "circle") shape.radius = grown(shape.radius, by[0], read);
  else if (shape.type === "rectangle") {
    [handle === 1 || handle === 2, handle >= 2].forEach((isFar, axis) => {
      const [corner, other] = isFar ? [shape.to, shape.from] : [shape.from, shape.to];
      if (Math.abs(read(corner[axis]) + by[axis] - read(other[axis])) >= LEAST)
        corner[axis] = shifted(corner[axis], by[axis]);
    });
  } else if (shape.type === "path") {
    const segment = segmentsOf(shape)[handle - 1];
    if (segment) segment.to = shiftedPoint(segment.to, by);
    else [shape.x, shape.y] = shiftedPoint([shape.x ?? 0, shape.y ?? 0], by);
    if (handle > 1 || shape.sections[0].type !== "segment" || typeof shape.angle === "string") return;
    // It sets off towards its first corner, as it did when it was drawn.
    const [[x, y], [toX, toY]] = handlesOf(shape, read);
    shape.angle = shifted(0, (Math.atan2(toY - y, toX - x) * 180) / Math.PI);
  }
}

function resizePath(
  path: Extract<LayoutShape, { type: "path" }>,
  [longer, wider]: Point,
  read: Read,
  usual: number,
): void {
  if (wider !== 0) path.width = grown(path.width ?? usual, wider, read);
  const last = path.sections.at(-1)!;
  if (last.type === "segment") {
    const [[x, y], [toX, toY]] = handlesOf(path, read).slice(-2);
    const length = Math.hypot(toX - x, toY - y);
    if (length > 0 && length + longer >= LEAST)
      last.to = shiftedPoint(last.to, [(longer * (toX - x)) / length, (longer * (toY - y)) / length]);
  } else if ("length" in last) last.length = grown(last.length, longer, read);
  else if ("radius" in last) last.radius = grown(last.radius, longer, read);
}

/** The left and the bottom stay. A path grows longer with x, and wider with y from `usualWidth` if it has none. */
export function resizeShape(shape: LayoutShape, by: Point, read: Read, usualWidth: number): void {
  if (shape.type === "path") resizePath(shape, by, read, usualWidth);
  else if (shape.type === "circle") shape.radius = grown(shape.radius, by[0] + by[1], read);
  else if (shape.type === "offset" || shape.type === "envelope")
    shape.distance = shifted(shape.distance, by[0] + by[1]);
  else if (shape.type === "polygon" || shape.type === "rectangle") {
    const points = shape.type === "polygon" ? shape.points : [shape.from, shape.to];
    const box = boxOf(points.flat().map(read));
    if (!box) return;
    [
      [box.left, box.right],
      [box.bottom, box.top],
    ].forEach(([low, high], axis) => {
      if (high === low || high - low + by[axis] < LEAST) return;
      for (const point of points)
        point[axis] = shifted(point[axis], (by[axis] * (read(point[axis]) - low)) / (high - low));
    });
  }
}
