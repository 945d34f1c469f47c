/** The least and greatest of the values that are not NaN. With none, low is Infinity and high −Infinity. */
export function extent(values: Iterable<number>): { low: number; high: number } {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return { low, high };
}

/** The value that lies a fraction of the way through the sorted values, leaving out NaN. */
export function quantile(values: Float64Array, fraction: number): number {
  const sorted = values.filter((value) => !Number.isNaN(value)).sort();
  return sorted[Math.round(fraction * (sorted.length - 1))] ?? NaN;
}
