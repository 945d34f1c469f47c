import { type Box, type Outline, type Point, extentOf, pathOf } from "../../../device/geometry.ts";

export interface Size {
  width: number;
  height: number;
}

/** On the screen, from its top left corner. */
export type Rectangle = Point & Size;

/** Which part of the plane shows, with y upwards. Both axes have one scale, in pixels to the µm. */
export interface Viewport extends Size {
  centre: Point;
  scale: number;
}

const [LEAST_SCALE, MOST_SCALE] = [1e-5, 2e5];
const held = (scale: number): number => Math.min(Math.max(scale, LEAST_SCALE), MOST_SCALE);

/** Clears a length of the dust of floating point. */
export const tidy = (length: number): number => Number(length.toFixed(9)) + 0;

export const toScreen = ({ centre, scale, width, height }: Viewport, { x, y }: Point): Point => ({
  x: width / 2 + (x - centre.x) * scale,
  y: height / 2 - (y - centre.y) * scale,
});

export const toPlane = ({ centre, scale, width, height }: Viewport, { x, y }: Point): Point => ({
  x: centre.x + (x - width / 2) / scale,
  y: centre.y - (y - height / 2) / scale,
});

export function visibleBox(view: Viewport, margin = 0): Box {
  const low = toPlane(view, { x: -margin, y: view.height + margin });
  const high = toPlane(view, { x: view.width + margin, y: -margin });
  return { left: low.x, right: high.x, bottom: low.y, top: high.y };
}

/** Shows the outlines, which fill at most `share` of the width and of the height. */
export function fitted(outlines: readonly Outline[], { width, height }: Size, share = 0.5): Viewport {
  const { left, right, bottom, top } = extentOf(outlines);
  const scale = share * Math.min(width / (right - left), (0.9 * height) / (top - bottom));
  return {
    width,
    height,
    centre: { x: (left + right) / 2, y: (bottom + top) / 2 },
    scale: held(Number.isFinite(scale) ? scale : height / 1.5),
  };
}

/** Zooms, and keeps the point under `pivot`, in pixels, where it is. */
export function zoomed(view: Viewport, factor: number, pivot = toScreen(view, view.centre)): Viewport {
  const next = { ...view, scale: held(view.scale * factor) };
  const [before, after] = [toPlane(view, pivot), toPlane(next, pivot)];
  return {
    ...next,
    centre: { x: view.centre.x + before.x - after.x, y: view.centre.y + before.y - after.y },
  };
}

/** Moves the picture by so many pixels. */
export const panned = (view: Viewport, by: Point): Viewport => ({
  ...view,
  centre: { x: view.centre.x - by.x / view.scale, y: view.centre.y + by.y / view.scale },
});

/** The least of 1, 2 or 5 times a power of ten, in µm, that spans so many pixels. */
export function roundStep(view: Viewport, pixels: number, multiples = [1, 2, 5]): number {
  const least = pixels / view.scale;
  const power = Math.floor(Math.log10(least));
  return [...multiples, 10].map((multiple) => Number(`${multiple}e${power}`)).find((step) => step >= least)!;
}

export function screenPath(view: Viewport, outline: Outline): string {
  if (outline.kind === "circle") {
    const [{ x, y }, r] = [toScreen(view, outline), outline.radius * view.scale];
    return `M${x - r} ${y}a${r} ${r} 0 0 0 ${2 * r} 0a${r} ${r} 0 0 0 ${-2 * r} 0Z`;
  }
  const points = pathOf(outline, visibleBox(view, 10)).map((point) => toScreen(view, point));
  return `M${points.map(({ x, y }) => `${x.toFixed(2)} ${y.toFixed(2)}`).join("L")}Z`;
}
