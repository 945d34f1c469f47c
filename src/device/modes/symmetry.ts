import { AXES, type Axis, SIDES_OF, TOLERANCE, boundsOf, extentOf, isMirrorImage } from "../geometry.ts";
import { type Section, failSection, outlinesOf } from "../section.ts";
import type { Optics } from "./optics.ts";

type Wall = "electric" | "magnetic";
/** What a mode sees on each mirror plane, or across a slab's uniform direction. */
export type Walls = Partial<Record<Axis, Wall>>;
/** For the mirror that reverses each axis: use it if it is there, do not, or keep the modes of one wall. */
export type Symmetry = Partial<Record<Axis, "auto" | "none" | Wall>>;

interface Mirror {
  centre: number;
  /** The region that each region turns into. */
  images: number[];
}

export type Mirrors = Partial<Record<Axis, Mirror>>;

/** Only the part of the section on the high side of each mirror is solved. */
export function findMirrors({ section, invariant, radius }: Optics, symmetry: Symmetry): Mirrors {
  const mirrors: Mirrors = {};
  for (const axis of AXES) {
    const wanted = symmetry[axis] ?? "auto";
    if (wanted === "none" || axis === invariant) continue;
    const isBent = axis === "x" && radius < Infinity;
    const mirror = isBent ? undefined : findMirror(section, axis);
    if (mirror) mirrors[axis] = mirror;
    else if (wanted !== "auto") {
      const cause = isBent ? "is bent, so it is" : "is";
      failSection(section, "symmetry", `${cause} not symmetric in ${axis}. Set that symmetry to "auto".`);
    }
  }
  return mirrors;
}

function findMirror(section: Section, axis: Axis): Mirror | undefined {
  const { shapes, optical } = section;
  const [low, high] = SIDES_OF[axis];
  const [from, to] = [optical.window[low], optical.window[high]];
  if (optical.boundaries[low] !== optical.boundaries[high] || (from === undefined) !== (to === undefined)) {
    return undefined;
  }
  const extent = extentOf(outlinesOf(section));
  const centre = ((from ?? extent[low]) + (to ?? extent[high])) / 2;
  const images = shapes.map((shape) =>
    shapes.findIndex(
      (other) =>
        other.material.name === shape.material.name &&
        isMirrorImage(shape.outline, other.outline, axis, centre),
    ),
  );
  const bounds = shapes.map(({ outline }) => boundsOf(outline));
  const mayOverlap = (i: number, j: number): boolean =>
    Object.values(SIDES_OF).every(
      ([a, b]) => Math.min(bounds[i][b], bounds[j][b]) - Math.max(bounds[i][a], bounds[j][a]) > TOLERANCE,
    );
  // Where different materials overlap, their images must cover each other in the same order.
  const keepsOrder = (i: number): boolean =>
    shapes.every(
      (other, j) =>
        j <= i ||
        images[i] < images[j] ||
        other.material.name === shapes[i].material.name ||
        !mayOverlap(i, j),
    );
  const isSymmetric = images.every((image, i) => image >= 0 && keepsOrder(i));
  return isSymmetric ? { centre, images: [0, ...images.map((image) => image + 1)] } : undefined;
}

/** Each family of modes, with those of the first TE and TM modes leading. */
export function familiesOf({ invariant }: Optics, mirrors: Mirrors, symmetry: Symmetry): Walls[] {
  const [across, up] = AXES.map((axis): (Wall | undefined)[] => {
    const wanted = symmetry[axis];
    if (wanted === "electric" || wanted === "magnetic") return [wanted];
    return mirrors[axis] || axis === invariant ? ["electric", "magnetic"] : [undefined];
  });
  const families = across.flatMap((x) => up.map((y) => ({ x, y })));
  return families.sort((a, b) => Number(a.x === a.y) - Number(b.x === b.y));
}
