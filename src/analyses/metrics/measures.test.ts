import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { withValues } from "../../components/target.ts";
import { C0 } from "../../design/constants.ts";
import { runAnalysis } from "../run.ts";
import {
  F0,
  GUIDE,
  airy,
  behind,
  bragg,
  coupledRings,
  designOf,
  mzi,
  ring,
  ringFilter,
} from "./circuits.fixture.ts";

const run = (...args) => runAnalysis(designOf(...args));
const expectNear = (value, expected, share) =>
  expect(Math.abs(value / expected - 1), `${value} against ${expected}`).toBeLessThan(share);
const even = (low, high) =>
  fc.noBias(fc.integer({ min: 0, max: 1e6 })).map((n) => low * (high / low) ** (n / 1e6));
const forAll = (record, check) =>
  fc.assert(fc.asyncProperty(fc.record(record), check), {
    seed: 3,
    numRuns: 20,
    endOnFailure: true,
  });
const drop = { to: "drop" };

function bisect(f, low, high) {
  for (let i = 0; i < 60; i++) {
    const middle = (low + high) / 2;
    if (f(middle) * f(low) > 0) low = middle;
    else high = middle;
  }
  return low;
}

describe("rings", () => {
  it("ring-filter gives the closed forms for any of its parameters", () =>
    forAll(
      {
        length: even(1.5, 3000),
        kappa: even(0.002, 0.7),
        propagation_loss: even(1e-7, 1e-3),
        n_eff: even(1.4, 3.5),
        n_group: even(1.5, 5),
      },
      async (values) => {
        const { metrics, warnings } = await runAnalysis(withValues(ringFilter(), Object.entries(values)));
        const exact = airy(values);
        expect(warnings).toEqual([]);
        expectNear(metrics.fsr_nm, exact.fsr, 1e-6);
        expectNear(metrics.q_loaded, exact.qPeak, 1e-5);
        expectNear(metrics.resonance_nm, exact.resonance, 1e-8);
        expect(metrics.drop_loss_db).toBeCloseTo(exact.dropLoss, 6);
      },
    ));

  it("tells peaks from dips and reads both, on grids of any size", () =>
    forAll(
      {
        length: even(10, 1000),
        kappa: even(0.002, 0.6),
        propagation_loss: even(1e-6, 1e-3),
        buses: fc.constantFrom(1, 2),
        points: fc.constantFrom(2, 11, 101, 1001),
      },
      async ({ buses, points, ...values }) => {
        const dips = { resonance: {}, fsr: {}, q_loaded: {}, extinction: {} };
        const peaks = { q: { ...drop, measure: "q_loaded" }, contrast: { ...drop, measure: "extinction" } };
        const { metrics, wavelength } = await run(
          ring(values, buses),
          { ...dips, ...(buses === 2 && peaks) },
          { points },
        );
        const exact = airy(values, buses);
        expect(wavelength).toHaveLength(points);
        expectNear(metrics.resonance, exact.resonance, 1e-8);
        expectNear(metrics.fsr, exact.fsr, 1e-6);
        expectNear(metrics.q_loaded, exact.qDip, 1e-4);
        expectNear(metrics.extinction, exact.throughExtinction, 1e-4);
        if (buses === 1) return;
        expectNear(metrics.q, exact.qPeak, 1e-5);
        expectNear(metrics.contrast, exact.dropExtinction, 1e-6);
      },
    ));

  it.each([
    [1e6, { length: 60, kappa: 0.022, propagation_loss: 3.5e-5 }],
    [1e7, { length: 60, kappa: 0.007, propagation_loss: 3.5e-6 }],
    [1e9, { length: 60, kappa: 0.0007, propagation_loss: 3.5e-8 }],
    [1e6, { length: 60, kappa: 0.0003, propagation_loss: 7e-5 }],
  ])("finds every resonance of Q %d in 100 nm from 11 points", async (q, values) => {
    const { metrics } = await run(ring(values, 1), { resonances: {}, q_loaded: {} }, { points: 11 });
    const exact = airy(values, 1);
    expect(exact.qDip).toBeGreaterThan(q);
    expectNear(metrics.q_loaded, exact.qDip, 1e-4);
    const all = Array.from(
      { length: 21 },
      (_, m) => (1e3 * C0) / ((1e3 * C0) / exact.resonance + (10 - m) * exact.spacing),
    );
    expect(metrics.resonances).toEqual(
      all.filter((nm) => nm > 1500 && nm < 1600).map((nm) => expect.closeTo(nm, 6)),
    );
  });

  it("looks past a window that holds only part of a resonance, or none", async () => {
    const values = { length: 60, kappa: 0.2, propagation_loss: 3e-4 };
    const exact = airy(values);
    for (const [start, stop] of [
      [-0.02, 0.03],
      [-3, -1],
      [-6, -3],
    ].map((ends) => ends.map((nm) => (exact.resonance + nm) / 1e3))) {
      const wanted = { q_loaded: {}, fsr: drop, q: { ...drop, measure: "q_loaded" } };
      const { metrics, problems } = await run(ring(values), wanted, { start, stop });
      expectNear(metrics.q_loaded, exact.qDip, 1e-4);
      expectNear(metrics.q, exact.qPeak, 1e-5);
      expectNear(metrics.fsr, exact.fsr, 1e-6);
      expect(problems.map(({ code }) => code)).toContain("metric-outside");
    }
  });

  it.each([0.1, 0.004])("reads notches under a grating coupler's envelope, with kappa %d", async (kappa) => {
    const values = { length: 60, kappa, propagation_loss: 3e-4 };
    const wanted = { resonances: {}, q_loaded: { near: 1.51 }, extinction: { near: 1.51 } };
    const bare = (await run(ring(values, 1), wanted)).metrics;
    const { metrics } = await run(behind(ring(values, 1), { component: "grating_coupler" }), wanted);
    expect(metrics.resonances).toEqual(bare.resonances.map((nm) => expect.closeTo(nm, 2)));
    expectNear(metrics.q_loaded, bare.q_loaded, 0.003);
    expectNear(metrics.extinction, bare.extinction, 0.003);
  });

  it("takes a bandwidth at a given level, in a given unit", async () => {
    const values = { length: 60, kappa: 0.1, propagation_loss: 0 };
    const wanted = {
      bandwidth: { ...drop, level: "20 dB", unit: "GHz" },
      notch: { measure: "bandwidth", level: 20, unit: "GHz" },
    };
    const { metrics } = await run(ring(values), wanted);
    const widthAt = (x) =>
      (airy(values).spacing / 1e9 / Math.PI) * 2 * Math.asin((x * 0.01) / (2 * Math.sqrt(0.99)));
    expectNear(metrics.bandwidth, widthAt(Math.sqrt(99)), 1e-6);
    expectNear(metrics.notch, widthAt(1 / Math.sqrt(99)), 1e-4);
  });

  it("gives crosstalk at a peak, at a wavelength and over a band", async () => {
    const values = { length: 60, kappa: 0.2, propagation_loss: 3e-4 };
    const { resonance, dropLoss } = airy(values);
    const crosstalk = { ...drop, measure: "crosstalk", against: "out" };
    const edge = `${resonance + 0.03} nm`;
    const { metrics } = await run(ring(values), {
      peak: { ...crosstalk, near: 1.55 },
      edge: { ...crosstalk, at: edge },
      worst: { ...crosstalk, band: { start: `${resonance - 0.01} nm`, stop: edge } },
      power: { at: `${resonance} nm` },
    });
    expect(metrics.peak).toBeCloseTo(metrics.power + dropLoss, 5);
    expect(metrics.worst).toBeCloseTo(metrics.edge, 8);
    expect(metrics.worst).toBeGreaterThan(metrics.peak + 3);
  });
});

