import { dot } from "../../numerics/least-squares.ts";
import { type Sample, featuresOf, spanOf } from "./sample.ts";

const OVERSAMPLING = 6;
const MOST_BINS = 8192;
const MOST_DELAYS = 12_000;

/** |Σ xₖ exp(i k angle)|², by Goertzel's recurrence. */
function powerAt(values: Float64Array, angle: number): number {
  const twiceCosine = 2 * Math.cos(angle);
  let last = 0;
  let before = 0;
  for (let k = 0; k < values.length; k++) {
    const next = values[k] + twiceCosine * last - before;
    before = last;
    last = next;
  }
  return last * last + before * before - twiceCosine * last * before;
}

/** Each trace's features, summed into bins that are even in frequency and scaled to unit length. */
function evenSignals(sample: Sample, bins: number, exponent: number): Float64Array[] {
  const { frequency, traces } = sample;
  const span = spanOf(sample);
  return featuresOf(sample).map((features, c) => {
    const signal = new Float64Array(bins + 1);
    features.forEach((value, i) => {
      signal[Math.round((bins * (frequency[0] - frequency[i])) / span)] +=
        traces[c].weight[i] * value ** exponent;
    });
    const mean = signal.reduce((a, b) => a + b) / signal.length;
    const centred = signal.map((value) => value - mean);
    const size = Math.sqrt(dot(centred, centred)) || 1;
    return centred.map((value) => value / size);
  });
}

/**
 * The delays, in s and between two limits, at which the measured fringes most strongly repeat. Narrow lines
 * have harmonics as strong as their fundamental, so the shortest strong delay is always among them.
 */
export function measuredDelays(sample: Sample, shortest: number, longest: number, count: number): number[] {
  const span = spanOf(sample);
  const step = 1 / (OVERSAMPLING * span);
  const first = Math.max(Math.floor(shortest / step) - 1, OVERSAMPLING);
  const last = Math.min(
    Math.ceil(longest / step) + 1,
    (OVERSAMPLING * Math.min(MOST_BINS, sample.frequency.length)) / 2,
  );
  const length = Math.floor(Math.min(last - first + 1, MOST_DELAYS));
  if (!(length >= 3)) return [];
  const bins = Math.min(MOST_BINS, 4 * last);
  // Cubing favours deep narrow lines over the ripple of the set-up.
  const found = [1, 3].flatMap((exponent) => {
    const signals = evenSignals(sample, bins, exponent);
    const power = Float64Array.from({ length }, (_, k) =>
      signals.reduce(
        (sum, signal) => sum + powerAt(signal, (2 * Math.PI * (first + k)) / (OVERSAMPLING * bins)),
        0,
      ),
    );
    const peaks = [...power.keys()].filter((k) => power[k] > power[k - 1] && power[k] >= power[k + 1]);
    const strongest = peaks.toSorted((a, b) => power[b] - power[a]).slice(0, count);
    const fundamental = peaks.filter((k) => power[k] > 0.4 * power[strongest[0]]).slice(0, 1);
    return [...fundamental, ...strongest].map(
      (k) => first + k + (power[k + 1] - power[k - 1]) / (2 * (2 * power[k] - power[k - 1] - power[k + 1])),
    );
  });
  return found
    .filter((k, i) => found.slice(0, i).every((earlier) => Math.abs(earlier - k) > 1))
    .map((k) => k * step);
}
