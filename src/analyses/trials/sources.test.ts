import { describe, expect, it } from "vitest";
import { provideWorkers } from "../pool/host.ts";
import { sourceWorker } from "../pool/source-worker.fixture.ts";
import { runAnalysis } from "../run.ts";
import { chain, pad } from "./designs.fixture.ts";
import { unitOfMetric } from "./metric-name.ts";

const variables = [{ target: "x", distribution: "normal", sigma: 0.5 }];

/** The loss is x dB at 1550 nm, and 1 dB more at 1560 nm, where the spectrum "far.end" reads it. */
function designWith(analyses) {
  const design = chain(
    { a: pad("x + 100 * (wavelength - 1.55)") },
    { type: "none" },
    { parameters: { x: 5 } },
  );
  const metrics = { level: { measure: "power", from: "in", to: "out", at: 1.56 } };
  Object.assign(design.analyses, { "far.end": { ...design.analyses.spectrum, metrics }, ...analyses });
  return design;
}

describe("a metric of another analysis", () => {
  it("is judged by a spec, on workers too", async () => {
    provideWorkers(() => sourceWorker(new URL("../../../workers/pool-node.ts", import.meta.url)));
    const specs = [{ metric: "far.end.level", min: "-6 dB" }];
    const design = designWith({ study: { type: "monte_carlo", samples: 30, variables, specs } });
    const result = await runAnalysis(design);
    const { values, metrics } = result.samples;
    expect([...metrics["far.end.level"]]).toEqual([...values.x].map((x) => expect.closeTo(-x - 1, 9)));
    expect(result.yield.passed).toBe(values.x.filter((x) => x <= 5).length);
    expect(await runAnalysis(design, "study", { workers: 2 })).toEqual(result);
  });

  it("is recorded with all the others of its analysis by a star", async () => {
    const study = { type: "monte_carlo", samples: 3, variables, metrics: ["far.end.*"] };
    const { distributions } = await runAnalysis(designWith({ study }));
    expect(distributions).toMatchObject([
      { name: "level", unit: "dB", nominal: expect.closeTo(-5, 9) },
      { name: "far.end.level", unit: "dB", nominal: expect.closeTo(-6, 9) },
    ]);
  });

  it("can be a yield, which centres a design between its limits", async () => {
    const specs = [{ metric: "level", min: -9, max: -7 }];
    const design = designWith({
      spread: { type: "monte_carlo", samples: 30, variables, specs, elements: [] },
      study: {
        type: "optimize",
        variables: [{ target: "x", min: 3, max: 12 }],
        goals: [{ metric: "spread.yield", goal: "at_least", value: "90%" }],
      },
    });
    const result = await runAnalysis(design);
    expect(result).toMatchObject({ met: true, goals: [{ before: 0, value: 0.9 }] });
    expect(Math.abs(result.variables[0].best - 8)).toBeLessThan(0.6);
  });

  it.each([
    ["study.yield", /cannot use "study.yield", as "study" repeats the design too/],
    ["far.end.levl", /"far.end" has no metric "levl".*"level"/],
    ["gone.level", /has no metric "gone.level"/],
  ])("is refused when it is %s", async (metric, message) => {
    const design = designWith({ study: { type: "monte_carlo", variables, metrics: [metric] } });
    await expect(runAnalysis(design)).rejects.toThrow(message);
  });

  it("has the unit that its result gives, or that ends its name", () => {
    const units = ["jitter_ps", "loss_db_per_cm", "slope_ps_per_nm", "ber", "height"].map((name) =>
      unitOfMetric({ units: { height: "V" } }, name),
    );
    expect(units).toEqual(["ps", "dB/cm", "", "", "V"]);
  });
});
