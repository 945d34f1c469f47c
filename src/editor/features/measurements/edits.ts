import { MEASUREMENT_LIMITS } from "../../../design/measurement-schema.ts";
import { own } from "../../../design/names.ts";
import type { Design } from "../../../design/schema.ts";
import { checkNewName, renameKey } from "../../edits/records.ts";

type EvenGrid = { start: number; stop: number; points: number };

/** More points than this would slow the sliders, and the spectrum adds its own at narrow lines. */
const MOST_GRID_POINTS = 4001;

export const gridOver = (start: number, stop: number, points: number): EvenGrid => ({
  start: Number(start.toFixed(9)),
  stop: Number(stop.toFixed(9)),
  points: Math.min(Math.max(points, 201), MOST_GRID_POINTS),
});

export function setGrid(design: Design, analysis: string, wavelength: EvenGrid): void {
  const { frequency: _, ...rest } = own(design.analyses, analysis) ?? { type: "spectrum" };
  design.analyses[analysis] = { ...rest, wavelength };
}

export function checkedDegree(degree: number | undefined): number | undefined {
  if (degree === undefined || (degree >= 0 && degree <= MEASUREMENT_LIMITS.degree)) return degree;
  throw new Error(`It must be from 0 to ${MEASUREMENT_LIMITS.degree}.`);
}

export function renameMeasurement(design: Design, from: string, to: string): void {
  checkNewName(to, design.measurements);
  design.measurements = renameKey(design.measurements!, from, to);
  for (const entry of Object.values(design.analyses))
    if (entry.type === "fit" && entry.measurement === from) entry.measurement = to;
}

export function removeMeasurement(design: Design, name: string): void {
  delete design.measurements![name];
  if (Object.keys(design.measurements!).length === 0) delete design.measurements;
}
