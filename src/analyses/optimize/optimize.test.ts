import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { withValues } from "../../components/target.ts";
import { provideWorkers } from "../pool/host.ts";
import { sourceWorker } from "../pool/source-worker.fixture.ts";
import { parseDesign, runAnalysis } from "../run.ts";
import { chain, pad } from "../trials/designs.fixture.ts";

const example = (name) =>
  parseDesign(readFileSync(new URL(`../../../examples/${name}.etalon.json`, import.meta.url), "utf8"));
const best = ({ variables }) => variables.map((variable) => variable.best);
const level = (goal, value, more) => ({ metric: "level", goal, value, ...more });

/** The level is −loss dB, and the loss is an expression in x. */
const curve = (loss, goals, more) =>
  chain(
    { a: pad(loss) },
    { type: "optimize", variables: [{ target: "x", min: 0, max: 10 }], goals, evaluations: 600, ...more },
    { parameters: { x: 1 } },
  );

describe("goals on metrics", () => {
  it.each([
    ["equal", "x^2", [level("equal", -49)], 7],
    ["maximize, past nearer peaks", "2 + 0.1 * (x - 7)^2 - cos(2 * pi * x)", [level("maximize")], 7],
    ["minimize, to a bound", "x", [level("minimize")], 10],
    [
      "minimize, held by a limit",
      "x",
      [level("minimize", undefined, { weight: 50 }), level("at_least", -6)],
      6,
    ],
    ["weights, as in least squares", "x", [level("equal", -2), level("equal", -4, { weight: 4 })], 3],
  ])("%s", async (_, loss, goals, x) => {
    expect(best(await runAnalysis(curve(loss, goals)))).toEqual([expect.closeTo(x, 3)]);
  });

  it("stops once they are met, and says so when they cannot be", async () => {
    const met = await runAnalysis(curve("x", [level("at_most", -9.5)]));
    expect(met).toMatchObject({ met: true, warnings: [] });
    expect(met.evaluations).toBeLessThan(600);
    expect(met.metrics.level).toBeLessThanOrEqual(-9.5);
    const missed = await runAnalysis(curve("x", [level("at_most", -11)]));
    expect(missed).toMatchObject({
      met: false,
      evaluations: 600,
      warnings: [expect.stringMatching(/None of 600/)],
    });
    expect(best(missed)).toEqual([10]);
  });

  it("goes round designs that cannot be solved, and reports them", async () => {
    const result = await runAnalysis(curve("sqrt(4 - x)", [level("maximize")]));
    expect(best(result)).toEqual([expect.closeTo(4, 4)]);
    expect(result.warnings).toEqual([expect.stringMatching(`^${result.failed} of 600 designs.*real number`)]);
  });

  it("sizes a ring for an FSR and a Q as the closed forms do", async () => {
    const design = example("ring-filter");
    const variables = [
      { target: "length", min: 30, max: 150 },
      { target: "kappa", min: 0.05, max: 0.6 },
    ];
    const goals = [
      { metric: "fsr_nm", goal: "equal", value: "5 nm", tolerance: 0.005 },
      { metric: "q_loaded", goal: "equal", value: 20_000, tolerance: 20 },
    ];
    design.analyses.size = { type: "optimize", variables, goals };
    const result = await runAnalysis(design, "size");
    const [length, kappa] = best(result);
    const roundTrip = (1 - kappa ** 2) * 10 ** ((-3e-4 * length) / 20);
    expect(result.met).toBe(true);
    expect(1550 ** 2 / (4180 * length) / 5).toBeCloseTo(1, 2);
    expect((Math.PI * 4.18 * length * Math.sqrt(roundTrip)) / (1.55 * (1 - roundTrip)) / 20_000).toBeCloseTo(
      1,
      2,
    );
  });

  it.each([
    [{ variables: [{ target: "x", min: 2, max: 2 }] }, /"x" needs a min that is below its max/],
    [{ goals: [] }, /add a goal or a mask/],
    [{ goals: [level("equal")] }, /goals\[0\].value: equal needs this field/],
    [{ goals: [{ metric: "q", goal: "maximize" }] }, /no metric "q"/],
    [
      { mask: [{ element: "in->out", start: 1.5, stop: 1.55, max: 0 }] },
      /segment 1: 1500 to 1550 nm is not within/,
    ],
    [{ variables: [{ target: "a.modes", min: 20, max: 30 }] }, /no design within the bounds.*at most 16/],
  ])("refuses %j", async (more, message) => {
    await expect(runAnalysis(curve("x", [level("maximize")], more))).rejects.toThrow(message);
  });
});

describe("a mask", () => {
  it.each([1, 2])(
    "is reached by the flat-top example from seed %d, as a plain spectrum confirms",
    async (seed) => {
      const design = example("flat-top-filter");
      design.analyses.flatten.seed = seed;
      const result = await runAnalysis(design);
      expect(Math.max(...result.mask.map(({ margin_before }) => margin_before))).toBeLessThan(-3);
      const applied = withValues(
        design,
        result.variables.map(({ target, setting }) => [target, setting]),
      );
      const { s, wavelength } = await runAnalysis(applied, "spectrum");
      const { re, im } = s["in@0->cross@0"];
      for (const { start, stop, min = -Infinity, max = Infinity } of design.analyses.flatten.mask) {
        const levels = re
          .map((x, i) => 10 * Math.log10(x * x + im[i] ** 2))
          .filter((_, i) => wavelength[i] >= start && wavelength[i] <= stop);
        expect(Math.min(...levels)).toBeGreaterThanOrEqual(min);
        expect(Math.max(...levels)).toBeLessThanOrEqual(max);
      }
    },
  );

  it("may lie between the spectrum's points, and be given by frequency", async () => {
    const mask = [{ element: "in->out", start: "193.0 THz", stop: "193.1 THz", min: -5.1, max: "-5 dB" }];
    expect(best(await runAnalysis(curve("x", [], { mask })))).toEqual([expect.closeTo(5.05, 1)]);
  });
});

describe("a search", () => {
  it("takes the same course on workers", async () => {
    provideWorkers(() => sourceWorker(new URL("../../../workers/pool-node.ts", import.meta.url)));
    const design = curve("2 + sin(x^2)", [level("maximize")], { evaluations: 200 });
    expect(await runAnalysis(design, "study", { workers: 2 })).toEqual(await runAnalysis(design));
  });

  it("reports its best so far, and stops when cancelled", async () => {
    const controller = new AbortController();
    const costs = [];
    const onProgress = ({ partial }) =>
      partial && costs.push(partial.history.cost.at(-1)) === 2 && controller.abort();
    const design = curve("x", [level("minimize")], { evaluations: 1e6 });
    const running = runAnalysis(design, "study", { onProgress, signal: controller.signal });
    await expect(running).rejects.toMatchObject({ name: "AbortError" });
    expect(costs[1]).toBeLessThan(costs[0]);
  });
});
