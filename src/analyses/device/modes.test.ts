import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { withValues } from "../../components/target.ts";
import { parseDesign, runAnalysis } from "../run.ts";
import { modes } from "./modes.ts";

const load = (name) =>
  parseDesign(readFileSync(new URL(`../../../examples/${name}.etalon.json`, import.meta.url), "utf8"));

function run(settings, design = load("strip")) {
  return runAnalysis({ ...design, analyses: { modes: { type: "modes", ...settings } } });
}

it("warns that a coupling length is lost in rounding", async () => {
  const { warnings } = await runAnalysis(withValues(load("coupled-strips"), [["gap", 4]]));
  expect(warnings).toEqual([expect.stringContaining("too close to tell apart")]);
});

describe("the examples, with every length scaled alike", () => {
  it.each([
    [
      "strip",
      { width: 0.5, height: 0.22 },
      { n_eff_te: 2.445379, n_eff_tm: 1.77026, n_group_te: 4.05353, n_group_tm: 3.64711 },
    ],
    [
      "coupled-strips",
      { width: 0.5, height: 0.22, gap: 0.2 },
      { n_eff_even: 2.456771, n_eff_odd: 2.4363, coupling_length: 0.8 * 37.86 },
    ],
  ])("%s keeps its indices", async (name, lengths, expected) => {
    const values = Object.entries({ ...lengths, wavelength: 1.55 }).map(([key, value]) => [key, 0.8 * value]);
    const { metrics, warnings } = await runAnalysis(withValues(load(name), values));
    expect(warnings).toEqual([]);
    for (const [key, value] of Object.entries(expected)) expect(metrics[key] / value, key).toBeCloseTo(1, 3);
  });
});

describe("the modes analysis", () => {
  it("maps fields that carry 1 W, and writes them as JSON only when asked", async () => {
    const result = await run({ polarization: "te" });
    const {
      x,
      y,
      modes: [{ ex, ey, hx, hy }],
    } = result.fields;
    const flux = ex.re.reduce((sum, value, i) => sum + value * hy.re[i] - ey.re[i] * hx.re[i], 0);
    expect((flux * (x[1] - x[0]) * (y[1] - y[0])) / 2).toBeCloseTo(1, 1);
    expect(modes.toJson(result).fields).toBeUndefined();
    expect(modes.toJson({ ...result, exportFields: true }).fields.modes[0].ex.re).toHaveLength(ex.re.length);
  });

  it("follows TM0 and TE1 through their crossing", async () => {
    const { sweep } = await run({
      count: 2,
      field_points: 0,
      vary: { target: "width", values: [0.6, 0.75] },
    });
    const [te0, tm0, te1] = sweep.tracks;
    expect([te0.name, tm0.name, te1.name]).toEqual(["TE0", "TM0", "TE1"]);
    expect(tm0.teFraction.every((share) => share < 0.1)).toBe(true);
    expect(te1.nEff).toEqual([null, expect.any(Number)]);
    expect(te1.nEff[1]).toBeGreaterThan(tm0.nEff[1]);
  });

  const slabs = parseDesign({
    version: 1,
    cross_sections: Object.fromEntries(
      [0, 0.1].map((from) => [
        `at ${from}`,
        {
          background: "SiO2",
          shapes: [{ name: "film", type: "layer", material: "Si", from, to: from + 0.22 }],
        },
      ]),
    ),
  });

  it("gives the overlap of two offset slabs", async () => {
    const { metrics } = await run({ polarization: "te", overlap_with: "at 0.1" }, slabs);
    const [k, n] = [(2 * Math.PI) / 1.55, metrics.n_eff];
    const [inside, decay] = [k * Math.sqrt(3.4757 ** 2 - n * n), k * Math.sqrt(n * n - 1.44402 ** 2)];
    const field = (y) =>
      Math.cos(inside * Math.min(Math.abs(y), 0.11)) * Math.exp(-decay * Math.max(Math.abs(y) - 0.11, 0));
    const product = (shift) =>
      Array.from({ length: 4000 }, (_, i) => i / 1000 - 2).reduce(
        (sum, y) => sum + field(y) * field(y - shift),
        0,
      );
    expect(metrics.overlap).toBeCloseTo((product(0.1) / product(0)) ** 2, 2);
  });

  it("sweeps the wavelength, and says where a material ends", async () => {
    const { sweep, warnings } = await run(
      { polarization: "te", vary: { target: "wavelength", values: [1.1, "1550 nm"] } },
      slabs,
    );
    expect(sweep.tracks[0].nEff).toEqual([null, expect.closeTo(2.8475, 3)]);
    expect(warnings).toEqual([
      expect.stringContaining('At wavelength = 1.1 µm: Material "Si" is valid from'),
    ]);
  });

  it.each([
    [{ count: 1.5 }, "whole number"],
    [{ wavelength: -1 }, "wavelength"],
    [{ cross_section: "strap" }, 'Did you mean "strip"?'],
    [{ vary: { target: "widt", values: [1] } }, 'Did you mean "width"?'],
    [{ vary: { target: "width", start: 0.3, stop: 1, points: 5000 } }, "the limit is 1,000"],
  ])("refuses %o", async (settings, message) => {
    await expect(run(settings)).rejects.toThrow(message);
  });
});
