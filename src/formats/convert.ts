import { subcircuitComponent } from "../components/lookup.ts";
import { type SData, wavesOf } from "../components/s-data-table.ts";
import { type Problem, fail, quote, throwIfErrors } from "../design/problem.ts";
import { writeDesign } from "../design/read.ts";
import type { Design } from "../design/schema.ts";
import { findCell, libraryOf } from "../layout/hierarchy.ts";
import { designLibrary } from "../layout/resolve.ts";
import { schematicSvg } from "../schematic/svg.ts";
import { circuitLibrary } from "./geometry-netlist/write.ts";
import { type LayoutFormat, circuitOfLayout, designOfLayout, writeLayout } from "./layout/index.ts";
import { writeMeasurementCsv } from "./measurement/index.ts";
import { writeSaxNetlist } from "./netlist/index.ts";
import type { OpenedFile } from "./open.ts";
import { designOfSData } from "./s-data/design.ts";
import { type Spectrum, sDataOfSpectrum } from "./s-data/from-spectrum.ts";
import { storeSData } from "./s-data/index.ts";
import { type SDataTarget, writeSData } from "./s-data/write.ts";

type DesignTarget = "design" | "sax" | "svg";

export interface Converted {
  text: string;
  /** Warnings about the conversion. Those from reading the input are not among them. */
  problems: Problem[];
}

/** Gives a design's spectrum, or the S data of its electrical network. The caller supplies it, as formats stand below analyses. */
export type SolveSpectrum = (
  design: Design,
) => Promise<(Spectrum | { data: SData }) & { problems?: Problem[] }>;

const EXTENSIONS: [RegExp, SDataTarget | DesignTarget][] = [
  [/\.s(?:\d+|n)p$/i, "touchstone-1"],
  [/\.ts$/i, "touchstone-2"],
  [/\.(?:sparam|dat|txt)$/i, "lumerical"],
  [/\.csv$/i, "csv"],
  [/\.etalon\.json$/i, "design"],
  [/\.sax\.json$/i, "sax"],
  [/\.svg$/i, "svg"],
];

/** For help and messages. */
export const CONVERT_TARGETS =
  ".sNp or .ts (Touchstone), .sparam, .dat or .txt (Lumerical), .csv, .etalon.json (a design), .sax.json (a SAX netlist), .svg (the schematic), or .gds or .oas (a layout)";

function targetOf({ kind }: OpenedFile, outputName: string): SDataTarget | DesignTarget {
  const target = EXTENSIONS.find(([extension]) => extension.test(outputName))?.[1];
  // Both are JSON, and the one that the input is not is meant.
  if (!target && /\.json$/i.test(outputName)) return kind === "design" ? "sax" : "design";
  return target ?? fail("unknown-format", `The name ${quote(outputName)} must end in ${CONVERT_TARGETS}.`);
}

export function writeDesignAs(design: Design, target: DesignTarget): Converted {
  const problems: Problem[] = [];
  if (target === "sax") return { text: writeSaxNetlist(design, problems), problems };
  return { text: target === "svg" ? schematicSvg(design) : writeDesign(design), problems };
}

/** S data as text, with the extension that other programs expect of it. */
export function writeSDataAs(data: SData, target: SDataTarget): Converted & { extension: string } {
  const extensions = {
    "touchstone-1": `s${wavesOf(data.ports).length}p`,
    "touchstone-2": "ts",
    lumerical: "sparam",
    csv: "csv",
  };
  return { ...writeSData(data, target), extension: extensions[target] };
}

/** Other programs take a version 1 file's port count from its name. */
function checkPortCount({ ports }: SData, outputName: string): void {
  const [named, waves] = [/\.s(\d+)p$/i.exec(outputName)?.[1], wavesOf(ports).length];
  if (named === undefined || Number(named) === waves) return;
  const modes = waves > ports.length ? ", one for each mode of each port" : "";
  fail(
    "port-count",
    `${quote(outputName)} would have ${waves} ports${modes}. End its name in .s${waves}p or .ts.`,
  );
}

/** The layout format that a file's name asks for, if any. */
export const layoutFormatOf = (name: string): LayoutFormat | undefined =>
  /\.gds(2|ii)?$/i.test(name) ? "gds" : /\.oas(is)?$/i.test(name) ? "oasis" : undefined;

/** As GDSII or OASIS: a circuit, placed and routed, or else all the cells, or one with its children. */
export function convertToLayout(
  opened: OpenedFile,
  format: LayoutFormat,
  cell?: string,
  problems: Problem[] = [],
): Uint8Array {
  throwIfErrors(opened.problems);
  if (opened.kind === "layout") {
    const { library } = opened.reading;
    const { databaseUnit, name } = library;
    return writeLayout(
      cell === undefined ? library : libraryOf([findCell(library, cell)], databaseUnit, name),
      format,
    );
  }
  const routed = "design" in opened && circuitLibrary(opened.design, cell, problems);
  if (routed) return writeLayout(routed, format);
  if (
    !("design" in opened) ||
    (cell === undefined && Object.keys(opened.design.layout_cells ?? {}).length === 0)
  ) {
    fail("no-conversion", `${quote(opened.name)} has no layout cells to write.`);
  }
  return writeLayout(designLibrary(opened.design, cell === undefined ? undefined : [cell]), format);
}

/** What `etalon convert` writes as text. The extension of `outputName` chooses the format. */
export async function convertFile(
  given: OpenedFile,
  outputName: string,
  solve: SolveSpectrum,
): Promise<Converted> {
  throwIfErrors(given.problems);
  const target = targetOf(given, outputName);
  const opened =
    given.kind === "layout"
      ? {
          kind: "design" as const,
          design: target === "design" ? designOfLayout(given) : circuitOfLayout(given).design,
        }
      : given;
  if (opened.kind === "measurement") {
    if (target !== "csv")
      fail("no-conversion", `${quote(opened.name)} is a measurement, which converts only to .csv.`);
    return { text: writeMeasurementCsv(opened.reading), problems: [] };
  }
  if (target === "design" || target === "sax" || target === "svg") {
    return writeDesignAs(
      opened.kind === "s-data" ? designOfSData(storeSData(opened.reading)) : opened.design,
      target,
    );
  }
  const write = (data: SData, earlier: Problem[] = []): Converted => {
    checkPortCount(data, outputName);
    const { text, problems } = writeSData(data, target);
    return { text, problems: [...earlier, ...problems] };
  };
  if (opened.kind === "s-data") return write(opened.reading);
  const spectrum = await solve(opened.design);
  if ("data" in spectrum) return write(spectrum.data, spectrum.problems);
  const optical = subcircuitComponent("", opened.design, opened.design).ports.filter(
    ({ kind }) => kind === "optical",
  );
  const ports = Object.keys(opened.design.ports).filter((port) => optical.some(({ name }) => name === port));
  return write(sDataOfSpectrum(spectrum, ports), spectrum.problems);
}