describe("several cavities", () => {
  const values = { length: 60, kappa: 0.01, propagation_loss: 3e-4 };

  it("takes each ring's FSR from its own resonances", async () => {
    const other = { length: 47, kappa: 0.2, propagation_loss: 3e-4 };
    const nearOf = (parameters) => ({ measure: "fsr", near: `${airy(parameters, 1).resonance} nm` });
    const parts = behind(ring(values, 1), ring(other, 1).instances.ring);
    const { metrics } = await run(parts, { narrow: nearOf(values), wide: nearOf(other) });
    expectNear(metrics.narrow, airy(values, 1).fsr, 1e-4);
    expectNear(metrics.wide, airy(other, 1).fsr, 1e-4);
  });

  it("passes over the other half of a split resonance", async () => {
    const { metrics } = await run(coupledRings([0.2, 0.15, 0.2]), { fsr: { ...drop, unit: "GHz" } });
    expectNear(metrics.fsr, C0 / (4.18 * 62) / 1e9, 1e-6);
  });

  it("does not count the ripple of two facets among shallow notches", async () => {
    const facet = { component: "mirror", settings: { reflectivity: 0.01 } };
    const guide = { component: "waveguide", settings: { ...GUIDE, length: 500 } };
    const { metrics } = await run(
      {
        instances: { a: facet, guide, ...ring(values, 1).instances, b: facet },
        connections: { "a,P1": "guide,P0", "guide,P1": "ring,P0", "ring,P1": "b,P0" },
        ports: { in: "a,P0", out: "b,P1" },
      },
      { resonances: {} },
    );
    const bare = (await run(ring(values, 1), { resonances: {} })).metrics;
    expect(metrics.resonances).toEqual(bare.resonances.map((nm) => expect.closeTo(nm, 3)));
  });
});

