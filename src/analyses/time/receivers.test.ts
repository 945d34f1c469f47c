import { describe, expect, it } from "vitest";
import { C0 } from "../../design/constants.ts";
import { mean, standardDeviation } from "../../numerics/statistics.ts";
import { analyse, circuit } from "./link.fixture.ts";

const [q, k] = [1.602176634e-19, 1.380649e-23];
const lit = (laser, pd) =>
  circuit({ laser: ["cw_laser", laser], pd: ["photodiode", pd] }, ["laser,P0 pd,P0"]);
const record = async (design, signal, time_step, more = {}) =>
  (
    await analyse(design, {
      type: "transient",
      signals: [signal],
      time_step,
      duration: 1e5 * time_step,
      ...more,
    })
  ).signals[signal];
const QUIET = { shot_noise: false, thermal_noise: false, bandwidth: 0 };

describe("noise", () => {
  it.each([1e-12, 7e-12, 1e-10])("of a photodiode has the right variance at a step of %d s", async (step) => {
    const density = 2 * q * (0.8e-3 + 2e-4) + (4 * k * 293) / 50;
    for (const bandwidth of [3e10, 0]) {
      const { current } = await record(
        lit({}, { responsivity: 0.8, dark_current: 2e-4, bandwidth }),
        "pd",
        step,
      );
      expect(mean(current) / 1e-3).toBeCloseTo(1, 3);
      const band = bandwidth > 0 ? (Math.PI / 2) * bandwidth : 1 / (2 * step);
      expect(Math.abs(standardDeviation(current) ** 2 / (density * band) - 1)).toBeLessThan(0.04);
    }
  });

  it("of a laser follows its RIN and its linewidth", async () => {
    const { power, phase } = await record(lit({ rin: -140, linewidth: 1e7 }, QUIET), "pd,P0", 1e-11);
    expect((standardDeviation(power) / 1e-3) ** 2 / (1e-14 / 2e-11)).toBeCloseTo(1, 1);
    const jumps = phase.subarray(5).map((value, n) => value - phase[n]);
    expect(standardDeviation(jumps) ** 2 / (2 * Math.PI * 1e7 * 5e-11)).toBeCloseTo(1, 1);
  });

  it("of an amplifier follows its noise figure", async () => {
    const design = circuit({ amp: ["amplifier", { noise_figure: 6, bandwidth: 2e10 }] }, ["amp,E1 out"]);
    const { voltage } = await record(design, "out", 2e-12);
    const expected = 100 * (10 ** 0.6 - 1) * k * 290 * 50 * ((2e10 * Math.PI) / 2 / Math.SQRT2);
    expect(standardDeviation(voltage) ** 2 / expected).toBeCloseTo(1, 1);
  });

  it("is seeded, and can be turned off", async () => {
    const run = async (more) =>
      (await record(lit({}, {}), "pd", 1e-12, { duration: 1e-10, ...more })).current;
    expect(await run({ seed: 3 })).toEqual(await run({ seed: 3 }));
    expect(await run({ seed: 3 })).not.toEqual(await run({ seed: 4 }));
    expect(standardDeviation(await run({ noise: false }))).toBeLessThan(1e-18);
  });
});

describe("lasers on one bus", () => {
  const bus = (second, more = {}, wires = ["join,P0 pd,P0"]) =>
    circuit(
      { a: ["cw_laser"], b: ["cw_laser", second], join: ["y_splitter"], pd: ["photodiode", QUIET], ...more },
      ["a,P0 join,P1", "b,P0 join,P2", ...wires],
    );

  it("beat when they are close", async () => {
    const { time, signals } = await analyse(bus({ detuning: 2e10, phase: 0.4 }), { type: "transient" });
    time.forEach((t, n) =>
      expect(1e3 * signals.pd.current[n]).toBeCloseTo(1 + Math.cos(2 * Math.PI * 2e10 * t - 0.4), 8),
    );
  });

  it("each see their own part of the spectrum when they are far apart", async () => {
    const ring = [
      "ring",
      { n_group: 4.18, propagation_loss: 0.02, kappa1: 0.6, reference_frequency: "1550 nm" },
    ];
    const design = bus({ wavelength: 1.31, power: 3e-3 }, { ring }, ["join,P0 ring,P0", "ring,P1 pd,P0"]);
    const { s } = await analyse(design, {
      type: "spectrum",
      wavelength: { start: 1.55, stop: 1.31, points: 2 },
    });
    const powers = [1e-3, 3e-3].map(
      (power, n) => power * Math.hypot(s["a@0->pd@0"].re[n], s["a@0->pd@0"].im[n]) ** 2,
    );
    const { metrics } = await analyse(design, { type: "transient", start: "dark" });
    expect(metrics.pd_final / (powers[0] + powers[1])).toBeCloseTo(1, 9);
    const { frequency, power } = await analyse(design, { type: "optical_spectrum", averages: 1 });
    [1.55, 1.31].forEach((wavelength, n) => {
      expect(
        Math.max(...power.filter((_, i) => Math.abs(frequency[i] - C0 / wavelength) < 1e9)) / powers[n],
      ).toBeCloseTo(1, 2);
    });
  });
});

