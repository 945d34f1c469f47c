import {
  ClipType,
  EndType,
  FillRule,
  JoinType,
  type Paths64,
  booleanOp,
  inflatePaths,
  simplifyPaths,
} from "clipper2-ts";
import { LAYOUT_LIMITS } from "../design/layout-schema.ts";
import { formatCount } from "../design/limits.ts";
import { fail } from "../design/problem.ts";
import type { Box, Polygons, Region } from "./model.ts";
import {
  NO_POLYGONS,
  boxOf,
  convexHull,
  cornerCount,
  outlinesOf,
  polygonsOf,
  rectangle,
  signedArea,
} from "./polygons.ts";
import { growBox } from "./transform.ts";

/** Clipper works in whole numbers. With this many to a µm, results can be differentiated by finite steps. */
const FINE = 1e8;
/** How far a chord may lie from its curve, in µm. */
export const CHORD_ERROR = 5e-4;
/** A sharp corner that would reach further than this many distances is cut off. */
const MITRE_LIMIT = 4;

const OPERATIONS = {
  union: ClipType.Union,
  intersection: ClipType.Intersection,
  difference: ClipType.Difference,
  xor: ClipType.Xor,
} as const;

type Operation = keyof typeof OPERATIONS;

function toPaths(polygons: Polygons, perMicron: number): Paths64 {
  if (cornerCount(polygons) > LAYOUT_LIMITS.mergedPoints) {
    const [count, limit] = [cornerCount(polygons), LAYOUT_LIMITS.mergedPoints].map(formatCount);
    fail("too-large", `That would merge ${count} corners, and the limit is ${limit}. Take a smaller part.`);
  }
  return outlinesOf(polygons).map((outline) => {
    const path = [];
    for (let i = 0; i < outline.length; i += 2) {
      path.push({ x: Math.round(outline[i] * perMicron), y: Math.round(outline[i + 1] * perMicron) });
    }
    return path;
  });
}

/** Drops the corners that lie on the line between their neighbours, which merging leaves behind. */
function fromPaths(paths: Paths64, perMicron: number): Region {
  const outlines = paths.map((path) => {
    const outline: number[] = [];
    let before = path[path.length - 1];
    path.forEach((corner, i) => {
      const after = path[(i + 1) % path.length];
      if ((corner.x - before.x) * (after.y - corner.y) === (corner.y - before.y) * (after.x - corner.x))
        return;
      outline.push(corner.x / perMicron, corner.y / perMicron);
      before = corner;
    });
    return outline;
  });
  return polygonsOf(outlines.filter(({ length }) => length >= 6));
}

export function combine(operation: Operation, a: Polygons, b: Polygons, perMicron = FINE): Region {
  const paths = booleanOp(
    OPERATIONS[operation],
    toPaths(a, perMicron),
    toPaths(b, perMicron),
    FillRule.NonZero,
  );
  return fromPaths(paths, perMicron);
}

export const merge = (polygons: Polygons, perMicron = FINE): Region =>
  combine("union", polygons, NO_POLYGONS, perMicron);

export const clipToBox = (polygons: Polygons, box: Box, perMicron = FINE): Region =>
  combine("intersection", polygons, polygonsOf([rectangle(box)]), perMicron);

/** Moves every edge outward, or inward for a negative distance. */
export function offset(region: Region, distance: number, corners: "sharp" | "round" = "sharp"): Region {
  if (Math.abs(distance) * FINE < 1 || cornerCount(region) === 0) return region;
  const join = corners === "round" ? JoinType.Round : JoinType.Miter;
  // An edge a few steps of the grid long has no true direction, and its mitres would be spikes.
  const paths = simplifyPaths(toPaths(region, FINE), 4);
  return fromPaths(
    inflatePaths(paths, distance * FINE, join, EndType.Polygon, MITRE_LIMIT, CHORD_ERROR * FINE),
    FINE,
  );
}

const CRACK = 1e-6;

/** Merges, and closes the cracks that rounding leaves between abutting shapes. Shrinking would widen them. */
export function weld(polygons: Polygons): Region {
  const merged = merge(polygons);
  return mayHaveCracks(merged) ? offset(offset(merged, CRACK), -CRACK) : merged;
}

/** Where every edge lies along an axis, a crack needs two that are nearly in line, or that are in line and meet. */
function mayHaveCracks(region: Region): boolean {
  const edges: [at: number, from: number, to: number][][] = [[], []];
  for (const outline of outlinesOf(region)) {
    for (let i = 0, j = outline.length - 2; i < outline.length; j = i, i += 2) {
      const axis = outline[i] === outline[j] ? 0 : 1;
      if (outline[i + axis] !== outline[j + axis]) return true;
      const ends = [outline[i + 1 - axis], outline[j + 1 - axis]];
      edges[axis].push([outline[i + axis], Math.min(...ends), Math.max(...ends)]);
    }
  }
  return edges.some((list) =>
    list
      .sort((a, b) => a[0] - b[0] || a[1] - b[1])
      .some(
        ([at, from], i) =>
          i > 0 && (at === list[i - 1][0] ? from <= list[i - 1][2] : at - list[i - 1][0] < 4 * CRACK),
      ),
  );
}

/** The convex outline around the polygons, or their box, `distance` further out. */
export function envelope(polygons: Polygons, distance = 0, box = false): Region {
  const bounds = boxOf(polygons.points);
  if (!bounds) return NO_POLYGONS;
  return offset(polygonsOf([box ? rectangle(bounds) : convexHull(polygons.points)]), distance);
}

const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];

/** Cuts a region into polygons that have no holes and at most `most` corners. */
export function simplePieces(region: Region, most = Infinity, perMicron = FINE): Float64Array[] {
  const outlines = outlinesOf(region);
  const holes = outlines
    .flatMap((outline) => (signedArea(outline) < 0 ? boxOf(outline)! : []))
    .filter(({ left, right }) => (right - left) * perMicron > 1.5);
  const long = outlines.find(({ length }) => length > 2 * most);
  if (holes.length === 0 && !long) return outlines.filter((outline) => signedArea(outline) > 0);
  const all = growBox(boxOf(region.points)!, 1);
  const { left, bottom, right, top } = long ? boxOf(long)! : all;
  const x = holes.length > 0 ? median(holes.map((hole) => (hole.left + hole.right) / 2)) : (left + right) / 2;
  const y = (bottom + top) / 2;
  const halves =
    holes.length > 0 || right - left > top - bottom
      ? [{ right: x }, { left: x }]
      : [{ top: y }, { bottom: y }];
  return halves.flatMap((half) =>
    simplePieces(clipToBox(region, { ...all, ...half }, perMicron), most, perMicron),
  );
}
