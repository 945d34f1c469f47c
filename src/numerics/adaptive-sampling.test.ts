import { expect, it } from "vitest";
import { sampleAdaptively } from "./adaptive-sampling.ts";
import * as C from "./complex.ts";
import { distance } from "./rational.ts";

function sample(functions, points = 1001) {
  const places = Array.from({ length: points }, (_, i) => i / (points - 1));
  const valuesAt = (place) => {
    const all = functions.map((f) => f(places[place]));
    return { re: Float64Array.from(all, ({ re }) => re), im: Float64Array.from(all, ({ im }) => im) };
  };
  const steps = sampleAdaptively(places, { tolerance: 1e-4, mostSamples: 400, steepestPhase: 500 });
  let step = steps.next();
  while (!step.done) step = steps.next(step.value.map(valuesAt));
  const { values, taken } = step.value;
  return {
    samples: taken.length,
    error: Math.max(...values.map((value, place) => distance(value, valuesAt(place)))),
  };
}

const ring = (turns, coupling) => (x) => {
  const trip = C.polar(0.999, 2 * Math.PI * turns * x + 1);
  return C.div(C.sub(C.complex(coupling), trip), C.sub(C.ONE, C.scale(trip, coupling)));
};

it.each([
  ["long delays", [(x) => C.polar(1, 300 * x + x * x), (x) => C.polar(0.1 + x / 2, 100 * x)], 20],
  ["a constant and a zero", [() => C.ONE, () => C.ZERO], 12],
  ["sharp resonances", [ring(5, 0.99)], 60],
  [
    "many functions",
    Array.from({ length: 30 }, (_, n) => (x) => C.mul(ring(2, 0.9)(x), C.polar(1, n * x))),
    80,
  ],
])("follows %s with few samples", (_, functions, most) => {
  const { samples, error } = sample(functions);
  expect(error).toBeLessThan(1e-4);
  expect(samples).toBeLessThanOrEqual(most);
});

it("samples every place of what no interpolant follows", () => {
  expect(sample([(x) => C.polar(1, 1e5 * x ** 3)], 40)).toEqual({ samples: 40, error: 0 });
});
