import { z } from "zod";
import type { Band } from "./band.ts";
import { C0 } from "./constants.ts";
import { formatNumber } from "./format-number.ts";
import { LIMITS, formatCount } from "./limits.ts";
import { type Place, fail } from "./problem.ts";
import { scalarSchema } from "./basic-schema.ts";
import type { Scope } from "./scope.ts";

export const rangeSchema = z.strictObject({ start: scalarSchema, stop: scalarSchema, points: scalarSchema });
export type Range = z.infer<typeof rangeSchema>;

/** A grid is even in the quantity that names it. Exactly one of the two is given. */
export interface GridSettings {
  wavelength?: Range;
  frequency?: Range;
}

export interface Grid {
  wavelength: Float64Array;
  frequency: Float64Array;
}

export function linspace(start: number, stop: number, points: number): Float64Array {
  const values = new Float64Array(points);
  const step = points > 1 ? (stop - start) / (points - 1) : 0;
  for (let i = 0; i < points; i++) values[i] = start + i * step;
  if (points > 1) values[points - 1] = stop;
  return values;
}

export const gridOfFrequencies = (frequency: Float64Array): Grid => ({
  frequency,
  wavelength: frequency.map((f) => C0 / f),
});

export function makeGrid(settings: GridSettings, scope: Scope, place: Place = {}): Grid {
  const owner = place.analysis === undefined ? "The analysis" : `Analysis "${place.analysis}"`;
  const range = settings.wavelength ?? settings.frequency;
  if (!range || (settings.wavelength && settings.frequency)) {
    fail(
      "grid",
      `${owner} needs one grid: either "wavelength" or "frequency", with start, stop and points.`,
      place,
    );
  }
  const [quantity, unit] = settings.wavelength ? ["wavelength", "µm"] : ["frequency", "Hz"];
  const read = (field: keyof Range, fieldUnit: string): number =>
    scope.number(range[field], fieldUnit, `${owner}, ${quantity} ${field}`, { ...place, setting: field });
  const [start, stop, points] = [read("start", unit), read("stop", unit), read("points", "")];
  if (!Number.isInteger(points) || points < 1 || points > LIMITS.points) {
    const message = `${owner}: points must be a whole number from 1 to ${formatCount(LIMITS.points)}, not ${formatNumber(points, 12)}.`;
    fail("points", message, { ...place, setting: "points" });
  }
  for (const [field, value] of Object.entries({ start, stop })) {
    if (value > 0 && Number.isFinite(C0 / value)) continue;
    fail("grid", `${owner}: the ${quantity} ${field} must be above zero.`, { ...place, setting: field });
  }
  const even = linspace(start, stop, points);
  return settings.wavelength
    ? { wavelength: even, frequency: even.map((w) => C0 / w) }
    : gridOfFrequencies(even);
}

/** Files round their frequencies, so a grid that ends at the data's nominal edge may pass it by this fraction. */
export const BAND_TOLERANCE = 5e-6;

export const covers = ({ low, high }: Band, frequency: number): boolean =>
  frequency >= low * (1 - BAND_TOLERANCE) && frequency <= high * (1 + BAND_TOLERANCE);
