import { z } from "zod";
import { formatNumber } from "../design/format-number.ts";
import { makeGrid } from "../design/grid.ts";
import { formatCount } from "../design/limits.ts";
import { elementName, splitWave, waveName } from "../design/names.ts";
import { nameSchema } from "../design/basic-schema.ts";
import { DesignError, type Problem, fail, isError, quote, warning } from "../design/problem.ts";
import type { Design } from "../design/schema.ts";
import { Scope } from "../design/scope.ts";
import { reportProblems } from "./context.ts";
import { describeMetrics, findMetric, findSpectrum } from "./metrics/measure.ts";
import type { MetricInfo } from "./metrics/schema.ts";
import { countThreads, runInPool } from "./pool/pool.ts";
import {
  MOST_SWEEP_POINTS,
  type SweepAxis,
  axisSchema,
  describePoint,
  readAxis,
  valuesAt,
} from "./sweep-axes.ts";
import {
  DEFAULT_CURVES,
  type PointOutcome,
  type SweepCurves,
  type SweepSetup,
  sweepJob,
} from "./sweep-point.ts";
import type { Analysis, AnalysisResult, Progress, Table } from "./types.ts";

const schema = z.strictObject({
  type: z.literal("sweep"),
  spectrum: nameSchema.optional(),
  vary: z.array(axisSchema).min(1, "give one or two targets").max(2, "give one or two targets"),
  metrics: z.array(nameSchema).optional(),
  curves: z.array(z.string()).max(64, "a sweep keeps at most 64 curves").optional(),
  refine: z.boolean().optional(),
});

export type SweepSettings = z.infer<typeof schema>;

/** Lists over points run with the last axis changing fastest. */
export interface SweepResult extends AnalysisResult {
  type: "sweep";
  axes: SweepAxis[];
  /** For each metric, its value at each point. NaN where it has none, which JSON writes as null. */
  metrics: Record<string, number[]>;
  /** The metrics whose value at each point is itself a list. */
  lists: Record<string, (number[] | null)[]>;
  info: Record<string, MetricInfo>;
  /** Null for a point that failed or is still to come. Empty if the sweep keeps no curves. */
  curves: (SweepCurves | null)[];
  failures: { index: number; message: string }[];
  /** How many points are finished. */
  done: number;
}

/** The most numbers that a sweep's curves hold, and the most that they hold unless they were asked for. */
const [MOST_CURVE_VALUES, DEFAULT_CURVE_VALUES] = [2e7, 2e6];

const countPoints = (axes: SweepAxis[]): number =>
  axes.reduce((count, { values }) => count * values.length, 1);

function refuseCurves(analysis: string): never {
  const message = `Analysis ${quote(analysis)}: the curves pass the limit of ${formatCount(MOST_CURVE_VALUES)} values. Use fewer points or curves, or "curves": [] for metrics alone.`;
  return fail("too-large", message, { analysis, setting: "curves" });
}

function readSetup(design: Design, settings: SweepSettings, analysis: string): SweepSetup {
  const spectrum = findSpectrum(design, settings.spectrum, analysis);
  const axes = settings.vary.map((axis) => readAxis(design, axis, analysis));
  const refuse = (text: string): never =>
    fail("sweep", `Analysis ${quote(analysis)} ${text}`, { analysis, setting: "vary" });
  if (axes[0].target === axes[1]?.target) refuse(`sweeps ${quote(axes[0].target)} twice.`);
  const count = countPoints(axes);
  if (count > MOST_SWEEP_POINTS)
    refuse(`has ${formatCount(count)} points, and the limit is ${formatCount(MOST_SWEEP_POINTS)}.`);

  const declared = spectrum.settings.metrics ?? {};
  const metrics = [...new Set(settings.metrics ?? Object.keys(declared))];
  for (const name of metrics) findMetric(spectrum, name, analysis);
  const wave = (text: string): string => waveName(splitWave(text).port, splitWave(text).mode);
  const measured = new Set(
    metrics.map((name) => elementName(wave(declared[name].from), wave(declared[name].to))),
  );
  let curves = settings.curves ?? (measured.size > 0 ? [...measured].slice(0, DEFAULT_CURVES) : undefined);
  const { wavelength } = makeGrid(spectrum.settings, new Scope(design.parameters), {
    analysis: spectrum.name,
  });
  const size = count * wavelength.length * (curves?.length ?? 1);
  if (!settings.curves && metrics.length > 0 && size > DEFAULT_CURVE_VALUES) curves = [];
  else if (size > MOST_CURVE_VALUES) refuseCurves(analysis);
  if (metrics.length === 0 && curves?.length === 0) refuse("keeps neither metrics nor curves.");
  return { design, spectrum, axes, metrics, curves, refine: settings.refine ?? false };
}

/** One warning for each kind of problem at each place, with how many points have it and the first that does. */
function summarise(axes: SweepAxis[], outcomes: (PointOutcome | undefined)[]): Problem[] {
  const kinds = new Map<string, { problem: Problem; points: Set<number> }>();
  outcomes.forEach((outcome, index) => {
    for (const problem of outcome?.problems ?? []) {
      const key = JSON.stringify([problem.code, problem.place]);
      kinds.set(key, kinds.get(key) ?? { problem, points: new Set() });
      kinds.get(key)!.points.add(index);
    }
  });
  return [...kinds.values()].map(({ problem, points }) => {
    const [first] = points;
    const where =
      points.size === 1
        ? `at ${describePoint(axes, first)}`
        : `at ${formatCount(points.size)} of ${formatCount(outcomes.length)} points, first at ${describePoint(axes, first)}`;
    const message = `${isError(problem) ? "The sweep failed" : "Swept"} ${where}: ${problem.message}`;
    return warning(problem.code, message, problem.place);
  });
}

