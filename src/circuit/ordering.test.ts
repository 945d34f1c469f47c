import { expect, it } from "vitest";
import { solveWithPivoting } from "./pivoted-solver.ts";
import { planFor } from "./plan-cache.ts";
import { createSolver } from "./solver.ts";
import { networkOf, part } from "./test-circuits.ts";

/** A square array of reflecting couplers, each wired to the four around it. */
function mesh(size) {
  const [instances, connections] = [{}, {}];
  for (let x = 0; x < size; x++) {
    for (let y = 0; y < size; y++) {
      const interaction_length = 5 + ((7 * x + 3 * y) % 11);
      const settings = { interaction_length, coupling_length: 20, reflection: 0.05, insertion_loss: 0.2 };
      instances[`c${x}_${y}`] = part("directional_coupler", settings);
      if (x > 0) connections[`c${x}_${y},P0`] = `c${x - 1}_${y},P1`;
      if (y > 0) connections[`c${x}_${y},P2`] = `c${x}_${y - 1},P3`;
    }
  }
  const last = `c${size - 1}_${size - 1}`;
  return { instances, connections, ports: { a: "c0_0,P0", b: "c0_0,P2", c: `${last},P1` } };
}

it("dissects a mesh, and solves it as pivoting does", () => {
  const network = networkOf(mesh(14));
  const plan = planFor(network);
  // The greedy order takes 183,000.
  expect(plan.cost).toBeLessThan(130e3);
  const { values } = createSolver(network).solve(Float64Array.of(1.93e14));
  const pivoted = solveWithPivoting(network, plan, 1.93e14).values;
  expect(pivoted).toHaveLength(9);
  pivoted.forEach(({ re, im }, k) =>
    expect(Math.hypot(re - values[k].re[0], im - values[k].im[0])).toBeLessThan(1e-10),
  );
});
