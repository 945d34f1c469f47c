import type { ExtrusionDefinition, LayoutCell } from "../../design/layout-schema.ts";
import { LIMITS } from "../../design/limits.ts";
import { freeName, own } from "../../design/names.ts";
import type { Design } from "../../design/schema.ts";
import { findCell, layerSummaries } from "../../layout/hierarchy.ts";
import { type Cell, type LayerKey, layerNumbers, matchesLayer } from "../../layout/model.ts";
import { storeLibrary } from "../../layout/stored.ts";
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
  if (coreLayers(cell).every(isExtruded)) return true;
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

/**
 * Stores a file in a design, with a cell for one of its own: by default the largest top cell. A design that has
 * no layout yet takes the SiEPIC technology if the file calls for it. A file that fits no technology gets 220 nm
 * of silicon on its guides' layer, for the user to correct.
 */
export function importLayout(
  design: Design,
  { library }: Pick<LayoutReading, "library">,
  fileName: string,
  cellName?: string,
): { design: Design; name: string } {
  const cell = findCell(library, cellName);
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
  const isSiepic = MARKS.some((layer) => layerSummaries(cell).has(layer)) && siepicStack(cell).length > 0;
  const isFree = design.technology === undefined && Object.keys(design.layout_cells ?? {}).length === 0;
  const settled: Design = isSiepic && isFree ? { ...design, technology: "siepic_ebeam" } : design;
  const technology = resolveTechnology(settled);
  const entry: LayoutCell = { type: "imported", file, cell: cell.name };
  if (isSiepic ? !technology.layers.has("PinRec") : !isDrawnIn(technology, cell)) {
    const core = { name: "core", layers: coreLayers(cell), material: "Si", bottom: 0, top: 0.22 };
    entry.extrusions = isSiepic ? siepicStack(cell) : [core];
  }
  const layout_files = { ...design.layout_files, [file]: known?.[1] ?? stored };
  return {
    design: { ...settled, layout_files, layout_cells: { ...design.layout_cells, [name]: entry } },
    name,
  };
}
