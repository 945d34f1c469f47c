/** About four for each pixel of a wide plot. */
const MOST_DRAWN = 4000;

/** The points to draw of a long curve: the lowest and highest of each stretch, finely within `range` and coarsely outside. */
export function thin(
  x: Float64Array,
  y: Float64Array,
  range?: readonly [number, number],
): { x: Float64Array; y: Float64Array } {
  if (x.length <= MOST_DRAWN) return { x, y };
  const first = range
    ? Math.max(
        0,
        x.findLastIndex((value) => value <= range[0]),
      )
    : 0;
  const last = range ? Math.min(x.length, x.findLastIndex((value) => value <= range[1]) + 2) : x.length;
  const kept = new Set([0]);
  for (const [from, to, most] of [
    [0, first, 200],
    [first, last, MOST_DRAWN],
    [last, x.length, 200],
  ]) {
    const stride = to - from <= most ? 1 : Math.ceil((2 * (to - from)) / most);
    for (let start = from; start < to; start += stride) {
      let [low, high] = [start, start];
      for (let k = start; k < Math.min(to, start + stride); k++) {
        if (y[k] < y[low]) low = k;
        if (y[k] > y[high]) high = k;
      }
      kept.add(Math.min(low, high)).add(Math.max(low, high));
    }
  }
  kept.add(x.length - 1);
  return { x: Float64Array.from(kept, (k) => x[k]), y: Float64Array.from(kept, (k) => y[k]) };
}
