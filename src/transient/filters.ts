import { prototypePoles } from "../components/active/filter-poles.ts";
import type { Filter } from "../components/active/types.ts";
import * as C from "../numerics/complex.ts";
import { type Program, type Signal, tap } from "./program.ts";

/** y[n] = keep · y[n − 1] + now · x[n] + before · x[n − 1]: a first-order low-pass, exact for straight lines between samples. */
export function firstOrder(
  timeConstant: number,
  timeStep: number,
): { keep: number; now: number; before: number } {
  const ratio = timeStep / timeConstant;
  const lost = -Math.expm1(-ratio);
  const now = ratio < 1e-4 ? ratio / 2 - ratio ** 2 / 6 : 1 - lost / ratio;
  return { keep: 1 - lost, now, before: lost - now };
}

export function addLowPass(
  program: Program,
  owner: number,
  input: Signal,
  timeConstant: number,
  timeStep: number,
): Signal {
  if (timeConstant === 0) return input;
  const { keep, now, before } = firstOrder(timeConstant, timeStep);
  return program.row(owner, (out) => [tap(out, keep, 1), tap(input, now), tap(input, before, 1)]);
}

/** A cutoff above this, in cycles a step, is out of the samples' reach. */
export const HIGHEST_CUTOFF = 0.4;

/**
 * One complex section for each pole, by the bilinear transform with the cutoff kept in place. Unlike real
 * second-order sections, these stay accurate when the cutoff is a millionth of the sample rate.
 */
export function addFilter(
  program: Program,
  owner: number,
  input: Signal,
  filter: Filter,
  timeStep: number,
): Signal {
  const cycles = filter.cutoff * timeStep;
  const warp = cycles < HIGHEST_CUTOFF ? Math.tan(Math.PI * cycles) : Math.PI * cycles;
  return prototypePoles(filter).reduce((before, prototype) => {
    const pole = C.scale(filter.highPass ? C.div(C.ONE, prototype) : prototype, warp);
    const scale = C.div(C.ONE, C.sub(C.ONE, pole));
    const now = filter.highPass ? scale : C.mul(C.scale(pole, -1), scale);
    return program.row(owner, (out) => [
      tap(before, now),
      tap(before, C.scale(now, filter.highPass ? -1 : 1), 1),
      tap(out, C.mul(C.add(C.ONE, pole), scale), 1),
    ]);
  }, input);
}
