import { type Problem, fail, quote } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { searchCube } from "../../numerics/global-search.ts";
import { randomStream } from "../../numerics/random.ts";
import { clamp } from "../../numerics/real.ts";
import type { RunTasks } from "../pool/pool.ts";
import { type Knob, KnobFinder } from "../trials/knob.ts";
import type { Answers, Outcome, Trial } from "../trials/trial.ts";
import { type Objective, type Verdict, judge } from "./objective.ts";
import { type OptimizeSettings, hasValue } from "./schema.ts";

export interface Bounded {
  knob: Knob;
  min: number;
  max: number;
}

/** `centre` is the centre of the band, in Hz. */
export function resolveBounds(
  design: Design,
  { variables }: OptimizeSettings,
  centre: number | undefined,
  analysis: string,
): Bounded[] {
  const finder = new KnobFinder(design, centre, analysis);
  return variables.map((variable, k) => {
    const { target } = variable;
    const refuse = (fault: string): never =>
      fail("variable", `Analysis ${quote(analysis)}: ${quote(target)} ${fault}`, { analysis });
    const { knob, read } = finder.find(target, false);
    if (variables.findIndex((other) => other.target === target) < k) refuse("is listed twice.");
    const [min, max] = [read(variable.min, "min"), read(variable.max, "max")];
    // Wavelengths that bound a frequency come in the other order.
    if (knob.unit === "Hz" && min > max) return { knob, min: max, max: min };
    if (!(min < max && Number.isFinite(max - min))) refuse("needs a min that is below its max.");
    if (knob.integer && !(Number.isInteger(min) && Number.isInteger(max)))
      refuse("needs whole numbers as its bounds.");
    return { knob, min, max };
  });
}

const within = (value: number, { min, max }: Bounded): number => clamp(value, min, max);

/** Twelve digits of the range are enough, and they keep the applied design readable and its start exact. */
function valueAt(share: number, bounded: Bounded): number {
  const { knob, min, max } = bounded;
  const value = min + share * (max - min);
  if (knob.integer) return Math.round(value);
  const digits = 12 + Math.max(0, Math.ceil(Math.log10(Math.abs(value) / (max - min))));
  return share === 1 ? max : within(Number(value.toPrecision(Math.min(digits, 17))), bounded);
}

/** A search in progress. It is judged in the order of its trials, so that threads cannot change its course. */
export class Optimisation {
  evaluations = 0;
  failed = 0;
  firstFailure?: Problem;
  best?: { values: number[]; verdict: Verdict };
  readonly history = { evaluation: [] as number[], cost: [] as number[] };

  constructor(
    private readonly bounds: Bounded[],
    private readonly objective: Objective,
    private readonly start: Answers,
    readonly budget: number,
  ) {}

  /** A metric that is minimised or maximised could always be better, so then only the budget ends the search. */
  private get isFinished(): boolean {
    const isMet = this.best?.verdict.met === true && this.objective.goals.every(({ goal }) => hasValue(goal));
    return isMet || this.evaluations >= this.budget;
  }

  private record({ values }: Trial, outcome: Outcome): number {
    this.evaluations++;
    if ("failure" in outcome) {
      this.failed++;
      this.firstFailure ??= outcome.failure;
      return Infinity;
    }
    const verdict = judge(this.objective, outcome, this.start);
    const known = this.best?.verdict;
    if (!known || (verdict.met === known.met ? verdict.cost < known.cost : verdict.met)) {
      this.best = { values, verdict };
      this.history.evaluation.push(this.evaluations);
      this.history.cost.push(verdict.cost);
    }
    return verdict.cost;
  }

  /** `afterRound` is awaited between generations. */
  async search(
    seed: number,
    threads: number,
    runTasks: RunTasks<Trial[], Outcome[]>,
    afterRound: () => Promise<void>,
  ): Promise<void> {
    const start = Float64Array.from(this.bounds, (bounded) => {
      const { knob, min, max } = bounded;
      return knob.nominal === undefined ? 0.5 : (within(knob.nominal, bounded) - min) / (max - min);
    });
    const search = searchCube(start, randomStream(seed, "optimize"));
    for (let next = search.next(); !next.done && !this.isFinished;) {
      const trials = next.value
        .slice(0, this.budget - this.evaluations)
        .map((point) => ({ values: this.bounds.map((bounded, k) => valueAt(point[k], bounded)) }));
      const size = Math.ceil(trials.length / threads);
      const batches = Array.from({ length: Math.ceil(trials.length / size) }, (_, k) =>
        trials.slice(k * size, (k + 1) * size),
      );
      const outcomes = new Map<Trial, Outcome>();
      await runTasks(batches, (results, batch) =>
        batch.forEach((trial, k) => outcomes.set(trial, results[k])),
      );
      const costs = trials.map((trial) => this.record(trial, outcomes.get(trial)!));
      if (this.isFinished) return;
      next = search.next(costs);
      await afterRound();
    }
  }
}
