import { formatNumber } from "../../design/format-number.ts";
import { centreOf } from "../../design/band.ts";
import { type Grid, gridOfFrequencies } from "../../design/grid.ts";
import { formatCount } from "../../design/limits.ts";
import { own } from "../../design/names.ts";
import { type Problem, fail, note, quote, warning } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { Scope } from "../../design/scope.ts";
import { usualPopulation } from "../../numerics/evolution-strategy.ts";
import { PartialPace, nestedContext, reportProblems } from "../context.ts";
import { withSolves } from "../device/with-solves.ts";
import { countThreads, withPool } from "../pool/pool.ts";
import { prepareResponse } from "../response.ts";
import { knobSettings, turnKnobs } from "../trials/knob.ts";
import { unitsOf } from "../trials/metric-name.ts";
import { describeList, listMetrics, spectrumFor } from "../trials/sources.ts";
import { type Answers, type Questions, answer, findElement, trialJob } from "../trials/trial.ts";
import type { Analysis, Progress, RunContext } from "../types.ts";
import { type Objective, type Verdict, judge, resolveObjective } from "./objective.ts";
import { type OptimizeResult, summary, toJson } from "./result.ts";
import { DEFAULT_SEED, type OptimizeSettings, defaultEvaluations, optimizeSchema } from "./schema.ts";
import { type Bounded, Optimisation, resolveBounds } from "./search.ts";

/** All that is settled before the search. */
interface Brief {
  design: Design;
  bounds: Bounded[];
  objective: Objective;
  grid: Grid;
  units: Record<string, string>;
  /** What a result shows of a design: every metric, and the elements that matter over the whole grid. */
  overview: Questions;
  before: { overview: Answers; answers: Answers; verdict: Verdict };
}

async function prepare(design: Design, settings: OptimizeSettings, context: RunContext): Promise<Brief> {
  const { name: analysis } = context;
  const named = (settings.goals ?? []).map(({ metric }) => metric);
  const spectrum = spectrumFor(design, settings.spectrum, settings.mask?.length ? [] : named, analysis);
  const response =
    spectrum && (await withSolves(context, () => prepareResponse(design, spectrum.settings, spectrum.name)));
  const grid = response?.grid ?? gridOfFrequencies(new Float64Array(0));
  const bounds = resolveBounds(design, settings, response && centreOf(response.band), analysis);
  const metrics = listMetrics(spectrum, named);
  const bench = { spectrum, response, described: await describeList(design, { spectrum, metrics }, context) };
  const objective = resolveObjective(settings, new Scope(design.parameters), bench, analysis);
  const answers = await answer(design, objective.questions, context);
  const measured = named.flatMap((name) => {
    const metric = own(spectrum?.settings.metrics, name);
    return metric ? findElement(response!.network, `${metric.from}->${metric.to}`, analysis) : [];
  });
  const elements = [...new Set([...objective.questions.elements, ...measured])];
  const overview = { spectrum, metrics, elements, frequency: grid.frequency };
  const before = {
    overview: await answer(design, overview, context),
    answers,
    verdict: judge(objective, answers, answers),
  };
  const units = unitsOf(Array.from(bench.described, ([name, { unit }]) => [name, unit]));
  return { design, bounds, objective, grid, units, overview, before };
}

function remarksOn({ bounds }: Brief, search: Optimisation, analysis: string): Problem[] {
  const { best, failed, evaluations, firstFailure } = search;
  const problems: Problem[] = [];
  bounds.forEach(({ knob: { target, nominal }, min, max }, k) => {
    if (nominal !== undefined && (nominal < min || nominal > max)) {
      const message = `${quote(target)} is ${formatNumber(nominal)}, outside its bounds, so the search started at the nearer one.`;
      problems.push(warning("start-outside", message, { analysis }));
    }
    if (best!.values[k] !== min && best!.values[k] !== max) return;
    problems.push(
      note("on-bound", `${quote(target)} is on its bound. A wider range may do better.`, { analysis }),
    );
  });
  if (firstFailure) {
    const message = `${formatCount(failed)} of ${formatCount(evaluations)} designs could not be solved. In the first: ${firstFailure.message}`;
    problems.push(warning("trials-failed", message, { analysis }));
  }
  if (!best!.verdict.met && evaluations >= search.budget) {
    const message = `None of ${formatCount(evaluations)} designs met every goal. Widen the bounds, ease the goals or allow more evaluations.`;
    problems.push(warning("not-met", message, { analysis }));
  }
  return problems;
}

