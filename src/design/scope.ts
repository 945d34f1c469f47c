import * as C from "../numerics/complex.ts";
import type { Complex } from "../numerics/complex.ts";
import { C0 } from "./constants.ts";
import {
  type Names,
  type Quantity,
  type Value,
  evaluate,
  lift,
  rememberLast,
} from "./expression/evaluate.ts";
import { ExpressionError, parseExpression } from "./expression/parse.ts";
import { LIMITS } from "./limits.ts";
import { own } from "./names.ts";
import { type Place, type Problem, error, fail, quote } from "./problem.ts";
import type { Scalar } from "./schema.ts";
import {
  ANGLE,
  DIMENSIONLESS,
  LENGTH,
  PREFIXES,
  describeDimensions,
  findUnit,
  isCelsius,
  sameDimensions,
  timesPowerOfTen,
} from "./units.ts";

/** A fault in a parameter's own definition, met while evaluating something that uses it. */
export class ParameterError extends ExpressionError {
  constructor(
    readonly parameter: string,
    readonly scope: Scope,
    readonly reason: ExpressionError,
  ) {
    super(`parameter ${quote(parameter)} has an error: ${reason.message}`, reason.code);
  }
}

/** The parameters of one circuit, evaluated when first used. */
export class Scope implements Names {
  private readonly values = new Map<string, Value | ParameterError>();
  private readonly pending: string[] = [];

  /** `given` holds the values that an instance of a subcircuit passes in, in place of the definitions. */
  constructor(
    private readonly definitions: Readonly<Record<string, Scalar>>,
    private readonly parent?: Scope,
    given?: ReadonlyMap<string, Value>,
  ) {
    given?.forEach((value, name) => this.values.set(name, value));
  }

  known(): string[] {
    return [...Object.keys(this.definitions), ...(this.parent?.known() ?? [])];
  }

  lookUp(name: string): Value | undefined {
    const definition = own(this.definitions, name);
    if (definition === undefined) return this.parent?.lookUp(name);
    const value = this.values.get(name) ?? this.define(name, definition);
    if (value instanceof ParameterError) throw value;
    return value;
  }

  private define(name: string, definition: Scalar): Value | ParameterError {
    if (this.pending.includes(name)) {
      const cycle = [...this.pending.slice(this.pending.indexOf(name)), name].join(" → ");
      throw new ExpressionError(`it is defined in a cycle, ${cycle}.`, "cyclic-expression");
    }
    if (this.pending.length >= LIMITS.parameterChain) {
      throw new ExpressionError(`parameters depend on each other more than ${LIMITS.parameterChain} deep.`);
    }
    let result: Value | ParameterError;
    this.pending.push(name);
    try {
      result = this.value(definition);
    } catch (caught) {
      if (!(caught instanceof ExpressionError)) throw caught;
      result = caught instanceof ParameterError ? caught : new ParameterError(name, this, caught);
    } finally {
      this.pending.pop();
    }
    this.values.set(name, result);
    return result;
  }

  /** A scalar's value, with whatever unit was written. Throws `ExpressionError`. */
  value(scalar: Scalar): Value {
    const value =
      typeof scalar === "number" ? { quantity: C.complex(scalar) } : evaluate(parseExpression(scalar), this);
    const { quantity } = value;
    if (typeof quantity === "function") return { ...value, quantity: rememberLast(quantity) };
    if (!C.isFiniteComplex(quantity))
      throw new ExpressionError(`${quote(String(scalar))} is not a finite number.`);
    return value;
  }

  /** A scalar's value in the unit of a field, such as "dB/µm", or "" for a plain number. Throws `ExpressionError`. */
  quantity(scalar: Scalar, unit: string): Quantity {
    return inUnit(this.value(typeof scalar === "string" ? expandBarePrefix(scalar, unit) : scalar), unit);
  }

