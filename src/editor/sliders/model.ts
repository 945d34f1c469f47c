import { isNumeric } from "../../components/settings.ts";
import { findTarget, withValues } from "../../components/target.ts";
import type { Parameter } from "../../components/types.ts";
import { namesIn } from "../../design/expression/parse.ts";
import { formatComplex, formatNumber } from "../../design/format-number.ts";
import { own } from "../../design/names.ts";
import { fail, messageOf, quote } from "../../design/problem.ts";
import type { Design, ModeValue, Scalar, SettingValue, Slider } from "../../design/schema.ts";
import { ANY_UNIT } from "../../design/scope.ts";
import type { Complex } from "../../numerics/complex.ts";
import { unitOfParameter } from "../../components/parameter-unit.ts";
import { scopeAt } from "../state/scope.ts";
import { splitMeasure } from "../ui/value-text.ts";

/** A slider drives the real part of a complex value, and mode 0 of a list. */
interface Reading {
  raw: SettingValue | undefined;
  value: Complex;
  /** The unit of `value`. */
  unit: string;
}

const firstOf = (raw: SettingValue | undefined): ModeValue | boolean | null | undefined =>
  Array.isArray(raw) ? raw[0] : raw;

function writtenUnit(design: Design, raw: SettingValue | undefined): string | undefined {
  const first = firstOf(raw);
  const unit = typeof first === "string" ? splitMeasure(first)?.rest.trim() : undefined;
  if (!unit || /°C|degC/.test(unit)) return undefined;
  try {
    return scopeAt(design, []).value(`1 ${unit}`).dimensions &&
      !namesIn(`1 ${unit}`).some(({ name }) => own(design.parameters, name) !== undefined)
      ? unit
      : undefined;
  } catch {
    return undefined;
  }
}

/** The target's value in `unit`, or else in its own. Throws when it is not one number. */
function readTarget(design: Design, target: string, unit?: string): Reading {
  const { path, parameter, value: raw, unit: ownUnit } = findTarget(design, target);
  if (parameter && !isNumeric(parameter)) fail("slider", `${quote(target)} is not a number.`);
  const given = firstOf(raw) ?? parameter?.default;
  if (typeof given !== "number" && typeof given !== "string")
    fail("slider", `Give ${quote(target)} one number first.`);
  const written = typeof given === "string" ? splitMeasure(given) : undefined;
  if (unit !== undefined && written?.rest.trim() === unit)
    return { raw, unit, value: { re: written.amount, im: 0 } };
  const scope = scopeAt(design, path.slice(0, -1));
  const constant = (scalar: Scalar): Complex => {
    const quantity = scope.quantity(scalar, ownUnit);
    return typeof quantity === "function"
      ? fail("slider", `${quote(target)} varies with wavelength.`)
      : quantity;
  };
  const [{ re, im }, size] = [constant(given), unit === undefined ? 1 : constant(`1 ${unit}`).re];
  return {
    raw,
    value: { re: re / size, im: im / size },
    unit: unit ?? (ownUnit === ANY_UNIT ? unitOfParameter(design, target) : ownUnit),
  };
}

export function tryReadTarget(design: Design, target: string, unit?: string): Reading | { fault: string } {
  try {
    return readTarget(design, target, unit);
  } catch (caught) {
    return { fault: messageOf(caught) };
  }
}

export function withSliderAt(design: Design, target: string, position: number): Design {
  const unit = own(design.sliders, target)?.unit;
  const { raw, value } = readTarget(design, target, unit);
  const re = Number(position.toPrecision(12));
  const number = value.im === 0 ? re : formatComplex({ re, im: value.im }, 12);
  const scalar =
    unit === undefined
      ? number
      : `${typeof number === "string" ? `(${number})` : formatNumber(number, 12)} ${unit}`;
  return withValues(design, [[target, Array.isArray(raw) ? [scalar, ...raw.slice(1)] : scalar]]);
}

type Limits = Pick<Parameter, "min" | "max" | "above">;

