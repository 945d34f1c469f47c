import type { Problem } from "../../design/problem.ts";
import { extent } from "../../numerics/order.ts";
import { writeCsvColumns } from "../csv.ts";
import { type InputFile, checkFileSize, decodeText } from "../file.ts";
import { findDelimiter } from "../cells.ts";
import { interpret } from "./interpret.ts";
import { matVersion, readMatArrays } from "./mat-file.ts";
import { seriesOfArrays } from "./mat-series.ts";
import { readTable } from "./table.ts";
import type { Measurement, MeasurementReading, ReadingChoices, Series } from "./types.ts";

export type { Channel, Measurement, MeasurementReading, ReadingChoices } from "./types.ts";

const SNIFFED_BYTES = 1 << 20;

/** Other formats that are mostly numbers. */
const OTHER_FORMATS = [
  // JSON.
  /^\s*(?:\{|\[\s*[[{"\d])/,
  // Touchstone's option line and keywords.
  /^[ \t]*(?:#(?:[ \t]+(?:[kmg]?hz|[syzgh]|db|ma|ri|r|[\d.]+))+[ \t]*(?:!|$)|\[version\])/im,
  // A block of Lumerical S data, and its form of nine bare columns.
  /^\(\d+, ?\d+\)/m,
  /^\s*(?:[\d.]{1,30}e\+?0*1[34]|\d{14,15}(?:\.\d*)?)(?:[ \t]+\S+){8}[ \t]*\n/i,
  // gdsfactory's magnitudes and angles.
  /\bs\d+m\b[^\n]{0,2000}\bs\d+a\b|\bs\d+a\b[^\n]{0,2000}\bs\d+m\b/i,
  // SPICE, and a netlist in YAML.
  /^[ \t]*\.(?:subckt|ona)\b|^instances:/im,
];

/** Whether it is a MATLAB file or a table of numbers. A broken one counts, so that its reader can name the fault. */
export function looksLikeMeasurement({ name, bytes }: InputFile): boolean {
  if (matVersion(bytes)) return true;
  // With a bare "#" for its option line, only its name tells a Touchstone file from a table.
  if (/\.[syz]\d+p$/i.test(name)) return false;
  const text = decodeText(bytes.subarray(0, SNIFFED_BYTES));
  if (text.slice(0, 1000).includes("\0") || OTHER_FORMATS.some((mark) => mark.test(text))) return false;
  return findDelimiter(text.split("\n")) !== undefined;
}

function readSeries(
  file: InputFile,
  notes: Problem[],
): Pick<MeasurementReading, "format"> & { series: Series[] } {
  checkFileSize(file.name, file.bytes.length);
  return matVersion(file.bytes)
    ? { format: "mat-v5", series: seriesOfArrays(file.name, readMatArrays(file), notes) }
    : readTable(file.name, decodeText(file.bytes));
}

/** Throws a `DesignError` that names the fault, or what is ambiguous, and its line. */
export function readMeasurement(file: InputFile, choices: ReadingChoices = {}): MeasurementReading {
  const notes: Problem[] = [];
  const { format, series } = readSeries(file, notes);
  const { problems, ...measurement } = interpret(file.name, series, choices);
  return { format, ...measurement, problems: [...notes, ...problems] };
}

/** A file's rows, columns or arrays as they are written, for a user to choose from. */
export const listSeries = (file: InputFile): { name: string; low: number; high: number }[] =>
  readSeries(file, []).series.map(({ name, values }) => ({ name, ...extent(values) }));

/** Rounding hides the last bit, which a change of unit disturbs. */
const nanometres = (wavelength: number): number => Number((1e3 * wavelength).toPrecision(14));

interface ChannelSummary {
  name: string;
  first_db: number | null;
  last_db: number | null;
  min_db: number | null;
  max_db: number | null;
  wl_at_max_nm: number | null;
}

interface MeasurementSummary {
  format: MeasurementReading["format"];
  points: number;
  wl_first_nm: number;
  wl_last_nm: number;
  channels: ChannelSummary[];
}

/** The fields of `etalon inspect --json`. First and last are in the file's order. */
export function inspectMeasurement({ format, wavelength, channels }: MeasurementReading): MeasurementSummary {
  const last = wavelength.length - 1;
  const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);
  return {
    format,
    points: wavelength.length,
    wl_first_nm: nanometres(wavelength[0]),
    wl_last_nm: nanometres(wavelength[last]),
    channels: channels.map(({ name, power }) => {
      const { low, high } = extent(power);
      return {
        name,
        first_db: finite(power[0]),
        last_db: finite(power[last]),
        min_db: finite(low),
        max_db: finite(high),
        wl_at_max_nm: finite(nanometres(wavelength[power.indexOf(high)])),
      };
    }),
  };
}

export const writeMeasurementCsv = ({ wavelength, channels }: Measurement): string =>
  writeCsvColumns([
    { title: "wavelength (nm)", values: wavelength.map(nanometres) },
    ...channels.map(({ name, power }) => ({ title: `${name} (dB)`, values: power })),
  ]);
