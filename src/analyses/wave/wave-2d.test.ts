import { describe, expect, it } from "vitest";
import { solvedInstance } from "../../components/solved-device.ts";
import { forgetSolves } from "../../device/indices/solves.ts";
import { dataPortsOf } from "../../device/wave/ports.ts";
import { storedIsFresh } from "../../device/wave/stored.ts";
import * as C from "../../numerics/complex.ts";
import { parseDesign, runAnalysis } from "../run.ts";
import { FLAT, apart, deviceOf, element, flat, power, solve } from "./devices.fixture.ts";
import { estimateWave2d, previewWave2d } from "./estimate.ts";

const COARSE = { steps_per_wavelength: 6 };
const splitter = flat("y_splitter");
const band = (points) => ({ start: 1.5, stop: 1.6, points });

function worstDifference(a, b) {
  expect(Object.keys(a.s)).toEqual(Object.keys(b.s));
  const differences = Object.entries(a.s).flatMap(([name, { re, im }]) =>
    Array.from(re, (value, i) => Math.hypot(value - b.s[name].re[i], im[i] - b.s[name].im[i])),
  );
  return Math.max(...differences);
}

describe("symmetries", () => {
  const twoModes = { ...COARSE, modes: 2 };
  const mirror = { ports: { P1: "P2" }, negate: ["P0@1", "P1@1", "P2@1"] };

  it("of ports spare inputs, and mirrors half the grid, with the same S", async () => {
    const [full, spared, mirrored] = [
      await solve(splitter, { ...twoModes, symmetries: [mirror], check_symmetries: true }),
      await solve(splitter, { ...twoModes, symmetries: [mirror] }),
      await solve(splitter, { ...twoModes, mirrors: ["y"] }),
    ];
    expect(full.inputs).toHaveLength(6);
    expect(full.metrics.symmetry_error).toBeLessThan(1e-4);
    expect(spared.inputs).toEqual(["P0@0", "P0@1", "P1@0", "P1@1"]);
    expect(worstDifference(full, spared)).toBeLessThan(1e-4);
    expect(worstDifference(full, mirrored)).toBeLessThan(5e-3);
    expect(mirrored.estimate.unknowns).toBeLessThan(0.55 * full.estimate.unknowns);
  });

  it("work with two mirrors at once", async () => {
    const cell = flat("mmi", {
      inputs: 2,
      outputs: 2,
      length: 1.5,
      body_width: 2,
      separation: 1.2,
      taper_length: 0.5,
      taper_width: 0.7,
    });
    const settings = { steps_per_wavelength: 8, inputs: ["P0"], polarization: "tm" };
    expect(
      worstDifference(await solve(cell, settings), await solve(cell, { ...settings, mirrors: ["x", "y"] })),
    ).toBeLessThan(3e-3);
  });

  it("of elements take a factor, and a false one is reported", async () => {
    const symmetries = [{ element: "P2->P2", equals: "P1->P1", factor: "1j" }];
    const result = await solve(splitter, { ...COARSE, symmetries });
    expect(result.inputs).toEqual(["P0@0", "P1@0"]);
    expect(element(result, "P2", "P2")).toEqual(C.mul(C.I, element(result, "P1", "P1")));
    const wrong = await solve(splitter, {
      ...COARSE,
      symmetries: [{ ports: { P0: "P1" } }],
      check_symmetries: true,
    });
    expect(wrong.warnings).toEqual([expect.stringContaining("a declared symmetry does not hold")]);
  });

  it("leave out what chosen inputs do not tell", async () => {
    const { s } = await solve(splitter, { ...COARSE, inputs: ["P0"] });
    expect(Object.keys(s)).toEqual(["P0@0->P0@0", "P0@0->P1@0", "P0@0->P2@0", "P1@0->P0@0", "P2@0->P0@0"]);
  });
});

