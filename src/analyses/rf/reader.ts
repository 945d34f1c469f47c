import { formatMeasure } from "../../design/format-number.ts";
import { formatCount } from "../../design/limits.ts";
import { fail, quote } from "../../design/problem.ts";
import type { Design, Scalar } from "../../design/schema.ts";
import { Scope } from "../../design/scope.ts";

/** Reads the numbers of one analysis, and words its errors. */
export class SettingReader {
  private readonly scope: Scope;

  constructor(
    design: Design,
    readonly analysis: string,
  ) {
    this.scope = new Scope(design.parameters);
  }

  refuse(setting: string, fault: string): never {
    const { analysis } = this;
    return fail("setting", `Analysis ${quote(analysis)}, ${setting}: ${fault}`, { analysis, setting });
  }

  number(setting: string, value: Scalar, unit: string, least: "zero" | "above zero"): number {
    const { analysis } = this;
    const found = this.scope.number(value, unit, `Analysis ${quote(analysis)}, ${setting}`, {
      analysis,
      setting,
    });
    if (least === "zero" ? found >= 0 : found > 0) return found;
    return this.refuse(
      setting,
      `it must be ${least === "zero" ? "zero or more" : least}, not ${formatMeasure(found, unit)}.`,
    );
  }

  count(setting: string, value: Scalar, least: number, most: number): number {
    const found = this.number(setting, value, "", "zero");
    if (Number.isInteger(found) && found >= least && found <= most) return found;
    return this.refuse(
      setting,
      `it must be a whole number from ${least} to ${formatCount(most)}, not ${found}.`,
    );
  }
}
