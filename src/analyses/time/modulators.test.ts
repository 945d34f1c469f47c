import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { withValues } from "../../components/target.ts";
import { C0 } from "../../design/constants.ts";
import * as C from "../../numerics/complex.ts";
import { parseDesign, runAnalysis } from "../run.ts";
import { analyse, circuit, driven } from "./link.fixture.ts";

const at = ({ re, im }, k) => C.complex(re[k], im[k]);
const gap = (a, b) => C.abs(C.sub(a, b));
const AT_1550 = { type: "spectrum", wavelength: { start: 1.55, stop: 1.55, points: 1 } };
const sOf = async (design, element = "laser@0->out@0") => at((await analyse(design, AT_1550)).s[element], 0);

describe("ring modulator", () => {
  const [length, nGroup, kappa1, loss, dnDv] = [40, 4.2, 0.15, 2e-3, 1e-4];
  const ring = {
    length,
    n_eff: (63 * 1.55) / length,
    n_group: nGroup,
    kappa1,
    propagation_loss: loss,
    dn_dv: dnDv,
    reference_frequency: "1550 nm",
  };
  const roundTrip = (nGroup * length) / C0;
  const coupled = -Math.log(1 - kappa1 ** 2) / 2 / roundTrip;
  const decay = coupled + (loss * length * Math.LN10) / 20 / roundTrip;

  /** Coupled-mode theory: da/dt = (iΔ − γ) a + i√(2γₑ) s, where a volt adds to Δ. */
  function theory(detuning, frequency) {
    const [delta, omega] = [2 * Math.PI * detuning, 2 * Math.PI * frequency];
    const stored = C.div(C.complex(-2 * coupled), C.complex(decay, -delta));
    const push = C.mul(
      C.complex(0, (2 * Math.PI * C0 * dnDv) / 1.55 / nGroup),
      C.mul(stored, C.conj(C.add(C.ONE, stored))),
    );
    return C.scale(
      C.add(
        C.div(push, C.complex(decay, omega - delta)),
        C.div(C.conj(push), C.complex(decay, omega + delta)),
      ),
      1e-3,
    );
  }

  it.each([3e9, 15e9, -25e9])(
    "responds as coupled-mode theory says, %d Hz from resonance",
    async (detuning) => {
      const design = driven(["ring", ring], ["sine_source"], { detuning });
      const { frequency, response, metrics, warnings } = await analyse(design, {
        type: "eo_response",
        stop: "60 GHz",
        points: 601,
      });
      const sizes = [...frequency].map((f) => C.abs(theory(detuning, f)));
      sizes.forEach((size, k) => expect(Math.abs(C.abs(at(response, k)) / size - 1)).toBeLessThan(0.005));
      expect(metrics.dc_gain / theory(detuning, 0).re).toBeCloseTo(1, 2);
      expect(Math.abs(metrics.peak_frequency_hz - frequency[sizes.indexOf(Math.max(...sizes))])).toBeLessThan(
        2e8,
      );
      expect(metrics.peaking_db).toBeCloseTo(20 * Math.log10(Math.max(...sizes) / sizes[0]), 1);
      if (Math.abs(detuning) > 1e10) expect(metrics.peaking_db).toBeGreaterThan(3);
      expect(warnings.filter((warning) => !warning.includes("does not fall"))).toEqual([]);
    },
  );

  it.each([null, 0.1])(
    "with kappa2 %s moves between the spectra of two voltages and a temperature",
    async (kappa2) => {
      const settings = {
        ...ring,
        kappa2,
        voltage: 0.5,
        dn_dv2: 1e-5,
        dloss_dv: 1e-4,
        dloss_dv2: 3e-5,
        temperature: 293.2,
        dn_dT: 1.86e-4,
        f_3dB: 2e10,
      };
      const design = driven(["ring", settings], ["step_source", { bias: -1, amplitude: 3 }]);
      const { power } = (await analyse(design, { type: "transient", duration: "1.5 ns" })).signals.out;
      const undriven = (voltage) =>
        circuit({ ring: ["ring", { ...settings, voltage }] }, ["ring,P0 laser", "ring,P1 out"]);
      expect(1e3 * power[0]).toBeCloseTo(C.abs(await sOf(undriven(-0.5))) ** 2, 9);
      expect(1e3 * power.at(-1)).toBeCloseTo(C.abs(await sOf(undriven(2.5))) ** 2, 9);
      expect(gap(await sOf(design), await sOf(undriven(-0.5)))).toBeLessThan(1e-9);
    },
  );

  it.each([null, 0.1])(
    "with kappa2 %s gives the same response at a step of many round trips",
    async (kappa2) => {
      const design = driven(["ring", { ...ring, kappa2 }], ["sine_source"], { detuning: 4e9 });
      const [fine, coarse] = await Promise.all(
        [undefined, "2.5 ps"].map((time_step) =>
          analyse(design, { type: "eo_response", stop: 1e10, points: 6, time_step }),
        ),
      );
      fine.frequency.forEach((_, k) =>
        expect(gap(at(coarse.response, k), at(fine.response, k)) / fine.reference).toBeLessThan(0.02),
      );
    },
  );

  it("traces its spectrum under a slow drive, in few steps", async () => {
    const slow = (source) => driven(["ring", ring], source);
    const { signals, steps, warnings } = await analyse(
      slow(["sine_source", { frequency: 1e3, amplitude: 3 }]),
      { type: "transient" },
    );
    for (const n of [5, 16, 40, 50]) {
      const still = await sOf(slow(["dc_source", { voltage: signals["modulator,E0"].voltage[n] }]));
      expect(1e3 * signals.out.power[n]).toBeCloseTo(C.abs(still) ** 2, 5);
    }
    expect([steps < 1000, warnings]).toEqual([true, []]);
  });

  it("warns when a long step moves its delay", async () => {
    const { warnings } = await analyse(driven(["ring", ring]), { type: "transient", time_step: "11 ps" });
    expect(warnings).toEqual([
      expect.stringMatching(
        /"modulator" has a delay of 560 fs, which a time step of 11 ps follows only within/,
      ),
    ]);
  });
});

