import { formatNumber } from "../design/format-number.ts";
import { formatCount } from "../design/limits.ts";
import type { Design } from "../design/schema.ts";
import type { GuideCoefficients } from "./guide-coefficients.ts";
import { type MeasurementReading, inspectMeasurement } from "./measurement/index.ts";
import type { NetlistImport } from "./netlist/index.ts";
import type { OpenedFile } from "./open.ts";
import { inspectSData } from "./s-data/inspect.ts";
import { inspectWaveform } from "./waveform.ts";

export interface Inspection {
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
  };
  const lists: [string, string[]][] = [
    ["Components", Array.from(components, ([name, count]) => `${name} × ${count}`)],
    ["Ports", json.ports],
    ["Parameters", Object.entries(design.parameters).map(([name, value]) => `${name} = ${value}`)],
    ["Subcircuits", json.subcircuits],
    ["Analyses", json.analyses],
    ["S data", json.data],
    ["Measurements", json.measurements],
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

function inspectContent(opened: OpenedFile): Inspection {
  switch (opened.kind) {
    case "design":
      return inspectDesign(opened.design);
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

/** The summary that `etalon inspect` prints. */
export function inspectFile(opened: OpenedFile): Inspection {
  const { json, rows } = inspectContent(opened);
  return {
    json: { kind: opened.kind, ...json, warnings: opened.problems.map(({ message }) => message) },
    rows,
  };
}
