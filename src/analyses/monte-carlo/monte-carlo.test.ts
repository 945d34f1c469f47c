import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { provideWorkers } from "../pool/host.ts";
import { sourceWorker } from "../pool/source-worker.fixture.ts";
import { parseDesign, runAnalysis } from "../run.ts";
import { chain, pad } from "../trials/designs.fixture.ts";
import { mergeShards } from "./merge.ts";
import { monteCarlo } from "./monte-carlo.ts";
import { expandPattern } from "./pattern.ts";
import { sampleDesign } from "./sample.ts";

const study = (variables, more) => ({ type: "monte_carlo", variables, ...more });
const normal = (target, sigma, more) => ({ target, distribution: "normal", sigma, ...more });
const each = (pattern, sigma) => ({ each: pattern, distribution: "normal", sigma });
const shares = (result, name) =>
  Object.fromEntries(result.ranking.find((r) => r.name === name).effects.map((e) => [e.target, e.share]));
const within = (value, expected, margin) => expect(Math.abs(value - expected)).toBeLessThan(margin);

const N = 3000;
const pair = {
  instances: { p1: pad("loss"), p2: pad("loss") },
  connections: { "p1,P1": "p2,P0" },
  ports: { P0: "p1,P0", P1: "p2,P1" },
};
const nested = (settings) =>
  chain({ p0: pad("loss"), x: { component: "pair" }, y: { component: "pair" } }, settings, {
    parameters: { loss: 4 },
    subcircuits: { pair },
  });

describe("random samples", () => {
  it("give a normal's moments, percentiles, yield and shares", async () => {
    // The level is −(a + b): normal, with mean −20 and σ = √(0.6² + 0.8²) = 1.
    const variables = [normal("a.attenuation", 0.6), normal("b.attenuation", "10%", { mean: 8 })];
    const specs = [{ metric: "level", min: "-21 dB", max: -19 }];
    const result = await runAnalysis(
      chain({ a: pad(12), b: pad(1) }, study(variables, { samples: N, specs })),
    );
    const { level_mean, level_std, yield: share, yield_low, yield_high } = result.metrics;
    within(level_mean, -20, 4 / Math.sqrt(N));
    within(level_std, 1, 4 / Math.sqrt(2 * N));
    const error = Math.sqrt((0.6827 * 0.3173) / N);
    within(share, 0.6827, 4 * error);
    within(yield_high - yield_low, 2 * 1.96 * error, 0.1 * error);
    [-1.6449, -0.6745, 0, 0.6745, 1.6449].forEach((z, k) => {
      const band = 10 * Math.log10(result.bands.elements[0].percentiles[k][1]);
      within(band, -20 + z, 0.15);
      within(band, result.distributions[0].spread.percentiles[k], 1e-5);
    });
    within(shares(result, "level")["a.attenuation"], 0.36, 0.05);
    within(shares(result, "level")["b.attenuation"], 0.64, 0.05);
    expect(result.distributions[0].spread.histogram.counts.reduce((a, b) => a + b)).toBe(N);
  });

  it.each([
    ["a shared parameter adds up in step", [normal("loss", 0.2)], 5 * 0.2],
    ["a pattern adds up independently at every depth", [each("p?.attenuation", 0.2)], Math.sqrt(5) * 0.2],
    ["the two stack", [each("*.attenuation", 0.4), normal("loss", 0.2)], Math.sqrt(5 * 0.16 + 1)],
    ["one instance of a subcircuit varies alone", [normal("x/p1.attenuation", 0.2)], 0.2],
    [
      "a named target leaves the pattern",
      [each("x/*.attenuation", 0.2), { target: "x/p2.attenuation", distribution: "fixed" }],
      0.2,
    ],
  ])("%s", async (_, variables, sigma) => {
    const design = nested(study(variables, { samples: 800, elements: [] }));
    const copy = structuredClone(design);
    const { metrics } = await runAnalysis(design);
    within(metrics.level_mean, -20, (4 * sigma) / Math.sqrt(800));
    within(metrics.level_std, sigma, (4 * sigma) / Math.sqrt(1600));
    expect(design).toEqual(copy);
  });

  it("rank a variable that acts on both sides above one that correlates", async () => {
    const variables = [
      { target: "x", distribution: "uniform", half_width: 1 },
      { target: "b.attenuation", distribution: "discrete", values: [1, 1.4], weights: [3, 1] },
    ];
    const design = chain({ a: pad("x^2"), b: pad(1) }, study(variables, { samples: N }), {
      parameters: { x: 0 },
    });
    const result = await runAnalysis(design);
    const [square, step] = [4 / 45, (0.4 ** 2 * 3) / 16];
    within(result.metrics.level_mean, -1 / 3 - 1.1, 0.03);
    within(shares(result, "level").x, square / (square + step), 0.05);
    const [first] = result.ranking.find(({ name }) => name === "level").effects;
    expect(first).toMatchObject({ target: "x", correlation: expect.closeTo(0, 1) });
  });

  it("count and report those that fail, which can still be opened", async () => {
    const variables = [{ target: "a.length", distribution: "uniform", min: -1, max: 3 }];
    const specs = [{ metric: "level", min: -1 }];
    const design = chain({ a: { component: "waveguide" } }, study(variables, { samples: 400, specs }));
    const { metrics, samples, warnings } = await runAnalysis(design);
    const failed = samples.values["a.length"].filter((length) => length < 0).length;
    expect(metrics).toMatchObject({ samples: 400, failed, yield: (400 - failed) / 400 });
    const first = samples.failed.indexOf(1) + 1;
    expect(warnings).toEqual([expect.stringMatching(`^${failed} of 400 .* sample ${first}: .*at least 0`)]);
    expect(sampleDesign(design, first).instances.a.settings.length).toBeLessThan(0);
  });

  it("report warnings that only some samples give", async () => {
    const { warnings } = await runAnalysis(chain({ a: pad(0) }, study([normal("a.attenuation", 1)])));
    expect(warnings).toEqual([expect.stringMatching(/of 200 samples gave a warning.*more power/)]);
  });

  it("give the ring example the spread of its closed form, δλ = λ δn / n_group", async () => {
    const design = parseDesign(
      readFileSync(new URL("../../../examples/ring-yield.etalon.json", import.meta.url), "utf8"),
    );
    design.analyses.yield.samples = 30;
    const { samples } = await runAnalysis(design);
    samples.metrics.channel1_nm.forEach((resonance, row) => {
      const index = samples.values.n_eff[row] + samples.values["ring1.n_eff"][row] - 2.44;
      expect(resonance).toBeCloseTo(4180 / (95 / 60.282 + (4.18 - index) / 1.55), 4);
    });
    const reopened = await runAnalysis(sampleDesign(design, 17), "spectrum");
    expect(reopened.metrics.q_loaded).toBe(samples.metrics.q_loaded[16]);
  });
});

