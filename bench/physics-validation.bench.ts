// Runs every reference case of charge, heat and sunlight as an ordinary design, and prints each figure beside
// its reference and tolerance. It fails if any is outside. An argument keeps the cases whose names hold it.
import { REFERENCE_CASES, compare } from "../src/analyses/physics/reference.fixture.ts";
import type { PhysicsResult } from "../src/analyses/physics/results.ts";
import { runAnalysis } from "../src/analyses/run.ts";
import { formatNumber } from "../src/design/format-number.ts";
import { cpuMilliseconds, printTable } from "./measure.ts";

const [rows, costs]: string[][][] = [[], []];
for (const one of REFERENCE_CASES.filter(({ name }) => name.includes(process.argv[2] ?? ""))) {
  let result!: PhysicsResult;
  const time = await cpuMilliseconds(async () => (result = (await runAnalysis(one.design)) as PhysicsResult));
  costs.push([one.name, String(result.nodes), time.toFixed(0), result.warnings.join(" ")]);
  for (const { metric, found, reference, error, tolerance, isAbsolute } of compare(one, result)) {
    const show = (value: number): string =>
      isAbsolute ? formatNumber(value, 2) : `${formatNumber(100 * value, 2)}%`;
    const passes = Math.abs(error) <= tolerance;
    if (!passes) process.exitCode = 1;
    rows.push([
      one.name,
      metric,
      formatNumber(found),
      formatNumber(reference),
      show(error),
      show(tolerance),
      passes ? "yes" : "NO",
    ]);
  }
}
printTable(["Case", "Figure", "Found", "Reference", "Error", "Tolerance", "Within"], rows);
printTable(["Case", "Nodes", "CPU, ms", "Warnings"], costs);
