import { readFileSync, readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { flatten } from "../circuit/flatten.ts";
import { migrate } from "../design/migrations.ts";
import { readDesign } from "../design/read.ts";
import { designSchema } from "../design/schema.ts";
import { readShareFragment } from "../formats/link.ts";
import { ANALYSES } from "./registry.ts";
import { findAnalysis, runAnalysis } from "./run.ts";

const folder = new URL("../../fixtures/", import.meta.url);
const read = (name) => readFileSync(new URL(name, folder), "utf8");
const names = readdirSync(folder, { recursive: true }).flatMap(
  (file) => /^(.*)\.etalon\.json$/.exec(file)?.[1] ?? [],
);
const open = (name) => readDesign(read(`${name}.etalon.json`)).design;

describe.each(names)("frozen %s", (name) => {
  it("opens whole, from its file and from its link", () => {
    const text = read(`${name}.etalon.json`);
    const reading = readDesign(text);
    expect(reading).toEqual({ design: migrate(JSON.parse(text)), problems: [] });
    expect(readShareFragment(new URL(read(`${name}.link`).trim()).hash)).toEqual(reading);
  });

  it("has only parts and analyses that are known", () => {
    const [design, problems] = [open(name), []];
    flatten(design, problems);
    expect(problems.filter(({ severity }) => severity === "error")).toEqual([]);
    for (const analysis of Object.keys(design.analyses))
      expect(findAnalysis(design, analysis).name).toBe(analysis);
  });
});

it("the frozen designs hold every field and every type of analysis", () => {
  const designs = names.map(open);
  const held = new Set(
    designs.flatMap((design) => [
      ...Object.keys(design),
      ...Object.values(design.analyses).map(({ type }) => type),
    ]),
  );
  const wanted = [...Object.keys(designSchema.shape), ...ANALYSES.map(({ type }) => type)];
  expect(wanted.filter((kind) => !held.has(kind))).toEqual([]);
});

it.each([
  ["1/s-data", 0.25],
  ["1/solved-device", 1],
])("the S data that %s stores still gives its transmission", async (name, power) => {
  const { s } = await runAnalysis(open(name));
  const largest = Math.max(...Object.values(s).map(({ re, im }) => re[1] ** 2 + im[1] ** 2));
  expect(largest).toBeCloseTo(power, 2);
});