describe("electrical blocks", () => {
  const through = (part, source = ["sine_source"]) =>
    circuit({ source, part }, ["source,E0 part,E0", "part,E1 out"]);
  const sizes = ({ response: { re, im } }) => [...re].map((x, n) => Math.hypot(x, im[n]));

  it.each([
    ["butterworth", 5, (x) => 1 / Math.hypot(1, x ** 5)],
    ["rc", 1, (x) => 1 / Math.hypot(1, x)],
    // The fourth-order Bessel–Thomson receiver, with y = 2.114 f/f₃.
    [
      "bessel",
      4,
      (x, y = 2.113918 * x) => 105 / Math.hypot(105 - 45 * y ** 2 + y ** 4, 105 * y - 10 * y ** 3),
    ],
  ])("a %s filter of order %d has its closed form", async (family, order, expected) => {
    const measure = (response) =>
      analyse(through(["electrical_filter", { family, order, response, cutoff: 2e10 }]), {
        type: "eo_response",
        stop: 6e10,
        points: 13,
      });
    const [low, high] = [await measure("low_pass"), await measure("high_pass")];
    sizes(low).forEach((size, n) => expect(Math.abs(size - expected(n / 4))).toBeLessThan(1e-3));
    sizes(high).forEach((size, n) => expect(Math.abs(size - expected(4 / (n + 1e-9)))).toBeLessThan(1e-3));
    expect(low.metrics.bandwidth_hz / 2e10).toBeCloseTo(1, 4);
  });

  it("a DC block leaves the bandwidth as it is", async () => {
    const block = ["electrical_filter", { response: "high_pass", cutoff: 3e6, order: 1 }];
    const design = circuit({ source: ["sine_source"], block, part: ["electrical_filter"] }, [
      "source,E0 block,E0",
      "block,E1 part,E0",
      "part,E1 out",
    ]);
    const { metrics, warnings } = await analyse(design, { type: "eo_response" });
    expect([metrics.bandwidth_hz / 2e10, metrics.dc_gain, warnings]).toEqual([
      expect.closeTo(1, 2),
      expect.closeTo(0, 9),
      [],
    ]);
  });

  it("an amplifier saturates, and passes a bias on to a modulator in a spectrum", async () => {
    const design = circuit(
      {
        laser: ["cw_laser"],
        dc: ["dc_source", { voltage: 0.1 }],
        amp: ["amplifier", { saturation: 2, inverting: true }],
        pm: ["phase_modulator", { n_eff: 1.55, v_piL: 2000 * Math.PI }],
      },
      ["laser,P0 pm,P0", "dc,E0 amp,E0", "amp,E1 pm,E0", "pm,P1 out"],
    );
    const { s } = await analyse(design, {
      type: "spectrum",
      wavelength: { start: 1.55, stop: 1.55, points: 1 },
    });
    expect(Math.asin(s["laser@0->out@0"].im[0])).toBeCloseTo(-2 * Math.tanh(0.5), 9);
    expect((await analyse(design, { type: "transient" })).metrics.pm_E0_final).toBeCloseTo(
      -2 * Math.tanh(0.5),
      9,
    );
  });

  it("a waveform source draws straight lines, and repeats", async () => {
    const design = circuit(
      { wave: ["waveform_source", { points: "0 0; 4e-12 2; 8e-12 0", gain: 2, bias: 1, repeat: true }] },
      ["wave,E0 out"],
    );
    const { voltage } = (await analyse(design, { type: "transient", time_step: 2e-12, duration: 1.2e-11 }))
      .signals.out;
    expect([...voltage]).toEqual([1, 3, 5, 3, 1, 3, 5].map((volts) => expect.closeTo(volts, 9)));
  });

  it("a photodiode that feeds its own modulator settles where the two curves meet", async () => {
    const design = circuit(
      {
        laser: ["cw_laser", { power: 0.02 }],
        mzm: ["mach_zehnder_modulator", { v_piL: 8000, n_group: 4 }],
        pd: ["photodiode"],
        guide: ["waveguide", { length: 1000 }],
      },
      ["laser,P0 mzm,P0", "mzm,P1 guide,P0", "guide,P1 pd,P0", "pd,E0 mzm,E0"],
    );
    for (const start of ["dark", "steady"]) {
      const { metrics, warnings } = await analyse(design, { type: "transient", start, noise: false });
      const volts = metrics.mzm_E0_final;
      expect(volts).toBeCloseTo(25 * 0.02 * Math.cos(Math.PI / 4 + (Math.PI * volts) / 4) ** 2, 7);
      expect(warnings).toEqual([]);
    }
  });
});

it.each([
  [{ type: "transient", signals: ["pdd"] }, /no signal "pdd"\. Did you mean "pd"/],
  [{ type: "transient", signals: ["pd,P0@3"] }, /names a mode that its port lacks/],
  [{ type: "transient", duration: "1 s" }, /would take 8e11 steps of 1.25 ps/],
  [{ type: "transient", time_step: 0 }, /time_step must be above zero/],
  [{ type: "transient", input: "in" }, /neither an external optical port/],
  [{ type: "eye" }, /has no PRBS source/],
  [{ type: "eo_response" }, /has no voltage source/],
  [{ type: "optical_spectrum", signal: "pd" }, /is electrical/],
  [{ type: "optical_spectrum", resolution: 1 }, /which is the limit/],
])("refuses %j", (analysis, message) => expect(analyse(lit({}, {}), analysis)).rejects.toThrow(message));
