import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { unpackSData, wavesOf } from "../../components/s-data-table.ts";
import { C0 } from "../../design/constants.ts";
import { linspace } from "../../design/grid.ts";
import { DesignError } from "../../design/problem.ts";
import { sDataOfSpectrum } from "./from-spectrum.ts";
import { looksLikeSData, readSData, storeSData } from "./index.ts";
import { propertiesOf } from "./properties.ts";
import { writeSData } from "./write.ts";

const TARGETS = ["touchstone-1", "touchstone-2", "lumerical", "csv"];
const frequency = linspace(190e12, 196e12, 7);
const fileOf = (text) => ({ name: "file", bytes: new TextEncoder().encode(text) });
const throughFile = (data, target) => readSData(fileOf(writeSData(data, target).text));

const path = (size, delay) => ({
  re: frequency.map((f) => size * Math.cos(2 * Math.PI * f * delay)),
  im: frequency.map((f) => size * Math.sin(2 * Math.PI * f * delay)),
});
const isolator = sDataOfSpectrum({ frequency, s: { "in@0->out@0": path(0.9, 1e-13) } }, ["in", "out"]);

/** Real and imaginary parts by output, input and point. */
function matrix({ ports, elements, frequency: { length } }) {
  const waves = wavesOf(ports);
  const parts = (from, to) => {
    const values = elements.find((e) => e.from === from && e.to === to)?.values;
    return values ? [...values.re, ...values.im] : Array.from({ length: 2 * length }, () => 0);
  };
  return waves.flatMap((to) => waves.flatMap((from) => parts(from, to)));
}

const distance = (a, b) =>
  a.length === b.length ? Math.max(...a.map((x, i) => Math.abs(x - b[i]))) : Infinity;

const anyData = fc
  .uniqueArray(
    fc.constantFrom("in", "out", "port 10", "port 2", "=a", 'a"b', "é (1)", "x;y", "constructor", "#1", "a!"),
    {
      minLength: 1,
      maxLength: 4,
    },
  )
  .chain((names) =>
    fc.tuple(
      ...names.map((name) => fc.record({ name: fc.constant(name), modes: fc.integer({ min: 1, max: 2 }) })),
    ),
  )
  .chain((ports) => {
    const part = fc.float64Array({ min: -1, max: 1, noNaN: true, minLength: 7, maxLength: 7 });
    const wave = fc.constantFrom(...wavesOf(ports));
    const element = fc.record({ from: wave, to: wave, values: fc.record({ re: part, im: part }) });
    return fc
      .uniqueArray(element, { selector: ({ from, to }) => `${from},${to}`, maxLength: 6 })
      .map((elements) => ({ ports, modeLabels: [], frequency, elements, convention: "optical" }));
  });

