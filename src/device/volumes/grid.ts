import { SIDES, type Side } from "../../design/device-schema.ts";
import { formatCount } from "../../design/limits.ts";
import { findInterval } from "../../numerics/interpolate.ts";
import {
  AXES,
  type Axis,
  type Box,
  type Outline,
  type Point,
  TOLERANCE,
  between,
  distance,
  distanceToBox,
  edgesOf,
  otherAxis,
  regionAt,
} from "../geometry.ts";
import { cutIntoPieces } from "../mesh/curves.ts";
import type { Model } from "../physics/model.ts";
import { axisOf } from "../physics/zones.ts";
import { failSection } from "../section.ts";
import type { Plan } from "./lines.ts";

/** A short stretch of an outline or of the window, within one node's cell. */
export interface Facet {
  node: number;
  middle: Point;
  length: number;
  /** On its two sides. The site is −1 in a region that is not solved, and outside the window. */
  regions: [number, number];
  sites: [number, number];
  /** Set on the window, where the first side is the inner one. */
  side?: Side;
}

/**
 * Finite volumes on a graded grid. Each node has a cell that reaches halfway to its neighbours, and a site for
 * each region in that cell. Areas and faces are those of the true outlines, so a slanted edge has no steps.
 */
export interface Grid {
  x: Float64Array;
  y: Float64Array;
  /** The borders of the cells. */
  borders: Record<Axis, Float64Array>;
  window: Box;
  uniformAlong?: Axis;
  outlines: readonly Outline[];
  /** Node (i, j) is `j * x.length + i`. */
  sitesAt: number[][];
  sites: { count: number; node: number[]; region: number[]; area: number[] };
  /** Between sites of one region at neighbouring nodes. `face` is the length of the border that they share. */
  links: { count: number; from: number[]; to: number[]; axis: Axis[]; face: number[]; length: number[] };
  facets: Facet[];
}

export interface Run {
  from: number;
  to: number;
  region: number;
}

export const pointOn = (axis: Axis, along: number, across: number): Point =>
  axis === "x" ? { x: along, y: across } : { x: across, y: along };

export const pointOf = ({ x, y }: Grid, node: number): Point => ({
  x: x[node % x.length],
  y: y[Math.floor(node / x.length)],
});

export const nodeOn = ({ x }: Pick<Grid, "x">, axis: Axis, along: number, across: number): number =>
  axis === "x" ? across * x.length + along : along * x.length + across;

export const siteIn = ({ sitesAt, sites }: Grid, node: number, region: number): number =>
  sitesAt[node].find((site) => sites.region[site] === region) ?? -1;

/** The regions, in order, on the line along `axis` whose other coordinate is `at`. */
export function runsAlong(
  outlines: readonly Outline[],
  axis: Axis,
  at: number,
  low: number,
  high: number,
): Run[] {
  const across = otherAxis(axis);
  const cuts = outlines.flatMap((outline) => {
    if (outline.kind !== "polygon")
      return outline.kind === "layer" && outline.axis === axis ? [outline.from, outline.to] : [];
    return edgesOf(outline.points)
      .filter(([a, b]) => a[across] > at !== b[across] > at)
      .map(([a, b]) => between(a, b, (at - a[across]) / (b[across] - a[across]))[axis]);
  });
  const runs: Run[] = [];
  let from = low;
  for (const to of [...cuts.filter((cut) => cut > low && cut < high).sort((a, b) => a - b), high]) {
    if (to - from < 1e-9) continue;
    const [region, last] = [regionAt(outlines, pointOn(axis, (from + to) / 2, at)), runs.at(-1)];
    if (last?.region === region) last.to = to;
    else runs.push({ from, to, region });
    from = to;
  }
  return runs;
}

function addLinks(grid: Grid, axis: Axis, isSolved: (region: number) => boolean): void {
  const { sites, links, sitesAt } = grid;
  const across = otherAxis(axis);
  const [nodes, borders] = [grid[axis], grid.borders[across]];
  const siteFor = (node: number, region: number): number => {
    const known = siteIn(grid, node, region);
    if (known >= 0) return known;
    sites.node.push(node);
    sites.region.push(region);
    sites.area.push(0);
    sitesAt[node].push(sites.count);
    return sites.count++;
  };
  for (let i = 0; i + 1 < nodes.length; i++) {
    const length = nodes[i + 1] - nodes[i];
    for (const run of runsAlong(
      grid.outlines,
      across,
      grid.borders[axis][i + 1],
      borders[0],
      borders[borders.length - 1],
    )) {
      if (!isSolved(run.region)) continue;
      for (let j = findInterval(borders, run.from); j + 1 < borders.length && borders[j] < run.to; j++) {
        const face = Math.min(run.to, borders[j + 1]) - Math.max(run.from, borders[j]);
        if (face < 1e-9) continue;
        const [from, to] = [
          siteFor(nodeOn(grid, axis, i, j), run.region),
          siteFor(nodeOn(grid, axis, i + 1, j), run.region),
        ];
        links.from.push(from);
        links.to.push(to);
        links.axis.push(axis);
        links.face.push(face);
        links.length.push(length);
        links.count++;
        // An area is ∮ (x − x_node) n_x ds. This is the part on the cell's border; facets add the rest.
        if (axis === "x") for (const site of [from, to]) sites.area[site] += (face * length) / 2;
      }
    }
  }
}