describe("corners", () => {
  const variables = [
    normal("a.attenuation", 1),
    normal("b.attenuation", 1, { coverage: 0.6826894921370859 }),
    { target: "c.attenuation", distribution: "discrete", values: [1, 2, 4] },
    { target: "d.attenuation", distribution: "fixed", value: 7 },
  ];
  const run = (more) =>
    runAnalysis(
      chain({ a: pad(5), b: pad(5), c: pad(0), d: pad(0) }, study(variables, { method: "corners", ...more })),
    );

  it("are every combination, with a normal's from its coverage", async () => {
    const result = await run({ specs: [{ metric: "level", min: -20 }] });
    const levels = [-1.959964, 1.959964].flatMap((a) =>
      [-1, 1].flatMap((b) => [1, 2, 4].map((c) => -17 - a - b - c)),
    );
    expect([...result.samples.metrics.level]).toEqual(levels.map((level) => expect.closeTo(level, 6)));
    expect(result.yield).toMatchObject({
      passed: levels.filter((level) => level >= -20).length,
      interval: null,
    });
    expect(shares(result, "level")["b.attenuation"]).toBeCloseTo(1 / (1.959964 ** 2 + 1 + 14 / 9), 6);
  });

  it("in a subset are distinct, even among more than can be counted", async () => {
    const columns = Object.values((await run({ samples: 11 })).samples.values);
    expect(new Set(Array.from(columns[0], (_, row) => columns.map((x) => x[row]).join())).size).toBe(11);
    expect((await run({ samples: 99 })).planned).toBe(12);
    const pads = Object.fromEntries(Array.from({ length: 70 }, (_, k) => [`p${k}`, pad(1)]));
    const many = (more) => chain(pads, study([each("*.attenuation", 0.1)], { method: "corners", ...more }));
    expect((await runAnalysis(many({ samples: 5 }))).metrics.samples).toBe(5);
    await expect(runAnalysis(many())).rejects.toThrow(/1.180592e21 corners.*random subset/);
  });
});

