import { correlation, varianceShare } from "../../numerics/statistics.ts";
import type { Effect, Ranking, SampleTable } from "./result.ts";
import type { Study } from "./study.ts";

/** With fewer random samples than this, any share would be chance. */
const FEWEST_SAMPLES = 10;

export function rankVariables(study: Study, samples: SampleTable): Ranking[] {
  const complete = study.complete && samples.number.length === study.count;
  const responses: (Ranking & { y: ArrayLike<number> })[] = [];
  const explain = (of: Ranking["of"], name: string, y: ArrayLike<number>): number =>
    responses.push({ of, name, y, effects: [] });
  if (study.specs.length > 0) explain("yield", "yield", samples.passed);
  for (const { name } of study.metrics) explain("metric", name, samples.metrics[name]);
  explain("spectrum", "spectrum", samples.departure);

  const [xs, ys] = [0, 1].map(() => new Float64Array(samples.number.length));
  for (const { target } of study.variables) {
    const x = samples.values[target];
    if (x.every((value) => value === x[0])) continue;
    const order = samples.number.map((_, row) => row).sort((a, b) => x[a] - x[b] || a - b);
    for (const { y, effects } of responses) {
      let n = 0;
      for (const row of order) {
        if (Number.isNaN(y[row])) continue;
        xs[n] = x[row];
        ys[n++] = y[row];
      }
      if (n < (complete ? 2 : FEWEST_SAMPLES)) continue;
      const pairs = [xs.subarray(0, n), ys.subarray(0, n)] as const;
      effects.push({
        target,
        share: varianceShare(...pairs, complete),
        correlation: correlation(...pairs) + 0,
      });
    }
  }
  const byShare = (a: Effect, b: Effect): number => b.share - a.share;
  return responses
    .filter(({ effects }) => effects.some(({ share }) => share > 0))
    .map(({ of, name, effects }) => ({ of, name, effects: effects.sort(byShare) }));
}
