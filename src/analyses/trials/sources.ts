import { own } from "../../design/names.ts";
import { type Problem, fail, quote } from "../../design/problem.ts";
import type { Design, Scalar } from "../../design/schema.ts";
import { type Scope, isFieldUnit } from "../../design/scope.ts";
import { suggest } from "../../design/suggest.ts";
import {
  type NamedSpectrum,
  describeMetrics,
  findMetric,
  findSpectrum,
  measureSpectrum,
} from "../metrics/measure.ts";
import type { MetricInfo } from "../metrics/schema.ts";
import type { AnalysisResult, RunContext } from "../types.ts";
import { ALL_METRICS, canRepeat, sourceOf, unitOfMetric } from "./metric-name.ts";

/** Metrics that are one number each, and the spectrum to which a name without "analysis." belongs. */
export interface MetricList {
  spectrum?: NamedSpectrum;
  metrics: string[];
}

export interface Measures {
  /** In the order of the list. */
  metrics: (number | null)[];
  /** For each metric that is null, why. */
  reasons: Record<string, string>;
  /** Warnings and notes, apart from the reasons. */
  problems: Problem[];
}

/** The spectrum that `owner` repeats. It needs none if all the metrics that it names come from other analyses. */
export function spectrumFor(
  design: Design,
  wanted: string | undefined,
  named: string[],
  owner: string,
): NamedSpectrum | undefined {
  const hasOne = Object.values(design.analyses).some(({ type }) => type === "spectrum");
  const needsNone = named.length > 0 && named.every((name) => sourceOf(design, undefined, name));
  return wanted === undefined && !hasOne && needsNone ? undefined : findSpectrum(design, wanted, owner);
}

/** All of the spectrum's metrics that are one number, and then the others that are named. */
export function listMetrics(spectrum: NamedSpectrum | undefined, named: string[]): string[] {
  const declared = Object.entries(spectrum ? describeMetrics(spectrum) : {});
  return [...new Set([...declared.flatMap(([name, { list }]) => (list ? [] : [name])), ...named])];
}

/** Gives a function that runs each analysis of a design at most once. */
function resultsOf(design: Design, context: RunContext): (analysis: string) => Promise<AnalysisResult> {
  const results = new Map<string, AnalysisResult>();
  return async (analysis) => {
    // Loaded late, as the registry lists the analyses that call this, and most workers never need all the solvers.
    const { runAnalysis } = await import("../run.ts");
    if (!results.has(analysis))
      results.set(analysis, await runAnalysis(design, analysis, { signal: context.options.signal }));
    return results.get(analysis)!;
  };
}

/** Checks the names, and gives each one's label and unit. Other analyses are run, to learn which metrics they give. */
export async function describeList(
  design: Design,
  { spectrum, metrics }: MetricList,
  context: RunContext,
): Promise<Map<string, MetricInfo>> {
  const { name: owner } = context;
  const refuse = (code: string, fault: string): never =>
    fail(code, `Analysis ${quote(owner)}: ${fault}`, { analysis: owner });
  const resultOf = resultsOf(design, context);

  async function describe(name: string): Promise<MetricInfo> {
    const source = sourceOf(design, spectrum?.settings.metrics, name);
    if (!source) return findMetric(spectrum!, name, owner);
    const { analysis, metric } = source;
    const { type } = design.analyses[analysis];
    if (type === "spectrum") return findMetric(findSpectrum(design, analysis, owner), metric, owner);
    const result = await resultOf(analysis);
    const value = own(result.metrics, metric);
    if (value === undefined) {
      const hint = suggest(metric, Object.keys(result.metrics));
      refuse("unknown-metric", `${quote(analysis)} has no metric ${quote(metric)}.${hint}`);
    }
    return { label: metric, unit: unitOfMetric(result, metric), list: Array.isArray(value) };
  }

  async function expand(name: string): Promise<string[]> {
    const { analysis } = sourceOf(design, spectrum?.settings.metrics, name) ?? {};
    if (analysis === undefined) return [name];
    if (!canRepeat(design.analyses[owner].type, design.analyses[analysis].type))
      refuse("metric-source", `it cannot use ${quote(name)}, as ${quote(analysis)} repeats the design too.`);
    if (name !== analysis + ALL_METRICS) return [name];
    const given = Object.entries((await resultOf(analysis)).metrics);
    return given.flatMap(([metric, value]) => (Array.isArray(value) ? [] : `${analysis}.${metric}`));
  }

  const names: string[] = [];
  for (const name of metrics) names.push(...(await expand(name)));
  const described = new Map<string, MetricInfo>();
  for (const name of names) {
    described.set(name, await describe(name));
    if (described.get(name)!.list)
      refuse("list-metric", `the metric ${quote(name)} is a list, and only one number can be judged.`);
  }
  return described;
}

/** A limit on a metric, or a value for it. In a unit that expressions lack, such as dBm, it is a plain number. */
export const readInUnit = (
  scope: Scope,
  scalar: Scalar,
  unit: string,
  subject: string,
  analysis: string,
): number => scope.number(scalar, isFieldUnit(unit) ? unit : "", subject, { analysis });

/** Measures a list that `describeList` has checked. Throws a `DesignError` when the design cannot be solved. */
export async function measureList(
  design: Design,
  { spectrum, metrics }: MetricList,
  context: RunContext,
): Promise<Measures> {
  const sources = metrics.map((name) => sourceOf(design, spectrum?.settings.metrics, name));
  const declared = metrics.filter((_, k) => !sources[k]);
  const measured =
    declared.length > 0
      ? await measureSpectrum(design, spectrum!, context, { metrics: declared })
      : undefined;
  const [reasons, problems] = [{ ...measured?.reasons }, new Set(measured?.problems)];
  const resultOf = resultsOf(design, context);
  const values: Measures["metrics"] = [];
  for (const [k, source] of sources.entries()) {
    const result = source ? await resultOf(source.analysis) : measured!;
    const value = own(result.metrics, source?.metric ?? metrics[k]);
    values.push(typeof value === "number" && Number.isFinite(value) ? value : null);
    if (!source) continue;
    for (const problem of result.problems) problems.add(problem);
    if (values[k] !== null) continue;
    reasons[metrics[k]] =
      result.problems.find(({ message }) => message.includes(quote(source.metric)))?.message ??
      `Analysis ${quote(source.analysis)} gave no value for ${quote(source.metric)}.`;
  }
  const isReason = ({ message }: Problem): boolean =>
    Object.values(reasons).some((reason) => message.includes(reason));
  return { metrics: values, reasons, problems: [...problems].filter((problem) => !isReason(problem)) };
}
