import { expect, it } from "vitest";
import { example } from "../physics/designs.fixture.ts";
import { runAnalysis } from "../run.ts";

it("warns when a ring's swing, and not its bias, takes its loss below zero", async () => {
  const warningsAt = async (propagation_loss) => {
    const design = structuredClone(example("ring-modulator"));
    Object.assign(design.instances.ring.settings, { propagation_loss });
    return (await runAnalysis({ ...design, analyses: { eye: { type: "eye", symbols: 64 } } })).warnings;
  };
  // The drive runs from −0.5 to −3.5 V, at 3 dB/cm/V.
  expect(await warningsAt("9 dB/cm")).toContainEqual(
    expect.stringContaining('"ring" gains power during the run'),
  );
  expect((await warningsAt("11 dB/cm")).join()).not.toContain("gains power");
});

it("refuses an electrical wave that runs backwards in time", () =>
  expect(runAnalysis(example("travelling-wave-modulator", { n_rf: -3 }))).rejects.toThrow(
    /"modulator" needs an n_rf/,
  ));
