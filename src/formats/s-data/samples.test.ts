import { existsSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { wavesOf } from "../../components/s-data-table.ts";
import { looksLikeSData, readSData } from "./index.ts";

const folder = new URL("../../../../shared/samples/", import.meta.url);
const present = existsSync(folder);

const bytesOf = (kind, name) => readFileSync(new URL(`${kind}/${encodeURIComponent(name)}`, folder));
const cases = (kind) =>
  present ? Object.entries(JSON.parse(bytesOf(kind, "expected.json")).files) : [["none"]];

function expectValue({ elements }, from, to, index, [re, im]) {
  const { values } = elements.find((element) => element.from === from && element.to === to);
  expect(Math.hypot(values.re[index] - re, values.im[index] - im), `${from}->${to}`).toBeLessThan(1e-9);
}

function expectGrid({ frequency }, expected) {
  expect(frequency.length).toBe(expected.points);
  expect(Math.abs(frequency[0] - expected.f_first_hz)).toBeLessThanOrEqual(1e-12 * frequency[0]);
  expect(Math.abs(frequency.at(-1) - expected.f_last_hz)).toBeLessThanOrEqual(1e-12 * frequency.at(-1));
}

// Each file is read under a name that gives no hint of its format.
describe.skipIf(!present)("sample files (skipped without the shared folder)", () => {
  it.each(cases("touchstone"))("%s", (name, expected) => {
    const reading = readSData({ name: "file", bytes: bytesOf("touchstone", name) });
    expect(readSData({ name, bytes: bytesOf("touchstone", name) }).elements).toEqual(reading.elements);
    expectGrid(reading, expected);
    const { version, parameter, format, ports, z0_from, noise_points } = expected;
    expect(reading.details).toMatchObject({ version, parameter, format, ports, z0_from, noise_points });
    expect(reading.details.z0).toEqual(expected.z0.map((pair) => pair.map((x) => expect.closeTo(x, 8))));
    expect(reading.convention).toBe(name.startsWith("made_ybranch") ? "optical" : "electrical");
    const waves = wavesOf(reading.ports);
    for (const { index, s } of expected.samples) {
      s.forEach((row, to) =>
        row.forEach((value, from) => expectValue(reading, waves[from], waves[to], index, value)),
      );
    }
  });

  it.each(cases("sparam"))("%s", (name, expected) => {
    const reading = readSData({ name: "file", bytes: bytesOf("sparam", name) });
    expectGrid(reading, expected);
    expect(reading.ports.map((port) => port.name)).toEqual(expected.ports);
    expect(reading.elements.length).toBe(expected.blocks);
    expect(reading.convention).toBe(expected.phase_slope.seconds < 0 ? "electrical" : "optical");
    const wave = (port, id) => `${port}@${id - expected.modes[0].id}`;
    for (const { index, elements } of expected.samples) {
      for (const e of elements) {
        expectValue(reading, wave(e.in, e.in_mode), wave(e.out, e.out_mode), index, e.s_mid_band ?? e.s);
      }
    }
  });

  it.each(["netlists", "measured"])("takes nothing in %s for S data", (kind) => {
    const taken = cases(kind).filter(([name]) => looksLikeSData({ name, bytes: bytesOf(kind, name) }));
    expect(taken).toEqual([]);
  });
});
