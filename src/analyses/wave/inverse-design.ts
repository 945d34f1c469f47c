import { formatNumber } from "../../design/format-number.ts";
import { type Problem, problemsOf, quote, warning } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { threadsThatFit } from "../../device/wave/estimate.ts";
import { outlinesIn } from "../../device/wave/plane/fields.ts";
import { draftModel } from "../../device/wave/plane/model.ts";
import { WAVE_DEFAULTS } from "../../device/wave/settings.ts";
import { adam, lbfgs } from "../../numerics/gradient-methods.ts";
import { nestedContext, reportProblems } from "../context.ts";
import { type RunTasks, countThreads, withPool } from "../pool/pool.ts";
import type { Analysis, Progress, RunContext } from "../types.ts";
import { type InverseProblem, designAt, frameAt, readProblem } from "./inverse-problem.ts";
import { inverseJson, inverseSummary } from "./inverse-report.ts";
import {
  INVERSE_DEFAULTS,
  type InverseSettings,
  type InverseState,
  inverseSchema,
} from "./inverse-settings.ts";
import { type ObjectiveTask, type Scores, combineScores, objectiveJob } from "./objective.ts";
import type { InverseResult, Shapes, Wave2dResult } from "./result.ts";
import { solveWave2d } from "./wave-2d.ts";

/** The best design is solved again with this many times the steps per wavelength. */
const REFINEMENT = 1.6;
/** In µm. A smaller shortfall is rounding. */
const ROUNDING = 1e-6;
/** A design that cannot be drawn or solved is moved halfway back to the best, at most this often. */
const RETREATS = 8;
/** As a share of the variable, or of 1. */
const DIFFERENCE_STEP = 2e-4;
/** Larger errors get a warning: in the gradient as a share of its largest entry, and in the objective. */
const [GRADIENT_ERROR, GRID_ERROR] = [0.01, 0.01];

type Entry = InverseState["history"][number];

/** A design within the limits on lines and gaps beats any that is not. */
const isBetter = (a: Entry, b: Entry): boolean =>
  Math.abs(a.shortfall - b.shortfall) > ROUNDING ? a.shortfall < b.shortfall : a.objective > b.objective;

class Search {
  private state: InverseState;
  private readonly variables: InverseProblem["variables"];
  private readonly problems: Problem[] = [];
  private readonly metrics: InverseResult["metrics"] = {};
  private readonly shapes: InverseResult["shapes"];
  private ended?: InverseResult["ended"];
  private activity = "Solving the start";
  private before!: Wave2dResult;
  private runTasks!: RunTasks<ObjectiveTask, Scores>;
  private threads = 1;

  constructor(
    private readonly problem: InverseProblem,
    private readonly settings: InverseSettings,
    private readonly context: RunContext,
  ) {
    this.variables = structuredClone(problem.variables);
    const x = problem.variables.map(({ start }) => start);
    this.state = settings.resume ?? {
      key: problem.key,
      next: x,
      history: [],
      best: { step: 0, x },
      memory: { vectors: [] },
    };
    if (this.state.first_gradient) this.noteGradient(this.state.first_gradient);
    const best = this.shapesAt(this.state.best.x);
    this.shapes = { start: this.shapesAt(x), latest: best, best };
  }

  async run(): Promise<InverseResult> {
    const { problem, context, progress } = this;
    this.before = await this.solve(problem.design);
    const useful =
      problem.steps > 2 ? Math.min(problem.wavelengths.length, threadsThatFit(this.before.estimate)) : 1;
    this.threads = countThreads(problem.design, context, useful);
    await withPool(
      { job: objectiveJob, setup: problem, threads: this.threads, progress },
      context,
      async (runTasks) => {
        this.runTasks = runTasks;
        while (!this.ended && this.state.history.length <= problem.steps) {
          const { length } = this.state.history;
          this.activity = length === 0 ? "Finding the first gradient" : `Step ${length} of ${problem.steps}`;
          await this.step();
          context.options.onProgress?.({ ...progress(), partial: this.result() });
        }
        if (this.settings.check_gradient) await this.checkGradient();
        await this.confirm();
      },
    );
    const after = await this.solve(designAt(problem, this.state.best.x));
    this.ended ??= "steps";
    this.problems.push(...after.problems);
    return { ...this.result(), after };
  }

