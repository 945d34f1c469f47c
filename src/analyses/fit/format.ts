import { formatMeasure, formatNumber } from "../../design/format-number.ts";
import { own } from "../../design/names.ts";
import { clamp } from "../../numerics/real.ts";
import type { FittedValue } from "./result.ts";

/** The units in which designers speak of a loss and a dispersion, and how many of them make the file's unit. */
export const SPOKEN_UNITS: Readonly<Record<string, [string, number]>> = {
  "dB/µm": ["dB/cm", 1e4],
  "s/µm²": ["ps/nm/km", 1e18],
};

export function formatFitted(value: number, unit: string, digits = 6): string {
  const [spoken, factor] = own(SPOKEN_UNITS, unit) ?? [unit, 1];
  return formatMeasure(value * factor, spoken, digits);
}

export const STATUS_WORDS = {
  fitted: "",
  at_min: "at its min",
  at_max: "at its max",
  undetermined: "not determined",
};

/** A value with the digits that its uncertainty warrants, such as "4.5 ± 1.2 dB/cm". */
export function describeValue({ unit, value, uncertainty }: FittedValue): string {
  const known =
    uncertainty && value
      ? Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(uncertainty)) + 2
      : 6;
  const digits = clamp(known, 2, 10);
  if (uncertainty === null) return formatFitted(value, unit, digits);
  const [spoken, factor] = own(SPOKEN_UNITS, unit) ?? [unit, 1];
  return `${formatNumber(value * factor, digits)} ± ${formatNumber(uncertainty * factor, 2)} ${spoken}`.trim();
}
