import { describe, expect, it } from "vitest";
import { createContext } from "../../../analyses/context.ts";
import { airy, designOf, ring } from "../../../analyses/metrics/circuits.fixture.ts";
import { C0 } from "../../../design/constants.ts";
import { linspace } from "../../../design/grid.ts";
import { thinned } from "./points.ts";
import { drawSpectrum } from "./solve.ts";

const draw = (design, choices) =>
  drawSpectrum(
    {
      design,
      analysis: "spectrum",
      input: "",
      shown: [],
      hidden: [],
      quantity: "dB",
      unwrap: true,
      ...choices,
    },
    createContext("spectrum"),
  );

describe("the live spectrum", () => {
  it("leaves many narrow resonances to a full drawing, which has each at its depth", async () => {
    const values = { length: 1000, kappa: 0.08, propagation_loss: 3.5e-5 };
    const design = designOf(ring(values, 1), {}, { points: 101 });
    expect((await draw(design, { effort: "quick" })).measured).toBeUndefined();
    const { curves, measured, band } = await draw(design, { effort: "full" });
    const { throughExtinction, spacing } = airy(values, 1);
    const y = thinned(curves[0], undefined).values;
    const dips = y.filter(
      (value, i) => value < y[i - 1] && value <= y[i + 1] && value < 0.2 - throughExtinction,
    );
    expect(measured.problems).toEqual([]);
    expect(y.length).toBeLessThan(curves[0].values.length);
    expect(Math.abs(dips.length - (band.high - band.low) / spacing)).toBeLessThan(1);
  });

  it("finds the group delay of a lossless ring, whose power is flat", async () => {
    const design = designOf(ring({ length: 60, kappa: 0.02, propagation_loss: 0 }, 1), {}, { points: 11 });
    const { curves } = await draw(design, { effort: "full", quantity: "delay" });
    const t = Math.sqrt(1 - 0.02 ** 2);
    const peak = (1e12 * 4.18 * 60 * (1 + t)) / (1 - t) / C0;
    expect(Math.max(...curves[0].values) / peak).toBeCloseTo(1, 1);
  });

  it("gives the grid as it was asked for, whatever the zoom", async () => {
    const design = designOf(ring({ length: 60, kappa: 0.2, propagation_loss: 0 }), {}, { points: 11 });
    const { curves } = await draw(design, { effort: "grid", zoom: [1.55, 1.551] });
    expect(curves[0].wavelength).toEqual(linspace(1.5, 1.6, 11));
  });
});
