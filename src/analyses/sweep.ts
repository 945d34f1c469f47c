import { formatNumber } from "../design/format-number.ts";
import { formatCount } from "../design/limits.ts";
import { own } from "../design/names.ts";
import { DesignError, type Problem, fail, isError, quote, warning } from "../design/problem.ts";
import { suggest } from "../design/suggest.ts";
import { reportProblems } from "./context.ts";
import { type MetricInfo, describeMetric } from "./metrics/schema.ts";
import { countThreads, runInPool } from "./pool/pool.ts";
import { type SweepAxis, describePoint, valuesAt } from "./sweep-axes.ts";
import { type PointOutcome, type SweepCurves, type SweepSetup, sweepJob } from "./sweep-point.ts";
import {
  MOST_CURVE_VALUES,
  type SweepSettings,
  countPoints,
  readSetup,
  refuseCurves,
  sweepSchema,
} from "./sweep-setup.ts";
import type { Analysis, AnalysisResult, Progress, Table } from "./types.ts";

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

/** A spectrum declares its metrics. Those of other analyses are known from the points so far. */
function describeKept(
  { spectrum, metrics }: SweepSetup,
  outcomes: (PointOutcome | undefined)[],
): Map<string, MetricInfo> {
  if (spectrum) return new Map(metrics!.map((name) => [name, describeMetric(spectrum.metrics![name])]));
  const found = new Map<string, MetricInfo>();
  for (const outcome of outcomes) {
    for (const [name, value] of Object.entries(outcome?.metrics ?? {})) {
      if (value === null && found.has(name)) continue;
      found.set(name, { label: name, unit: own(outcome!.units, name) ?? "", list: Array.isArray(value) });
    }
  }
  return metrics
    ? new Map(metrics.flatMap((name) => (found.has(name) ? [[name, found.get(name)!]] : [])))
    : found;
}

/** Throws if no point gave a metric that was asked for. It may be missing at some, as a mode is below its cut-off. */
function checkKept(setup: SweepSetup, outcomes: (PointOutcome | undefined)[], owner: string): void {
  if (setup.spectrum) return;
  const given = [...describeKept({ ...setup, metrics: undefined }, outcomes).keys()];
  const missing = setup.metrics?.find((name) => !given.includes(name));
  if (missing === undefined && given.length > 0) return;
  const lack =
    missing === undefined ? "metrics to sweep." : `metric ${quote(missing)}.${suggest(missing, given)}`;
  const message = `Analysis ${quote(owner)}: ${quote(setup.analysis)} gives no ${lack}`;
  fail("unknown-metric", message, { analysis: owner, setting: "metrics" });
}

function collect(setup: SweepSetup, outcomes: (PointOutcome | undefined)[]): SweepResult {
  const info = describeKept(setup, outcomes);
  const columns = <T>(list: boolean, read: (value: unknown) => T): Record<string, T[]> =>
    Object.fromEntries(
      [...info]
        .filter(([, metric]) => metric.list === list)
        .map(([name]) => [name, outcomes.map((outcome) => read(own(outcome?.metrics, name)))]),
    );
  return {
    type: "sweep",
    axes: setup.axes,
    metrics: columns(false, (value) => (typeof value === "number" ? value : NaN)),
    lists: columns(true, (value) => (Array.isArray(value) ? (value as number[]) : null)),
    info: Object.fromEntries(info),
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

/** Starting threads takes about this long, so a sweep of quick points does without them at first. */
const ALONE_MS = 150;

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
  schema: sweepSchema,
  async run(design, settings, context) {
    const setup = readSetup(design, settings, context.name);
    const count = countPoints(setup.axes);
    const outcomes = new Array<PointOutcome | undefined>(count).fill(undefined);
    let [done, stored, lastPartial] = [0, 0, performance.now()];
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
    const work = { job: sweepJob, setup, onResult, progress };
    const started = performance.now();
    let next = 0;
    function* points(until = Infinity): Generator<number> {
      while (next < count && performance.now() < until) yield next++;
    }
    if (setup.spectrum) await runInPool({ ...work, threads: 1, tasks: points(started + ALONE_MS) }, context);
    if (next < count)
      await runInPool({ ...work, threads: Math.min(threads, count - next), tasks: points() }, context);
    if (!outcomes.some((outcome) => outcome?.metrics)) throw new DesignError(outcomes[0]!.problems);
    checkKept(setup, outcomes, context.name);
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
