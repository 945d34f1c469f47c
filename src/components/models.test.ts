import { describe, expect, it } from "vitest";
import { measure } from "../analyses/one-part.fixture.ts";
import { C0 } from "../design/constants.ts";
import * as C from "../numerics/complex.ts";

const { PI, sqrt } = Math;
const BAND = { start: 1.52, stop: 1.58, points: 7 };
const field = (decibels) => 10 ** (-decibels / 20);
const i = (im) => C.complex(0, im);

function expectNear(actual, expected, tolerance = 1e-10) {
  const wanted = typeof expected === "number" ? C.complex(expected) : expected;
  expect(C.abs(C.sub(actual, wanted))).toBeLessThan(tolerance);
}

/** Holds a part to a closed form at each wavelength. */
async function expectSpectrum(component, settings, closedForm, band = BAND) {
  const { wavelength, at } = await measure(component, settings, band);
  wavelength.forEach((w, point) => {
    for (const [element, value] of Object.entries(closedForm(w))) expectNear(at(element, point), value);
  });
}

const STRIP = { n_eff: 2.4, n_group: 4.2, reference_frequency: "1550 nm" };
/** The same guide by its phase index, which is linear in wavelength. */
const phase = (w, length, shift = 0) => 2 * PI * length * ((2.4 - 1.8 * (w / 1.55 - 1)) / w + shift / 1.55);

describe("guides", () => {
  it("waveguide: phase, loss, heat and voltage", () => {
    const tuning = { temperature: 313, dn_dT: 2e-4, dL_dT: 1e-5, voltage: 2, v_piL: "0.1 V·cm" };
    const settings = { ...STRIP, ...tuning, length: 250, propagation_loss: "3 dB/cm", extra_loss: 1 };
    return expectSpectrum("waveguide", settings, (w) => {
      const t = C.polar(field(1 + 250 * (3e-4 + 2e-4)), phase(w, 250, 4e-3) + PI / 2);
      return { "P0->P1": t, "P1->P0": t, "P0->P0": 0 };
    });
  });

  it("waveguide: a positive imaginary index is loss", async () => {
    const { at } = await measure("waveguide", { length: 100, n_eff: "2.4+1e-3j" });
    expect(C.abs(at("P0->P1"))).toBeCloseTo(Math.exp((-2 * PI * 0.1) / 1.55), 12);
  });

  it("waveguide: D and S are the slope and curvature of group delay over wavelength", async () => {
    const dispersive = { dispersion: "500 ps/(nm·km)", dispersion_slope: "3 ps/(nm^2·km)" };
    async function delay(w) {
      const band = { start: w - 1e-5, stop: w + 1e-5, points: 2 };
      const { at, frequency } = await measure("waveguide", { ...STRIP, ...dispersive, length: 1e3 }, band);
      return C.arg(C.div(at("P0->P1", 1), at("P0->P1", 0))) / (2 * PI * (frequency[1] - frequency[0])) / 1e3;
    }
    const [below, centre, above] = await Promise.all([1.545, 1.55, 1.555].map(delay));
    expect(centre * C0).toBeCloseTo(4.2, 7);
    expect((above - below) / 0.01 / 5e-16).toBeCloseTo(1, 3);
    expect((above - 2 * centre + below) / 0.005 ** 2 / 3e-15).toBeCloseTo(1, 3);
  });

  it("bend", () =>
    expectSpectrum("bend", { ...STRIP, radius: 5, angle: -180, bend_loss: 0.1 }, (w) => ({
      "P0->P1": C.polar(field(0.2), phase(w, 5 * PI)),
    })));

  it("thermal_phase_shifter", () =>
    expectSpectrum("thermal_phase_shifter", { ...STRIP, power: "5 mW", phase: "30°" }, (w) => ({
      "P0->P1": C.polar(1, phase(w, 100) + PI / 4 + PI / 6),
    })));
});

describe("directional_coupler", () => {
  it.each([5, 30])("with an interaction of %d µm", (length) => {
    const strays = { isolation: "0.01j", reflection: 0.02, insertion_loss: 1, cross_phase: -90 };
    const settings = { ...STRIP, ...strays, interaction_length: length, propagation_length: 40 };
    const x = Math.sin((PI * length) / 40) ** 2;
    return expectSpectrum("directional_coupler", settings, (w) => {
      const bar = C.polar(field(1) * sqrt(1 - x), phase(w, 40));
      const cross = C.polar(field(1) * sqrt(x), phase(w, 40) - PI / 2);
      const leaks = { "P0->P1": i(0.01), "P3->P2": i(0.01), "P2->P2": 0.02 };
      return { "P0->P2": bar, "P3->P1": bar, "P0->P3": cross, "P2->P1": cross, ...leaks };
    });
  });
});

