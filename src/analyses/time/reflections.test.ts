import { expect, it } from "vitest";
import { analyse, circuit } from "./link.fixture.ts";

const SPECTRUM = { type: "spectrum", wavelength: { start: 1.55, stop: 1.55, points: 1 } };

/** A travelling-wave modulator, and behind it a lumped one that may be on the same net. */
async function warningsOf(line, source, isShared, analysis) {
  const design = circuit(
    {
      laser: ["cw_laser"],
      source: ["sine_source", { bias: 1, ...source }],
      tw: ["terminated_modulator", { length: 3000, ...line }],
      other: ["phase_modulator", { z0: 1e9 }],
    },
    ["laser,P0 tw,P0", "tw,P1 other,P0", "other,P1 out", "source,E0 tw,E0"].concat(
      isShared ? "other,E0 tw,E0" : [],
    ),
  );
  return (await analyse(design, analysis)).warnings.filter((warning) => warning.includes("reflections"));
}

const light = { type: "transient", duration: "50 ps", signals: ["out"] };

it("says by how much a mismatched line leaves its net wrong, in time and in a spectrum's bias", async () => {
  // 100 Ω takes 2/3 of the source, where 50 Ω takes 1/2.
  const warning = [expect.stringMatching(/"tw" loads its net as 50 Ω.* reflections of 33%/)];
  expect(await warningsOf({ z_load: 100 }, {}, true, light)).toEqual(warning);
  expect(await warningsOf({ z_load: 100 }, {}, true, SPECTRUM)).toEqual(warning);
  expect(await warningsOf({ z_load: 100 }, {}, false, { ...light, signals: ["tw,E0"] })).toEqual(warning);
});

it.each([
  ["is matched", { z0: 30 }, {}, true],
  ["has a stiff source", { z_load: 100 }, { impedance: 0 }, true],
  ["only senses its net", { z_load: 100, z_source: 50 }, {}, true],
  ["is alone on its net", { z_load: 100 }, {}, false],
])("says nothing of a line that %s", async (_, line, source, isShared) => {
  for (const analysis of [light, SPECTRUM])
    expect(await warningsOf(line, source, isShared, analysis)).toEqual([]);
});