async function describeBest(
  brief: Brief,
  search: Optimisation,
  context: RunContext,
): Promise<OptimizeResult> {
  const { design, bounds, objective, overview, before } = brief;
  const { values, verdict } = search.best!;
  const knobs = bounds.map(({ knob }) => knob);
  const after = await answer(turnKnobs(design, knobs, values), overview, context);
  const settings = knobSettings(knobs, values);
  const unmeasured = Object.values(after.reasons).map((reason) =>
    warning("unmeasured", reason, { analysis: context.name }),
  );
  return {
    type: "optimize",
    met: verdict.met,
    evaluations: search.evaluations,
    failed: search.failed,
    variables: bounds.map(({ knob: { target, unit, nominal }, min, max }, k) => ({
      target,
      unit,
      min,
      max,
      start: nominal ?? null,
      best: values[k],
      setting: settings[k][1],
    })),
    goals: objective.goals.map((goal, k) => ({
      ...goal,
      before: before.verdict.goals[k].reached,
      after: verdict.goals[k].reached,
      met: verdict.goals[k].met,
    })),
    mask: objective.mask.map(({ segment }, k) => ({
      ...segment,
      margin_before: before.verdict.margins[k],
      margin_after: verdict.margins[k],
    })),
    history: structuredClone(search.history),
    ...brief.grid,
    spectra: overview.elements.map((element, k) => ({
      element,
      before: before.overview.power[k],
      after: after.power[k],
    })),
    metrics: Object.fromEntries(overview.metrics.map((name, k) => [name, after.metrics[k]])),
    units: brief.units,
    ...reportProblems([...after.problems, ...unmeasured, ...remarksOn(brief, search, context.name)]),
  };
}

export const optimize: Analysis<OptimizeSettings, OptimizeResult> = {
  type: "optimize",
  title: "Optimise",
  schema: optimizeSchema,
  async run(design, settings, context) {
    const brief = await prepare(design, settings, context);
    const { bounds, objective, before } = brief;
    const budget = settings.evaluations ?? defaultEvaluations(bounds.length);
    const search = new Optimisation(bounds, objective, before.answers, budget);
    const progress = (): Progress => ({
      fraction: search.evaluations / budget,
      message: `Design ${formatCount(search.evaluations)} of at most ${formatCount(budget)}`,
    });
    const inner = nestedContext(context, progress);
    const pace = new PartialPace();
    const { onProgress } = context.options;
    const showBest = async (): Promise<void> => {
      if (!onProgress || !search.best || !pace.start()) return;
      const partial = await describeBest(brief, search, inner);
      pace.finish();
      onProgress({ ...progress(), partial });
    };

    // More threads than the points of a small generation would wait idle.
    const threads = countThreads(design, context, usualPopulation(bounds.length));
    const setup = { design, knobs: bounds.map(({ knob }) => knob), questions: objective.questions };
    await withPool({ job: trialJob, setup, threads, progress }, context, (runTasks) =>
      search.search(settings.seed ?? DEFAULT_SEED, threads, runTasks, showBest),
    );
    if (search.best) return describeBest(brief, search, inner);
    const message = `Analysis ${quote(context.name)}: no design within the bounds could be solved. In the first: ${search.firstFailure?.message}`;
    return fail("trials-failed", message, { analysis: context.name });
  },
  toJson,
  summary,
};
