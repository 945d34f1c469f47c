import type { ComplexArray } from "../numerics/complex.ts";
import { findInterval } from "../numerics/interpolate.ts";
import { clamp } from "../numerics/real.ts";
import { resonantIntervals } from "./s-data-resonance.ts";
import type { SElement } from "./s-data-table.ts";
import type { SampledCurve } from "./types.ts";

type Samples = Pick<SElement, "values" | "delay">;

const TURN = 2 * Math.PI;

export const wrapPhase = (phase: number): number => phase - TURN * Math.round(phase / TURN);

function weightedMedian(values: Float64Array, weights: Float64Array): number {
  const order = Uint32Array.from(values.keys()).sort((a, b) => values[a] - values[b]);
  let left = weights.reduce((a, b) => a + b, 0) / 2;
  if (!(left > 0)) return 0;
  for (const i of order) if ((left -= weights[i]) <= 0) return values[i];
  return 0;
}

/** dφ/dω over each interval, with whole turns chosen to lie nearest `delay`, and how much light it concerns. */
export function localDelays(
  frequency: Float64Array,
  { re, im }: ComplexArray,
  delay: number,
): { delays: Float64Array; weights: Float64Array } {
  const delays = new Float64Array(Math.max(frequency.length - 1, 0));
  const weights = new Float64Array(delays.length);
  for (let i = 0; i < delays.length; i++) {
    const x = re[i + 1] * re[i] + im[i + 1] * im[i];
    const y = im[i + 1] * re[i] - re[i + 1] * im[i];
    const step = TURN * (frequency[i + 1] - frequency[i]);
    delays[i] = delay + wrapPhase(Math.atan2(y, x) - delay * step) / step;
    weights[i] = Math.sqrt(x * x + y * y) * Math.abs(step);
  }
  return { delays, weights };
}

/** The typical dφ/dω in s. It is a median, so the jump of π at a null does not move it. */
export function typicalDelay(frequency: Float64Array, { values, delay = 0 }: Samples): number {
  // The second pass mends the steps that the first took the wrong way round.
  for (let pass = 0; pass < 2; pass++) {
    const { delays, weights } = localDelays(frequency, values, delay);
    delay = weightedMedian(delays, weights);
  }
  return delay;
}

/** The phase at each sample, with whole turns chosen to follow the typical delay. */
export function unwrappedPhase(frequency: Float64Array, samples: Samples): Float64Array {
  const { re, im } = samples.values;
  const slope = TURN * typicalDelay(frequency, samples);
  const phase = re.map((x, i) => Math.atan2(im[i], x));
  for (let i = 1; i < phase.length; i++) {
    const expected = phase[i - 1] + slope * (frequency[i] - frequency[i - 1]);
    phase[i] += TURN * Math.round((expected - phase[i]) / TURN);
  }
  return phase;
}

/** The phase of a guide with the delay and dispersion that the samples show in each half of their band. */
function carrierOf(frequency: Float64Array, samples: Samples): (f: number) => number {
  const last = frequency.length - 1;
  const centre = (frequency[0] + frequency[last]) / 2;
  const delay = typicalDelay(frequency, samples);
  const { delays, weights } = localDelays(frequency, samples.values, delay);
  const middles = delays.map((_, i) => (frequency[i] + frequency[i + 1]) / 2 - centre);
  const halves = (values: Float64Array): number[] =>
    [[0, last >> 1], [last >> 1]].map((span) =>
      weightedMedian(values.subarray(...span), weights.subarray(...span)),
    );
  const [[early, late], [low, high]] = [halves(delays), halves(middles)];
  const chirp = last >= 8 && low !== 0 && high > low ? (late - early) / (high - low) : 0;
  const spread = (slope: number): { middle: number; width: number } => {
    const level = delays.map((value, i) => value - slope * middles[i]);
    const middle = weightedMedian(level, weights);
    const distances = level.map((value) => Math.abs(value - middle));
    return { middle, width: weightedMedian(distances, weights) };
  };
  const [flat, tilted] = [spread(0), spread(chirp)];
  // The halves also differ beside a resonance, which is no reason to bend the carrier.
  const [a, b] = tilted.width < flat.width / 2 ? [tilted.middle, chirp / 2] : [delay, 0];
  return (f) => TURN * (f - centre) * (a + b * (f - centre));
}

/** The slope at x[at] of the polynomial through the five nearest points. */
function slopeAt(x: Float64Array, y: Float64Array, at: number): number {
  const first = Math.max(0, Math.min(at - 2, x.length - 5));
  const end = Math.min(first + 5, x.length);
  let [slope, steepest] = [0, 0];
  for (let j = first; j < end; j++) {
    if (j === at) continue;
    let term = (y[j] - y[at]) / (x[j] - x[at]);
    steepest = Math.max(steepest, Math.abs(term));
    for (let k = first; k < end; k++) if (k !== j && k !== at) term *= (x[at] - x[k]) / (x[j] - x[k]);
    slope += term;
  }
  // On a very uneven grid, noise between two close points would otherwise swing the wide interval beside them.
  const widest = Math.max(at > 0 ? x[at] - x[at - 1] : 0, at < x.length - 1 ? x[at + 1] - x[at] : 0);
  const near = y.subarray(first, end);
  const limit = Math.min(3 * steepest, (6 * (Math.max(...near) - Math.min(...near))) / widest);
  return clamp(slope, -limit, limit);
}