/** A setting's limits are in its own unit. In any other, only its sign is known. */
const limitsOf = (parameter: Parameter | undefined, unit: string | undefined): Limits =>
  unit === undefined ? (parameter ?? {}) : { above: parameter?.above === 0 ? 0 : undefined };

/** The range of this reach on either side of a value, in whole steps and within the setting's limits. */
function rangeAbout(value: number, reach: number, step: number, limits: Limits, isSigned: boolean): Slider {
  const rounded = (x: number, round: (x: number) => number): number =>
    Number((round(Number((x / step).toPrecision(12))) * step).toPrecision(12));
  const lowest =
    limits.min ?? (limits.above === undefined ? (isSigned ? -Infinity : 0) : limits.above + step);
  const min = Math.max(rounded(value - reach, Math.floor), lowest);
  const max = Math.min(rounded(value + reach, Math.ceil), limits.max ?? Infinity);
  return { min, max: max > min ? max : min + step, step };
}

/** A range about the present value. */
export function sliderFor(design: Design, target: string): Slider {
  const { parameter, value: raw } = findTarget(design, target);
  const unit = writtenUnit(design, raw);
  const { value, unit: shownUnit } = readTarget(design, target, unit);
  const isFine = /^(n_eff|n_group|period|center_wavelength|reference_frequency|temperature)$/.test(
    parameter?.name ?? target,
  );
  const atZero = { rad: 2 * Math.PI, "°": 360, W: 0.05, "dB/µm": 0.001, dB: 10, V: 5 }[shownUnit] ?? 1;
  const reach = Math.abs(value.re) * (isFine ? 0.1 : 1) || atZero;
  const step = parameter?.kind === "integer" ? 1 : Number(`1e${Math.floor(Math.log10(reach)) - 3}`);
  const range = rangeAbout(value.re, reach, step, limitsOf(parameter, unit), value.re < 0);
  return unit === undefined ? { ...range, ...(parameter?.max === 1 && { max: 1 }) } : { ...range, unit };
}

/** Values are kept to twelve digits, so a finer step would do nothing. */
const FINEST = 1e-10;

/** The slider with its range and step times `factor`, about the present value. */
export function zoomedSlider(design: Design, target: string, factor: number): Slider {
  const slider = design.sliders![target];
  const { parameter } = findTarget(design, target);
  const value = readTarget(design, target, slider.unit).value.re;
  const reach = (factor * (slider.max - slider.min)) / 2;
  const scaled = slider.step ? factor * slider.step : 10 ** (Math.floor(Math.log10(reach)) - 3);
  const step = Number((parameter?.kind === "integer" ? 1 : Math.min(scaled, reach / 10)).toPrecision(12));
  if (step < FINEST * Math.abs(value) || !Number.isFinite(value + 2 * reach) || step === 0) return slider;
  const limits = limitsOf(parameter, slider.unit);
  const range = rangeAbout(value, reach, step, limits, Math.min(slider.min, value) < 0);
  // A range that its limits keep from growing keeps its step too.
  return range.min === slider.min && range.max === slider.max ? slider : { ...slider, ...range };
}

/** The targets that drive this one: itself or, so that its expression is not lost, the parameters that it uses. */
export function driversOf(design: Design, target: string): string[] {
  const drivers = new Set([target]);
  for (const driver of drivers) {
    const { path, value } = findTarget(design, driver);
    const first = firstOf(value);
    const holder = path.slice(0, -1).join("/");
    const used = namesIn(typeof first === "string" ? first : "").flatMap(({ name }) => {
      if (holder && !("fault" in tryReadTarget(design, `${holder}.${name}`))) return [`${holder}.${name}`];
      return own(design.parameters, name) === undefined ? [] : [name];
    });
    readTarget(design, driver);
    if (used.length > 0) drivers.delete(driver);
    for (const name of used) drivers.add(name);
  }
  return [...drivers];
}

export function withSliders(design: Design, targets: string[]): Design {
  const added = targets
    .filter((target) => !own(design.sliders, target))
    .map((target) => [target, sliderFor(design, target)] as const);
  return added.length === 0
    ? design
    : { ...design, sliders: { ...design.sliders, ...Object.fromEntries(added) } };
}
