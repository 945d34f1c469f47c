import { AXES, type Axis, type Outline, type Point, SIDES_OF, boundsOf } from "../../../device/geometry.ts";
import { type Viewport, roundStep, tidy } from "./viewport.ts";

const REACH_PIXELS = 5;

export const snapStep = (view: Viewport): number => roundStep(view, 2.5, [1, 5]);

/** Where an outline has its ends, its middle and its corners along an axis. */
function marksOf(outline: Outline, axis: Axis): number[] {
  const [low, high] = SIDES_OF[axis].map((side) => boundsOf(outline)[side]);
  const corners = outline.kind === "polygon" && outline.points.length <= 24 ? outline.points : [];
  const middle = axis === "x" || outline.kind === "circle" ? [(low + high) / 2] : [];
  return [low, high, ...middle, ...corners.map((point) => point[axis])].filter(Number.isFinite);
}

interface Snapped {
  point: Point;
  /** The lines that it has snapped to. */
  guides: Partial<Point>;
}

/**
 * Snaps a point to the axes and to the shapes that stay, or else to the grid. `moving` shapes are carried
 * along with the point from `start`, and it is their edges that snap. With `isOn` false it only rounds.
 */
export function snap(
  view: Viewport,
  point: Point,
  isOn: boolean,
  staying: readonly Outline[],
  start?: Point,
  moving: readonly Outline[] = [],
): Snapped {
  const snapped: Snapped = { point: { ...point }, guides: {} };
  const step = isOn ? snapStep(view) : roundStep(view, 0.1, [1]);
  for (const axis of AXES) {
    snapped.point[axis] = tidy(Math.round(point[axis] / step) * step);
    if (!isOn) continue;
    const carried = moving.flatMap((outline) => marksOf(outline, axis)).map((mark) => mark - start![axis]);
    const lines = [0, ...staying.flatMap((outline) => marksOf(outline, axis))];
    let reach = REACH_PIXELS / view.scale;
    // A hand that drags along one axis wavers along the other.
    if (start && Math.abs(point[axis] - start[axis]) < 0.7 * reach) {
      snapped.point[axis] = start[axis];
      continue;
    }
    for (const offset of carried.length > 0 ? new Set(carried) : [0]) {
      for (const line of lines) {
        const miss = Math.abs(point[axis] + offset - line);
        if (miss < reach)
          [reach, snapped.point[axis], snapped.guides[axis]] = [miss, tidy(line - offset), line];
      }
    }
  }
  return snapped;
}
