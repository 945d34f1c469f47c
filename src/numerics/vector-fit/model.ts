import * as C from "../complex.ts";
import type { ComplexArray } from "../complex.ts";
import type { FitError, RationalModel } from "./types.ts";

/** The imaginary part of s at a frequency. */
export const omegaOf = ({ sign, centre }: { sign: number; centre?: number }, frequency: number): number =>
  sign * 2 * Math.PI * (frequency - (centre ?? 0));

/** Writes element `k` at each frequency to `out`. */
export function sampleElement(
  model: RationalModel,
  k: number,
  frequency: Float64Array,
  out: ComplexArray,
): void {
  const { poles } = model;
  const { residues, constant, slope, delay } = model.elements[k];
  for (let i = 0; i < frequency.length; i++) {
    const omega = omegaOf(model, frequency[i]);
    let re = constant.re;
    let im = constant.im + omega * slope;
    for (let n = 0; n < poles.length; n++) {
      const x = -poles[n].re;
      const y = omega - poles[n].im;
      const scale = 1 / (x * x + y * y);
      re += (residues[n].re * x + residues[n].im * y) * scale;
      im += (residues[n].im * x - residues[n].re * y) * scale;
    }
    const cos = delay === 0 ? 1 : Math.cos(omega * delay);
    const sin = delay === 0 ? 0 : Math.sin(omega * delay);
    out.re[i] = re * cos + im * sin;
    out.im[i] = im * cos - re * sin;
  }
}

export const sampleModel = (model: RationalModel, frequency: Float64Array): ComplexArray[] =>
  model.elements.map((_, k) => {
    const out = C.complexArray(frequency.length);
    sampleElement(model, k, frequency, out);
    return out;
  });

/** How far two sets of responses lie apart, over all responses and points. */
export function errorBetween(
  a: readonly ComplexArray[],
  b: readonly ComplexArray[],
  weights?: Float64Array,
): FitError {
  let [sum, largest, count] = [0, 0, 0];
  a.forEach(({ re, im }, k) => {
    for (let i = 0; i < re.length; i++, count++) {
      const square = ((re[i] - b[k].re[i]) ** 2 + (im[i] - b[k].im[i]) ** 2) * (weights?.[i] ?? 1) ** 2;
      sum += square;
      largest = Math.max(largest, square);
    }
  });
  return { rms: Math.sqrt(sum / (count || 1)), max: Math.sqrt(largest) };
}

/** Runs to its end a computation that yields its progress. */
export function finish<T>(steps: Generator<unknown, T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
