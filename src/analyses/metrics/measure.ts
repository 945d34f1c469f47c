import type { Grid } from "../../design/grid.ts";
import { own } from "../../design/names.ts";
import { fail, quote, throwIfErrors } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { Scope } from "../../design/scope.ts";
import { suggest } from "../../design/suggest.ts";
import { validateOrThrow } from "../../design/validate.ts";
import type { ComplexArray } from "../../numerics/complex.ts";
import { nestedContext } from "../context.ts";
import { withSolves } from "../device/with-solves.ts";
import { prepareResponse, solveInBatches } from "../response.ts";
import type { Progress, RunContext } from "../types.ts";
import { type Evaluated, evaluateMetrics } from "./evaluate.ts";
import { type MetricInfo, type SpectrumSettings, describeMetric, spectrumSchema } from "./schema.ts";

/** A spectrum analysis of a design, with its settings checked. It can be sent between threads. */
export interface NamedSpectrum {
  name: string;
  settings: SpectrumSettings;
}

/** The spectrum that the analysis `owner` refers to: the one named, or else the design's first. */
export function findSpectrum(design: Design, wanted: string | undefined, owner: string): NamedSpectrum {
  const names = Object.keys(design.analyses).filter((name) => design.analyses[name].type === "spectrum");
  const name = wanted ?? names.at(0);
  if (name === undefined || !names.includes(name)) {
    const lack = name === undefined ? "none." : `none named ${quote(name)}.${suggest(name, names)}`;
    const message = `Analysis ${quote(owner)} needs a spectrum analysis, and the design has ${lack}`;
    fail("no-spectrum", message, { analysis: owner, setting: "spectrum" });
  }
  const path = ["analyses", name];
  return { name, settings: validateOrThrow(spectrumSchema, design.analyses[name], path, { analysis: name }) };
}

/** The label and unit of each metric of a spectrum, by name. */
export const describeMetrics = ({ settings }: NamedSpectrum): Record<string, MetricInfo> =>
  Object.fromEntries(
    Object.entries(settings.metrics ?? {}).map(([name, metric]) => [name, describeMetric(metric)]),
  );

/** The label and unit of one metric that the analysis `owner` refers to. Throws if there is no such metric. */
export function findMetric(spectrum: NamedSpectrum, name: string, owner: string): MetricInfo {
  const metric = own(spectrum.settings.metrics, name);
  if (metric) return describeMetric(metric);
  const hint = suggest(name, Object.keys(spectrum.settings.metrics ?? {}));
  const message = `Analysis ${quote(owner)}: the spectrum ${quote(spectrum.name)} has no metric ${quote(name)}.${hint}`;
  return fail("unknown-metric", message, { analysis: owner });
}

interface MeasureOptions {
  /** The metrics to measure. The default is all of them. */
  metrics?: readonly string[];
  /** Also solves the requested grid, and gives its S elements. */
  s?: boolean;
  /** Reported in place of the measurement's own progress, by a caller that measures many designs. */
  progress?: () => Progress;
}

/** The metrics, with the warnings and notes of the whole run in `problems`. */
interface Measured extends Evaluated {
  /** The requested grid. */
  grid: Grid;
  /** Keyed "in@0->out@0". An absent element is zero. Empty unless asked for. */
  s: Record<string, ComplexArray>;
}

/** Measures a design on a spectrum. Throws a `DesignError` if the design or a metric's settings are at fault. */
export async function measureSpectrum(
  design: Design,
  { name, settings }: NamedSpectrum,
  outer: RunContext,
  options: MeasureOptions = {},
): Promise<Measured> {
  const context = { ...(options.progress ? nestedContext(outer, options.progress) : outer), name };
  const response = await withSolves(context, () => prepareResponse(design, settings, name));
  const wanted = Object.entries(settings.metrics ?? {}).filter(
    ([key]) => options.metrics?.includes(key) ?? true,
  );
  const evaluated = await evaluateMetrics(response, new Scope(design.parameters), wanted, context);
  throwIfErrors(evaluated.problems);
  const values = options.s ? await solveInBatches(response, response.grid.frequency, context) : [];
  return {
    ...evaluated,
    grid: response.grid,
    s: Object.fromEntries(values.map((value, k) => [response.names[k], value])),
    problems: [...response.problems, ...evaluated.problems],
  };
}
