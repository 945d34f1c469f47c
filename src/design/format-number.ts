import type { Complex } from "../numerics/complex.ts";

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

const FREQUENCY_UNITS = [
  [1e12, "THz"],
  [1e9, "GHz"],
  [1e6, "MHz"],
] as const;

/** A number with its unit. Frequencies take the prefix that suits them. */
export function formatMeasure(value: number, unit: string, digits = 6): string {
  if (unit === "Hz" && Math.abs(value) >= 1e6) {
    const [size, name] = FREQUENCY_UNITS.find(([least]) => Math.abs(value) >= least)!;
    return `${formatNumber(value / size, digits)} ${name}`;
  }
  return `${formatNumber(value, digits)}${unit === "" || unit === "°" ? "" : " "}${unit}`;
}
