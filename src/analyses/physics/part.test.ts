import { describe, expect, it, vi } from "vitest";
import { C0 } from "../../design/constants.ts";
import { fitPowers } from "../../device/physics/coefficients.ts";
import { Coupling } from "../../device/physics/coupling.ts";
import { siliconFit } from "../../device/physics/free-carriers.ts";
import { resolveModel } from "../../device/physics/model.ts";
import { buildDevice } from "../../device/charge/device.ts";
import { finish } from "../../device/steps.ts";
import { meanOver } from "../../device/volumes/sample.ts";
import { runAnalysis } from "../run.ts";
import { example } from "./designs.fixture.ts";
import { instanceFrom, partsFor } from "./part.ts";

vi.setConfig({ testTimeout: 120_000 });

const COARSE = { charge: { insulators: false, refinement: 0.4 } };

/** The transmission of one part at 1.55 µm. */
async function through(design, { component, settings }, more) {
  const { s } = await runAnalysis({
    ...design,
    instances: { part: { component, settings: { ...settings, ...more } } },
    ports: { in: "part,P0", out: "part,P1" },
    analyses: { spectrum: { type: "spectrum", wavelength: { start: 1.55, stop: 1.55, points: 1 } } },
  });
  const { re, im } = s["in@0->out@0"];
  return { phase: Math.atan2(im[0], re[0]), power: re[0] ** 2 + im[0] ** 2 };
}

it.each([false, true])("a heater becomes a part with its phase (linked: %s)", async (linked) => {
  const design = example("metal-heater", { current_mA: 4 });
  const result = await runAnalysis(design);
  expect(partsFor(result)).toEqual(["thermal_phase_shifter"]);
  const part = instanceFrom(result, "thermal_phase_shifter", { linked });
  const [cold, warm] = [
    await through(design, part),
    await through(design, part, { power: result.metrics.power_mW / 1e3 }),
  ];
  expect((warm.phase - cold.phase + 2 * Math.PI) % (2 * Math.PI)).toBeCloseTo(result.metrics.phase_rad, 5);
});

it("a junction becomes modulators with its phase and loss, linked or not", async () => {
  const design = example("pn-modulator", { length: 500 }, COARSE);
  const result = await runAnalysis(design);
  expect(partsFor(result)).toEqual([
    "mach_zehnder_modulator",
    "ring",
    "phase_modulator",
    "terminated_modulator",
  ]);
  const { v_piL, k2, k3, propagation_loss } = instanceFrom(result, "phase_modulator", {
    linked: false,
  }).settings;
  for (const { bias, mode } of result.points)
    expect(500 * bias * (Math.PI / v_piL + bias * (k2 + bias * k3))).toBeCloseTo(mode.phase, 2);
  const linked = instanceFrom(result, "phase_modulator", { linked: true });
  expect((await through(design, linked, { propagation_loss: 1e-3 })).power).toBeCloseTo(
    10 ** (-50 * (propagation_loss + 1e-3)),
    6,
  );
  const rings = [false, true].map((isLinked) => instanceFrom(result, "ring", { linked: isLinked }));
  const [plain, following] = [
    await through(design, rings[0], { voltage: -3 }),
    await through(design, rings[1], { voltage: -3 }),
  ];
  expect(following.power).toBeCloseTo(plain.power, 3);
  expect(following.phase).toBeCloseTo(plain.phase, 3);
  await expect(through(design, linked, { device: "junctoin" })).rejects.toThrow(
    /"part" follows the device "junctoin".*"junction"/,
  );
});

it("a travelling-wave part takes its line from the electrodes", async () => {
  const design = example("pn-modulator", {}, COARSE);
  const { line } = await runAnalysis({
    ...design,
    analyses: { run: { type: "electrodes", junction_bias: -2 } },
  });
  const link = example("travelling-wave-modulator");
  const [name] = Object.entries(link.instances).find(([, { settings }]) => "n_rf" in settings);
  const respond = async (more) => {
    const settings = {
      ...link.instances[name].settings,
      device: "junction",
      reference_frequency: C0 / 1.55,
      ...more,
    };
    const instances = { ...link.instances, [name]: { ...link.instances[name], settings } };
    const parameters = { ...design.parameters, ...link.parameters };
    return (
      await runAnalysis({
        ...design,
        ...link,
        parameters,
        instances,
        analyses: { run: { type: "eo_response" } },
      })
    ).metrics;
  };
  expect(await respond({ z0: null, n_rf: null })).toEqual(await respond({ z0: line.z0, n_rf: line.nRf }));
});

it("doping changes the eye of pn-ring-link", async () => {
  const eye = async (NA) => (await runAnalysis(example("pn-ring-link", { NA }, COARSE))).metrics;
  const [light, heavy] = [await eye(3e17), await eye(2e18)];
  expect(heavy.oma).toBeGreaterThan(1.2 * light.oma);
});

