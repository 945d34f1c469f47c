// The area that overlapping polygons cover, by sweeping an upright line across them. It builds no outline,
// which makes it several times quicker than merging.
import type { Outline } from "./polygons.ts";

interface Edge {
  left: number;
  right: number;
  /** Its height at its left end, and its slope. */
  start: number;
  slope: number;
  /** 1 if it runs to the right, and −1 if to the left. */
  winding: number;
  /** Its height at the two sides of the strip in hand. */
  from: number;
  to: number;
}

/** In µm. Heights that are closer are the same. */
const TIE = 1e-9;

function edgesOf(outlines: readonly Outline[]): Edge[] {
  const edges: Edge[] = [];
  for (const outline of outlines) {
    for (let i = 0, j = outline.length - 2; i < outline.length; j = i, i += 2) {
      const run = outline[i] - outline[j];
      if (run === 0) continue;
      const first = run > 0 ? j : i;
      const start = outline[first + 1];
      const slope = (outline[i + 1] - outline[j + 1]) / run;
      const left = outline[first];
      const right = outline[i + j - first];
      edges.push({ left, right, start, slope, winding: run > 0 ? 1 : -1, from: start, to: start });
    }
  }
  return edges.sort((a, b) => a.left - b.left);
}

/** From the bottom up. They are nearly in order already, from the strip before. */
function sortByHeight(edges: Edge[], count: number): void {
  for (let i = 1; i < count; i++) {
    const edge = edges[i];
    let j = i;
    for (; j > 0; j--) {
      const gap = edges[j - 1].from - edge.from;
      if (gap < -TIE || (gap <= TIE && edges[j - 1].to <= edge.to)) break;
      edges[j] = edges[j - 1];
    }
    edges[j] = edge;
  }
}

export class Sweep {
  /** How many edges it may still handle, over all its uses. */
  constructor(private work: number) {}

  /** The mean height that is covered in a strip with no corners in it. Edges that cross there change places. */
  private meanHeight(edges: Edge[], count: number): number {
    let mean = 0;
    for (let share = 1; (this.work -= count) >= 0;) {
      let crossing = 0;
      let at = 1;
      for (let i = 1; i < count; i++) {
        const past = edges[i - 1].to - edges[i].to;
        if (past <= TIE) continue;
        const before = Math.max(0, edges[i].from - edges[i - 1].from);
        if (before / (before + past) > at) continue;
        crossing = i;
        at = before / (before + past);
      }
      let winding = 0;
      let twice = 0;
      for (let i = 0; i < count; i++) {
        const edge = edges[i];
        const end = edge.from + at * (edge.to - edge.from);
        if (winding === 0) twice -= edge.from + end;
        if ((winding += edge.winding) === 0) twice += edge.from + end;
        edge.from = end;
      }
      mean += (share * at * twice) / 2;
      if (crossing === 0) break;
      share *= 1 - at;
      [edges[crossing - 1], edges[crossing]] = [edges[crossing], edges[crossing - 1]];
    }
    return mean;
  }

  /** Any winding fills. Undefined once the work has run out. */
  area(outlines: readonly Outline[]): number | undefined {
    const waiting = edgesOf(outlines);
    const active: Edge[] = [];
    let [area, next, count] = [0, 0, 0];
    for (let x = waiting[0]?.left ?? Infinity; x < Infinity && this.work >= 0;) {
      while (next < waiting.length && waiting[next].left <= x) active[count++] = waiting[next++];
      let end = next < waiting.length ? waiting[next].left : Infinity;
      let kept = 0;
      for (let i = 0; i < count; i++) {
        if (active[i].right <= x) continue;
        end = Math.min(end, active[i].right);
        active[kept++] = active[i];
      }
      count = kept;
      for (let i = 0; i < count; i++)
        active[i].to = active[i].start + active[i].slope * (end - active[i].left);
      sortByHeight(active, count);
      if (count > 0) area += (end - x) * this.meanHeight(active, count);
      x = end;
    }
    return this.work >= 0 ? area : undefined;
  }
}