  private readonly progress = (): Progress => {
    const { history, best } = this.state;
    const reached =
      history.length > 0 ? `; the best is ${formatNumber(history[best.step].objective, 4)}` : "";
    return {
      fraction: Math.min(1, history.length / (this.problem.steps + 2)),
      message: this.activity + reached,
    };
  };

  private solve(design: Design): Promise<Wave2dResult> {
    const nested = nestedContext(this.context, this.progress);
    const options = { ...nested.options, workers: this.context.options.workers };
    return solveWave2d(design, this.problem.settings, { ...nested, options, name: this.problem.solve });
  }

  private shapesAt(x: number[]): Shapes {
    const frame = frameAt(this.problem, x);
    return { axes: frame.names, outlines: outlinesIn(draftModel(frame, 1).media ?? []) };
  }

  private warn(code: string, reason: string): void {
    const { name } = this.context;
    this.problems.push(warning(code, `Analysis ${quote(name)}: ${reason}`, { analysis: name }));
  }

  /** Each thread takes a run of the wavelengths. */
  private async score(
    task: Omit<ObjectiveTask, "wavelengths">,
  ): Promise<Scores & ReturnType<typeof combineScores>> {
    const { wavelengths, tau } = this.problem;
    const cut = (n: number): number => Math.ceil((n * wavelengths.length) / this.threads);
    const tasks = Array.from({ length: this.threads }, (_, n) => ({
      ...task,
      wavelengths: wavelengths.slice(cut(n), cut(n + 1)),
    }));
    const parts: Scores[] = [];
    await this.runTasks(tasks, (part, done) => (parts[tasks.indexOf(done)] = part));
    const all = {
      ...parts[0],
      sums: parts.flatMap(({ sums }) => sums),
      gradients: parts.flatMap(({ gradients }) => gradients),
    };
    return { ...all, ...combineScores(all, tau) };
  }

  private async step(): Promise<void> {
    const { problem, state, variables } = this;
    let [x, retreats] = [state.next, 0];
    let scores: Awaited<ReturnType<Search["score"]>> | undefined;
    while (!scores) {
      try {
        scores = await this.score({ x, hasGradient: true });
      } catch (caught) {
        const [{ message }] = problemsOf(caught);
        if (state.history.length === 0) throw caught;
        x = x.map((value, i) => (value + state.best.x[i]) / 2);
        if (++retreats <= RETREATS) continue;
        this.warn(
          "stopped",
          `it stopped at a design that cannot be solved. Give the variables a min and max. ${message}`,
        );
        this.ended = "converged";
        return;
      }
    }
    const { objective, gradient, shortfall, penalty, penaltyGradient } = scores;
    const entry = { objective, gradient_norm: Math.hypot(...gradient), shortfall };
    const step = state.history.length;
    if (step === 0) this.noteGradient(gradient);
    const point = { x, value: penalty - objective, gradient: gradient.map((g, i) => penaltyGradient[i] - g) };
    const options = {
      min: variables.map(({ min }) => min),
      max: variables.map(({ max }) => max),
      rate: problem.rate,
      step: step + 1,
    };
    const method = (this.settings.method ?? INVERSE_DEFAULTS.method) === "adam" ? adam : lbfgs;
    const { next, memory } = method(point, state.memory, options);
    const isBest = step === 0 || isBetter(entry, state.history[state.best.step]);
    this.shapes.latest = this.shapesAt(x);
    if (isBest) this.shapes.best = this.shapes.latest;
    this.state = {
      ...state,
      ...(step === 0 && { first_gradient: gradient }),
      next: next ?? x,
      history: [...state.history, entry],
      best: isBest ? { step, x } : state.best,
      memory,
    };
    if (!next) this.ended = "converged";
  }

