import { C0 } from "../design/constants.ts";
import { type Quantity, quantityAt } from "../design/expression/evaluate.ts";
import { ExpressionError } from "../design/expression/parse.ts";
import { formatMeasure, formatNumber } from "../design/format-number.ts";
import type { Band } from "../design/band.ts";
import { LIMITS } from "../design/limits.ts";
import { type Problem, error, fail, quote } from "../design/problem.ts";
import type {
  FrequencyTable,
  ModeValue,
  RawSettings,
  SettingValue,
  WavelengthTable,
} from "../design/schema.ts";
import { ParameterError, type Scope, realPart } from "../design/scope.ts";
import { suggest } from "../design/suggest.ts";
import * as C from "../numerics/complex.ts";
import type { Complex } from "../numerics/complex.ts";
import { monotoneCubic } from "../numerics/interpolate.ts";
import { clamp } from "../numerics/real.ts";
import { readModeNames } from "./cross-section.ts";
import type { Component, Parameter, Settings } from "./types.ts";

type Resolved = Quantity | Quantity[] | string | boolean;

/** In Hz. Below it a frequency is electrical, and is not told as a wavelength. */
const LOWEST_OPTICAL = 1e13;

const tables = new WeakMap<readonly Parameter[], Map<string, Parameter>>();

function tableOf({ parameters }: Component): Map<string, Parameter> {
  let table = tables.get(parameters);
  if (!table) tables.set(parameters, (table = new Map(parameters.map((row) => [row.name, row]))));
  return table;
}

export const findParameter = (component: Component, name: string): Parameter | undefined =>
  tableOf(component).get(name);

export const isNumeric = ({ kind }: Parameter): boolean =>
  kind !== "text" && kind !== "choice" && kind !== "flag";

/** Whether one component's model is run for each mode, as opposed to naming its modes itself. */
export const isPerMode = ({ ports }: Component): boolean => ports.some(({ modes }) => modes === undefined);

function checkRange({ kind, unit, min, max, above }: Parameter, value: Complex): Complex {
  if (!C.isFiniteComplex(value)) throw new ExpressionError("it is not a finite number.");
  const size = kind === "complex" ? C.abs(value) : realPart(value);
  const refuse = (rule: string, bound: number): never => {
    const subject = kind === "complex" ? "its magnitude" : "it";
    const message = `${subject} must be ${rule} ${formatMeasure(bound, unit)}, not ${formatMeasure(size, unit, 10)}.`;
    throw new ExpressionError(message, "range");
  };
  if (kind === "integer" && !Number.isInteger(size)) {
    throw new ExpressionError(`it must be a whole number, not ${formatNumber(size, 10)}.`, "range");
  }
  if (min !== undefined && size < min) refuse("at least", min);
  if (max !== undefined && size > max) refuse("at most", max);
  if (above !== undefined && size <= above) refuse("above", above);
  return value;
}

/** The values of one instance's settings. Set `mode` and `frequency`, then hand it to the model. */
export class InstanceSettings implements Settings {
  mode = 0;
  frequency: number;
  /** The number of modes at ports that do not fix it. */
  modes = 1;
  /** Whether any setting depends on wavelength. */
  dispersive = false;
  /** False when a setting is at fault, in which case the model must not be run. */
  valid = true;
  /** The bands that settings given as tables cover. */
  readonly tableBands: { setting: string; band: Band }[] = [];

  private readonly table: Map<string, Parameter>;
  private readonly values = new Map<string, Resolved>();

  /** Faults are added to `problems`. `centre` is the grid's centre in Hz. */
  constructor(
    private readonly component: Component,
    private readonly raw: RawSettings,
    private readonly scope: Scope,
    private readonly path: string[],
    private readonly centre: number,
    problems: Problem[],
  ) {
    this.table = tableOf(component);
    this.frequency = centre;
    let counted: string | undefined;
    for (const name in raw) {
      try {
        const count = this.read(name, raw[name]);
        if (count === undefined) continue;
        if (counted !== undefined && count !== this.modes) {
          throw new ExpressionError(`it gives ${count} modes, but ${counted} gives ${this.modes}.`, "modes");
        }
        [counted, this.modes] = [name, count];
      } catch (caught) {
        if (!(caught instanceof ExpressionError)) throw caught;
        this.valid = false;
        // A faulty parameter is reported once, where it is defined.
        if (caught instanceof ParameterError) continue;
        problems.push(
          error(caught.code, `${this.subject(name)}: ${caught.message}`, { instance: path, setting: name }),
        );
      }
    }
  }

  private subject(name: string): string {
    return `Setting ${quote(name)} of ${quote(this.path.join("/"))}`;
  }

  /** Returns the number of modes that the setting implies, if it implies one. */
  private read(name: string, raw: SettingValue): number | undefined {
    const parameter = this.table.get(name);
    if (!parameter) {
      const hint = suggest(name, [...this.table.keys()]);
      throw new ExpressionError(`${this.component.name} has no such setting.${hint}`, "unknown-setting");
    }
    if (raw === null) return undefined;
    if (!isNumeric(parameter)) {
      this.values.set(name, readWord(parameter, raw));
      const namesModes = name === "section_modes" || (name === "cross_section" && raw !== "");
      return namesModes ? this.countSectionModes(name) : undefined;
    }
    if (typeof raw === "boolean") throw new ExpressionError(`expected a number, not ${raw}.`);
    if (!Array.isArray(raw)) {
      this.values.set(name, this.quantity(parameter, raw));
      return name === "modes" && parameter.kind === "integer" ? this.real(name) : undefined;
    }
    if (parameter.shared || !isPerMode(this.component)) {
      throw new ExpressionError("it takes one value, not one for each mode.", "modes");
    }
    if (raw.length < 1 || raw.length > LIMITS.modes) {
      throw new ExpressionError(`a list has one value for each mode, from 1 to ${LIMITS.modes}.`, "modes");
    }
    this.values.set(
      name,
      raw.map((entry) => this.quantity(parameter, entry)),
    );
    return raw.length;
  }