describe("ring", () => {
  const settings = { ...STRIP, length: 70, propagation_loss: "20 dB/cm", kappa1: "0.4j" };
  const through = (near, far, g) =>
    C.div(C.sub(C.complex(near), C.scale(g, far)), C.sub(C.ONE, C.scale(g, near * far)));

  it("on one bus", () =>
    expectSpectrum("ring", settings, (w) => ({
      "P0->P1": through(sqrt(0.84), 1, C.polar(field(0.14), phase(w, 70))),
    })));

  it("on two buses, under bias", () => {
    const bias = { voltage: 2, dn_dv: 1e-4, dn_dv2: 1e-5, dloss_dv: 1e-4, dloss_dv2: 2e-4 };
    return expectSpectrum("ring", { ...settings, ...bias, kappa2: 0.6 }, (w) => {
      const h = C.polar(field(35 * 3e-3), phase(w, 35, 2.4e-4));
      const [g, t1, t2] = [C.mul(h, h), sqrt(0.84), 0.8];
      const drop = C.div(C.scale(h, -0.24), C.sub(C.ONE, C.scale(g, t1 * t2)));
      const buses = { "P0->P1": through(t1, t2, g), "P2->P3": through(t2, t1, g) };
      return { ...buses, "P0->P2": drop, "P1->P3": drop, "P0->P3": 0, "P0->P0": 0 };
    });
  });
});

describe("gratings", () => {
  const bragg = { ...STRIP, period: 1.55 / 4.8, periods: 201, kappa: 0.02 };
  const length = (201 * 1.55) / 4.8;

  it("bragg_grating reflects tanh κℓ at its centre, however strong", async () => {
    expectNear((await measure("bragg_grating", bragg)).at("P0->P0"), i(Math.tanh(0.02 * length)));
    expectNear((await measure("bragg_grating", { ...bragg, kappa: 50 })).at("P1->P1"), C.I);
  });

  it("bragg_grating is clear where δ² = κ² + (π/ℓ)²", async () => {
    const w = 1 / (1 / 1.55 + Math.hypot(0.02, PI / length) / (2 * PI * 4.2));
    expectNear((await measure("bragg_grating", bragg, { start: w, stop: w, points: 1 })).at("P0->P0"), 0);
  });

  it("bragg_grating without coupling is a guide", () =>
    expectSpectrum("bragg_grating", { ...bragg, kappa: 0, propagation_loss: 0.01 }, (w) => ({
      "P0->P1": C.polar(field(0.01 * length), phase(w, length)),
    })));

  it("grating_coupler is at half power half a bandwidth from its peak", async () => {
    const { at } = await measure("grating_coupler", { bandwidth: "60 nm", return_loss: 20 }, BAND);
    expectNear(at("P0->P1", 3), field(3));
    for (const edge of [0, 6]) expectNear(at("P1->P0", edge), field(3) / Math.SQRT2);
    expectNear(at("P1->P1"), i(0.1));
  });
});

describe("parts that are flat in wavelength", () => {
  it.each([
    ["coupler", { coupling: 0.36 }, { "P0->P2": 0.8, "P1->P2": i(0.6), "P0->P1": 0 }],
    ["mmi_2x2", { imbalance: "10 * log10(16 / 9)" }, { "P1->P3": 0.8, "P0->P3": i(0.6) }],
    ["mmi_1x2", { ratio: 0.36, insertion_loss: 20 }, { "P0->P1": 0.06, "P2->P0": 0.08, "P1->P2": 0 }],
    ["y_splitter", {}, { "P0->P1": Math.SQRT1_2, "P0->P2": Math.SQRT1_2 }],
    ["crossing", { crosstalk: -20 }, { "P0->P2": sqrt(0.96), "P3->P1": sqrt(0.96), "P0->P3": i(0.1) }],
    ["attenuator", { attenuation: 20 }, { "P1->P0": 0.1 }],
    ["mirror", { reflectivity: 0.36 }, { "P0->P0": 0.6, "P1->P1": 0.6, "P0->P1": i(0.8) }],
    ["terminator", {}, { "P0->P0": 0 }],
    ["terminator", { return_loss: 40 }, { "P0->P0": 0.01 }],
    ["isolator", {}, { "P0->P1": 1, "P1->P0": 0 }],
    ["isolator", { insertion_loss: 20, isolation: 40 }, { "P0->P1": 0.1, "P1->P0": 0.01 }],
    ["circulator", {}, { "P0->P1": 1, "P1->P2": 1, "P2->P0": 1, "P1->P0": 0, "P0->P2": 0 }],
    ["circulator", { insertion_loss: 20, isolation: 40 }, { "P2->P0": 0.1, "P0->P2": 0.01 }],
    ["polarization_rotator", { angle: 30 }, { "P0->P1@1": 0.5, "P0@1->P1": -0.5, "P0->P1": sqrt(0.75) }],
    ["polarization_splitter", {}, { "P0->P1": 1, "P0@1->P2@1": 1, "P0@1->P1@1": 0 }],
    ["polarization_splitter", { extinction: "10 * log10(16 / 9)" }, { "P0->P1": 0.8, "P0->P2": 0.6 }],
    ["polarization_splitter_rotator", {}, { "P0->P1": 1, "P0@1->P2": 1, "P0@1->P1": 0 }],
    ["polarization_splitter_rotator", { output_mode: 1, s15: "0.5j" }, { "P2->P0@1": i(0.5), "P0->P1": 0 }],
    ["polarization_splitter_rotator", { two_mode_outputs: true, s35: 0.5 }, { "P2@1->P1@1": 0.5 }],
  ])("%s %j", (component, settings, elements) => expectSpectrum(component, settings, () => elements));
});

