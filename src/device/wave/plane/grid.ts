import { boxOf, outlinesOf } from "../../../layout/polygons.ts";
import * as C from "../../../numerics/complex.ts";
import type { Complex } from "../../../numerics/complex.ts";
import type { BoundaryKind } from "../settings.ts";
import { ORDER } from "./basis.ts";
import { type Direction, type Media, forEachEdge, spanOf } from "./plane.ts";

/** One axis of the grid. Cell c lies between `lines[c]` and `lines[c + 1]`, and has the nodes from c × ORDER on. */
export interface GridAxis {
  /** An absorbing cell is a sliver here, just outside the bounds, from which it takes its media. */
  lines: Float64Array;
  /** An absorbing cell's is complex. */
  sizes: Complex[];
  /** The cells from `first` up to `end` lie inside the bounds. */
  first: number;
  end: number;
  ends: readonly [BoundaryKind, BoundaryKind];
  isMirrored: boolean;
}

export const isAbsorbing = ({ first, end }: GridAxis, cell: number): boolean => cell < first || cell >= end;
export const nodesOf = ({ sizes }: GridAxis): number => sizes.length * ORDER + 1;

/** In wavelengths. Together they return under 10⁻³ of a wave's amplitude, from silicon's down to a grazing one. */
const ABSORBING_SIZES = [0.2, 0.8, 3.2];
const ABSORBING_ANGLE = 0.96;
const SLIVER = 1e-4;
/** How far past an absorbing side the geometry is read, in µm. */
export const OVERHANG = SLIVER * ABSORBING_SIZES.length;

/** How fast cells may grow with distance. */
const GRADING = 0.7;
/** With H normal to the plane the field has a kink at every edge, which smaller cells make up for. */
const KINK_REFINEMENT = 1.25;
/** A wave that a metal guides is up to about this much shorter than any in the media themselves. */
const PLASMON_SLOWING = 1.5;
/** Two lines that follow edges are at least this share of the smallest cell apart. */
const CLOSEST = 0.15;
const SHORTEST_FOLLOWED = 0.03;

export interface Sizing {
  wavelengths: readonly [shortest: number, longest: number];
  stepsPerWavelength: number;
  hasKinks: boolean;
}

interface Zone {
  from: number;
  to: number;
  size: number;
}

/** The cell size inside a medium, and at its edges, where a metal's field falls within a skin depth. */
export function sizesIn(
  medium: Media[number],
  { wavelengths, stepsPerWavelength }: Sizing,
): [number, number] {
  const rates = (part: (index: Complex) => number): number[] =>
    wavelengths.flatMap((at) => medium.permittivity(at).map((eps) => Math.max(1, part(C.sqrt(eps))) / at));
  const sizeFor = (all: number[]): number => ORDER / (stepsPerWavelength * Math.max(...all));
  return [sizeFor(rates(({ re }) => re)), sizeFor(rates(C.abs))];
}

function merged(zones: Zone[]): Zone[] {
  const all: Zone[] = [];
  for (const zone of zones.sort((a, b) => a.size - b.size || a.from - b.from)) {
    const last = all.at(-1);
    if (last?.size === zone.size && zone.from <= last.to + 1e-6) last.to = Math.max(last.to, zone.to);
    else all.push(zone);
  }
  return all;
}

/** Where cells must be small, and the length of edge that lies across the axis at each place. */
function survey(media: Media, direction: Direction, sizing: Sizing): [Zone[], Map<number, number>] {
  const [background, backgroundEdge] = sizesIn(media[0], sizing);
  const hasMetal = media.some((medium) =>
    medium.permittivity(sizing.wavelengths[1]).some(({ re }) => re < 0),
  );
  const slowing = sizing.hasKinks && hasMetal ? PLASMON_SLOWING : 1;
  const zones: Zone[] = [{ from: -Infinity, to: Infinity, size: background / slowing }];
  const edges = new Map<number, number>();
  for (const medium of media) {
    if (!medium.region) continue;
    const [size, ownEdge] = sizesIn(medium, sizing);
    const atEdge = Math.min(ownEdge, backgroundEdge) / (sizing.hasKinks ? KINK_REFINEMENT : 1);
    for (const outline of outlinesOf(medium.region)) {
      const [from, to] = spanOf(boxOf(outline)!, direction);
      zones.push({ from, to, size: size / slowing });
    }
    forEachEdge(medium.region, (u0, v0, u1, v1) => {
      const [from, to, across] = direction === 0 ? [u0, u1, v1 - v0] : [v0, v1, u1 - u0];
      if (Math.abs(across) < 1e-7) return;
      zones.push({ from: Math.min(from, to), to: Math.max(from, to), size: atEdge });
      if (Math.abs(to - from) < 1e-7) edges.set(from, (edges.get(from) ?? 0) + Math.abs(across));
    });
  }
  return [merged(zones), edges];
}

