import { type Problem, fail, quote } from "../../design/problem.ts";

export interface Channel {
  name: string;
  /** In dB, or dBm. NaN where the file has no value. */
  power: Float64Array;
}

/** Power against wavelength, on one or more detectors. */
export interface Measurement {
  /** In µm. */
  wavelength: Float64Array;
  channels: Channel[];
}

/** A measurement as its file has it, in the file's order. */
export interface MeasurementReading extends Measurement {
  format: "row-csv" | "column-csv" | "mat-v5";
  /** What was assumed or left out. */
  problems: Problem[];
}

/** A row, a column or an array of a file, before its meaning is known. */
export interface Series {
  name: string;
  /** The words that may tell its quantity and unit. Empty when the file gives none. */
  title: string;
  values: Float64Array;
  /** The line of a text file that holds a value. */
  lineOf?: (index: number) => number;
}

/** `message` is a sentence that follows the file's name and the line. */
export function refuse(file: string, message: string, line?: number): never {
  const where = line === undefined ? "" : `, line ${line}`;
  return fail("bad-measurement", `${quote(file)}${where}: ${message}`, line === undefined ? {} : { line });
}
