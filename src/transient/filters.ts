import type { Filter } from "../components/active/types.ts";
import * as C from "../numerics/complex.ts";
import type { Complex } from "../numerics/complex.ts";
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

/** The roots of the reverse Bessel polynomial, by the Durand–Kerner iteration. */
function besselPoles(order: number): Complex[] {
  const coefficients = [1];
  for (let k = order; k > 0; k--)
    coefficients.push((coefficients.at(-1)! * k * (2 * order - k + 1)) / (2 * (order - k + 1)));
  const roots = Array.from({ length: order }, (_, k) => C.polar(order, 0.4 + (2 * Math.PI * k) / order));
  for (let pass = 0; pass < 100; pass++) {
    roots.forEach((root, i) => {
      const value = coefficients.reduce(
        (sum, coefficient) => C.add(C.mul(sum, root), C.complex(coefficient)),
        C.ZERO,
      );
      const slope = roots.reduce((all, other, j) => (j === i ? all : C.mul(all, C.sub(root, other))), C.ONE);
      roots[i] = C.sub(root, C.div(value, slope));
    });
  }
  return roots;
}

/** The poles of the low-pass whose power is halved at 1 rad/s. */
function prototypePoles({ family, order }: Filter): Complex[] {
  const poles =
    family === "bessel"
      ? besselPoles(order)
      : Array.from({ length: order }, (_, k) =>
          C.polar(1, family === "rc" ? Math.PI : (Math.PI * (2 * k + order + 1)) / (2 * order)),
        );
  const gainAt = (omega: number): number =>
    poles.reduce((gain, pole) => (gain * C.abs(pole)) / Math.hypot(pole.re, pole.im - omega), 1);
  let [low, high] = [0, 10];
  for (let pass = 0; pass < 60; pass++) {
    if (gainAt((low + high) / 2) > Math.SQRT1_2) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return poles.map((pole) => C.scale(pole, 1 / low));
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
