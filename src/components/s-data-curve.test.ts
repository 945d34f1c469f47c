import { describe, expect, it } from "vitest";
import { C0 } from "../design/constants.ts";
import { linspace } from "../design/grid.ts";
import * as C from "../numerics/complex.ts";
import { curveThrough } from "./s-data-curve.ts";

const even = linspace(187e12, 200e12, 101);
const evenInWavelength = linspace(1.6, 1.5, 101).map((wavelength) => C0 / wavelength);
const STEP = even[1] - even[0];

function worstError(frequency, exact, delay) {
  const values = { re: frequency.map((f) => exact(f).re), im: frequency.map((f) => exact(f).im) };
  const at = linspace(frequency[0], frequency.at(-1), 1777);
  const out = C.complexArray(at.length);
  curveThrough(frequency, { values, delay }).fill(at, out);
  return Math.max(...at.map((f, i) => C.abs(C.sub(exact(f), C.complex(out.re[i], out.im[i])))));
}

/** Its phase moves `step` a sample, and that changes by a tenth across the band. */
const guide = (step) => (f) => {
  const x = (f - 193.5e12) / STEP;
  return C.polar(0.9 - 1e-3 * x, step * x * (1 + x / 2000 + (x / 1000) ** 2));
};

/** A critically coupled resonance with a full width of five samples. */
const notch = (centre) => (f) => {
  const x = C.complex(0, -(f - centre) / (2.5 * STEP));
  return C.div(x, C.add(C.ONE, x));
};

describe.each([
  ["frequency", even],
  ["wavelength", evenInWavelength],
])("samples even in %s", (_, frequency) => {
  it.each([0, 1.5, -1.5, 2.8])("follow a guide at %f rad a sample", (step) => {
    expect(worstError(frequency, guide(step))).toBeLessThan(1e-8);
  });

  it("follow a guide at 20 rad a sample, given its delay", () => {
    expect(worstError(frequency, guide(20), 20 / (2 * Math.PI * STEP))).toBeLessThan(1e-8);
  });

  it.each([0, 0.25, 0.5])("pass through a null that lies %f of the way between two", (fraction) => {
    const resonance = notch(frequency[50] + fraction * STEP);
    expect(worstError(frequency, resonance)).toBeLessThan(2e-4);
    expect(worstError(frequency, (f) => C.mul(resonance(f), guide(1.5)(f)))).toBeLessThan(2e-4);
  });

  it("follow a ring at two samples a linewidth", () => {
    const ring = (f) => {
      const trip = C.polar(1, (2 * Math.PI * f) / (30 * STEP));
      return C.div(C.scale(C.sub(C.ONE, trip), 0.9), C.sub(C.ONE, C.scale(trip, 0.81)));
    };
    expect(worstError(frequency, ring)).toBeLessThan(1e-3);
  });

  it("do not make resonances of noise", () => {
    const noise = new Map([...frequency].map((f, i) => [f, 1e-3 * Math.sin(i ** 3)]));
    expect(worstError(frequency, (f) => C.complex(0.5 + (noise.get(f) ?? 0)))).toBeLessThan(2e-3);
  });

  it("follow an interferometer's fringes", () => {
    const arms = (f) => C.scale(C.add(guide(1.2)(f), guide(1.8)(f)), 0.5);
    expect(worstError(frequency, arms)).toBeLessThan(1e-3);
  });

  it("keep an all-pass resonance lossless", () => {
    const allPass = (f) => C.polar(1, 2 * Math.atan((f - 193.3e12) / (2.5 * STEP)));
    expect(worstError(frequency, allPass)).toBeLessThan(2e-4);
  });
});

it("does not swing between noisy samples that are unevenly spaced", () => {
  const frequency = Float64Array.of(190, 191, 192, 192.001, 192.002, 193, 194).map((f) => f * 1e12);
  const noisy = (f) => C.complex(f === frequency[3] ? 0.501 : 0.5);
  expect(worstError(frequency, noisy)).toBeLessThan(2e-3);
});

it.each([1, 2, 3])("works with %i samples", (points) => {
  expect(worstError(even.slice(0, points), () => C.complex(0.3, -0.4))).toBeLessThan(1e-12);
});
