import { expect, it } from "vitest";
import { junctionsOf } from "./junctions.ts";

const wire = (...coordinates) => coordinates.map(([x, y]) => ({ x, y }));

it("puts a dot where two wires from one port part ways, and on no plain corner", () => {
  const straight = wire([0, 0], [100, 0]);
  const branch = wire([0, 0], [50, 0], [50, 40], [100, 40]);
  expect(junctionsOf([straight, branch])).toEqual([[], [{ x: 50, y: 0 }]]);
});

it("puts no dot where unrelated wires touch", () => {
  expect(junctionsOf([wire([0, 0], [100, 0]), wire([20, -40], [20, 0], [60, 0])])).toEqual([[], []]);
});
