import { describe, expect, it, vi } from "vitest";
import { withValues } from "../components/target.ts";
import { validateOrThrow } from "../design/validate.ts";
import { createContext } from "./context.ts";
import { SLAB, slabThickness, airy, designOf, mzi, ringFilter } from "./metrics/circuits.fixture.ts";
import { powerOf } from "./refine.ts";
import { parseDesign, runAnalysis } from "./run.ts";
import { sweep } from "./sweep.ts";

const run = async (settings, design = ringFilter(), options = {}) =>
  sweep.run(
    design,
    validateOrThrow(sweep.schema, { type: "sweep", ...settings }, []),
    createContext("s", options),
  );
const kappas = (...values) => ({ target: "kappa", values });
const DROP = "in@0->drop@0";

describe("a sweep", () => {
  it("measures every pair of two targets, the last fastest", async () => {
    const vary = [
      { target: "kappa", start: 0.01, stop: 0.25, points: 3, spacing: "log" },
      { target: "ring.length", values: [40, "0.1 mm"] },
    ];
    const result = await run({ vary, metrics: ["q_loaded"] });
    expect(result.axes).toMatchObject([{ values: [0.01, 0.05, 0.25] }, { unit: "µm", values: [40, 100] }]);
    const exact = [0.01, 0.05, 0.25].flatMap((kappa) =>
      [40, 100].map((length) => airy({ kappa, length, propagation_loss: 3e-4 }).qPeak),
    );
    expect(result.metrics).toEqual({ q_loaded: exact.map((q) => expect.closeTo(q, 1)) });
    expect(sweep.summary(result)[0].columns).toEqual(["kappa", "ring.length (µm)", "q_loaded"]);
  });

  it("gives a parameter the unit of the settings that take it", async () => {
    const { axes } = await run({ vary: [{ target: "length", values: [40] }, kappas(0.1)], curves: [] });
    expect(axes.map(({ unit }) => unit)).toEqual(["µm", ""]);
  });

  it("keeps the loss of a complex index, and the unit of a parameter", async () => {
    const lossy = (n) => withValues(ringFilter(), [["n_eff", `${n}+2e-5j`]]);
    const swept = await run({ vary: [{ target: "n_eff", values: [2.5] }] }, lossy(2.44));
    expect(swept.metrics.q_loaded[0]).toBeCloseTo((await runAnalysis(lossy(2.5))).metrics.q_loaded, 3);
    const typed = withValues(ringFilter(), [["length", "0.06 mm"]]);
    const { axes, metrics } = await run({ vary: [{ target: "length", values: ["0.1 mm"] }] }, typed);
    expect(axes[0]).toMatchObject({ unit: "µm", values: [100] });
    expect(metrics.q_loaded[0]).toBeCloseTo(
      airy({ kappa: 0.2, length: 100, propagation_loss: 3e-4 }).qPeak,
      1,
    );
  });

  it("repeats any other analysis, and keeps its metrics", async () => {
    const vary = [{ target: "thickness", values: [0.15, 0.25] }];
    const { axes, metrics, info } = await run({ vary }, parseDesign(SLAB));
    expect(metrics.n_eff.map(slabThickness)).toEqual([expect.closeTo(0.15, 3), expect.closeTo(0.25, 3)]);
    expect([axes[0].unit, info.loss.unit]).toEqual(["µm", "dB/µm"]);
    const one = [{ target: "thickness", values: [0.2] }];
    await expect(run({ vary: one, metrics: ["neff"] }, parseDesign(SLAB))).rejects.toThrow(
      /"modes" gives no metric "neff". Did you mean "n_eff"/,
    );
    await expect(run({ vary, refine: true }, parseDesign(SLAB))).rejects.toThrow(/only for a spectrum/);
  });

  it("keeps the curves that the spectrum gives at each point", async () => {
    const result = await run({ vary: [kappas(0.1, 0.3)], metrics: [], curves: ["in->drop", "in->in"] });
    const single = await runAnalysis(withValues(ringFilter(), [["kappa", 0.3]]));
    expect(result.curves[1].power[DROP]).toEqual(powerOf(single.s[DROP]));
    expect(Math.max(...result.curves[1].power["in@0->in@0"])).toBe(0);
    expect(sweep.toJson(result).wavelength).toEqual([...single.wavelength]);
  });

  it("refines each curve on request, so that a narrow peak keeps its height", async () => {
    const { curves, metrics } = await run({ vary: [kappas(0.01)], refine: true });
    expect(-10 * Math.log10(Math.max(...curves[0].power[DROP]))).toBeCloseTo(metrics.drop_loss_db[0], 1);
    expect(curves[0].wavelength).toEqual(curves[0].wavelength.toSorted());
  });

  it("gives lists, and curves where there are no metrics", async () => {
    const vary = [{ target: "arm.length", values: [50, 100] }];
    const { lists } = await run({ vary }, designOf(mzi(1), { resonances: {} }));
    expect(lists.resonances[1]).toHaveLength(17);
    const { curves } = await run({ vary }, designOf(mzi(1), {}));
    expect(Object.keys(curves[0].power)).toEqual(["in@0->bar@0", "in@0->out@0"]);
  });

  it("reports points that fail or have no value, and goes on", async () => {
    const result = await run({ vary: [kappas(0.2, 0.95, 1.5, 2)], metrics: ["q_loaded"] });
    expect(result.metrics.q_loaded.map(Number.isNaN)).toEqual([false, true, true, true]);
    expect(result.failures.map(({ index }) => index)).toEqual([2, 3]);
    expect(result.warnings[0]).toMatch(/^Swept at kappa = 0.95: Metric "q_loaded" has no value/);
    expect(result.warnings[1]).toMatch(/^The sweep failed at 2 of 4 points, first at kappa = 1.5: .*kappa1/);
    expect(
      sweep
        .summary(result)[0]
        .rows.map((row) => row[1])
        .slice(1),
    ).toEqual(["—", "failed", "failed"]);
  });

  it.each([
    [{ vary: [] }, /one or two targets/],
    [{ vary: [{ target: "kapa", values: [1] }] }, /Did you mean "kappa"/],
    [{ vary: [kappas(0.1), kappas(0.2)] }, /sweeps "kappa" twice/],
    [{ vary: [{ ...kappas(0.1), points: 3 }] }, /not both/],
    [{ vary: [{ target: "kappa", start: 0 }] }, /start, stop and points/],
    [{ vary: [{ target: "kappa", start: 0, stop: 1, points: 2.5 }] }, /whole number/],
    [{ vary: [{ target: "kappa", start: 0, stop: 1, points: 3, spacing: "log" }] }, /not zero/],
    [
      { vary: ["kappa", "length"].map((target) => ({ target, start: 1, stop: 2, points: 1000 })) },
      /limit is 100,000/,
    ],
    [
      { vary: [{ target: "kappa", start: 0, stop: 1, points: 5e4 }], curves: ["in->drop"] },
      /20,000,000 values/,
    ],
    [{ vary: [kappas(0.1)], metrics: ["q"] }, /no metric "q"/],
    [{ vary: [kappas(0.1)], curves: ["in->nowhere"] }, /no external port "nowhere"/],
    [{ vary: [kappas(0.1)], analysis: "coupling" }, /which is a sweep too/],
    [{ vary: [kappas(0.1)], analysis: "spectrun" }, /Did you mean "spectrum"/],
    [{ vary: [kappas(2, 3)] }, /kappa1/],
  ])("refuses %j", (settings, message) => expect(run(settings)).rejects.toThrow(message));

  it("streams its points, and stops when cancelled", async () => {
    let now = 0;
    const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 5));
    const controller = new AbortController();
    let seen;
    const onProgress = ({ partial }) => (seen = partial) && controller.abort();
    const vary = [{ target: "kappa", start: 0.1, stop: 0.5, points: 500 }];
    await expect(run({ vary }, ringFilter(), { signal: controller.signal, onProgress })).rejects.toThrow(
      /abort/i,
    );
    clock.mockRestore();
    expect(seen.done).toBeGreaterThan(0);
    expect(seen.metrics.q_loaded.filter(Number.isFinite)).toHaveLength(seen.done);
  });
});
