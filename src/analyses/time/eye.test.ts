import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { parseDesign } from "../run.ts";
import { analyse, circuit } from "./link.fixture.ts";

/** A Mach-Zehnder link whose Vπ is 4 V, with white thermal noise only. */
const link = (source, more = {}, wires = ["prbs,E0 mzm,E0", "mzm,P1 pd,P0"]) =>
  circuit(
    {
      laser: ["cw_laser", { power: 2e-4 }],
      prbs: ["prbs_source", { symbol_rate: 1e10, ...source }],
      mzm: ["mach_zehnder_modulator", { v_piL: 16000 }],
      pd: ["photodiode", { bandwidth: 0, shot_noise: false }],
      ...more,
    },
    ["laser,P0 mzm,P0", ...wires],
  );
const powerAt = (volts) => 2e-4 * Math.cos(Math.PI / 4 + (Math.PI * volts) / 8) ** 2;
const STEP = 1e-10 / 64;
const SIGMA = Math.sqrt((4 * 1.380649e-23 * 293) / 50 / (2 * STEP));
const eye = (design, more = {}) => analyse(design, { type: "eye", time_step: STEP, ...more });

describe("eye", () => {
  it("measures the levels, Q and BER of a noisy NRZ signal", async () => {
    const { metrics, density, warnings } = await eye(link({ swing: 2 }), { symbols: 4000 });
    const [low, high] = [powerAt(1), powerAt(-1)];
    expect(metrics.oma / (high - low)).toBeCloseTo(1, 2);
    expect(metrics.extinction_ratio_db).toBeCloseTo(10 * Math.log10(high / low), 1);
    expect(metrics.q_factor / ((high - low) / (2 * SIGMA))).toBeCloseTo(1.015, 1);
    const q = metrics.q_factor;
    expect(
      metrics.ber / ((Math.exp(-0.5 * q * q) / (q * Math.sqrt(2 * Math.PI))) * (1 - 1 / q ** 2)),
    ).toBeCloseTo(1, 2);
    expect(density.reduce((sum, row) => sum + row[32], 0)).toBeCloseTo(1, 3);
    expect(warnings).toEqual([]);
  });

  it("finds the four levels of PAM4 behind a long delay, with the pattern or blind", async () => {
    const design = link(
      { format: "pam4", swing: 3, order: 31 },
      { guide: ["waveguide", { length: 3.21e5 }] },
      ["prbs,E0 mzm,E0", "mzm,P1 guide,P0", "guide,P1 pd,P0"],
    );
    const expected = [1.5, 0.5, -0.5, -1.5].map(powerAt);
    for (const how of [{ skip: 7 }, { symbol_rate: 1e10, levels: 4 }]) {
      const { metrics, warnings } = await eye(design, {
        symbols: 500,
        noise: false,
        signal: "pd,P0",
        ...how,
      });
      expect(metrics.levels).toEqual(expected.map((level) => expect.closeTo(level, 9)));
      expect(metrics.level_mismatch).toBeCloseTo(
        (3 * (expected[1] - expected[0])) / (expected[3] - expected[0]),
        4,
      );
      expect(warnings).toEqual([]);
    }
  });

  it("gives back the jitter and the rise time of its source", async () => {
    const design = link({ jitter: 3e-12, rise_time: 2e-11 });
    const { metrics } = await eye(design, { signal: "mzm,E0", time_step: 2.3e-12, symbols: 6000 });
    expect(metrics.jitter_rms_s / 3e-12).toBeCloseTo(1, 1);
    expect(metrics.eye_width_s / (1e-10 - 6 * 3e-12)).toBeCloseTo(1, 1);
    expect(metrics.extinction_ratio_db).toBeNull();
    const { voltage } = (
      await analyse(design, {
        type: "transient",
        noise: false,
        time_step: 1e-13,
        duration: 2e-9,
        signals: ["mzm,E0"],
      })
    ).signals["mzm,E0"];
    const start = voltage.findIndex((volts) => Math.abs(volts) < 0.8);
    expect(voltage.findIndex((volts, n) => n > start && Math.abs(volts) > 0.8) - start).toBeCloseTo(
      200,
      -0.5,
    );
  });

  it("says so when nothing moves", async () => {
    const { metrics, warnings } = await eye(link({ swing: 0 }), { symbols: 64, noise: false });
    expect([metrics.q_factor, warnings]).toEqual([
      null,
      [expect.stringContaining("its eye is not measured")],
    ]);
  });
});

describe("the ring-modulator link", () => {
  const example = parseDesign(
    readFileSync(new URL("../../../examples/ring-modulator.etalon.json", import.meta.url), "utf8"),
  );

  /** The driver reaches the junction through a pad and a series resistance. */
  function withJunction(capacitance) {
    const design = structuredClone(example);
    const { instances, connections } = circuit(
      {
        pad: ["capacitor", { capacitance: 1e-14 }],
        end: ["resistor", { resistance: 50 }],
        series: ["resistor", { resistance: 100 }],
        junction: ["capacitor", { capacitance }],
        ground: ["ground"],
      },
      [
        "driver,E0 pad,E0",
        "end,E0 pad,E0",
        "series,E0 pad,E0",
        "series,E1 ring,E0",
        "junction,E0 ring,E0",
        "pad,E1 ground,E0",
        "end,E1 ground,E0",
        "junction,E1 ground,E0",
      ],
    );
    Object.assign(design.instances, instances);
    Object.assign(design.connections, connections);
    design.instances.ring.settings.z0 = 1e9;
    return design;
  }

  it("closes behind a pad and a junction RC, at the same bias", async () => {
    const [open, fast, slow] = await Promise.all(
      [example, withJunction(1e-15), withJunction(3e-13)].map((design) =>
        analyse(design, { type: "eye", symbols: 400 }),
      ),
    );
    expect(fast.metrics.oma / open.metrics.oma).toBeCloseTo(1, 1);
    expect(fast.metrics.q_factor).toBeGreaterThan(10);
    expect(slow.metrics.q_factor).toBeLessThan(2);
    expect(slow.metrics.eye_height).toBeLessThan(0);
    const { metrics } = await analyse(withJunction(3e-13), { type: "eo_response", signal: "ring,E0" });
    expect(metrics.bandwidth_hz * 2 * Math.PI * (125 * 3e-13 + 25 * 1e-14)).toBeCloseTo(1, 1);
    const [direct, behind] = await Promise.all(
      [example, withJunction(3e-13)].map((design) => analyse(design, example.analyses.spectrum)),
    );
    expect(behind.s["laser@0->pd@0"].re[480]).toBeCloseTo(direct.s["laser@0->pd@0"].re[480], 5);
  });

  it("feeds a sweep", async () => {
    const design = { ...example, analyses: { eye: { type: "eye", symbols: 100 } } };
    const { metrics } = await analyse(design, {
      type: "sweep",
      analysis: "eye",
      vary: [{ target: "swing", values: [1, 2] }],
    });
    expect(metrics.oma[1] / metrics.oma[0]).toBeCloseTo(2, 0);
  });
});
