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

export const AXIS_UNIT_NAMES = ["nm", "um", "m", "pm", "THz", "GHz", "MHz", "Hz"] as const;
export const LEVEL_UNIT_NAMES = ["dB", "loss", "linear", "W", "uW"] as const;

/** What the user says about a file. It overrules the titles. Series are counted from 0, in the file's order. */
export interface ReadingChoices {
  axis?: number;
  axisUnit?: (typeof AXIS_UNIT_NAMES)[number];
  channels?: number[];
  /** "loss" is in dB with the sign turned, and "linear" also serves for mW. */
  levelUnit?: (typeof LEVEL_UNIT_NAMES)[number];
}

/** The code of an error that `ReadingChoices` can settle. */
export const AMBIGUOUS = "ambiguous-measurement";

/** `message` is a sentence that follows the file's name and the line. */
export function refuse(file: string, message: string, line?: number, code = "bad-measurement"): never {
  const where = line === undefined ? "" : `, line ${line}`;
  return fail(code, `${quote(file)}${where}: ${message}`, line === undefined ? {} : { line });
}
