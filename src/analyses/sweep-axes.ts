import { z } from "zod";
import { C0 } from "../design/constants.ts";
import { ExpressionError } from "../design/expression/parse.ts";
import { formatMeasure, formatNumber } from "../design/format-number.ts";
import { linspace } from "../design/grid.ts";
import { formatCount } from "../design/limits.ts";
import { DesignError, fail, problemsOf, quote } from "../design/problem.ts";
import type { Design } from "../design/schema.ts";
import { scalarSchema } from "../design/basic-schema.ts";
import { Scope } from "../design/scope.ts";
import { unitOfParameter } from "../components/parameter-unit.ts";
import { type Knob, KnobFinder } from "./trials/knob.ts";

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

/** The analyses that a sweep can repeat, spectra first. The first is the default. */
export function sweepable({ analyses }: Pick<Design, "analyses">): string[] {
  const isSpectrum = (name: string): number => Number(analyses[name].type === "spectrum");
  return Object.keys(analyses)
    .filter((name) => analyses[name].type !== "sweep")
    .sort((a, b) => isSpectrum(b) - isSpectrum(a));
}

/** A target that varies with wavelength takes the swept value here, where no spectrum gives a centre. */
const USUAL_CENTRE = C0 / 1.55;

/** What a sweep turns, and how it reads values for it. Throws a `DesignError` if it cannot be swept. */
export function findKnob(
  design: Design,
  target: string,
  analysis: string,
  centre = USUAL_CENTRE,
): ReturnType<KnobFinder["find"]> {
  const place = { analysis, setting: "vary" };
  try {
    const { knob, read } = new KnobFinder(design, centre, analysis).find(target, false);
    return { knob: { ...knob, unit: knob.unit || unitOfParameter(design, target) }, read };
  } catch (caught) {
    if (caught instanceof ExpressionError)
      fail("sweep", `Analysis ${quote(analysis)}, sweep of ${quote(target)}: ${caught.message}`, place);
    throw new DesignError(problemsOf(caught).map((problem) => ({ ...problem, place })));
  }
}

/** Throws a `DesignError` that names the field at fault. */
export function readAxis(
  design: Design,
  settings: AxisSettings,
  analysis: string,
  centre?: number,
): SweepAxis & { knob: Knob } {
  const { target, start, stop, points, spacing, values } = settings;
  const place = { analysis, setting: "vary" };
  const subject = `Analysis ${quote(analysis)}, sweep of ${quote(target)}`;
  const refuse = (text: string): never => fail("sweep", `${subject}: ${text}`, place);
  const { knob, read } = findKnob(design, target, analysis, centre);
  const axis = { target, knob, unit: knob.unit, log: spacing === "log" };

  if (values) {
    if ((start ?? stop ?? points ?? spacing) !== undefined) refuse("give values or a range, not both.");
    return { ...axis, values: values.map((value, i) => read(value, `value ${i + 1}`)) };
  }
  if (start === undefined || stop === undefined || points === undefined)
    return refuse("give start, stop and points, or a list of values.");
  const [first, last] = [read(start, "start"), read(stop, "stop")];
  const count = new Scope(design.parameters).number(points, "", `${subject}, points`, place);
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
