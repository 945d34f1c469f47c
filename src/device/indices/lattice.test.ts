import { expect, it } from "vitest";
import { interpolateOnLattice } from "./lattice.ts";

function interpolate(f, point, tolerance) {
  const steps = interpolateOnLattice(point, [tolerance], function* (node) {
    return yield node;
  });
  for (let [step, samples] = [steps.next(), 0]; ; samples++) {
    if (step.done) return { value: step.value?.[0], samples };
    step = steps.next([f(...step.value)]);
  }
}

const smooth = (x, y, z) => Math.sin(x / 9) * Math.exp(y / 12) + z / 100;

// At x = 0 the second derivative by x vanishes, and all those by y.
it("meets its tolerance with few samples", () => {
  for (let i = 1; i < 50; i++) {
    const point = [i * 0.37, 3 - i * 0.113, i * 0.71];
    const { value, samples } = interpolate(smooth, point, 1e-5);
    expect(Math.abs(value - smooth(...point))).toBeLessThan(1e-5);
    expect(samples).toBeLessThan(30);
  }
});

it("needs one sample on a node", () => {
  expect(interpolate(smooth, [1, 2, 3], 1e-9)).toEqual({ value: smooth(1, 2, 3), samples: 1 });
});

it("is not misled by equal samples either side of a peak", () => {
  expect(interpolate((x) => (x - 0.5) ** 2, [0.4], 1e-6).value).toBeCloseTo(0.01, 12);
});

it("gives up on a kink, however near a node", () => {
  expect(interpolate((x) => Math.abs(x - 0.3), [1e-5], 1e-4).value).toBeUndefined();
});
