import { existsSync, readFileSync, readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { inspectMeasurement, looksLikeMeasurement, readMeasurement } from "./index.ts";

const samples = new URL("../../../../shared/samples/", import.meta.url);
const present = existsSync(samples);
const open = (folder, name) => ({
  name,
  bytes: readFileSync(new URL(`${folder}/${encodeURIComponent(name)}`, samples)),
});
const list = (folder) =>
  present ? readdirSync(new URL(folder, samples)).filter((name) => name !== "expected.json") : ["none"];

describe.skipIf(!present)("sample files (skipped without the shared folder)", () => {
  it.each(list("measured"))("reads %s", (name) => {
    const { channels, ...expected } = JSON.parse(open("measured", "expected.json").bytes).files[name];
    expect(looksLikeMeasurement(open("measured", name))).toBe(true);
    const reading = readMeasurement(open("measured", name));
    const close = (value) => (typeof value === "number" ? expect.closeTo(value, 6) : value);
    const roughly = (fields) =>
      Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, close(value)]));
    expect(inspectMeasurement(reading)).toEqual({ ...roughly(expected), channels: channels.map(roughly) });
    expect(reading.problems).toEqual([]);
  });

  it.each(["touchstone", "sparam", "gds"])("claims nothing in %s", (folder) => {
    expect(list(folder).filter((name) => looksLikeMeasurement(open(folder, name)))).toEqual([]);
  });
});
