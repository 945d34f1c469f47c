import { clipToBox, combine } from "../../../layout/boolean.ts";
import { type CutPiece, cutSolids } from "../../../layout/cut.ts";
import type { Box, Point, Polygons } from "../../../layout/model.ts";
import { NO_POLYGONS, cornerCount, joinPolygons, polygonsOf } from "../../../layout/polygons.ts";
import type { Layout } from "../../../layout/resolve.ts";
import type { DeviceRequest } from "../request.ts";
import type { Axis } from "../settings.ts";
import { type Media, type Medium, permittivityAlong } from "./plane.ts";

/** The upright plane of a side view. */
export interface Cut {
  along: "x" | "y";
  at: number;
}

/** An endless solid is drawn to this height, in µm. */
const ENDLESS = 1e4;

/** The solids in the cut between two places along it, in the layout's coordinates. */
export function cutPieces(
  { cell, technology }: Layout,
  { along, at }: Cut,
  from: number,
  to: number,
): CutPiece[] {
  const extrusions = technology.extrusions.map((extrusion) => ({
    ...extrusion,
    bottom: Math.max(extrusion.bottom, -ENDLESS),
    top: Math.min(extrusion.top, ENDLESS),
  }));
  const [start, end] = [from, to].map((u): Point => (along === "x" ? [u, at] : [at, u]));
  const layout = { cell, technology: { ...technology, extrusions } };
  return cutSolids(layout, start, end, { extendPorts: to - from }).map((piece) => ({
    ...piece,
    points: piece.points.map(([s, z]) => [from + s, z]),
  }));
}

export function sideViewMedia(
  pieces: readonly CutPiece[],
  { along }: Cut,
  box: Box,
  request: DeviceRequest,
): Media {
  const runs: { material: string; outlines: number[][] }[] = [];
  for (const { material, points } of pieces) {
    if (runs.at(-1)?.material !== material) runs.push({ material, outlines: [] });
    runs.at(-1)!.outlines.push(points.flat());
  }
  const { background } = request.layout.technology;
  const regions = new Map<string, Polygons>();
  let above = NO_POLYGONS;
  for (const { material, outlines } of runs.reverse()) {
    const whole = clipToBox(polygonsOf(outlines), box);
    const visible = cornerCount(above) === 0 ? whole : combine("difference", whole, above);
    above = joinPolygons([above, whole]);
    if (material === background || cornerCount(visible) === 0) continue;
    const known = regions.get(material);
    regions.set(material, known ? combine("union", known, visible) : visible);
  }
  const axes: Axis[] = along === "x" ? ["x", "z", "y"] : ["y", "z", "x"];
  const mediumOf = (name: string): Medium => ({
    name,
    permittivity: (wavelength) => permittivityAlong(request.material(name), axes, wavelength),
  });
  return [mediumOf(background), ...[...regions].map(([name, region]) => ({ ...mediumOf(name), region }))];
}
