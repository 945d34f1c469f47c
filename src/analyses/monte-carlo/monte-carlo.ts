import { formatCount } from "../../design/limits.ts";
import { PartialPace } from "../context.ts";
import { withSolves } from "../device/with-solves.ts";
import { countThreads, runInPool } from "../pool/pool.ts";
import { type Outcome, type Trial, trialJob } from "../trials/trial.ts";
import type { Analysis, Progress } from "../types.ts";
import { summary, toJson } from "./report.ts";
import type { MonteCarloResult } from "./result.ts";
import { type MonteCarloSettings, monteCarloSchema } from "./schema.ts";
import { fingerprintOf, samplesOf } from "./shard.ts";
import { planSamples, prepareStudy } from "./study.ts";
import { conclude, sortedRemarks, summarise } from "./summarise.ts";
import { Tally } from "./tally.ts";

/** A batch should take about this long: enough to hide the cost of its messages, and no more. */
const BATCH_MS = 30;

export const monteCarlo: Analysis<MonteCarloSettings, MonteCarloResult> = {
  type: "monte_carlo",
  title: "Monte Carlo",
  schema: monteCarloSchema,
  shardable: true,
  async run(design, settings, context) {
    const { shard } = context.options;
    const plan = await withSolves(context, () => planSamples(design, settings, context.name));
    const indices = samplesOf(shard ?? { index: 1, count: 1 }, plan.sampler.count);
    const threads = countThreads(design, context, indices.length);
    const { study, questions } = await prepareStudy(design, settings, plan, context);
    const tally = new Tally(study);

    let [done, batchSize, solve] = [0, 1, 0];
    const pace = new PartialPace();
    const partial = (): MonteCarloResult | undefined => {
      if (done === 0 || !pace.start()) return undefined;
      const result = summarise(tally);
      pace.finish();
      return result;
    };
    const progress = (): Progress => ({
      fraction: done / Math.max(indices.length, 1),
      message: `${study.method === "corners" ? "Corner" : "Sample"} ${formatCount(done)} of ${formatCount(indices.length)}${solve > 0 ? `: field solve ${solve}` : ""}`,
      partial: partial(),
    });
    const sent = new WeakMap<Trial[], { batch: number[]; time: number }>();
    function* batches(): Generator<Trial[]> {
      for (let next = 0; next < indices.length;) {
        const batch = indices.slice(next, (next += batchSize));
        const trials = batch.map((index) => ({
          values: plan.sampler.values(index),
          withoutPower: !tally.keepsPower(index),
        }));
        sent.set(trials, { batch, time: performance.now() });
        yield trials;
      }
    }

    const setup = { design, knobs: plan.variables.map(({ knob }) => knob), questions };
    const onResult = (outcomes: Outcome[], trials: Trial[]): void => {
      const { batch, time } = sent.get(trials)!;
      batch.forEach((index, k) => tally.record(index, trials[k].values, outcomes[k]));
      done += batch.length;
      solve = 0;
      batchSize = Math.ceil(batch.length * Math.min(BATCH_MS / (performance.now() - time), 2));
    };
    const onReport = (at: unknown): void => void (solve = Math.max(solve, at as number));
    await runInPool(
      { job: trialJob, setup, threads, tasks: batches(), onResult, onReport, progress },
      context,
    );

    if (!shard) return conclude(tally);
    const power = indices.flatMap((index) => tally.power.get(index) ?? []);
    const fingerprint = fingerprintOf(design, context.name);
    const { index, count } = shard;
    return {
      ...summarise(tally),
      shard: { index, count, fingerprint, study, remarks: sortedRemarks(tally), power },
    };
  },
  toJson,
  summary,
};
