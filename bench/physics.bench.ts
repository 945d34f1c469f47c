// The doped heater's whole chain on one thread: meshing, the mode, equilibrium, and then charge, heat and phase at
// ten biases, with the fields of each. It is run cold, warm, and warm again with ten times the nodes in both grids.
// Times are CPU times. Memory is the growth of the process's peak resident set, so the small case goes first.
// The published cloud workflow for this device logs over 5 minutes; the target is about 10 s.
import { example } from "../src/analyses/physics/designs.fixture.ts";
import type { ChargeResult } from "../src/analyses/physics/results.ts";
import { runAnalysis } from "../src/analyses/run.ts";
import { forgetMode } from "../src/device/physics/coupling.ts";
import { cpuMilliseconds, printTable } from "./measure.ts";

const PUBLISHED_MS = 300e3;
const startMemory = process.resourceUsage().maxRSS;

async function chain(title: string, refinement: number): Promise<string[]> {
  forgetMode();
  const design = example("doped-heater");
  const { heater } = design.cross_sections!;
  heater.charge = { ...heater.charge, refinement };
  heater.thermal = { ...heater.thermal, refinement };
  design.analyses.bias.bias = { start: 0, stop: 4.5, points: 10 };
  let [partials, result]: [number, ChargeResult?] = [0];
  const time = await cpuMilliseconds(async () => {
    const onProgress = ({ partial }: { partial?: unknown }): void =>
      void (partials += Number(partial !== undefined));
    result = (await runAnalysis(design, "bias", { onProgress })) as ChargeResult;
  });
  const { nodes, points, metrics } = result!;
  return [
    title,
    String(nodes),
    String(points[9].heatFields!.values.temperature!.length),
    (time / 1e3).toFixed(2),
    `${(PUBLISHED_MS / time).toFixed(0)}×`,
    ((process.resourceUsage().maxRSS - startMemory) / 1e3).toFixed(0),
    String(partials),
    Number(metrics.V_pi_V).toFixed(4),
  ];
}

const rows = [await chain("cold", 1), await chain("warm", 1), await chain("ten times the nodes", 3.3)];
printTable(
  [
    "Run",
    "Charge nodes",
    "Heat nodes",
    "CPU, s",
    "Beside 5 min",
    "Peak memory, MB",
    "Partial results",
    "Vπ, V",
  ],
  rows,
);
