import { readFileSync } from "node:fs";
import { produce } from "immer";
import { describe, expect, it } from "vitest";
import { parseDesign, runAnalysis } from "../../../analyses/run.ts";
import { renameInAnalyses } from "../../edits/references.ts";
import { renameAnalysis, renameParameter, renamePart, renamePort } from "../../edits/rename.ts";
import { FEATURES } from "../../extensions.ts";
import { editorState, load } from "../../state/store.ts";
import { binsBetween } from "../monte-carlo/bins.ts";
import { feature as monteCarlo } from "../monte-carlo/feature.ts";
import { createStudy } from "../monte-carlo/model.ts";
import { leastRows, worstSample } from "../monte-carlo/picks.ts";
import { feature as optimize } from "../optimize/feature.ts";
import { maskLayer } from "../optimize/mask.ts";
import { createSearch } from "../optimize/model.ts";
import { X_OF } from "../spectrum/figure.ts";

FEATURES.push(monteCarlo, optimize);

const example = (name) =>
  parseDesign(readFileSync(new URL(`../../../../examples/${name}.etalon.json`, import.meta.url), "utf8"));
const run = (design, added) => runAnalysis({ ...design, analyses: { ...design.analyses, added } }, "added");

describe("a new analysis", () => {
  it.each(["mzi", "ring-filter", "mesh-4x4", "flat-top-filter"])("runs as it is on %s", async (name) => {
    const design = example(name);
    load(design);
    const study = await run(design, { ...createStudy(design), samples: 4 });
    expect(study.metrics.failed).toBe(0);
    expect(Math.min(...study.samples.departure)).toBeGreaterThan(0);
    const search = await run(design, { ...createSearch(design), evaluations: 4 });
    expect(search.failed).toBe(0);
  });

  it.each([
    ["strip", "modes.n_eff"],
    ["ring-modulator", "eye.ber"],
  ])("repeats the analysis that shows in %s", async (name, metric) => {
    const design = example(name);
    load(design);
    const { samples } = await run(design, { ...createStudy(design), samples: 1 });
    expect(Object.keys(samples.metrics)).toContain(metric);
    expect(samples.failed[0]).toBe(0);
  });
});

it("both analyses follow renamings", () => {
  const before = example("ring-yield");
  before.analyses.yield.variables.push({
    target: "ring1.length",
    distribution: "discrete",
    values: ["60 + kappa"],
  });
  before.analyses.tune = {
    type: "optimize",
    spectrum: "spectrum",
    variables: [{ target: "kappa", min: "kappa / 2", max: 1 }],
    goals: ["q_loaded", "yield.yield"].map((metric) => ({ metric, goal: "maximize" })),
    mask: [{ element: "in->drop1", start: 1.549, stop: 1.55, max: 0 }],
  };
  const { analyses } = produce(before, (design) => {
    renameParameter(design, undefined, "kappa", "k");
    renamePart(design, undefined, "ring1", "first");
    renamePort(design, undefined, "drop1", "red");
    renameAnalysis(design, "yield", "spread");
    renameAnalysis(design, "spectrum", "scan");
    renameInAnalyses(design, { metric: (name) => (name === "q_loaded" ? "q" : name) });
  });
  expect(analyses.spread.variables[2].target).toBe("k");
  expect(analyses.spread.variables[4]).toMatchObject({ target: "first.length", values: ["60 + k"] });
  expect(analyses.spread.specs[2].metric).toBe("q");
  expect(analyses.tune).toMatchObject({
    spectrum: "scan",
    variables: [{ target: "k", min: "k / 2" }],
    goals: [{ metric: "q" }, { metric: "spread.yield" }],
    mask: [{ element: "in->red" }],
  });
});

describe("picking samples", () => {
  it("finds the least rows as a whole sort does", () => {
    const keys = Array.from({ length: 500 }, (_, k) => (k % 7 === 0 ? NaN : (k * 37) % 101));
    const sorted = [...keys.keys()].filter((k) => k % 7 !== 0).sort((a, b) => keys[a] - keys[b]);
    expect(leastRows(500, (k) => keys[k], 9)).toEqual(sorted.slice(0, 9));
    expect(leastRows(3, (k) => keys[k], 9)).toEqual([1, 2, 0]);
  });

  it("takes as the worst the one that misses by the most standard deviations, or has no value", () => {
    const result = (b) => ({
      samples: { number: [1, 2, 3], metrics: { a: [-50, 0, 0], b } },
      distributions: [100, 1].map((std, k) => ({ name: "ab"[k], spread: { std } })),
      yield: { specs: ["a", "b"].map((metric) => ({ metric, min: 0, max: null })) },
    });
    expect(worstSample(result([0, -1, 0]))).toBe(2);
    expect(worstSample(result([0, -1, NaN]))).toBe(3);
  });
});

it("a histogram's bins cover the samples, and end at the limits", () => {
  const edges = [0.3, 1.3, 2.3, 3.3, 4.3];
  expect(binsBetween(edges, 1, 3.5)).toEqual({ start: expect.closeTo(1 / 6), width: 2.5 / 3, count: 5 });
  expect(binsBetween(edges, -9, 2)).toEqual({ start: 0, width: 1, count: 5 });
  expect(binsBetween(edges, null, null)).toEqual({ start: 0.3, width: 1, count: 4 });
});

it("a mask is dragged on any axes, keeps its frequencies, and leaves expressions alone", () => {
  const design = example("flat-top-filter");
  design.analyses.flatten.mask = [
    { element: "in->cross", start: "193 THz", stop: "194 THz", min: -20, max: -3 },
    { element: "in->cross", start: 1.55, stop: 1.551, min: "-k1" },
  ];
  load(design);
  const axes = { xOf: X_OF.THz, quantity: "linear" };
  const { shapes, levels } = maskLayer(design, "flatten", axes, { shows: () => true, isNamed: false });
  expect([shapes.length, levels.length]).toEqual([6, 2]);
  const first = () => editorState().design.analyses.flatten.mask[0];
  levels[0].onDrag({ x: [193.5, levels[0].x[1]], y: 0.1 });
  expect(first()).toMatchObject({ start: 193.5e12, stop: 194e12, min: -10, max: -3 });
  levels[0].onDrag({ x: levels[0].x, y: 0.9 });
  expect(first().min).toBe(-3);
});
