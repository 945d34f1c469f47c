import { describe, expect, it } from "vitest";
import { withValues } from "../../components/target.ts";
import { DesignError } from "../../design/problem.ts";
import { randomStream } from "../../numerics/random.ts";
import { runAnalysis } from "../run.ts";
import { fit } from "./fit.ts";
import { outlineFit } from "./outline.ts";
import {
  gratingEnvelope,
  mziDesign,
  mziPowers,
  ringDesign,
  ringPowers,
  runFit,
  withSweep,
} from "./test-bench.ts";

const guide = { length: 80, n_eff: 2.4463, n_group: 4.51, loss: 12e-4 };
const sweep = { start: 1.53, stop: 1.57, points: 601 };
const ofRing = (...names) => names.map((name) => `ring.${name}`);
const codes = ({ problems }) => problems.map(({ code }) => code);
const slow = { timeout: 60_000 };

/** Each true value lies within four of the stated standard deviations, and those are usefully small. */
function expectTruth({ values }, truth, precision) {
  truth.forEach((expected, k) => {
    const { target, value, uncertainty } = values[k];
    expect(Math.abs(value - expected), target).toBeLessThan(4 * uncertainty);
    expect(uncertainty, target).toBeLessThan(precision[k] * Math.abs(expected));
  });
}

describe("fitting known answers", slow, () => {
  it("finds an add-drop ring from the defaults, under an envelope", async () => {
    const design = withSweep(ringDesign({ length: 80, kappa2: 0.3 }), ringPowers(guide, 0.4, 0.25), sweep);
    const updates = [];
    const result = await runFit(
      design,
      ofRing("n_eff", "n_group", "propagation_loss", "kappa1", "kappa2"),
      {},
      { onProgress: (update) => updates.push(update) },
    );
    expectTruth(result, [2.4463, 4.51, 12e-4, 0.4, 0.25], [1e-5, 1e-4, 0.1, 0.01, 0.01]);
    expect(result.channels.map(({ element }) => element)).toEqual(["in@0->through@0", "in@0->drop@0"]);
    expect(result.metrics.residual_rms_db).toBeCloseTo(0.05, 2);
    expect(result.channels[1].envelope[100]).toBeCloseTo(gratingEnvelope(result.wavelength[100]), 1);
    expect(codes(result)).toContain("fringe-order");
    expect(JSON.parse(JSON.stringify(fit.toJson(result))).values["ring.kappa1"].value).toBe(
      result.metrics["ring.kappa1"],
    );
    const fractions = updates.map(({ fraction }) => fraction);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  });

  it("finds an MZI of many fringes, with its dispersion and the noise floor", async () => {
    const arm = { ...guide, length: 600, n_eff: 2.4407, loss: 0, dispersion: 9e-16 };
    const design = withSweep(
      mziDesign({ dL: 600 }),
      { cross: mziPowers(arm, 0.5).cross },
      { ...sweep, floor: -38 },
    );
    const result = await runFit(design, ["ng", "D", "neff"], { channels: { cross: "in->cross" } });
    expectTruth(result, [4.51, 9e-16, 2.4407], [1e-4, 0.05, 1e-5]);
    expect(result.channels[0].noiseFloor).toBeCloseTo(-38, 0);
    expect(fit.summary(result)[0].rows[1][2]).toMatch(/^[\d.]+ ± [\d.]+ ps\/nm\/km$/);
  });

  it("finds a length, which sets the period and the phase at once", async () => {
    const start = ringDesign({ length: 68, n_eff: 2.4463, n_group: 4.51, kappa1: 0.4, kappa2: 0.4 });
    const design = withSweep(start, { drop: ringPowers({ ...guide, loss: 0 }, 0.4, 0.4).drop }, sweep);
    expectTruth(await runFit(design, ["ring.length"], { channels: { drop: "in->drop" } }), [80], [1e-5]);
  });

  it("finds two rings on one bus", async () => {
    const ring = (length) => ringDesign({ length, n_group: 4.18, kappa1: 0.4, kappa2: 0.4 }).instances.ring;
    const start = {
      ...ringDesign({}),
      instances: { a: ring(80), b: ring(125) },
      connections: { "a,P1": "b,P0" },
      ports: { in: "a,P0", out: "b,P1" },
    };
    const [a, b] = [{}, { length: 125, n_eff: 2.436, n_group: 3.9 }].map(
      (changes) => ringPowers({ ...guide, loss: 0, ...changes }, 0.4, 0.4).through,
    );
    const design = withSweep(start, { out: (at) => a(at) * b(at) }, { ...sweep, floor: -45 });
    const result = await runFit(design, ["a.n_eff", "a.n_group", "b.n_eff", "b.n_group"]);
    expectTruth(result, [2.4463, 4.51, 2.436, 3.9], [1e-5, 1e-4, 1e-5, 1e-4]);
  });

  it("finds the period of a Bragg grating, which has no fringes to align", async () => {
    const grating = (settings) => ({
      ...ringDesign({}),
      instances: { g: { component: "bragg_grating", settings } },
      ports: { in: "g,P0", out: "g,P1" },
      analyses: { spectrum: { type: "spectrum", wavelength: sweep } },
    });
    const { s } = await runAnalysis(grating({ period: 0.3196 }));
    const { re, im } = s["in@0->out@0"];
    let i = -1;
    const design = withSweep(grating({ period: 0.314 }), { out: () => re[++i] ** 2 + im[i] ** 2 }, sweep);
    expectTruth(await runFit(design, ["g.period"]), [0.3196], [1e-5]);
  });

  it("gives settings that reproduce the fit in the design's own spectrum", async () => {
    const spectrum = { type: "spectrum", wavelength: { start: 1.5, stop: 1.56, points: 61 } };
    const start = {
      ...ringDesign({ length: 80, n_group: 4.2, kappa2: 0.3, reference_frequency: null }),
      analyses: { spectrum },
    };
    const { drop } = ringPowers({ ...guide, loss: 0 }, 0.3, 0.3);
    const design = withSweep(start, { drop }, { ...sweep, noise: 0 });
    const { values } = await runFit(design, ofRing("n_eff", "n_group"), { channels: { drop: "in->drop" } });
    const { s, wavelength } = await runAnalysis(
      withValues(
        design,
        values.flatMap(({ settings }) => settings),
      ),
    );
    const { re, im } = s["in@0->drop@0"];
    wavelength.forEach((at, i) => expect((re[i] ** 2 + im[i] ** 2) / drop(at)).toBeCloseTo(1, 3));
  });
});