/** By the integral over one period. */
const bessel = (order, x) =>
  Array.from({ length: 64 }, (_, k) =>
    Math.cos((order * k * Math.PI) / 32 - x * Math.sin((k * Math.PI) / 32)),
  ).reduce((a, b) => a + b) / 64;

describe("phase modulator", () => {
  const arm = { length: 1000, v_piL: 2000, n_group: 4 };

  it.each([0.7, 2.405])("gives Bessel sidebands at an index of %d", async (index) => {
    const design = driven(
      ["phase_modulator", arm],
      ["sine_source", { frequency: 7e9, amplitude: (2 * index) / Math.PI }],
      { detuning: 3e9 },
    );
    const { frequency, power, metrics } = await analyse(design, { type: "optical_spectrum", averages: 2 });
    for (const order of [-3, -2, -1, 0, 1, 2, 3]) {
      const line = C0 / 1.55 + 3e9 + order * 7e9;
      const found = Math.max(...power.filter((_, k) => Math.abs(frequency[k] - line) < 1e9));
      expect(Math.abs(1e3 * found - bessel(order, index) ** 2)).toBeLessThan(
        2e-3 * bessel(order, index) ** 2 + 1e-7,
      );
    }
    expect(metrics.power_w).toBeCloseTo(1e-3, 6);
  });

  it("has the corner of tau_rc, and chirps down while its phase rises", async () => {
    const design = driven(["phase_modulator", { ...arm, tau_rc: 1e-11 }], ["step_source"]);
    const { metrics } = await analyse(design, { type: "eo_response", quantity: "phase" });
    expect(metrics.bandwidth_hz * 2 * Math.PI * 1e-11).toBeCloseTo(1, 3);
    const { signals, timeStep } = await analyse(design, { type: "transient", duration: "300 ps" });
    const { phase, chirp } = signals.out;
    expect(phase.at(-1) - phase[0]).toBeCloseTo(Math.PI / 2, 6);
    expect(chirp.reduce((a, b) => a + b) * timeStep).toBeCloseTo(-1 / 4, 6);
  });

  it("follows its polynomials, and never amplifies", async () => {
    const settings = {
      ...arm,
      n_eff: 1.55,
      k2: 1e-4,
      k3: -2e-5,
      propagation_loss: 1e-3,
      dloss_dv: 1e-3,
      dloss_dv2: 1e-4,
    };
    for (const voltage of [2, -3]) {
      const loss = Math.max(0, 1 + voltage + 0.1 * voltage ** 2);
      const expected = C.polar(
        10 ** (-loss / 20),
        (Math.PI * voltage) / 2 + 0.1 * voltage ** 2 - 0.02 * voltage ** 3,
      );
      const design = driven(["phase_modulator", settings], ["dc_source", { voltage }]);
      const { power, phase } = (await analyse(design, { type: "transient" })).signals.out;
      expect(gap(C.polar(Math.sqrt(1e3 * power.at(-1)), phase.at(-1)), expected)).toBeLessThan(1e-9);
      expect(gap(await sOf(design), expected)).toBeLessThan(1e-9);
    }
  });

  it.each(["lumped", "travelling_wave"])(
    "in a %s Mach-Zehnder gives the raised cosine",
    async (electrode) => {
      for (const [drive, voltage] of [
        ["push_pull", 0.3],
        ["single_arm", -0.6],
      ]) {
        const design = driven(
          ["mach_zehnder_modulator", { ...arm, electrode, drive, phase_bias: 60 }],
          ["step_source", { amplitude: voltage }],
        );
        const { power } = (await analyse(design, { type: "transient" })).signals.out;
        const phase = Math.PI / 3 + (Math.PI / 2) * voltage * (drive === "push_pull" ? 2 : 1);
        expect([1e3 * power[0], 1e3 * power.at(-1)]).toEqual([
          expect.closeTo(0.75, 9),
          expect.closeTo(Math.cos(phase / 2) ** 2, 7),
        ]);
      }
    },
  );
});

