import { describe, expect, it } from "vitest";
import { Path } from "../path.ts";
import { meanIndex, tableIndex } from "./index-table.ts";
import { samplesOf } from "./samples.ts";

const USUAL = { width: 0.2, offset: 0.2, curvature: 0.2 };
const OFF = { width: 0, offset: 0, curvature: -1 };
const UPRIGHT = { rotation: 0, mirror: false };

const integral = (path, index, tolerances = USUAL, pose = UPRIGHT) =>
  meanIndex(samplesOf(path, tolerances, pose), index).map((mean) => mean * path.length());
const table = (fields) => tableIndex({ type: "table", ...fields });
const formula = (f) => ({ wavelengths: [], at: (sample) => [f(sample)] });
const guide = (more) => new Path({ width: 0.5, ...more });

describe("effective length", () => {
  it("of a taper with n = 3 − 0.3/w is ℓ (3 − 0.3 ln(w₁/w₀)/(w₁ − w₀)), closer as the tolerance tightens", () => {
    const taper = guide({ width: 0.3 }).straight(50, { width: 3 });
    const errorAt = (tolerances) =>
      Math.abs(
        integral(
          taper,
          formula(({ width }) => 3 - 0.3 / width),
          tolerances,
        )[0] -
          50 * (3 - (0.3 * Math.log(10)) / 2.7),
      );
    expect(errorAt(OFF)).toBeGreaterThan(0.1);
    expect(errorAt(USUAL)).toBeLessThan(1e-6);
    expect(errorAt({ ...OFF, width: 0.02 })).toBeLessThan(1e-11);
  });

  it("of a taper and an arc from a table over wavelength, width and curvature", () => {
    const n = (wavelength, width, curvature) => 4 - wavelength + 0.5 * width + width * curvature;
    const axes = { wavelength: [1.5, 1.6], width: [0.4, 0.8, 1.2], curvature: [0, 0.2] };
    const n_eff = axes.wavelength.flatMap((l) =>
      axes.width.flatMap((w) => axes.curvature.map((c) => n(l, w, c))),
    );
    const path = guide().straight(20, { width: 1 }).arc(10, -90);
    const exact = axes.wavelength.map((l) => 20 * n(l, 0.75, 0) + 5 * Math.PI * n(l, 1, 0.1));
    expect(integral(path, table({ ...axes, n_eff }))).toEqual(exact.map((value) => expect.closeTo(value, 9)));
  });

  it("of an Euler bend with n = 2 + κ is 2ℓ plus its turn", () => {
    const bend = guide().euler(10, 90);
    const index = table({ curvature: [-1, 1], n_eff: [1, 3] });
    expect(integral(bend, index)[0]).toBeCloseTo(2 * bend.length() + Math.PI / 2, 8);
    expect(integral(bend, index, USUAL, { rotation: 0, mirror: true })[0]).toBeCloseTo(
      2 * bend.length() - Math.PI / 2,
      8,
    );
  });

  it("of an offset arc follows the centre line", () => {
    const index = table({ offset: [-2, 2], n_eff: [2, 2.4] });
    expect(integral(guide({ offset: 1 }).arc(10, 90), index)[0]).toBeCloseTo(4.5 * Math.PI * 2.3, 8);
  });

  it("depends on the heading as the guide is placed", () => {
    const index = table({ angle: [0, 90, 180], n_eff: [2.1, 2.2, 2.1] });
    expect(integral(guide().arc(10, 360), index)[0]).toBeCloseTo(20 * Math.PI * 2.15, 8);
    expect(integral(guide().straight(10), index, USUAL, { rotation: 270, mirror: false })[0]).toBeCloseTo(
      22,
      9,
    );
  });

  it.each([
    ["width", guide().straight(10, { width: 2 })],
    ["offset", guide().straight(10, { offset: 2 })],
    ["curvature", guide().euler(10, 90)],
  ])("is sampled until the %s changes by no more than its tolerance", (name, path) => {
    const values = samplesOf(path, { ...OFF, [name]: 0.05 }, UPRIGHT).map((sample) => sample[name]);
    const steps = values.slice(1).map((value, i) => Math.abs(value - values[i]));
    expect(Math.max(...steps)).toBeLessThan(0.05 * Math.max(...values));
    expect(samplesOf(path, OFF, UPRIGHT).length).toBeLessThan(values.length / 2);
  });

  it("refuses a faulty table, and does not extrapolate", () => {
    expect(() => table({ width: [0.4, 0.6], n_eff: [2] })).toThrow(/has 1 values of n_eff, and needs 2/);
    expect(() => table({ width: [0.6, 0.4], n_eff: [2, 2] })).toThrow(/must rise/);
    const narrow = table({ width: [0.4, 0.6], n_eff: [2, 2.5] });
    expect(() => integral(guide().straight(9, { width: 1 }), narrow)).toThrow(/covers only 0.4 to 0.6 µm/);
  });
});
