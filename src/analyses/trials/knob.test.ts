import { describe, expect, it } from "vitest";
import { C0 } from "../../design/constants.ts";
import { chain } from "./designs.fixture.ts";
import { KnobFinder, turnKnobs } from "./knob.ts";

const parameters = {
  n: 2.4,
  width: "500 nm",
  tilt: "30 deg",
  centre: "1550 nm",
  loss: "2 dB/cm",
  slope: "2/K",
};
const subcircuits = {
  cell: {
    parameters: { size: "2 * n", double: "2 * size" },
    instances: { guide: { component: "waveguide", settings: { length: "double + 1" } } },
    ports: { P0: "guide,P0", P1: "guide,P1" },
  },
};
const designOf = (component, settings) =>
  chain({ a: { component, settings } }, { type: "none" }, { parameters, subcircuits });
const find = (design, target, relative = true) =>
  new KnobFinder(design, C0 / 1.55, "study").find(target, relative);

describe("knobs", () => {
  it.each([
    ["waveguide", {}, "a.length", 100],
    ["waveguide", { length: "1550n" }, "a.length", 1.55],
    ["waveguide", { temperature: "25 °C" }, "a.temperature", 298.15],
    ["waveguide", { n_eff: "n + 1e-5j" }, "a.n_eff", 2.4],
    ["waveguide", { n_eff: ["n", 1.8] }, "a.n_eff", 2.4],
    ["waveguide", { n_eff: "n - (wavelength - 1.55)" }, "a.n_eff", 2.4],
    ["waveguide", { n_eff: { wavelength: [1.5, 1.56, 1.6], value: [2.5, 2.4, 2.3] } }, "a.n_eff", 2.4],
    ["waveguide", { propagation_loss: "loss" }, "a.propagation_loss", 2e-4],
    ["directional_coupler", { cross_phase: "3 * tilt" }, "a.cross_phase", 90],
    ["waveguide", {}, "width", 0.5],
    ["waveguide", {}, "loss", 2e-4],
    ["waveguide", {}, "slope", 2],
    ["cell", {}, "a.size", 4.8],
    ["cell", { size: 3 }, "a/guide.length", 7],
  ])("%s %j: %s starts at %d, and goes where it is turned", (component, settings, target, nominal) => {
    const design = designOf(component, settings);
    for (const relative of [true, false]) {
      const { knob } = find(design, target, relative);
      expect(knob.nominal / nominal).toBeCloseTo(1, 13);
      const turned = find(turnKnobs(design, [knob], [0.9 * nominal]), target).knob;
      expect(turned.nominal / nominal).toBeCloseTo(0.9, 13);
      expect(turned.unit).toBe(knob.unit);
    }
  });

  it("keeps a setting's loss and the difference between its modes", () => {
    const design = designOf("waveguide", { n_eff: ["2.5+0.001j", 1.75] });
    const { instances } = turnKnobs(design, [find(design, "a.n_eff", false).knob], [2.75]);
    expect(instances.a.settings.n_eff).toEqual(["(2.5+0.001j) + 0.25", 2]);
  });

  it("refuses what it would misread", () => {
    const design = designOf("waveguide", { reference_frequency: "centre" });
    expect(() => find(design, "width").read("2 dB", "sigma")).toThrow(/sigma in dB, but is itself in µm/);
    expect(() => find(design, "n").read("2 deg", "sigma")).toThrow(/plain number/);
    expect(() => find(design, "a.reference_frequency").read("1 nm", "sigma", "spread")).toThrow(/in Hz/);
    expect(() => find(designOf("cell", {}), "a.double")).toThrow(/other parameters/);
  });
});
