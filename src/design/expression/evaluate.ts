import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";
import { C0 } from "../constants.ts";
import { LIMITS } from "../limits.ts";
import { quote } from "../problem.ts";
import { suggest } from "../suggest.ts";
import {
  DIMENSIONLESS,
  type Dimensions,
  combineDimensions,
  describeDimensions,
  findUnit,
  sameDimensions,
  timesPowerOfTen,
} from "../units.ts";
import { CONSTANTS, FUNCTIONS } from "./functions.ts";
import { type Expression, ExpressionError, type Operator } from "./parse.ts";

/** A value that depends on the optical frequency, in Hz. */
type Dispersive = (frequency: number) => Complex;
export type Quantity = Complex | Dispersive;

export interface Value {
  quantity: Quantity;
  /** Absent when no unit was written. Such a number is in whatever unit its field has. */
  dimensions?: Dimensions;
  /** A factor of unknown unit, such as a plain parameter, is involved, so `dimensions` may be incomplete. */
  loose?: boolean;
  /** A plain number was added to one with a unit. */
  mixed?: boolean;
}

export interface Names {
  lookUp(name: string): Value | undefined;
  known(): string[];
}

const VARIABLES: ReadonlyMap<string, Dispersive> = new Map([
  ["wavelength", (frequency: number) => C.complex(C0 / frequency)],
  ["frequency", (frequency: number) => C.complex(frequency)],
]);

const OPERATIONS: Readonly<Record<Operator, (a: Complex, b: Complex) => Complex>> = {
  "+": C.add,
  "-": C.sub,
  "*": C.mul,
  "/": C.div,
  "^": C.pow,
};

export const quantityAt = (quantity: Quantity, frequency: number): Complex =>
  typeof quantity === "function" ? quantity(frequency) : quantity;

function checkDepth(depth: number): void {
  if (depth <= LIMITS.evaluationDepth) return;
  throw new ExpressionError(`with its parameters it is more than ${LIMITS.evaluationDepth} operations deep.`);
}

const depths = new WeakMap<Quantity, number>();

/** A dispersive value calls those that it is made of, so a long chain of them would overflow the stack. */
function madeOf(parts: Quantity[], dispersive: Dispersive): Dispersive {
  const depth = 1 + Math.max(...parts.map((part) => depths.get(part) ?? 0));
  checkDepth(depth);
  depths.set(dispersive, depth);
  return dispersive;
}

/** Without this, parameters that each use the one before twice would cost 2ⁿ evaluations. */
export function rememberLast(dispersive: Dispersive): Dispersive {
  let lastFrequency = NaN;
  let last = C.ZERO;
  return madeOf([dispersive], (frequency) => {
    if (frequency !== lastFrequency) [last, lastFrequency] = [dispersive(frequency), frequency];
    return last;
  });
}

/** Applies a function of numbers to quantities. The result is dispersive if any of them is. */
export function lift(apply: (...args: Complex[]) => Complex, ...args: Quantity[]): Quantity {
  const at = (frequency: number): Complex => apply(...args.map((arg) => quantityAt(arg, frequency)));
  return args.some((arg) => typeof arg === "function") ? madeOf(args, at) : at(0);
}

let nesting = 0;

export function evaluate(expression: Expression, names: Names): Value {
  try {
    checkDepth(++nesting);
    return evaluateNode(expression, names);
  } finally {
    nesting--;
  }
}

function evaluateNode(expression: Expression, names: Names): Value {
  switch (expression.kind) {
    case "number":
      return {
        quantity: expression.imaginary ? C.complex(0, expression.value) : C.complex(expression.value),
      };
    case "name":
      return evaluateName(expression.name, expression.mayBeUnit, names);
    case "measure":
      return measure(evaluate(expression.amount, names), expression.unit, expression.power);
    case "negate": {
      const operand = evaluate(expression.operand, names);
      return { ...operand, quantity: lift((z) => C.sub(C.ZERO, z), operand.quantity) };
    }
    case "binary":
      return binary(expression.operator, evaluate(expression.left, names), evaluate(expression.right, names));
    case "call":
      return call(
        expression.name,
        expression.args.map((arg) => evaluate(arg, names)),
      );
  }
}

