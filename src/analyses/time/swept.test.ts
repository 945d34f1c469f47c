import { expect, it } from "vitest";
import { C0 } from "../../design/constants.ts";
import { example } from "../physics/designs.fixture.ts";
import { runAnalysis } from "../run.ts";

function swept(name, analyses, target, values) {
  const design = example(name);
  const sweep = { type: "sweep", analysis: Object.keys(analyses)[0], vary: [{ target, values }] };
  return runAnalysis({ ...design, analyses: { sweep, ...analyses } });
}

it("a sweep of a response gives the walk-off bandwidth at each length", async () => {
  const response = { type: "eo_response", quantity: "phase", signal: "out" };
  const result = await swept("travelling-wave-modulator", { response }, "length", [1000, 4000]);
  [1000, 4000].forEach((length, i) =>
    expect((result.metrics.bandwidth_hz[i] * length) / C0).toBeCloseTo(0.443, 3),
  );
});

it("each point of a sweep of an eye equals a run of its own, noise included", async () => {
  const eye = { type: "eye", symbols: 64 };
  const { metrics: series } = await swept("ring-modulator", { eye }, "bias", [-1, -3]);
  const { metrics } = await runAnalysis({ ...example("ring-modulator", { bias: -3 }), analyses: { eye } });
  expect([series.q_factor[1], series.oma[1]]).toEqual([metrics.q_factor, metrics.oma]);
  expect(series.oma[0]).not.toBe(metrics.oma);
});
