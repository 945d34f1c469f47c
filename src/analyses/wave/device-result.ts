// From S matrices to the result, and from the result to the CLI, for the 2D and the 3D solver alike.
import { packSData } from "../../components/s-data-table.ts";
import type { StoredSData } from "../../design/data-schema.ts";
import { formatNumber } from "../../design/format-number.ts";
import { splitElement } from "../../design/names.ts";
import { type Problem, quote, warning } from "../../design/problem.ts";
import { describeEstimate } from "../../device/wave/estimate.ts";
import { dataPortsOf } from "../../device/wave/ports.ts";
import type { DeviceRequest, WantedMetric } from "../../device/wave/request.ts";
import type { DeviceSettings, Measure } from "../../device/wave/settings.ts";
import { doubtsOfGrid } from "../../device/wave/resolution.ts";
import { sketchOf } from "../../device/wave/sketch.ts";
import { worstBreach } from "../../device/wave/symmetry.ts";
import * as C from "../../numerics/complex.ts";
import type { Complex, ComplexArray } from "../../numerics/complex.ts";
import { reportProblems } from "../context.ts";
import { spectrum } from "../spectrum.ts";
import type { Table } from "../types.ts";
import type { DeviceResult } from "./result.ts";

/** A group delay is read between frequencies this far either side, as a share. */
const DELAY_STEP = 1e-4;
/** A larger breach of a declared symmetry gets a warning. */
const BREACH = 0.01;
const UNITS: Record<Measure, string> = { power: "", db: "dB", phase: "rad", group_delay_fs: "fs" };

const beside = (frequency: number): number[] => [frequency * (1 - DELAY_STEP), frequency * (1 + DELAY_STEP)];

/** Every frequency at which `deviceResult` needs S, rising: the grid's, and those of the metrics. */
export function frequenciesOf({ grid, metrics }: DeviceRequest): number[] {
  const extra = metrics.flatMap(({ frequency, measure }) => {
    const own = frequency === undefined ? [...grid.frequency] : [frequency];
    return measure === "group_delay_fs" ? own.flatMap(beside) : own;
  });
  return [...new Set([...grid.frequency, ...extra])].sort((a, b) => a - b);
}

type MatrixAt = (frequency: number) => ComplexArray;

function measureAt({ element, measure }: WantedMetric, frequency: number, matrixAt: MatrixAt): number {
  const valueAt = (at: number): Complex => C.complex(matrixAt(at).re[element], matrixAt(at).im[element]);
  if (measure === "group_delay_fs") {
    const [low, high] = beside(frequency);
    return (1e15 * C.arg(C.mul(valueAt(high), C.conj(valueAt(low))))) / (2 * Math.PI * (high - low));
  }
  const value = valueAt(frequency);
  if (measure === "phase") return C.arg(value);
  return measure === "db" ? 20 * Math.log10(Math.max(C.abs(value), 1e-15)) : C.abs(value) ** 2;
}

function storedForm(
  { frequency, s, cell }: Pick<DeviceResult, "frequency" | "s" | "cell">,
  { layout, ports }: DeviceRequest,
  key: string,
): StoredSData {
  const rising = (values: Float64Array): Float64Array =>
    frequency[0] > frequency.at(-1)! ? values.slice().reverse() : values;
  const elements = Object.entries(s).map(([name, { re, im }]) => ({
    ...splitElement(name)!,
    values: { re: rising(re), im: rising(im) },
  }));
  const data = {
    ports: dataPortsOf(ports),
    modeLabels: [],
    frequency: rising(frequency),
    elements,
    convention: "optical" as const,
  };
  const sketch = sketchOf(layout, ports);
  return { ...packSData(data, `Field solve of ${cell}`), solved_key: key, ...(sketch && { sketch }) };
}

interface Solution extends Pick<DeviceResult, "indices" | "spot" | "maps" | "monitors" | "estimate"> {
  /** The completed matrix at any of `frequenciesOf`. It is called many times, so it should look it up. */
  matrixAt: MatrixAt;
  problems: Problem[];
  /** From `keyOf`. Without it the result has no `data`. */
  key?: string;
}

export function deviceResult(
  request: DeviceRequest,
  settings: DeviceSettings,
  { matrixAt, problems, key, ...rest }: Solution,
): DeviceResult {
  const { grid, waves, plan, analysis, ports } = request;
  const matrices = Array.from(grid.frequency, (frequency) => matrixAt(frequency));
  const over = (part: "re" | "im", element: number): Float64Array =>
    Float64Array.from(matrices, (matrix) => matrix[part][element]);
  const s = Object.fromEntries(
    plan.known.map((element) => [
      waves.nameOf(element),
      { re: over("re", element), im: over("im", element) },
    ]),
  );
  const metrics: DeviceResult["metrics"] = Object.fromEntries(
    request.metrics.map((metric) => [
      metric.name,
      metric.frequency === undefined
        ? Array.from(grid.frequency, (frequency) => measureAt(metric, frequency, matrixAt))
        : measureAt(metric, metric.frequency, matrixAt),
    ]),
  );
  const { check, error } = worstBreach(plan, matrices);
  if (settings.check_symmetries) metrics.symmetry_error = error;
  // Only a grid that is kept for circuits claims to show all of S.
  const all = [...problems, ...(key === undefined ? [] : doubtsOfGrid(analysis, grid.wavelength, s))];
  if (check && error > BREACH) {
    const message = `Analysis ${quote(analysis)}: a declared symmetry does not hold. ${waves.nameOf(check.element)} differs by ${formatNumber(error, 2)} from what ${waves.nameOf(check.source)} implies.`;
    all.push(warning("symmetry", message, { analysis, setting: "symmetries" }));
  }
  const cell = request.layout.cell.name;
  return {
    type: settings.type,
    ...grid,
    ...rest,
    cell,
    ports,
    inputs: plan.inputs.map((input) => waves.names[input]),
    s,
    exportFields: settings.export_fields ?? false,
    data: key === undefined ? undefined : storedForm({ ...grid, s, cell }, request, key),
    metrics,
    units: Object.fromEntries(
      request.metrics.flatMap(({ name, measure }) => (UNITS[measure] ? [[name, UNITS[measure]]] : [])),
    ),
    ...reportProblems(all),
  };
}

const asSpectrum = (result: DeviceResult): Parameters<typeof spectrum.toJson>[0] => ({
  ...result,
  type: "spectrum",
  marks: {},
});

export function deviceJson(result: DeviceResult): Record<string, unknown> {
  const { inputs, indices, monitors, estimate, maps, exportFields } = result;
  return {
    ...spectrum.toJson(asSpectrum(result)),
    inputs,
    n_eff: indices,
    monitors: Object.fromEntries(monitors.map(({ name, power }) => [name, power])),
    bounds: estimate.bounds,
    unknowns: estimate.unknowns,
    fields: exportFields ? maps : undefined,
  };
}

export function deviceSummary(result: DeviceResult): Table[] {
  const { estimate, monitors } = result;
  const span = (power: Float64Array): string[] =>
    [Math.min(...power), Math.max(...power)].map((value) => formatNumber(value, 4));
  const rows = monitors.flatMap(({ name, power }) =>
    Object.entries(power).map(([input, values]) => [name, input, ...span(values)]),
  );
  const [elements] = spectrum.summary(asSpectrum(result));
  const title = `${result.cell}: ${estimate.cells.join(" × ")} cells, estimated at ${describeEstimate(estimate)}`;
  return [
    { ...elements, title },
    ...(rows.length > 0 ? [{ columns: ["monitor", "input", "least power", "most power"], rows }] : []),
  ];
}
