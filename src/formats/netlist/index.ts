import { createScanner } from "jsonc-parser";
import { checkHierarchy } from "../../design/hierarchy.ts";
import { DesignError, type Problem, note, quote, warning } from "../../design/problem.ts";
import { readDesign } from "../../design/read.ts";
import { emptyDesign } from "../../design/empty.ts";
import type { Design } from "../../design/schema.ts";
import { LIMITS } from "../../design/limits.ts";
import { completeLayout } from "../../schematic/layout.ts";
import { type InputFile, decodeText } from "../file.ts";
import { buildCircuits, exposeOpenPorts } from "./build.ts";
import { DataFiles } from "./data-files.ts";
import { isJson, readDictionary } from "./dictionary.ts";
import { Guides } from "./guides.ts";
import { Report, listed } from "./report.ts";
import { type Source, inFile, refuse } from "./source.ts";
import { spectrumFor } from "./spectrum.ts";
import { includesOf, readSpice } from "./spice.ts";

export { writeSaxNetlist } from "./write-sax.ts";

export interface NetlistImport {
  /** Laid out, with a spectrum. An analyser's source of light is its first port. */
  design: Design;
  /** Every assumption, warnings first. */
  report: Problem[];
  /** The names of the design kit's data files that the parts call for, whether or not they were given. */
  wanted: string[];
  format: Source["format"];
  /** These four are of the top circuit as the file writes it. */
  instance_count: number;
  connection_count: number;
  ports: string[];
  components: string[];
}

/** An Etalon design has instances too, and tells itself by its version or its port names. */
function isDesign(json: string): boolean {
  const scanner = createScanner(json, true);
  for (let depth = 0, last = ""; scanner.getPosition() < json.length;) {
    scanner.scan();
    const mark = json[scanner.getTokenOffset()];
    if (mark === ":" && depth === 1 && (last === "version" || last === "analyses")) return true;
    depth += Number(mark === "{" || mark === "[") - Number(mark === "}" || mark === "]");
    last = scanner.getTokenValue();
  }
  return /,P\d+"/.test(json) && !json.includes('"etalon_');
}

function kindOf({ bytes }: InputFile): "spice" | "dictionary" | undefined {
  // A long list of connections may come before the instances, so the whole file counts.
  const text = decodeText(bytes.subarray(0, LIMITS.fileBytes));
  if (isJson(text)) return /"instances"\s*:/.test(text) && !isDesign(text) ? "dictionary" : undefined;
  if (/^[ \t]*\.(subckt|ona)\s/im.test(text)) return "spice";
  return /(^[ \t]*["']?|[{,] ?')instances["']?[ \t]*:/m.test(text) ? "dictionary" : undefined;
}

/** Whether a file is a gdsfactory, SAX or SiEPIC netlist, or a SiEPIC analyser's set-up. */
export const looksLikeNetlist = (file: InputFile): boolean => kindOf(file) !== undefined;

/** The base names of the files without which a netlist cannot be read. */
export const includedFiles = (file: InputFile): string[] =>
  kindOf(file) === "spice" ? inFile(file.name, () => includesOf(file)) : [];

/** Puts the source of light first, and the detectors next, as the first port is what a plot starts with. */
function orderPorts(design: Design, { analyser, library }: Source, report: Report): void {
  if (library !== "siepic") return;
  const names = Object.keys(design.ports);
  const named = [analyser?.source, ...(analyser?.detectors ?? [])].flatMap((net) => {
    const name = names.find((candidate) => candidate.toLowerCase() === net?.toLowerCase());
    if (net !== undefined && !name)
      report.add(
        warning("analyser", `The analyser names ${quote(net)}, which is not a port of the circuit.`),
      );
    return name ?? [];
  });
  if (named.length > 0 && named[0].toLowerCase() === analyser?.source?.toLowerCase())
    report.add(
      note("analyser", `The analyser's light enters at ${quote(named[0])}, so that is the first port.`, {
        externalPort: named[0],
      }),
    );
  const order = new Set([...named, ...names.filter((name) => /laser/i.test(name)), ...names]);
  design.ports = Object.fromEntries([...order].map((name) => [name, design.ports[name]]));
}

function reportFiles(files: DataFiles, report: Report): void {
  const { missing, unused } = files;
  if (missing.length > 0)
    report.add(
      note(
        "data-wanted",
        `To use the design kit's own models, open the netlist together with ${missing
          .slice(0, 12)
          .map((name) => `"${name}"`)
          .join(", ")}.`,
      ),
    );
  if (unused.length > 0)
    report.add(
      note("data-unused", `No part is named after ${listed(unused.map(quote))}, so that data is not used.`),
    );
}

function designOf(source: Source, files: DataFiles, guides: Guides, report: Report): Design {
  const { top, subcircuits } = buildCircuits({ source, files, guides, report });
  const design: Design = {
    ...emptyDesign(source.top.name.slice(0, LIMITS.nameLength)),
    ...top,
    parameters: guides.parameters,
    ...(Object.keys(subcircuits).length > 0 && { subcircuits }),
    ...(files.stored.size > 0 && { data: Object.fromEntries(files.stored) }),
    analyses: { spectrum: spectrumFor(source.analyser, guides.expected, files.bands, report) },
  };
  checkHierarchy(design);
  const { problems } = readDesign(design);
  if (problems.length > 0) throw new DesignError(problems);
  if (Object.keys(design.ports).length === 0) exposeOpenPorts(design, { report });
  orderPorts(design, source, report);
  return completeLayout(design);
}

/** Gives the parts of a netlist that has been read their models. */
export function importSource(source: Source, others: readonly InputFile[]): NetlistImport {
  const report = new Report();
  const polarisation = source.analyser?.polarisation ?? "TE";
  const files = new DataFiles(others, polarisation, report);
  const design = designOf(source, files, new Guides(source.library, polarisation, files, report), report);
  for (const problem of source.notes) report.add(problem);
  reportFiles(files, report);
  const { counts, ports, parts } = source.top;
  return {
    design,
    report: report.problems,
    wanted: [...files.wanted],
    format: source.format,
    instance_count: counts.instances,
    connection_count: counts.connections,
    ports: ports.map(({ name }) => name),
    components: [...new Set([...parts.values()].map(({ component }) => component))].sort(),
  };
}

/**
 * Makes a design of a netlist. Companions are the files that came with it: S data, guide coefficients,
 * included files and cells. Throws a `DesignError` that names the file, and the line if there is one.
 */
export function importNetlist(file: InputFile, companions: readonly InputFile[] = []): NetlistImport {
  return inFile(file.name, () => {
    const kind =
      kindOf(file) ?? refuse("this is not a gdsfactory, SAX or SiEPIC netlist.", undefined, "unknown-format");
    const others = companions.filter((other) => other !== file);
    return importSource((kind === "spice" ? readSpice : readDictionary)(file, others), others);
  });
}
