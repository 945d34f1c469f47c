import { LAYOUT_LIMITS } from "../design/layout-schema.ts";
import { clipToBox, combine, offset, weld } from "./boolean.ts";
import { CellBuilder } from "./builder.ts";
import { flattenLayer } from "./flatten.ts";
import { drawGuide } from "./guide.ts";
import type { Box, Cell, Polygons, Region } from "./model.ts";
import { Path } from "./path.ts";
import { NO_POLYGONS, boxOf, cornerCount, joinPolygons, polygonsOf, rectangle } from "./polygons.ts";
import type { Layout } from "./resolve.ts";
import type { Extrusion } from "./technology.ts";
import { DEGREE, direction, growBox } from "./transform.ts";

export interface Solid extends Extrusion {
  /** As drawn, before dilation. It is absent when the solid lies everywhere. */
  mask?: Region;
}

interface ExtrudeOptions {
  /** The solids are right inside this box, and may stop outside it. */
  window?: Box;
  /** How far each port's guide runs straight on, in µm. */
  extendPorts?: number;
}

export interface Slice {
  name: string;
  material: string;
  /** It is absent when the material lies everywhere. */
  region?: Region;
}

/** How far the solid's wall lies outside its mask at a height. */
const growthAt = ({ dilation, sidewallAngle, referenceHeight }: Extrusion, z: number): number =>
  sidewallAngle === 0 ? dilation : dilation + (referenceHeight - z) * Math.tan(sidewallAngle * DEGREE);

/** The furthest that a wall lies from its mask. */
export const reachOf = (extrusion: Extrusion): number =>
  Math.max(Math.abs(growthAt(extrusion, extrusion.bottom)), Math.abs(growthAt(extrusion, extrusion.top)));

function withLeads({ cell, technology }: Layout, length: number): Cell {
  const builder = new CellBuilder(cell.name).place(cell);
  for (const { x, y, angle, width, layer, spec, kind } of cell.ports) {
    const named = spec === undefined ? undefined : technology.portSpecs.get(spec);
    const fits = named && (layer === undefined || layer === named.profiles[0].layer);
    const profiles = fits ? named.profiles : layer === undefined ? [] : [{ layer, width, offset: 0 }];
    if (kind !== "optical") continue;
    // Off the right angles it starts a step of the grid inside, as the guide's end may have been rounded.
    const [[cos, sin], lap] = [direction(angle), angle % 90 === 0 ? 0 : technology.databaseUnit];
    const path = new Path({ x: x - lap * cos, y: y - lap * sin, angle, width }).straight(length + lap);
    drawGuide(builder, path, { profiles });
  }
  return builder.build();
}

/** How far past the cell a mask that lies everywhere is drawn, when something is cut out of it. In µm. */
const FAR = 1e4;

function maskOf(cell: Cell, extrusion: Extrusion, window: Box | undefined): Region | undefined {
  // A mitred corner moves several times as far as its walls.
  const bounds = window && growBox(window, 4 * reachOf(extrusion) + 0.01);
  const gather = (layers: string[]): Polygons => {
    const all = joinPolygons(
      layers.map((layer) => flattenLayer(cell, layer, bounds, LAYOUT_LIMITS.mergedPoints)),
    );
    return weld(bounds ? clipToBox(all, bounds) : all);
  };
  const removed = gather(extrusion.without);
  if (cornerCount(removed) === 0) return extrusion.layers.length > 0 ? gather(extrusion.layers) : undefined;
  const kept =
    extrusion.layers.length > 0
      ? gather(extrusion.layers)
      : polygonsOf([rectangle(bounds ?? growBox(boxOf(removed.points)!, FAR))]);
  return combine("difference", kept, removed);
}

/** In order: a later solid covers an earlier one. Those that are empty are left out. */
export function extrude(layout: Layout, { window, extendPorts = 0 }: ExtrudeOptions = {}): Solid[] {
  const cell = extendPorts > 0 ? withLeads(layout, extendPorts) : layout.cell;
  return layout.technology.extrusions
    .filter(({ bottom, top }) => top > bottom)
    .map((extrusion): Solid => ({ ...extrusion, mask: maskOf(cell, extrusion, window) }))
    .filter(({ mask }) => !mask || cornerCount(mask) > 0);
}

/** What a solid covers at a height, its two faces included. Undefined means everywhere. */
export function sliceSolid(solid: Solid, z: number): Region | undefined {
  if (z < solid.bottom || z > solid.top) return NO_POLYGONS;
  return solid.mask && offset(solid.mask, growthAt(solid, z));
}

/** The solids that reach a height, in covering order. */
export function sliceAt(solids: readonly Solid[], z: number): Slice[] {
  return solids
    .map((solid) => ({ name: solid.name, material: solid.material, region: sliceSolid(solid, z) }))
    .filter(({ region }) => !region || cornerCount(region) > 0);
}
