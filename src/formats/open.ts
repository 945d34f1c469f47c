import { type Problem, fail, quote } from "../design/problem.ts";
import { readDesign } from "../design/read.ts";
import type { Design } from "../design/schema.ts";
import { type InputFile, checkFileSize, decodeText } from "./file.ts";
import { type MeasurementReading, looksLikeMeasurement, readMeasurement } from "./measurement/index.ts";
import { type SReading, looksLikeSData, readSData } from "./s-data/index.ts";

type Content =
  | { kind: "design"; design: Design }
  | { kind: "s-data"; reading: SReading }
  | { kind: "measurement"; reading: MeasurementReading };

/** A design's `problems` may hold errors, for what was set aside. Those of other kinds are warnings and notes. */
export type OpenedFile = Content & { name: string; problems: Problem[] };

/** Lumerical's parameter sweeps also start with a brace, but list names with no values. */
const isJsonObject = (text: string): boolean => /^\s*\{(?!\s*"[^"\n]*"\s*[,}])/.test(text);

function unknownFormat({ name }: InputFile, text: string): never {
  if (text.trim() === "") fail("empty-file", `${quote(name)} is empty.`);
  const known =
    "a design, S data (Touchstone, Lumerical, gdsfactory CSV or npz), a netlist (gdsfactory, SAX or SiEPIC) or a measurement (CSV or MATLAB)";
  return fail("unknown-format", `${quote(name)} is not a file that Etalon reads: ${known}.`);
}

/**
 * Reads any file that Etalon knows, telling its kind by its content. `companions` are the files that came
 * with it, in which a netlist looks for its data and includes. Throws a `DesignError` for a broken file.
 */
export function openFile(file: InputFile, _companions: readonly InputFile[] = []): OpenedFile {
  const { name, bytes } = file;
  checkFileSize(name, bytes.length);
  const text = decodeText(bytes);
  if (isJsonObject(text)) return { kind: "design", name, ...readDesign(text) };
  if (looksLikeSData(file)) {
    const reading = readSData(file);
    return { kind: "s-data", name, reading, problems: reading.notes };
  }
  if (looksLikeMeasurement(file)) {
    const reading = readMeasurement(file);
    return { kind: "measurement", name, reading, problems: reading.problems };
  }
  return unknownFormat(file, text);
}
