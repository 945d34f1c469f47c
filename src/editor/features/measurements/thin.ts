/** More than a plot is wide in pixels. */
const BINS = 900;

/**
 * The points between two values of a rising or falling x that a plot needs: the lowest and the highest of each
 * short run, so that no narrow line is lost.
 */
function thinned(
  x: Float64Array,
  y: Float64Array,
  low = -Infinity,
  high = Infinity,
): { x: Float64Array; y: Float64Array } {
  const isInside = (value: number): boolean => value >= low && value <= high;
  const [first, last] = [x.findIndex(isInside), x.findLastIndex(isInside)];
  const kept: number[] = [];
  const run = Math.ceil((last - first + 1) / BINS);
  for (let start = first; start >= 0 && start <= last; start += run) {
    let [lowest, highest] = [start, start];
    for (let i = start + 1; i < start + run && i <= last; i++) {
      if (y[i] < y[lowest] || Number.isNaN(y[lowest])) lowest = i;
      if (y[i] > y[highest] || Number.isNaN(y[highest])) highest = i;
    }
    kept.push(Math.min(lowest, highest));
    if (lowest !== highest) kept.push(Math.max(lowest, highest));
  }
  return { x: Float64Array.from(kept, (i) => x[i]), y: Float64Array.from(kept, (i) => y[i]) };
}

/** As `thinned` for a plot that may be zoomed. It reaches past the frame, so that panning shows no blank. */
export function thinnedForZoom(
  x: Float64Array,
  y: Float64Array,
  zoom: [number, number] | undefined,
  limits = [-Infinity, Infinity],
): ReturnType<typeof thinned> {
  const [least, most] = [Math.min(...limits), Math.max(...limits)];
  if (!zoom) return thinned(x, y, least, most);
  const margin = Math.abs(zoom[1] - zoom[0]) / 4 + (2 * Math.abs(x[x.length - 1] - x[0])) / x.length;
  return thinned(
    x,
    y,
    Math.max(Math.min(...zoom) - margin, least),
    Math.min(Math.max(...zoom) + margin, most),
  );
}
