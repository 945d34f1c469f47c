import { C0 } from "../../design/constants.ts";
import type { AXIS_UNIT_NAMES } from "./types.ts";

/** What the titles of rows, columns and variables say about quantity and unit. */

const wordsOf = (title: string): string[] =>
  title
    .slice(0, 300)
    .replace(/[µμ]/g, "u")
    .replace(/(?<=[a-z]{2})(?=dB|[mun]W|[TGM]Hz)|(?<=[a-z]{2})(?<![^a-z]d)(?=[A-Z][a-z])/g, " ")
    .toLowerCase()
    .match(/\p{L}+|%/gu) ?? [];

export interface AxisUnit {
  name: (typeof AXIS_UNIT_NAMES)[number];
  quantity: "wavelength" | "frequency";
  toMicrometres: (value: number) => number;
}

const length = (name: AxisUnit["name"], toMicrometres: AxisUnit["toMicrometres"]): AxisUnit => ({
  name,
  quantity: "wavelength",
  toMicrometres,
});
const frequency = (name: AxisUnit["name"], hertz: number): AxisUnit => ({
  name,
  quantity: "frequency",
  toMicrometres: (value) => C0 / (value * hertz),
});

export const AXIS_UNITS: readonly AxisUnit[] = [
  length("nm", (value) => value / 1e3),
  length("um", (value) => value),
  length("m", (value) => value * 1e6),
  length("pm", (value) => value / 1e6),
  frequency("THz", 1e12),
  frequency("GHz", 1e9),
  frequency("MHz", 1e6),
  frequency("Hz", 1),
];

const SPELLED_OUT: readonly (readonly [RegExp, string])[] = [
  [/^nanomet(?:er|re)s?$/, "nm"],
  [/^micro(?:n|meter|metre)s?$/, "um"],
  [/^met(?:er|re)s?$/, "m"],
];

export function axisUnitOf(title: string): AxisUnit | undefined {
  const last = wordsOf(title).at(-1) ?? "";
  const name = SPELLED_OUT.find(([pattern]) => pattern.test(last))?.[1] ?? last;
  // A unit after a number or a slash, as in "gap 200 nm" or "ps/nm", is not the unit of an axis.
  if (/(?:\d[\s_]*|\b(?:ps|dbm?|w)\/)\p{L}+[\])]?$/iu.test(title.slice(-40))) return undefined;
  return AXIS_UNITS.find((unit) => unit.name.toLowerCase() === name);
}

const WAVELENGTH = /^(?:wavelengths?|wavelen|wave|wav|wvl|wls?|lambdas?|lam|λ|wellenlänge|longueur)$/;
const FREQUENCY = /^(?:frequency|frequencies|freqs?|frequenz|fréquence)$/;

/** The quantity of an axis that a title names, if it names one. */
export function axisQuantityOf(title: string): AxisUnit["quantity"] | undefined {
  const words = wordsOf(title);
  if (levelUnitOf(title)) return undefined;
  if (words.some((word) => WAVELENGTH.test(word))) return "wavelength";
  if (words.some((word) => FREQUENCY.test(word))) return "frequency";
  // On their own, "m" and "pm" are more often a name: a power meter, say.
  const unit = axisUnitOf(title);
  return unit && (!/^p?m$/.test(unit.name) || /[([]p?m[)\]]/.test(title)) ? unit.quantity : undefined;
}

export interface LevelUnit {
  linear: boolean;
  /** Added once the value is in dB, to give dBm where the unit is one of power. */
  offset: number;
}

const DECIBEL_OFFSETS = new Map(Object.entries({ db: 0, dbm: 0, dbc: 0, dbw: 30 }));
const LINEAR_OFFSETS = new Map(
  Object.entries({ mw: 0, uw: -30, nw: -60, pw: -90, watt: 30, watts: 30, "%": -20 }),
);
const LINEAR_WORDS = new Set(["linear", "lin", "counts", "au", "arb", "mv", "ma", "ua", "na"]);

export function levelUnitOf(title: string): LevelUnit | undefined {
  const words = wordsOf(title);
  const decibels = words.findLast((word) => DECIBEL_OFFSETS.has(word));
  const bracketed = /[([]\s*(w|v|a|a\.\s?u\.?)\s*[)\]]|[_/ ](w)$/i.exec(title.slice(-300));
  if (bracketed) return { linear: true, offset: /^w$/i.test(bracketed[1] ?? bracketed[2]) ? 30 : 0 };
  // A setting in a name, as in "heater 5 mW", is not the unit of the values.
  const unit = wordsOf(title.slice(0, 300).replace(/\d ?(?:[munµμ][WVA]|%)/g, " ")).findLast(
    (word) => LINEAR_OFFSETS.has(word) || LINEAR_WORDS.has(word),
  );
  if (decibels && (!unit || words.lastIndexOf(decibels) > words.lastIndexOf(unit))) {
    return { linear: false, offset: DECIBEL_OFFSETS.get(decibels) ?? 0 };
  }
  return unit === undefined ? undefined : { linear: true, offset: LINEAR_OFFSETS.get(unit) ?? 0 };
}

export const namesLoss = (title: string): boolean =>
  wordsOf(title).some((word) => /^(?:loss|il|attenuation)$/.test(word));

const NOT_POWER =
  /^(?:phase|delay|gd|pdl|pmd|dispersion|time|timestamp|temperature|temp|index|idx|rad|deg|ps)$/;

/** Whether a title names a quantity that is recorded beside the power, such as a phase or the time. */
export function namesOtherQuantity(title: string): boolean {
  const words = wordsOf(title);
  if (words.includes("pdl") || words.includes("dependent")) return true;
  return !levelUnitOf(title) && words.some((word) => NOT_POWER.test(word));
}
