import { findInterval } from "../../numerics/interpolate.ts";
import { clamp } from "../../numerics/real.ts";
import type { Samples } from "../wave/maps.ts";
import { centresOf } from "./lines.ts";
import type { YeeGrid } from "./yee.ts";

/** One component at every combination of some places along x, y and z, with x changing fastest. */
export interface ProbePlan {
  /** 0 to 2 are those of E, and 3 to 5 those of H. */
  component: number;
  places: Float64Array[];
  frequencies: readonly number[];
}

export const pointsOf = ({ places }: ProbePlan): number =>
  places.reduce((all, { length }) => all * length, 1);

/** For each place, the two nearest samples along an axis and their weights. */
interface Stencil {
  shifts: Int32Array;
  weights: Float64Array;
}

function stencilOf(grid: YeeGrid, component: number, axis: number, places: Float64Array): Stencil {
  const { lines, mirror } = grid.model.domain.axes[axis];
  const isBetween = component < 3 === (component % 3 === axis);
  const sign = (isBetween ? -1 : 1) * grid.parity[axis];
  const samples = isBetween ? centresOf(lines) : lines;
  const stencil = { shifts: new Int32Array(2 * places.length), weights: new Float64Array(2 * places.length) };
  places.forEach((place, p) => {
    const isImage = mirror !== undefined && place < mirror;
    const at = isImage ? 2 * mirror - place : place;
    const low = samples.length > 1 ? findInterval(samples, at) : 0;
    const high = Math.min(low + 1, samples.length - 1);
    const share = clamp((at - samples[low]) / (samples[high] - samples[low] || 1), 0, 1);
    // An odd component falls to zero on the mirror.
    const fade =
      sign < 0 && at <= samples[0] ? (isBetween ? (at - lines[0]) / (samples[0] - lines[0]) : 0) : 1;
    const factor = fade * (isImage ? sign : 1);
    stencil.shifts.set([grid.shift(axis, low), grid.shift(axis, high)], 2 * p);
    stencil.weights.set([factor * (1 - share), factor * share], 2 * p);
  });
  return stencil;
}

/** Reads a component anywhere in the device, behind the mirrors too, and sums its Fourier transform. */
export class Probe {
  /** Frequency by frequency. */
  readonly spectrum: Samples;
  private readonly stencils: Stencil[];
  private readonly now: Float32Array;

  constructor(
    private readonly grid: YeeGrid,
    private readonly plan: ProbePlan,
  ) {
    this.stencils = plan.places.map((places, axis) => stencilOf(grid, plan.component, axis, places));
    this.now = new Float32Array(pointsOf(plan));
    const length = this.now.length * plan.frequencies.length;
    this.spectrum = { re: new Float32Array(length), im: new Float32Array(length) };
  }

  /** The next call overwrites what it gives. */
  read(): Float32Array {
    const { now, grid } = this;
    const [{ shifts, weights }, y, z] = this.stencils;
    const { values } = grid;
    const columns = shifts.length / 2;
    now.fill(0);
    for (let k = 0; k < z.shifts.length; k++) {
      for (let j = 0; j < y.shifts.length; j++) {
        const weight = y.weights[j] * z.weights[k];
        if (Math.abs(weight) < 1e-9) continue;
        const from = grid.start(this.plan.component) + y.shifts[j] + z.shifts[k];
        const row = ((k >> 1) * (y.shifts.length >> 1) + (j >> 1)) * columns;
        for (let i = 0; i < shifts.length; i += 2) {
          const value = weights[i] * values[from + shifts[i]] + weights[i + 1] * values[from + shifts[i + 1]];
          now[row + (i >> 1)] += weight * value;
        }
      }
    }
    return now;
  }

  /** `time` is that of E. H is half a step behind. */
  record(time: number): void {
    const now = this.read();
    const { re, im } = this.spectrum;
    const own = this.plan.component < 3 ? time : time - this.grid.model.timing.step / 2;
    this.plan.frequencies.forEach((frequency, f) => {
      const [cos, sin] = [Math.cos(frequency * own), Math.sin(frequency * own)];
      for (let i = 0, at = f * now.length; i < now.length; i++, at++) {
        re[at] += cos * now[i];
        im[at] += sin * now[i];
      }
    });
  }
}
