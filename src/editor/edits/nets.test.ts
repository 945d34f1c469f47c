import fc from "fast-check";
import { expect, it } from "vitest";
import { connectionsOf, netOf } from "./nets.ts";

const port = fc.integer({ min: 0, max: 11 }).map((n) => `r${n},E0`);
const wires = fc.array(
  fc.tuple(port, port).filter(([a, b]) => a !== b),
  { maxLength: 20 },
);

it("writes any wires as a map that joins the same nets", () => {
  fc.assert(
    fc.property(wires, (drawn) => {
      const stored = Object.entries(connectionsOf(drawn));
      for (const end of drawn.flat()) expect(netOf(stored, end)).toEqual(netOf(drawn, end));
    }),
    { seed: 5, numRuns: 300 },
  );
});

it("keeps every wire of a tree", () => {
  const star = ["b", "c", "d"].map((end) => ["a", end]);
  const stored = Object.entries(connectionsOf([...star, ["e", "f"], ["b", "e"]]));
  expect(stored.map((ends) => ends.sort().join("")).sort()).toEqual(["ab", "ac", "ad", "be", "ef"]);
});
