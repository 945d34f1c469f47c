import * as C from "../numerics/complex.ts";
import type { Complex, ComplexArray } from "../numerics/complex.ts";
import { clamp } from "../numerics/real.ts";

/** The fourth divided difference of y(j) over the five points about x[centre], in units of `step`. */
function fourthDifference(x: Float64Array, centre: number, step: number, y: (j: number) => Complex): Complex {
  let sum = C.ZERO;
  for (let j = centre - 2; j <= centre + 2; j++) {
    let weight = 1;
    for (let k = centre - 2; k <= centre + 2; k++) if (k !== j) weight *= step / (x[j] - x[k]);
    sum = C.add(sum, C.scale(y(j), weight));
  }
  return sum;
}

/** The p for which (x − p) z is a cubic over the five points about x[centre]. */
function poleNear(x: Float64Array, { re, im }: ComplexArray, centre: number): Complex {
  const step = x[centre + 1] - x[centre];
  const z = (j: number): Complex => C.complex(re[j], im[j]);
  const moment = fourthDifference(x, centre, step, (j) => C.scale(z(j), x[j] - x[centre]));
  return C.add(C.complex(x[centre]), C.div(moment, fourthDifference(x, centre, step, z)));
}

/** The polynomial through (x − pole) z at six points from x[first], divided by x − pole again. */
function overPole(
  x: Float64Array,
  { re, im }: ComplexArray,
  first: number,
  pole: Complex,
): (at: number) => Complex {
  const offset = (at: number): Complex => C.complex(at - pole.re, -pole.im);
  return (at) => {
    let sum = C.ZERO;
    for (let j = first; j < first + 6; j++) {
      let weight = 1;
      for (let k = first; k < first + 6; k++) if (k !== j) weight *= (at - x[k]) / (x[j] - x[k]);
      sum = C.add(sum, C.scale(C.mul(offset(x[j]), C.complex(re[j], im[j])), weight));
    }
    return C.div(sum, offset(at));
  };
}

/** In steps: how well two estimates of a pole must agree, and how far from an interval it still matters. */
const [AGREEMENT, REACH] = [0.25, 8];

/**
 * Rational curves for the intervals beside a resonance, which a polynomial follows only when it is finely
 * sampled. A resonance shows as a pole on which neighbouring samples agree. Noise and fringes give none.
 */
export function resonantIntervals(x: Float64Array, z: ComplexArray): Map<number, (at: number) => Complex> {
  const curves = new Map<number, (at: number) => Complex>();
  if (x.length < 6) return curves;
  const poles = Array.from({ length: x.length - 4 }, (_, i) => poleNear(x, z, i + 2));
  for (let i = 0; i < x.length - 1; i++) {
    const first = clamp(i - 2, 0, x.length - 6);
    const step = x[i + 1] - x[i];
    const pole = C.scale(C.add(poles[first], poles[first + 1]), 0.5);
    const agree =
      C.abs(C.sub(poles[first], poles[first + 1])) < AGREEMENT * Math.min(step, Math.abs(pole.im));
    // A lone bad sample looks like a pole on the real axis.
    const isNear = Math.abs(pole.im) > step / 10 && Math.hypot(pole.re - x[i], pole.im) < REACH * step;
    const isEven = [0, 1, 2, 3, 4].every((k) => x[first + k + 1] - x[first + k] > step / 3);
    if (agree && isNear && isEven) curves.set(i, overPole(x, z, first, pole));
  }
  return curves;
}
