import { describe, expect, it } from "vitest";
import * as C from "../numerics/complex.ts";
import { randomStream } from "../numerics/random.ts";
import { addDelay, addTaps, delayError, delayFilter } from "./delay.ts";
import { eliminate, substitute } from "./eliminate.ts";
import { fitTaps } from "./fit-taps.ts";
import { Machine } from "./machine.ts";
import { symbolsOf } from "./prbs.ts";
import { Program } from "./program.ts";
import { Inlet } from "./sources.ts";

const random = randomStream(1, "transient");
const noise = (length) => ({
  re: Float64Array.from({ length }, () => random.normal()),
  im: Float64Array.from({ length }, () => random.normal()),
});

/** Feeds samples through what `add` puts in a program, in calls of uneven length. */
function filtered(input, add) {
  const program = new Program();
  const inlet = new Inlet(program.signal(-1));
  program.units.push(inlet);
  const out = add(program, inlet.writes[0]);
  const machine = new Machine(program, [out], {});
  machine.reset();
  inlet.feed(input);
  const output = [];
  const { re, im, base } = machine.memory;
  while (output.length < input.re.length) {
    machine.advance(Math.min(1 + random.integer(700), input.re.length - output.length), (from, to) => {
      for (let n = from; n < to; n++) output.push(C.complex(re[base[out] + n], im[base[out] + n]));
    });
  }
  return output;
}

describe("filters", () => {
  it.each([5, 33, 34, 300, 4096])("%d taps give the direct sum", (length) => {
    const [taps, input] = [noise(length), noise(7000)];
    const output = filtered(input, (program, signal) => addTaps(program, -1, signal, 3, taps));
    for (let n = 0; n < 7000; n += 97) {
      let sum = C.ZERO;
      for (let k = 0; k < Math.min(length, n - 2); k++)
        sum = C.add(
          sum,
          C.mul(C.complex(taps.re[k], taps.im[k]), C.complex(input.re[n - 3 - k], input.im[n - 3 - k])),
        );
      expect(C.abs(C.sub(output[n], sum))).toBeLessThan(1e-10);
    }
  });

  it.each([0.3, 1, 1.2, 2.7, 255.5, 700.25, 3000])("delays a tone by %d steps", (steps) => {
    const angles = Float64Array.from({ length: 4000 }, (_, n) => -0.05 * n);
    for (const looped of [false, true]) {
      const output = filtered({ re: angles.map(Math.cos), im: angles.map(Math.sin) }, (program, signal) => {
        const read = addDelay(program, -1, signal, delayFilter(steps, looped));
        return program.row(-1, () => [{ ...read, weight: C.ONE }]);
      });
      expect(C.abs(C.sub(output[3999], C.polar(1, -0.05 * (3999 - steps))))).toBeLessThan(1e-5);
      expect(delayError(delayFilter(steps, looped), steps, 0.05)).toBeLessThan(1e-5);
    }
  });

  it("fits a resonance with an echo, exactly at the carrier", () => {
    const response = (offset) =>
      C.add(
        C.div(C.complex(0.004), C.complex(0.005, 0.03 - 2 * Math.PI * offset)),
        C.polar(0.1, 2 * Math.PI * offset * 300.4),
      );
    const at = (offsets) => ({
      re: offsets.map((f) => response(f).re),
      im: offsets.map((f) => response(f).im),
    });
    const { lag, taps, error } = fitTaps(
      { at, known: [-0.5, 0.5] },
      { most: 4096, leastLag: 0, looped: false },
    );
    const fitted = (f) =>
      taps.re.reduce(
        (sum, re, n) => C.add(sum, C.mul(C.complex(re, taps.im[n]), C.polar(1, 2 * Math.PI * f * (n + lag)))),
        C.ZERO,
      );
    expect(error).toBeLessThan(1e-3);
    expect(C.abs(C.sub(fitted(0), response(0)))).toBeLessThan(1e-12);
    for (let f = -0.12; f < 0.12; f += 0.0031)
      expect(C.abs(C.sub(fitted(f), response(f)))).toBeLessThan(1.2 * error);
  });
});

it("elimination solves x = b + Ax", () => {
  const value = () => C.complex(random.normal(0, 0.2), random.normal(0, 0.2));
  const rows = Array.from({ length: 40 }, () => new Map([0, 1, 2].map(() => [random.integer(40), value()])));
  const b = rows.map(value);
  const x = substitute(
    eliminate(
      rows.map((row) => new Map(row)),
      () => expect.unreachable(),
    ),
    b,
  );
  rows.forEach((row, i) => {
    const sum = [...row].reduce((all, [j, weight]) => C.add(all, C.mul(weight, x[j])), b[i]);
    expect(C.abs(C.sub(sum, x[i]))).toBeLessThan(1e-12);
  });
});

describe("PRBS", () => {
  const bits = (order, length, seed) => Array.from({ length }, symbolsOf({ order, levels: 2, seed }, "a"));

  it.each([7, 15])("%d takes every word but zero once in its period", (order) => {
    const period = 2 ** order - 1;
    const text = bits(order, period + order).join("");
    expect(new Set(Array.from({ length: period }, (_, k) => text.slice(k, k + order))).size).toBe(period);
    expect(text.slice(period)).toBe(text.slice(0, order));
  });

  it("31 follows x³¹ + x²⁸ + 1, and its seed", () => {
    const sequence = bits(31, 3000, 5);
    expect(sequence.slice(31)).toEqual(sequence.slice(31).map((_, k) => sequence[k] ^ sequence[k + 3]));
    expect(sequence.filter(Boolean).length / 3000).toBeCloseTo(0.5, 1);
    expect(bits(31, 100, 6)).not.toEqual(sequence.slice(0, 100));
  });
});
