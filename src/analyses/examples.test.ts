import { readFileSync, readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { findTarget, withValues } from "../components/target.ts";
import { C0 } from "../design/constants.ts";
import { parseDesign, runAnalysis } from "./run.ts";

const folder = new URL("../../examples/", import.meta.url);
const load = (name) => parseDesign(readFileSync(new URL(`${name}.etalon.json`, folder), "utf8"));
const names = readdirSync(folder).flatMap((file) => /^(.*)\.etalon\.json$/.exec(file)?.[1] ?? []);

/** These take minutes. Their own tests run them in small, and `npm run validate` runs them whole. */
const LONG = ["inverse_design", "fdtd"];

describe.each(names)("example %s", (name) => {
  const design = load(name);

  const quick = Object.keys(design.analyses).filter(
    (analysis) => !LONG.includes(design.analyses[analysis].type),
  );

  it.each(quick)("runs %s without a warning", async (analysis) => {
    expect((await runAnalysis(design, analysis)).warnings).toEqual([]);
  });

  it("is described and drawn, and its sliders start in range", () => {
    expect(design.description).toBeTruthy();
    for (const { instances, schematic } of [design, ...Object.values(design.subcircuits ?? {})]) {
      expect(Object.keys(schematic?.parts ?? {}).sort()).toEqual(Object.keys(instances).sort());
    }
    for (const [target, { min, max }] of Object.entries(design.sliders ?? {})) {
      const { value } = findTarget(design, target);
      if (typeof value === "number") expect(min <= value && value <= max, target).toBe(true);
    }
  });
});

/** The power in each of an example's elements at the given wavelengths, evenly spaced. */
async function powers(name, start, stop, points, values = {}) {
  const analyses = { spectrum: { type: "spectrum", wavelength: { start, stop, points } } };
  const { s, wavelength } = await runAnalysis({
    ...withValues(load(name), Object.entries(values)),
    analyses,
  });
  const of = (from, to) => {
    const { re, im } = s[`${from}@0->${to}@0`];
    return [...re].map((value, i) => value ** 2 + im[i] ** 2);
  };
  return { of, wavelength };
}

/** The m-th resonance of a loop of the examples' strip guide, in µm. */
const resonance = (length, m) => 4.18 / (m / length + (4.18 - 2.44) / 1.55);

describe("the gallery's physics", () => {
  it("mzi: the outputs swap every half order", async () => {
    const { of } = await powers("mzi", resonance(50, 79), resonance(50, 78.5), 2);
    expect(of("in", "cross")).toEqual([expect.closeTo(1, 1), expect.closeTo(0, 5)]);
    expect(of("in", "bar")).toEqual([expect.closeTo(0, 5), expect.closeTo(1, 1)]);
  });

  it("add-drop-ring: heating moves the resonance by 70 pm/K", async () => {
    const cold = resonance(20 * Math.PI, 99);
    const { of, wavelength } = await powers("add-drop-ring", cold, cold + 1e-3, 501, { heating: 10 });
    const drop = of("in", "drop");
    expect(Math.max(...drop)).toBeGreaterThan(0.9);
    expect(1e5 * (wavelength[drop.indexOf(Math.max(...drop))] - cold)).toBeCloseTo(70, -0.5);
  });

  it("coupled-rings: the passband is flat, and splits when overcoupled", async () => {
    const centre = resonance(20 * Math.PI, 99);
    const drop = async (values) =>
      (await powers("coupled-rings", centre, centre + 4e-4, 5, values)).of("in", "drop");
    const flat = await drop();
    expect(flat[0]).toBeGreaterThan(0.97);
    // A second-order Butterworth response falls as the fourth power of the detuning.
    const lossless = flat.map((power) => flat[0] / power - 1);
    expect(Math.log2(lossless[4] / lossless[2])).toBeCloseTo(4, 0);
    const split = await drop({ overcoupling: 4 });
    expect(split[4]).toBeGreaterThan(1.3 * split[0]);
  });

  it.each([1, 2, 3, 4])("wdm-demultiplexer: channel %d is flat and rejects the others", async (channel) => {
    const centre = C0 / 1.55 + (2.5 - channel) * 800e9;
    const { of } = await powers("wdm-demultiplexer", C0 / (centre + 120e9), C0 / (centre - 120e9), 9);
    for (const other of [1, 2, 3, 4]) {
      if (other === channel) expect(Math.min(...of("in", `ch${other}`))).toBeGreaterThan(0.97);
      else expect(Math.max(...of("in", `ch${other}`))).toBeLessThan(0.01);
    }
  });

  it("polarization-diverse-receiver: the sum does not depend on the polarisation", async () => {
    const sums = [];
    for (const angle of [10, 45, 80]) {
      const { of } = await powers("polarization-diverse-receiver", 1.55, 1.55, 1, { angle });
      const [[te], [tm]] = [of("in", "te"), of("in", "tm")];
      expect(tm / te).toBeCloseTo(Math.tan((angle * Math.PI) / 180) ** 2, 9);
      sums.push(te + tm);
    }
    expect(sums[0]).toBeGreaterThan(0.85);
    for (const sum of sums) expect(sum).toBeCloseTo(sums[0], 12);
  });

  it.each([
    ["shares evenly", undefined, () => 0.25],
    ["reverses at 0°", 0, (from, to) => Number(from + to === 5)],
    ["goes straight on at 180°", 180, (from, to) => Number(from === to)],
  ])("mesh-4x4 %s", async (_, theta, share) => {
    const values = theta === undefined ? [] : [1, 2, 3, 4, 5, 6].map((cell) => [`theta${cell}`, theta]);
    const { of } = await powers("mesh-4x4", 1.55, 1.55, 1, Object.fromEntries(values));
    const loss = 10 ** (-0.16 / 10);
    for (const from of [1, 2, 3, 4]) {
      for (const to of [1, 2, 3, 4])
        expect(of(`in${from}`, `out${to}`)[0]).toBeCloseTo(loss * share(from, to), 9);
    }
  });
});
