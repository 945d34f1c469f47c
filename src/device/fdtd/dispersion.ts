// Any material's permittivity over a band, as a constant and a few passive poles that can be stepped in time.
// Here and in the rest of this folder c = 1: times are in µm, and a frequency k is 2π/λ.
import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";
import { addColumns, dot, linearFitter } from "../../numerics/least-squares.ts";

/** It adds strength / (resonance² − k² − i damping k) to the permittivity. */
export interface Pole {
  strength: number;
  resonance: number;
  damping: number;
}

export interface Dispersion {
  /** The permittivity at infinite frequency. */
  instant: number;
  poles: Pole[];
  /** The largest error over the band, as a multiple of what is aimed at. */
  misfit: number;
}

const SAMPLES = 17;
const MOST_POLES = 6;
/** The error aimed at in the index. It is well below that of any grid, and it spares silica a pole. */
const INDEX_ERROR = 1e-3;
const METAL_ERROR = 5e-3;
const LOSS_ERROR = 0.02;
const DAMPINGS = [0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 30];

const response = ({ strength, resonance, damping }: Pole, k: number, friction = k): Complex =>
  C.div(C.complex(strength), C.complex(resonance ** 2 - k * k, -damping * friction));

/** The permittivity that a wave of frequency k meets when the poles are stepped by central differences. */
export function steppedPermittivity({ instant, poles }: Dispersion, k: number, timeStep: number): Complex {
  const stepped = steppedFrequency(k, timeStep);
  const friction = stepped * Math.cos((k * timeStep) / 2);
  return poles.reduce((sum, pole) => C.add(sum, response(pole, stepped, friction)), C.complex(instant));
}

/** It is infinite for a conductor. */
export const staticPermittivity = ({ instant, poles }: Dispersion): number =>
  poles.reduce((sum, { strength, resonance }) => sum + strength / resonance ** 2, instant);

export const steppedFrequency = (k: number, timeStep: number): number =>
  (2 / timeStep) * Math.sin((k * timeStep) / 2);

/** The update is stable while ε at the Nyquist frequency is at least Δt² Σ 1/Δ², where `curl` is that sum. */
export function longestStep({ instant, poles }: Dispersion, curl: number): number {
  const isStable = (step: number): boolean =>
    poles.every(({ resonance }) => resonance * step < 2) &&
    poles.reduce((sum, pole) => sum + response(pole, 2 / step, 0).re, instant) >= step * step * curl;
  let [low, high] = [0, Math.sqrt(instant / curl)];
  for (let i = 0; i < 40; i++) {
    const middle = (low + high) / 2;
    if (isStable(middle)) low = middle;
    else high = middle;
  }
  return low;
}

function candidates(low: number, high: number, isLossy: boolean): Pole[] {
  const outside = [0, 0.5 * low, 0.8 * low, 1.25 * high, 1.6 * high, 2 * high, 3 * high];
  const inside = Array.from({ length: 9 }, (_, i) => low + ((high - low) * i) / 8);
  const pole = (resonance: number, damping: number): Pole => ({ strength: 1, resonance, damping });
  const damped = [...outside, ...inside].flatMap((at) => DAMPINGS.map((share) => pole(at, share * high)));
  return [...outside.map((at) => pole(at, 0)), ...(isLossy ? damped : [])];
}

/** Takes poles from a fixed list one at a time, and keeps every strength positive, so the fit has no gain. */
export function fitDispersion(permittivity: (k: number) => Complex, low: number, high: number): Dispersion {
  const ks = Array.from({ length: SAMPLES }, (_, i) => low + ((high - low) * i) / (SAMPLES - 1));
  const values = ks.map(permittivity);
  const loss = Math.max(0, ...values.map(({ im }) => im));
  const size = Math.max(...values.map(C.abs));
  const lowest = Math.min(...values.map(({ re }) => re));
  const realError = (lowest > 0 ? 2 * INDEX_ERROR * Math.sqrt(size) : METAL_ERROR * size) + LOSS_ERROR * loss;
  const weighed = (parts: Complex[]): Float64Array =>
    Float64Array.from(parts.flatMap(({ re, im }) => [re / realError, im / (LOSS_ERROR * loss + 1e-9)]));
  const [target, constant] = [weighed(values), weighed(ks.map(() => C.ONE))];
  const floor = lowest > 0 ? Math.min(1, lowest) : 1;
  const list = candidates(low, high, loss > 1e-9).map((pole) => ({
    pole,
    column: weighed(ks.map((k) => response(pole, k))),
  }));

  type Fit = Dispersion & { chosen: typeof list; cost: number };
  const fit = (chosen: typeof list): Fit => {
    const columns = chosen.map(({ column }) => column);
    let [instant, ...strengths] = linearFitter([constant, ...columns])(target);
    if (!(instant >= floor)) {
      instant = floor;
      strengths = [...linearFitter(columns)(target.map((value, i) => value - floor * constant[i]))];
    }
    const weights = Float64Array.from([instant, ...strengths], (weight) => -weight);
    const errors = addColumns(target, [constant, ...columns], weights);
    return {
      instant,
      poles: chosen.map(({ pole }, i) => ({ ...pole, strength: strengths[i] })),
      misfit: Math.max(...errors.map(Math.abs)),
      chosen,
      cost: strengths.every((strength) => strength > 0) ? dot(errors, errors) : Infinity,
    };
  };
  const bestWith = (kept: typeof list, rival: Fit): Fit =>
    list
      .filter((entry) => !kept.includes(entry))
      .map((entry) => fit([...kept, entry]))
      .reduce((best, next) => (next.cost < 0.999 * best.cost ? next : best), rival);

  let best = fit([]);
  for (let round = 0; round < MOST_POLES && best.misfit > 1; round++) {
    best = bestWith(best.chosen, best);
    // An early choice may be a poor one beside the later ones.
    for (const old of best.misfit > 1 ? best.chosen : []) {
      const others = best.chosen.filter((entry) => entry !== old);
      if (others.length < best.chosen.length) best = bestWith(others, best);
    }
  }
  return { instant: best.instant, poles: best.poles, misfit: best.misfit };
}
