import type { CrossSection, Shape } from "../../../design/device-schema.ts";
import { type Point, distance } from "../../../device/geometry.ts";
import { tidy } from "./viewport.ts";

/** The material of the top shape that is not a layer, as the next is most likely another such. */
const likelyMaterial = ({ shapes, background }: CrossSection): string =>
  shapes.findLast(({ type, material }) => type !== "layer" && material !== background)?.material ??
  (background === "Si" ? "SiO2" : "Si");

const FIRST_SIDEWALL_ANGLE = 15;

/**
 * The shape that a drag through these points draws: a box's corners, a circle's centre and rim, or a polygon.
 * `step` rounds a radius.
 */
export function shapeThrough(
  section: CrossSection,
  type: Shape["type"],
  points: Point[],
  step: number,
): Shape {
  const about = { name: type, material: likelyMaterial(section) };
  const [a, b] = points;
  if (type === "polygon") return { ...about, type, points: points.map(({ x, y }) => [x, y]) };
  if (type === "circle")
    return { ...about, type, ...a, radius: tidy(Math.round(distance(a, b) / step) * step) };
  const [bottom, top] = [Math.min(a.y, b.y), Math.max(a.y, b.y)];
  if (type === "layer") return { ...about, type, from: bottom, to: top };
  const block = {
    x: tidy((a.x + b.x) / 2),
    y: bottom,
    width: tidy(Math.abs(a.x - b.x)),
    height: tidy(top - bottom),
  };
  return type === "rectangle"
    ? { ...about, type, ...block }
    : { ...about, type, ...block, sidewall_angle: FIRST_SIDEWALL_ANGLE };
}

/** The points of a shape of about this size, for a click or a key press in place of a drag. */
export function pointsAbout(type: Shape["type"], at: Point, size: number): Point[] {
  const offsets = {
    circle: [0, 0, 0.5, 0],
    polygon: [-0.5, 0, 0.5, 0, 0, 0.5],
  }[type as string] ?? [-0.5, 0, 0.5, 0.5];
  return Array.from({ length: offsets.length / 2 }, (_, i) => ({
    x: tidy(at.x + size * offsets[2 * i]),
    y: tidy(at.y + size * offsets[2 * i + 1]),
  }));
}
