import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";
import type { Filter } from "./types.ts";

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
export function prototypePoles({ family, order }: Filter): Complex[] {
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

/** The filter's response against frequency in Hz, with time as exp(+jωt). */
export function filterResponse(filter: Filter): (frequency: number) => Complex {
  const poles = prototypePoles(filter);
  return (frequency) => {
    const s = C.complex(0, frequency / filter.cutoff);
    const [top, bottom] = filter.highPass ? [s, C.ONE] : [C.ONE, s];
    return poles.map((pole) => C.div(top, C.sub(top, C.div(bottom, pole)))).reduce(C.mul);
  };
}
