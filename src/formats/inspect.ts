import { formatNumber } from "../design/format-number.ts";
import { formatCount } from "../design/limits.ts";
import type { Design } from "../design/schema.ts";
import { designLibrary } from "../layout/resolve.ts";
import type { GuideCoefficients } from "./guide-coefficients.ts";
import type { OpenedLayout } from "./layout/index.ts";
import { inspectLayout, layerRows } from "./layout/inspect.ts";
import { type MeasurementReading, inspectMeasurement } from "./measurement/index.ts";
import type { NetlistImport } from "./netlist/index.ts";
import type { OpenedFile } from "./open.ts";
import { inspectSData } from "./s-data/inspect.ts";
import { inspectWaveform } from "./waveform.ts";

interface Inspection {
  /** For `--json`. */
  json: Record<string, unknown>;
  /** For people: a label and its text. The file's problems are not among them. */
  rows: [string, string][];
}

const NAMES_SHOWN = 20;

function listed(names: readonly string[]): string {
  const more = names.length > NAMES_SHOWN ? ` and ${formatCount(names.length - NAMES_SHOWN)} more` : "";
  return names.slice(0, NAMES_SHOWN).join(", ") + more || "none";
}

function inspectDesign(design: Design): Inspection {
  const components = new Map<string, number>();
  for (const { component } of Object.values(design.instances)) {
    components.set(component, (components.get(component) ?? 0) + 1);
  }
  const json = {
    name: design.name,
    instance_count: Object.keys(design.instances).length,
    connection_count: Object.keys(design.connections).length,
    components: Object.fromEntries(components),
    ports: Object.keys(design.ports),
    parameters: design.parameters,
    subcircuits: Object.keys(design.subcircuits ?? {}),
    analyses: Object.keys(design.analyses),
    data: Object.keys(design.data ?? {}),
    measurements: Object.keys(design.measurements ?? {}),
    layout_cells: Object.keys(design.layout_cells ?? {}),
  };
  const lists: [string, string[]][] = [
    ["Components", Array.from(components, ([name, count]) => `${name} × ${count}`)],
    ["Ports", json.ports],
    [
      "Parameters",
      Object.entries(design.parameters).map(
        ([name, value]) => `${name} = ${typeof value === "number" ? formatNumber(value, 12) : value}`,
      ),
    ],
    ["Subcircuits", json.subcircuits],
    ["Analyses", json.analyses],
    ["S data", json.data],
    ["Measurements", json.measurements],
    ["Layout cells", json.layout_cells],
  ];
  const rows: Inspection["rows"] = [
    ["Kind", "Etalon design"],
    ["Name", design.name],
    ["Instances", formatCount(json.instance_count)],
    ["Connections", formatCount(json.connection_count)],
  ];
  for (const [label, names] of lists) if (names.length > 0) rows.push([label, listed(names)]);
  return { json, rows };
}

function inspectNetlist(netlist: NetlistImport): Inspection {
  const { format, instance_count, connection_count, ports, components, design } = netlist;
  return {
    json: { format, name: design.name, instance_count, connection_count, ports, components },
    rows: [
      ["Kind", `Netlist, ${format}`],
      ["Name", design.name],
      ["Instances", formatCount(instance_count)],
      ["Connections", formatCount(connection_count)],
      ["Components", listed(components)],
      ["Ports", listed(ports)],
    ],
  };
}

const inspectGuide = (guide: GuideCoefficients): Inspection => ({
  json: { format: "waveguide-coefficients", ...guide },
  rows: [
    ["Kind", "Waveguide coefficients, SiEPIC"],
    ["Wavelength", `${formatNumber(1e9 * guide.wavelength_m)} nm`],
    ...(["te", "tm"] as const).map((mode): [string, string] => [
      mode.toUpperCase(),
      `n_eff ${guide[`neff_${mode}`]}, n_group ${guide[`ng_${mode}`]}, dispersion ${formatNumber(1e6 * guide[`dispersion_${mode}`])} ps/(nm·km)`,
    ]),
  ],
});

function inspectSpectra(reading: MeasurementReading): Inspection {
  const summary = inspectMeasurement(reading);
  const shown = (value: number | null, digits: number): string => formatNumber(value ?? NaN, digits);
  const channels = summary.channels.map(({ name, min_db, max_db, wl_at_max_nm }): [string, string] => [
    `Channel ${name}`,
    `${shown(min_db, 4)} to ${shown(max_db, 4)} dB, highest at ${shown(wl_at_max_nm, 7)} nm`,
  ]);
  return {
    json: { ...summary },
    rows: [
      ["Kind", `Measurement, ${summary.format === "mat-v5" ? "MATLAB" : "CSV"}`],
      ["Points", formatCount(summary.points)],
      ["Wavelengths", `${shown(summary.wl_first_nm, 7)} to ${shown(summary.wl_last_nm, 7)} nm`],
      ...channels,
    ],
  };
}

function inspectCells({ reading, circuit }: OpenedLayout, cell: string | undefined): Inspection {
  const summary = inspectLayout(reading, cell);
  const ports = summary.ports.map(({ name, x_um, y_um }) => `${name} at (${x_um}, ${y_um})`);
  const rows: Inspection["rows"] = [
    ["Kind", `Layout, ${summary.format}`],
    ["Database unit", `${formatNumber(1e3 * summary.dbu_um)} nm`],
    ["Cells", formatCount(summary.cell_count)],
    ["Top cells", listed(summary.top_cells)],
    ["Cell", summary.flattened_cell],
    ...layerRows(summary.layers),
    ["Ports", listed(ports)],
  ];
  if (!circuit || circuit.design.name !== summary.flattened_cell) return { json: { ...summary }, rows };
  const { instance_count, connection_count, components } = circuit;
  rows.push(
    ["Circuit", `${formatCount(instance_count)} instances, ${formatCount(connection_count)} connections`],
    ["Components", listed(components)],
  );
  return { json: { ...summary, instance_count, connection_count, components }, rows };
}

/** A cell that a design draws. */
function inspectDrawn(design: Design, cell: string): Inspection {
  const [{ json, rows }, library] = [inspectDesign(design), designLibrary(design, [cell])];
  const { top_cells, cell_count, flattened_cell, layers, ports } = inspectLayout(
    { library, format: "gds", hasContext: false, problems: [] },
    cell,
  );
  return {
    json: { ...json, top_cells, cell_count, flattened_cell, layers, cell_ports: ports },
    rows: [
      ...rows,
      ["Cell", cell],
      ...layerRows(layers),
      ["Its ports", listed(ports.map(({ name }) => name))],
    ],
  };
}

function inspectContent(opened: OpenedFile, cell: string | undefined): Inspection {
  switch (opened.kind) {
    case "layout":
      return inspectCells(opened, cell);
    case "design":
      return cell === undefined ? inspectDesign(opened.design) : inspectDrawn(opened.design, cell);
    case "netlist":
      return inspectNetlist(opened.netlist);
    case "guide":
      return inspectGuide(opened.coefficients);
    case "waveform":
      return inspectWaveform(opened.reading);
    case "s-data":
      return inspectSData(opened.reading);
    case "measurement":
      return inspectSpectra(opened.reading);
  }
}

/** The summary that `etalon inspect` prints. `cell` picks one of a layout or a design. */
export function inspectFile(opened: OpenedFile, cell?: string): Inspection {
  const { json, rows } = inspectContent(opened, cell);
  return {
    json: { kind: opened.kind, ...json, warnings: opened.problems.map(({ message }) => message) },
    rows,
  };
}