function addFacets(grid: Grid): void {
  const { window, outlines, borders, sites } = grid;
  const seen = new Set<string>();
  for (const { from, to } of cutIntoPieces(outlines, window)) {
    const [length, centre] = [distance(from, to), between(from, to, 0.5)];
    const key = [centre.x, centre.y, length].map((value) => Math.round(value / TOLERANCE + 0.137)).join();
    if (length < TOLERANCE || seen.has(key)) continue;
    seen.add(key);
    const normal = { x: (to.y - from.y) / length, y: (from.x - to.x) / length };
    const beside = (sign: number): Point => ({
      x: centre.x + 3 * TOLERANCE * sign * normal.x,
      y: centre.y + 3 * TOLERANCE * sign * normal.y,
    });
    const side = SIDES.find((one) => [from, to].every((end) => end[axisOf(one)] === window[one]));
    const sign = distanceToBox(window, beside(-1)) > 0 ? -1 : 1;
    const regions: [number, number] = [regionAt(outlines, beside(-sign)), regionAt(outlines, beside(sign))];
    if (!side && regions[0] === regions[1]) continue;
    const cuts = AXES.flatMap((axis) =>
      [...grid[axis], ...borders[axis]].map((at) => (at - from[axis]) / (to[axis] - from[axis])),
    );
    let start = 0;
    for (const end of [...cuts.filter((t) => t > 0 && t < 1).sort((a, b) => a - b), 1]) {
      const [middle, part] = [between(from, to, (start + end) / 2), (end - start) * length];
      start = end;
      if (part < 1e-9) continue;
      const i = findInterval(borders.x, middle.x);
      const node = nodeOn(grid, "x", i, findInterval(borders.y, middle.y));
      const [inner, outer] = [siteIn(grid, node, regions[0]), side ? -1 : siteIn(grid, node, regions[1])];
      const moment = (middle.x - grid.x[i]) * sign * normal.x * part;
      if (inner >= 0) sites.area[inner] += moment;
      if (outer >= 0) sites.area[outer] -= moment;
      if (inner >= 0 || outer >= 0)
        grid.facets.push({ node, middle, length: part, regions, sites: [inner, outer], side });
    }
  }
  sites.area = sites.area.map((area) => Math.max(area, 0));
}

interface Fineness {
  growth: number;
  refinement: number;
  /** At a refinement of 1, a grid that would have more nodes is made coarser. */
  usualNodes: number;
  /** More are refused. */
  mostNodes: number;
}

/** Nodes are cheap in one dimension. */
const FINER_IN_1D = 4;

export function buildGrid(
  model: Model,
  plan: Plan,
  { growth, refinement, usualNodes, mostNodes }: Fineness,
  isSolved: (region: number) => boolean = () => true,
): Grid {
  if (!plan.x.varies && !plan.y.varies) plan.y.varies = true;
  const uniformAlong = AXES.find((axis) => !plan[axis].varies);
  const usual = plan.x.lines(growth, 1).length * plan.y.lines(growth, 1).length;
  const scale = refinement * (uniformAlong ? FINER_IN_1D : Math.min(1, Math.sqrt(usualNodes / usual)));
  const [x, y] = AXES.map((axis) => plan[axis].lines(growth, scale));
  if (x.length * y.length > mostNodes) {
    const size = `needs a grid of ${formatCount(x.length * y.length)} nodes, and the limit is ${formatCount(mostNodes)}`;
    failSection(model.section, "mesh-size", `${size}. Lower the refinement, or narrow the window.`);
  }
  const bordersOf = (lines: Float64Array, axis: Axis): Float64Array =>
    Float64Array.from([
      plan[axis].low,
      ...lines.slice(1).map((at, i) => (at + lines[i]) / 2),
      plan[axis].high,
    ]);
  const grid: Grid = {
    x,
    y,
    borders: { x: bordersOf(x, "x"), y: bordersOf(y, "y") },
    window: plan.window,
    uniformAlong,
    outlines: model.outlines,
    sitesAt: Array.from({ length: x.length * y.length }, () => []),
    sites: { count: 0, node: [], region: [], area: [] },
    links: { count: 0, from: [], to: [], axis: [], face: [], length: [] },
    facets: [],
  };
  for (const axis of AXES) addLinks(grid, axis, isSolved);
  addFacets(grid);
  return grid;
}
