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

/** Writes the weighted sums of the values from `start` on, with x changing fastest. */
function resample(
  values: Float32Array,
  start: number,
  stencils: readonly Stencil[],
  out: Float32Array,
): Float32Array {
  const [{ shifts, weights }, y, z] = stencils;
  const columns = shifts.length / 2;
  out.fill(0);
  for (let k = 0; k < z.shifts.length; k++) {
    for (let j = 0; j < y.shifts.length; j++) {
      const weight = y.weights[j] * z.weights[k];
      if (Math.abs(weight) < 1e-9) continue;
      const from = start + y.shifts[j] + z.shifts[k];
      const row = ((k >> 1) * (y.shifts.length >> 1) + (j >> 1)) * columns;
      for (let i = 0; i < shifts.length; i += 2) {
        const value = weights[i] * values[from + shifts[i]] + weights[i + 1] * values[from + shifts[i + 1]];
        out[row + (i >> 1)] += weight * value;
      }
    }
  }
  return out;
}

/** Takes these samples as they are. */
const picking = (shifts: readonly number[]): Stencil => ({
  shifts: Int32Array.from(shifts.flatMap((shift) => [shift, shift])),
  weights: Float64Array.from(shifts.flatMap(() => [1, 0])),
});

/**
 * Reads a component anywhere in the device, behind the mirrors too, and sums its Fourier transform. Along an axis
 * that has more places than the grid has samples, the samples are summed, and interpolated only at the end.
 */
export class Probe {
  private readonly early: Stencil[] = [];
  private readonly late: Stencil[] = [];
  private readonly now: Float32Array;
  private readonly sums: Samples;

  constructor(
    private readonly grid: YeeGrid,
    private readonly plan: ProbePlan,
  ) {
    let stride = 1;
    for (const [axis, places] of plan.places.entries()) {
      const { shifts, weights } = stencilOf(grid, plan.component, axis, places);
      const samples = [...new Set(shifts)];
      const isLate = samples.length < places.length;
      const kept = new Map(samples.map((shift, i) => [shift, i * stride]));
      this.early.push(isLate ? picking(samples) : { shifts, weights });
      this.late.push(
        isLate
          ? { shifts: shifts.map((shift) => kept.get(shift)!), weights }
          : picking([...places.keys()].map((i) => i * stride)),
      );
      stride *= Math.min(samples.length, places.length);
    }
    this.now = new Float32Array(stride);
    const length = stride * plan.frequencies.length;
    this.sums = { re: new Float32Array(length), im: new Float32Array(length) };
  }

  read(): Float32Array {
    return resample(this.sample(), 0, this.late, new Float32Array(pointsOf(this.plan)));
  }

  /** `time` is that of E. H is half a step behind. */
  record(time: number): void {
    const now = this.sample();
    const { re, im } = this.sums;
    const own = this.plan.component < 3 ? time : time - this.grid.model.timing.step / 2;
    this.plan.frequencies.forEach((frequency, f) => {
      const [cos, sin] = [Math.cos(frequency * own), Math.sin(frequency * own)];
      for (let i = 0, at = f * now.length; i < now.length; i++, at++) {
        re[at] += cos * now[i];
        im[at] += sin * now[i];
      }
    });
  }

  /** Frequency by frequency. */
  spectrum(): Samples {
    const [points, { length }] = [pointsOf(this.plan), this.plan.frequencies];
    const [re, im] = [this.sums.re, this.sums.im].map((sums) => {
      const all = new Float32Array(points * length);
      for (let f = 0; f < length; f++)
        resample(sums, f * this.now.length, this.late, all.subarray(f * points, (f + 1) * points));
      return all;
    });
    return { re, im };
  }

  private sample(): Float32Array {
    return resample(this.grid.values, this.grid.start(this.plan.component), this.early, this.now);
  }
}
