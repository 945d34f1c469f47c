import { existsSync, readFileSync, readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parseDesign, runAnalysis } from "../../analyses/run.ts";
import type { SpectrumResult } from "../../analyses/spectrum.ts";
import { C0 } from "../../design/constants.ts";
import type { Design } from "../../design/schema.ts";
import { importNetlist, looksLikeNetlist, writeSaxNetlist } from "./index.ts";

const shared = new URL("../../../../shared/", import.meta.url);
const present = existsSync(shared);
const load = (folder: string) =>
  (present ? readdirSync(new URL(folder, shared)) : []).map((name) => ({
    name,
    bytes: readFileSync(new URL(folder + encodeURIComponent(name), shared)),
  }));

const files = [...load("samples/netlists/"), ...load("samples/sparam/")];
const named = (name: string) => files.find((file) => file.name === name)!;
const solve = async (design: Design) => (await runAnalysis(parseDesign(design))) as SpectrumResult;

/** The frequencies of a path's deepest dips or highest peaks near 1550 nm, and its greatest power. */
async function fringes(design: Design, from: string, to: string, sign: 1 | -1, reach: number) {
  const { s, frequency } = await solve(design);
  const { re, im } = s[`${from}@0->${to}@0`];
  const power = re.map((value, i) => value ** 2 + im[i] ** 2);
  const isExtreme = (i: number) =>
    i >= reach &&
    i < power.length - reach &&
    power.subarray(i - reach, i + reach).every((other) => sign * other <= sign * power[i]);
  const found = frequency.filter((f, i) => Math.abs(C0 / f - 1.55) < 0.03 && isExtreme(i));
  return { spacing: (found[0] - found.at(-1)!) / (found.length - 1), most: Math.max(...power) };
}

describe.skipIf(!present)("sample netlists (skipped without the shared folder)", () => {
  const expected: Record<string, Record<string, never>> = present
    ? JSON.parse(named("expected.json").bytes.toString()).files
    : {};
  const circuits = Object.keys(expected).filter((name) => "instance_count" in expected[name]);

  test("netlists are told from the other samples", () => {
    const netlists = Object.keys(expected).filter((name) => !name.endsWith(".txt"));
    const all = [...files, ...load("samples/touchstone/"), ...load("samples/measured/")];
    expect(new Set(all.filter(looksLikeNetlist).map(({ name }) => name))).toEqual(new Set(netlists));
  });

  test.each(circuits)("%s imports as written, and light passes", async (name) => {
    const { format, instance_count, connection_count, ports, components, model_files = {} } = expected[name];
    const imported = importNetlist(named(name));
    expect(imported).toMatchObject({ format, instance_count, connection_count, ports, components });
    expect(imported.wanted).toEqual(
      expect.arrayContaining(Object.values<string>(model_files).map((path) => path.split("/").at(-1))),
    );
    expect(imported.report.filter(({ severity }) => severity !== "note")).toEqual([]);
    const peaks = Object.values((await solve(imported.design)).s).map(({ re, im }) =>
      Math.max(...re.map((x, i) => Math.hypot(x, im[i]))),
    );
    expect(Math.max(...peaks)).toBeGreaterThan(0.3);
    expect(Math.max(...peaks)).toBeLessThan(1 + 1e-9);
  });

  const [detector, laser] = ["ebeam_gc_te1550_detector1", "ebeam_gc_te1550_laser"];

  test.each([
    ["with its data", files, 4.19088, "s_data"],
    ["on analytic models", [], 4.18, "y_splitter"],
  ])("MZI.spi %s has the FSR of its two lengths", async (_, companions, groupIndex, splitter) => {
    const { design } = importNetlist(named("MZI.spi"), companions);
    expect(design.instances.ebeam_y_1550_1.component).toBe(splitter);
    const { spacing } = await fringes(design, detector, laser, -1, 20);
    expect(spacing / (C0 / (groupIndex * (328.665 - 8.053)))).toBeCloseTo(1, 3);
  });

  test("the analytic ring agrees with the kit's data in FSR and in the port that drops", async () => {
    const [data, analytic] = await Promise.all(
      [files, []].map((companions) =>
        fringes(importNetlist(named("RingResonator.spi"), companions).design, detector, laser, 1, 200),
      ),
    );
    expect(Math.abs(analytic.spacing / data.spacing - 1)).toBeLessThan(0.03);
    expect(Math.min(data.most, analytic.most)).toBeGreaterThan(0.2);
  });

  test("the coupling estimated from a gap is near that of the kit's data", async () => {
    const crossed = async (model: string, companions: typeof files) => {
      const text = `.ona start=1550e-9 stop=1551e-9 number_of_points=2\nx a b c d ${model}`;
      const { design } = importNetlist({ name: "x.spi", bytes: new TextEncoder().encode(text) }, companions);
      const { re, im } = (await solve(design)).s["a@0->d@0"];
      return Math.hypot(re[0], im[0]);
    };
    for (const model of [
      "dc_te1550 Lc=15u",
      "dc_halfring_straight gap=0.1u radius=3u",
      "dc_halfring_straight gap=0.1u radius=10u",
    ]) {
      const ratio = (await crossed(`ebeam_${model}`, [])) / (await crossed(`ebeam_${model}`, files));
      expect(Math.abs(ratio - 1), model).toBeLessThan(0.07);
    }
  });

  test("ring_single has the FSR of its bends and straights", async () => {
    const { spacing } = await fringes(
      importNetlist(named("ring_single_connections.yml")).design,
      "o1",
      "o2",
      -1,
      100,
    );
    expect(spacing / (C0 / (4.18 * (4 * 16.637 + 2 * 4.6)))).toBeCloseTo(1, 3);
  });

  test("S data survives a SAX netlist", async () => {
    const { design } = importNetlist(named("top_main.spi"), files);
    const back = importNetlist({
      name: "top.json",
      bytes: new TextEncoder().encode(writeSaxNetlist(design)),
    }).design;
    expect((await solve({ ...back, analyses: design.analyses })).s).toEqual((await solve(design)).s);
  });

  test.each(load("reference/circuits/"))(
    "the reference circuit $name survives a SAX netlist",
    async ({ bytes }) => {
      const { design, expected: answers } = JSON.parse(bytes.toString());
      const back = importNetlist({
        name: "x.json",
        bytes: new TextEncoder().encode(writeSaxNetlist(parseDesign(design))),
      }).design;
      const { s } = await solve({ ...back, analyses: design.analyses });
      for (const [name, { re, im }] of Object.entries<{ re: number[]; im: number[] }>(answers.s)) {
        const errors = re.map((value, i) =>
          Math.hypot(value - (s[name]?.re[i] ?? 0), im[i] - (s[name]?.im[i] ?? 0)),
        );
        expect(Math.max(...errors), name).toBeLessThan(1e-8);
      }
    },
  );
});
