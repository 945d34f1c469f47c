import { type Problem, fail, problemsOf, quote } from "../design/problem.ts";
import { readDesign } from "../design/read.ts";
import type { Design } from "../design/schema.ts";
import { type InputFile, afterComments, checkFileSize, decodeText, encodingDoubts } from "./file.ts";
import { readGeometryNetlist } from "./geometry-netlist/index.ts";
import { type GuideCoefficients, designOfGuide, readGuideCoefficients } from "./guide-coefficients.ts";
import { type OpenedLayout, isLayoutFile, openLayout } from "./layout/index.ts";
import { type MeasurementReading, looksLikeMeasurement, readMeasurement } from "./measurement/index.ts";
import { plainName } from "./netlist/awaited.ts";
import { type NetlistImport, importNetlist, includedFiles, looksLikeNetlist } from "./netlist/index.ts";
import { type SReading, looksLikeSData, readSData } from "./s-data/index.ts";
import { type WaveformReading, designOfWaveform, looksLikeWaveform, readWaveform } from "./waveform.ts";

type Content =
  | { kind: "design"; design: Design }
  | { kind: "netlist"; design: Design; netlist: NetlistImport }
  | { kind: "guide"; design: Design; coefficients: GuideCoefficients }
  | { kind: "waveform"; design: Design; reading: WaveformReading }
  | OpenedLayout
  | { kind: "s-data"; reading: SReading }
  | { kind: "measurement"; reading: MeasurementReading };

/** A design's `problems` may hold errors, for what was set aside. Those of other kinds are warnings and notes. */
export type OpenedFile = Content & { name: string; problems: Problem[] };

/** Lumerical's parameter sweeps also start with a brace, but list names with no values. */
const isJsonObject = (text: string): boolean => /^\{(?!\s*"[^"\n]*"\s*[,}])/.test(afterComments(text));

function unknownFormat({ name }: InputFile, text: string): never {
  if (text.trim() === "") fail("empty-file", `${quote(name)} is empty.`);
  if (/\.(gds2?|gdsii|oas|oasis)(\.gz)?$/i.test(name)) {
    fail(
      "unknown-format",
      `${quote(name)} does not start as GDSII or OASIS does, so it is damaged or misnamed.`,
    );
  }
  const known =
    "a design, S data (Touchstone, Lumerical, gdsfactory CSV or npz), a netlist (gdsfactory, SAX or SiEPIC), a layout (GDSII or OASIS) or a measurement (CSV or MATLAB)";
  return fail("unknown-format", `${quote(name)} is not a file that Etalon reads: ${known}.`);
}

/**
 * Reads any file that Etalon knows, telling its kind by its content. `companions` are the files that came
 * with it, in which a netlist looks for its data and includes. Throws a `DesignError` for a broken file.
 */
export function openFile(file: InputFile, companions: readonly InputFile[] = []): OpenedFile {
  const { name, bytes } = file;
  checkFileSize(name, bytes.length);
  if (isLayoutFile(bytes)) {
    const layout = openLayout(file, companions);
    return { ...layout, name, problems: layout.reading.problems };
  }
  const placed = readGeometryNetlist(file);
  if (placed) return { kind: "design", name, ...placed };
  if (looksLikeNetlist(file)) {
    const netlist = importNetlist(file, companions);
    return {
      kind: "netlist",
      name,
      design: netlist.design,
      netlist,
      problems: [...encodingDoubts(file), ...netlist.report],
    };
  }
  const text = decodeText(bytes);
  if (isJsonObject(text)) {
    const { design, problems } = readDesign(text);
    return { kind: "design", name, design, problems: [...problems, ...encodingDoubts(file)] };
  }
  if (looksLikeSData(file)) {
    const reading = readSData(file);
    return { kind: "s-data", name, reading, problems: reading.notes };
  }
  const coefficients = readGuideCoefficients(bytes);
  if (coefficients)
    return { kind: "guide", name, design: designOfGuide(coefficients), coefficients, problems: [] };
  if (looksLikeWaveform(text)) {
    const reading = readWaveform(file);
    return {
      kind: "waveform",
      name,
      design: designOfWaveform(name, reading),
      reading,
      problems: reading.problems,
    };
  }
  if (looksLikeMeasurement(file)) {
    const reading = readMeasurement(file);
    return { kind: "measurement", name, reading, problems: reading.problems };
  }
  return unknownFormat(file, text);
}

export interface OpenedFiles {
  opened: OpenedFile[];
  broken: { name: string; problems: Problem[] }[];
}

/** Whether a netlist took `other` in: as its data, as a file that it includes, or as one of its cells. */
function hasTakenIn(
  file: InputFile,
  { design, components, wanted }: NetlistImport,
  other: OpenedFile,
): boolean {
  if (other.kind === "guide") return wanted.some((name) => plainName(name) === plainName(other.name));
  if (other.kind === "s-data")
    return Object.values(design.data ?? {}).some(({ source }) => source === other.name);
  if (other.kind !== "netlist" || other.name === file.name || isLayoutFile(file.bytes)) return false;
  const isIncluded = includedFiles(file).some((name) => name.toLowerCase() === other.name.toLowerCase());
  const cell = other.name.replace(/(?:\.pic)?\.\w+$/i, "");
  const isCell = components.includes(cell) || Object.hasOwn(design.subcircuits ?? {}, cell);
  return isIncluded || isCell;
}

/** Opens files that came together. Those that a netlist takes in are not listed on their own. */
export function openFiles(files: readonly InputFile[], onStart?: (index: number) => void): OpenedFiles {
  const read = new Map<InputFile, OpenedFile>();
  const broken: OpenedFiles["broken"] = [];
  for (const [index, file] of files.entries()) {
    onStart?.(index);
    try {
      read.set(file, openFile(file, files));
    } catch (caught) {
      broken.push({ name: file.name, problems: problemsOf(caught) });
    }
  }
  // A netlist that was taken in takes nothing more, so two that name each other do not both vanish.
  for (const [file, opened] of read) {
    const netlist = opened.kind === "netlist" ? opened.netlist : opened.kind === "layout" && opened.circuit;
    if (!netlist) continue;
    for (const [key, other] of read) if (hasTakenIn(file, netlist, other)) read.delete(key);
  }
  return { opened: [...read.values()], broken };
}
