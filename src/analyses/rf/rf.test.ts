import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { wired } from "../../circuit/nodal/netlist.fixture.ts";
import { packSData } from "../../components/s-data-table.ts";
import { withValues } from "../../components/target.ts";
import { C0 } from "../../design/constants.ts";
import { errorBetween } from "../../numerics/vector-fit/model.ts";
import { parseDesign, runAnalysis } from "../run.ts";
import { designOfFit } from "./fitted-design.ts";
import { sDataOfRf } from "./response.ts";

const example = (name) =>
  parseDesign(readFileSync(new URL(`../../../examples/${name}.etalon.json`, import.meta.url), "utf8"));
const RF = { type: "rf", frequency: { start: 0, stop: "40 GHz", points: 81 } };
const designOf = (rows, settings = {}) => ({
  ...wired(rows).design,
  analyses: { rf: { ...RF, ...settings } },
});
const PORTS = [
  ["p1", "rf_port", "a"],
  ["p2", "rf_port", "b"],
];
const SERIES = [
  ...PORTS,
  ["l", "inductor", "a m", { inductance: 4e-9 }],
  ["c", "capacitor", "m b", { capacitance: 1e-13 }],
];
const fitOf = (design, settings) =>
  runAnalysis(
    { ...design, analyses: { ...design.analyses, fit: { type: "vector_fit", ...settings } } },
    "fit",
  );

describe("the RF analysis", () => {
  it("reads a series resonance between the points of its grid", async () => {
    const resonance = 1 / (2 * Math.PI * Math.sqrt(4e-22));
    const { metrics, warnings } = await runAnalysis(designOf(SERIES, { at: resonance }));
    expect(metrics.peak_frequency_hz / resonance).toBeCloseTo(1, 5);
    expect(metrics.bandwidth_hz / (100 / (2 * Math.PI * 4e-9))).toBeCloseTo(1, 8);
    expect(metrics.group_delay_ps).toBeCloseTo(80, 5);
    expect(warnings).toEqual([]);
  });

  it("transformer-match is a Butterworth filter at L = R²C, and mismatched at other ratios", async () => {
    const run = async (values) =>
      await runAnalysis(withValues(example("transformer-match"), Object.entries(values)));
    const { metrics } = await run({ "bond.inductance": 12.5 ** 2 * 6e-13 });
    expect((metrics.bandwidth_hz * 2 * Math.PI * 12.5 * 6e-13) / Math.SQRT2).toBeCloseTo(1, 8);
    expect((await run({ turns: 3, load: 50 })).s["driver@0->driver@0"].re[0]).toBeCloseTo(0.8, 12);
  });

  it("says why a metric is missing", async () => {
    const { metrics, warnings } = await runAnalysis(designOf(SERIES, { at: 1e11, level: 60 }));
    expect([metrics.transmission_db, metrics.bandwidth_hz]).toEqual([null, null]);
    expect(warnings).toEqual([
      expect.stringContaining("outside the range"),
      expect.stringContaining("does not fall by 60 dB"),
    ]);
  });

  it("renormalises to what 50 Ω ports would measure", async () => {
    const rest = [...SERIES.slice(2), ["g", "vccs", "a 0 b 0"]];
    const odd = [
      ["p1", "rf_port", "a", { impedance: "20+35j" }],
      ["p2", "rf_port", "b", { impedance: "90 - 1e-9j*frequency" }],
    ];
    const [ours, plain] = await Promise.all(
      [odd, PORTS].map((ports) => runAnalysis(designOf([...ports, ...rest]))),
    );
    const { data, problems } = sDataOfRf(ours);
    for (const { from, to, values } of data.elements)
      expect(errorBetween([values], [plain.s[`${from}->${to}`]]).max).toBeLessThan(1e-12);
    expect([problems.length, sDataOfRf(plain).problems.length]).toEqual([1, 0]);
  });

  it("spaces points by ratio", async () => {
    const { frequency } = await runAnalysis(
      designOf(SERIES, { spacing: "log", frequency: { start: 1, stop: 1000, points: 4 } }),
    );
    expect([...frequency]).toEqual([1, 10, 100, 1000].map((f) => expect.closeTo(f, 10)));
  });

  it.each([
    [{ spacing: "log" }, "cannot reach 0 Hz"],
    [{ frequency: { start: -1, stop: 1, points: 2 } }, "start: it must be zero or more"],
    [{ frequency: { start: 0, stop: 1, points: 1e9 } }, "points: it must be a whole number"],
    [{ to: "p3" }, 'there is no RF port "p3"'],
  ])("refuses %j", (settings, message) =>
    expect(runAnalysis(designOf(SERIES, settings))).rejects.toThrow(message),
  );
});

