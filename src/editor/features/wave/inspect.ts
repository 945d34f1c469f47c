/** What the editor wants to know of a solve before it runs. It draws the layout, so it belongs in a worker. */
import { previewFdtd, storedFdtd } from "../../../analyses/fdtd/preview.ts";
import { previewWave2d } from "../../../analyses/wave/estimate.ts";
import type { DeviceResult } from "../../../analyses/wave/result.ts";
import { unpackSData } from "../../../components/s-data-table.ts";
import { gridOfFrequencies } from "../../../design/grid.ts";
import { elementName } from "../../../design/names.ts";
import { type Problem, problemsOf } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import { validateOrThrow } from "../../../design/validate.ts";
import { fdtdSchema } from "../../../device/fdtd/settings.ts";
import type { Estimate } from "../../../device/wave/estimate.ts";
import { keyOf } from "../../../device/wave/key.ts";
import type { FieldMap } from "../../../device/wave/maps.ts";
import type { WavePort } from "../../../device/wave/ports.ts";
import { doubtsOfGrid } from "../../../device/wave/resolution.ts";
import { findSolve } from "../../../device/wave/stored.ts";
import { wave2dSchema } from "../../../device/wave/settings.ts";
import { resolveLayout } from "../../../layout/resolve.ts";
import { type SolveSettings, cellOf, solveNamed, storedOf } from "./model.ts";

export interface Preview {
  estimate: Estimate;
  ports: WavePort[];
  /** It is absent when the solve is refused. */
  map?: FieldMap;
}

export type Spectra = Pick<DeviceResult, "wavelength" | "frequency" | "s" | "metrics" | "units" | "problems">;

export interface Inspection {
  errors: Problem[];
  /** The cell's optical ports, which are known even when the settings are at fault. */
  cellPorts: string[];
  preview?: Preview;
  /** It is equal for designs that give the same S. */
  key?: string;
  /** It is equal for designs that give the same S, fields, monitors and metrics. */
  signature?: string;
  /** The stored result, unless it is stale. */
  stored?: Spectra;
}

export const previewOf = (design: Design, settings: SolveSettings, name: string): Preview =>
  settings.type === "fdtd" ? previewFdtd(design, settings, name) : previewWave2d(design, settings, name);

function storedSpectra(design: Design, settings: SolveSettings, name: string): Spectra | undefined {
  if (settings.type === "fdtd") return storedFdtd(design, settings, name);
  const { frequency, elements } = unpackSData(storedOf(design, name)!);
  const s = Object.fromEntries(elements.map(({ from, to, values }) => [elementName(from, to), values]));
  const grid = gridOfFrequencies(frequency);
  return { ...grid, s, metrics: {}, problems: doubtsOfGrid(name, grid.wavelength, s) };
}

function cellPortsOf(design: Design, name: string): string[] {
  const cell = cellOf(design, solveNamed(design, name));
  const ports = cell === undefined ? [] : resolveLayout(design, cell).cell.ports;
  return ports.filter(({ kind }) => kind === "optical").map((port) => port.name);
}

function checked({ analyses }: Design, name: string): SolveSettings {
  const schema = analyses[name].type === "fdtd" ? fdtdSchema : wave2dSchema;
  return validateOrThrow<SolveSettings>(schema, analyses[name], ["analyses", name], { analysis: name });
}

export function inspect(design: Design, name: string): Inspection {
  const found: Inspection = { errors: [], cellPorts: [] };
  try {
    found.cellPorts = cellPortsOf(design, name);
    const settings = checked(design, name);
    found.preview = previewOf(design, settings, name);
    if (found.preview.estimate.refusal) return found;
    const { request } = findSolve(design, name, "The editor");
    const { grid, monitors, metrics, fieldWavelength } = request;
    found.key = keyOf(request, settings);
    const shown = [grid.wavelength.length, monitors, metrics, fieldWavelength, settings.field_points];
    found.signature = JSON.stringify([found.key, shown]);
    if (storedOf(design, name)?.solved_key === found.key)
      found.stored = storedSpectra(design, settings, name);
  } catch (caught) {
    // Damaged stored data is no obstacle to solving again.
    if (found.signature === undefined) found.errors = problemsOf(caught);
  }
  return found;
}
