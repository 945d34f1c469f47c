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

const runLink = (analysis, cut) => {
  const design = structuredClone(example("ring-modulator"));
  delete design.connections[cut];
  return runAnalysis({ ...design, analyses: { analysis } });
};

it.each([
  ["laser,P0", '"laser" has no wire on P0, so it drives nothing'],
  ["driver,E0", '"driver" has no wire on E0, so it drives nothing'],
  ["ring,P1", '"pd" has no wire on P0, so no light reaches it'],
])("names the missing wire at %s, and takes no eye from the noise", async (cut, message) => {
  const { warnings } = await runLink({ type: "eye", symbols: 64 }, cut);
  expect(warnings).toEqual(
    expect.arrayContaining([expect.stringContaining(message), expect.stringContaining("hardly follows")]),
  );
});

it.each([
  [{ type: "transient", time_step: 1 }, 'spans more than 1,000 symbols of "driver"'],
  [{ type: "optical_spectrum", span: 1e9, resolution: 1e11 }, "wider than span"],
])("refuses %o", (analysis, message) => expect(runLink(analysis)).rejects.toThrow(message));

it("warns of a duration of less than one step", async () => {
  const { warnings } = await runLink({ type: "transient", duration: 1e-15 });
  expect(warnings).toEqual([expect.stringContaining("less than one time step")]);
});
