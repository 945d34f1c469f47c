import type { MonteCarloResult } from "../../../analyses/monte-carlo/result.ts";

/** The rows with the least keys, in order. NaN comes last. It does not sort all, as there may be a million. */
export function leastRows(count: number, keyOf: (row: number) => number, wanted: number): number[] {
  let kept: { row: number; key: number }[] = [];
  let bar = Infinity;
  function trim(): void {
    kept = kept.sort((a, b) => (a.key === b.key ? a.row - b.row : a.key - b.key)).slice(0, wanted);
    if (kept.length === wanted) bar = kept[wanted - 1].key;
  }
  for (let row = 0; row < count; row++) {
    const key = keyOf(row);
    if (Number.isNaN(key) ? bar < Infinity : key > bar) continue;
    if (kept.push({ row, key: Number.isNaN(key) ? Infinity : key }) > 4 * wanted) trim();
  }
  trim();
  return kept.map(({ row }) => row);
}

/**
 * The number of the sample that misses a spec by the most standard deviations, or comes nearest to missing one.
 * With no specs it is the one furthest from the nominal design.
 */
export function worstSample({ samples, distributions, yield: found }: MonteCarloResult): number {
  const scales = new Map(distributions.map(({ name, spread }) => [name, spread?.std || 1]));
  const margins = found?.specs.map(({ metric, min, max }) => (row: number): number => {
    const value = samples.metrics[metric][row];
    return Math.min(value - (min ?? -Infinity), (max ?? Infinity) - value) / scales.get(metric)!;
  });
  const nearness = distributions.map(
    ({ name, nominal }) =>
      (row: number): number =>
        nominal === null ? 0 : -Math.abs(samples.metrics[name][row] - nominal) / scales.get(name)!,
  );
  const bySpectrum = !margins && samples.departure.some((departure) => departure > 0);
  function scoreOf(row: number): number {
    if (bySpectrum) return -samples.departure[row];
    const least = Math.min(...(margins ?? nearness).map((score) => score(row)));
    return Number.isNaN(least) ? -Infinity : least;
  }
  return samples.number[leastRows(samples.number.length, scoreOf, 1)[0]];
}

/** The number of the sample whose metric is nearest a value. */
export function nearestSample({ samples }: MonteCarloResult, metric: string, value: number): number {
  const values = samples.metrics[metric];
  return samples.number[leastRows(values.length, (row) => Math.abs(values[row] - value), 1)[0]];
}
