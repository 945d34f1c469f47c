import { type Alignment, Moments, PHASES } from "./eye.ts";

/** The first symbols of a signal, from which the rest is aligned. */
interface Training {
  samples: Float64Array;
  /** The number of the nominal symbol with which they start. */
  firstSymbol: number;
  /** The most symbols by which the signal can trail its source. */
  lags: number;
}

/** A pattern that the signal may follow. `fresh` gives its symbols from the start. */
export interface Candidate {
  name: string;
  levels: number;
  fresh: () => () => number;
}

function extremes(samples: Float64Array): Moments {
  const all = new Moments();
  for (const sample of samples) all.add(sample);
  return all;
}

/** Whether a signal moves by more than rounding. */
export function isMoving({ samples }: Training): boolean {
  const { least, most } = extremes(samples);
  return most - least > 1e-10 * Math.max(Math.abs(least), Math.abs(most));
}

function pictureSpan(samples: Float64Array): Pick<Alignment, "low" | "high"> {
  const { least, most } = extremes(samples);
  const margin = 0.12 * (most - least) || 0.1 * Math.abs(most) || 1e-12;
  return { low: least - margin, high: most + margin };
}

/** The sample of a symbol about which the signal crosses its mean, and how closely, from 0 to 1. */
function crossingPhase(samples: Float64Array): { phase: number; strength: number } {
  const { mean } = extremes(samples);
  let [x, y, weight] = [0, 0, 0];
  for (let k = 1; k < samples.length; k++) {
    if (samples[k - 1] < mean === samples[k] < mean) continue;
    // Steep crossings are edges. Shallow ones are noise, or inner levels.
    const slope = Math.abs(samples[k] - samples[k - 1]);
    const angle = (2 * Math.PI * (k - Math.abs(samples[k] - mean) / slope)) / PHASES;
    [x, y, weight] = [x + slope * Math.cos(angle), y + slope * Math.sin(angle), weight + slope];
  }
  return {
    phase: Math.round((Math.atan2(y, x) * PHASES) / (2 * Math.PI)),
    strength: Math.hypot(x, y) / (weight || 1),
  };
}

const wrapped = (phase: number): number => phase & (PHASES - 1);
const middles = (samples: Float64Array, offset: number): Float64Array =>
  Float64Array.from(
    { length: samples.length / PHASES - 1 },
    (_, s) => samples[s * PHASES + offset + PHASES / 2],
  );

/** Aligns by the crossings, and decides each symbol by the nearest level. A closed eye then looks better than it is. */
export function alignBlind({ samples }: Training, levels: number): Alignment {
  const offset = wrapped(crossingPhase(samples).phase);
  const values = middles(samples, offset);
  const { least, most } = extremes(values);
  let means = Array.from({ length: levels }, (_, k) => least + ((most - least) * (k + 0.5)) / levels);
  const nearest = (value: number): number =>
    means.reduce((best, mean, k) => (Math.abs(value - mean) < Math.abs(value - means[best]) ? k : best), 0);
  for (let pass = 0; pass < 12; pass++) {
    const groups = means.map(() => new Moments());
    for (const value of values) groups[nearest(value)].add(value);
    means = groups.map(({ count, mean }, k) => (count > 0 ? mean : means[k]));
  }
  const threshold = (means[0] + means[levels - 1]) / 2;
  return {
    offset,
    levels,
    threshold,
    levelOf: (symbol) => nearest(symbol[PHASES / 2]),
    ...pictureSpan(samples),
  };
}

const COARSE = 8;
/** Behind a long fibre, the delay is looked for only this many symbols back from the latest that it can be. */
const MOST_LAGS = 16384;

function symbolsFrom({ fresh }: Candidate, first: number): () => number {
  const next = fresh();
  for (let k = 0; k < first; k++) next();
  return next;
}

/** The delay, in samples, at which the signal is most like a pattern, and their correlation there. */
function findDelay(
  { samples, firstSymbol, lags: latest }: Training,
  candidate: Candidate,
): { delay: number; correlation: number } {
  const count = samples.length / PHASES;
  const lags = Math.min(latest, MOST_LAGS);
  const least = latest - lags;
  const sent = Float64Array.from({ length: lags + count }, symbolsFrom(candidate, firstSymbol - latest));
  const sentSigma = extremes(sent).sigma;
  let best = { delay: 0, correlation: 0 };
  for (let phase = 0; phase < PHASES; phase += COARSE) {
    const column = Float64Array.from({ length: count }, (_, s) => samples[s * PHASES + phase]);
    const { mean, sigma } = extremes(column);
    for (let lag = 0; lag <= lags; lag++) {
      let sum = 0;
      for (let s = 0; s < count; s++) sum += (column[s] - mean) * sent[s + lags - lag];
      const correlation = Math.abs(sum) / (count * sigma * sentSigma);
      if (correlation > best.correlation) best = { delay: (least + lag) * PHASES + phase, correlation };
    }
  }
  return best;
}

/** Aligns a signal to the pattern that it follows best, so that each symbol's level is known, not guessed. */
export function alignToPattern(
  training: Training,
  candidates: Candidate[],
): { alignment: Alignment; source: string; correlation: number } {
  const { samples, firstSymbol } = training;
  const { candidate, delay, correlation } = candidates
    .map((one) => ({ candidate: one, ...findDelay(training, one) }))
    .reduce((a, b) => (b.correlation > a.correlation ? b : a));
  const { phase, strength } = crossingPhase(samples);
  // A symbol starts at the last crossing before the sample that is most like the pattern.
  const start = strength > 0.3 ? delay - wrapped(delay - phase) : delay - PHASES / 2;
  const offset = wrapped(start);
  const symbols = (): (() => number) => symbolsFrom(candidate, firstSymbol - (start - offset) / PHASES);
  const groups = Array.from({ length: candidate.levels }, () => new Moments());
  const next = symbols();
  for (const value of middles(samples, offset)) groups[next()].add(value);
  const threshold = (groups[0].mean + groups[candidate.levels - 1].mean) / 2;
  const alignment = {
    offset,
    levels: candidate.levels,
    threshold,
    levelOf: symbols(),
    ...pictureSpan(samples),
  };
  return { alignment, source: candidate.name, correlation };
}
