import FFT from "fft.js";
import type { Complex } from "./complex.ts";

const plans = new Map<number, FFT>();
/** Larger plans are not kept, as their tables are as large as the data. */
const LARGEST_KEPT = 2 ** 16;

function planOf(size: number): FFT {
  const plan = plans.get(size) ?? new FFT(size);
  if (size <= LARGEST_KEPT) plans.set(size, plan);
  return plan;
}

export const nextPowerOfTwo = (count: number): number => 2 ** Math.max(1, Math.ceil(Math.log2(count)));

/** X[k] = Σ x[n] exp(−2πikn/N). Real and imaginary parts alternate, and N is a power of two. */
export function fft(data: Float64Array, out: Float64Array = new Float64Array(data.length)): Float64Array {
  planOf(data.length / 2).transform(out, data);
  return out;
}

/** x[n] = (1/N) Σ X[k] exp(+2πikn/N). */
export function inverseFft(
  data: Float64Array,
  out: Float64Array = new Float64Array(data.length),
): Float64Array {
  planOf(data.length / 2).inverseTransform(out, data);
  return out;
}

/** Σ x[n] exp(i·angle·n) at any one angle, by Horner's rule. Without `im` the samples are real. */
export function transformAt({ re, im }: { re: Float64Array; im?: Float64Array }, angle: number): Complex {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  let x = 0;
  let y = 0;
  for (let n = re.length - 1; n >= 0; n--) {
    const real = x * cos - y * sin + re[n];
    y = x * sin + y * cos + (im ? im[n] : 0);
    x = real;
  }
  return { re: x, im: y };
}