/** A cavity between two cuts in a guide. */
const cavity = {
  type: "drawn",
  ...FLAT,
  shapes: [
    [0, 0.3],
    [0.45, "0.45 + length"],
    ["0.6 + length", "0.9 + length"],
  ].map(([from, to]) => ({ type: "rectangle", layer: "WG_CORE", from: [from, -0.25], to: [to, 0.25] })),
  ports: {
    P0: { x: 0, y: 0, angle: 180, port_spec: "Strip" },
    P1: { x: "0.9 + length", y: 0, angle: 0, port_spec: "Strip" },
  },
};
const small = { ...COARSE, polarization: "tm", mirrors: ["y"] };
const parameters = { length: 2, other: 1 };

describe("a band", () => {
  it("is interpolated from a few solves to within the tolerance", async () => {
    const settings = { ...small, wavelength: { start: 1.4, stop: 1.7, points: 41 } };
    const quick = await solve(cavity, settings, { parameters });
    expect(quick.solved.length).toBeLessThan(25);
    expect(
      worstDifference(
        quick,
        await solve(cavity, { ...settings, interpolation_tolerance: 0 }, { parameters }),
      ),
    ).toBeLessThan(1e-4);
  });

  it("can be cancelled, and tells its estimate first", async () => {
    const [controller, messages] = [new AbortController(), []];
    const onProgress = ({ message }) => {
      messages.push(message);
      controller.abort();
    };
    forgetSolves();
    const design = deviceOf(splitter, { wavelength: band(101) });
    await expect(runAnalysis(design, "fields", { signal: controller.signal, onProgress })).rejects.toThrow(
      /abort/i,
    );
    expect(messages).toEqual([expect.stringMatching(/^Wavelengths solved: 0\. .* s and .* MB$/)]);
  });
});

describe("a solved device in a circuit", () => {
  const base = deviceOf(cavity, { ...small, wavelength: band(101) }, { parameters });
  const circuitOf = ({ ports }, changes = {}) =>
    parseDesign({
      ...base,
      instances: { part: solvedInstance("fields", dataPortsOf(ports)) },
      ports: { P0: "part,P0", P1: "part,P1" },
      ...changes,
      analyses: {
        ...base.analyses,
        spectrum: { type: "spectrum", wavelength: band(101) },
        step: { type: "transient", input: "P0", wavelength: 1.55, duration: "10 ps", signals: ["P1"] },
        ...changes.analyses,
      },
    });

  it("has the solve's S, in spectra and in time, and follows the geometry", async () => {
    const solved = await runAnalysis(base);
    expect(worstDifference(solved, await runAnalysis(circuitOf(solved), "spectrum"))).toBeLessThan(1e-9);
    const { metrics } = await runAnalysis(circuitOf(solved), "step");
    expect(1e3 * metrics["P1_final"]).toBeCloseTo(power(solved, "P0", "P1", 50), 3);
    const longer = circuitOf(solved, { parameters: { ...parameters, length: 2.1 } });
    const moved = await runAnalysis(longer, "spectrum");
    expect(apart(element(moved, "P0", "P1"), element(solved, "P0", "P1"))).toBeGreaterThan(0.1);
    expect(worstDifference(moved, await runAnalysis(longer, "fields"))).toBeLessThan(1e-9);
  });

  it("uses a stored result only while it is fresh", async () => {
    const solved = await runAnalysis(base);
    const data = {
      fields: { ...solved.data, elements: solved.data.elements.filter(({ from, to }) => from !== to) },
    };
    const kept = circuitOf(solved, { data, parameters: { length: "2000 nm", other: 2 } });
    expect(storedIsFresh(kept, "fields")).toBe(true);
    expect(Object.keys((await runAnalysis(kept, "spectrum")).s)).toHaveLength(2);
    expect(storedIsFresh({ ...kept, parameters: { length: 2.001 } }, "fields")).toBe(false);
    expect(
      storedIsFresh(
        { ...kept, materials: { ...kept.materials, core: { type: "constant", index: 2.86 } } },
        "fields",
      ),
    ).toBe(false);
    const stale = circuitOf(solved, { data, analyses: { fields: { type: "fdtd" } } });
    await expect(runAnalysis(stale, "spectrum")).rejects.toThrow(/"part": analysis "fields" has changed/);
  });

  it("names a port that the solve lacks", async () => {
    const design = circuitOf({ ports: ["P0", "P1", "P7"].map((name) => ({ name, modes: 1 })) });
    await expect(runAnalysis(design, "spectrum")).rejects.toThrow(
      /has a port "P7", but the ports of analysis "fields" are P0, P1/,
    );
  });
});

