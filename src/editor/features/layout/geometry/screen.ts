import type { Outline } from "../../../../device/geometry.ts";
import type { Box, Polygons } from "../../../../layout/model.ts";
import type { Matrix } from "../../../../layout/transform.ts";
import type { Viewport } from "../../device/viewport.ts";

/** From µm to pixels, with y downwards. */
export const screenMatrix = ({ centre, scale, width, height }: Viewport): Matrix => [
  scale,
  0,
  0,
  -scale,
  width / 2 - centre.x * scale,
  height / 2 + centre.y * scale,
];

/** Browsers draw in single precision, which is still good to a hundredth of a pixel this far out. */
const FAR = 1e5;
/** In pixels. */
const NEAREST_CORNER = 0.5;

/** Sutherland and Hodgman's clipping, to the side of one line. */
function clipped(points: number[], axis: 0 | 1, sign: 1 | -1): number[] {
  const kept: number[] = [];
  for (let i = 0, j = points.length - 2; i < points.length; j = i, i += 2) {
    const [from, to] = [sign * points[j + axis] - FAR, sign * points[i + axis] - FAR];
    if (from > 0 !== to > 0) {
      const share = from / (from - to);
      kept.push(
        points[j] + share * (points[i] - points[j]),
        points[j + 1] + share * (points[i + 1] - points[j + 1]),
      );
    }
    if (to <= 0) kept.push(points[i], points[i + 1]);
  }
  return kept;
}

/** One polygon in pixels, without the corners that cannot be told apart. */
export function onScreen({ points, starts }: Polygons, index: number, [a, b, c, d, e, f]: Matrix): number[] {
  const kept: number[] = [];
  let [lastX, lastY, reach] = [Infinity, Infinity, 0];
  for (let i = 2 * starts[index]; i < 2 * starts[index + 1]; i += 2) {
    const x = a * points[i] + c * points[i + 1] + e;
    const y = b * points[i] + d * points[i + 1] + f;
    if (Math.abs(x - lastX) + Math.abs(y - lastY) < NEAREST_CORNER) continue;
    kept.push((lastX = x), (lastY = y));
    reach = Math.max(reach, Math.abs(x), Math.abs(y));
  }
  return reach <= FAR ? kept : clipped(clipped(clipped(clipped(kept, 0, 1), 0, -1), 1, 1), 1, -1);
}

/** A box as the viewport frames it. An empty cell gets some room to draw in. */
export function outlinesOfBox(box: Box | undefined): Outline[] {
  const { left, bottom, right, top } = box ?? { left: -10, bottom: -5, right: 10, top: 5 };
  const points = [
    { x: left, y: bottom },
    { x: right, y: top },
  ];
  return [{ kind: "polygon", points }];
}
