import * as C from "../complex.ts";
import type { Complex } from "../complex.ts";
import { Qr, addScaled } from "../qr.ts";
import { Basis, type Samples } from "./basis.ts";
import { type Scaled, mixtures, relocate } from "./relocate.ts";

/** The best residues for some poles. */
export interface Trial {
  basis: Basis;
  coefficients: Float64Array[];
  rms: number;
  /** At each frequency, the squared error summed over the responses. */
  misfit: Float64Array;
}

/** Poles are moved to suit this many even samples, and those where the error has been worst. */
const FIRST_SAMPLES = 200;

/** The search for the poles of one set of responses. */
export class PoleSearch {
  latest: Trial;
  private readonly mixed: Samples[];
  private readonly chosen = new Set<number>();

  constructor(
    private readonly data: Scaled,
    private readonly tolerance: number,
  ) {
    const count = data.omega.length;
    this.mixed = mixtures(data.responses, 0.1 * tolerance * Math.sqrt(count));
    for (let k = 0; k < FIRST_SAMPLES; k++)
      this.chosen.add(Math.round((k * (count - 1)) / (FIRST_SAMPLES - 1)));
    this.latest = this.try([]);
  }

  private try(poles: readonly Complex[]): Trial {
    const { omega, weights, responses, real, proportional } = this.data;
    const basis = new Basis(poles, real, proportional);
    const columns = basis.columns(omega, weights);
    const factors = new Qr(columns.map((column) => column.slice()));
    const misfit = new Float64Array(omega.length);
    const coefficients = responses.map((response) => {
      const [x, rest] = [factors.solve(response.slice()), response.slice()];
      columns.forEach((column, j) => addScaled(rest, column, -x[j]));
      for (let i = 0; i < rest.length; i++) misfit[i >> 1] += rest[i] ** 2;
      return x;
    });
    const rms = Math.sqrt(misfit.reduce((a, b) => a + b) / (omega.length * (responses.length || 1)));
    return { basis, coefficients, rms, misfit };
  }

  /** The samples at which the error peaks, worst first. */
  private peaks({ misfit }: Trial): number[] {
    const isPeak = (i: number): boolean =>
      misfit[i] >= (misfit[i - 1] ?? 0) && misfit[i] > (misfit[i + 1] ?? -1);
    return [...misfit.keys()].filter(isPeak).sort((a, b) => misfit[b] - misfit[a]);
  }

  private subset(trial: Trial, order: number): Scaled {
    const { omega, weights } = this.data;
    if (this.chosen.size < 12 * order + FIRST_SAMPLES) {
      for (const peak of this.peaks(trial).slice(0, order))
        for (const i of [peak - 2, peak, peak + 2]) if (i >= 0 && i < omega.length) this.chosen.add(i);
    }
    const chosen = [...this.chosen];
    const pick = (values: Float64Array): Float64Array => Float64Array.from(chosen, (i) => values[i]);
    const parts = chosen.flatMap((i) => [2 * i, 2 * i + 1]);
    const responses = this.mixed.map((samples) => Float64Array.from(parts, (i) => samples[i]));
    return { ...this.data, omega: pick(omega), weights: pick(weights), responses };
  }

  /** Moves the poles for as long as that helps, up to `most` times, and returns the best place. */
  *settle(start: readonly Complex[], most: number): Generator<void, Trial> {
    let best = this.try(start);
    if (start.length === 0 || this.mixed.length === 0) return best;
    for (let k = 0, idle = 0, trial = best; k < most && idle < 2 && best.rms > 1e-4 * this.tolerance; k++) {
      yield;
      trial = this.try(relocate(trial.basis.poles, this.subset(trial, start.length)));
      idle = trial.rms < 0.9 * best.rms ? 0 : idle + 1;
      if (trial.rms < best.rms) best = trial;
    }
    return best;
  }

  /** Adds poles where the error is worst. */
  *grow(order: number, most: number): Generator<void> {
    const { omega, real } = this.data;
    const poles = [...this.latest.basis.poles];
    const peaks = this.peaks(this.latest);
    for (let k = 0; poles.length < order; k++) {
      // Once the peaks are used up, steps of the golden ratio spread the rest over the band.
      const at = omega[peaks[k] ?? Math.floor(((k * 0.618034) % 1) * omega.length)];
      const size = Math.max(Math.abs(at), 1e-6) * (1 + 0.01 * k);
      if (!real) poles.push(C.complex(-0.02 * (1 + 0.01 * k), at));
      else if (poles.length + 1 === order) poles.push(C.complex(-size));
      else poles.push(C.complex(-0.02 * size, size), C.complex(-0.02 * size, -size));
    }
    this.latest = yield* this.settle(poles, most);
  }

  /** Drops the poles that do least, one at a time, while the error stays within the tolerance. */
  *trim(trial: Trial, tooFew: number): Generator<void, Trial> {
    const { omega, weights, real } = this.data;
    while (trial.basis.poles.length > tooFew + 1) {
      const { basis, coefficients } = trial;
      const residues = coefficients.map((x) => basis.residues(x));
      const shares = basis.poles.map(({ re, im }, n) => {
        const reach = omega.reduce((sum, w, i) => sum + weights[i] ** 2 / (re ** 2 + (w - im) ** 2), 0);
        return real && im < 0 ? Infinity : reach * residues.reduce((sum, r) => sum + C.abs(r[n]) ** 2, 0);
      });
      const [poles, weakest] = [[...basis.poles], shares.indexOf(Math.min(...shares))];
      if (real && poles[weakest].im > 0) poles.splice(weakest, 2, C.complex(-C.abs(poles[weakest])));
      else poles.splice(weakest, 1);
      const smaller = yield* this.settle(poles, 4);
      if (!(smaller.rms <= this.tolerance)) break;
      trial = smaller;
    }
    return trial;
  }
}
