import { type Box, type Point, distance, distanceToBox, distanceToOutline, regionAt } from "../geometry.ts";
import { outlinesOf } from "../section.ts";
import type { Optics } from "./optics.ts";

// Element sizes in radians of the fastest change that a mode can have there.
const IN_REGION = 2.6;
const AT_INTERFACE = 2.6;
const AT_CORNER = 0.16;
const IN_BARRIER = 4.5;
/** Far longer elements in a film of high index would have modes of their own. */
const MOST_RELIEF = 3;
/** How fast sizes grow with distance from an interface or a corner. */
const GROWTH = 1.3;
/** An outline that turns by less than about 25° has no corner. */
const STRAIGHT = -0.9;

/** The largest transverse wavenumber of a mode above the level `lowest`, in rad/µm. */
export const coreRate = ({ k, highest }: Optics, lowest: number): number =>
  k * Math.sqrt(Math.max(highest - lowest, 1e-4 * Math.abs(highest)));

interface Feature {
  size: number;
  distanceTo(point: Point): number;
}

/**
 * The element size for modes above the level `lowest`. With `absorbs`, the mesh must also carry a mode's
 * tail to where it radiates, and the radiation into the absorber outside `window`.
 */
export function elementSize(
  optics: Optics,
  lowest: number,
  absorbs: boolean,
  window: Box,
  frameSize: number,
): (point: Point) => number {
  const { section, k, levels, core, radius, invariant } = optics;
  const outlines = outlinesOf(section);
  const rate = coreRate(optics, lowest);
  const remoteness = (point: Point): number => (distanceToBox(core, point) * rate) / 6;
  const interfaces = interfacesOf(optics);
  const corners = cornersOf(optics).map(({ point, size }) => ({
    point,
    size: size * (1 + remoteness(point)) ** 2,
  }));
  const refinement = section.optical.refinement * (invariant ? 2 : 1);
  return (point) => {
    const far = remoteness(point);
    const region = regionAt(outlines, point);
    const excess = levels[region] - lowest / (1 + point.x / radius) ** 2;
    // Along a film, only a leak travels, and it is slower than the film's material allows.
    const isFilm =
      !invariant && levels[region] > optics.cladding && levels[region] === Math.max(...optics.plain[region]);
    const relief = Math.min(1 + far, absorbs ? (isFilm ? 2.5 : 1.3) : MOST_RELIEF);
    let size = excess > 0 ? (IN_REGION * relief) / (k * Math.sqrt(excess)) : Infinity;
    if (absorbs) size = Math.min(size, (IN_BARRIER * (1 + far / 3)) / rate);
    if (absorbs && distanceToBox(window, point) > 0) size = Math.min(size, frameSize);
    for (const face of interfaces)
      size = Math.min(size, face.size * (1 + far) + GROWTH * face.distanceTo(point));
    for (const corner of corners) size = Math.min(size, corner.size + GROWTH * distance(corner.point, point));
    return size / refinement;
  };
}

function interfacesOf({ section, survey, levels, k }: Optics): Feature[] {
  const contrast = levels.map(() => 0);
  for (const { triangles } of survey.edges) {
    const [a, b = a] = triangles.map((t) => survey.triangles[t].region);
    // The later shape is the one whose outline this is.
    contrast[Math.max(a, b)] = Math.max(contrast[Math.max(a, b)], Math.abs(levels[a] - levels[b]));
  }
  return section.shapes
    .map(({ outline }, i) => ({
      size: AT_INTERFACE / (k * Math.sqrt(contrast[i + 1])),
      distanceTo: (point: Point) => distanceToOutline(outline, point),
    }))
    .filter(({ size }) => size < Infinity);
}

/** The electric field is singular where an interface turns, the more so the higher the contrast. */
function cornersOf({ survey, levels, k }: Optics): { point: Point; size: number }[] {
  const meeting = survey.points.map(() => ({ towards: [] as Point[], levels: [] as number[] }));
  for (const { ends, triangles } of survey.edges) {
    const [a, b = a] = triangles.map((t) => levels[survey.triangles[t].region]);
    if (a === b) continue;
    ends.forEach((end, i) => {
      meeting[end].towards.push(survey.points[ends[1 - i]]);
      meeting[end].levels.push(a, b);
    });
  }
  return survey.points.flatMap((point, i) => {
    const [p, q, third] = meeting[i].towards;
    if (!q) return [];
    const cosine =
      ((p.x - point.x) * (q.x - point.x) + (p.y - point.y) * (q.y - point.y)) /
      (distance(p, point) * distance(q, point));
    if (!third && cosine < STRAIGHT) return [];
    const [low, high] = [Math.min(...meeting[i].levels), Math.max(...meeting[i].levels)];
    const strength = (high - low) / (Math.abs(high) + Math.abs(low));
    return [{ point, size: AT_CORNER / (strength * k * Math.sqrt(high - low)) }];
  });
}
