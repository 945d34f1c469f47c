import { SIDES, type Shape, type Side } from "../../../design/device-schema.ts";
import type { Zone } from "../../../design/physics-schema.ts";
import type { Design } from "../../../design/schema.ts";
import { AXES, type Axis, type Point, SIDES_OF, extentOf } from "../../../device/geometry.ts";
import { axisOf } from "../../../device/physics/zones.ts";
import { snapshot } from "../../edits/records.ts";
import type { Grip } from "../device/physics.ts";
import { scalarAt, steerField } from "../device/steer.ts";
import { tidy } from "../device/viewport.ts";
import { findItem, zoneOf } from "./items.ts";
import { type Mark, markOf, modelOf, windowGroupOf } from "./marks.ts";

/** Brings an edge to a place as a drag of a shape does: through its number, or a parameter behind it. */
function steerEdge(design: Design, edges: Zone, side: Side, at: number, keepParameters = false): void {
  if (edges[side] === undefined) return void (edges[side] = tidy(at));
  const before = {
    parameters: snapshot(design.parameters),
    shape: { name: side, [side]: edges[side] } as unknown as Shape,
  };
  const { parameters, shape } = steerField(before, side, tidy(at), keepParameters);
  edges[side] = scalarAt(shape, side);
  if (parameters !== before.parameters) design.parameters = parameters;
}

/** The edges that have handles. A face has only its two ends, and a line that is a box moves as a whole. */
export function freeEdges({ item, frame }: Mark): Side[] {
  const zone = zoneOf(item);
  return SIDES.filter((side) => {
    const [low, high] = SIDES_OF[axisOf(side)];
    if (!zone || !Number.isFinite(frame[side]) || (zone.side && axisOf(zone.side) === axisOf(side)))
      return false;
    return (
      frame[high] > frame[low] ||
      (zone[side] !== undefined && (zone[low] === undefined || zone[high] === undefined))
    );
  });
}

function sideTowards(by: Point): Side {
  const axis = Math.abs(by.x) > Math.abs(by.y) ? "x" : "y";
  return SIDES_OF[axis][Number(by[axis] > 0)];
}

/** What a press on an item, or on the handle of one of its edges, takes hold of. */
export function gripOf(
  start: Design,
  name: string,
  key: string,
  handle: string | undefined,
  pointer: Point,
): Grip | undefined {
  const [model, item] = [modelOf(start, name), findItem(start.cross_sections![name], key)];
  const mark = model && item && markOf(model, item);
  if (!mark || item.list === "interfaces") return undefined;
  const [{ frame }, zone] = [mark, zoneOf(item)];
  if (!zone) {
    const { left, right, bottom, top } = extentOf(model.outlines);
    const drag: Grip["drag"] = (design, to) => {
      const by = { x: to.x - (left + right) / 2, y: to.y - (bottom + top) / 2 };
      design.cross_sections![name].light!.side = sideTowards(by);
    };
    return { at: pointer, drag };
  }
  const zoneIn = (design: Design): Zone => zoneOf(findItem(design.cross_sections![name], key)!)!;
  const edge = SIDES.find((side) => side === handle);
  if (edge) {
    const axis = axisOf(edge);
    const [low, high] = SIDES_OF[axis];
    const held = (at: number): number =>
      edge === low ? Math.min(at, frame[high]) : Math.max(at, frame[low]);
    const isPinned = zone[edge === low ? high : low] !== undefined || item.list !== "doping";
    return {
      at: { ...pointer, [axis]: frame[edge] },
      drag(design, to) {
        const at = isPinned ? held(to[axis]) : to[axis];
        if (at !== frame[edge]) steerEdge(design, zoneIn(design), edge, at);
      },
    };
  }
  const isAcross = (axis: Axis): boolean => zone.side !== undefined && axisOf(zone.side) === axis;
  // A side of the window carries the window with it.
  const carried = (axis: Axis): Side[] =>
    isAcross(axis)
      ? zone.region === undefined
        ? [zone.side!]
        : []
      : SIDES_OF[axis].filter((side) => zone[side] !== undefined);
  const at = { ...pointer };
  for (const axis of AXES) if (carried(axis).length > 0) at[axis] = frame[carried(axis)[0]];
  return {
    at,
    drag(design, to) {
      for (const axis of AXES.filter((one) => to[one] !== at[one])) {
        for (const side of carried(axis)) {
          const edges = isAcross(axis)
            ? ((design.cross_sections![name][windowGroupOf(item)] ??= {}).window ??= {})
            : zoneIn(design);
          steerEdge(design, edges, side, frame[side] + to[axis] - at[axis], carried(axis).length > 1);
        }
      }
    },
  };
}
