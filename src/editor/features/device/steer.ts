/** Brings a shape's dimension to a value by changing what the user would: a number, or a parameter behind it. */
import type { Shape } from "../../../design/device-schema.ts";
import { ExpressionError, namesIn } from "../../../design/expression/parse.ts";
import { formatNumber } from "../../../design/format-number.ts";
import { own } from "../../../design/names.ts";
import { DesignError } from "../../../design/problem.ts";
import type { Design, Scalar } from "../../../design/schema.ts";
import { Scope } from "../../../design/scope.ts";
import { splitMeasure } from "../../ui/value-text.ts";

type Parameters = Design["parameters"];

/** All that a drag can change. */
export interface Sketch {
  parameters: Parameters;
  shape: Shape;
}

/** A field's name, or a polygon's point and its coordinate. */
export type Field = string | readonly [point: number, coordinate: 0 | 1];

/** Gives a field's value in µm or degrees, of the sketch's shape unless another is named. */
export type Read = (field: Field, shape?: Shape) => number;
export type Measure = (read: Read) => number;

export const unitOf = (field: Field): string => (field === "sidewall_angle" ? "°" : "µm");

export function scalarAt(shape: Shape, field: Field): Scalar | undefined {
  if (typeof field === "string") return (shape as Record<string, unknown>)[field] as Scalar | undefined;
  return shape.type === "polygon" ? shape.points[field[0]][field[1]] : undefined;
}

export function withScalar(shape: Shape, field: Field, value: Scalar): Shape {
  if (typeof field === "string") return { ...shape, [field]: value };
  if (shape.type !== "polygon") return shape;
  const [x, y] = shape.points[field[0]];
  return { ...shape, points: shape.points.with(field[0], field[1] === 0 ? [value, y] : [x, value]) };
}

export function readerOf({ parameters, shape: itself }: Sketch): Read {
  const scope = new Scope(parameters);
  return (field, shape = itself) => scope.number(scalarAt(shape, field) ?? 0, unitOf(field), shape.name);
}

const parametersIn = (parameters: Parameters, scalar: Scalar | undefined): string[] =>
  namesIn(typeof scalar === "string" ? scalar : "")
    .map(({ name }) => name)
    .filter((name) => own(parameters, name) !== undefined);

/** A number as it is written, such as 500 and " nm". An expression has none. */
function literalOf(parameters: Parameters, scalar: Scalar = 0): { amount: number; rest: string } | undefined {
  if (typeof scalar === "number") return { amount: scalar, rest: "" };
  const measure = parametersIn(parameters, scalar).length === 0 ? splitMeasure(scalar) : undefined;
  return measure && !/[/^()]/.test(measure.rest) ? measure : undefined;
}

export const isLiteral = (parameters: Parameters, scalar: Scalar | undefined): boolean =>
  literalOf(parameters, scalar) !== undefined;

/** The parameters behind a scalar that are themselves plain values. */
export function driversOf(parameters: Parameters, scalar: Scalar | undefined): string[] {
  const names = new Set(parametersIn(parameters, scalar));
  for (const name of names) for (const used of parametersIn(parameters, parameters[name])) names.add(used);
  return [...names].filter((name) => name !== "wavelength" && isLiteral(parameters, parameters[name]));
}

/** One number that can be turned. */
interface Knob {
  at: number;
  turn: (value: number) => Sketch;
}

const written = (amount: number, rest: string): Scalar =>
  rest.trim() === "" ? amount : `${formatNumber(amount, 15)}${rest}`;

const SIZES = ["width", "height", "radius", "sidewall_angle"];
const TRAILING_OFFSET = /^(.*[\p{L}\p{N}_)°]) ([-+]) (\d+(?:\.\d+)?(?:e-?\d+)?)$/su;