it.each(["eye", "eo_response"])("%s can be cancelled while its device is solved", async (type) => {
  const design = { ...example("pn-ring-link", { NA: 7.7e17 }, COARSE), analyses: { run: { type } } };
  const [stop, messages] = [new AbortController(), []];
  const onProgress = ({ message }) => (messages.push(message), stop.abort());
  await expect(runAnalysis(design, "run", { signal: stop.signal, onProgress })).rejects.toThrow(/abort/i);
  expect(messages).toEqual(['Solving "junction"']);
});

describe("a part that follows a device", () => {
  const SPECTRUM = { type: "spectrum", wavelength: { start: 1.55, stop: 1.55, points: 1 } };
  const EYE = { type: "eye", symbols: 64 };
  async function warningsOf(analysis, parameters, settings = {}, change = () => {}) {
    const design = structuredClone(example("pn-ring-link", parameters, COARSE));
    Object.assign(design.instances.ring.settings, settings);
    change(design);
    return (await runAnalysis({ ...design, analyses: { analysis } })).warnings;
  }
  const unwire = ({ connections, instances }) => delete connections["driver,E0"] && delete instances.driver;
  const interferometer = ({ instances }) => {
    const settings = { device: "junction", reference_frequency: "1550 nm", length: 100 };
    instances.ring = { component: "mach_zehnder_modulator", settings };
  };

  it.each([
    [SPECTRUM, {}, { voltage: -6 }, unwire, /reaches -6 V, but .* from -4 V to 0 V/],
    [EYE, {}, { voltage: -6 }, undefined, /reaches -10 V, but/],
    [SPECTRUM, { bias: 1 }, {}, undefined, /reaches 1 V, .* device_bias_max/],
    [EYE, { swing: 8 }, {}, undefined, /reaches -6 V and 2 V, but/],
    [SPECTRUM, {}, {}, interferometer, /reaches 2 V, as its arms get V and −V/],
  ])("warns beyond its solves, %#", async (analysis, parameters, settings, change, message) => {
    expect(await warningsOf(analysis, parameters, settings, change)).toContainEqual(
      expect.stringMatching(message),
    );
  });

  it.each([SPECTRUM, EYE])(
    "is quiet while setting and drive add up to a solved bias: $type",
    async (analysis) => {
      expect(await warningsOf(analysis, { bias: -5 }, { voltage: 3 })).toEqual([]);
    },
  );

  it("warns when its polynomials cannot follow a junction that conducts", async () => {
    expect(await warningsOf(SPECTRUM, {}, { device_bias_max: 1.1 })).toContainEqual(
      expect.stringContaining("polynomials miss"),
    );
  });
});

it("steps of carriers give the depletion approximation's index and loss", () => {
  const model = resolveModel(example("pn-modulator", {}, { charge: { insulators: false } }), "junction");
  const { grid } = buildDevice(model, 4);
  const effect = finish(Coupling.solve(model, { wavelength: 1.55, polarization: "te" })).carrierEffect(
    grid,
    () => true,
  );
  // A cell that the edge cuts is partly full. The fits are not linear, so its share is taken of the effect.
  const at = (bias) => {
    const half =
      1e4 * Math.sqrt((11.68 * 8.8541878e-14 * (0.028006 * Math.log(1e16) - bias)) / (1.602177e-19 * 1e18));
    const share = (sign) => meanOver(grid, ({ x }) => Number(sign * x > half), { spacing: 1e-4 });
    const [electrons, holes] = [share(1), share(-1)];
    const densities = (exponents) =>
      [electrons, holes].map((part, i) => part.map((value) => 1e18 * value ** (1 / exponents[i])));
    return {
      index: effect(...densities([1.011, 0.838])).index,
      loss: 1e4 * effect(...densities([1.167, 1.109])).loss,
    };
  };
  const [rest, reversed] = [at(0), at(-2)];
  expect((reversed.index - rest.index) / 1.232e-4).toBeCloseTo(1, 1.5);
  expect([rest.loss / 27.17, reversed.loss / 24.33]).toEqual([expect.closeTo(1, 2), expect.closeTo(1, 2)]);
});

it("fits polynomials through the origin, and passes through the free-carrier rows", () => {
  expect(fitPowers([0, 1, 2], [0, 5, 16], 3)).toEqual([expect.closeTo(2, 9), expect.closeTo(3, 9), 0]);
  expect([siliconFit(1.31).a / 3.48e-22, siliconFit(1.55).r / 1.53e-18, siliconFit(2).s / 0.841]).toEqual(
    Array(3).fill(expect.closeTo(1, 9)),
  );
});
