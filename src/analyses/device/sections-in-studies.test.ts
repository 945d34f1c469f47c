import { beforeEach, expect, it } from "vitest";
import { forgetFamilies } from "../../device/indices/family.ts";
import { forgetSolves } from "../../device/indices/solves.ts";
import { withSweep } from "../fit/test-bench.ts";
import { parseDesign, runAnalysis } from "../run.ts";

const [CORE, CLADDING, LENGTH] = [3.476, 1.444, 12];

/** The root of a symmetric slab's TE₀ equation, tan(κh/2) = γ/κ. */
function slabIndex(height, wavelength) {
  let [low, high] = [CLADDING, CORE];
  while (high - low > 1e-12) {
    const n = (low + high) / 2;
    const [across, decay] = [Math.sqrt(CORE ** 2 - n * n), Math.sqrt(n * n - CLADDING ** 2)];
    if ((Math.PI * height * across) / wavelength > Math.atan(decay / across)) low = n;
    else high = n;
  }
  return low;
}

const crossPower = (height, wavelength) =>
  Math.cos((Math.PI * slabIndex(height, wavelength) * LENGTH) / wavelength) ** 2;

/** An interferometer with a slab in one arm. */
const designWith = (study) =>
  parseDesign({
    version: 1,
    parameters: { height: 0.22 },
    materials: { core: { type: "constant", index: CORE }, cladding: { type: "constant", index: CLADDING } },
    cross_sections: {
      slab: {
        background: "cladding",
        shapes: [{ name: "core", type: "layer", material: "core", from: 0, to: "height" }],
      },
    },
    instances: {
      a: { component: "coupler" },
      arm: { component: "waveguide", settings: { cross_section: "slab", length: LENGTH } },
      b: { component: "coupler" },
    },
    connections: { "a,P2": "arm,P0", "arm,P1": "b,P0", "a,P3": "b,P1" },
    ports: { in: "a,P0", cross: "b,P3" },
    analyses: {
      study,
      spectrum: {
        type: "spectrum",
        wavelength: { start: 1.5, stop: 1.6, points: 21 },
        metrics: { dip: { measure: "resonance", from: "in", to: "cross", near: 1.55, feature: "dip" } },
      },
    },
  });

beforeEach(() => {
  forgetSolves();
  forgetFamilies();
});

it("a sweep of a dimension moves the spectrum as the exact mode does, and outlives a bad point", async () => {
  const values = [0.183, 0, 0.251];
  const { curves, warnings } = await runAnalysis(
    designWith({ type: "sweep", vary: [{ target: "height", values }], metrics: [], curves: ["in->cross"] }),
  );
  for (const i of [0, 2]) {
    const { wavelength, power } = curves[i];
    wavelength.forEach((at, k) =>
      expect(power["in@0->cross@0"][k]).toBeCloseTo(crossPower(values[i], at), 2),
    );
  }
  expect(warnings).toEqual([expect.stringContaining("empty")]);
});

it("an optimisation finds the dimension that puts a dip at its goal", async () => {
  const result = await runAnalysis(
    designWith({
      type: "optimize",
      variables: [{ target: "height", min: 0.22, max: 0.24 }],
      goals: [{ metric: "dip", goal: "equal", value: 1535 }],
      evaluations: 150,
    }),
  );
  expect(crossPower(result.variables[0].best, 1.535)).toBeLessThan(1e-4);
});

it("a fit recovers the dimension behind a measurement", async () => {
  const study = { type: "fit", vary: { height: { min: 0.21, max: 0.235 } }, envelope_degree: 2 };
  const cross = (wavelength) => crossPower(0.2263, wavelength);
  const { values } = await runAnalysis(
    withSweep(designWith(study), { cross }, { start: 1.48, stop: 1.62, points: 201, floor: -60 }),
  );
  expect(values[0].value).toBeCloseTo(0.2263, 4);
});
