import { formatNumber } from "../design/format-number.ts";
import { LAYOUT_LIMITS } from "../design/layout-schema.ts";
import { formatCount } from "../design/limits.ts";
import { fail } from "../design/problem.ts";
import type { Scalar } from "../design/schema.ts";
import type { Scope } from "../design/scope.ts";
import type { Point } from "./model.ts";

/** Evaluates the figures of one thing in a layout. Its errors start with `subject`. */
export class Figures {
  constructor(
    readonly scope: Scope,
    readonly subject: string,
  ) {}

  /** For a part of the thing, such as `shape 2`. */
  of(part: string): Figures {
    return new Figures(this.scope, `${this.subject}, ${part}`);
  }

  fail(reason: string, setting?: string, code = "layout"): never {
    return fail(code, `${this.subject}: ${reason}`, { setting });
  }

  number(scalar: Scalar, unit: string, field: string, min = -Infinity, max = Infinity): number {
    const value = this.scope.number(scalar, unit, `${this.subject}, ${field}`, { setting: field });
    if (value >= min && value <= max) return value;
    const shown = (figure: number): string => formatNumber(figure) + (unit === "µm" ? " µm" : unit);
    const bound = value < min ? `at least ${shown(min)}` : `at most ${shown(max)}`;
    return this.fail(`${field} is ${shown(value)}, and must be ${bound}.`, field, "out-of-range");
  }

  length(scalar: Scalar, field: string, min: number = -LAYOUT_LIMITS.coordinate): number {
    return this.number(scalar, "µm", field, min, LAYOUT_LIMITS.coordinate);
  }

  /** A length that must be more than nothing. */
  size(scalar: Scalar, field: string): number {
    return this.length(scalar, field, SMALLEST);
  }

  point([x, y]: readonly [Scalar, Scalar], field: string): Point {
    return [this.length(x, field), this.length(y, field)];
  }

  angle(scalar: Scalar, field: string, most = 36_000): number {
    return this.number(scalar, "°", field, -most, most);
  }

  count(scalar: Scalar, field: string, min: number, max: number): number {
    const value = this.number(scalar, "", field);
    const whole = Math.round(value);
    if (Math.abs(value - whole) < 1e-9 && whole >= min && whole <= max) return whole;
    const range = `a whole number from ${min} to ${formatCount(max)}`;
    return this.fail(`${field} is ${formatNumber(value)}, and must be ${range}.`, field, "out-of-range");
  }
}

/** In µm. */
export const SMALLEST = 1e-4;
