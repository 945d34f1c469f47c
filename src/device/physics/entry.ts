import type { Value } from "../../design/expression/evaluate.ts";
import { ExpressionError, namesIn } from "../../design/expression/parse.ts";
import { formatMeasure, formatNumber } from "../../design/format-number.ts";
import { type Place, type Problem, fail, quote, warning } from "../../design/problem.ts";
import type { Scalar } from "../../design/schema.ts";
import { Scope, realPart } from "../../design/scope.ts";
import { complex } from "../../numerics/complex.ts";

/** A function of the variables that an expression may use, in the order in which they were named. */
export type Formula = (values: ArrayLike<number>) => number;

/** Reads the fields of one entry of a cross-section, such as a contact, and names it in every message. */
export class Entry {
  readonly subject: string;
  readonly place: Place;

  /** `path` is such as "contacts.anode", and `title` such as `contact "anode"`. */
  constructor(
    private readonly scope: Scope,
    section: string,
    path: string,
    title: string,
  ) {
    this.subject = `Cross-section ${quote(section)}, ${title}`;
    this.place = { crossSection: section, setting: path };
  }

  number(scalar: Scalar, unit: string, field: string, least = -Infinity, most = Infinity): number {
    const value = this.scope.number(scalar, unit, `${this.subject}, ${field}`, this.place);
    if (value >= least && value <= most) return value;
    const rule =
      value < least ? `at least ${formatMeasure(least, unit)}` : `at most ${formatMeasure(most, unit)}`;
    return this.fail("range", `its ${field} must be ${rule}, not ${formatMeasure(value, unit)}.`);
  }

  positive(scalar: Scalar, unit: string, field: string, most = Infinity): number {
    const value = this.number(scalar, unit, field, -Infinity, most);
    return value > 0 ? value : this.fail("range", `its ${field} must be above zero.`);
  }

  /** An expression of `variables`, which hide parameters of the same names. It may give a value that is not finite. */
  formula(scalar: Scalar, unit: string, field: string, variables: readonly string[]): Formula {
    const names = typeof scalar === "string" ? namesIn(scalar).map(({ name }) => name) : [];
    if (!names.some((name) => variables.includes(name))) {
      const value = this.number(scalar, unit, field);
      return () => value;
    }
    const refuse = (caught: unknown): never => {
      if (!(caught instanceof ExpressionError)) throw caught;
      return fail(caught.code, `${this.subject}, ${field}: ${caught.message}`, this.place);
    };
    // Expressions take one argument, a frequency, and remember their last result. Here it counts the calls.
    let [current, calls]: [ArrayLike<number>, number] = [[], 0];
    const given = new Map(
      variables.map((name, i): [string, Value] => [name, { quantity: () => complex(current[i]) }]),
    );
    const scope = new Scope(Object.fromEntries(variables.map((name) => [name, 0])), this.scope, given);
    try {
      for (const name of names.filter((other) => !variables.includes(other))) {
        const value = this.scope.lookUp(name);
        if (value ? typeof value.quantity === "function" : name === "wavelength" || name === "frequency")
          throw new ExpressionError("it cannot depend on wavelength.");
      }
      const quantity = scope.quantity(scalar, unit);
      return (values) => {
        current = values;
        try {
          return realPart(typeof quantity === "function" ? quantity(++calls) : quantity);
        } catch (caught) {
          return refuse(caught);
        }
      };
    } catch (caught) {
      return refuse(caught);
    }
  }

  /** An expression of x and y that is refused where it is not a number from `least` to `most`. */
  profile(
    scalar: Scalar,
    unit: string,
    field: string,
    least: number,
    most: number,
  ): (x: number, y: number) => number {
    const formula = this.formula(scalar, unit, field, ["x", "y"]);
    return (x, y) => {
      const value = formula([x, y]);
      // A tail such as 1 + tanh may round to just below zero.
      if (value >= least - 1e-15 * most && value <= most) return Math.max(value, least);
      const where = `(${formatNumber(x, 4)}, ${formatNumber(y, 4)}) µm`;
      const range = `${formatNumber(least)} to ${formatMeasure(most, unit)}`;
      const found = Number.isFinite(value) ? formatMeasure(value, unit, 4) : "not a finite number";
      return this.fail("range", `its ${field} is ${found} at ${where}, and must be from ${range}.`);
    };
  }

  warning(code: string, reason: string): Problem {
    return warning(code, `${this.subject}: ${reason}`, this.place);
  }

  fail(code: string, reason: string): never {
    return fail(code, `${this.subject}: ${reason}`, this.place);
  }
}
