import { formatNumber } from "../../design/format-number.ts";
import { formatCount } from "../../design/limits.ts";
import type { Table } from "../types.ts";
import type { MonteCarloResult, Yield } from "./result.ts";
import { SHARD_VERSION, packPower } from "./shard.ts";

const lists = (columns: Record<string, Float64Array>): Record<string, (number | null)[]> =>
  Object.fromEntries(
    Object.entries(columns).map(([name, column]) => [
      name,
      Array.from(column, (x) => (Number.isNaN(x) ? null : x)),
    ]),
  );

export function toJson(result: MonteCarloResult): Record<string, unknown> {
  const { method, seed, planned, percentiles, variables, distributions, ranking, samples, bands, shard } =
    result;
  return {
    method,
    seed,
    planned,
    percentiles,
    variables,
    yield: result.yield,
    distributions,
    ranking,
    wavelength: [...result.wavelength],
    frequency: [...result.frequency],
    bands: {
      samples: bands.samples,
      elements: bands.elements.map(({ name, nominal, percentiles: curves }) => ({
        name,
        nominal: [...nominal],
        percentiles: curves.map((curve) => [...curve]),
      })),
    },
    samples: {
      number: [...samples.number],
      failed: Array.from(samples.failed, Boolean),
      passed: Array.from(samples.passed, Boolean),
      values: lists(samples.values),
      metrics: lists(samples.metrics),
    },
    ...(shard && { shard: { version: SHARD_VERSION, ...shard, power: shard.power.map(packPower) } }),
  };
}

/** A yield just short of all, or just above none, must not round to it. */
export function formatPercent(share: number): string {
  const margin = Math.min(share, 1 - share);
  return `${(100 * share).toFixed(margin > 0 && margin < 1e-3 ? Math.min(Math.ceil(-Math.log10(margin)) - 1, 6) : 1)}%`;
}

/** Such as "1549.5 to 1550.5 nm" or "at least 8000". */
export function describeLimits(min: number | null, max: number | null, unit: string): string {
  const [low, high] = [min, max].map((limit) => (limit === null ? "" : formatNumber(limit, 8)));
  return `${low && high ? `${low} to ${high}` : low ? `at least ${low}` : `at most ${high}`} ${unit}`.trim();
}

const describeInterval = ({ interval, confidence }: Yield): string =>
  interval
    ? `${interval.map(formatPercent).join(" to ")} at ${formatNumber(100 * confidence)}% confidence`
    : "";

function yieldTable(found: Yield, { distributions }: MonteCarloResult): Table {
  const row = (name: string, limits: string, passed: number): string[] => [
    name,
    limits,
    `${formatCount(passed)} of ${formatCount(found.total)}`,
    formatPercent(passed / found.total),
  ];
  const specs = found.specs.map(({ metric, min, max, passed }) =>
    row(metric, describeLimits(min, max, distributions.find(({ name }) => name === metric)!.unit), passed),
  );
  return {
    title: found.interval ? `Yield (${describeInterval(found)})` : "Corners that pass",
    columns: ["spec", "limits", "passed", "share"],
    rows: [...specs, row("all specs", "", found.passed)],
  };
}

const EFFECTS_SHOWN = 3;

export function summary(result: MonteCarloResult): Table[] {
  const spreads: Table = {
    columns: ["metric", "unit", "nominal", "mean", "std", "min", "max"],
    rows: result.distributions.map(({ name, unit, nominal, spread }) => [
      name,
      unit,
      ...[nominal, spread?.mean, spread?.std, spread?.min, spread?.max].map((x, k) =>
        formatNumber(x ?? NaN, k === 2 ? 3 : 7),
      ),
    ]),
  };
  const effects: Table = {
    title: "Share of the variance that each variable explains",
    columns: ["of", "variable", "share"],
    rows: result.ranking.flatMap(({ name, effects: all }) =>
      all
        .slice(0, EFFECTS_SHOWN)
        .filter(({ share }, k) => k === 0 || share >= 0.01)
        .map(({ target, share }, k) => [k === 0 ? name : "", target, `${(100 * share).toFixed(0)}%`]),
    ),
  };
  return [spreads, ...(result.yield ? [yieldTable(result.yield, result)] : []), effects].filter(
    ({ rows }) => rows.length > 0,
  );
}
