import { type CrossSection, DEVICE_LIMITS, type Shape } from "../design/device-schema.ts";
import { formatNumber } from "../design/format-number.ts";
import { LIMITS } from "../design/limits.ts";
import { freeName } from "../design/names.ts";
import { fail, quote } from "../design/problem.ts";
import { clamp } from "../numerics/real.ts";
import type { Point, Port, Region } from "./model.ts";
import { boxOf, outlinesOf, transformPoints } from "./polygons.ts";
import type { Layout } from "./resolve.ts";
import { type Solid, extrude, reachOf, sliceSolid } from "./solids.ts";
import { type Matrix, direction, invert } from "./transform.ts";

/** A piece of a solid in the upright plane of a cut. */
export interface CutPiece {
  name: string;
  material: string;
  /** Anticlockwise, as the distance along the line and the height. */
  points: Point[];
}

/** A stretch of height over which every wall is straight. Each list is start, end, start, end and so on. */
interface Band {
  bottom: number;
  top: number;
  below: number[];
  above: number[];
}

/** In µm: how far a wall may stray from a straight line, and the thinnest band. */
const STRAY = 2e-4;
const THINNEST_BAND = 1e-3;
/** How far past all else an endless solid is drawn, in µm. */
const BEYOND = 5;

/** Where a region covers the x axis of `frame`, from 0 to `length`. */
function spans(region: Region | undefined, frame: Matrix, length: number): number[] {
  if (!region) return [0, length];
  const crossings: number[] = [];
  for (const outline of outlinesOf(region)) {
    const points = transformPoints(outline, frame);
    for (let i = 0, j = points.length - 2; i < points.length; j = i, i += 2) {
      const [from, to] = [points[j + 1], points[i + 1]];
      if (from > 0 !== to > 0) crossings.push(points[j] + ((points[i] - points[j]) * from) / (from - to));
    }
  }
  const ends = crossings.sort((a, b) => a - b).map((s) => clamp(s, 0, length));
  return ends.filter((_, i) => ends[i | 1] - ends[i & ~1] > 1e-7);
}

function liesOn({ bottom, top, below, above }: Band, z: number, ends: number[]): boolean {
  const share = (z - bottom) / (top - bottom);
  return (
    below.length === ends.length &&
    above.length === ends.length &&
    ends.every((s, i) => Math.abs(below[i] + share * (above[i] - below[i]) - s) <= STRAY)
  );
}

/** Halves the height until the walls are straight. They bend where pieces join, or cross a curve aslant. */
function bandsOf(bottom: number, top: number, at: (z: number) => number[]): Band[] {
  const bands: Band[] = [];
  const add = (band: Band): void => {
    const z = (band.bottom + band.top) / 2;
    const middle = at(z);
    if (!liesOn(band, z, middle)) {
      if (band.top - band.bottom < 2 * THINNEST_BAND) bands.push({ ...band, below: middle, above: middle });
      else {
        add({ ...band, top: z, above: middle });
        add({ ...band, bottom: z, below: middle });
      }
      return;
    }
    const last = bands.at(-1);
    const joined = last && { ...last, top: band.top, above: band.above };
    const joins = joined && [last.above, band.below].every((ends) => liesOn(joined, band.bottom, ends));
    bands[bands.length - (joins ? 1 : 0)] = joins ? joined : band;
  };
  add({ bottom, top, below: at(bottom), above: at(top) });
  return bands;
}

interface Cut {
  length: number;
  solids: { solid: Solid; bands: Band[] }[];
}

