import { DesignError, type Problem, fail, problemsOf, quote } from "../../design/problem.ts";
import { LIMITS } from "../../design/limits.ts";
import { emptyDesign } from "../../design/empty.ts";
import type { Design } from "../../design/schema.ts";
import { findCell } from "../../layout/hierarchy.ts";
import type { InputFile } from "../file.ts";
import type { NetlistImport } from "../netlist/index.ts";
import { stemOf } from "../netlist/source.ts";
import { layoutCircuit } from "./circuit.ts";
import { type LayoutReading, readLayout } from "./files.ts";
import { type Core, importLayout } from "./import.ts";

export interface OpenedLayout {
  kind: "layout";
  name: string;
  reading: LayoutReading;
  /** The cell in question: at first the top cell with the most shapes. */
  cell: string;
  /** What that cell draws, if it is a SiEPIC circuit. */
  circuit?: NetlistImport;
  /** Why its circuit cannot be read. The layout itself is sound. */
  circuitErrors?: Problem[];
  /** The other files that came with it, which may hold its parts' S data. */
  companions: readonly InputFile[];
}

/** The same file, with another of its cells in question. */
export function withCell(opened: Omit<OpenedLayout, "cell">, cellName?: string): OpenedLayout {
  const { name, reading, companions } = opened;
  const cell = findCell(reading.library, cellName);
  const layout = { ...opened, cell: cell.name, circuit: undefined, circuitErrors: undefined };
  try {
    return { ...layout, circuit: layoutCircuit(reading.library, cell, name, companions) };
  } catch (caught) {
    return { ...layout, circuitErrors: problemsOf(caught) };
  }
}

export const openLayout = (file: InputFile, companions: readonly InputFile[] = []): OpenedLayout =>
  withCell({
    kind: "layout",
    name: file.name,
    reading: readLayout(file.bytes, file.name),
    companions: companions.filter((other) => other !== file),
  });

/** Throws if the cell draws none. */
export function circuitOfLayout({ name, cell, circuit, circuitErrors }: OpenedLayout): NetlistImport {
  if (circuitErrors) throw new DesignError(circuitErrors);
  const reason = `cell ${quote(cell)} has no SiEPIC components whose pins meet`;
  return (
    circuit ??
    fail(
      "not-a-circuit",
      `${quote(name)} is a layout with no circuit: ${reason}. It converts to .etalon.json, .gds or .oas.`,
    )
  );
}

/** A design that holds the file, and the circuit that it draws if there is one. */
export function designOfLayout(
  { name, reading, cell, ...opened }: OpenedLayout,
  circuit = opened.circuit,
  core?: Core | null,
): Design {
  const title = /^(top|main|toplevel|cell)?$/i.test(cell) ? stemOf(name) : cell;
  const design = circuit?.design ?? emptyDesign(title.slice(0, LIMITS.nameLength));
  return importLayout(design, reading, name, cell, core).design;
}
