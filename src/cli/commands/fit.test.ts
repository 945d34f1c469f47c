import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it, vi } from "vitest";
import { ringDesign, ringPowers, withSweep } from "../../analyses/fit/test-bench.ts";
import { writeMeasurementCsv } from "../../formats/measurement/index.ts";
import { loadMeasurement } from "../../formats/measurement/stored.ts";
import { Arguments } from "../command.ts";
import { printResult } from "../report.ts";
import { fit } from "./fit.ts";

vi.mock("../report.ts");

const folder = mkdtempSync(join(tmpdir(), "etalon-fit-"));
afterAll(() => rmSync(folder, { recursive: true }));

const [design, sweep, output] = ["ring.json", "sweep.csv", "out.json"].map((name) => join(folder, name));
const ring = ringDesign({ length: 80, kappa1: 0.4, kappa2: 0.4 });
const { drop } = ringPowers({ length: 80, n_eff: 2.445, n_group: 4.5, loss: 0 }, 0.4, 0.4);
writeFileSync(design, JSON.stringify(ring));
const table = writeMeasurementCsv(loadMeasurement(withSweep(ring, { drop }, { points: 501 }), "sweep"));
writeFileSync(sweep, table.replace("(nm)", "(m)"));

const run = (...options) => fit.run(new Arguments(fit, [design, sweep, ...options]));

it("fits as its options say, and writes the fitted design", { timeout: 30_000 }, async () => {
  await run(
    ..."--axis-unit nm --vary ring.n_eff --vary ring.n_group=3:5 --channel drop=in->drop --window 1530nm: --json".split(
      " ",
    ),
    "--output",
    output,
  );
  const { values, wavelength } = vi.mocked(printResult).mock.calls[0][1];
  expect(values[1]).toMatchObject({ min: 3, max: 5, value: expect.closeTo(4.5, 3) });
  expect(wavelength[0]).toBeCloseTo(1.53, 3);
  expect(JSON.parse(readFileSync(output, "utf8")).instances.ring.settings.n_group).toBeCloseTo(4.5, 3);
});

it.each([
  [[], /not an optical wavelength.*--axis-unit/],
  [["--vary", "ring.n_eff=2"], /two ends/],
  [["--envelope", "flat"], /one of common_peak/],
  [["--analysis", "other"], /no fit named "other"/],
  [["--output", sweep], /also an input/],
])("refuses bad input, %#", (options, message) =>
  expect(run(...options, ...(options.length ? ["--axis-unit", "nm"] : []))).rejects.toThrow(message),
);
