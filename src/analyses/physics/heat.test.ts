import { expect, it, vi } from "vitest";
import { parseDesign, runAnalysis } from "../run.ts";
import { designOf, layer, wall } from "./designs.fixture.ts";

vi.setConfig({ testTimeout: 60_000 });

const run = (section, more = {}) =>
  runAnalysis(parseDesign(designOf(section, { type: "heat", points: 1, ...more })));
const expectNear = (found, wanted, share) =>
  expect(Math.abs(found / wanted - 1), `${found} beside ${wanted}`).toBeLessThan(share);
const COLD = { type: "temperature", name: "cold", side: "left" };
const slab = (more) => ({ shapes: [layer("core", "SiO2", 0, 2)], thermal_boundaries: [COLD], ...more });

it("carries a flux through a slab to convection", async () => {
  const thermal_boundaries = [
    { type: "flux", name: "in", side: "left", flux: 1e6 },
    { type: "convection", name: "out", side: "right", coefficient: 1e5, temperature: "310 K" },
  ];
  const { metrics } = await run(slab({ thermal_boundaries }));
  expectNear(metrics.peak_rise_K, 10 + 10 + 2 / 1.38, 1e-9);
  expect(metrics.energy_imbalance).toBeLessThan(1e-9);
});

it("warns of a temperature that no device survives", async () => {
  const thermal_boundaries = [COLD, { type: "flux", name: "in", side: "right", flux: 1e9 }];
  expect((await run(slab({ thermal_boundaries }))).warnings).toEqual([
    expect.stringContaining("silicon melts"),
  ]);
});

it("rises as the slab's lowest mode does when that is the source", async () => {
  const heat_sources = [{ type: "density", name: "s", density: "1e-6 * sin(pi * x / 4)" }];
  const { metrics } = await run(slab({ heat_sources }), { transient: true });
  const decay = 1.38 * (Math.PI / 4e-6) ** 2;
  expectNear(metrics.peak_rise_K, 1e12 / decay, 1e-4);
  expectNear(metrics.time_constant_us, (1e6 * 1.64e6) / decay, 0.003);
  expectNear(metrics.rise_time_us, (Math.log(9) * 1e6 * 1.64e6) / decay, 0.006);
});

it("follows round outlines", async () => {
  const { metrics } = await run({
    background: "Cu",
    shapes: [
      { type: "circle", name: "sleeve", material: "SiO2", radius: 2 },
      { type: "circle", name: "core", material: "Si", radius: 0.5 },
    ],
    heat_sources: [{ type: "power", name: "p", region: "core", power: "10 mW" }],
    thermal_boundaries: [{ type: "temperature", name: "bath", region: "background" }],
    interfaces: [
      { name: "skin", between: ["core", "sleeve"], heat: { type: "resistance", resistance: 1e-6 } },
    ],
  });
  expectNear(metrics.flux_out_of_0_W_per_m2, 100 / (Math.PI * 1e-6), 1e-3);
  expectNear(metrics.core_rise_K, (100 / (2 * Math.PI)) * (Math.log(4) / 1.38 + 1 / (4 * 148) + 2), 0.01);
});

it("is the same in two dimensions as in one", async () => {
  const section = wall({ type: "resistance", resistance: 2e-8 });
  section.shapes.push({ type: "rectangle", name: "patch", material: "Si", x: 1, width: 0.5, height: 0.5 });
  const result = await run(section);
  expect(result.uniform).toBeUndefined();
  expectNear(result.metrics.flux_into_1_W_per_m2, 1433786360, 1e-7);
});

it("solves a nonlinear interface", async () => {
  const { metrics } = await run(wall({ type: "fluxterm", flux: "0.1 * (T0^4 - T1^4)" }));
  const flux = metrics.flux_out_of_0_W_per_m2;
  expectNear(0.1 * ((400 - (flux * 2e-6) / 148) ** 4 - (300 + (flux * 5e-8) / 1.38) ** 4), flux, 1e-7);
});

it("counts what a custom interface takes in its balance", async () => {
  const { metrics } = await run(
    wall({ type: "custom", flux: "1e7 * (T0 - T1)", second_flux: "5e6 * (T0 - T1)" }),
  );
  expect(metrics.energy_imbalance).toBeLessThan(1e-9);
});

it.each([
  [{ thermal_boundaries: [] }, /has no heat sink/],
  [
    { thermal_boundaries: [{ type: "convection", name: "c", side: "left", coefficient: 0 }] },
    /has no heat sink/,
  ],
  [{ heat_sources: [{ type: "current", name: "s", current: 1 }] }, /"SiO2": its conductivity is not known/],
  [
    { heat_sources: [{ type: "power", name: "s", left: 1, right: 1, power: 1 }] },
    /heat source "s": it covers no area/,
  ],
  [{ heat_sources: [{ type: "power", name: "s", power: -100 }] }, /below 0 K/],
  [{ heat_sources: [{ type: "power", name: "s", power: "1 V" }] }, /expected a value in W/],
  [wall({ type: "fluxterm", flux: "1 / (T0 - T1)" }), /no solution for heat/],
])("refuses bad input %#", async (section, message) => {
  await expect(run(slab(section))).rejects.toThrow(message);
});
