import { z } from "zod";
import { findTarget } from "../components/target.ts";
import { formatMeasure, formatNumber } from "../design/format-number.ts";
import { linspace } from "../design/grid.ts";
import { formatCount } from "../design/limits.ts";
import { DesignError, fail, problemsOf, quote } from "../design/problem.ts";
import type { Design, Scalar } from "../design/schema.ts";
import { scalarSchema } from "../design/basic-schema.ts";
import { ANY_UNIT, Scope } from "../design/scope.ts";

export const MOST_SWEEP_POINTS = 100_000;

export const axisSchema = z.strictObject({
  /** A design parameter, or "instance.setting". */
  target: z.string().min(1, "name a parameter or a setting"),
  start: scalarSchema.optional(),
  stop: scalarSchema.optional(),
  points: scalarSchema.optional(),
  spacing: z.literal(["linear", "log"], 'expected "linear" or "log"').optional(),
  values: z
    .array(scalarSchema)
    .min(1, "give at least one value")
    .max(MOST_SWEEP_POINTS, `a sweep has at most ${formatCount(MOST_SWEEP_POINTS)} points`)
    .optional(),
});

export type AxisSettings = z.infer<typeof axisSchema>;

/** One swept target, with the values that it takes. */
export interface SweepAxis {
  target: string;
  unit: string;
  log: boolean;
  values: number[];
}

/** Throws a `DesignError` that names the field at fault. */
export function readAxis(design: Design, settings: AxisSettings, analysis: string): SweepAxis {
  const { target, start, stop, points, spacing, values } = settings;
  const place = { analysis, setting: "vary" };
  const subject = `Analysis ${quote(analysis)}, sweep of ${quote(target)}`;
  const refuse = (text: string): never => fail("sweep", `${subject}: ${text}`, place);
  let unit: string;
  try {
    ({ unit } = findTarget(design, target));
  } catch (caught) {
    throw new DesignError(problemsOf(caught).map((problem) => ({ ...problem, place })));
  }
  const scope = new Scope(design.parameters);
  const read = (field: string, scalar: Scalar, fieldUnit = unit): number =>
    scope.number(scalar, fieldUnit, `${subject}, ${field}`, place);
  const axis = { target, unit: unit === ANY_UNIT ? "" : unit, log: spacing === "log" };

  if (values) {
    if ((start ?? stop ?? points ?? spacing) !== undefined) refuse("give values or a range, not both.");
    return { ...axis, values: values.map((value, i) => read(`value ${i + 1}`, value)) };
  }
  if (start === undefined || stop === undefined || points === undefined)
    return refuse("give start, stop and points, or a list of values.");
  const [first, last, count] = [read("start", start), read("stop", stop), read("points", points, "")];
  if (!Number.isInteger(count) || count < 1 || count > MOST_SWEEP_POINTS) {
    refuse(
      `points must be a whole number from 1 to ${formatCount(MOST_SWEEP_POINTS)}, not ${formatNumber(count, 12)}.`,
    );
  }
  if (axis.log && Math.sign(first) * Math.sign(last) <= 0)
    refuse("with log spacing, start and stop must be of one sign and not zero.");
  // Rounding keeps 0.1 + 0.2 tidy in tables, and whole numbers whole for settings that count.
  const spread = (share: number): number =>
    Number((axis.log ? first * (last / first) ** share : first * (1 - share) + last * share).toPrecision(14));
  return { ...axis, values: Array.from(linspace(0, 1, count), spread) };
}

/** The value of each axis at a point. The last axis changes fastest. */
export function valuesAt(axes: readonly SweepAxis[], index: number): number[] {
  const inner = axes[1]?.values.length ?? 1;
  return axes.map(({ values }, a) => values[a === 0 ? Math.floor(index / inner) : index % inner]);
}

/** Such as "kappa = 0.2, ring.length = 60 µm". */
export const describePoint = (axes: readonly SweepAxis[], index: number): string =>
  valuesAt(axes, index)
    .map((value, a) => `${axes[a].target} = ${formatMeasure(value, axes[a].unit)}`)
    .join(", ");