describe("coupled rings", () => {
  it.each([
    ["flat", [0.2, 0.0123, 0.2]],
    ["rippled", [0.2, 0.04, 0.2]],
    ["of fifth order", [0.3, 0.04, 0.025, 0.025, 0.04, 0.3]],
  ])("reads a top that is %s as one passband", async (_, couplings) => {
    const wanted = {
      resonance: drop,
      resonances: drop,
      bandwidth: drop,
      fsr: drop,
      insertion_loss: { ...drop, near: 1.55 },
    };
    const through = { notch: { measure: "bandwidth" }, notches: { measure: "resonances" } };
    const { metrics } = await run(coupledRings(couplings), { ...wanted, ...through }, { points: 11 });
    const dense = await run(coupledRings(couplings), {}, { start: 1.548, stop: 1.552, points: 40001 });
    const { re, im } = dense.s["in@0->drop@0"];
    const passed = dense.wavelength.filter((_, i) => re[i] ** 2 + im[i] ** 2 > 0.5);
    expectNear(metrics.bandwidth, 1e3 * (passed.at(-1) - passed[0]), 1e-3);
    expectNear(metrics.notch, metrics.bandwidth, 1e-3);
    expect(metrics.resonance).toBeCloseTo(1550, 6);
    expectNear(metrics.fsr, 1550 ** 2 / (4.18 * 62e3), 1e-7);
    expect(metrics.insertion_loss).toBeCloseTo(0, 4);
    expect(metrics.resonances).toHaveLength(11);
    expect(metrics.notches).toEqual(metrics.resonances.map((nm) => expect.closeTo(nm, 4)));
  });
});

