import { type Outline, boundsOf, extentOf } from "../geometry.ts";
import type { Optics } from "../modes/optics.ts";
import { type Section, failSection } from "../section.ts";

/** The outline with each x replaced by `offset + sign × x`. */
function moved(outline: Outline, sign: number, offset: number): Outline {
  const place = (x: number): number => offset + sign * x;
  if (outline.kind === "circle") return { ...outline, x: place(outline.x) };
  if (outline.kind === "polygon") {
    return { ...outline, points: outline.points.map(({ x, y }) => ({ x: place(x), y })) };
  }
  const ends = [place(outline.from), place(outline.to)];
  return { ...outline, from: Math.min(...ends), to: Math.max(...ends) };
}

/**
 * A guide beside its mirror image. The gap lies between the facing edges of the tallest shapes of the cores,
 * so that the slabs of two ribs merge. Flat layers are shared.
 */
export function pairOf({ section, coreRegions, invariant }: Optics, gap: number): Section {
  if (coreRegions.length === 0 || invariant === "x") {
    failSection(section, "pair", "has no core with edges, so it cannot be set beside a copy of itself.");
  }
  const cores = coreRegions.map((region) => section.shapes[region - 1].outline);
  const top = Math.max(...cores.map((core) => boundsOf(core).top));
  const shift = extentOf(cores.filter((core) => boundsOf(core).top === top)).right + gap / 2;
  const shapes = section.shapes.flatMap((shape) => {
    const { name, outline } = shape;
    if (outline.kind === "layer" && outline.axis === "y") return [shape];
    if (outline.kind === "layer" && !Number.isFinite(outline.to - outline.from)) {
      const reason =
        "fills a half-space on one side, so it cannot be set beside a copy of itself. Draw the pair.";
      failSection(section, "pair", reason);
    }
    return [
      { ...shape, outline: moved(outline, 1, -shift) },
      { ...shape, name: `${name} (copy)`, outline: moved(outline, -1, shift) },
    ];
  });
  const { window, boundaries } = section.optical;
  const { left, right: _, ...upright } = window;
  const optical = {
    ...section.optical,
    window: left === undefined ? upright : { ...upright, left: left - shift, right: shift - left },
    boundaries: { ...boundaries, right: boundaries.left },
  };
  return { ...section, shapes, optical };
}
