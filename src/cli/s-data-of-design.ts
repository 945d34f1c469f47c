import { sDataOfRf } from "../analyses/rf/response.ts";
import type { RfResult } from "../analyses/rf/rf.ts";
import { findAnalysis, runAnalysis } from "../analyses/run.ts";
import type { SpectrumResult } from "../analyses/spectrum.ts";
import type { DeviceResult } from "../analyses/wave/result.ts";
import { wavesOf } from "../components/s-data-table.ts";
import { fail, quote, warning } from "../design/problem.ts";
import type { Design } from "../design/schema.ts";
import { dataPortsOf } from "../device/wave/ports.ts";
import type { SolveSpectrum } from "../formats/convert.ts";
import { sDataOfSpectrum } from "../formats/s-data/from-spectrum.ts";
import { withProgress } from "./progress.ts";

type Solved = Awaited<ReturnType<SolveSpectrum>>;

const OF_CIRCUITS = ["spectrum", "rf"];
const OF_CELLS = ["wave_2d", "fdtd"];

/** A design that was made of a layout has a spectrum even when it has no circuit. */
function firstWithS({ analyses, instances }: Design): string {
  const [circuit, cell] = [OF_CIRCUITS, OF_CELLS].map((types) =>
    Object.keys(analyses).find((name) => types.includes(analyses[name].type)),
  );
  return (
    (Object.keys(instances).length > 0 ? (circuit ?? cell) : (cell ?? circuit)) ??
    fail("no-analysis", "The design has no spectrum analysis to give its S parameters a grid.")
  );
}

function sDataOfCell(result: DeviceResult, analysis: string): Solved {
  const ports = dataPortsOf(result.ports);
  const names = ports.map(({ name }) => name);
  const [problems, elements] = [[...result.problems], wavesOf(ports).length ** 2];
  const unknown = elements - Object.keys(result.s).length;
  if (unknown > 0) {
    const message = `Analysis ${quote(analysis)} leaves ${unknown} of the ${elements} elements unsolved, and they are written as zero. Leave out its "inputs" to solve them all.`;
    problems.push(warning("unsolved-elements", message, { analysis, setting: "inputs" }));
  }
  return { data: { ...sDataOfSpectrum(result, names), ports }, problems };
}

/** The S parameters of a circuit, an electrical network or a cell, by the analysis `wanted` or else the first. */
export async function solveSData(
  design: Design,
  wanted: string | undefined,
  workers: number,
): Promise<Solved> {
  const { name, analysis } = findAnalysis(design, wanted ?? firstWithS(design));
  const types = [...OF_CIRCUITS, ...OF_CELLS];
  if (!types.includes(analysis.type)) {
    const message = `Analysis ${quote(name)} is of type ${quote(analysis.type)}. S parameters come from ${types.join(", ")}.`;
    fail("no-analysis", message);
  }
  const result = await withProgress((options) => runAnalysis(design, name, { ...options, workers }));
  if (result.type === "spectrum") return result as SpectrumResult;
  if (result.type !== "rf") return sDataOfCell(result as DeviceResult, name);
  const { data, problems } = sDataOfRf(result as RfResult);
  return { data, problems: [...result.problems, ...problems] };
}
