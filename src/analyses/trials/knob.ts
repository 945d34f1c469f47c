import { isNumeric } from "../../components/settings.ts";
import { findTarget, withValues } from "../../components/target.ts";
import { C0 } from "../../design/constants.ts";
import { type Value, quantityAt } from "../../design/expression/evaluate.ts";
import { namesIn } from "../../design/expression/parse.ts";
import { formatComplex } from "../../design/format-number.ts";
import { findInstance, subcircuitOf } from "../../design/hierarchy.ts";
import { own } from "../../design/names.ts";
import { type Place, fail, quote } from "../../design/problem.ts";
import type { Design, ModeValue, Scalar, SettingValue } from "../../design/schema.ts";
import { ANY_UNIT, Scope } from "../../design/scope.ts";
import {
  ANGLE,
  DIMENSIONLESS,
  type Dimensions,
  describeDimensions,
  sameDimensions,
} from "../../design/units.ts";

type Numeric = ModeValue | ModeValue[];

/** A parameter or a setting that an analysis moves by one real number. It is plain data. */
export interface Knob {
  target: string;
  /** For people. Empty when it has none, or none is known. */
  unit: string;
  /** Its real part in the first mode, at the centre of the band. Absent when the design gives it no value. */
  nominal?: number;
  /** What the design gives for it, with constants worked out. */
  base?: Numeric;
  /** It is one real number, as opposed to a complex one, a list or a function of wavelength. */
  plain: boolean;
  /** What must follow a number for it to be read in the knob's unit. */
  suffix: string;
  integer: boolean;
  /** A new value is added to `base` as an offset from `nominal`, so that it follows what `base` depends on. */
  relative: boolean;
}

/** Reads a number that the analysis gives for a knob. A spread is a difference, such as a standard deviation. */
export type KnobReader = (scalar: Scalar, field: string, kind?: "spread") => number;

/** Such as " dB µm^-1". Unlike "dB/µm", a parameter's name cannot hide any of it. */
const suffixOf = (dimensions: Dimensions): string =>
  dimensions
    .map((power, axis) => {
      const name = describeDimensions(DIMENSIONLESS.map((_, i) => (i === axis ? 1 : 0)));
      return power === 0 ? "" : power === 1 ? ` ${name}` : ` ${name}^${power}`;
    })
    .join("");

const withSuffix = (value: number, suffix: string): Scalar => (suffix ? `${value}${suffix}` : value);
const sureDimensions = ({ dimensions, loose }: Value): Dimensions | undefined =>
  dimensions && !loose && !sameDimensions(dimensions, DIMENSIONLESS) ? dimensions : undefined;

function mapScalars(value: Numeric, change: (scalar: Scalar) => Scalar): Numeric {
  const inMode = (entry: ModeValue): ModeValue =>
    typeof entry === "object" ? { ...entry, value: entry.value.map(change) } : change(entry);
  return Array.isArray(value) ? value.map(inMode) : inMode(value);
}

/** The entry for the first mode, and of a table the one nearest the frequency. */
function leadingScalar(value: Numeric, frequency: number): Scalar {
  const first = Array.isArray(value) ? value[0] : value;
  if (typeof first !== "object") return first;
  const distances =
    "wavelength" in first
      ? first.wavelength.map((wavelength) => Math.abs(wavelength - C0 / frequency))
      : first.frequency.map((f) => Math.abs(f - frequency));
  return first.value[distances.reduce((best, distance, i) => (distance < distances[best] ? i : best), 0)];
}

/** Where settings that vary with wavelength are read when there is no spectrum, in Hz. */
const USUAL_CENTRE = C0 / 1.55;

/** Finds the knobs of a design that is known to build. `centre` is the centre of the band, in Hz. */
export class KnobFinder {
  private readonly top: Scope;
  private readonly centre: number;
  private readonly scopes = new Map<string, Scope>();

  constructor(
    private readonly design: Design,
    centre: number | undefined,
    private readonly analysis: string,
  ) {
    this.centre = centre ?? USUAL_CENTRE;
    this.top = new Scope(design.parameters);
  }

  /** The parameters as they are inside the subcircuit's instance at a path. */
  private scopeIn(path: string[]): Scope {
    if (path.length === 0) return this.top;
    const key = path.join("/");
    const known = this.scopes.get(key);
    if (known) return known;
    const { parameters } = subcircuitOf(this.design, findInstance(this.design, key)!.instances.at(-1)!)!;
    const given = new Map<string, Value>();
    for (const name of Object.keys(parameters)) {
      const { value } = findTarget(this.design, `${key}.${name}`);
      if (value !== undefined) given.set(name, this.scopeIn(path.slice(0, -1)).value(value as Scalar));
    }
    const scope = new Scope(parameters, this.top, given);
    this.scopes.set(key, scope);
    return scope;
  }

