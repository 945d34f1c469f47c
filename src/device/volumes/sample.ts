import { findInterval } from "../../numerics/interpolate.ts";
import { AXES, type Axis, type Box, type Point, distanceToBox, regionAt } from "../geometry.ts";
import type { FieldMap } from "../physics/fields.ts";
import { type Area, SNAP } from "../physics/zones.ts";
import { type Grid, nodeOn, pointOf, siteIn } from "./grid.ts";

/** Points and widths that cover each cell along an axis, on either side of its node. */
function samplesAlong(grid: Grid, axis: Axis, spacing: number): [number, number][][] {
  const borders = grid.borders[axis];
  return Array.from(grid[axis], (node, i) =>
    [borders[i], borders[i + 1]].flatMap((border) => {
      const half = border - node;
      const count = Math.min(8, Math.ceil(Math.abs(half) / Math.min(spacing, 1e9)));
      return Array.from({ length: count }, (_, k): [number, number] => [
        node + (half * (k + 0.5)) / count,
        Math.abs(half) / count,
      ]);
    }),
  );
}

/** The mean of a function over each site. Sites whose node is outside `within` get zero. */
export function meanOver(
  grid: Grid,
  value: (point: Point, region: number) => number,
  { spacing = Infinity, within }: { spacing?: number; within?: Box } = {},
): Float64Array {
  const { sites, sitesAt, borders } = grid;
  const [alongX, alongY] = AXES.map((axis) => samplesAlong(grid, axis, spacing));
  const [sums, weights] = [new Float64Array(sites.count), new Float64Array(sites.count)];
  sitesAt.forEach((own, node) => {
    if (own.length === 0 || (within && distanceToBox(within, pointOf(grid, node)) > 0)) return;
    const [i, j] = [node % grid.x.length, Math.floor(node / grid.x.length)];
    const cell = (borders.x[i + 1] - borders.x[i]) * (borders.y[j + 1] - borders.y[j]);
    const isWhole = sites.area[own[0]] > cell * (1 - 1e-9);
    for (const [y, height] of alongY[j]) {
      for (const [x, width] of alongX[i]) {
        const point = { x, y };
        const site = isWhole ? own[0] : siteIn(grid, node, regionAt(grid.outlines, point));
        if (site < 0) continue;
        sums[site] += width * height * value(point, sites.region[site]);
        weights[site] += width * height;
      }
    }
    // A sliver beside a slanted edge may hold no sample.
    for (const site of own)
      sums[site] =
        weights[site] > 0 ? sums[site] / weights[site] : value(pointOf(grid, node), sites.region[site]);
  });
  return sums;
}

/** The nodes in an area or on its edge. */
export function nodesIn(grid: Grid, { box, regions }: Area): number[] {
  const touching = new Set(
    regions &&
      grid.facets
        .filter((facet) => facet.regions.some((region) => regions.includes(region)))
        .map(({ node }) => node),
  );
  return [...grid.sitesAt.keys()].filter(
    (node) =>
      grid.sitesAt[node].length > 0 &&
      distanceToBox(box, pointOf(grid, node)) <= 1.5 * SNAP &&
      (!regions ||
        touching.has(node) ||
        grid.sitesAt[node].some((site) => regions.includes(grid.sites.region[site]))),
  );
}

/** For a map: at each node the value of its largest site that has one, and otherwise NaN. */
export function atNodes({ sitesAt, sites }: Grid, valueAt: (site: number) => number): Float64Array {
  const values = new Float64Array(sitesAt.length).fill(NaN);
  for (let node = 0; node < values.length; node++) {
    let largest = -1;
    for (const site of sitesAt[node]) {
      const value = sites.area[site] > largest ? valueAt(site) : NaN;
      if (!Number.isNaN(value)) [values[node], largest] = [value, sites.area[site]];
    }
  }
  return values;
}

/** A vector at each site, from its part along each link. */
export function vectorsAt(
  { sites, links }: Grid,
  along: (link: number) => number,
): Record<Axis, Float64Array> {
  const zeros = (): Record<Axis, Float64Array> => ({
    x: new Float64Array(sites.count),
    y: new Float64Array(sites.count),
  });
  const [sums, weights] = [zeros(), zeros()];
  for (let link = 0; link < links.count; link++) {
    const [sum, weight, face] = [sums[links.axis[link]], weights[links.axis[link]], links.face[link]];
    const value = along(link) * face;
    sum[links.from[link]] += value;
    sum[links.to[link]] += value;
    weight[links.from[link]] += face;
    weight[links.to[link]] += face;
  }
  for (const axis of AXES) sums[axis] = sums[axis].map((sum, site) => sum / (weights[axis][site] || 1));
  return sums;
}

export const mapOf = ({ x, y, window, uniformAlong }: Grid, values: FieldMap["values"]): FieldMap => ({
  x,
  y,
  window,
  uniformAlong,
  values,
});

/** Moves amounts from the sites of one grid to those of another, region by region. What lies outside it is lost. */
export function transfer(from: Grid, to: Grid, amounts: Float64Array): Float64Array {
  const [alongX, alongY] = AXES.map((axis) => {
    const [own, other] = [from.borders[axis], to.borders[axis]];
    return Array.from(from[axis], (_, i) => {
      const overlaps: [number, number][] = [];
      for (let k = findInterval(other, own[i]); k + 1 < other.length && other[k] < own[i + 1]; k++) {
        const width = Math.min(own[i + 1], other[k + 1]) - Math.max(own[i], other[k]);
        if (width > 0) overlaps.push([k, width]);
      }
      return overlaps;
    });
  });
  const moved = new Float64Array(to.sites.count);
  amounts.forEach((amount, source) => {
    if (amount === 0) return;
    const node = from.sites.node[source];
    const shares: [number, number][] = [];
    let total = 0;
    for (const [j, height] of alongY[Math.floor(node / from.x.length)]) {
      for (const [i, width] of alongX[node % from.x.length]) {
        const site = siteIn(to, nodeOn(to, "x", i, j), from.sites.region[source]);
        if (site < 0) continue;
        const cell = (to.borders.x[i + 1] - to.borders.x[i]) * (to.borders.y[j + 1] - to.borders.y[j]);
        const share = (width * height * to.sites.area[site]) / cell;
        shares.push([site, share]);
        total += share;
      }
    }
    if (total > 0) for (const [site, share] of shares) moved[site] += (amount * share) / total;
  });
  return moved;
}

export function sumOf(values: ArrayLike<number>, weights?: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += weights ? values[i] * weights[i] : values[i];
  return sum;
}

export const largestOf = (values: Float64Array): number =>
  values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
