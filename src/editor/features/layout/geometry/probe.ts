// Questions about one place in a layout.
import { DesignError, fail } from "../../../../design/problem.ts";
import { weld } from "../../../../layout/boolean.ts";
import { type CutPiece, cutSolids } from "../../../../layout/cut.ts";
import { flattenLayer } from "../../../../layout/flatten.ts";
import { layerSummaries } from "../../../../layout/hierarchy.ts";
import { guideLayers, withGuide } from "../../../../layout/imported.ts";
import { type Box, type LayerKey, type Point, type Port, matchesLayer } from "../../../../layout/model.ts";
import { boxOf, outlinesOf } from "../../../../layout/polygons.ts";
import { endsAtEdge, squareEnds } from "../../../../layout/ports.ts";
import type { Layout } from "../../../../layout/resolve.ts";
import { type Slice, type Solid, extrude, sliceAt } from "../../../../layout/solids.ts";
import { direction, growBox } from "../../../../layout/transform.ts";

/** Corners that can be merged while someone waits, and that are so few that all are extruded at once. */
const [MOST_MERGED, FEW] = [60_000, 20_000];

const masksOf = ({ technology }: Layout): string[] => [
  ...new Set(technology.extrusions.flatMap(({ layers, without }) => [...layers, ...without])),
];

export function refuseCrowds(layout: Layout, window: Box, advice: string): void {
  try {
    for (const layer of masksOf(layout)) flattenLayer(layout.cell, layer, window, MOST_MERGED);
  } catch (caught) {
    if (!(caught instanceof DesignError)) throw caught;
    fail("too-large", advice);
  }
}

const wholes = new WeakMap<Layout, { solids: Solid[]; z?: number; slices?: Slice[] }>();

export function slicesWithin(layout: Layout, window: Box, z: number): Slice[] {
  const masks = masksOf(layout);
  const corners = [...layerSummaries(layout.cell)]
    .filter(([key]) => masks.some((mask) => matchesLayer(key, mask)))
    .reduce((sum, [, { points }]) => sum + points, 0);
  if (corners > FEW) {
    refuseCrowds(layout, window, "There are too many shapes in view to slice: zoom in.");
    return sliceAt(extrude(layout, { window }), z);
  }
  if (!wholes.has(layout)) wholes.set(layout, { solids: extrude(layout) });
  const whole = wholes.get(layout)!;
  if (whole.z !== z) Object.assign(whole, { slices: sliceAt(whole.solids, z), z });
  return whole.slices!;
}

export const CUT_ADVICE = "The cut passes too many shapes. Draw a shorter line.";
/** Far enough that the sloping end wall of a guide is clear of a cut across its port. In µm. */
const LEAD = 2;

export function piecesAlong(layout: Layout, from: Point, to: Point): CutPiece[] {
  refuseCrowds(layout, boxOf([...from, ...to])!, CUT_ADVICE);
  return cutSolids(layout, from, to, { extendPorts: isAcrossPort(layout, from, to) ? LEAD : 0 });
}

const isAcrossPort = ({ cell }: Layout, from: Point, to: Point): boolean =>
  cell.ports.some(({ x, y }) => Math.hypot((from[0] + to[0]) / 2 - x, (from[1] + to[1]) / 2 - y) < 1e-3);

const MOST_EXAMINED = 20_000;

/** The nearest corner within reach, or else the nearest point of an edge. */
export function nearestEdge(
  { cell }: Layout,
  [x, y]: Point,
  reach: number,
  hidden: LayerKey[],
): Point | undefined {
  const window = growBox({ left: x, right: x, bottom: y, top: y }, reach);
  let [best, least] = [undefined as Point | undefined, Infinity];
  const consider = (point: Point, handicap: number): void => {
    const distance = Math.hypot(point[0] - x, point[1] - y);
    if (distance <= reach && distance + handicap < least) [best, least] = [point, distance + handicap];
  };
  try {
    for (const key of layerSummaries(cell).keys()) {
      if (hidden.includes(key)) continue;
      for (const points of outlinesOf(flattenLayer(cell, key, window, MOST_EXAMINED))) {
        for (let i = 0, j = points.length - 2; i < points.length; j = i, i += 2) {
          const [dx, dy] = [points[i] - points[j], points[i + 1] - points[j + 1]];
          const along = ((x - points[j]) * dx + (y - points[j + 1]) * dy) / (dx * dx + dy * dy);
          consider([points[i], points[i + 1]], 0);
          if (along > 0 && along < 1) consider([points[j] + along * dx, points[j + 1] + along * dy], reach);
        }
      }
    }
  } catch (caught) {
    // Where thousands of edges are within a few pixels, none of them is meant.
    if (!(caught instanceof DesignError)) throw caught;
    return undefined;
  }
  return best;
}

const isTaken = ({ cell }: Layout, { x, y }: Port): boolean =>
  cell.ports.some((port) => Math.hypot(port.x - x, port.y - y) < 1e-3);

/** A port on the shortest square end of an extruded layer that is within reach. */
export function portNear(layout: Layout, [x, y]: Point, reach: number): Port | undefined {
  const { cell, technology } = layout;
  const [window, masks] = [growBox({ left: x, right: x, bottom: y, top: y }, reach), masksOf(layout)];
  refuseCrowds(layout, window, "There are too many shapes here to tell which is meant. Zoom in.");
  const isNear = (end: Port): boolean => {
    const [[cos, sin], dx, dy] = [direction(end.angle), x - end.x, y - end.y];
    return Math.abs(dx * cos + dy * sin) <= reach && Math.abs(dy * cos - dx * sin) <= end.width / 2 + reach;
  };
  const [end] = [...layerSummaries(cell).keys()]
    .filter((layer) => masks.some((mask) => matchesLayer(layer, mask)))
    .flatMap((layer) =>
      squareEnds(weld(flattenLayer(cell, layer, window))).map((found) => ({ ...found, layer })),
    )
    .filter(isNear)
    .sort((a, b) => a.width - b.width);
  return end && withGuide(end, cell, technology);
}

/** The first end of a guide, at the cell's edge, that has no port yet. */
export function freeEnd(layout: Layout): Port | undefined {
  const { cell, technology } = layout;
  if (!cell.box) return undefined;
  refuseCrowds(
    layout,
    cell.box,
    "The cell has too many shapes to find its ends. Click the end that you mean.",
  );
  const end = endsAtEdge(cell, guideLayers(cell, technology)).find((found) => !isTaken(layout, found));
  return end && withGuide(end, cell, technology);
}