describe("the pole-residue part", () => {
  const run = (settings, frequency = C0 / 1.55) =>
    runAnalysis(
      parseDesign({
        version: 1,
        instances: { pr: { component: "pole_residue", settings } },
        ports: { in: "pr,P0", out: "pr,P1" },
        analyses: {
          one: {
            type: settings.domain ? "rf" : "spectrum",
            frequency: { start: frequency, stop: frequency, points: 1 },
          },
        },
      }),
    );

  it.each([{}, { domain: "electrical" }])("gives the published value with %j, one way", async (domain) => {
    const { s } = await run({ ...domain, poles: "c", "P0->P1": "2*c, 0", reciprocal: false });
    expect([s["in@0->out@0"].re[0], s["in@0->out@0"].im[0]]).toEqual([
      expect.closeTo(-0.11473006, 8),
      expect.closeTo(-0.46507755, 8),
    ]);
    expect(s["out@0->in@0"]?.re[0] ?? 0).toBeCloseTo(0, 14);
  });

  it.each([
    [{}, 1],
    [{ domain: "electrical" }, -1],
  ])("delays in the sign of its domain, %j", async (domain, sign) => {
    const { s } = await run(
      { ...domain, "P0->P1": "1", "delay P0->P1": "25 ps", center_frequency: 1.99e14 },
      1.9901e14,
    );
    expect(s["out@0->in@0"].im[0]).toBeCloseTo(sign, 9);
  });

  it.each([
    [{ poles: "-1, -2", "P0->P1": "1, 0" }, "has 2 values in"],
    [{ poles: "-1, x", "P0->P1": "1, 0, 0" }, 'entry 2 of "poles"'],
    [{ poles: "-1,".repeat(1e5) }, "at most 400 poles"],
    [{ "P0->P2": "1" }, 'has no port "P2"'],
    [{ "P0->P1": "1", max_frequency: 1e14 }, "its fit covers"],
    [{ domain: "electrical", "P0->P1": "1", max_frequency: 1e9 }, "its fit covers 0 Hz to 1 GHz"],
    [{ domain: "electrical", z0: "50, 50, 50" }, "needs one z0"],
  ])("refuses fault %#", (settings, message) => expect(run(settings)).rejects.toThrow(message));
});

describe("the vector fit", () => {
  it.each([
    ["transformer-match", { start: 0, stop: 50e9, points: 151 }],
    ["mzi", { start: 192e12, stop: 195e12, points: 151 }],
  ])("turns %s into a passive part with the same S matrix", async (name, frequency) => {
    const type = frequency.start ? "spectrum" : "rf";
    const design = { ...example(name), analyses: { source: { type, frequency } } };
    const [source, fit] = [await runAnalysis(design), await fitOf(design)];
    const again = await runAnalysis(parseDesign(JSON.stringify(designOfFit(fit, name))));
    const names = Object.keys(source.s);
    expect(
      errorBetween(...[source, again].map(({ s }) => names.map((element) => s[element]))).rms,
    ).toBeLessThan(2e-4);
    expect([fit.passive, fit.warnings, again.warnings]).toEqual([true, [], []]);
  });

  it.each(["electrical", "optical"])(
    "finds the two poles of RF data that is stored as %s",
    async (convention) => {
      const { data } = sDataOfRf(await runAnalysis(designOf(SERIES)));
      if (convention === "optical")
        for (const { values } of data.elements) values.im = values.im.map((x) => -x);
      const { metrics, part } = await fitOf(
        { ...designOf([]), data: { d: packSData({ ...data, convention }) } },
        { data: "d" },
      );
      expect(metrics.order).toBe(2);
      expect(parseFloat(part.settings.poles) / (-100 / 8e-9)).toBeCloseTo(1, 5);
    },
  );

  it("leaves an amplifier its gain, and says so", async () => {
    const design = designOf([...PORTS, ["g", "vccs", "a 0 b 0", { gain: 0.1 }], ["c", "capacitor", "b 0"]]);
    expect(await fitOf(design)).toMatchObject({
      passive: false,
      metrics: { order: 1, gain: expect.any(Number), repair_max: 0 },
      warnings: [expect.stringContaining("not repaired")],
    });
  });

  it("notices a grid that hides a resonance", async () => {
    const design = designOf([...PORTS, ["t", "transmission_line", "a b", { length: C0 / 5e8, n_rf: 1 }]]);
    expect((await fitOf(design)).warnings).toEqual([expect.stringContaining("Between the grid's points")]);
  });

  it.each([
    [{ data: "d" }, 'no data "d"'],
    [{ analysis: "fit" }, 'no spectrum or RF analysis "fit"'],
    [{ order: 80 }, "from 0 to 79"],
    [{ impedance: 75 }, "only to electrical data"],
  ])("refuses %j", (settings, message) => expect(fitOf(designOf(SERIES), settings)).rejects.toThrow(message));
});