  /** A real constant in the unit of a field. Throws a `DesignError` that starts with `subject`. */
  number(scalar: Scalar, unit: string, subject: string, place: Place = {}): number {
    try {
      const quantity = this.quantity(scalar, unit);
      if (typeof quantity === "function") throw new ExpressionError("it cannot depend on wavelength.");
      return realPart(quantity);
    } catch (caught) {
      if (!(caught instanceof ExpressionError)) throw caught;
      return fail(caught.code, `${subject}: ${caught.message}`, place);
    }
  }

  /** The faults in this scope's own parameters, each reported once, at its root. */
  problems(instance?: string[]): Problem[] {
    const faults = new Set<ParameterError>();
    for (const name of Object.keys(this.definitions)) {
      try {
        this.lookUp(name);
      } catch (caught) {
        if (!(caught instanceof ParameterError)) throw caught;
        if (caught.scope === this) faults.add(caught);
      }
    }
    const owner = instance ? ` of ${instance.join("/")}` : "";
    return [...faults].map(({ parameter, reason }) =>
      error(reason.code, `Parameter ${quote(parameter)}${owner}: ${reason.message}`, { parameter, instance }),
    );
  }
}

/** The real part of a value whose imaginary part is no more than rounding. */
export function realPart(value: Complex): number {
  if (Math.abs(value.im) > 1e-14 * Math.abs(value.re)) throw new ExpressionError("it must be a real number.");
  return value.re;
}

/** "1550n" in a length and "193T" in a frequency: a bare prefix belongs to the field's SI unit. */
function expandBarePrefix(text: string, unit: string): string {
  const match = /^\s*([-+]?(?:\d+(?:\.\d*)?|\.\d+))\s*([fpnuµμmkMGT])\s*$/.exec(text);
  if (!match) return text;
  const [, amount, prefix] = match;
  if (unit === "µm") return prefix === "m" ? text : `${amount} ${prefix}m`;
  return findUnit(prefix + unit) && unit !== ""
    ? `${amount} ${prefix}${unit}`
    : prefix === "m" && unit !== ""
      ? text
      : String(timesPowerOfTen(Number(amount), PREFIXES[prefix]));
}

const NO_NAMES: Names = { lookUp: () => undefined, known: () => [] };

/** The unit of a field that takes whatever is written, such as a design parameter. */
export const ANY_UNIT = "*";

const sizeOfUnit = (unit: string): Value =>
  evaluate(parseExpression(unit.replace(/^(?!1\/)/, "1 ")), NO_NAMES);

/** Whether a field can be in this unit. Celsius cannot, as it is not a multiple of the kelvin. */
export function isFieldUnit(unit: string): boolean {
  try {
    return unit === "" || (!isCelsius(unit) && sizeOfUnit(unit).dimensions !== undefined);
  } catch (caught) {
    if (caught instanceof ExpressionError) return false;
    throw caught;
  }
}

function inUnit({ quantity, dimensions, loose, mixed }: Value, unit: string): Quantity {
  if (!dimensions || unit === ANY_UNIT) return quantity;
  const wanted = unit === "" ? undefined : sizeOfUnit(unit);
  if (sameDimensions(dimensions, wanted?.dimensions ?? DIMENSIONLESS)) {
    const size = (wanted?.quantity as Complex | undefined)?.re ?? 1;
    if (size === 1) return quantity;
    if (mixed) throw new ExpressionError("give every term of the sum a unit, or none.", "unit");
    return lift((z) => C.complex(z.re / size, z.im / size), quantity);
  }
  if (loose || (unit === "" && sameDimensions(dimensions, ANGLE))) return quantity;
  // A percentage, or a ratio of like units, is a plain number.
  if (sameDimensions(dimensions, DIMENSIONLESS) && mixed) return quantity;
  if (unit === "Hz" && sameDimensions(dimensions, LENGTH))
    return lift((z) => C.div(C.complex(C0), z), quantity);
  const expected = unit === "" ? "a plain number" : `a value in ${unit}`;
  throw new ExpressionError(`expected ${expected}, but this is ${describeDimensions(dimensions)}.`, "unit");
}
