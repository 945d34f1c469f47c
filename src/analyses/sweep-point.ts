import { elementName, splitElement } from "../design/names.ts";
import { type Problem, fail, isError, problemsOf, quote, throwIfErrors } from "../design/problem.ts";
import type { Design } from "../design/schema.ts";
import { Scope } from "../design/scope.ts";
import { withSolves } from "./device/with-solves.ts";
import { evaluateMetrics } from "./metrics/evaluate.ts";
import { findWave } from "./metrics/read.ts";
import type { SpectrumSettings } from "./metrics/schema.ts";
import type { Job } from "./pool/job.ts";
import { refineCurves } from "./refine-plot.ts";
import { powerOf, sample } from "./refine.ts";
import { type Response, prepareResponse } from "./response.ts";
import { type SweepAxis, valuesAt } from "./sweep-axes.ts";
import { type Knob, turnKnobs } from "./trials/knob.ts";
import { unitOfMetric } from "./trials/metric-name.ts";
import type { AnalysisResult, RunContext } from "./types.ts";

export interface SweepSetup {
  design: Design;
  /** The name of the analysis that is repeated. */
  analysis: string;
  /** Its checked settings, if it is a spectrum. */
  spectrum?: SpectrumSettings;
  axes: SweepAxis[];
  knobs: Knob[];
  /** Left out, they are all that the analysis gives. */
  metrics?: string[];
  /** Such as "in->drop". Left out, they are the first input's. */
  curves?: string[];
  refine: boolean;
}

export interface SweepCurves {
  /** In µm. */
  wavelength: Float64Array;
  /** Keyed "in@0->out@0", as a share of the input's. */
  power: Record<string, Float64Array>;
}

/** A point that failed has only its errors. */
export interface PointOutcome {
  metrics?: AnalysisResult["metrics"];
  units?: Record<string, string>;
  curves?: SweepCurves;
  problems: Problem[];
}

export const DEFAULT_CURVES = 4;

function findCurves({ network, names }: Response, wanted: string[] | undefined, analysis: string): string[] {
  if (!wanted) {
    const firstInput = splitElement(names[0] ?? "")?.from;
    return names.filter((name) => splitElement(name)?.from === firstInput).slice(0, DEFAULT_CURVES);
  }
  const place = { analysis, setting: "curves" };
  return wanted.map((text) => {
    const subject = `Analysis ${quote(analysis)}, curve ${quote(text)}`;
    const { from, to } = splitElement(text) ?? fail("sweep", `${subject}: expected "from->to".`, place);
    return elementName(
      findWave(from, network.inputs, subject, place),
      findWave(to, network.outputs, subject, place),
    );
  });
}

async function solveCurves(
  response: Response,
  setup: SweepSetup,
  context: RunContext,
): Promise<{ curves?: SweepCurves; problems: Problem[] }> {
  const names = [...new Set(findCurves(response, setup.curves, context.name))];
  if (names.length === 0) return { problems: [] };
  const refined = setup.refine
    ? await refineCurves(response, names, response.band, context)
    : { problems: [] };
  const { frequency, wavelength } = refined.curves ?? response.grid;
  const lit = names.filter((name) => response.names.includes(name));
  const elements = lit.map((name) => response.names.indexOf(name));
  const values = refined.curves
    ? lit.map((name) => refined.curves!.s[name])
    : (await sample(response, elements, frequency, context)).values;
  const power = names.map((name): [string, Float64Array] => [
    name,
    lit.includes(name) ? powerOf(values[lit.indexOf(name)]) : new Float64Array(frequency.length),
  ]);
  if (refined.curves) for (const array of [wavelength, ...power.map(([, curve]) => curve)]) array.reverse();
  return { curves: { wavelength, power: Object.fromEntries(power) }, problems: refined.problems };
}

const isWarning = ({ severity }: Problem): boolean => severity === "warning";

async function runOther(design: Design, setup: SweepSetup, context: RunContext): Promise<PointOutcome> {
  // Loaded on demand, as the table of analyses holds the sweep itself.
  const { findAnalysis } = await import("./run.ts");
  const { name, analysis, settings } = findAnalysis(design, setup.analysis);
  const result = await analysis.run(design, settings, { ...context, name });
  const { metrics, problems } = result;
  const units = Object.fromEntries(
    Object.keys(metrics).map((metric) => [metric, unitOfMetric(result, metric)]),
  );
  return { metrics, units, problems: problems.filter(isWarning) };
}

async function solvePoint(setup: SweepSetup, index: number, context: RunContext): Promise<PointOutcome> {
  const { analysis: name, spectrum: settings } = setup;
  const design = turnKnobs(setup.design, setup.knobs, valuesAt(setup.axes, index));
  if (!settings) return runOther(design, setup, context);
  const response = await withSolves(context, () => prepareResponse(design, settings, name));
  const wanted = setup.metrics!.map((metric) => [metric, settings.metrics![metric]] as const);
  const evaluated = await evaluateMetrics(response, new Scope(design.parameters), wanted, {
    ...context,
    name,
  });
  throwIfErrors(evaluated.problems);
  const { curves, problems } = await solveCurves(response, setup, context);
  return {
    metrics: evaluated.metrics,
    curves,
    problems: [...response.problems, ...evaluated.problems, ...problems].filter(isWarning),
  };
}

/** A task is the index of a point. */
export const sweepJob: Job<SweepSetup, number, PointOutcome> = {
  name: "sweep",
  prepare: (setup, context) => (index) =>
    solvePoint(setup, index, context).catch((caught: unknown) => ({
      problems: problemsOf(caught).filter(isError),
    })),
};
