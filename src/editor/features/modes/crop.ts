import type { FieldMaps } from "../../../analyses/device/modes-result.ts";
import { AXES, type Box, SIDES_OF } from "../../../device/geometry.ts";

/** Ranges of columns and rows, each from its first to one past its last, and the box that they fill. */
interface Crop {
  x: [number, number];
  y: [number, number];
  box: Box;
}

/** The part of the maps outside which `level`, one value a cell, is below `least`. */
export function cropTo(maps: FieldMaps, level: Float64Array, least: number): Crop {
  const crop: Crop = { x: [Infinity, 0], y: [Infinity, 0], box: { ...maps.view } };
  level.forEach((value, cell) => {
    if (value < least) return;
    const at = { x: cell % maps.x.length, y: Math.floor(cell / maps.x.length) };
    for (const axis of AXES)
      crop[axis] = [Math.min(crop[axis][0], at[axis]), Math.max(crop[axis][1], at[axis] + 1)];
  });
  for (const axis of AXES) {
    const [[low, high], count] = [SIDES_OF[axis], maps[axis].length];
    crop[axis] = [Math.max(Math.min(crop[axis][0], count) - 2, 0), Math.min(crop[axis][1] + 2, count)];
    const size = (maps.view[high] - maps.view[low]) / count;
    [crop.box[low], crop.box[high]] = crop[axis].map((edge) => maps.view[low] + edge * size);
  }
  return crop;
}
