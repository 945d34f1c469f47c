import { existsSync, readFileSync } from "node:fs";
import { describe, expect, it, vi } from "vitest";
import { siliconAt } from "../../device/solar/data.ts";
import { transferMatrix } from "../../device/solar/stack.ts";
import { readLightSpectrum } from "../../formats/light-spectrum.ts";
import { complex } from "../../numerics/complex.ts";
import { parseDesign, runAnalysis } from "../run.ts";
import { dope, example, layer } from "./designs.fixture.ts";

vi.setConfig({ testTimeout: 60_000 });

const run = (settings, section = {}) =>
  runAnalysis(
    parseDesign({
      ...example("solar-cell", {}, section),
      analyses: { run: { type: "solar_cell", ...settings } },
    }),
  );
const expectNear = (found, wanted, share) =>
  expect(Math.abs(found / wanted - 1), `${found} beside ${wanted}`).toBeLessThan(share);
const RED = { type: "monochromatic", wavelength: 0.6, photon_flux: 1e17 };
const COARSE = { insulators: false, refinement: 0.25 };
const BARE = { shapes: [layer("wafer", "Si", 0, 100)], charge: COARSE };

describe("the transfer matrix", () => {
  const [air, glass] = [complex(1), complex(1.5)];

  it("conserves energy in absorbing films", () => {
    const films = [
      { index: complex(2, 0.1), thickness: 0.13 },
      { index: complex(4, 0.3), thickness: 0.21 },
      { index: complex(0.2, 5), thickness: 1.9 },
    ];
    const { reflected, absorbed } = transferMatrix(films, 0.7, glass, air, 2);
    expect(
      films.reduce(
        (sum, { thickness }, i) => sum + absorbed(i, 0, 0.05) + absorbed(i, 0.05, thickness),
        reflected,
      ),
    ).toBeCloseTo(1, 12);
  });

  it("cancels reflection with a quarter wave, and sums a thick plate's powers", () => {
    expect(
      transferMatrix([{ index: complex(2), thickness: 0.1 }], 0.8, air, complex(4), 2).reflected,
    ).toBeCloseTo(0, 12);
    expect(transferMatrix([{ index: glass, thickness: 1000.1 }], 0.8, air, air, 2).reflected).toBeCloseTo(
      0.08 / 1.04,
      12,
    );
  });
});

it("a bare face reflects as Fresnel says, and a coating wins it back", async () => {
  const light = { ...RED, model: "transfer_matrix" };
  const [bare, coated] = [await run({ light }, BARE), await run({ light })];
  expectNear(bare.metrics.J_absorbed_mA_per_cm2, 16.0218 * (1 - (2.94 / 4.94) ** 2), 1e-3);
  expect(coated.metrics.J_absorbed_mA_per_cm2).toBeGreaterThan(0.995 * 16.0218);
});

it("the quantum efficiency is that of the short-circuit current", async () => {
  const { metrics, quantumEfficiency: qe } = await run({ light: { ...RED, reflectance: 0.2 } });
  const at = qe.wavelength.indexOf(0.6);
  expectNear(qe.external[at], metrics.Jsc_mA_per_cm2 / 16.0218, 1e-3);
  expectNear(qe.internal[at], qe.external[at] / 0.8, 1e-6);
});

it("is the same upright, swept from its other contact, and in two dimensions under a finger", async () => {
  const light = { ...RED, absorption: 1e3 };
  const upright = {
    shapes: [{ type: "layer", name: "wafer", material: "Si", from: -100, to: 0 }],
    doping: [dope("n", "donor", 1e19, { bottom: -0.3 }), dope("p", "acceptor", 1e16, { top: -0.3 })],
    contacts: ["top", "bottom"].map((side) => ({ name: side, region: "wafer", side })),
  };
  const [flat, turned] = [await run({ light }), await run({ light, contact: "top" }, upright)];
  for (const name of ["Jsc_mA_per_cm2", "Voc_V", "fill_factor"])
    expectNear(turned.metrics[name], flat.metrics[name], 1e-4);
  expect(turned.best.bias).toBeLessThan(0);
  const finger = { type: "rectangle", name: "finger", material: "Ag", width: 10, height: 1 };
  const charge = { insulators: false, refinement: 0.3, window: { left: 0, right: 20 } };
  const shaded = await run({ light }, { ...upright, shapes: [...upright.shapes, finger], charge });
  expectNear(shaded.metrics.Jsc_mA_per_cm2, 0.75 * flat.metrics.Jsc_mA_per_cm2, 0.01);
});

it("says when a cell gives no power, or no light is absorbed", async () => {
  const { metrics, warnings } = await run({ light: RED }, { doping: [dope("p", "acceptor", 1e16)] });
  expect([metrics.Voc_V, warnings.length]).toEqual([null, 1]);
  await expect(run({ light: { ...RED, wavelength: 1.55 } })).rejects.toThrow(/no semiconductor absorbs/);
  await expect(run({ light: { ...RED, irradiance: 1 } })).rejects.toThrow(
    /either its irradiance or its photon_flux/,
  );
});

const DATA = new URL("../../../../shared/data/", import.meta.url);

describe.skipIf(!existsSync(DATA))("beside the full tables in ../shared/data", () => {
  const read = (name) => readFileSync(new URL(name, DATA), "utf8");

  it.each([
    ["astm-g173.csv", 1000.4, 37.99, 24.4],
    ["astm-e490.csv", 1366.1, 46.74, 29.64],
  ])("%s, as a user's spectrum, gives the ideal currents", async (name, irradiance, ideal, bare) => {
    const light = readLightSpectrum(read(name), name);
    const { metrics } = await run({ light }, BARE);
    expectNear(metrics.incident_mW_per_cm2, irradiance / 10, 1e-3);
    expectNear(metrics.J_absorbed_mA_per_cm2, ideal, 2e-3);
    // Silicon goes on behind the wafer, so that the light makes one pass.
    const shapes = [...BARE.shapes, { type: "layer", axis: "x", name: "rest", material: "Si", from: 100 }];
    const onePass = await run(
      { light: { ...light, model: "transfer_matrix" } },
      { shapes, charge: { ...COARSE, window: { right: 100 } } },
    );
    expectNear(onePass.metrics.J_absorbed_mA_per_cm2, bare, 3e-3);
  });

  it("silicon is within the error that the manual states", () => {
    const rows = read("si-green-2008.csv")
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => line.split(",").map(Number));
    for (const [nm, index, , absorption] of rows.filter(([nm]) => nm >= 300 && nm <= 1150)) {
      expectNear(siliconAt(nm / 1e3).index, index, 0.015);
      expectNear(siliconAt(nm / 1e3).absorption, absorption, 0.08);
    }
  });
});
