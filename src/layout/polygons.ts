import type { Box, Polygons } from "./model.ts";
import { type Matrix, isMirrored } from "./transform.ts";

/** The corners of one polygon or line: x, y, x, y and so on. */
export type Outline = ArrayLike<number>;

export const NO_POLYGONS: Polygons = { points: new Float64Array(0), starts: new Uint32Array(1) };

export const polygonCount = ({ starts }: Polygons): number => starts.length - 1;
export const cornerCount = ({ points }: Polygons): number => points.length / 2;

export const outlineAt = ({ points, starts }: Polygons, index: number): Float64Array =>
  points.subarray(2 * starts[index], 2 * starts[index + 1]);

export const outlinesOf = (polygons: Polygons): Float64Array[] =>
  Array.from({ length: polygonCount(polygons) }, (_, index) => outlineAt(polygons, index));

export function polygonsOf(outlines: Iterable<Outline>): Polygons {
  const list = new PolygonList();
  for (const outline of outlines) list.add(outline);
  return list.finish();
}

/** Positive when the outline runs anticlockwise. `end` counts numbers, not corners. */
export function signedArea(outline: Outline, end = outline.length): number {
  const x = outline[0];
  const y = outline[1];
  let sum = 0;
  for (let i = 4; i < end; i += 2) {
    sum += (outline[i - 2] - x) * (outline[i + 1] - y) - (outline[i] - x) * (outline[i - 1] - y);
  }
  return sum / 2;
}

/** Holes count against it, and overlaps count twice. */
export const areaOf = (polygons: Polygons): number =>
  outlinesOf(polygons).reduce((sum, outline) => sum + signedArea(outline), 0);

export function boxOf(points: Outline, start = 0, end = points.length): Box | undefined {
  if (end <= start) return undefined;
  let left = Infinity;
  let bottom = Infinity;
  let right = -Infinity;
  let top = -Infinity;
  for (let i = start; i < end; i += 2) {
    const x = points[i];
    const y = points[i + 1];
    if (x < left) left = x;
    if (x > right) right = x;
    if (y < bottom) bottom = y;
    if (y > top) top = y;
  }
  return { left, bottom, right, top };
}

export function rectangle({ left, bottom, right, top }: Box): number[] {
  return [left, bottom, right, bottom, right, top, left, top];
}

/** Whether a point is covered, by the rule that any winding fills. */
export function covers({ points, starts }: Polygons, x: number, y: number): boolean {
  let winding = 0;
  for (let index = 1; index < starts.length; index++) {
    const end = 2 * starts[index];
    for (let i = 2 * starts[index - 1], j = end - 2; i < end; j = i, i += 2) {
      if (points[j + 1] <= y === points[i + 1] <= y) continue;
      const share = (y - points[j + 1]) / (points[i + 1] - points[j + 1]);
      if (points[j] + share * (points[i] - points[j]) > x) winding += points[i + 1] > y ? 1 : -1;
    }
  }
  return winding !== 0;
}

/** The convex hull, anticlockwise, by Andrew's monotone chain. */
export function convexHull(points: Outline): number[] {
  const order = Array.from({ length: points.length / 2 }, (_, i) => 2 * i);
  order.sort((a, b) => points[a] - points[b] || points[a + 1] - points[b + 1]);
  const turnsLeft = (a: number, b: number, c: number): boolean =>
    (points[b] - points[a]) * (points[c + 1] - points[a + 1]) >
    (points[b + 1] - points[a + 1]) * (points[c] - points[a]);
  const half = (sorted: number[]): number[] => {
    const chain: number[] = [];
    for (const next of sorted) {
      while (chain.length > 1 && !turnsLeft(chain.at(-2)!, chain.at(-1)!, next)) chain.pop();
      chain.push(next);
    }
    return chain.slice(0, -1);
  };
  const hull = order.length < 3 ? order : [...half(order), ...half(order.toReversed())];
  return hull.flatMap((i) => [points[i], points[i + 1]]);
}

export function transformPoints(points: Outline, [a, b, c, d, e, f]: Matrix): Float64Array {
  const moved = new Float64Array(points.length);
  for (let i = 0; i < points.length; i += 2) {
    moved[i] = a * points[i] + c * points[i + 1] + e;
    moved[i + 1] = b * points[i] + d * points[i + 1] + f;
  }
  return moved;
}

/** In numbers. Blocks grow to this size, and are never copied until the end. */
const LARGEST_BLOCK = 2 ** 16;

/** Polygons that are being gathered. */
export class PolygonList {
  private readonly full: Float64Array[] = [];
  private points = NO_POLYGONS.points;
  private used = 0;
  private readonly starts = [0];

  get corners(): number {
    return this.starts[this.starts.length - 1];
  }

  /** Makes room for one more polygon and returns where it starts in `points`. */
  private open(numbers: number): number {
    if (this.used + numbers > this.points.length) {
      if (this.used > 0) this.full.push(this.points.subarray(0, this.used));
      this.points = new Float64Array(Math.max(numbers, Math.min(4 * this.points.length, LARGEST_BLOCK)));
      this.used = 0;
    }
    this.starts.push(this.corners + (numbers >> 1));
    return (this.used += numbers) - numbers;
  }

  /** Adds the first `end` numbers of an outline, in their order or backwards from its first corner. */
  add(outline: Outline, end = outline.length, backwards = false): void {
    const start = this.open(end);
    const { points } = this;
    for (let i = 0; i < end; i += 2) {
      const from = backwards && i > 0 ? end - i : i;
      points[start + i] = outline[from];
      points[start + i + 1] = outline[from + 1];
    }
  }

  addAnticlockwise(outline: Outline, end = outline.length): void {
    this.add(outline, end, signedArea(outline, end) < 0);
  }

  /** A mirror does not change the way that the polygon runs. */
  addMoved(polygons: Polygons, index: number, matrix: Matrix): void {
    const [a, b, c, d, e, f] = matrix;
    const first = 2 * polygons.starts[index];
    const numbers = 2 * polygons.starts[index + 1] - first;
    const start = this.open(numbers);
    const backwards = isMirrored(matrix);
    for (let i = 0; i < numbers; i += 2) {
      const from = first + (backwards ? numbers - 2 - i : i);
      const x = polygons.points[from];
      const y = polygons.points[from + 1];
      this.points[start + i] = a * x + c * y + e;
      this.points[start + i + 1] = b * x + d * y + f;
    }
  }

  addAll(polygons: Polygons): void {
    for (let index = 0; index < polygonCount(polygons); index++) this.add(outlineAt(polygons, index));
  }

  /** A copy of the polygons, with those of another list after them. */
  finish(last?: PolygonList): Polygons {
    const lists = last ? [this, last] : [this];
    const points = new Float64Array(2 * (this.corners + (last?.corners ?? 0)));
    let at = 0;
    for (const { full, points: open, used } of lists) {
      for (const block of [...full, open.subarray(0, used)])
        points.set(block, (at += block.length) - block.length);
    }
    const starts = new Uint32Array(this.starts.length + (last ? last.starts.length - 1 : 0));
    starts.set(this.starts);
    const [shift, first] = [this.corners, this.starts.length - 1];
    for (let i = 1; last && i < last.starts.length; i++) starts[first + i] = shift + last.starts[i];
    return { points, starts };
  }
}

export function joinPolygons(all: readonly Polygons[]): Polygons {
  if (all.length === 1) return all[0];
  const list = new PolygonList();
  for (const polygons of all) list.addAll(polygons);
  return list.finish();
}
