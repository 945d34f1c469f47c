// Turns and mirrors a drawn cell's items, in a draft. An expression is kept, and gains a sign and an offset.
import type { LayoutShape } from "../../../design/layout-schema.ts";
import type { Scalar } from "../../../design/schema.ts";
import type { Point } from "../../../layout/model.ts";
import { type DrawnCell, type Turn, chosen, chosenPorts, negated, shifted, turned } from "./edits.ts";

type Place = [Scalar, Scalar];

/** A turn is a quarter. */
function turnedPoint([x, y]: Place, by: Turn, [cx, cy]: Point): Place {
  if (by === "across") return [shifted(negated(x), 2 * cx), y];
  if (by === "mirror") return [x, shifted(negated(y), 2 * cy)];
  return by > 0
    ? [shifted(negated(y), cx + cy), shifted(x, cy - cx)]
    : [shifted(y, cx - cy), shifted(negated(x), cx + cy)];
}

/** What lay to the left of the path comes to lie on its right. */
function changeHand(path: Extract<LayoutShape, { type: "path" }>): void {
  for (const part of [path, ...path.sections]) if (part.offset) part.offset = negated(part.offset);
  for (const section of path.sections) {
    if ("angle" in section) section.angle = negated(section.angle);
    else if (section.type === "s_bend") section.shift = negated(section.shift);
    else if (section.type === "curve") section.y = negated(section.y);
  }
}

/** A shape that is made of others follows those. */
function turnShape(shape: LayoutShape, by: Turn, centre: Point): void {
  if ("of" in shape) return;
  const moved = (point: Place): Place => turnedPoint(point, by, centre);
  if (shape.type === "polygon") shape.points = shape.points.map(moved);
  else if (shape.type === "rectangle") [shape.from, shape.to] = [moved(shape.from), moved(shape.to)];
  else [shape.x, shape.y] = moved([shape.x ?? 0, shape.y ?? 0]);
  if (shape.type !== "path") return;
  shape.angle = turned(shape.angle ?? 0, by);
  for (const section of shape.sections) if (section.type === "segment") section.to = moved(section.to);
  if (typeof by === "string") changeHand(shape);
}

/** Turns the chosen items as one about a centre. With none, each reference or port turns about its own origin. */
export function turnItems(cell: DrawnCell, keys: readonly string[], by: Turn, centre?: Point): void {
  for (const reference of chosen(cell.references, keys, "reference")) {
    if (typeof by === "string") reference.x_reflection = !reference.x_reflection;
    reference.rotation = turned(reference.rotation ?? 0, by);
    if (centre) reference.origin = turnedPoint(reference.origin ?? [0, 0], by, centre);
  }
  for (const port of chosenPorts(cell, keys)) {
    port.angle = turned(port.angle, by);
    if (centre) [port.x, port.y] = turnedPoint([port.x, port.y], by, centre);
  }
  if (centre) for (const shape of chosen(cell.shapes, keys, "shape")) turnShape(shape, by, centre);
}