/** Adds a number to the end of an expression, or changes the one that is there. */
function offsetKnob({ parameters, shape }: Sketch, field: Field): Knob {
  const expression = String(scalarAt(shape, field));
  const [, stem = expression, sign = "+", amount = "0"] = TRAILING_OFFSET.exec(expression) ?? [];
  const text = (value: number): string =>
    value === 0 ? stem : `${stem} ${value < 0 ? "-" : "+"} ${formatNumber(Math.abs(value), 15)}`;
  return {
    at: Number(sign + amount),
    turn: (value) => ({ parameters, shape: withScalar(shape, field, text(value)) }),
  };
}

/** The knobs of a field, best first. A move must not resize the shape, so it leaves such parameters alone. */
function knobsOf({ parameters, shape }: Sketch, field: Field, keepParameters: boolean): Knob[] {
  const scalar = scalarAt(shape, field);
  const literal = literalOf(parameters, scalar);
  if (literal) {
    const turn = (value: number): Sketch => ({
      parameters,
      shape: withScalar(shape, field, written(value, literal.rest)),
    });
    return [{ at: literal.amount, turn }];
  }
  if (keepParameters) return [];
  const elsewhere = new Set(
    ["x", "y", "from", "to", ...SIZES]
      .filter((other) => other !== field)
      .flatMap((other) => driversOf(parameters, scalarAt(shape, other))),
  );
  const drivers = driversOf(parameters, scalar);
  const mayShare = own(parameters, String(scalar).trim()) !== undefined || (field !== "x" && field !== "y");
  const shared = mayShare ? drivers.filter((name) => elsewhere.has(name)) : [];
  return [...drivers.filter((name) => !elsewhere.has(name)), ...shared].map((name) => {
    const { amount, rest } = literalOf(parameters, parameters[name])!;
    return {
      at: amount,
      turn: (value) => ({ parameters: { ...parameters, [name]: written(value, rest) }, shape }),
    };
  });
}

const CLOSE_ENOUGH = 1e-9;

/** The secant method, which is exact in one step for the usual linear case. */
function solve({ at, turn }: Knob, miss: (sketch: Sketch) => number): Sketch | undefined {
  let [a, b] = [at, at + (Math.abs(at) || 1) / 1024];
  let missA = miss(turn(a));
  for (let i = 0; i < 30; i++) {
    const missB = miss(turn(b));
    if (Math.abs(missB) < CLOSE_ENOUGH) {
      const tidy = Array.from({ length: 15 }, (_, digits) => Number(b.toPrecision(digits + 1)));
      const isRight = (value: number): boolean => Math.abs(miss(turn(value))) < 100 * CLOSE_ENOUGH;
      return turn((Math.abs(b) < CLOSE_ENOUGH ? [0, ...tidy] : tidy).find(isRight) ?? b);
    }
    if (Math.abs(missB - missA) < CLOSE_ENOUGH / 1000) break;
    [a, b, missA] = [b, b - (missB * (b - a)) / (missB - missA), missB];
  }
  return undefined;
}

/**
 * Makes `measure` equal `target` through the first of `fields` that can do it. An expression is never replaced:
 * a parameter in it changes or, where none will serve, it gains an offset.
 */
export function steer(
  sketch: Sketch,
  fields: readonly Field[],
  measure: Measure,
  target: number,
  keepParameters = false,
): Sketch {
  const miss = (tried: Sketch): number => measure(readerOf(tried)) - target;
  if (Math.abs(miss(sketch)) < CLOSE_ENOUGH) return sketch;
  const knobs = [
    ...fields.flatMap((field) => knobsOf(sketch, field, keepParameters)),
    ...fields.map((field) => offsetKnob(sketch, field)),
  ];
  for (const knob of knobs) {
    try {
      const solved = solve(knob, miss);
      if (solved) return solved;
    } catch (caught) {
      // The knob was turned past where its expression has a value.
      if (!(caught instanceof DesignError || caught instanceof ExpressionError)) throw caught;
    }
  }
  return sketch;
}

export const steerField = (sketch: Sketch, field: Field, target: number, keepParameters = false): Sketch =>
  steer(sketch, [field], (read) => read(field), target, keepParameters);