describe("interferometers", () => {
  it("reads the fringes of any delay, however the grid aliases them", () =>
    forAll({ delay: even(20, 3000), coupling: even(0.2, 0.45) }, async ({ delay, coupling }) => {
      const bar = { to: "bar" };
      const wanted = {
        fsr: { unit: "GHz" },
        bandwidth: { unit: "GHz" },
        insertion_loss: {},
        extinction: bar,
        ripple: bar,
      };
      const { metrics } = await run(mzi(delay, coupling), wanted, { points: 11 });
      const spacing = C0 / (4.18 * delay) / 1e9;
      expectNear(metrics.fsr, spacing, 1e-6);
      expectNear(metrics.bandwidth, spacing / 2, 1e-6);
      expectNear(metrics.insertion_loss, -10 * Math.log10(4 * coupling * (1 - coupling)), 1e-6);
      expectNear(metrics.extinction, -20 * Math.log10(1 - 2 * coupling), 1e-6);
      expectNear(metrics.ripple, metrics.extinction, 1e-6);
    }));

  it("finds fringes that fall exactly in step with the grid", async () => {
    const design = designOf(mzi(C0 / 4.18 / 1e10), { ripple: {}, fsr: { unit: "GHz" } });
    const { wavelength: _, ...spectrum } = design.analyses.spectrum;
    design.analyses.spectrum = { ...spectrum, frequency: { start: 193e12, stop: 195.56e12, points: 129 } };
    const { metrics } = await runAnalysis(design);
    expect(metrics.fsr).toBeCloseTo(10, 6);
    expect(metrics.ripple).toBeGreaterThan(100);
  });

  it("warns when the budget cannot resolve the window, and measures what it can", async () => {
    const { metrics, warnings } = await run(mzi(2e6), { fsr: { unit: "MHz" }, resonances: {} });
    expectNear(metrics.fsr, C0 / (4.18 * 2e6) / 1e6, 1e-5);
    expect(metrics.resonances).toBeNull();
    expect(warnings).toEqual([
      expect.stringMatching(/200,000.*so only/),
      expect.stringMatching(/200,000.*narrower band/),
    ]);
  });

  it("pays nothing for a delay that all paths share", async () => {
    const spiral = { component: "waveguide", settings: { ...GUIDE, length: 1e7 } };
    const { metrics, warnings } = await run(behind(mzi(100), spiral), { resonances: {} });
    expect(warnings).toEqual([]);
    expect(metrics.resonances).toHaveLength(17);
  });
});

describe("Bragg gratings", () => {
  it.each([
    [0.003, 300, {}],
    [0.03, 300, {}],
    [0.03, 300, { start: 1.546, stop: 1.554 }],
    [0.03, 2000, {}],
    [0.0002, 30000, {}],
  ])(
    "reads the stop band and not its sidelobes, with κ = %d and %d periods",
    async (kappa, periods, window) => {
      const back = { to: "in" };
      const wanted = {
        resonances: back,
        bandwidth: { ...back, unit: "GHz" },
        insertion_loss: { ...back, near: 1.549 },
        notches: { measure: "resonances" },
        notch: { measure: "bandwidth", unit: "GHz" },
      };
      const { metrics } = await run(bragg(kappa, periods), wanted, window);
      const length = (periods * 1.55) / 2 / GUIDE.n_eff;
      const strength = kappa * length;
      // Outside the stop band R = 1/(1 + (q/(κℓ sin q))²), with q² = (δℓ)² − (κℓ)², and the first null is at q = π.
      const q = bisect(
        (x) => 1 / (1 + (x / (strength * Math.sin(x))) ** 2) - Math.tanh(strength) ** 2 / 2,
        1e-6,
        Math.PI,
      );
      const width = (Math.hypot(q, strength) * C0) / (Math.PI * GUIDE.n_group * length) / 1e9;
      expect(metrics.resonances).toEqual([expect.closeTo((1e3 * C0) / F0, 5)]);
      expect(metrics.notches).toEqual([expect.closeTo(1550, 4)]);
      expectNear(metrics.bandwidth, width, 1e-6);
      expectNear(metrics.notch, width, 1e-4);
      expect(metrics.insertion_loss).toBeCloseTo(-20 * Math.log10(Math.tanh(strength)), 7);
    },
  );
});