/** A cubic Hermite curve with fourth-order slopes. It takes an interval and the fraction of the way across. */
function hermite(x: Float64Array, y: Float64Array): (i: number, t: number) => number {
  const slope = y.map((_, i) => slopeAt(x, y, i));
  return (i, t) => {
    const [width, rise] = [x[i + 1] - x[i], y[i + 1] - y[i]];
    return (
      y[i] + t * (rise + (1 - t) * ((1 - t) * (width * slope[i] - rise) - t * (width * slope[i + 1] - rise)))
    );
  };
}

/** How far y[at] lies from the cubic through its four neighbours. */
function surprise(x: Float64Array, y: Float64Array, at: number): number {
  let predicted = 0;
  for (let j = at - 2; j <= at + 2; j++) {
    if (j === at) continue;
    let term = y[j];
    for (let k = at - 2; k <= at + 2; k++) if (k !== j && k !== at) term *= (x[at] - x[k]) / (x[j] - x[k]);
    predicted += term;
  }
  return y[at] - predicted;
}

/** Whether magnitude and phase predict left-out samples better than real and imaginary parts do. */
function suitsPolar(
  x: Float64Array,
  size: Float64Array,
  phase: Float64Array,
  { re, im }: ComplexArray,
): boolean {
  // A large step means that the curve passes near zero, where magnitude and phase both have a corner.
  if (phase.some((value, i) => size[i] === 0 || (i > 0 && Math.abs(value - phase[i - 1]) > 2))) return false;
  let [polar, cartesian] = [0, 0];
  for (let i = 2; i < x.length - 2; i++) {
    polar += surprise(x, size, i) ** 2 + (size[i] * surprise(x, phase, i)) ** 2;
    cartesian += surprise(x, re, i) ** 2 + surprise(x, im, i) ** 2;
  }
  return polar <= cartesian;
}

/** A hair beyond the ends keeps the slope there, which group delay needs. Further out nothing is drawn. */
const OVERHANG = 1e-5;

function interpolant(x: Float64Array, samples: Samples): SampledCurve["fill"] {
  const { re, im } = samples.values;
  const carrier = carrierOf(x, samples);
  const size = re.map((value, i) => Math.hypot(value, im[i]));
  const phase = re.map((value, i) => Math.atan2(im[i], value) - carrier(x[i]));
  for (let i = 1; i < x.length; i++) phase[i] = phase[i - 1] + wrapPhase(phase[i] - phase[i - 1]);
  const envelope = {
    re: size.map((r, i) => r * Math.cos(phase[i])),
    im: size.map((r, i) => r * Math.sin(phase[i])),
  };
  const polar = suitsPolar(x, size, phase, envelope);
  const [first, second] = (polar ? [size, phase] : [envelope.re, envelope.im]).map((y) => hermite(x, y));
  const resonant = resonantIntervals(x, envelope);
  const [low, high] = [x[0] * (1 - OVERHANG), x[x.length - 1] * (1 + OVERHANG)];
  return (frequency, out) => {
    let i = 0;
    for (let k = 0; k < frequency.length; k++) {
      const f = clamp(frequency[k], low, high);
      if (f < x[i] || f > x[i + 1]) i = findInterval(x, f);
      const t = clamp((f - x[i]) / (x[i + 1] - x[i]), -0.5, 1.5);
      const rational = resonant.get(i)?.(x[i] + t * (x[i + 1] - x[i]));
      const a = rational?.re ?? first(i, t);
      const b = rational?.im ?? (polar ? 0 : second(i, t));
      const angle = carrier(f) + (polar && !rational ? second(i, t) : 0);
      const cos = Math.cos(angle);
      const sin = Math.sin(angle);
      out.re[k] = a * cos - b * sin;
      out.im[k] = a * sin + b * cos;
    }
  };
}

/**
 * A smooth curve through samples at rising frequencies. A guide's fast phase is taken out first. What is left
 * is interpolated as magnitude and phase, or as real and imaginary parts where that fits better, as at a null,
 * and as a rational function beside a resonance.
 */
export function curveThrough(frequency: Float64Array, samples: Samples): SampledCurve {
  let fill: SampledCurve["fill"] | undefined;
  return {
    kind: "sampled",
    fill(at, out) {
      if (frequency.length > 1) return (fill ??= interpolant(frequency, samples))(at, out);
      out.re.fill(samples.values.re[0], 0, at.length);
      out.im.fill(samples.values.im[0], 0, at.length);
    },
  };
}
