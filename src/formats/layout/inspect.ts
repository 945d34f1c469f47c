import { formatNumber } from "../../design/format-number.ts";
import { formatCount } from "../../design/limits.ts";
import { mergedArea } from "../../layout/area.ts";
import { findCell, layerSummaries, ownCellCount, topCells } from "../../layout/hierarchy.ts";
import type { Cell } from "../../layout/model.ts";
import { outerPorts } from "../../layout/ports.ts";
import { tidy } from "../../numerics/real.ts";
import { FORMAT_NAMES, type LayoutReading } from "./files.ts";

interface LayerInspection {
  /** Overlaps count once. It is null where too many shapes overlap to be merged. */
  area_um2: number | null;
  /** Left, bottom, right and top. It is null for a layer of texts alone. */
  bbox_um: number[] | null;
  shapes: number;
  texts: number;
}

export function inspectLayers(cell: Cell, databaseUnit: number): Record<string, LayerInspection> {
  const onGrid = (value: number): number => tidy(Math.round(value / databaseUnit) * databaseUnit);
  const entries = Array.from(layerSummaries(cell), ([layer, { box, shapes, texts }]) => {
    const measured = mergedArea(cell, layer);
    // Lines of no width leave a trace of rounding.
    const area = measured !== undefined && measured < 1e-3 * databaseUnit ** 2 ? 0 : measured;
    const bbox = box && area !== 0 ? [box.left, box.bottom, box.right, box.top].map(onGrid) : null;
    return [
      layer,
      { area_um2: area === undefined ? null : tidy(area), bbox_um: bbox, shapes, texts },
    ] as const;
  });
  return Object.fromEntries(entries);
}

export function layerRows(layers: Record<string, LayerInspection>): [string, string][] {
  const counted = (count: number, what: string): string[] =>
    count === 0 ? [] : [`${formatCount(count)} ${what}${count === 1 ? "" : "s"}`];
  return Object.entries(layers).map(([layer, { area_um2: area, bbox_um: box, shapes, texts }]) => {
    const extent = box ? [`from (${box[0]}, ${box[1]}) to (${box[2]}, ${box[3]}) µm`] : [];
    const size =
      area === null ? ["too many overlap to measure"] : box ? [`${formatNumber(area, 7)} µm²`] : [];
    return [
      `Layer ${layer}`,
      [...counted(shapes, "shape"), ...counted(texts, "text"), ...size, ...extent].join(", "),
    ];
  });
}

const inspectPorts = (
  cell: Cell,
): { name: string; x_um: number; y_um: number; angle_deg: number; width_um: number }[] =>
  outerPorts(cell).map(({ name, x, y, angle, width }) => ({
    name,
    x_um: tidy(x),
    y_um: tidy(y),
    angle_deg: tidy(angle),
    width_um: tidy(width),
  }));

interface LayoutInspection {
  format: string;
  dbu_um: number;
  top_cells: string[];
  cell_count: number;
  has_context_cell: boolean;
  flattened_cell: string;
  layers: Record<string, LayerInspection>;
  ports: ReturnType<typeof inspectPorts>;
}

/** The layers are those of one cell, by default the top cell with the most shapes. */
export function inspectLayout(
  { library, format, hasContext }: LayoutReading,
  cellName?: string,
): LayoutInspection {
  const cell = findCell(library, cellName);
  return {
    format: FORMAT_NAMES[format],
    dbu_um: library.databaseUnit,
    top_cells: topCells(library).map(({ name }) => name),
    cell_count: ownCellCount(library),
    has_context_cell: hasContext,
    flattened_cell: cell.name,
    layers: inspectLayers(cell, library.databaseUnit),
    ports: inspectPorts(cell),
  };
}