function evaluateName(name: string, mayBeUnit: boolean, names: Names): Value {
  const parameter = names.lookUp(name);
  if (parameter) return parameter.dimensions ? parameter : { ...parameter, loose: true };
  const builtIn = CONSTANTS.get(name) ?? VARIABLES.get(name);
  if (builtIn) return { quantity: builtIn, loose: name === "c" || VARIABLES.has(name) };
  if (mayBeUnit && findUnit(name)) return measure({ quantity: C.ONE }, name, 1);
  const hint = suggest(name, names.known()) || " Add it to the design's parameters.";
  throw new ExpressionError(`there is no parameter ${quote(name)}.${hint}`, "unknown-parameter");
}

function measure(amount: Value, unitName: string, power: number): Value {
  const unit = findUnit(unitName)!;
  const convert = (x: number): number => timesPowerOfTen(x * unit.mantissa ** power, unit.exponent * power);
  return {
    quantity: lift((z) => C.complex(convert(z.re), convert(z.im)), amount.quantity),
    dimensions: combineDimensions(amount.dimensions ?? DIMENSIONLESS, unit.dimensions, power),
  };
}

function binary(operator: Operator, left: Value, right: Value): Value {
  const quantity = lift(OPERATIONS[operator], left.quantity, right.quantity);
  if (operator === "+" || operator === "-") return { ...commonUnit([left, right]), quantity };
  const inherited = { quantity, loose: left.loose || right.loose, mixed: left.mixed || right.mixed };
  if (operator === "^") {
    if (!left.dimensions || typeof right.quantity === "function") return inherited;
    return { ...inherited, dimensions: combineDimensions(DIMENSIONLESS, left.dimensions, right.quantity.re) };
  }
  if (!left.dimensions && !right.dimensions) return inherited;
  const [above, below] = [left.dimensions ?? DIMENSIONLESS, right.dimensions ?? DIMENSIONLESS];
  return { ...inherited, dimensions: combineDimensions(above, below, operator === "*" ? 1 : -1) };
}

/** The unit of values that are added or compared. */
function commonUnit(values: Value[]): Omit<Value, "quantity"> {
  const sure = values.flatMap(({ dimensions, loose }) => (dimensions && !loose ? [dimensions] : []));
  const other = sure.find((dimensions) => !sameDimensions(dimensions, sure[0]));
  if (other) {
    throw new ExpressionError(
      `${describeDimensions(sure[0])} and ${describeDimensions(other)} do not mix.`,
      "unit",
    );
  }
  const dimensions = sure[0] ?? values.find((value) => value.dimensions)?.dimensions;
  return {
    dimensions,
    loose: sure.length === 0 && values.some((value) => value.loose),
    mixed: values.some((value) => value.mixed || (dimensions && !value.dimensions)),
  };
}

function call(name: string, args: Value[]): Value {
  const definition = FUNCTIONS.get(name);
  if (!definition) {
    throw new ExpressionError(`there is no function ${quote(name)}.${suggest(name, [...FUNCTIONS.keys()])}`);
  }
  const { arity, apply, unitPower } = definition;
  if (arity !== "many" && args.length !== arity) {
    throw new ExpressionError(`${name} takes ${arity === 1 ? "1 argument" : `${arity} arguments`}.`);
  }
  const quantity = lift(apply, ...args.map((arg) => arg.quantity));
  if (unitPower === undefined) return { quantity };
  const unit = commonUnit(args);
  const dimensions = unit.dimensions && combineDimensions(DIMENSIONLESS, unit.dimensions, unitPower);
  return { ...unit, dimensions, quantity };
}
