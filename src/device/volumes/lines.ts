import {
  AXES,
  type Axis,
  type Box,
  type Outline,
  SIDES_OF,
  boundsOf,
  edgesOf,
  otherAxis,
} from "../geometry.ts";
import { SNAP, intersect, spanOf } from "../physics/zones.ts";

/** From `from` to `to`, cells are no larger than `size`. They grow with the distance from there. */
interface Feature {
  from: number;
  to: number;
  size: number;
}

const SMALLEST = 5e-5;

/** What is asked of the grid's lines along one axis. */
export class AxisPlan {
  private readonly pinned: number[] = [];
  private readonly features: Feature[] = [];
  /** Whether anything changes along it. If not, one node is enough. */
  varies = false;

  constructor(
    readonly low: number,
    readonly high: number,
  ) {}

  /** Asks for a line here. Unless that is at an end, something changes along the axis. */
  pin(at: number, size = Infinity): void {
    if (!(at > this.low + SNAP && at < this.high - SNAP)) return;
    this.varies = true;
    this.pinned.push(at);
    this.refine(at, at, size);
  }

  refine(from: number, to: number, size: number): void {
    if (size < Infinity) this.features.push({ from, to, size: Math.max(size, SMALLEST) });
  }

  /** The ends and the pinned lines, rising. */
  breaks(): number[] {
    const breaks = [this.low];
    for (const at of this.pinned.sort((a, b) => a - b))
      if (at - breaks[breaks.length - 1] > SNAP) breaks.push(at);
    return [...breaks, this.high];
  }

  /** Between breaks, the lines are even in ∫ dx/size. Each cell is about `growth` larger than the last. */
  lines(growth: number, refinement: number): Float64Array {
    if (!this.varies) return Float64Array.of((this.low + this.high) / 2);
    const sizeAt = (at: number): number => {
      let least = (this.high - this.low) / 12;
      for (const { from, to, size } of this.features)
        least = Math.min(least, size + growth * Math.max(from - at, 0, at - to));
      return least;
    };
    const lines = [this.low];
    const breaks = this.breaks();
    for (let b = 1; b < breaks.length; b++) {
      const [places, sums] = [[breaks[b - 1]], [0]];
      for (let at = places[0], size = sizeAt(at); at < breaks[b];) {
        const next = Math.min(at + size / 3, breaks[b]);
        const nextSize = sizeAt(next);
        sums.push(sums[sums.length - 1] + (2 * (next - at)) / (size + nextSize));
        places.push(next);
        [at, size] = [next, nextSize];
      }
      const total = sums[sums.length - 1];
      const count = Math.max(1, Math.ceil(total * refinement - 0.01));
      for (let k = 1, i = 0; k < count; k++) {
        const wanted = (total * k) / count;
        while (sums[i + 1] < wanted) i++;
        lines.push(places[i] + ((places[i + 1] - places[i]) * (wanted - sums[i])) / (sums[i + 1] - sums[i]));
      }
      lines.push(breaks[b]);
    }
    return Float64Array.from(lines);
  }
}

export type Plan = Record<Axis, AxisPlan> & { window: Box };

/** A plan whose cells at the outlines are 1/`divisions` of a shape's thickness, and `slanted` times finer at a slant. */
export function planFor(outlines: readonly Outline[], window: Box, divisions: number, slanted: number): Plan {
  const plan = {
    window,
    x: new AxisPlan(window.left, window.right),
    y: new AxisPlan(window.bottom, window.top),
  };
  for (const outline of outlines) {
    const bounds = boundsOf(outline);
    const spans = AXES.map((axis) => spanOf(intersect(bounds, window), axis));
    if (Math.min(...spans) <= SNAP) continue;
    const size =
      (outline.kind === "layer" ? spans[AXES.indexOf(outline.axis)] : Math.min(...spans)) / divisions;
    for (const axis of AXES) {
      for (const side of SIDES_OF[axis]) plan[axis].pin(bounds[side], size);
      if (outline.kind !== "polygon") continue;
      const across = otherAxis(axis);
      for (const [a, b] of edgesOf(outline.points)) {
        const [from, to] = [Math.min(a[axis], b[axis]), Math.max(a[axis], b[axis])];
        if (to - from < SNAP) plan[axis].pin(from, size);
        else if (Math.abs(a[across] - b[across]) >= SNAP) {
          // A slanted edge cuts through cells, which costs an error of first order in their size.
          plan[axis].refine(from, to, Math.max(size / slanted, spans[AXES.indexOf(axis)] / 100));
          plan[axis].varies = true;
        }
      }
    }
  }
  return plan;
}

export function pinBox(plan: Plan, box: Box, size = Infinity): void {
  for (const axis of AXES) for (const side of SIDES_OF[axis]) plan[axis].pin(box[side], size);
}

/** Where a fixed value ends on a smooth face the flux is singular, so the cells there are small. */
export function pinPatch(plan: Plan, box: Box, divisions: number, thickness = Infinity): void {
  const spans = AXES.map((axis) => spanOf(box, axis));
  const size = Math.min(thickness, ...spans.filter((span) => span > SNAP)) / divisions;
  const isPartial = AXES.map((axis, i) => spans[i] < spanOf(plan.window, axis) - SNAP);
  AXES.forEach((axis, i) => {
    plan[axis].varies ||= isPartial[i];
    for (const side of SIDES_OF[axis]) {
      plan[axis].pin(box[side]);
      const isEnd = spans[i] <= SNAP || Math.abs(box[side] - plan.window[side]) > SNAP;
      if (isEnd && isPartial[0] && isPartial[1]) plan[axis].refine(box[side], box[side], size);
    }
  });
}
