// What the page needs to know of a layout. The geometry itself stays in the worker.
import { layOut } from "../../../../circuit/routed/lay-out.ts";
import type { LayoutCell } from "../../../../design/layout-schema.ts";
import { own, portReference } from "../../../../design/names.ts";
import { type Problem, problemsOf } from "../../../../design/problem.ts";
import type { Design } from "../../../../design/schema.ts";
import { cellsUnder, layerSummaries, topCells } from "../../../../layout/hierarchy.ts";
import {
  type Box,
  type Cell,
  type LayerKey,
  type Library,
  type Point,
  type Port,
  copiesOf,
  layerNumbers,
  matchesLayer,
} from "../../../../layout/model.ts";
import type { LayoutProblem, RoutedLayout } from "../../../../layout/netlist/placed.ts";
import { CellResolver, type Layout, resolveLayout } from "../../../../layout/resolve.ts";
import { loadLibrary } from "../../../../layout/stored.ts";
import type { Technology } from "../../../../layout/technology.ts";
import { SERIES_COLOURS } from "../../../plot/colours.ts";
import { type Item, itemsOfCircuit, itemsOfDrawn } from "./items.ts";

/** One of the design's cells or, with none, a circuit that is placed and routed. */
export interface Subject {
  cell?: string;
  subcircuit?: string;
  /** A cell further down, by its place in the tree. */
  inner?: number;
}

interface LayerEntry {
  key: LayerKey;
  name?: string;
  colour: string;
  shapes: number;
  texts: number;
  /** The top of what is extruded from it, or −∞. Higher layers are drawn over lower ones. */
  height: number;
}

export interface TreeNode {
  name: string;
  /** A cell that is placed once has the name of that reference, if any. */
  children: [index: number, copies: number, placedAs?: string][];
}

export interface Overview {
  subject: Subject;
  name: string;
  box: Box | undefined;
  layers: LayerEntry[];
  ports: Port[];
  technology: Technology;
  /** Of the subject's own cell, which comes last. */
  tree: TreeNode[];
  items: Item[];
  problems: LayoutProblem[];
  /** For a drawn cell: the ports of its named references, each as "reference,port". */
  offers?: string[];
  /** Its cells are empty shells. */
  circuit?: Pick<RoutedLayout, "instances" | "routes" | "undrawn">;
  /** For an imported cell: the cells of its file, top ones first, and the layers of the one chosen. */
  file?: { cells: string[]; layers: LayerKey[] };
}

const [CORE_COLOUR, ...COLOURS] = SERIES_COLOURS;

/** A file whose layers are extruded by number is a stranger to the technology, whose names and colours would mislead. */
export function asShown(
  layout: Layout,
  definition: Pick<LayoutCell, "type" | "extrusions"> | undefined,
): Layout {
  const isStranger =
    definition?.type === "imported" && definition.extrusions?.[0]?.layers?.some((layer) => /^\d/.test(layer));
  return isStranger ? { ...layout, technology: { ...layout.technology, layers: new Map() } } : layout;
}

export function layersOf({ cell, technology }: Layout): LayerEntry[] {
  const named = new Map([...technology.layers].map(([name, { key, color }]) => [key, { name, color }]));
  return Array.from(layerSummaries(cell), ([key, { shapes, texts }]) => {
    const [layer, datatype] = layerNumbers(key);
    const tops = technology.extrusions
      .filter(({ layers }) => layers.some((mask) => matchesLayer(key, mask)))
      .map(({ top }) => top);
    const isCore = technology.extrusions[0]?.layers.some((mask) => matchesLayer(key, mask));
    const colour =
      named.get(key)?.color ?? (isCore ? CORE_COLOUR : COLOURS[(layer + 2 * datatype) % COLOURS.length]);
    return { key, name: named.get(key)?.name, colour, shapes, texts, height: Math.max(...tops) };
  });
}

function treeOf(cells: Cell[]): TreeNode[] {
  const indices = new Map(cells.map((cell, i) => [cell, i]));
  return cells.map(({ name, references }) => {
    const children = new Map<number, TreeNode["children"][number]>();
    for (const reference of references) {
      const index = indices.get(reference.cell)!;
      const copies = (children.get(index)?.[1] ?? 0) + copiesOf(reference);
      if (!reference.cell.internal) children.set(index, [index, copies, reference.name]);
    }
    return { name, children: [...children.values()] };
  });
}

const MOST_OFFERED = 2000;

export function cellNames(library: Library): string[] {
  const others = [...library.cells.values()].filter(({ internal }) => !internal).map(({ name }) => name);
  return [...new Set([...topCells(library).map(({ name }) => name), ...others.sort()])].slice(
    0,
    MOST_OFFERED,
  );
}

function aboutCell(design: Design, name: string, cell: Cell): Partial<Overview> {
  const definition = own(design.layout_cells, name);
  if (definition?.type === "drawn") {
    const offers = cell.references.flatMap(({ name: inner, cell: { ports } }) =>
      inner === undefined ? [] : ports.map((port) => portReference(inner, port.name)),
    );
    return { items: itemsOfDrawn(design, name, definition, cell), offers: offers.slice(0, 200) };
  }
  if (definition?.type !== "imported") return {};
  const library = loadLibrary(design.layout_files![definition.file]);
  const original = library.cells.get(definition.cell ?? "") ?? cell;
  return { file: { cells: cellNames(library), layers: [...layerSummaries(original).keys()] } };
}

function aboutCircuit(routed: RoutedLayout): Partial<Overview> {
  const { routes, undrawn, problems } = routed;
  const instances = routed.instances.map((placed) => ({
    ...placed,
    cell: { name: placed.cell.name, layers: new Map(), references: [], ports: [] },
  }));
  return { items: itemsOfCircuit(routed), problems, circuit: { instances, routes, undrawn } };
}

export function survey(design: Design, subject: Subject): { layout: Layout; overview: Overview } {
  const routed = subject.cell === undefined ? layOut(design, subject.subcircuit) : undefined;
  const whole = routed ?? resolveLayout(design, subject.cell!);
  const cells = cellsUnder([whole.cell]);
  const cell = cells[subject.inner ?? -1] ?? whole.cell;
  const layout = asShown(
    { cell, technology: whole.technology },
    own(design.layout_cells, subject.cell ?? ""),
  );
  const overview: Overview = {
    subject,
    name: cell.name,
    box: cell.box,
    layers: layersOf(layout),
    ports: cell.ports,
    technology: whole.technology,
    tree: treeOf(cells),
    items: [],
    problems: [],
    ...(cell === whole.cell && (routed ? aboutCircuit(routed) : aboutCell(design, subject.cell!, cell))),
  };
  return { layout, overview };
}

/** The faults of the technology, or else of each cell. */
export function checkCells(design: Design): Problem[] {
  const faultsOf = (work: () => unknown, cell?: string): Problem[] => {
    try {
      work();
      return [];
    } catch (caught) {
      return problemsOf(caught).map((problem) => ({ ...problem, place: { cell, ...problem.place } }));
    }
  };
  let resolver: CellResolver;
  const faults = faultsOf(() => (resolver = new CellResolver(design)), "");
  if (faults.length > 0) return faults;
  return Object.keys(design.layout_cells ?? {}).flatMap((name) =>
    faultsOf(() => [resolver.cell(name), resolver.technologyOf(name)], name),
  );
}

export type Line = readonly [from: Point, to: Point];
