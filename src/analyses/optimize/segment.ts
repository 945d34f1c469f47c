import { C0 } from "../../design/constants.ts";
import type { Scalar } from "../../design/schema.ts";
import type { Scope } from "../../design/scope.ts";
import type { SegmentSettings } from "./schema.ts";

export interface Segment {
  element: string;
  /** In µm, with start ≤ stop. */
  start: number;
  stop: number;
  /** In dB. */
  min: number | null;
  max: number | null;
  weight: number;
}

/** A segment of a mask with its expressions worked out. Throws a `DesignError` that starts with `subject`. */
export function readSegment(
  settings: SegmentSettings,
  scope: Scope,
  subject: string,
  analysis: string,
): Segment {
  const read = (scalar: Scalar, unit: string): number => scope.number(scalar, unit, subject, { analysis });
  const [start, stop] = [settings.start, settings.stop]
    .map((end) => {
      // A field in Hz takes a wavelength too. No wavelength in µm is anywhere near a frequency in Hz.
      const value = read(end, "Hz");
      return value > 1e9 ? C0 / value : value;
    })
    .sort((a, b) => a - b);
  const [min, max] = [settings.min, settings.max].map((limit) =>
    limit === undefined ? null : read(limit, "dB"),
  );
  return { element: settings.element, start, stop, min, max, weight: settings.weight ?? 1 };
}
