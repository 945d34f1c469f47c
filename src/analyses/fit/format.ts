import { formatMeasure } from "../../design/format-number.ts";
import { own } from "../../design/names.ts";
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

const STATUS_WORDS = {
  fitted: "",
  at_min: "at its min",
  at_max: "at its max",
  undetermined: "not determined",
};

/** Target, start, value, uncertainty and remark. The value has the digits that its uncertainty warrants. */
export function describeFitted({ target, unit, start, value, uncertainty, status }: FittedValue): string[] {
  const known =
    uncertainty && value
      ? Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(uncertainty)) + 2
      : 6;
  const spread = uncertainty === null ? "" : `± ${formatFitted(uncertainty, unit, 2)}`;
  return [
    target,
    formatFitted(start, unit),
    formatFitted(value, unit, Math.min(Math.max(known, 2), 10)),
    spread,
    STATUS_WORDS[status],
  ];
}
