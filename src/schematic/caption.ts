import { takesRoutedLength } from "../circuit/routed/guides.ts";
import type { Component, Parameter } from "../components/types.ts";
import { formatMeasure, formatNumber } from "../design/format-number.ts";
import { own } from "../design/names.ts";
import type { Design, Instance, SettingValue } from "../design/schema.ts";
import { ANY_UNIT } from "../design/scope.ts";

const LONGEST = 28;
/** A file's name can be long, and must not run into that of the part beside it. */
const LONGEST_TEXT = 22;
const DIGITS = 5;

export function shortened(text: string, longest = LONGEST): string {
  const letters = Array.from(text.replace(/\s+/g, " ").trim());
  return letters.length > longest ? `${letters.slice(0, longest - 1).join("")}…` : letters.join("");
}

const LONGEST_NAME = 20;

/** A long name keeps its end, which is where imported names differ. */
export function shortName(name: string): string {
  const letters = Array.from(name);
  return letters.length > LONGEST_NAME
    ? `${letters.slice(0, LONGEST_NAME - 8).join("")}…${letters.slice(-7).join("")}`
    : name;
}

function valueText(value: SettingValue, unit: string): string {
  if (typeof value === "number") {
    if (unit === "W" && value < 1) return formatMeasure(value * 1e3, "mW", DIGITS);
    return formatMeasure(value, unit, DIGITS);
  }
  if (!Array.isArray(value)) return typeof value === "object" ? "table" : String(value);
  const entries = value.map((entry, mode) =>
    typeof entry === "number" && unit !== "W" && mode < value.length - 1
      ? formatNumber(entry, DIGITS)
      : valueText(entry, unit),
  );
  return entries.join(", ");
}

function settingText({ name, unit, kind }: Parameter, value: SettingValue): string {
  const isBareNumber = kind !== "text" && typeof value === "string" && /^\s*-?\d+(\.\d+)?\s*$/.test(value);
  const text = valueText(isBareNumber ? Number(value) : value, unit === ANY_UNIT ? "" : unit);
  return name === "symbol_rate" ? text.replace(/^([\d.]+ [kMGT]?)Hz$/, "$1Bd") : text;
}

/** The short text under a symbol: its main setting or, for a subcircuit, the parameters that it sets. */
export function captionOf(component: Component, { settings }: Instance, design?: Design): string {
  const main = component.parameters.find(({ name }) => name === component.caption);
  if (main) {
    const isRouted = design && main.name === "length" && takesRoutedLength(design, component);
    const value = own(settings, main.name) ?? (isRouted ? "routed" : main.default);
    return value === undefined
      ? ""
      : shortened(settingText(main, value), main.kind === "text" ? LONGEST_TEXT : LONGEST);
  }
  const passed = component.parameters.flatMap((parameter) => {
    const value = own(settings, parameter.name) ?? null;
    return parameter.unit === ANY_UNIT && value !== null
      ? [`${parameter.name} = ${settingText(parameter, value)}`]
      : [];
  });
  return shortened(passed.join(", "));
}
