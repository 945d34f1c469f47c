import * as C from "../numerics/complex.ts";
import type { Complex, ComplexArray } from "../numerics/complex.ts";
import { vectorFit } from "../numerics/vector-fit/fit.ts";
import { type TapFit, type TapLimits, type Target, bandOf, delayedAt, fitTaps, valueOf } from "./fit-taps.ts";

/** y[n] = keep · y[n − 1] + weight · x[n − lag]. */
interface Pole {
  keep: Complex;
  weight: Complex;
  lag: number;
}

/** Taps, and beside them poles for resonances that ring for too long. */
export type ResponseFit = TapFit & { poles: Pole[] };

/** Up to here taps alone are cheap to find. */
const SHORT = 1024;
/** A fit that is this good is not tried another way. */
const GOOD = 2e-3;
/** A pole that decays by more than this in a step is left to the taps. */
const QUICK = 0.02;
const EVEN_POINTS = 1500;
const MOST_POLES = 24;

/** Even over the band, and closer and closer towards the carrier, where the light is. */
function offsetsOf(target: Target): Float64Array {
  const [low, high] = bandOf(target);
  const even = Array.from({ length: EVEN_POINTS }, (_, k) => low + ((high - low) * (k + 0.5)) / EVEN_POINTS);
  const near = Array.from({ length: 100 }, (_, k) => 0.99 * 0.87 ** k).flatMap((share) => [
    low * share,
    high * share,
  ]);
  return Float64Array.from(new Set([...even, ...near])).sort();
}

const polesAt = (poles: Pole[], offset: number): Complex =>
  poles.reduce((sum, { keep, weight, lag }) => {
    const angle = 2 * Math.PI * offset;
    return C.add(
      sum,
      C.div(C.mul(weight, C.polar(1, angle * lag)), C.sub(C.ONE, C.mul(keep, C.polar(1, angle)))),
    );
  }, C.ZERO);

/** Finds the slow poles by vector fitting, and fits taps to what they leave. */
function fitWithPoles(target: Target, limits: TapLimits): ResponseFit | undefined {
  const offsets = offsetsOf(target);
  const wanted = target.at(offsets);
  const scale = offsets.reduce((most, _, k) => Math.max(most, C.abs(valueOf(wanted, k))), 0);
  const data = { frequency: offsets, responses: [wanted], sign: -1, centre: 0 } as const;
  const { model } = vectorFit(data, { maxOrder: MOST_POLES, tolerance: 2e-5 * scale, delayStep: 1 });
  const [{ residues, delay }] = model.elements;
  const lag = Math.max(limits.leastLag, Math.round(delay));
  const poles = model.poles.flatMap((pole, k) =>
    pole.re > -QUICK && Math.abs(pole.im) < 1
      ? { keep: C.exp(pole), weight: C.mul(residues[k], C.exp(C.scale(pole, lag - delay))), lag }
      : [],
  );
  if (poles.length === 0) return undefined;
  function at(where: Float64Array): ComplexArray {
    const values = target.at(where);
    where.forEach(
      (offset, k) =>
        ({ re: values.re[k], im: values.im[k] } = C.sub(valueOf(values, k), polesAt(poles, offset))),
    );
    return values;
  }
  const rest = fitTaps({ ...target, at, scale }, { ...limits, most: SHORT });
  const missAt = (offset: number, k: number): number =>
    C.abs(C.sub(C.add(polesAt(poles, offset), delayedAt(rest.taps, rest.lag, offset)), valueOf(wanted, k)));
  return {
    ...rest,
    poles,
    error: offsets.reduce((most, offset, k) => Math.max(most, missAt(offset, k) / scale), rest.error),
  };
}

/** Short taps if they will do, else poles and taps, else long taps: whichever is first good enough, or else best. */
export function fitResponse(target: Target, limits: TapLimits): ResponseFit {
  const ways = [
    () => ({ ...fitTaps(target, { ...limits, most: SHORT }), poles: [] }),
    () => fitWithPoles(target, limits),
    () => ({ ...fitTaps(target, limits), poles: [] }),
  ];
  let best: ResponseFit | undefined;
  for (const way of ways) {
    const fit = way();
    if (fit && (!best || fit.error < best.error)) best = fit;
    if (best!.error <= GOOD || best!.isFinal) break;
  }
  return best!;
}
