import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { parseDesign, runAnalysis } from "../../analyses/run.ts";
import * as C from "../../numerics/complex.ts";
import { Arguments } from "../command.ts";
import { printResult } from "../report.ts";
import { convert } from "./convert.ts";
import { vectorFit } from "./vector-fit.ts";

vi.mock("../report.ts");

const folder = mkdtempSync(join(tmpdir(), "etalon-vector-fit-"));
afterAll(() => rmSync(folder, { recursive: true }));
const [design, table, model] = ["coil.etalon.json", "coil.s2p", "model.etalon.json"].map((name) =>
  join(folder, name),
);
const run = (command, ...words) => command.run(new Arguments(command, words));

/** S₂₁ of 2 nH in series between 50 Ω ports. */
const through = (frequency) => C.div(C.complex(100), C.complex(100, 2 * Math.PI * frequency * 2e-9));

beforeAll(async () => {
  const instances = {
    a: { component: "rf_port", settings: { impedance: "20+10j" } },
    coil: { component: "inductor", settings: { inductance: "1 nH" } },
    b: { component: "rf_port", settings: { impedance: 75 } },
  };
  const connections = { "a,E0": "coil,E0", "coil,E1": "b,E0" };
  const analyses = { rf: { type: "rf", frequency: { start: 0, stop: 2e10, points: 21 } } };
  writeFileSync(design, JSON.stringify({ version: 1, instances, connections, analyses }));
  await run(convert, design, table, "--set", "coil.inductance=2 nH");
});

it("convert writes an RF analysis as Touchstone at 50 Ω, with electrical signs", () => {
  const lines = readFileSync(table, "utf8").trim().split("\n");
  expect(lines.find((line) => line.startsWith("#"))).toMatch(/^# Hz S RI R 50$/i);
  const rows = lines
    .filter((line) => !/^[!#]/.test(line))
    .map((line) => line.trim().split(/\s+/).map(Number));
  expect(rows).toHaveLength(21);
  for (const [frequency, ...s] of rows) {
    const { re, im } = through(frequency);
    expect(s).toEqual([1 - re, -im, re, im, re, im, 1 - re, -im].map((part) => expect.closeTo(part, 8)));
  }
});

it("vector-fit finds the one pole of that file, and writes a design that holds between its samples", async () => {
  await run(vectorFit, table, "--tolerance", "1e-7", "--output", model);
  expect(vi.mocked(printResult).mock.lastCall[1].metrics.order).toBe(1);
  const analyses = { rf: { type: "rf", frequency: { start: 1.3e9, stop: 17.7e9, points: 3 } } };
  const { frequency, s } = await runAnalysis({ ...parseDesign(readFileSync(model, "utf8")), analyses });
  const { re, im } = Object.entries(s).find(([name]) => new Set(name.split("->")).size === 2)[1];
  frequency.forEach((at, i) => expect(C.abs(C.sub(C.complex(re[i], im[i]), through(at)))).toBeLessThan(1e-6));
});

it.each([
  [["--output", design], /also an input/],
  [["--order", "201"], /order/],
  [["--tolerance", "0"], /tolerance/],
  [["--analysis", "fr"], /"fr"/],
  [["--data", "none"], /"none"/],
])("vector-fit refuses bad input, %#", (options, message) =>
  expect(run(vectorFit, design, ...options)).rejects.toThrow(message),
);
