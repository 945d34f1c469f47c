import { formatMeasure } from "../../design/format-number.ts";
import { formatCount } from "../../design/limits.ts";
import { type Problem, fail, note, quote, warning } from "../../design/problem.ts";
import { histogram, mean, percentile, standardDeviation, wilsonInterval } from "../../numerics/statistics.ts";
import { reportProblems } from "../context.ts";
import { unitsOf } from "../trials/metric-name.ts";
import { rankVariables } from "./ranking.ts";
import type { Bands, MetricDistribution, MonteCarloResult, SampleTable, Yield } from "./result.ts";
import type { Study } from "./study.ts";
import { FAILED, PENDING, type Remark, type Tally } from "./tally.ts";

/** False for NaN, which stands for a metric that could not be measured. */
const meets = ({ min, max }: Study["specs"][number], value: number): boolean =>
  value >= (min ?? -Infinity) && value <= (max ?? Infinity);

const countOnes = (flags: Uint8Array): number => flags.reduce((sum, flag) => sum + flag, 0);

function departureOf({ study, power }: Tally, index: number): number {
  const curves = power.get(index);
  if (!curves) return NaN;
  let [sum, at] = [0, 0];
  for (const { nominal } of study.elements) for (const value of nominal) sum += (curves[at++] - value) ** 2;
  return Math.sqrt(sum / at);
}

function tabulate(tally: Tally): SampleTable {
  const { study, state, values, metrics } = tally;
  const indices = Uint32Array.from(state.keys()).filter((index) => state[index] !== PENDING);
  const pick = (column: Float64Array): Float64Array =>
    new Float64Array(indices).map((index) => column[index]);
  const measured = Object.fromEntries(study.metrics.map(({ name }, k) => [name, pick(metrics[k])]));
  const failed = Uint8Array.from(indices, (index) => Number(state[index] === FAILED));
  return {
    number: indices.map((index) => index + 1),
    failed,
    passed: failed.map((flag, row) =>
      Number(!flag && study.specs.every((s) => meets(s, measured[s.metric][row]))),
    ),
    departure: Float64Array.from(indices, (index) => departureOf(tally, index)),
    values: Object.fromEntries(study.variables.map(({ target }, k) => [target, pick(values[k])])),
    metrics: measured,
  };
}

function findBands({ study, power }: Tally): Bands {
  const curves = [...power.values()];
  const column = new Float32Array(curves.length);
  const elements = study.elements.map(({ name, nominal }, k) => {
    const percents = curves.length > 0 ? study.percentiles : [];
    const percentiles = percents.map(() => new Float64Array(nominal.length));
    for (let point = 0; point < nominal.length; point++) {
      for (let row = 0; row < curves.length; row++) column[row] = curves[row][k * nominal.length + point];
      column.sort();
      percents.forEach((percent, p) => (percentiles[p][point] = percentile(column, percent)));
    }
    return { name, nominal: Float64Array.from(nominal), percentiles };
  });
  return { samples: curves.length, elements };
}

function findDistributions(study: Study, samples: SampleTable): MetricDistribution[] {
  return study.metrics.map((metric) => {
    const sorted = samples.metrics[metric.name].filter((value) => !Number.isNaN(value)).sort();
    if (sorted.length === 0) return { ...metric, measured: 0, spread: null };
    const spread = {
      mean: mean(sorted),
      std: standardDeviation(sorted),
      min: sorted[0],
      max: sorted[sorted.length - 1],
      percentiles: study.percentiles.map((percent) => percentile(sorted, percent)),
      histogram: histogram(sorted),
    };
    return { ...metric, measured: sorted.length, spread };
  });
}

function findYield({ specs, confidence, method }: Study, samples: SampleTable): Yield | null {
  const [passed, total] = [countOnes(samples.passed), samples.passed.length];
  if (specs.length === 0 || total === 0) return null;
  return {
    passed,
    total,
    confidence,
    interval: method === "random" ? wilsonInterval(passed, total, confidence) : null,
    specs: specs.map((spec) => ({
      ...spec,
      passed: samples.metrics[spec.metric].filter((value) => meets(spec, value)).length,
    })),
  };
}

