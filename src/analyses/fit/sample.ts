import { chebyshevColumns, linearFitter, addColumns } from "../../numerics/least-squares.ts";

interface Trace {
  /** In dB. It is 0 where the value is missing. */
  level: Float64Array;
  /** How many measured points each one stands for: 0 where the value is missing. */
  weight: Float64Array;
}

/** Measured points, in order of rising wavelength and so of falling frequency. */
export interface Sample {
  frequency: Float64Array;
  traces: Trace[];
}

export const spanOf = ({ frequency }: Sample): number => frequency[0] - frequency[frequency.length - 1];

export const toTrace = (power: Float64Array): Trace => ({
  level: power.map((value) => value || 0),
  weight: power.map((value) => (Number.isNaN(value) ? 0 : 1)),
});

function pick(
  { frequency, traces }: Sample,
  indices: number[],
  share: (i: number) => number = () => 1,
): Sample {
  return {
    frequency: Float64Array.from(indices, (i) => frequency[i]),
    traces: traces.map(({ level, weight }) => ({
      level: Float64Array.from(indices, (i) => level[i]),
      weight: Float64Array.from(indices, (i) => weight[i] / share(i)),
    })),
  };
}

const FEWEST_POINTS = 100;

/** The points within a span of frequencies, centred where the light is strongest as far as the ends allow. */
export function brightestPart(sample: Sample, span: number): Sample {
  if (span >= spanOf(sample)) return sample;
  const { frequency, traces } = sample;
  let [moment, total] = [0, 0];
  for (const { level, weight } of traces) {
    level.forEach((value, i) => {
      const power = weight[i] * 10 ** (value / 10);
      [moment, total] = [moment + power * frequency[i], total + power];
    });
  }
  const top = Math.min(
    frequency[0],
    Math.max(moment / total + span / 2, frequency[frequency.length - 1] + span),
  );
  const inside = [...frequency.keys()].filter((i) => frequency[i] <= top && frequency[i] >= top - span);
  return inside.length >= FEWEST_POINTS ? pick(sample, inside) : brightestPart(sample, Math.max(2 * span, 1));
}

/** The polynomials of which an envelope is made. They are in wavelength, in which a grating's band is a parabola. */
export const envelopeBasis = (frequency: Float64Array, degree: number): Float64Array[] =>
  chebyshevColumns(
    frequency.map((f) => 1 / f),
    degree,
  );

export function times(a: Float64Array, b: Float64Array): Float64Array {
  const product = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) product[i] = a[i] * b[i];
  return product;
}

/** The smooth curve, made of `basis`, that is nearest to a trace. */
function trendOf({ level, weight }: Trace, basis: Float64Array[]): Float64Array {
  const root = weight.map(Math.sqrt);
  const coefficients = linearFitter(basis.map((column) => times(column, root)))(times(level, root));
  return addColumns(new Float64Array(level.length), basis, coefficients);
}

const TREND_DEGREE = 6;

/** The frequency at which a trace's trend is highest, of all the traces. */
export function peakOf({ frequency, traces }: Sample): number {
  const basis = envelopeBasis(frequency, 4);
  let peak = { level: -Infinity, at: 0 };
  for (const trace of traces) {
    trendOf(trace, basis).forEach((level, at) => {
      if (trace.weight[at] > 0 && level > peak.level) peak = { level, at };
    });
  }
  return frequency[peak.at];
}

/** What stands out from each trace's trend. It is 0 where the value is missing. */
export function featuresOf({ frequency, traces }: Sample, degree = TREND_DEGREE): Float64Array[] {
  const basis = envelopeBasis(frequency, degree);
  return traces.map((trace) =>
    trendOf(trace, basis).map((trend, i) => (trace.weight[i] > 0 ? trace.level[i] - trend : 0)),
  );
}

/** About `count` points, weighted to stand for all. Half go where the features are, so no narrow line is lost. */
export function thin(sample: Sample, count: number): Sample {
  const points = sample.frequency.length;
  if (points <= 1.3 * count) return sample;
  const interest = new Float64Array(points);
  for (const features of featuresOf(sample)) features.forEach((value, i) => (interest[i] += value * value));
  const total = interest.reduce((a, b) => a + b) || 1;
  const share = (i: number): number => Math.min(1, (count / 2) * (1 / points + interest[i] / total));
  const kept: number[] = [];
  for (let i = 0, due = 1; i < points; i++) {
    if ((due += share(i)) < 1) continue;
    due -= 1;
    kept.push(i);
  }
  return pick(sample, kept, share);
}

/** Turns the differences at a trace's points into residuals, whose squares add up to the cost. */
export type Weigher = (differences: Float64Array) => Float64Array;

/**
 * With a `blur`, in Hz, residuals are means over overlapping triangles of that half-width. A line that
 * misses the measured one by less than the blur then still feels its pull.
 */
export function weigherOf(frequency: Float64Array, weight: Float64Array, blur: number): Weigher {
  const bins = Math.floor((frequency[0] - frequency[frequency.length - 1]) / blur) + 2;
  if (!(bins < frequency.length)) {
    const root = weight.map(Math.sqrt);
    return (differences) => times(differences, root);
  }
  const position = frequency.map((f) => (frequency[0] - f) / blur);
  const gather = (values: Float64Array): Float64Array => {
    const sums = new Float64Array(bins);
    for (let i = 0; i < values.length; i++) {
      const bin = Math.floor(position[i]);
      const upper = weight[i] * values[i] * (position[i] - bin);
      sums[bin] += weight[i] * values[i] - upper;
      sums[bin + 1] += upper;
    }
    return sums;
  };
  const scale = gather(weight.map(() => 1)).map((total) => (total > 0 ? 1 / Math.sqrt(total) : 0));
  return (differences) => times(gather(differences), scale);
}
