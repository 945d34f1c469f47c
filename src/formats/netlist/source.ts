import { LIMITS, formatCount } from "../../design/limits.ts";
import type { PortReference } from "../../design/names.ts";
import { DesignError, type Problem, fail, problemsOf, quote } from "../../design/problem.ts";

/** A mapping as a file gives it: in its order, and with the line of each key. */
export class Table extends Map<string, unknown> {
  readonly lines = new Map<string, number>();

  static of(record: Readonly<Record<string, unknown>>): Table {
    return new Table(Object.entries(record));
  }

  toJSON(): object {
    return Object.fromEntries(this);
  }
}

export interface SourcePart {
  component: string;
  settings: Table;
  /** What gdsfactory worked out, such as a bend's length. */
  info?: Table;
  placement?: Table;
  /** For a member of an array, how far it lies from the first, in µm. */
  shift?: [number, number];
  /** The number of nets on its line, where pins go by position. */
  pins?: number;
  line?: number;
}

export interface SourceLink {
  from: PortReference;
  to: PortReference;
  /** Whether gdsfactory moves the first part to meet the second, as it does for `connections`. */
  moves?: boolean;
  /** Set when the link is a guide that the layout tool would draw. */
  route?: { name: string; settings: Table };
  line?: number;
}

export interface SourceCircuit {
  name: string;
  /** The name of the file that holds it. */
  file: string;
  parts: Map<string, SourcePart>;
  links: SourceLink[];
  ports: { name: string; at: PortReference; line?: number }[];
  /** As written, before arrays and ranges are expanded. */
  counts: { instances: number; connections: number };
}

export interface Analyser {
  /** In µm or in Hz. */
  range?: { quantity: "wavelength" | "frequency"; start: number; stop: number };
  points?: number;
  source?: string;
  detectors: string[];
  polarisation: "TE" | "TM";
}

/** Whose component names and defaults a file uses. */
export type Library = "gdsfactory" | "sax" | "picbench" | "siepic";

/** A netlist in its own terms, before any part is given a model. */
export interface Source {
  format: "gdsfactory-yaml" | "sax-json" | "siepic-spice" | "siepic-layout";
  library: Library;
  top: SourceCircuit;
  /** The circuit that a component's name stands for, if any. */
  findCircuit(component: string): SourceCircuit | undefined;
  /** SAX's `models`: the model behind a component's name. */
  aliases: ReadonlyMap<string, string>;
  analyser?: Analyser;
  notes: Problem[];
}

/** Stops a reader. `inFile` puts the file's name and the line before the message. */
export const refuse = (message: string, line?: number, code = "bad-netlist"): never =>
  fail(code, message, line ? { line } : {});

export function checkCount(count: number, what: string, line?: number): void {
  if (count <= LIMITS.parts) return;
  refuse(
    `that makes ${formatCount(count)} ${what}, and the limit is ${formatCount(LIMITS.parts)}.`,
    line,
    "too-large",
  );
}

class LocatedError extends DesignError {}

export function inFile<T>(name: string, read: () => T): T {
  try {
    return read();
  } catch (caught) {
    if (caught instanceof LocatedError) throw caught;
    throw new LocatedError(
      problemsOf(caught).map((problem) => {
        const { line } = problem.place;
        const where = line && !problem.message.includes(`line ${line}`) ? `, line ${line}` : "";
        return { ...problem, message: `${quote(name)}${where}: ${problem.message}` };
      }),
    );
  }
}

export const baseName = (path: string): string =>
  path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);

/** A file's name without its folder and its extension, of which ".pic.yml" is one. */
export const stemOf = (path: string): string => baseName(path).replace(/(\.(pic|sax))?\.[a-z]\w{0,7}$/i, "");
