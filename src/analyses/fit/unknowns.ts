import { findTarget } from "../../components/target.ts";
import type { Parameter } from "../../components/types.ts";
import { formatMeasure } from "../../design/format-number.ts";
import { own } from "../../design/names.ts";
import { fail, quote } from "../../design/problem.ts";
import type { Design, SettingValue } from "../../design/schema.ts";
import { clamp } from "../../numerics/real.ts";
import { expandPattern } from "../monte-carlo/pattern.ts";
import { type Knob, KnobFinder, knobSettings } from "../trials/knob.ts";
import type { FitSettings } from "./settings.ts";

/** A varied target. The search sees it as a position from 0 at `min` to 1 at `max`. */
export interface Unknown {
  target: string;
  /** One for each setting that takes its value. */
  knobs: Knob[];
  unit: string;
  start: number;
  min: number;
  max: number;
}

type Bounds = [min: number, max: number];

/** The first setting of the top circuit that is given as just this design parameter. */
function settingFedBy(design: Design, name: string): Parameter | undefined {
  for (const [instance, { settings = {} }] of Object.entries(design.instances)) {
    const setting = Object.keys(settings).find((key) => settings[key] === name);
    if (setting !== undefined) return findTarget(design, `${instance}.${setting}`).parameter;
  }
  return undefined;
}

/** How far either way, by unit, a quantity that may well start at zero can plausibly lie. */
const REACH: Readonly<Record<string, number>> = {
  "s/µm²": 2e-14,
  "s/µm³": 2e-13,
  "°": 360,
  rad: 2 * Math.PI,
  K: 50,
  V: 10,
};

function usualBounds(row: Parameter | undefined, unit: string, start: number): Bounds | undefined {
  if (row?.name === "center_wavelength") return [0.8 * start, 1.2 * start];
  if (row?.name === "bandwidth") return [start / 5, 5 * start];
  if (row?.max !== undefined) return [row.min ?? row.above ?? 0, row.max];
  if (row?.name === "n_group") return [Math.min(1, start), Math.max(6, 1.5 * start)];
  if (row?.name === "n_eff" && start > 0) return [0.7 * start, Math.max(1.3 * start, 4.5)];
  if (unit === "dB/µm") return [Math.min(0, 2 * start), Math.max(0.1, 10 * start)];
  if (unit === "dB") return [Math.min(0, 2 * start), Math.max(20, 2 * start)];
  const reach = own(REACH, unit);
  if (reach && unit.startsWith("s/")) return [Math.min(-reach, 2 * start), Math.max(reach, 2 * start)];
  if (reach) return [start - reach, start + reach];
  return start === 0 ? undefined : start > 0 ? [start / 2, 2 * start] : [2 * start, start / 2];
}

export function findUnknowns(
  design: Design,
  vary: NonNullable<FitSettings["vary"]>,
  centre: number,
  analysis: string,
): Unknown[] {
  const finder = new KnobFinder(design, centre, analysis);
  const taken = new Map<string, string>();
  return Object.entries(vary).map(([target, given]) => {
    const refuse = (fault: string): never =>
      fail("variable", `Analysis ${quote(analysis)}: ${quote(target)} ${fault}`, { analysis });
    const matches = /[*?]/.test(target) ? expandPattern(design, target, undefined, analysis) : [target];
    const leader = matches.find((match) => findTarget(design, match).value !== undefined) ?? matches[0];
    const { knob, read } = finder.find(leader, false);
    for (const match of matches) {
      if (taken.has(match))
        refuse(`and ${quote(taken.get(match)!)} both vary ${quote(match)}. Keep one of them.`);
      taken.set(match, target);
    }
    if (knob.integer) refuse("is a whole number, so it cannot be fitted.");
    const row = findTarget(design, leader).parameter ?? settingFedBy(design, target);
    const unit = knob.unit || (row?.unit === "*" ? "" : (row?.unit ?? ""));
    const [low, high] = (["min", "max"] as const).map((end) =>
      given[end] === undefined ? undefined : read(given[end], end),
    );
    const start =
      knob.nominal ??
      (typeof row?.initial === "number" ? row.initial : undefined) ??
      (low !== undefined && high !== undefined
        ? (low + high) / 2
        : refuse("has no value to start from. Set it in the design."));
    const slider = row ? undefined : own(design.sliders, target);
    const usual = slider && start === 0 ? [slider.min, slider.max] : usualBounds(row, unit, start);
    const unbounded = (): never =>
      refuse("starts at zero, which gives no idea of its size. Give it a min and a max.");
    const [least, most] = [row?.min ?? row?.above ?? -Infinity, row?.max ?? Infinity];
    const min = Math.max(low ?? usual?.[0] ?? unbounded(), least);
    const max = Math.min(high ?? usual?.[1] ?? unbounded(), most);
    if (!(min < max) || !Number.isFinite(max - min)) {
      refuse(
        `has no room to vary: its min is ${formatMeasure(min, unit)} and its max ${formatMeasure(max, unit)}.`,
      );
    }
    return { target, knobs: matches.map((match) => finder.find(match, false).knob), unit, start, min, max };
  });
}

/** What to write in the design to give an unknown a value. */
export const settingsOf = ({ knobs }: Unknown, value: number): [string, SettingValue][] =>
  knobSettings(
    knobs,
    knobs.map(() => value),
  );

export const clampPosition = (position: number): number => clamp(position, 0, 1);

export const startPosition = (unknowns: readonly Unknown[]): Float64Array =>
  Float64Array.from(unknowns, ({ start, min, max }) => clampPosition((start - min) / (max - min)));

export const valuesAt = (unknowns: readonly Unknown[], position: Float64Array): number[] =>
  unknowns.map(({ min, max }, k) => Math.min(min + position[k] * (max - min), max));
