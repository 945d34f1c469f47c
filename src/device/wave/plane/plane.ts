import type { Box, Region } from "../../../layout/model.ts";
import { outlinesOf } from "../../../layout/polygons.ts";
import type { Complex } from "../../../numerics/complex.ts";
import type { Material } from "../../materials/material.ts";
import type { Axis } from "../settings.ts";

/** The plane that is solved has the axes u (0) and v (1). The third, w, is normal to it. */
export type Direction = 0 | 1;

export interface Medium {
  name: string;
  /** Along u, v and w. */
  permittivity(wavelength: number): Complex[];
}

/** The media that fill a box. Their regions do not overlap, and the first has none: it fills what is left. */
export type Media = readonly (Medium & { region?: Region })[];

export type Regions = readonly { region?: Region }[];

/** A material's z lies along the guide, which is taken as the layout's x. */
const MATERIAL_AXIS: Record<Axis, number> = { x: 2, y: 0, z: 1 };

export function permittivityAlong(material: Material, axes: readonly Axis[], wavelength: number): Complex[] {
  const own = material.permittivity(wavelength);
  return axes.map((axis) => own[MATERIAL_AXIS[axis]]);
}

export const spanOf = (box: Box, direction: Direction): [number, number] =>
  direction === 0 ? [box.left, box.right] : [box.bottom, box.top];

export function forEachEdge(
  region: Region,
  visit: (u0: number, v0: number, u1: number, v1: number) => void,
): void {
  for (const points of outlinesOf(region)) {
    for (let i = 0, j = points.length - 2; i < points.length; j = i, i += 2) {
      visit(points[j], points[j + 1], points[i], points[i + 1]);
    }
  }
}

interface Stretch {
  from: number;
  to: number;
  medium: number;
}

/** The media along a direction, where the other coordinate is `at`. They cover the whole line, in order. */
export function stretchesAlong(media: Regions, direction: Direction, at: number): Stretch[] {
  const found: Stretch[] = [];
  media.forEach(({ region }, medium) => {
    if (!region) return;
    const crossings: number[] = [];
    forEachEdge(region, (u0, v0, u1, v1) => {
      const [from, to] = direction === 0 ? [v0 - at, v1 - at] : [u0 - at, u1 - at];
      if (from > 0 === to > 0) return;
      const share = from / (from - to);
      crossings.push(direction === 0 ? u0 + share * (u1 - u0) : v0 + share * (v1 - v0));
    });
    crossings.sort((a, b) => a - b);
    for (let i = 1; i < crossings.length; i += 2)
      found.push({ from: crossings[i - 1], to: crossings[i], medium });
  });
  const all: Stretch[] = [];
  let reached = -Infinity;
  for (const stretch of found.sort((a, b) => a.from - b.from)) {
    if (stretch.from > reached) all.push({ from: reached, to: stretch.from, medium: 0 });
    all.push(stretch);
    reached = stretch.to;
  }
  return [...all, { from: reached, to: Infinity, medium: 0 }];
}

export const mediumAt = (media: Media, u: number, v: number): number =>
  stretchesAlong(media, 0, v).find(({ to }) => u < to)!.medium;
