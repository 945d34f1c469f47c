import { expect, it, vi } from "vitest";
import { parseDesign, runAnalysis } from "../run.ts";
import { JUNCTION, designOf } from "./designs.fixture.ts";

vi.setConfig({ testTimeout: 60_000 });

const run = async (section, more = {}) =>
  (await runAnalysis(parseDesign(designOf(section, { type: "electrodes", ...more })))).metrics;
const expectNear = (found, wanted, share) =>
  expect(Math.abs(found / wanted - 1), `${found} beside ${wanted}`).toBeLessThan(share);

function ellipticK(k) {
  let [a, b] = [1, Math.sqrt(1 - k * k)];
  for (let i = 0; i < 10; i++) [a, b] = [(a + b) / 2, Math.sqrt(a * b)];
  return Math.PI / (2 * a);
}

it.each([
  [4, 12],
  [30, 2],
])("a coplanar line %d µm wide with gaps of %d has its closed form", async (width, gap) => {
  const line = { top: 0, bottom: 0 };
  const { z0, n_rf } = await run({
    background: "air",
    shapes: [{ type: "layer", name: "wafer", material: "Si", to: 0 }],
    contacts: [
      { name: "signal", ...line, left: -width / 2, right: width / 2 },
      { name: "left", ...line, right: -width / 2 - gap },
      { name: "right", ...line, left: width / 2 + gap },
    ],
  });
  const [k, index] = [width / (width + 2 * gap), Math.sqrt(12.7 / 2)];
  expectNear(n_rf, index, 1e-6);
  expectNear(z0, (376.7303 * ellipticK(Math.sqrt(1 - k * k))) / (4 * index * ellipticK(k)), 0.001);
});

it("metal that is very thin is a sheet, and its cells do not starve the gaps", async () => {
  const strips = [
    { name: "signal", x: 0, width: 10 },
    { name: "left", x: -40, width: 50 },
    { name: "right", x: 40, width: 50 },
  ];
  const { z0 } = await run({
    background: "air",
    shapes: strips.map((strip) => ({ ...strip, type: "rectangle", material: "Au", height: 0.001 })),
    contacts: strips.map(({ name }) => ({ name, region: name })),
  });
  // The modulus for grounds that end at ±65 µm.
  const k = (5 / 15) * Math.sqrt((1 - (15 / 65) ** 2) / (1 - (5 / 65) ** 2));
  expectNear(z0, (376.7303 * ellipticK(Math.sqrt(1 - k * k))) / (4 * ellipticK(k)), 0.001);
});

it("a junction slows the line by its capacitance", async () => {
  const [bare, loaded] = [await run(JUNCTION), await run(JUNCTION, { junction_bias: -2 })];
  expectNear(bare.n_rf, Math.sqrt(11.68), 1e-9);
  expectNear(loaded.C_junction_fF_per_um, 1.195, 0.002);
  expectNear(loaded.z0 * loaded.n_rf, bare.z0 * bare.n_rf, 1e-9);
  await expect(run(JUNCTION, { junction_bias: 1 })).rejects.toThrow(/Use a reverse bias/);
});
