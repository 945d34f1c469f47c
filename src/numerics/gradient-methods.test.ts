import { expect, it } from "vitest";
import { adam, lbfgs } from "./gradient-methods.ts";

const rosenbrock = ([x, y]) => ({
  x: [x, y],
  value: (1 - x) ** 2 + 100 * (y - x * x) ** 2,
  gradient: [-2 * (1 - x) - 400 * x * (y - x * x), 200 * (y - x * x)],
});

function minimise(method, steps, max) {
  let [x, memory] = [[-1.2, 1], { vectors: [] }];
  for (let step = 1; step <= steps; step++) {
    const moved = method(rosenbrock(x), memory, { min: [-2, -2], max, rate: 0.1, step });
    if (!moved.next) break;
    [x, memory] = [moved.next, moved.memory];
  }
  return x;
}

it("L-BFGS finds the bottom of Rosenbrock's valley, or its lowest point within bounds", () => {
  expect(minimise(lbfgs, 200, [2, 2])).toEqual([1, 1].map((value) => expect.closeTo(value, 3)));
  expect(minimise(lbfgs, 200, [0.5, 2])).toEqual([0.5, expect.closeTo(0.25, 3)]);
});

it("Adam's first step is its rate, downhill along every axis", () => {
  expect(minimise(adam, 1, [2, 2])).toEqual([-1.1, 1.1].map((value) => expect.closeTo(value, 8)));
});
