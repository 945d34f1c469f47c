import { linspace } from "../../design/grid.ts";
import { AXES, type Axis, type Box, SIDES_OF, otherAxis } from "../geometry.ts";
import type { Model } from "../physics/model.ts";
import { type Run, pointOn, runsAlong } from "../volumes/grid.ts";
import type { AxisPlan, Plan } from "../volumes/lines.ts";
import type { DopingProfile } from "./doping.ts";

/** Silicon's ε/q in cm⁻³ µm²/V, which is near enough for sizing cells. */
const SCREENING = 6.5e14;
/** In cm⁻³. Doping below this shapes nothing. */
const FAINT = 1e14;
/** In µm. */
const FINEST = 2e-4;
const MOST_PROBES = 40;

/** In µm. */
const debyeLength = (doping: number): number =>
  Math.sqrt((SCREENING * 0.026) / Math.max(Math.abs(doping), FAINT));
const levelOf = (doping: number): number => Math.asinh(doping / FAINT);

export interface Needs {
  /** The largest voltage across a junction, in V. */
  voltage: number;
  /** What a semiconductor's surface meets: nothing, a fringing field, or a gate's. */
  surfaces: "none" | "fringe" | "gated";
}

/** A straight path through semiconductor. */
class Probe {
  readonly from: number;
  readonly to: number;

  constructor(
    private readonly plan: AxisPlan,
    private readonly runs: Run[],
    private readonly dopingIn: (at: number, region: number) => number,
    private readonly needs: Needs,
  ) {
    [this.from, this.to] = [runs[0].from + 1e-7, runs[runs.length - 1].to - 1e-7];
  }

  private doping(at: number): number {
    return this.dopingIn(at, (this.runs.find(({ to }) => at < to) ?? this.runs[0]).region);
  }

  /** Refines wherever the doping changes quickly between `samples`. */
  scan(samples: number[]): void {
    const places = [
      this.from,
      ...samples.filter((at) => at > this.from && at < this.to).sort((a, b) => a - b),
      this.to,
    ];
    const values = places.map((at) => this.doping(at));
    for (let i = 1; i < places.length; i++) this.bisect(places[i - 1], values[i - 1], places[i], values[i]);
  }

  private bisect(a: number, atA: number, b: number, atB: number): void {
    const [change, isJunction] = [Math.abs(levelOf(atA) - levelOf(atB)), atA * atB < 0];
    if (change < 0.25 && !isJunction) return;
    const [short, long] = [debyeLength(atA), debyeLength(atB)].sort((p, q) => p - q);
    const enough = Math.max(0.6 * short, Math.min(long / 8, 4 * short), FINEST);
    const middle = (a + b) / 2;
    if (b - a > enough && (change > 0.6 || isJunction)) {
      const atMiddle = this.doping(middle);
      this.bisect(a, atA, middle, atMiddle);
      this.bisect(middle, atMiddle, b, atB);
      return;
    }
    this.plan.refine(a, b, Math.max(b - a, enough));
    if (!isJunction) return;
    // Recombination peaks in a layer far thinner than the depletion layer.
    this.plan.refine(a, b, enough / 5);
    this.deplete([a, b], [-1, 1], this.needs.voltage + 1.1);
  }

  /** Follows the depletion edges outwards, with equal charge behind each, until they hold `voltage`. */
  private deplete(starts: number[], directions: number[], voltage: number): void {
    const edges = directions.map((direction, i) => ({ start: starts[i], direction, depth: 0, charge: 0 }));
    for (let held = 0; held < voltage;) {
      const edge = edges.reduce((a, b) => (b.charge < a.charge ? b : a));
      const step = Math.max(FINEST, edge.depth / 12);
      const at = edge.start + edge.direction * (edge.depth + step / 2);
      if (at < this.from || at > this.to) return;
      const doping = Math.abs(this.doping(at));
      held += (doping * step * (edge.depth + step / 2)) / SCREENING;
      edge.charge += doping * step;
      edge.depth += step;
      this.plan.refine(at, at, Math.max(0.75 * debyeLength(doping), edge.depth / 20));
    }
  }

  refineEnds(isLine: boolean): void {
    const { surfaces } = this.needs;
    for (const [at, inwards] of [
      [this.from, 1],
      [this.to, -1],
    ]) {
      const isSurface = at > this.plan.low + 1e-6 && at < this.plan.high - 1e-6;
      const length = debyeLength(this.doping(at));
      if (isSurface && surfaces === "gated") {
        this.plan.refine(at, at, 2 * FINEST);
        this.deplete([at], [inwards], 1.1);
      } else if (isLine) this.plan.refine(at, at, length / 2);
      else if (isSurface && surfaces === "fringe") this.plan.refine(at, at, Math.max(length, 3e-3));
    }
  }
}

/** Refines a plan at junctions, across the depletion layers around them, at steps of doping and at surfaces. */
export function refineAtJunctions(
  model: Model,
  doping: DopingProfile,
  plan: Plan,
  extent: Box,
  needs: Needs,
): void {
  const isSmooth = doping.implants.some(({ sigma, varies }) => sigma ?? varies.length > 0);
  const even = (axis: Axis, count: number): number[] =>
    [...linspace(extent[SIDES_OF[axis][0]], extent[SIDES_OF[axis][1]], count + 2)].slice(1, -1);
  for (const axis of AXES.filter((one) => plan[one].varies)) {
    const across = otherAxis(axis);
    const breaks = plan[across].breaks();
    const middles = breaks.slice(1).map((at, i) => (at + breaks[i]) / 2);
    const paths = [
      ...middles.filter((_, i) => i % Math.ceil(middles.length / MOST_PROBES) === 0),
      ...(isSmooth && plan[across].varies ? even(across, 12) : []),
    ];
    const samples = [
      ...plan[axis].breaks().flatMap((at) => [at - 2e-5, at + 2e-5]),
      ...(isSmooth
        ? even(axis, doping.implants.some(({ varies }) => varies.includes(axis)) ? 1000 : 50)
        : []),
    ];
    for (const at of paths) {
      const stretches: Run[][] = [[]];
      for (const run of runsAlong(model.outlines, axis, at, plan[axis].low, plan[axis].high)) {
        if (model.substances[run.region].kind() === "semiconductor")
          stretches[stretches.length - 1].push(run);
        else stretches.push([]);
      }
      for (const runs of stretches.filter(({ length }) => length > 0)) {
        const probe = new Probe(
          plan[axis],
          runs,
          (along, region) => doping.net(pointOn(axis, along, at), region),
          needs,
        );
        probe.scan(samples);
        probe.refineEnds(!plan[across].varies);
        // Two materials meet with a step in their bands.
        runs.slice(1).forEach(({ from, region }, i) => {
          const [a, b] = [region, runs[i].region].map((one) => model.substances[one].values);
          if (a.band_gap !== b.band_gap || a.affinity !== b.affinity)
            plan[axis].refine(from, from, 3 * FINEST);
        });
      }
    }
  }
}