function cut(layout: Layout, from: Point, to: Point, extendPorts: number): Cut {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  if (!(length >= THINNEST_BAND)) fail("cut", "A cut line needs two different ends.");
  const [cos, sin] = [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
  const frame = invert([cos, sin, -sin, cos, from[0], from[1]]);
  const solids = extrude(layout, { window: boxOf([...from, ...to]), extendPorts });
  const heights = [0, ...solids.flatMap(({ bottom, top }) => [bottom, top])].filter(Number.isFinite);
  const [lowest, highest] = [Math.min(...heights) - BEYOND, Math.max(...heights) + BEYOND];
  const bandsIn = (solid: Solid): Band[] =>
    bandsOf(Math.max(solid.bottom, lowest), Math.min(solid.top, highest), (z) =>
      spans(sliceSolid(solid, z), frame, length),
    );
  return { length, solids: solids.map((solid) => ({ solid, bands: bandsIn(solid) })) };
}

const trapezia = ({ bottom, top, below, above }: Band): Point[][] =>
  Array.from({ length: below.length / 2 }, (_, i) => [
    [below[2 * i], bottom],
    [below[2 * i + 1], bottom],
    [above[2 * i + 1], top],
    [above[2 * i], top],
  ]);

/** The solids in the upright plane through a line, in covering order. Distances are from its start. */
export function cutSolids(layout: Layout, from: Point, to: Point, { extendPorts = 0 } = {}): CutPiece[] {
  return cut(layout, from, to, extendPorts).solids.flatMap(({ solid: { name, material }, bands }) =>
    bands.flatMap(trapezia).map((points) => ({ name, material, points })),
  );
}

/** To a hundredth of a nanometre, which is tidy to read and to edit. */
const tidy = (value: number): number => Math.round(value * 1e5) / 1e5 + 0;
/** The mode solver takes anything thinner for a mistake. */
const THINNEST_SHAPE = 2e-4;

type Unnamed<S> = S extends Shape ? Omit<S, "name" | "material"> : never;

function shapeOf(corners: Point[], solid: Solid, length: number): Unnamed<Shape> | undefined {
  const [[left, y], [right], [topRight, top], [topLeft]] = corners;
  if (top - y < THINNEST_SHAPE || Math.max(right - left, topRight - topLeft) < THINNEST_SHAPE)
    return undefined;
  const spansAll = Math.max(left, topLeft) <= 0 && Math.min(right, topRight) >= length;
  if (spansAll && (Number.isFinite(solid.bottom) || Number.isFinite(solid.top))) {
    return {
      type: "layer",
      ...(Number.isFinite(solid.bottom) && { from: tidy(y) }),
      ...(Number.isFinite(solid.top) && { to: tidy(top) }),
    };
  }
  const [x, width] = [tidy((topLeft + topRight - length) / 2), tidy(topRight - topLeft)];
  const block = { x, y: tidy(y), width, height: tidy(top - y) };
  const [leftFoot, rightFoot] = [topLeft - left, right - topRight];
  if (Math.abs(leftFoot - rightFoot) < 2e-5 && Math.min(width, right - left) >= THINNEST_SHAPE) {
    const angle = Number(((Math.atan2(leftFoot + rightFoot, 2 * (top - y)) * 180) / Math.PI).toFixed(3));
    if (angle === 0) return { type: "rectangle", ...block };
    if (Math.abs(angle) <= 89) return { type: "trapezoid", ...block, sidewall_angle: angle };
  }
  return { type: "polygon", points: corners.map(([s, z]) => [tidy(s - length / 2), tidy(z)]) };
}

/** For the mode solver: x runs along the line from its middle, and y is the height. */
export function cutSection(layout: Layout, from: Point, to: Point): CrossSection {
  const reach = Math.max(0, ...layout.technology.extrusions.map(reachOf));
  const { length, solids } = cut(layout, from, to, 4 * reach + 0.01);
  const shapes: Shape[] = [];
  for (const { solid, bands } of solids) {
    for (const corners of bands.flatMap(trapezia)) {
      const shape = shapeOf(corners, solid, length);
      if (!shape) continue;
      if (shapes.length === DEVICE_LIMITS.shapes) {
        fail("too-large", `The cut meets more than ${DEVICE_LIMITS.shapes} shapes. Draw a shorter line.`);
      }
      const stem = solid.name.slice(0, LIMITS.nameLength - 4);
      const name = freeName(stem, (wanted) => shapes.some((other) => other.name === wanted));
      shapes.push({ name, material: solid.material, ...shape });
    }
  }
  const place = (point: Point): string => `(${point.map((value) => formatNumber(tidy(value))).join(", ")})`;
  const description = `Cut through ${quote(layout.cell.name)} from ${place(from)} to ${place(to)} µm`;
  return { description, background: layout.technology.background, shapes };
}

/** Across a port, as wide as its port spec's window, and as seen by light that enters there. */
export function portSection(layout: Layout, port: Port): CrossSection {
  const spec = port.spec === undefined ? undefined : layout.technology.portSpecs.get(port.spec);
  const half = (port.width + (spec ? spec.width - spec.profiles[0].width : 2)) / 2;
  const [cos, sin] = direction(port.angle);
  return cutSection(
    layout,
    [port.x + half * sin, port.y - half * cos],
    [port.x - half * sin, port.y + half * cos],
  );
}