describe("travelling-wave modulator", () => {
  const line = {
    length: 4000,
    v_piL: 4000 * Math.PI,
    n_group: 4.1,
    n_rf: 2.6,
    z0: 42,
    z_load: 70,
    rf_propagation_loss: 8e-4,
  };

  /** Sums the bounces of the wave, and integrates along the line. `source` gives the Thevenin voltage and impedance. */
  function directIntegral(frequency, [volts, zs], loss = line.rf_propagation_loss) {
    const omega = 2 * Math.PI * frequency;
    const travel = (z) => C.polar(10 ** ((-loss * z) / 20), (-omega * line.n_rf * z) / C0);
    const z0 = C.complex(line.z0);
    const [atSource, atLoad] = [
      C.div(C.sub(zs, z0), C.add(zs, z0)),
      (line.z_load - line.z0) / (line.z_load + line.z0),
    ];
    let [forward, wave, mean] = [C.ZERO, C.mul(volts, C.div(z0, C.add(z0, zs))), C.ZERO];
    for (let bounce = 0; bounce < 20; bounce++) {
      forward = C.add(forward, wave);
      wave = C.mul(wave, C.mul(C.scale(atSource, atLoad), travel(2 * line.length)));
    }
    for (let z = 5; z < line.length; z += 10) {
      const voltage = C.add(travel(z), C.scale(travel(2 * line.length - z), atLoad));
      mean = C.add(
        mean,
        C.mul(voltage, C.polar(10 / line.length, (-omega * line.n_group * (line.length - z)) / C0)),
      );
    }
    return C.mul(forward, mean);
  }

  async function expectResponse(design, expected, tolerance = 1e-3) {
    const { frequency, response, warnings } = await analyse(design, {
      type: "eo_response",
      quantity: "phase",
      stop: "80 GHz",
      points: 17,
    });
    frequency.forEach((f, k) => expect(gap(at(response, k), expected(f)), `${f} Hz`).toBeLessThan(tolerance));
    expect(warnings).toEqual([]);
  }

  it("matches a direct integral with mismatched ends and loss", async () => {
    const expected = (f) => directIntegral(f, [C.complex(2), C.complex(25)]);
    await expectResponse(
      driven(["terminated_modulator", line], ["sine_source", { impedance: 25 }]),
      expected,
    );
    await expectResponse(driven(["terminated_modulator", { ...line, z_source: 25 }]), expected);
  });

  it("takes its source's impedance from a lumped network", async () => {
    const design = circuit(
      {
        laser: ["cw_laser"],
        source: ["sine_source"],
        tw: ["terminated_modulator", line],
        pad: ["capacitor", { capacitance: 6e-14 }],
        ground: ["ground"],
      },
      ["laser,P0 tw,P0", "source,E0 tw,E0", "pad,E0 tw,E0", "pad,E1 ground,E0", "tw,P1 out"],
    );
    const divider = (f) => C.div(C.ONE, C.complex(1, 2 * Math.PI * f * 50 * 6e-14));
    await expectResponse(
      design,
      (f) => directIntegral(f, [C.scale(divider(f), 2), C.scale(divider(f), 50)]),
      2e-3,
    );
  });

  it("takes a loss that grows with frequency", async () => {
    const design = driven([
      "terminated_modulator",
      { ...line, rf_propagation_loss: "4e-9 * sqrt(frequency)" },
    ]);
    const { frequency, response } = await analyse(design, {
      type: "eo_response",
      quantity: "phase",
      stop: "80 GHz",
      points: 9,
    });
    frequency.forEach((f, k) =>
      expect(
        gap(at(response, k), directIntegral(f, [C.complex(2), C.complex(50)], 4e-9 * Math.sqrt(f))),
      ).toBeLessThan(0.02),
    );
  });

  it("takes a table over frequency, and warns where it ends", async () => {
    const table = { frequency: [0, 4e10, 2e11], value: [8e-4, 8e-4, 8e-4] };
    const design = driven(["terminated_modulator", { ...line, rf_propagation_loss: table }]);
    await expectResponse(design, (f) => directIntegral(f, [C.complex(2), C.complex(50)]));
    expect((await analyse(design, AT_1550)).warnings).toEqual([]);
    const { warnings } = await analyse(design, { type: "eo_response", quantity: "phase", stop: 3e11 });
    expect(warnings).toEqual([expect.stringContaining("table for rf_propagation_loss that ends at 200 GHz")]);
  });

  it("gives 2 Z_L/(Z_L + Z_S) at DC after the nonlinearity, and leaves backward light alone", async () => {
    const settings = { ...line, n_eff: 1.55, rf_propagation_loss: 0, k2: 0.2 / 4000 };
    const design = driven(["terminated_modulator", settings], ["dc_source", { voltage: 1.5 }]);
    const phase = ((1.5 + 0.2 * 1.5 ** 2) * 2 * 70) / (70 + 50);
    expect((await analyse(design, { type: "transient" })).signals.out.phase.at(-1)).toBeCloseTo(phase, 8);
    expect(C.arg(await sOf(design))).toBeCloseTo(phase, 8);
    expect(C.arg(await sOf(design, "out@0->laser@0"))).toBeCloseTo(0, 8);
    const backward = driven(["terminated_modulator", { ...settings, optical_input: "P1" }]);
    expect(
      Math.max(...(await analyse(backward, { type: "transient" })).signals.out.phase.map(Math.abs)),
    ).toBeLessThan(1e-8);
  });

  const example = parseDesign(
    readFileSync(new URL("../../../examples/travelling-wave-modulator.etalon.json", import.meta.url), "utf8"),
  );
  it.each([
    [5000, 3.2, 4.2],
    [300, 4.1, 3.9],
    [2000, 6, 2.2],
    [80_000, 2, 4.4],
  ])(
    "example: %d µm with n_rf %d and n_group %d has the closed form's bandwidth",
    async (length, n_rf, n_group) => {
      const { metrics, warnings } = await runAnalysis(
        withValues(example, Object.entries({ length, n_rf, n_group })),
      );
      expect(metrics.bandwidth_hz / ((0.44295 * C0) / (length * Math.abs(n_rf - n_group)))).toBeCloseTo(1, 3);
      expect(warnings).toEqual([]);
    },
  );
});
