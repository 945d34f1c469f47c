import { describe, expect, it } from "vitest";
import { parseDesign, runAnalysis } from "../../analyses/run.ts";
import { C0 } from "../../design/constants.ts";

/** An S element at DC and at 10 GHz, each as its real and imaginary part. */
async function measure(component, settings, to) {
  const ports = { a: "x,E0", ...(to === "b" && { b: "x,E1" }) };
  const analyses = { rf: { type: "rf", frequency: { start: 0, stop: 1e10, points: 2 } } };
  const { s } = await runAnalysis(
    parseDesign({ version: 1, instances: { x: { component, settings } }, ports, analyses }),
  );
  const { re, im } = s[`a@0->${to}@0`];
  return [re[0], im[0], re[1], im[1]];
}

describe("in an RF analysis", () => {
  it.each([
    ["photodiode", { load: 150 }, "a", [0.5, 0, 0.5, 0]],
    [
      "terminated_modulator",
      { z0: 25, z_load: 50, n_rf: "1 + frequency/1e10", n_group: 2, length: C0 / 8e10 },
      "a",
      [0, 0, -0.6, 0],
    ],
    ["amplifier", { gain: 20, bandwidth: 1e10 }, "b", [10, 0, 0, -10 * Math.SQRT1_2]],
    [
      "electrical_filter",
      { cutoff: 1e10, family: "rc", order: 1, response: "high_pass" },
      "b",
      [0, 0, 0.5, 0.5],
    ],
  ])("%s has its small-signal response", async (component, settings, to, expected) => {
    expect(await measure(component, settings, to)).toEqual(expected.map((x) => expect.closeTo(x, 9)));
  });
});
