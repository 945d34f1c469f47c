/** Even bins that cover some values. Bin `i` starts at `start + i * width`. */
export interface Bins {
  start: number;
  width: number;
  count: number;
}

/** About the bins that `edges` gives, but moved so that no bin holds values from both sides of a limit. */
export function binsBetween(edges: readonly number[], min: number | null, max: number | null): Bins {
  const [first, last, step] = [edges[0], edges.at(-1)!, edges[1] - edges[0]];
  if (!(step > 0)) {
    const width = 0.01 * Math.abs(first) || 1;
    return { start: first - width / 2, width, count: 1 };
  }
  const limits = [min, max].filter((limit) => limit !== null && limit > first && limit < last) as number[];
  const window = limits.length === 2 ? limits[1] - limits[0] : 0;
  const width = window > step / 4 ? window / Math.max(Math.round(window / step), 1) : step;
  const origin = limits.at(0) ?? first;
  const start = origin - Math.ceil((origin - first) / width) * width;
  return { start, width, count: Math.ceil((last - start) / width - 1e-9) };
}
