import { SIDES, type Side } from "../../design/device-schema.ts";
import type { Meshing, Patch, Zone } from "../../design/physics-schema.ts";
import {
  AXES,
  type Axis,
  type Box,
  type Point,
  SIDES_OF,
  boundsOf,
  distanceToBox,
  extentOf,
} from "../geometry.ts";
import type { Entry } from "./entry.ts";
import { type Model, regionsNamed } from "./model.ts";

const FARTHEST = 1e5;
/** Lines of a grid that are closer than this, in µm, are one line. */
export const SNAP = 1e-5;

export const EVERYWHERE: Readonly<Box> = {
  left: -Infinity,
  right: Infinity,
  bottom: -Infinity,
  top: Infinity,
};
export const axisOf = (side: Side): Axis => (side === "left" || side === "right" ? "x" : "y");
export const outward = (side: Side): number => (side === "left" || side === "bottom" ? -1 : 1);

/** A zone with its expressions worked out. Its box may be infinite. Without `regions` it takes in all. */
export interface Area {
  box: Box;
  regions?: number[];
}

function readEdges(edges: Omit<Zone, "region"> | undefined, entry: Entry, defaults: Box): Box {
  const box = { ...defaults };
  for (const side of SIDES) {
    const edge = edges?.[side];
    if (edge !== undefined) box[side] = entry.number(edge, "µm", side, -FARTHEST, FARTHEST);
  }
  return box;
}

export function readZone(model: Model, zone: Zone, entry: Entry): Area {
  const box = readEdges(zone, entry, EVERYWHERE);
  for (const [low, high] of Object.values(SIDES_OF)) {
    if (box[low] > box[high]) entry.fail("zone", `it is empty: ${high} must not be less than ${low}.`);
  }
  return { box, regions: zone.region === undefined ? undefined : regionsNamed(model, zone.region, entry) };
}

export const holds = ({ box, regions }: Area, point: Point, region: number): boolean =>
  distanceToBox(box, point) <= SNAP && (!regions || regions.includes(region));

export const intersect = (a: Box, b: Box): Box => ({
  left: Math.max(a.left, b.left),
  right: Math.min(a.right, b.right),
  bottom: Math.max(a.bottom, b.bottom),
  top: Math.min(a.top, b.top),
});

export const unite = (boxes: readonly Box[]): Box => ({
  left: Math.min(...boxes.map(({ left }) => left)),
  right: Math.max(...boxes.map(({ right }) => right)),
  bottom: Math.min(...boxes.map(({ bottom }) => bottom)),
  top: Math.max(...boxes.map(({ top }) => top)),
});

export const spanOf = (box: Box, axis: Axis): number => box[SIDES_OF[axis][1]] - box[SIDES_OF[axis][0]];

/** The box around some regions, within a window. */
export function boxOfRegions({ outlines }: Model, regions: readonly number[], window: Box): Box {
  const boxes = regions.map((region) =>
    region === 0 ? window : intersect(boundsOf(outlines[region - 1]), window),
  );
  return unite(boxes.filter((box) => AXES.every((axis) => spanOf(box, axis) >= 0)));
}

/** A contact, a boundary or a zone, cut down to the window and to its region's bounds. It may be a line. */
export function readPatch(model: Model, patch: Omit<Patch, "name">, entry: Entry, window: Box): Area {
  const { box, regions } = readZone(model, patch, entry);
  const owner = regions ? boxOfRegions(model, regions, window) : { ...window };
  if (patch.side) for (const side of SIDES_OF[axisOf(patch.side)]) owner[side] = owner[patch.side];
  const within = intersect(box, owner);
  if (!AXES.every((axis) => spanOf(within, axis) >= -SNAP)) {
    entry.fail("zone", `it lies outside ${regions ? "its region or " : ""}the window.`);
  }
  return { box: within, regions };
}

interface Surroundings {
  margin: (side: Side, extent: Box) => number;
  /** Sides with no margin. Nor is there one where a stack of layers ends, unless the space `isOpen`. */
  flush?: Side[];
  isOpen?: boolean;
  /** What the window must hold beside the shapes. */
  boxes?: Box[];
}

/** A side that is not given lies a margin beyond the shapes. Where nothing is finite, the window is 1 µm wide. */
export function readWindow(
  { outlines }: Model,
  meshing: Meshing | undefined,
  entry: Entry,
  { margin, flush = [], boxes = [], isOpen = false }: Surroundings,
): Box {
  const all = [...outlines.map(boundsOf), ...boxes];
  const [extent, window] = [extentOf([]), extentOf([])];
  const isBounded = AXES.map((axis) => {
    const [low, high] = SIDES_OF[axis];
    const ends = all.flatMap((box) => [box[low], box[high]]).filter(Number.isFinite);
    [extent[low], extent[high]] = ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : [0, 1];
    return ends.length > 0;
  });
  for (const side of SIDES) {
    const endsStack = outlines.some(
      (outline) => outline.kind === "layer" && boundsOf(outline)[side] === extent[side],
    );
    const isFlush = (endsStack && !isOpen) || flush.includes(side) || !isBounded[AXES.indexOf(axisOf(side))];
    window[side] = extent[side] + (isFlush ? 0 : outward(side) * margin(side, extent));
  }
  const given = readEdges(meshing?.window, entry, window);
  for (const [low, high] of Object.values(SIDES_OF)) {
    if (given[high] - given[low] < 100 * SNAP)
      entry.fail("window", `the window is empty: ${high} must be greater than ${low}.`);
  }
  return given;
}

export const readRefinement = (meshing: Meshing | undefined, entry: Entry): number =>
  entry.number(meshing?.refinement ?? 1, "", "refinement", 0.25, 100);
