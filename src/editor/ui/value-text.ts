import { ExpressionError } from "../../design/expression/parse.ts";
import { formatComplex, formatMeasure, formatNumber, takesPrefix } from "../../design/format-number.ts";
import type { ModeValue, Scalar, SettingValue } from "../../design/schema.ts";
import { ANY_UNIT, type Scope } from "../../design/scope.ts";
import { PREFIXES, describeDimensions, timesPowerOfTen } from "../../design/units.ts";
import type { Verdict } from "./text-field.tsx";

const NUMBER = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i;

export const isPlainNumber = (text: string): boolean => NUMBER.test(text.trim());

export const scalarOfText = (text: string): Scalar =>
  isPlainNumber(text) && Number.isFinite(Number(text)) ? Number(text) : text.trim();

/** Splits at the commas that no bracket encloses. */
function splitList(text: string): string[] {
  const entries = [""];
  let depth = 0;
  for (const character of text) {
    depth += Number("([{".includes(character)) - Number(")]}".includes(character));
    if (character === "," && depth === 0) entries.push("");
    else entries[entries.length - 1] += character;
  }
  return entries;
}

function frequencyOfText(text: string): number {
  const [, amount = "", prefix] = /^(.*?)([mkMGT]?)Hz$/.exec(text.trim()) ?? [];
  return isPlainNumber(amount) ? timesPowerOfTen(Number(amount), PREFIXES[prefix] ?? 0) : NaN;
}

/** A table is written "{1.5: 2.50, 1.6: 2.38}", with wavelengths in µm, or "{1 GHz: 3.1, 50 GHz: 3.3}". */
export function modeValueOfText(text: string): ModeValue {
  const rows = /^\s*\{(.*)\}\s*$/s.exec(text)?.[1];
  const pairs = rows === undefined ? [] : splitList(rows).map((row) => row.split(":"));
  const frequency = pairs.map(([x]) => frequencyOfText(x));
  if (pairs.length > 0 && pairs.every((pair, i) => pair.length === 2 && Number.isFinite(frequency[i]))) {
    return { frequency, value: pairs.map(([, y]) => scalarOfText(y)) };
  }
  if (
    pairs.length === 0 ||
    !pairs.every((pair) => pair.length === 2 && typeof scalarOfText(pair[0]) === "number")
  ) {
    return scalarOfText(text);
  }
  return { wavelength: pairs.map(([x]) => Number(x)), value: pairs.map(([, y]) => scalarOfText(y)) };
}

/** "[a, b]" gives one value for each mode. No text is no value. */
export function valueOfText(text: string): SettingValue | undefined {
  const list = /^\s*\[(.*)\]\s*$/s.exec(text)?.[1];
  if (list !== undefined) return splitList(list).map(modeValueOfText);
  return text.trim() === "" ? undefined : modeValueOfText(text);
}

export function textOfValue(value: SettingValue | undefined, unit = ""): string {
  if (value === undefined || value === null) return "";
  if (typeof value === "number")
    return takesPrefix(value, unit) ? formatMeasure(value, unit, 12) : formatNumber(value, 12);
  if (Array.isArray(value)) return `[${value.map((entry) => textOfValue(entry, unit)).join(", ")}]`;
  if (typeof value !== "object") return String(value);
  const places =
    "wavelength" in value ? value.wavelength : value.frequency.map((f) => formatMeasure(f, "Hz", 12));
  return `{${places.map((x, i) => `${x}: ${textOfValue(value.value[i])}`).join(", ")}}`;
}

/** "2.5 dB/cm" as its number and the rest. */
export function splitMeasure(text: string): { amount: number; digits: string; rest: string } | undefined {
  const match = /^\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(\s*(?:[\p{L}°%][^-+*]*)?)$/iu.exec(text);
  return match ? { amount: Number(match[1]), digits: match[1], rest: match[2] } : undefined;
}

/** Steps a number by its last written digit. */
export function stepText(text: string, steps: number): string | undefined {
  const measure = splitMeasure(text);
  if (!measure) return undefined;
  const [mantissa, exponent] = measure.digits.split(/e/i);
  const decimals = Math.min(mantissa.split(".")[1]?.length ?? 0, 15);
  const stepped = (Number(mantissa) + steps * 10 ** -decimals).toFixed(decimals);
  return `${stepped}${exponent === undefined ? "" : `e${exponent}`}${measure.rest}`;
}

/** The field's unit, unless the text brings its own or is an expression. */
export const unitBeside =
  (unit: string) =>
  (text: string): string =>
    unit !== ANY_UNIT && (text.trim() === "" || isPlainNumber(text)) ? unit : "";

/** The value of an expression in the field's unit, or what is wrong with it. A plain number is in `impliedUnit`. */
export function judgeScalar(scope: Scope, value: Scalar, unit: string, impliedUnit = ""): Verdict {
  try {
    const quantity = scope.quantity(value, unit);
    if (typeof quantity === "function") return { note: "varies with wavelength" };
    if (typeof value === "number" || value.replaceAll(" ", "") === formatComplex(quantity)) return {};
    // A percentage may be of something else, as a sigma is of its mean.
    if (splitMeasure(value)?.rest.trim() === "%") return {};
    const dimensions = unit === ANY_UNIT ? scope.value(value).dimensions : undefined;
    if (dimensions && splitMeasure(value)) return {};
    const ownUnit = dimensions && (dimensions.some(Boolean) ? describeDimensions(dimensions) : "");
    const shown = unit === ANY_UNIT ? (ownUnit ?? impliedUnit) : unit;
    const text =
      quantity.im === 0 ? formatMeasure(quantity.re, shown) : `${formatComplex(quantity)} ${shown}`;
    return text === value ? {} : { note: `= ${text}` };
  } catch (caught) {
    if (!(caught instanceof ExpressionError)) throw caught;
    return { error: sentence(caught.message) };
  }
}

export const sentence = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
