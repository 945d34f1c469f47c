import { existsSync, readFileSync, readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { parseDesign, runAnalysis } from "./run.ts";

const folder = new URL("../../../shared/reference/circuits/", import.meta.url);

describe.skipIf(!existsSync(folder))("reference circuits (skipped without the shared folder)", () => {
  it.each(existsSync(folder) ? readdirSync(folder) : ["none"])("%s", async (file) => {
    const { design, expected } = JSON.parse(readFileSync(new URL(file, folder), "utf8"));
    const { s, frequency } = await runAnalysis(parseDesign(design));
    const zero = { re: new Float64Array(frequency.length), im: new Float64Array(frequency.length) };
    for (const name of new Set([...Object.keys(s), ...Object.keys(expected.s)])) {
      const [ours, theirs] = [s[name] ?? zero, expected.s[name] ?? zero];
      const errors = [...ours.re].map((re, i) => Math.hypot(re - theirs.re[i], ours.im[i] - theirs.im[i]));
      expect(Math.max(...errors), name).toBeLessThan(1e-8);
    }
  });
});

it.each([
  [{ wavelength: { start: 1540, stop: 1560, points: 2 } }, [expect.stringMatching(/write "1540 nm"/)]],
  [{ frequency: { start: 192, stop: 194, points: 2 } }, [expect.stringMatching(/write "192 THz"/)]],
  [{ wavelength: { start: "1540 µm", stop: "1560 µm", points: 2 } }, []],
])("a grid in plain nm or THz gets a warning, and one with its unit does not: %j", async (grid, warnings) => {
  const design = {
    version: 1,
    instances: { pad: { component: "attenuator" } },
    ports: { in: "pad,P0", out: "pad,P1" },
    analyses: { spectrum: { type: "spectrum", ...grid } },
  };
  expect((await runAnalysis(parseDesign(design))).warnings).toEqual(warnings);
});