describe("custom", () => {
  const settings = { ports: "a, b", "a->b@1": "0.5 * exp(2j * pi * 10 / wavelength)", "a->a": 0.1 };
  const value = (w) => C.polar(0.5, (20 * PI) / w);

  it("is reciprocal unless the other way is set, or it is told not to be", async () => {
    await expectSpectrum("custom", settings, (w) => ({
      "a->b@1": value(w),
      "b@1->a": value(w),
      "a->a": 0.1,
    }));
    await expectSpectrum("custom", { ...settings, "b@1->a": 0.2 }, (w) => ({
      "a->b@1": value(w),
      "b@1->a": 0.2,
    }));
    await expectSpectrum("custom", { ...settings, reciprocal: false }, () => ({ "b@1->a": 0, "a->a": 0.1 }));
  });

  it.each([
    [{ "P0->P2": 1 }, /no port "P2"/],
    [{ "P0->P1": 1, "P0@0->P1@0": 1 }, /twice/],
    [{ "P0->P1@99": 1 }, /at most 16 modes/],
    [{ ports: "_a" }, /cannot start with _/],
    [{ "P0->P1": "1 / (wavelength - 1.55)" }, /at 1550 nm, it is not a finite number/],
  ])("refuses %j", (faulty, message) => expect(measure("custom", faulty)).rejects.toThrow(message));
});

describe("settings", () => {
  it("hold for each mode in turn, and modes do not mix", () =>
    expectSpectrum("waveguide", { ...STRIP, n_eff: [2.4, "2.4 - 0.5"], extra_loss: [0, 20] }, (w) => ({
      "P0->P1": C.polar(1, phase(w, 100)),
      "P0@1->P1@1": C.polar(0.1, phase(w, 100, -0.5)),
      "P0->P1@1": 0,
    })));

  it.each([
    ["an expression", "2.4 - 1.8 * (wavelength / 1.55 - 1)"],
    ["a table", { wavelength: [1.705, 1.395, 1.55], value: [2.22, 2.58, "2.4"] }],
    ["a table for one mode", [{ wavelength: [1.395, 1.705], value: [2.58, 2.22] }, 1.8]],
  ])("give a guide its group index from %s", (_, n_eff) =>
    expectSpectrum("waveguide", { n_eff }, (w) => ({ "P0->P1": C.polar(1, phase(w, 100)) })),
  );

  it.each([
    [{ lenght: 1 }, /"lenght" of "part": waveguide has no such setting\. Did you mean "length"/],
    [{ length: -1 }, /at least 0 µm, not -1 µm/],
    [{ length: "1j" }, /real number/],
    [{ length: true }, /expected a number/],
    [{ length: 1e308 }, /not a finite number/],
    [{ reference_frequency: 1550 }, /at least 1 MHz, not 1.55 kHz/],
    [{ n_eff: [2.4, 1.8], n_group: [4, 4, 4] }, /gives 3 modes, but n_eff gives 2/],
    [{ n_eff: [] }, /from 1 to 16/],
    [{ n_eff: { wavelength: [1.5, 1.5], value: [1, 2] } }, /1.5 µm twice/],
    [{ n_eff: { wavelength: [1.5, 1.6], value: [1] } }, /one value for each/],
    [{ n_eff: { wavelength: [1.3, 1.4], value: [1, 2] } }, /table for n_eff covers 1300 to 1400 nm/],
  ])("refuse %j", (faulty, message) => expect(measure("waveguide", faulty)).rejects.toThrow(message));

  it.each([
    ["waveguide", { voltage: 1 }, /does nothing/],
    ["waveguide", { n_eff: "4 - wavelength", n_group: 4 }, /counts that slope twice/],
    ["waveguide", { propagation_loss: -0.01 }, /up to 1 dB more power/],
    ["ring", { propagation_loss: -1e-4 }, /gains power/],
    ["directional_coupler", { cross_phase: 0 }, /up to 3.01 dB more power/],
    ["polarization_splitter_rotator", { s03: 0.1 }, /that light is lost/],
    ["placeholder", { ports: "a" }, /absorbs all light/],
  ])("bring a warning for %s %j", async (component, settings, message) => {
    expect((await measure(component, settings)).warnings).toEqual([expect.stringMatching(message)]);
  });
});