/** The longest edges get a line each. The others cut through cells. */
function followed(edges: Map<number, number>, low: number, high: number, closest: number): number[] {
  const kept = [low, high];
  const ranked = [...edges]
    .filter(([at, length]) => length >= SHORTEST_FOLLOWED && at > low && at < high)
    .map(([at, length]) => [at, Math.round(Math.log2(length))])
    .sort((a, b) => b[1] - a[1] || a[0] - b[0]);
  for (const [at] of ranked) if (kept.every((other) => Math.abs(other - at) >= closest)) kept.push(at);
  return kept.sort((a, b) => a - b);
}

/** Adds the lines after `low`, up to `high`, so that each cell holds an equal share of ∫ dx / size. */
function divide(low: number, high: number, zones: Zone[], smallest: number, lines: number[]): void {
  const largest = zones.reduce(
    (least, zone) => (zone.from <= low && zone.to >= high ? Math.min(least, zone.size) : least),
    Infinity,
  );
  const near = zones.filter(
    ({ from, to, size }) => size + GRADING * Math.max(0, from - high, low - to) < largest,
  );
  const samples = near.length === 0 ? 1 : 8 + 2 * Math.ceil((high - low) / smallest);
  const step = (high - low) / samples;
  const sums = new Float64Array(samples + 1);
  for (let i = 0; i < samples; i++) {
    const x = low + (i + 0.5) * step;
    let size = largest;
    for (const zone of near)
      size = Math.min(size, zone.size + GRADING * Math.max(0, zone.from - x, x - zone.to));
    sums[i + 1] = sums[i] + step / size;
  }
  const cells = Math.ceil(sums[samples]);
  for (let cell = 1, i = 0; cell < cells; cell++) {
    const wanted = (sums[samples] * cell) / cells;
    while (sums[i + 1] < wanted) i++;
    lines.push(low + step * (i + (wanted - sums[i]) / (sums[i + 1] - sums[i])));
  }
  lines.push(high);
}

export interface AxisPlan extends Pick<GridAxis, "ends" | "isMirrored"> {
  span: readonly [number, number];
}

export function makeAxis(media: Media, direction: Direction, plan: AxisPlan, sizing: Sizing): GridAxis {
  const { span, ends, isMirrored } = plan;
  const [zones, edges] = survey(media, direction, sizing);
  // Edges on the bounds are only where the regions were clipped.
  const inside = zones.filter(({ from, to }) => to > span[0] + 1e-6 && from < span[1] - 1e-6);
  const smallest = inside.reduce((least, { size }) => Math.min(least, size), Infinity);
  const low = isMirrored ? (span[0] + span[1]) / 2 : span[0];
  const keys = followed(edges, low, span[1], CLOSEST * smallest);
  let inner = [low];
  for (let i = 1; i < keys.length; i++) divide(keys[i - 1], keys[i], inside, smallest, inner);
  if (isMirrored)
    inner = [
      ...inner
        .slice(1)
        .reverse()
        .map((at) => 2 * low - at),
      ...inner,
    ];
  const middle = (sizing.wavelengths[0] + sizing.wavelengths[1]) / 2;
  const [before, after] = ends.map((kind) =>
    kind === "absorbing" ? ABSORBING_SIZES.map((size) => C.polar(size * middle, ABSORBING_ANGLE)) : [],
  );
  return {
    lines: Float64Array.from([
      ...before.map((_, i) => span[0] - SLIVER * (before.length - i)),
      ...inner,
      ...after.map((_, i) => span[1] + SLIVER * (i + 1)),
    ]),
    sizes: [...before.reverse(), ...inner.slice(1).map((at, i) => C.complex(at - inner[i])), ...after],
    first: before.length,
    end: before.length + inner.length - 1,
    ends,
    isMirrored,
  };
}
