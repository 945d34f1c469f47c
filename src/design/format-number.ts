import type { Complex } from "../numerics/complex.ts";
import { clamp } from "../numerics/real.ts";

/** A number for people: at most `digits` significant digits and no trailing zeros. It parses as an expression. */
export function formatNumber(value: number, digits = 6): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "—" : value > 0 ? "∞" : "−∞";
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e7)
    ? rounded.toExponential().replace("e+", "e")
    : String(rounded);
}

export function formatComplex({ re, im }: Complex, digits = 6): string {
  if (im === 0) return formatNumber(re, digits);
  if (re === 0) return `${formatNumber(im, digits)}j`;
  return `${formatNumber(re, digits)}${im > 0 ? "+" : ""}${formatNumber(im, digits)}j`;
}

const PREFIXES = ["f", "p", "n", "µ", "m", "", "k", "M", "G", "T"];
const PREFIXED_UNITS = new Set(["Hz", "s", "F", "H", "Ω", "S", "A", "V", "W"]);

/** Whether the value reads better with an SI prefix, as 50 fF does. */
export const takesPrefix = (value: number, unit: string): boolean =>
  PREFIXED_UNITS.has(unit) &&
  Math.abs(value) >= 1e-18 &&
  Math.abs(value) < 1e18 &&
  (Math.abs(value) < 0.1 || Math.abs(value) >= 1e3);

/** A number with its unit, and the prefix that suits it. */
export function formatMeasure(value: number, unit: string, digits = 6): string {
  if (takesPrefix(value, unit)) {
    const rounded = Math.abs(Number(value.toPrecision(digits)));
    const step = clamp(Math.floor(Math.log10(rounded) / 3 + 1e-13), -5, 4);
    return `${formatNumber(value / 1000 ** step, digits)} ${PREFIXES[step + 5]}${unit}`;
  }
  return `${formatNumber(value, digits)}${unit === "" || unit === "°" ? "" : " "}${unit}`;
}