describe("a fit with nothing named", slow, () => {
  const valueOf = ({ values }, name) => values.find(({ target }) => target.endsWith(name));

  it.each([1, 2])("recovers a random ring and a random MZI from the defaults, seed %i", async (seed) => {
    const random = randomStream(seed, "truth");
    const between = (low, high) => low + (high - low) * random.uniform();
    const truth = {
      length: between(60, 200),
      n_eff: between(2.2, 2.7),
      n_group: between(3.4, 4.9),
      loss: 0,
    };
    const [kappa, split] = [between(0.25, 0.5), between(0.33, 0.45)];
    const ring = await runFit(
      withSweep(ringDesign({ length: truth.length, kappa2: 0.1 }), ringPowers(truth, kappa, kappa), {
        ...sweep,
        seed,
      }),
    );
    const mzi = await runFit(
      withSweep(mziDesign({ dL: truth.length }), mziPowers(truth, split), { ...sweep, seed, floor: -50 }),
    );
    expect(valueOf(ring, "n_group").value).toBeCloseTo(truth.n_group, 2);
    expect(valueOf(ring, "kappa1").value).toBeCloseTo(kappa, 1);
    expect(valueOf(mzi, "ng").value).toBeCloseTo(truth.n_group, 2);
    // A coupler that crosses x gives the same powers as one that crosses 1 − x.
    expect(Math.abs(valueOf(mzi, "split").value - 0.5)).toBeCloseTo(0.5 - split, 2);
    expect(mzi.channels.find(({ channel }) => channel === "bar").element).toBe("in@0->bar@0");
  });

  it("gives every guide of a ring made of parts one index, and finds its loss", async () => {
    const half = {
      component: "waveguide",
      settings: { length: 40, n_group: 4.18, reference_frequency: "1550 nm" },
    };
    const parts = {
      ...ringDesign({}),
      instances: { c: { component: "coupler", settings: { coupling: 0.2 } }, a: half, b: half },
      connections: { "c,P3": "a,P0", "a,P1": "b,P0", "b,P1": "c,P1" },
      ports: { in: "c,P0", out: "c,P2" },
    };
    const result = await runFit(withSweep(parts, { out: ringPowers(guide, 0.4).through }, sweep));
    expect(valueOf(result, "n_group")).toMatchObject({ target: "*.n_group", value: expect.closeTo(4.51, 2) });
    const written = expect.stringMatching(/^1[12]\.\d+ dB\/cm$/);
    expect(valueOf(result, "loss").settings).toEqual([
      ["a.propagation_loss", written],
      ["b.propagation_loss", written],
    ]);
  });

  it("takes a lone channel of peaks for the drop port", () => {
    const design = withSweep(
      ringDesign({ length: 80, kappa2: 0.3 }),
      { only: ringPowers(guide, 0.3, 0.3).drop },
      sweep,
    );
    const outline = outlineFit({ ...design, analyses: { fit: { type: "fit" } } }, "fit");
    expect(outline.channels).toEqual({ only: "in@0->drop@0" });
    expect(outline.bounds["ring.kappa1"]).toMatchObject({ min: 0, max: 1 });
  });

  it("says by how much a length is wrong", async () => {
    const { cross } = mziPowers({ ...guide, length: 200, n_group: 4.18, loss: 0 }, 0.5);
    const design = withSweep(mziDesign({ dL: 50 }), { cross }, { ...sweep, floor: -40 });
    const { warnings } = await runFit(design, ["neff", "ng"], { channels: { cross: "in->cross" } });
    expect(warnings[0]).toMatch(/poor.* (3\.9\d|4|4\.0\d) times too short/);
  });
});

