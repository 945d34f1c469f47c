import * as C from "../complex.ts";
import type { ComplexArray } from "../complex.ts";
import { guessDelay } from "./delay.ts";
import { errorBetween, finish, omegaOf, sampleModel } from "./model.ts";
import { PoleSearch, type Trial } from "./search.ts";
import type { FitData, FitOptions, RationalFit, RationalModel } from "./types.ts";

export const DEFAULT_TOLERANCE = 1e-4;
export const DEFAULT_MAX_ORDER = 60;

/** The most poles that some samples can fix, with as many residues and a constant. */
export const largestOrder = (points: number, real: boolean): number =>
  Math.max(0, real ? points - 2 : Math.floor((points - 2) / 2));

/** The sets of delays that are worth a search of their own. */
function delayChoices(
  omega: Float64Array,
  data: FitData,
  { delays = "auto", delayStep }: FitOptions,
): number[][] {
  if (typeof delays !== "string") return [[...delays]];
  const none = data.responses.map(() => 0);
  if (delays === "none" || omega.length < 3) return [none];
  const guesses = data.responses.map((response) => guessDelay(omega, response));
  const whole = (delay: number): number =>
    delayStep ? delayStep * Math.floor(delay / delayStep + 1e-6) : delay;
  const choices = [none, guesses.map(({ safe }) => whole(safe)), guesses.map(({ tight }) => whole(tight))];
  return [...new Map(choices.map((choice) => [choice.join(), choice])).values()];
}

function advanced(
  { re, im }: ComplexArray,
  omega: Float64Array,
  weights: Float64Array,
  delay: number,
): Float64Array {
  const samples = new Float64Array(2 * omega.length);
  omega.forEach((w, i) => {
    const value = C.mul(C.complex(re[i], im[i]), C.polar(weights[i], w * delay));
    samples[2 * i] = value.re;
    samples[2 * i + 1] = value.im;
  });
  return samples;
}

interface Outcome {
  search: PoleSearch;
  delays: number[];
  trial: Trial;
}

/** Raises the order of every search in step, until one is within the tolerance. Yields the order that it is at. */
function* raiseOrder(
  start: Outcome[],
  last: number,
  fixed: boolean,
  tolerance: number,
): Generator<number, Outcome> {
  function* at<T>(order: number, steps: Generator<void, T>): Generator<number, T> {
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) return step.value;
      yield order;
    }
  }
  const bestOf = (outcomes: Outcome[]): Outcome =>
    outcomes.reduce((a, b) => (b.trial.rms < a.trial.rms ? b : a));
  const history = [bestOf(start)];
  for (let order = 0, racing = start; order < last && (fixed || history.at(-1)!.trial.rms > tolerance);) {
    order = Math.min(last, order + (order < 4 ? 1 : 2 * Math.ceil(order / 6)));
    for (const { search } of racing) yield* at(order, search.grow(order, order === last ? 12 : 5));
    racing = racing.map((outcome) => ({ ...outcome, trial: outcome.search.latest }));
    const best = bestOf(racing);
    history.push(best);
    if (order >= 12) racing = racing.filter(({ trial }) => !(trial.rms > 100 * best.trial.rms));
  }
  const final = history.at(-1)!;
  if (fixed) return final;
  if (final.trial.rms <= tolerance) {
    const tooFew = history.at(-2)?.trial.basis.poles.length ?? 0;
    return {
      ...final,
      trial: yield* at(final.trial.basis.poles.length, final.search.trim(final.trial, tooFew)),
    };
  }
  // Further poles that gain this little are fitting noise.
  const floor = bestOf(history).trial.rms;
  return history.find(({ trial }) => trial.rms <= 1.25 * floor) ?? final;
}

/** As `vectorFit`, but yields the order that it is trying after each short step. */
export function* vectorFitSteps(data: FitData, options: FitOptions = {}): Generator<number, RationalFit> {
  const { frequency, responses, sign, centre = 0 } = data;
  const { tolerance = DEFAULT_TOLERANCE, proportional = false } = options;
  const real = data.centre === undefined;
  const omega = frequency.map((f) => omegaOf(data, f));
  const weights = options.weights ?? omega.map(() => 1);
  const unit = omega.reduce((most, w) => Math.max(most, Math.abs(w)), 0) || 1;
  const scaled = { omega: omega.map((w) => w / unit), weights, real, proportional };
  const start = delayChoices(omega, data, options).map((delays) => {
    const samples = responses.map((response, k) => advanced(response, omega, weights, delays[k]));
    const search = new PoleSearch({ ...scaled, responses: samples }, tolerance);
    return { search, delays, trial: search.latest };
  });
  const last = Math.min(
    options.order ?? options.maxOrder ?? DEFAULT_MAX_ORDER,
    largestOrder(omega.length, real),
  );
  const { trial, delays } = yield* raiseOrder(start, last, options.order !== undefined, tolerance);
  const { basis, coefficients } = trial;
  const model: RationalModel = {
    poles: basis.poles.map((pole) => C.scale(pole, unit)),
    elements: coefficients.map((x, k) => ({
      residues: basis.residues(x).map((residue) => C.scale(residue, unit)),
      constant: basis.constant(x),
      slope: basis.slope(x) / unit,
      delay: delays[k],
    })),
    centre,
    sign,
    real,
  };
  const error = errorBetween(sampleModel(model, frequency), responses, options.weights);
  return { model, error, converged: error.rms <= tolerance };
}

/** Fits responses with shared stable poles (Gustavsen and Semlyen, 1999). */
export const vectorFit = (data: FitData, options: FitOptions = {}): RationalFit =>
  finish(vectorFitSteps(data, options));
