import type { ExtrusionDefinition, LayoutCell } from "../../design/layout-schema.ts";
import { LIMITS } from "../../design/limits.ts";
import { freeName, own } from "../../design/names.ts";
import type { Design } from "../../design/schema.ts";
import { findCell, layerSummaries } from "../../layout/hierarchy.ts";
import { guideLayers } from "../../layout/imported.ts";
import { type Cell, type LayerKey, layerNumbers, matchesLayer } from "../../layout/model.ts";
import { endsAtEdge, outerPorts } from "../../layout/ports.ts";
import { storeLibrary } from "../../layout/stored.ts";
import { CellResolver, type Layout } from "../../layout/resolve.ts";
import { type Technology, resolveTechnology } from "../../layout/technology.ts";
import { stemOf } from "../netlist/source.ts";
import type { LayoutReading } from "./files.ts";
import { DEVICE_LAYER, EARLY_PIN_LAYER, PIN_LAYER } from "./port-marks.ts";

const MARKS = [PIN_LAYER, EARLY_PIN_LAYER, DEVICE_LAYER];

/** The layers that hold the cell's guides: those of its ports, or else the lowest that has shapes. */
function coreLayers(cell: Cell): LayerKey[] {
  const ofPorts = cell.ports.flatMap(({ kind, layer }) => (kind === "optical" && layer ? [layer] : []));
  if (ofPorts.length > 0) return [...new Set(ofPorts)];
  const drawn = [...layerSummaries(cell)].flatMap(([key, { box }]) =>
    box && !MARKS.includes(key) ? [key] : [],
  );
  return drawn.filter((key) => layerNumbers(key)[0] === layerNumbers(drawn[0])[0]);
}

/** Whether the cell seems to have been drawn in this technology. */
function isDrawnIn({ extrusions, portSpecs }: Technology, cell: Cell): boolean {
  const layers = layerSummaries(cell);
  const isExtruded = (key: LayerKey): boolean =>
    extrusions.some((extrusion) => extrusion.layers.some((mask) => matchesLayer(key, mask)));
  // A file's one layer is its guides, even if the technology has a trench or a metal at that number.
  const isCore = (key: LayerKey): boolean =>
    cell.ports.length > 0 ||
    portSpecs.size === 0 ||
    [...portSpecs.values()].some(({ profiles }) => profiles[0].layer === key);
  if (coreLayers(cell).every((key) => isExtruded(key) && isCore(key))) return true;
  // The lowest layer may be the cladding around the core.
  return [...portSpecs.values()].some(({ profiles }) => {
    const [core, ...others] = profiles.map(({ layer }) => layers.get(layer)?.box);
    const surrounds = (box: typeof core): boolean =>
      !!core &&
      !!box &&
      box.left <= core.left &&
      box.right >= core.right &&
      box.bottom <= core.bottom &&
      box.top >= core.top;
    return cell.ports.length === 0 && others.length > 0 && others.every(surrounds);
  });
}

/** The stack of the SiEPIC kit, on those of its layers that the cell uses, for a design in another technology. */
function siepicStack(cell: Cell): ExtrusionDefinition[] {
  return resolveTechnology({ parameters: {}, technology: "siepic_ebeam" })
    .extrusions.filter(({ layers }) => layerSummaries(cell).get(layers[0])?.box)
    .map(({ name, layers, material, bottom, top }) => ({ name, layers, material, bottom, top }));
}

/** The layers of a file that are its guides, and what they are made of. */
export interface Core {
  layers: LayerKey[];
  material: string;
  /** In µm. */
  thickness: number;
}

/** How a cell of a file would stand in a design. */
interface ImportPlan {
  /** With the technology that the file calls for. */
  design: Design;
  fields: Pick<Extract<LayoutCell, { type: "imported" }>, "extrusions" | "detect_ends">;
  /** The one that was given or guessed. There is none where a known stack fits. */
  core?: Core;
  /** With the ports that it would have. */
  layout: Layout;
}

/** A larger cell is no single device, and its ends are not looked for unasked. */
const MOST_SEARCHED_CORNERS = 50_000;

/**
 * A design that has no layout yet takes the SiEPIC technology if the file calls for it. A file that fits no
 * technology gets 220 nm of silicon on its guides' layer. One that marks no ports gets the ends of its guides.
 * A `chosen` of null keeps to the technology, whether it fits or not.
 */
export function planImport(before: Design, cell: Cell, chosen?: Core | null): ImportPlan {
  const summaries = layerSummaries(cell);
  const isSiepic = MARKS.some((layer) => summaries.has(layer)) && siepicStack(cell).length > 0;
  const isFree = before.technology === undefined && Object.keys(before.layout_cells ?? {}).length === 0;
  const design: Design = isSiepic && isFree ? { ...before, technology: "siepic_ebeam" } : before;
  const shared = resolveTechnology(design);
  const guess =
    isSiepic || isDrawnIn(shared, cell)
      ? undefined
      : { layers: coreLayers(cell), material: "Si", thickness: 0.22 };
  const core = chosen === null ? undefined : (chosen ?? guess);
  const fields: ImportPlan["fields"] = {};
  if (core)
    fields.extrusions = [
      { name: "core", layers: core.layers, material: core.material, bottom: 0, top: core.thickness },
    ];
  else if (isSiepic && !shared.layers.has("PinRec")) fields.extrusions = siepicStack(cell);
  const layout_cells = { cell: { type: "drawn", extrusions: fields.extrusions } as const };
  const technology = new CellResolver({ ...design, layout_cells }).technologyOf("cell");
  const [marked, guides] = [outerPorts(cell), guideLayers(cell, technology)];
  const corners = guides.reduce((sum, key) => sum + summaries.get(key)!.points, 0);
  // The pins of a SiEPIC circuit may all be joined, which leaves it no ports on purpose.
  const isUnmarked = marked.length === 0 && !summaries.has(PIN_LAYER) && !summaries.has(EARLY_PIN_LAYER);
  const ends = isUnmarked && corners <= MOST_SEARCHED_CORNERS ? endsAtEdge(cell, guides) : [];
  if (ends.length > 0) fields.detect_ends = true;
  return { design, fields, core, layout: { cell: { ...cell, ports: [...marked, ...ends] }, technology } };
}

/** Stores a file in a design, with a cell for one of its own: by default the largest top cell. */
export function importLayout(
  before: Design,
  { library }: Pick<LayoutReading, "library">,
  fileName: string,
  cellName?: string,
  core?: Core | null,
): { design: Design; name: string } {
  const cell = findCell(library, cellName);
  const { design, fields } = planImport(before, cell, core);
  const free = (wanted: string, taken: Record<string, unknown> | undefined): string =>
    freeName(
      wanted.slice(0, LIMITS.nameLength - 6) || "layout",
      (name) => name === "__proto__" || !!own(taken, name),
    );
  const stored = storeLibrary(library, fileName);
  const known = Object.entries(design.layout_files ?? {}).find(([, { data }]) => data === stored.data);
  const [file, name] = [
    known?.[0] ?? free(stemOf(fileName), design.layout_files),
    free(cell.name, design.layout_cells),
  ];
  const entry: LayoutCell = { type: "imported", file, cell: cell.name, ...fields };
  const layout_files = { ...design.layout_files, [file]: known?.[1] ?? stored };
  return {
    design: { ...design, layout_files, layout_cells: { ...design.layout_cells, [name]: entry } },
    name,
  };
}