describe("what a fit cannot know", slow, () => {
  const lossy = { ...guide, loss: 30e-4 };
  const known = { length: 80, n_eff: 2.4463, n_group: 4.51 };
  const allPass = (settings) =>
    withSweep(ringDesign({ ...known, ...settings }), { through: ringPowers(lossy, 0.4).through }, sweep);

  it("gives both the over- and the under-coupled all-pass ring", async () => {
    const result = await runFit(
      allPass({ kappa1: 0.35, propagation_loss: 20e-4 }),
      ofRing("kappa1", "propagation_loss"),
    );
    expectTruth(result, [0.4, 30e-4], [0.02, 0.05]);
    // The twin swaps the coupler's transmission with the round trip's.
    const twin = Math.sqrt(1 - 10 ** (-(30e-4 * 80) / 10));
    expect(Number(/kappa1 = ([\d.]+)/.exec(result.warnings.join())[1])).toBeCloseTo(twin, 2);
  });

  it("says which targets cannot be told apart, and which do nothing", async () => {
    const design = allPass({ kappa1: 0.4, propagation_loss: 30e-4 });
    const result = await runFit(
      design,
      ofRing("n_eff", "n_group", "length", "propagation_loss", "temperature"),
    );
    expect(result.values.map(({ uncertainty }) => uncertainty)).toEqual([null, null, null, null, null]);
    expect(result.warnings.join()).toMatch(/cannot tell .*"ring.n_group", "ring.length"/);
    expect(result.warnings.join()).toMatch(/does not determine "ring.temperature"/);
  });

  it("says when a value sits on a bound", async () => {
    const result = await runFit(allPass({ propagation_loss: 30e-4 }), [], {
      vary: { "ring.kappa1": { min: 0.25, max: 0.37 } },
    });
    expect(result.values[0]).toMatchObject({ status: "at_max", value: expect.closeTo(0.37, 5) });
    expect(codes(result)).toContain("on-bound");
  });

  it("says when the model is not the device", async () => {
    expect(codes(await runFit(allPass({ n_group: 3 }), ofRing("kappa1", "propagation_loss")))).toContain(
      "poor-fit",
    );
  });
});

describe("settings", () => {
  const design = {
    ...withSweep(ringDesign({ length: 80 }), { through: ringPowers(guide, 0.3).through }, sweep),
    parameters: { x: 0 },
  };

  it.each([
    [{ measurement: "swep" }, /no measurement "swep". Did you mean "sweep"/],
    [{ channels: { thru: "in->through" } }, /no channel "thru"/],
    [{ channels: { through: "in->drop" } }, /no light takes the path "in@0->drop@0"/],
    [{ window: { start: 1540, stop: 1560 } }, /covers 1.53 to 1.57 µm/],
    [{ window: { start: "1540 nm", stop: "1540.2 nm" } }, /too few/],
    [{ vary: { x: {} } }, /"x" starts at zero/],
    [{ vary: { "*.kappa1": {}, "ring.kappa1": {} } }, /both vary "ring.kappa1"/],
    [{ vary: { "ring.modes": {} } }, /whole number/],
    [{ vary: { "ring.kapa1": {} } }, /Did you mean "kappa1"/],
    [{ vary: { "ring.kappa1": { min: 0.5, max: 0.2 } } }, /no room to vary/],
  ])("refuses %j", async (settings, message) => {
    const running = runFit(design, ["ring.kappa1"], settings);
    await expect(running).rejects.toThrow(message);
    await expect(running).rejects.toBeInstanceOf(DesignError);
  });

  it("can be cancelled", async () => {
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort() };
    await expect(runFit(design, undefined, {}, options)).rejects.toThrow(/aborted/);
  });
});
