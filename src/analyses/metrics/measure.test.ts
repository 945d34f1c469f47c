import { describe, expect, it } from "vitest";
import { createContext } from "../context.ts";
import { runAnalysis } from "../run.ts";
import { GUIDE, airy, behind, designOf, mzi, ring, ringFilter } from "./circuits.fixture.ts";
import { describeMetrics, findMetric, findSpectrum, measureSpectrum } from "./measure.ts";

const RING = { length: 60, kappa: 0.2, propagation_loss: 3e-4 };
const run = (metric, parts = ring(RING)) =>
  runAnalysis(designOf(parts, { m: { measure: "fsr", ...metric } }));

describe("a metric's settings", () => {
  it.each([
    [{ measure: "finesse" }, /metrics\.m\.measure: expected one of resonances, /],
    [{ to: "dorp" }, /Metric "m", to: the design has no external port "dorp"/],
    [{ from: "in@1" }, /port "in" has no mode 1/],
    [{ near: 1550 }, /near: 1550 µm is far from the window.*"1550 nm"/],
    [{ near: "3 V" }, /Metric "m", near: expected a value in µm/],
    [{ near: "centre" }, /Metric "m", near: .*centre/],
    [{ near: 1.58, band: { start: 1.5, stop: 1.55 } }, /outside the band/],
    [{ band: { start: 1.55, stop: "1550 nm" } }, /start and stop are the same/],
    [{ level: 3 }, /m\.level: fsr does not use this field/],
    [{ measure: "bandwidth", level: -3 }, /above 0 dB/],
    [{ measure: "power" }, /m\.at: power needs this field/],
    [{ measure: "crosstalk", against: "drop", at: 1.55, near: 1.55 }, /m\.near: .*no effect/],
    [{ unit: "dB" }, /m\.unit: expected one of nm, pm/],
  ])("refuses %j", (metric, message) => expect(run(metric)).rejects.toThrow(message));

  it("take expressions, wavelengths and frequencies", async () => {
    const { resonance, spacing } = airy(RING);
    for (const near of ["centre", "centre + 1 nm", "1553 nm", "192.9 THz", "channel"]) {
      const design = designOf(ring(RING), { resonance: { near, unit: "µm" }, fsr: { near, unit: "GHz" } });
      const { metrics } = await runAnalysis({
        ...design,
        parameters: { centre: 1.553, channel: "192.9 THz" },
      });
      expect(metrics).toEqual({
        resonance: expect.closeTo(resonance / 1e3, 9),
        fsr: expect.closeTo(spacing / 1e9, 4),
      });
    }
  });

  it("keep only the tallest resonances when given a threshold", async () => {
    const parts = behind(ring(RING), { component: "grating_coupler", settings: { bandwidth: 0.06 } });
    const { metrics } = await runAnalysis(designOf(parts, { resonances: { to: "drop", threshold: 1 } }));
    expect(metrics.resonances.map(Math.round)).toEqual([1535, 1545, 1554, 1564]);
  });
});

describe("a metric that cannot be measured", () => {
  const table = { wavelength: [1.5, 1.6], value: [0, 1e-4] };
  const tabulated = behind(mzi(3), {
    component: "waveguide",
    settings: { ...GUIDE, propagation_loss: table },
  });
  it.each([
    [{ to: "in" }, ring(RING), /no light takes the path in@0->in@0/],
    [{}, ring({ ...RING, propagation_loss: 0 }, 1), /has no peak or dip/],
    [{ measure: "q_loaded", to: "drop" }, ring({ ...RING, kappa: 0.95 }), /does not fall by 3 dB/],
    [{ measure: "bandwidth", level: 40 }, ring(RING), /less than 40 dB deep/],
    [{ band: { start: 1.55, stop: 1.56 } }, ring(RING), /1554\.338 nm has no neighbour/],
    [{}, tabulated, /1500 to 1600 nm|no neighbour/],
    [{ measure: "power", at: 1.7 }, tabulated, /"front" has no model there/],
  ])("is null with a reason: %j", async (metric, parts, reason) => {
    const { metrics, warnings } = await run(metric, parts);
    expect(metrics).toEqual({ m: null });
    expect(warnings).toEqual([expect.stringMatching(reason)]);
  });
});

describe("measuring for another analysis", () => {
  const design = ringFilter();
  const spectrum = findSpectrum(design, undefined, "yield");

  it("finds the spectrum and its metrics by name", () => {
    expect(describeMetrics(spectrum).fsr_nm).toEqual({ label: "FSR", unit: "nm", list: false });
    expect(() => findSpectrum(design, "coupling", "yield")).toThrow(/"yield" needs a spectrum.*"coupling"/);
    expect(() => findMetric(spectrum, "q_loded", "yield")).toThrow(/Did you mean "q_loaded"/);
  });

  it("gives only what is asked for, with marks where it was read", async () => {
    const { metrics, marks, s } = await measureSpectrum(design, spectrum, createContext("yield"), {
      metrics: ["q_loaded"],
    });
    expect([Object.keys(metrics), s]).toEqual([["q_loaded"], {}]);
    const { resonance, qPeak, dropLoss } = airy(RING);
    const [left, right] = marks.q_loaded.span;
    expect(1e3 * (right.wavelength - left.wavelength)).toBeCloseTo(resonance / qPeak, 7);
    expect(left.power).toBeCloseTo(10 ** (-dropLoss / 10) / 2, 9);
  });
});