describe("spreading a run", () => {
  const variables = [
    each("*.attenuation", 2),
    { target: "w.length", distribution: "uniform", min: -1, max: 9 },
  ];
  const designOf = (more) =>
    chain(
      { a: pad(2), b: pad(3), w: { component: "waveguide" } },
      study(variables, { samples: 60, specs: [{ metric: "level", min: -6 }], ...more }),
    );
  const shards = (design, count) =>
    Promise.all(
      Array.from({ length: count }, async (_, k) => {
        const result = await runAnalysis(design, "study", { shard: { index: k + 1, count } });
        return JSON.stringify(monteCarlo.toJson(result));
      }),
    );

  it("gives the same on workers, and something else for another seed", async () => {
    provideWorkers(() => sourceWorker(new URL("../../../workers/pool-node.ts", import.meta.url)));
    const single = await runAnalysis(designOf());
    expect(await runAnalysis(designOf(), "study", { workers: 2 })).toEqual(single);
    expect((await runAnalysis(designOf({ seed: 2 }))).metrics).not.toEqual(single.metrics);
  });

  it.each([
    [{}, 7],
    [{ method: "corners", samples: undefined }, 3],
    [{ method: "corners", samples: 5 }, 8],
  ])("gives shards that merge into exactly the single run: %j in %d", async (more, count) => {
    const merged = mergeShards((await shards(designOf(more), count)).reverse());
    expect(merged).toEqual(await runAnalysis(designOf(more)));
    expect(merged.warnings).not.toEqual([]);
  });

  it("names shards that are missing, repeated, mismatched or damaged", async () => {
    const [a, b, c] = await shards(designOf(), 3);
    expect(() => mergeShards([b])).toThrow("Shards 1/3, 3/3 are missing.");
    expect(() => mergeShards([a, b, a], ["a", "b", "again"])).toThrow(
      '1/3 is given twice: as "a" and as "again"',
    );
    const [[reseeded], [half]] = [await shards(designOf({ seed: 2 }), 3), await shards(designOf(), 2)];
    expect(() => mergeShards([b, c, reseeded])).toThrow(/Input 3 .* different runs/);
    expect(() => mergeShards([b, c, half])).toThrow(/one of 2 shards/);
    expect(() => mergeShards([a, b, c.slice(0, 900)])).toThrow(/Input 3 is not a whole shard/);
    expect(() => mergeShards([a, b, c.replace(/"power":\["..../, '"power":["')])).toThrow(/damaged/);
    expect(() => mergeShards([{ metrics: {} }])).toThrow(/not a shard/);
    const run = (name, index) => runAnalysis(designOf(), name, { shard: { index, count: 2 } });
    await expect(run("spectrum", 1)).rejects.toThrow(/only a Monte Carlo/);
    await expect(run("study", 0)).rejects.toThrow(/no shard 0\/2/);
  });

  it("streams partial results, and stops when cancelled", async () => {
    const controller = new AbortController();
    const partials = [];
    const onProgress = ({ partial }) => partial && partials.push(partial) === 2 && controller.abort();
    const running = runAnalysis(designOf({ samples: 50_000 }), "study", {
      onProgress,
      signal: controller.signal,
    });
    await expect(running).rejects.toMatchObject({ name: "AbortError" });
    expect(partials[1].yield.total).toBeGreaterThan(partials[0].yield.total);
    expect(partials[1].bands.elements[0].percentiles).toHaveLength(5);
  });
});

describe("patterns and faults", () => {
  it.each([
    ["p1", ["x/p1", "y/p1"]],
    ["y/*", ["y/p1", "y/p2"]],
    ["*/**/*2", ["x/p2", "y/p2"]],
    ["p*0", ["p0"]],
  ])("%s matches %j", (pattern, paths) => {
    const targets = expandPattern(nested({ type: "none" }), `${pattern}.attenuation`, "attenuator", "study");
    expect(targets).toEqual(paths.map((path) => `${path}.attenuation`));
  });

  it.each([
    [[each("ring*.length", 1)], {}, /"ring\*.length" matches no instance\./],
    [[each("*.atenuation", 1)], {}, /has a setting "atenuation".*"attenuation"/],
    [[normal("los", 1)], {}, /no parameter "los"/],
    [[normal("loss", -1)], {}, /sigma below zero/],
    [[normal("loss", 1), normal("loss", 2)], {}, /two variables/],
    [[normal("loss", 1, { max: 2 })], {}, /variables\[0\].max: a normal variable does not use/],
    [[normal("p0.modes", 1)], {}, /whole number/],
    [[{ target: "p0.modes", distribution: "fixed", value: 0 }], {}, /no sample could be solved.*at least 1/],
    [[normal("loss", 1)], { specs: [{ metric: "levl", min: 0 }] }, /no metric "levl"/],
    [[normal("loss", 1)], { elements: ["in->drop"] }, /"drop@0", which the design does not have/],
    [[normal("loss", 1)], { samples: 1e9 }, /from 1 to 1,000,000/],
    [[each("*.attenuation", 1)], { samples: 1e6 }, /limit of 5,000,000 values/],
  ])("refuses %j %j", async (variables, more, message) => {
    await expect(runAnalysis(nested(study(variables, more)))).rejects.toThrow(message);
  });
});

it.each([
  ["nm", 1e-3, false],
  ["nm", 0.03, true],
  ["THz", 1e-3, false],
  ["THz", 0.03, true],
])(
  "warns of a resonance in %s that passes for its neighbour, at a spread of %f",
  async (unit, sigma, wraps) => {
    // An index of λ/ℓ = 0.026 more moves the resonances of this ring by one FSR.
    const design = parseDesign(
      readFileSync(new URL("../../../examples/ring-filter.etalon.json", import.meta.url), "utf8"),
    );
    const metrics = { peak: { measure: "resonance", from: "in", to: "drop", near: 1.5543, unit } };
    design.analyses = {
      study: study([normal("ring.n_eff", sigma)], { samples: 40, elements: [] }),
      spectrum: { ...design.analyses.spectrum, metrics },
    };
    const { problems } = await runAnalysis(design);
    expect(problems.some(({ code }) => code === "resonance-wraps")).toBe(wraps);
  },
);