export const sortedRemarks = ({ remarks }: Tally): Remark[] =>
  [...remarks].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, remark]) => remark);

function findProblems(tally: Tally, total: number): Problem[] {
  const { analysis, specs, problems } = tally.study;
  const remarks = sortedRemarks(tally).map(({ kind, topic, count, first, message }) => {
    const some = `${formatCount(count)} of ${formatCount(total)} samples`;
    const judged = kind === "failed" ? specs.length > 0 : specs.some(({ metric }) => metric === topic);
    const effect = judged ? ", and count against the yield" : "";
    const opening = {
      failed: `${some} could not be solved${effect}`,
      unmeasured: `${some} have no ${quote(topic)}${effect}`,
      warning: `${some} gave a warning`,
    }[kind];
    return warning(`samples-${kind}`, `${opening}. The first is sample ${first + 1}: ${message}`, {
      analysis,
    });
  });
  const share = `The bands come from ${formatCount(tally.power.size)} of the samples, as there is no room for every spectrum. All else comes from all of them.`;
  return [...problems, ...remarks, ...(tally.bandShare < 1 ? [note("band-share", share, { analysis })] : [])];
}

/** Samples that span this share of the FSR may have passed half of it on one side. */
const WRAPPING_SPAN = 0.8;

/** A metric reads the nearest resonance, so one that moves by half an FSR is taken for its neighbour. */
function findWrapped(
  { analysis, metrics, spacings = [] }: Study,
  distributions: MetricDistribution[],
): Problem[] {
  return spacings.flatMap(({ metric, spacing }) => {
    const { spread, unit = "" } = distributions.find(({ name }) => name === metric) ?? {};
    if (!spread || spread.max - spread.min < WRAPPING_SPAN * spacing) return [];
    const nominal = metrics.find(({ name }) => name === metric)?.nominal ?? undefined;
    const advice =
      nominal === undefined
        ? ""
        : ` To follow the design's own, set "near" to ${formatMeasure(nominal, unit, 6)}.`;
    const message = `${quote(metric)} spreads over most of the FSR of ${formatMeasure(spacing, unit, 3)}, so some samples may read a neighbouring resonance. Its spread and yield are those of whichever resonance is nearest the metric's "near".${advice}`;
    return warning("resonance-wraps", message, { analysis });
  });
}

/** The result of the samples so far. */
export function summarise(tally: Tally): MonteCarloResult {
  const { study } = tally;
  const samples = tabulate(tally);
  const distributions = findDistributions(study, samples);
  const found = findYield(study, samples);
  return {
    type: "monte_carlo",
    method: study.method,
    seed: study.seed,
    planned: study.count,
    percentiles: study.percentiles,
    wavelength: Float64Array.from(study.wavelength),
    frequency: Float64Array.from(study.frequency),
    variables: study.variables,
    samples,
    bands: findBands(tally),
    distributions,
    yield: found,
    ranking: rankVariables(study, samples),
    metrics: Object.fromEntries([
      ["samples", samples.number.length],
      ["failed", countOnes(samples.failed)],
      ...(found ? [["yield", found.passed / found.total]] : []),
      ...(found?.interval?.map((end, k) => [k ? "yield_high" : "yield_low", end]) ?? []),
      ...distributions.flatMap(({ name, spread }) => [
        [`${name}_mean`, spread?.mean ?? null],
        [`${name}_std`, spread?.std ?? null],
      ]),
    ]),
    units: unitsOf(
      study.metrics.flatMap(({ name, unit }) => ["mean", "std"].map((of) => [`${name}_${of}`, unit])),
    ),
    ...reportProblems([...findProblems(tally, samples.number.length), ...findWrapped(study, distributions)]),
  };
}

/** The result of a whole run. One in which nothing could be solved is an error. */
export function conclude(tally: Tally): MonteCarloResult {
  if (tally.state.every((state) => state === FAILED)) {
    const { analysis } = tally.study;
    const cause = sortedRemarks(tally).find(({ first }) => first === 0)?.message ?? "";
    fail("samples-failed", `Analysis ${quote(analysis)}: no sample could be solved. In sample 1: ${cause}`, {
      analysis,
    });
  }
  return summarise(tally);
}
