import type { SData } from "../../components/s-data-table.ts";
import { formatCount } from "../../design/limits.ts";
import { type SDataProperties, describeDelay, propertiesOf } from "./properties.ts";
import { type SDataFormat, type SReading, inRisingOrder } from "./reading.ts";

const FORMAT_TITLES: Readonly<Record<SDataFormat, string>> = {
  touchstone: "Touchstone",
  lumerical: "Lumerical N-port",
  "nine-column": "Lumerical two-port table",
  csv: "CSV",
  npz: "gdsfactory npz",
};

const describeModes = ({ ports, modeLabels }: SData): string =>
  Array.from({ length: Math.max(...ports.map(({ modes }) => modes)) }, (_, mode) =>
    modeLabels[mode] ? `@${mode} (${modeLabels[mode]})` : `@${mode}`,
  ).join(", ");

/** Why the convention is what it is, as a clause. */
export function conventionReason(from: SReading["conventionFrom"], { slope }: SDataProperties): string {
  if (from === "file") return "as the file states";
  if (from === "band" || !slope) return "the usual one in this band, as the data shows no clear delay";
  return `as the phase of ${slope.element} ${slope.seconds > 0 ? "rises" : "falls"} with frequency (${describeDelay(slope.seconds)})`;
}

export function inspectSData(reading: SReading): { json: Record<string, unknown>; rows: [string, string][] } {
  const { ports, frequency, elements, convention, conventionFrom } = reading;
  const properties = propertiesOf(inRisingOrder(reading));
  const names = ports.map(({ name }) => name);
  const largest = ({ values: { re, im } }: SData["elements"][number]): number =>
    re.reduce((most, x, i) => Math.max(most, Math.hypot(x, im[i])), 0);
  return {
    json: {
      file_format: reading.format,
      ports: names,
      ...reading.details,
      port_names: names,
      port_modes: ports.map(({ modes }) => modes),
      blocks: elements.length,
      points: frequency.length,
      f_first_hz: frequency[0],
      f_last_hz: frequency[frequency.length - 1],
      max_abs_s: elements.reduce((most, element) => Math.max(most, largest(element)), 0),
      max_singular_value: properties.gain,
      passive: properties.passivity.ok,
      reciprocity_error: properties.reciprocityError,
      reciprocal: properties.reciprocity.ok,
      convention,
      phase_slope: properties.slope
        ? { element: properties.slope.element, seconds: properties.slope.seconds }
        : null,
    },
    rows: [
      ["Kind", `S data, ${FORMAT_TITLES[reading.format]}`],
      ["Ports", names.join(", ")],
      ["Modes", describeModes(reading)],
      ["Points", formatCount(frequency.length)],
      ["Band", properties.bandText],
      ["Passivity", properties.passivity.text],
      ["Reciprocity", properties.reciprocity.text],
      ["Phase convention", `${convention}, ${conventionReason(conventionFrom, properties)}`],
    ],
  };
}
