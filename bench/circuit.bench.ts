// All of runAnalysis against the time inside SuiteSparse KLU, on the same designs.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseDesign, runAnalysis } from "../src/analyses/run.ts";
import type { SpectrumResult } from "../src/analyses/spectrum.ts";
import { forgetPlans } from "../src/circuit/plan-cache.ts";
import { cpuMilliseconds, printTable, runPeer } from "./measure.ts";

const CIRCUITS = [
  ["lattice", 300],
  ["crow", 300],
  ["clements", 16],
  ["clements", 32],
  ["mesh", 12],
] as const;
const POINTS = 1000;
const [WARM_UPS, RUNS, PEER_RUNS] = [3, 7, 3];

/** The same circuit with other lengths for each run, or nothing without the peer's generator. */
function generate(kind: string, size: number): string[] | undefined {
  const designs: string[] = [];
  for (let seed = 1; seed <= WARM_UPS + RUNS; seed++) {
    const design = runPeer("bench_circuits.py", kind, size, POINTS, seed);
    if (design === undefined) return undefined;
    designs.push(design);
  }
  return designs;
}

/** Returns the times in rising order, and the sum of |S|² for the last design. */
async function timeEtalon(designs: string[]): Promise<{ times: number[]; power: number }> {
  const times: number[] = [];
  let s: SpectrumResult["s"] = {};
  for (const text of designs) {
    const design = parseDesign(text);
    forgetPlans();
    times.push(await cpuMilliseconds(async () => ({ s } = (await runAnalysis(design)) as SpectrumResult)));
  }
  const power = Object.values(s).reduce(
    (sum, { re, im }) => re.reduce((part, x, i) => part + x * x + im[i] ** 2, sum),
    0,
  );
  return { times: times.slice(WARM_UPS).sort((a, b) => a - b), power };
}

function timeKlu(design: string): { time: number; power: number } | undefined {
  const folder = mkdtempSync(join(tmpdir(), "etalon-bench-"));
  const best = { time: Infinity, power: NaN };
  try {
    writeFileSync(join(folder, "design.json"), design);
    for (let run = 0; run < PEER_RUNS; run++) {
      const output = runPeer("klu_circuit.py", join(folder, "design.json"));
      if (output === undefined) return undefined;
      const { seconds, power_sum: power } = JSON.parse(output) as { seconds: number; power_sum: number };
      Object.assign(best, { time: Math.min(best.time, 1e3 * seconds), power });
    }
    return best;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const rows: string[][] = [];
const ratios: number[] = [];
for (const [kind, size] of CIRCUITS) {
  const designs = generate(kind, size);
  if (!designs) break;
  const { times, power } = await timeEtalon(designs);
  const klu = timeKlu(designs[designs.length - 1]);
  if (klu && !(Math.abs(power / klu.power - 1) < 1e-8)) {
    throw new Error(`On ${kind} ${size} the sum of |S|² is ${power}, and KLU's is ${klu.power}.`);
  }
  if (klu) ratios.push(klu.time / times[0]);
  const parts = Object.keys(parseDesign(designs[0]).instances).length;
  const peer = klu ? [klu.time.toFixed(0), (klu.time / times[0]).toFixed(1)] : ["skipped", ""];
  rows.push([`${kind} ${size}`, String(parts), times[RUNS >> 1].toFixed(1), times[0].toFixed(1), ...peer]);
}
if (rows.length > 0) {
  printTable(
    ["Circuit", "Parts", "Etalon, median (ms)", "Etalon, best (ms)", "KLU, best (ms)", "Times as fast"],
    rows,
  );
}
if (ratios.length === CIRCUITS.length) {
  const mean = ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length);
  console.log(
    `Geometric mean ${mean.toFixed(1)} (target 5), least ${Math.min(...ratios).toFixed(1)} (target 1.5).`,
  );
}