function collect(setup: SweepSetup, outcomes: (PointOutcome | undefined)[]): SweepResult {
  const all = describeMetrics(setup.spectrum);
  const columns = <T>(list: boolean, read: (value: unknown) => T): Record<string, T[]> =>
    Object.fromEntries(
      setup.metrics
        .filter((name) => all[name].list === list)
        .map((name) => [name, outcomes.map((outcome) => read(outcome?.metrics?.[name]))]),
    );
  return {
    type: "sweep",
    axes: setup.axes,
    metrics: columns(false, (value) => (typeof value === "number" ? value : NaN)),
    lists: columns(true, (value) => (Array.isArray(value) ? (value as number[]) : null)),
    info: Object.fromEntries(setup.metrics.map((name) => [name, all[name]])),
    curves: outcomes.some((outcome) => outcome?.curves)
      ? outcomes.map((outcome) => outcome?.curves ?? null)
      : [],
    failures: outcomes.flatMap((outcome, index) =>
      outcome && !outcome.metrics ? [{ index, message: outcome.problems[0].message }] : [],
    ),
    done: outcomes.filter(Boolean).length,
    ...reportProblems(summarise(setup.axes, outcomes)),
  };
}

const sameValues = (a: Float64Array, b: Float64Array): boolean =>
  a.length === b.length && a.every((value, i) => value === b[i]);

/** A partial result is copied between threads, so a larger one is sent less often. */
const partialInterval = (values: number): number => 150 + values / 2000;

const SUMMARY_ROWS = 60;

function tabulate({ axes, metrics, info, curves, failures }: SweepResult): Table {
  const titled = (name: string, unit: string): string => (unit ? `${name} (${unit})` : name);
  const names = Object.keys(metrics);
  const elements = names.length > 0 ? [] : Object.keys(curves.find(Boolean)?.power ?? {});
  const count = countPoints(axes);
  const failed = new Set(failures.map(({ index }) => index));
  const rows = Array.from({ length: Math.min(count, SUMMARY_ROWS) }, (_, index) => {
    const peaks = elements.map((name) => curves[index]?.power[name]?.reduce((a, b) => Math.max(a, b)) ?? NaN);
    const cells = [
      ...names.map((name) => metrics[name][index]),
      ...peaks.map((peak) => 10 * Math.log10(peak)),
    ];
    return [
      ...valuesAt(axes, index).map((value) => formatNumber(value, 7)),
      ...cells.map((cell) => (failed.has(index) ? "failed" : formatNumber(cell, 7))),
    ];
  });
  const columns = [
    ...axes.map(({ target, unit }) => titled(target, unit)),
    ...names.map((name) => titled(name, info[name].unit)),
    ...elements.map((name) => `max of ${name} (dB)`),
  ];
  if (count > SUMMARY_ROWS)
    rows.push(
      columns.map((_, c) => (c === 0 ? `(${formatCount(count - SUMMARY_ROWS)} more with --json)` : "")),
    );
  return { columns, rows };
}

export const sweep: Analysis<SweepSettings, SweepResult> = {
  type: "sweep",
  title: "Sweep",
  schema,
  async run(design, settings, context) {
    const setup = readSetup(design, settings, context.name);
    const count = countPoints(setup.axes);
    const outcomes = new Array<PointOutcome | undefined>(count).fill(undefined);
    let [done, stored, lastPartial] = [0, 0, -Infinity];
    let sharedGrid: Float64Array | undefined;

    function onResult(outcome: PointOutcome, index: number): void {
      outcomes[index] = outcome;
      done++;
      if (!outcome.curves) return;
      const { wavelength, power } = outcome.curves;
      sharedGrid ??= wavelength;
      if (sameValues(sharedGrid, wavelength)) outcome.curves.wavelength = sharedGrid;
      stored += wavelength.length * Object.keys(power).length;
      if (stored > MOST_CURVE_VALUES) refuseCurves(context.name);
    }

    function progress(): Progress {
      const report = {
        fraction: done / count,
        message: `Point ${formatCount(done)} of ${formatCount(count)}`,
      };
      if (done === 0 || performance.now() < lastPartial + partialInterval(stored + 20 * count)) return report;
      lastPartial = performance.now();
      return { ...report, partial: collect(setup, outcomes) };
    }

    const threads = countThreads(design, context, count);
    await runInPool({ job: sweepJob, setup, threads, tasks: outcomes.keys(), onResult, progress }, context);
    if (!outcomes.some((outcome) => outcome?.metrics)) throw new DesignError(outcomes[0]!.problems);
    return collect(setup, outcomes);
  },
  toJson({ axes, lists, info, curves, failures }) {
    const wavelength = curves.find(Boolean)?.wavelength;
    const shared = curves.every((point) => !point || point.wavelength === wavelength);
    return {
      axes: axes.map(({ target, unit, values }) => ({ target, unit, values })),
      units: Object.fromEntries(Object.entries(info).map(([name, { unit }]) => [name, unit])),
      lists,
      wavelength: shared && wavelength ? [...wavelength] : undefined,
      curves: curves.map(
        (point) =>
          point && {
            wavelength: shared ? undefined : [...point.wavelength],
            power: Object.fromEntries(Object.entries(point.power).map(([name, power]) => [name, [...power]])),
          },
      ),
      failures,
    };
  },
  summary: (result) => [tabulate(result)],
};
