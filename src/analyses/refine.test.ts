import { describe, expect, it } from "vitest";
import { C0 } from "../design/constants.ts";
import { findInterval } from "../numerics/interpolate.ts";
import { createContext } from "./context.ts";
import { airy, coupledRings, designOf, mzi, ring } from "./metrics/circuits.fixture.ts";
import { delaySpread } from "./refine-delay.ts";
import { refineCurves } from "./refine-plot.ts";
import { powerOf } from "./refine.ts";
import { prepareResponse } from "./response.ts";

const ELEMENT = "in@0->out@0";

function prepare(parts) {
  const design = designOf(parts, {}, { points: 11 });
  return prepareResponse(design, design.analyses.spectrum, "spectrum");
}

const refine = (response) => refineCurves(response, [ELEMENT], response.band, createContext("spectrum"));

describe("refining a plot", () => {
  it("draws dips of Q 1e6 to within 1% by straight lines, on a few thousand points", async () => {
    const values = { length: 60, kappa: 0.022, propagation_loss: 3.5e-5 };
    const response = prepare(ring(values, 1));
    const { curves, problems } = await refine(response);
    const [x, y] = [curves.frequency, powerOf(curves.s[ELEMENT])];
    expect(problems).toEqual([]);
    expect(x.length).toBeLessThan(4000);
    expect([...x]).toEqual(expect.arrayContaining([...response.grid.frequency]));
    const { resonance, qDip, spacing } = airy(values, 1);
    const centre = (1e3 * C0) / resonance;
    const probes = Float64Array.from(
      { length: 900 },
      (_, n) => centre + ((n % 9) - 4) * spacing + ((n - 450) * centre) / qDip / 100,
    );
    const exact = powerOf(response.solver.solve(probes).values[response.names.indexOf(ELEMENT)]);
    const errors = probes.map((f, n) => {
      const i = findInterval(x, f);
      return Math.abs(y[i] + ((y[i + 1] - y[i]) * (f - x[i])) / (x[i + 1] - x[i]) - exact[n]);
    });
    expect(Math.max(...errors)).toBeLessThan(0.01);
  });

  it("says when the fringes are too many to draw", async () => {
    const { curves, problems } = await refine(prepare(mzi(1e7)));
    expect(curves).toBeUndefined();
    expect(problems).toMatchObject([{ severity: "warning", code: "point-budget" }]);
  });

  it.each([
    [mzi(500), 500],
    [coupledRings([0.2, 0.02, 0.02, 0.2]), 3 * 62],
  ])("bounds the delay by the arms and the loops", (parts, length) => {
    const { network, solver, band } = prepare(parts);
    expect((delaySpread(network, solver.elements, band) * C0) / 4.18).toBeCloseTo(length, 6);
  });
});
