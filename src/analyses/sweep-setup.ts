import { z } from "zod";
import { nameSchema } from "../design/basic-schema.ts";
import { bandOf, centreOf } from "../design/band.ts";
import { makeGrid } from "../design/grid.ts";
import { formatCount } from "../design/limits.ts";
import { elementName, splitWave, waveName } from "../design/names.ts";
import { fail, quote } from "../design/problem.ts";
import type { Design } from "../design/schema.ts";
import { Scope } from "../design/scope.ts";
import { suggest } from "../design/suggest.ts";
import { type NamedSpectrum, findMetric, findSpectrum } from "./metrics/measure.ts";
import { MOST_SWEEP_POINTS, type SweepAxis, axisSchema, readAxis, sweepable } from "./sweep-axes.ts";
import { DEFAULT_CURVES, type SweepSetup } from "./sweep-point.ts";

export const sweepSchema = z.strictObject({
  type: z.literal("sweep"),
  /** The analysis to repeat. The default is the first spectrum, or else the first that is no sweep. */
  analysis: nameSchema.optional(),
  vary: z.array(axisSchema).min(1, "give one or two targets").max(2, "give one or two targets"),
  metrics: z.array(nameSchema).optional(),
  curves: z.array(z.string()).max(64, "a sweep keeps at most 64 curves").optional(),
  refine: z.boolean().optional(),
});

export type SweepSettings = z.infer<typeof sweepSchema>;

/** The most numbers that a sweep's curves hold, and the most that they hold unless they were asked for. */
export const [MOST_CURVE_VALUES, DEFAULT_CURVE_VALUES] = [2e7, 2e6];

export const countPoints = (axes: SweepAxis[]): number =>
  axes.reduce((count, { values }) => count * values.length, 1);

export function refuseCurves(analysis: string): never {
  const message = `Analysis ${quote(analysis)}: the curves pass the limit of ${formatCount(MOST_CURVE_VALUES)} values. Use fewer points or curves, or "curves": [] for metrics alone.`;
  return fail("too-large", message, { analysis, setting: "curves" });
}

function findRepeated(design: Design, wanted: string | undefined, owner: string): string {
  const names = sweepable(design);
  const name = wanted ?? names.at(0);
  if (name !== undefined && names.includes(name)) return name;
  const fault =
    name === undefined
      ? "needs another analysis to repeat, and the design has none."
      : Object.hasOwn(design.analyses, name)
        ? `cannot repeat ${quote(name)}, which is a sweep too. One sweep can vary two targets.`
        : `repeats ${quote(name)}, which the design does not have.${suggest(name, names)}`;
  return fail("sweep", `Analysis ${quote(owner)} ${fault}`, { analysis: owner, setting: "analysis" });
}

/** The metrics and curves to keep of a spectrum, whose curves would hold `size` values each. */
function chooseKept(
  spectrum: NamedSpectrum,
  settings: SweepSettings,
  size: number,
  owner: string,
): Pick<SweepSetup, "metrics" | "curves"> {
  const declared = spectrum.settings.metrics ?? {};
  const metrics = [...new Set(settings.metrics ?? Object.keys(declared))];
  for (const name of metrics) findMetric(spectrum, name, owner);
  const wave = (text: string): string => waveName(splitWave(text).port, splitWave(text).mode);
  const measured = new Set(
    metrics.map((name) => elementName(wave(declared[name].from), wave(declared[name].to))),
  );
  const curves = settings.curves ?? (measured.size > 0 ? [...measured].slice(0, DEFAULT_CURVES) : undefined);
  const values = size * (curves?.length ?? 1);
  if (!settings.curves && metrics.length > 0 && values > DEFAULT_CURVE_VALUES) return { metrics, curves: [] };
  if (values > MOST_CURVE_VALUES) refuseCurves(owner);
  return { metrics, curves };
}

/** Throws a `DesignError` that names the field at fault. */
export function readSetup(design: Design, settings: SweepSettings, owner: string): SweepSetup {
  const refuse = (setting: string, text: string): never =>
    fail("sweep", `Analysis ${quote(owner)} ${text}`, { analysis: owner, setting });
  const analysis = findRepeated(design, settings.analysis, owner);
  const spectrum =
    design.analyses[analysis].type === "spectrum" ? findSpectrum(design, analysis, owner) : undefined;
  const grid = spectrum && makeGrid(spectrum.settings, new Scope(design.parameters), { analysis }).frequency;
  const read = settings.vary.map((axis) => readAxis(design, axis, owner, grid && centreOf(bandOf(grid))));
  const axes = read.map(({ target, unit, log, values }) => ({ target, unit, log, values }));
  if (axes[0].target === axes[1]?.target) refuse("vary", `sweeps ${quote(axes[0].target)} twice.`);
  const count = countPoints(axes);
  if (count > MOST_SWEEP_POINTS)
    refuse("vary", `has ${formatCount(count)} points, and the limit is ${formatCount(MOST_SWEEP_POINTS)}.`);

  for (const field of ["curves", "refine"] as const) {
    if (!spectrum && settings[field] !== undefined)
      refuse(field, `has ${quote(field)}, which is only for a spectrum, and ${quote(analysis)} is none.`);
  }
  const kept = spectrum
    ? chooseKept(spectrum, settings, count * grid!.length, owner)
    : { metrics: settings.metrics && [...new Set(settings.metrics)], curves: [] };
  if (kept.metrics?.length === 0 && kept.curves?.length === 0)
    refuse("metrics", "keeps neither metrics nor curves.");
  const knobs = read.map(({ knob }) => knob);
  return {
    design,
    analysis,
    spectrum: spectrum?.settings,
    axes,
    knobs,
    ...kept,
    refine: settings.refine ?? false,
  };
}