describe("bad input", () => {
  const beam = { type: "beam", waist_radius: 2 };
  it.each([
    [{ cell: "nothing" }, /no cell "nothing"/],
    [{ modes: 3 }, /port "P0" guides only 2 of its 3 TE modes at 1.55 µm/],
    [{ inputs: ["P9"] }, /inputs names "P9"/],
    [{ ports: { P9: { modes: 1 } } }, /port "P9": the cell has no such/],
    [{ ports: { fiber: beam } }, /port "fiber" faces \+z, but this view has only the axes x and y/],
    [{ bounds: { x_min: 1 } }, /port "P0" lies outside the bounds/],
    [{ bounds: { z_min: 1 } }, /its bounds name z/],
    [{ boundaries: { x_max: "electric" } }, /port "P1" faces x_max, so that boundary must be absorbing/],
    [{ boundaries: { y_min: "periodic", y_max: "electric" } }, /y_max must be periodic/],
    [{ mirrors: ["x"] }, /not its own mirror image about x = 2 µm/],
    [{ monitors: { far: { normal: "x", at: 50 } } }, /monitor "far" lies outside/],
    [{ inputs: ["P0"], metrics: { m: { element: "P1->P2" } } }, /metric "m": "P1->P2" is not solved/],
    [{ field_wavelength: 1.3 }, /field_wavelength is 1.3 µm/],
    [{ cut: { at: 0 } }, /only a side view/],
    [{ steps_per_wavelength: 150 }, /unknowns need about .* MB of memory/],
    [{ bounds: { x_max: 1e6 } }, /unknowns need about/],
  ])("%j is refused", async (settings, message) => {
    await expect(solve(splitter, { ...COARSE, ...settings })).rejects.toThrow(message);
  });

  it("a material that does not cover the band is refused", async () => {
    const strip = { type: "parametric", cell: "straight" };
    await expect(solve(strip, { wavelength: { start: 1, stop: 1.6, points: 2 } })).rejects.toThrow(
      /"Si" is valid from/,
    );
  });

  it.each([
    [
      flat("straight", { length: 1 }),
      { bounds: { y_min: -0.35, y_max: 0.35 } },
      /a mode of port "P0" reaches the bounds/,
    ],
    [flat("y_splitter", { arm_shift: 0, arm_offset: 0.3 }), {}, /the modes of ports "P1" and "P2" overlap/],
    [
      flat("straight", { length: 1 }),
      { ports: { lens: { ...beam, facing: "+y" } }, bounds: { x_max: 1.5 } },
      /part of the beam/,
    ],
  ])("a doubtful port gets a warning", async (cell, settings, message) => {
    expect((await solve(cell, { ...COARSE, ...settings })).warnings).toContainEqual(
      expect.stringMatching(message),
    );
  });

  it("the estimate and the geometry come without a solve", () => {
    const design = deviceOf(splitter);
    const { fields } = design.analyses;
    expect(estimateWave2d(design, { ...fields, steps_per_wavelength: 150 }, "fields").refusal).toMatch(
      /the limit is/,
    );
    const { estimate, map } = previewWave2d(design, fields, "fields");
    expect(estimate.bounds.x_min).toBeLessThan(0);
    expect([...new Set(map.permittivity)].sort((a, b) => a - b)).toEqual(
      [1.444 ** 2, 2.85 ** 2].map(Math.fround),
    );
  });
});
