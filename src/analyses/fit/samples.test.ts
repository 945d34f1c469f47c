import { existsSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readMeasurement } from "../../formats/measurement/index.ts";
import { storeMeasurement } from "../../formats/measurement/stored.ts";
import { parseDesign } from "../run.ts";
import { mziDesign, ringDesign, runFit } from "./test-bench.ts";

const samples = new URL("../../../../shared/samples/measured/", import.meta.url);
const example = (name) =>
  parseDesign(readFileSync(new URL(`../../../examples/${name}.etalon.json`, import.meta.url), "utf8"));

async function fitTo(name, design, settings) {
  const sweep = storeMeasurement(readMeasurement({ name, bytes: readFileSync(new URL(name, samples)) }));
  const { metrics, problems } = await runFit({ ...design, measurements: { sweep } }, undefined, settings);
  expect(problems.map(({ code }) => code)).not.toContain("poor-fit");
  return metrics;
}

describe.skipIf(!existsSync(samples))(
  "measured samples (skipped without the shared folder)",
  { timeout: 90_000 },
  () => {
    const length = 2 * Math.PI * 10;

    it.each([
      ["the example", example("add-drop-ring")],
      ["a poor start", ringDesign({ length, n_eff: 2, n_group: 2.5, kappa1: 0.8, kappa2: 0.05 })],
    ])("gives a ring a plausible group index, loss and coupling from %s", async (_, design) => {
      const metrics = await fitTo("LukasC_RingDoubleTER10g100_1495.mat", design);
      // The drop port peaks at 1540.01 and 1558.25 nm, two orders apart.
      expect(metrics["ring.n_group"]).toBeCloseTo((2 * 1.54001 * 1.55825) / (0.01824 * length), 1);
      expect(metrics["ring.propagation_loss"]).toBeLessThan(30e-4);
      for (const name of ["ring.kappa1", "ring.kappa2"])
        expect(Math.abs(metrics[name] - 0.3)).toBeLessThan(0.12);
      expect(metrics.residual_rms_db).toBeLessThan(1);
    });

    it("finds the group index of a strip guide in an MZI", async () => {
      const metrics = await fitTo("MZI_data.mat", mziDesign({ dL: 200, ng: 3 }));
      expect(metrics.ng).toBeCloseTo(4.18, 1);
      expect(metrics.residual_rms_db).toBeLessThan(1);
    });

    it("follows both outputs of an O-band MZI of unknown length", async () => {
      const vary = { dL: { min: 5, max: 1000 }, neff: {}, split: {} };
      expect(
        (
          await fitTo("mzi_swg_oband.csv", mziDesign({ dL: 50 }), {
            vary,
            channels: { channel_1: "in->cross", channel_2: "in->bar" },
          })
        ).residual_rms_db,
      ).toBeLessThan(0.5);
    });

    it("finds the passband of two grating couplers", async () => {
      const grating = { component: "grating_coupler" };
      const design = {
        ...ringDesign({}),
        instances: { a: grating, b: grating },
        connections: { "a,P1": "b,P1" },
        ports: { in: "a,P0", out: "b,P0" },
      };
      const metrics = await fitTo("gc_sweep.csv", design);
      // The highest reading is −10.99 dB, at 1558.72 nm.
      expect(metrics["*.center_wavelength"]).toBeCloseTo(1.5587, 2);
      expect(Math.abs(2 * metrics["*.insertion_loss"] - 10.99)).toBeLessThan(1);
    });
  },
);