  /** A cross-section gives one mode, unless `section_modes` names more. */
  private countSectionModes(name: string): number | undefined {
    if (name === "cross_section") return (this.raw.section_modes ?? null) === null ? 1 : undefined;
    const { length } = readModeNames(this.text(name));
    return this.raw.cross_section ? length : undefined;
  }

  /** Gives a setting one value for each mode, from a source other than the design. */
  supply(name: string, values: Quantity[]): void {
    this.values.set(name, values);
    this.dispersive ||= values.some((value) => typeof value === "function");
  }

  private quantity(parameter: Parameter, raw: ModeValue): Quantity {
    if (typeof raw === "number") return checkRange(parameter, C.complex(raw));
    const quantity =
      typeof raw === "string" ? this.scope.quantity(raw, parameter.unit) : this.curve(parameter, raw);
    if (typeof quantity !== "function") return checkRange(parameter, quantity);
    if (parameter.shared) throw new ExpressionError("it cannot depend on wavelength.");
    this.dispersive = true;
    return (frequency) => {
      try {
        return checkRange(parameter, quantity(frequency));
      } catch (caught) {
        if (!(caught instanceof ExpressionError)) throw caught;
        const where =
          frequency < LOWEST_OPTICAL
            ? formatMeasure(frequency, "Hz")
            : `${formatNumber((1e3 * C0) / frequency, 8)} nm`;
        const message = `${this.subject(parameter.name)}: at ${where}, ${caught.message}`;
        return fail(caught.code, message, { instance: this.path, setting: parameter.name });
      }
    };
  }

  private curve(parameter: Parameter, table: WavelengthTable | FrequencyTable): Quantity {
    const [axis, unit, places] =
      "wavelength" in table
        ? ["wavelengths", "µm", table.wavelength]
        : ["frequencies", "Hz", table.frequency];
    /** From the table's axis to frequency, and back. */
    const turn = (x: number): number => (unit === "Hz" ? x : C0 / x);
    if (places.length !== table.value.length || places.length < 2) {
      throw new ExpressionError(`a table needs two or more ${axis}, and one value for each.`);
    }
    const rows = places.map((x, i) => {
      const y = this.scope.quantity(table.value[i], parameter.unit);
      if (!(x > 0 || (x === 0 && unit === "Hz")))
        throw new ExpressionError(`a table's ${axis} must be above zero.`);
      return { x, y: checkRange(parameter, quantityAt(y, turn(x))) };
    });
    rows.sort((a, b) => a.x - b.x);
    const xs = rows.map(({ x }) => x);
    const repeated = xs.find((x, i) => x === xs[i + 1]);
    if (repeated !== undefined)
      throw new ExpressionError(`the table gives ${formatMeasure(repeated, unit)} twice.`);
    const [first, last] = [xs[0], xs[xs.length - 1]];
    const ends = [turn(first), turn(last)];
    this.tableBands.push({
      setting: parameter.name,
      band: { low: Math.min(...ends), high: Math.max(...ends) },
    });
    const [re, im] = (["re", "im"] as const).map((part) =>
      monotoneCubic(
        xs,
        rows.map(({ y }) => y[part]),
      ),
    );
    const [least, most] = parameter.kind === "complex" ? [] : [parameter.min, parameter.max];
    return (frequency) => {
      // A hair beyond the ends keeps the slope there, which group delay needs. Further out nothing is drawn.
      const x = clamp(turn(frequency), first * (1 - 1e-5), last * (1 + 1e-5));
      return C.complex(clamp(re(x), least ?? -Infinity, most ?? Infinity), im(x));
    };
  }

  get referenceFrequency(): number {
    return this.given("reference_frequency") ? this.real("reference_frequency") : this.centre;
  }

  given(name: string): boolean {
    return this.values.has(name);
  }

  private ofMode(name: string): Resolved | number | undefined {
    const value = this.values.get(name) ?? this.table.get(name)?.default;
    return Array.isArray(value) ? value[this.mode] : value;
  }

  dependsOnWavelength(name: string): boolean {
    return this.dispersive && typeof this.ofMode(name) === "function";
  }

  complex(name: string): Complex {
    const value = this.ofMode(name);
    if (typeof value === "number") return C.complex(value);
    if (typeof value === "function" || typeof value === "object")
      return quantityAt(value as Quantity, this.frequency);
    throw new Error(`The model of ${this.component.name} read "${name}", which has no number.`);
  }

  real(name: string): number {
    const value = this.ofMode(name);
    return typeof value === "number" ? value : this.complex(name).re;
  }

  text(name: string): string {
    const value = this.ofMode(name);
    return typeof value === "string" ? value : "";
  }

  flag(name: string): boolean {
    return this.ofMode(name) === true;
  }
}

function readWord({ kind, choices }: Parameter, raw: SettingValue): string | boolean {
  if (kind === "flag") {
    if (typeof raw !== "boolean") throw new ExpressionError("expected true or false.");
    return raw;
  }
  if (typeof raw !== "string") throw new ExpressionError("expected text in quotes.");
  if (choices && !choices.includes(raw)) {
    throw new ExpressionError(`expected one of ${choices.map(quote).join(", ")}, not ${quote(raw)}.`);
  }
  return raw;
}