  private noteGradient(gradient: number[]): void {
    this.variables.forEach((variable, i) => (variable.gradient = gradient[i]));
    const idle = this.variables.filter((_, i) => gradient[i] === 0).map(({ parameter }) => quote(parameter));
    if (idle.length > 0) this.warn("no-effect", `nothing in the solve depends on ${idle.join(", ")}.`);
  }

  /** Each difference is of two whole solves, on the grids that they choose for themselves. */
  private async checkGradient(): Promise<void> {
    const { variables } = this;
    const start = variables.map((variable) => variable.start);
    if (!this.state.first_gradient)
      this.noteGradient((await this.score({ x: start, hasGradient: true })).gradient);
    for (const [i, variable] of variables.entries()) {
      this.activity = `Checking the gradient of ${variable.parameter}`;
      const step = DIFFERENCE_STEP * Math.max(1, Math.abs(start[i]));
      const ends = [Math.max(start[i] - step, variable.min), Math.min(start[i] + step, variable.max)];
      const at = async (end: number): Promise<number> =>
        (await this.score({ x: start.map((value, j) => (i === j ? end : value)), hasGradient: false }))
          .objective;
      variable.difference = ((await at(ends[1])) - (await at(ends[0]))) / (ends[1] - ends[0]);
    }
    const worst = Math.max(...variables.map(({ gradient, difference }) => Math.abs(gradient! - difference!)));
    const error = worst / Math.max(1e-9, ...variables.map(({ difference }) => Math.abs(difference!)));
    this.metrics.gradient_error = error;
    if (error > GRADIENT_ERROR) {
      this.warn(
        "gradient",
        `its gradient differs from finite differences by ${formatNumber(100 * error, 2)}%. The shape may jump as a variable changes, or need more steps per wavelength.`,
      );
    }
  }

  private async confirm(): Promise<void> {
    const { best, history } = this.state;
    const { objective, shortfall } = history[best.step];
    this.activity = "Confirming on a finer grid";
    if (shortfall > ROUNDING) {
      this.warn(
        "features",
        `no design kept to min_line and min_gap. The best is ${formatNumber(1e3 * shortfall, 3)} nm too narrow.`,
      );
    }
    const usual =
      frameAt(this.problem, best.x).request.stepsPerWavelength ?? WAVE_DEFAULTS.stepsPerWavelength;
    try {
      const fine = await this.score({
        x: best.x,
        hasGradient: false,
        stepsPerWavelength: REFINEMENT * usual,
      });
      Object.assign(this.metrics, { objective_fine: fine.objective, worst_fine: Math.min(...fine.sums) });
      if (Math.abs(fine.objective - objective) <= GRID_ERROR * Math.max(1, Math.abs(objective))) return;
      this.warn(
        "grid",
        `on a finer grid its objective is ${formatNumber(fine.objective, 4)}. Use more steps per wavelength.`,
      );
    } catch (caught) {
      Object.assign(this.metrics, { objective_fine: null, worst_fine: null });
      this.warn(
        "grid",
        `its result could not be confirmed on a finer grid. ${problemsOf(caught)[0].message}`,
      );
    }
  }

  private result(): InverseResult {
    const { problem, state, before } = this;
    const { history, best } = state;
    return {
      type: "inverse_design",
      solve: problem.solve,
      cell: before.cell,
      steps: problem.steps,
      ended: this.ended,
      variables: this.variables.map((variable, i) => ({ ...variable, best: best.x[i] })),
      state,
      elements: problem.elements,
      wavelengths: problem.wavelengths,
      shapes: { ...this.shapes },
      before,
      metrics: {
        objective: history[best.step].objective,
        objective_start: history[0].objective,
        gradient_norm_start: history[0].gradient_norm,
        ...this.metrics,
        steps: history.length - 1,
      },
      ...reportProblems([...this.problems]),
    };
  }
}

export const inverseDesign: Analysis<InverseSettings, InverseResult> = {
  type: "inverse_design",
  title: "Inverse design",
  schema: inverseSchema,
  run: async (design, settings, context) =>
    new Search(readProblem(design, settings, context.name), settings, context).run(),
  toJson: inverseJson,
  summary: inverseSummary,
};
