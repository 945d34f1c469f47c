import { ramerDouglasPeuckerD } from "clipper2-ts";
import type { StoredSData } from "../../design/data-schema.ts";
import { weld } from "../../layout/boolean.ts";
import { flattenLayer } from "../../layout/flatten.ts";
import { layerSummaries } from "../../layout/hierarchy.ts";
import { guideLayers } from "../../layout/imported.ts";
import { boxOf, outlinesOf } from "../../layout/polygons.ts";
import type { Layout } from "../../layout/resolve.ts";
import type { WavePort } from "./ports.ts";

/** More corners would only blur in a symbol, and would lengthen every link. */
const [MOST_READ, MOST_KEPT] = [20_000, 240];
/** How far the sketch may stray, as a share of the cell's length or width. */
const TOLERANCE = 0.004;

const rounded = (length: number): number => Number(length.toFixed(2)) + 0;

/** The guides seen from above, for the part's symbol. A device whose ports all face along y is laid on its side. */
export function sketchOf({ cell, technology }: Layout, ports: readonly WavePort[]): StoredSData["sketch"] {
  const layer = guideLayers(cell, technology).at(0);
  if (layer === undefined || layerSummaries(cell).get(layer)!.points > MOST_READ) return undefined;
  const region = weld(flattenLayer(cell, layer));
  const box = boxOf(region.points);
  if (!box) return undefined;
  const [width, height] = [box.right - box.left, box.top - box.bottom];
  const isUpright = ports.every(({ kind, facing }) => kind === "beam" || facing?.endsWith("y"));
  function placed(x: number, y: number): number[] {
    const [across, up] = [x - box!.left - width / 2, y - box!.bottom - height / 2];
    return (isUpright ? [up, -across] : [across, up]).map(rounded);
  }
  const outlines = outlinesOf(region).map((outline) => {
    const path = Array.from({ length: outline.length / 2 }, (_, i) => ({
      x: outline[2 * i] / width,
      y: outline[2 * i + 1] / height,
    }));
    return ramerDouglasPeuckerD(path, TOLERANCE).flatMap(({ x, y }) => placed(x * width, y * height));
  });
  if (outlines.flat().length > 2 * MOST_KEPT) return undefined;
  return { outlines, port_y: ports.filter(({ modes }) => modes > 0).map(({ x, y }) => placed(x, y)[1]) };
}