  /** A subcircuit's default is worked out inside it, but a setting outside, where names may mean other things. */
  private portableDefault(path: string[], raw: Scalar, refuse: (fault: string) => never): Scalar {
    const [outside, inside] = [this.scopeIn(path.slice(0, -1)), this.scopeIn(path)];
    const isShared = (name: string): boolean =>
      own(this.design.parameters, name) === undefined
        ? !inside.lookUp(name) && !outside.lookUp(name)
        : inside.lookUp(name)?.quantity === outside.lookUp(name)?.quantity;
    if (typeof raw === "number" || namesIn(raw).every(({ name }) => isShared(name))) return raw;
    return refuse(
      "is worked out from the subcircuit's other parameters. Set it on the instance, or vary those.",
    );
  }

  find(target: string, relative: boolean): { knob: Knob; read: KnobReader } {
    const { path, name, parameter, unit, value } = findTarget(this.design, target);
    const place: Place = {
      analysis: this.analysis,
      ...(path.length > 0 ? { instance: path, setting: name } : { parameter: name }),
    };
    const subject = `Analysis ${quote(this.analysis)}: ${quote(target)}`;
    const refuse = (fault: string): never => fail("variable", `${subject} ${fault}`, place);
    if (parameter && !isNumeric(parameter)) refuse("is not a number, so it cannot be varied.");
    let raw = (value ?? parameter?.default) as Numeric | undefined;
    if (value === undefined && unit === ANY_UNIT) raw = this.portableDefault(path, raw as Scalar, refuse);

    const { dimensions, ...form } = this.describe(raw, unit, this.scopeIn(path.slice(0, -1)));
    const knob = { target, ...form, relative, integer: parameter?.kind === "integer" };
    const read: KnobReader = (scalar, field, kind) => {
      const number = this.top.number(scalar, unit, `${subject}, ${field}`, place);
      const written = this.writtenDimensions(scalar);
      if (!written) return number;
      const described = `has its ${field} in ${describeDimensions(written)}`;
      if (
        unit === ANY_UNIT &&
        (dimensions ? !sameDimensions(written, dimensions) : sameDimensions(written, ANGLE))
      )
        refuse(`${described}, but is itself ${dimensions ? `in ${knob.unit}` : "a plain number"}.`);
      // A wavelength may stand for a frequency, but a difference of wavelengths for no difference of frequencies.
      if (kind === "spread" && unit === "Hz" && describeDimensions(written) !== "Hz")
        refuse(`${described}. Give it in Hz.`);
      return number;
    };
    return { knob, read };
  }

  /** A bare prefix, as in "2n", is no expression by itself and has no dimensions. */
  private writtenDimensions(scalar: Scalar): Dimensions | undefined {
    return /^[\s\d.+-]*[fpnuµμkMGT]?\s*$/.test(String(scalar))
      ? undefined
      : sureDimensions(this.top.value(scalar));
  }

  private describe(
    raw: Numeric | undefined,
    unit: string,
    scope: Scope,
  ): Omit<Knob, "target" | "relative" | "integer"> & { dimensions?: Dimensions } {
    if (raw === undefined) return { unit, plain: true, suffix: "" };
    const leading = leadingScalar(raw, this.centre);
    const quantity = scope.quantity(leading, unit);
    const { re: nominal, im } = quantityAt(quantity, this.centre);
    const isConstant = (scalar: Scalar): boolean =>
      typeof scalar === "number" ||
      (namesIn(scalar).every(({ name }) => !scope.lookUp(name)) &&
        typeof scope.quantity(scalar, unit) !== "function");

    const dimensions = unit === ANY_UNIT ? sureDimensions(scope.value(leading)) : undefined;
    // Where a field converts what is written, as one in degrees does, a plain term in a sum would be refused.
    const converts =
      !isConstant(leading) && quantityAt(scope.value(leading).quantity, this.centre).re !== nominal;
    const suffix = dimensions ? suffixOf(dimensions) : converts ? ` ${unit}` : "";
    const base = mapScalars(raw, (scalar) => {
      if (!isConstant(scalar)) return scalar;
      const constant = quantityAt(scope.quantity(scalar, unit), this.centre);
      return constant.im === 0 ? constant.re : dimensions ? scalar : formatComplex(constant, 15);
    });
    return {
      unit: unit !== ANY_UNIT ? unit : dimensions ? describeDimensions(dimensions) : "",
      nominal,
      base,
      plain: typeof raw !== "object" && typeof quantity !== "function" && im === 0,
      suffix,
      dimensions,
    };
  }
}

function settingOf({ base, nominal = 0, plain, relative, suffix }: Knob, value: number): SettingValue {
  if (base === undefined || typeof base === "number" || (plain && !relative))
    return withSuffix(value, suffix);
  // Moving every entry alike keeps the loss, the dispersion and the differences between modes.
  const offset = value - nominal;
  return mapScalars(base, (scalar) =>
    typeof scalar === "number"
      ? scalar + offset
      : `(${scalar}) ${offset < 0 ? "-" : "+"} ${Math.abs(offset)}${suffix}`,
  );
}

/** Each knob's target, with the setting that gives it its value. */
export const knobSettings = (knobs: readonly Knob[], values: ArrayLike<number>): [string, SettingValue][] =>
  knobs.map((knob, k) => [knob.target, settingOf(knob, values[k])]);

export const turnKnobs = (design: Design, knobs: readonly Knob[], values: ArrayLike<number>): Design =>
  withValues(design, knobSettings(knobs, values));