describe.each(TARGETS)("%s", (target) => {
  it("keeps an isolator's direction", () => {
    const { elements, convention } = storeSData(throughFile(isolator, target));
    expect(elements).toEqual([{ from: "in@0", to: "out@0", values: expect.any(String) }]);
    expect(convention).toBe("optical");
  });

  it("round-trips values, ports and modes", () => {
    const property = fc.property(anyData, (data) => {
      const back = throughFile(data, target);
      expect(back.ports).toEqual(data.ports);
      expect(back.frequency).toEqual(frequency);
      expect(distance(matrix(back), matrix(data))).toBeLessThan(1e-13);
      expect(distance(matrix(unpackSData(storeSData(back))), matrix(data))).toBeLessThan(1e-7);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it("keeps a delay of many turns a sample", () => {
    const data = {
      ...isolator,
      elements: [{ from: "in@0", to: "out@0", values: path(1, 3.7e-12), delay: 3.7e-12 }],
    };
    const back = throughFile(data, target);
    expect(propertiesOf(back).slope.seconds / 3.7e-12).toBeCloseTo(1, 9);
    expect(back.convention).toBe("optical");
  });

  it("states the convention, or warns that it cannot", () => {
    const data = { ...isolator, convention: "electrical" };
    const stated = throughFile(data, target).convention === "electrical";
    expect(stated).toBe(target.startsWith("touchstone"));
    expect(writeSData(data, target).problems.length).toBe(stated ? 0 : 1);
  });

  it("gives a result or a clear error for cut and garbled text", () => {
    const { text } = writeSData({ ...isolator, ports: [...isolator.ports, { name: "c", modes: 1 }] }, target);
    const junk = fc.constantFrom(
      "",
      "\n",
      " ",
      ",",
      ";",
      '"',
      "(",
      "[",
      "#",
      "!",
      "-",
      "e999",
      "9".repeat(12),
      "nan",
      "@99",
      "\0",
    );
    const edits = fc.array(fc.tuple(fc.nat(text.length), fc.nat(12), junk), { maxLength: 3 });
    const property = fc.property(edits, fc.option(fc.nat(text.length), { freq: 2 }), (changes, end) => {
      const garbled = changes.reduce((t, [at, cut, put]) => t.slice(0, at) + put + t.slice(at + cut), text);
      const file = fileOf(garbled.slice(0, end ?? undefined));
      looksLikeSData(file);
      let reading;
      try {
        reading = readSData(file);
      } catch (caught) {
        expect(caught).toBeInstanceOf(DesignError);
        return;
      }
      expect(propertiesOf(unpackSData(storeSData(reading))).gain).toBeLessThan(Infinity);
    });
    fc.assert(property, { seed: 2, numRuns: 300 });
  });
});

it.each(["touchstone-1", "lumerical"])("%s keeps mode labels", (target) => {
  const data = {
    ...isolator,
    ports: isolator.ports.map((port) => ({ ...port, modes: 2 })),
    modeLabels: ["TM", "TE"],
  };
  expect(throughFile(data, target).modeLabels).toEqual(["TM", "TE"]);
});

it("writes a spectrum with rising frequencies, without its probes", () => {
  const falling = linspace(1.5, 1.6, 7).map((wavelength) => C0 / wavelength);
  const s = { "a,b@0->out@1": path(1, 0), "a,b@0->probe@0": path(1, 0) };
  const back = throughFile(sDataOfSpectrum({ frequency: falling, s }, ["a,b", "out"]), "touchstone-1");
  expect(wavesOf(back.ports)).toEqual(["a_b@0", "out@0", "out@1"]);
  expect(back.frequency).toEqual(falling.toReversed());
});

const python = ["/usr/bin/python3", "python3"].find(
  (name) => spawnSync(name, ["-c", "import importlib.util as u; assert u.find_spec('skrf')"]).status === 0,
);

it.skipIf(!python)(
  "writes Touchstone that scikit-rf reads alike (skipped without scikit-rf)",
  { timeout: 60_000 },
  () => {
    const elements = [
      { from: "in@0", to: "out@2", values: path(0.5, 2e-13), delay: 2e-13 },
      ...isolator.elements,
    ];
    const fivePort = {
      ...isolator,
      ports: [
        { name: "in", modes: 2 },
        { name: "out", modes: 3 },
      ],
      elements,
    };
    const cases = [
      ["a.s2p", isolator, "touchstone-1"],
      ["b.s5p", fivePort, "touchstone-1"],
      ["c.ts", fivePort, "touchstone-2"],
    ];
    const folder = mkdtempSync(join(tmpdir(), "etalon-"));
    for (const [name, data, target] of cases)
      writeFileSync(join(folder, name), writeSData(data, target).text);
    const script = `import json, sys, numpy, skrf
networks = [skrf.Network(name) for name in sys.argv[1:]]
print(json.dumps([[list(n.f), list(numpy.concatenate([n.s.real, n.s.imag]).transpose(1, 2, 0).flat)] for n in networks]))`;
    const { stdout, stderr } = spawnSync(python, ["-c", script, ...cases.map(([name]) => name)], {
      cwd: folder,
      encoding: "utf8",
    });
    rmSync(folder, { recursive: true });
    expect(stdout, stderr).toContain("[[");
    JSON.parse(stdout.slice(stdout.indexOf("[["))).forEach(([f, s], i) => {
      expect(f).toEqual([...frequency]);
      expect(distance(s, matrix(cases[i][1])), cases[i][0]).toBeLessThan(1e-13);
    });
  },
);
