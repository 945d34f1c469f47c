import { expect, it } from "vitest";
import { readSData, storeSData } from "../formats/s-data/index.ts";
import { parseDesign, runAnalysis } from "./run.ts";

/** An isolator whose phase moves 90° a terahertz, one way or the other. */
function isolator(sign) {
  const rows = [0, 1, 2, 3].map((i) => `${190 + i} 0 0 0.9 ${sign * 90 * i} 0 0 0 0\n`);
  return storeSData(readSData({ name: "isolator.s2p", bytes: Buffer.from(`# THz S MA\n${rows.join("")}`) }));
}

function run(stored, settings = {}, stop = 192.5e12) {
  const design = {
    version: 1,
    data: { isolator: stored },
    instances: { a: { component: "s_data", settings: { data: "isolator", ...settings } } },
    ports: { in: "a,port 1", out: "a,port 2" },
    analyses: { spectrum: { type: "spectrum", frequency: { start: 190.5e12, stop, points: 2 } } },
  };
  return runAnalysis(parseDesign(JSON.stringify(design)));
}

it.each([1, -1])("delays the light one way only, with a phase slope of sign %i in the file", async (sign) => {
  const { s, warnings } = await run(isolator(sign));
  expect(Object.keys(s)).toEqual(["in@0->out@0"]);
  expect(s["in@0->out@0"].re[0]).toBeCloseTo(0.9 * Math.SQRT1_2, 6);
  expect(s["in@0->out@0"].im[0]).toBeCloseTo(0.9 * Math.SQRT1_2, 6);
  expect(warnings).toEqual([]);
});

it("lets an instance change the convention", async () => {
  const { s } = await run(isolator(1), { convention: "electrical" });
  expect(s["in@0->out@0"].im[0]).toBeCloseTo(-0.9 * Math.SQRT1_2, 6);
});

it("invents nothing outside the band", async () => {
  await expect(run(isolator(1), {}, 194e12)).rejects.toThrow("its data covers 1553.33 to 1577.86 nm");
});

it("warns of gain", async () => {
  const bytes = Buffer.from("# THz S MA\n190 0 0 2 0 2 0 0 0\n193 0 0 2 0 2 0 0 0\n");
  const { warnings } = await run(storeSData(readSData({ name: "gain", bytes })));
  expect(warnings).toEqual([expect.stringContaining("6.02 dB more power")]);
});

it("names data that is missing or damaged", async () => {
  const stored = isolator(1);
  await expect(run(stored, { data: "isolater" })).rejects.toThrow('"isolater", which the design lacks');
  await expect(run({ ...stored, frequency: "%" })).rejects.toThrow("damaged: the frequencies are not base64");
  const elements = [{ ...stored.elements[0], values: "AAAAAA==" }];
  await expect(run({ ...stored, elements })).rejects.toThrow("not one for each frequency");
});
