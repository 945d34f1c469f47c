import { Scattering } from "../../circuit/nodal/scattering.ts";
import { bandOf } from "../../design/band.ts";
import { linspace } from "../../design/grid.ts";
import { LIMITS, formatCount } from "../../design/limits.ts";
import type { Problem } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { complexArray } from "../../numerics/complex.ts";
import type { RunContext } from "../types.ts";
import type { SettingReader } from "./reader.ts";
import { type RfResponse, rfElement } from "./response.ts";
import { DEFAULT_IMPEDANCE, type RfSettings } from "./settings.ts";

function rfGrid({ frequency, spacing }: RfSettings, read: SettingReader): Float64Array {
  const [start, stop] = (["start", "stop"] as const).map((end) => {
    const value = read.number(end, frequency[end], "Hz", "zero");
    if (value === 0 && spacing === "log")
      read.refuse(end, "even ratios cannot reach 0 Hz. Raise it, or use linear spacing.");
    return value;
  });
  const points = read.count("points", frequency.points, 1, LIMITS.points);
  if (spacing !== "log") return linspace(start, stop, points);
  const grid = linspace(0, 1, points).map((share) => start * (stop / start) ** share);
  return points > 1 ? grid.fill(stop, -1) : grid;
}

export function prepareRf(
  design: Design,
  settings: RfSettings,
  read: SettingReader,
  problems: Problem[],
): { network: Scattering; frequency: Float64Array } {
  const frequency = rfGrid(settings, read);
  const impedance = read.number("impedance", settings.impedance ?? DEFAULT_IMPEDANCE, "Ω", "above zero");
  const network = new Scattering(design, bandOf(frequency), impedance, problems);
  if (frequency.length * network.names.length ** 2 > LIMITS.resultValues)
    read.refuse(
      "points",
      `so many points and ports pass the limit of ${formatCount(LIMITS.resultValues)} values.`,
    );
  return { network, frequency };
}

export async function solveRf(
  network: Scattering,
  frequency: Float64Array,
  context: RunContext,
): Promise<RfResponse> {
  const { names } = network;
  const points = frequency.length;
  const ports = names.map((name) => ({ name, impedance: complexArray(points) }));
  const matrix = names.map(() => names.map(() => complexArray(points)));
  for (let i = 0; i < points && names.length > 0; i++) {
    await context.checkpoint(() => ({
      fraction: i / points,
      message: `Point ${formatCount(i)} of ${formatCount(points)}`,
    }));
    const { s, impedances } = network.at(frequency[i]);
    ports.forEach(({ impedance }, from) => {
      ({ re: impedance.re[i], im: impedance.im[i] } = impedances[from]);
      matrix[from].forEach((values, to) => ({ re: values.re[i], im: values.im[i] } = s[from][to]));
    });
  }
  const entries = names.flatMap((from, i) =>
    names.map((to, k) => [rfElement(from, to), matrix[i][k]] as const),
  );
  return { frequency, ports, s: Object.fromEntries(entries) };
}
