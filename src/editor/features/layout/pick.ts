import type { Outline } from "../../../device/geometry.ts";
import type { Box, Point } from "../../../layout/model.ts";
import { covers } from "../../../layout/polygons.ts";
import { boxesMeet, growBox } from "../../../layout/transform.ts";
import type { Overview } from "./geometry/overview.ts";
import { outlinesOfBox } from "./geometry/screen.ts";
import { keyOfInstance, layoutKey } from "./keys.ts";

/** In pixels. */
export const REACH = 6;

function distanceTo(line: readonly Point[], [x, y]: Point): number {
  let least = Infinity;
  line.forEach(([fromX, fromY], i) => {
    const [toX, toY] = line[i + 1] ?? line[i];
    const [dx, dy] = [toX - fromX, toY - fromY];
    const along = Math.min(Math.max(((x - fromX) * dx + (y - fromY) * dy) / (dx * dx + dy * dy) || 0, 0), 1);
    least = Math.min(least, Math.hypot(fromX + along * dx - x, fromY + along * dy - y));
  });
  return least;
}

const areaOf = ({ left, bottom, right, top }: Box): number => (right - left) * (top - bottom);

/** The key of what is under a point: a port, or else a line, or else the smallest area. */
export function pick({ ports, items }: Overview, point: Point, scale: number): string | undefined {
  const [[x, y], reach] = [point, REACH / scale];
  const port = ports.find((candidate) => Math.hypot(candidate.x - x, candidate.y - y) < 1.5 * reach);
  if (port) return layoutKey("port", port.name);
  const window = growBox({ left: x, right: x, bottom: y, top: y }, reach);
  const near = items
    .filter(({ box }) => boxesMeet(box, window))
    .sort((a, b) => areaOf(a.box) - areaOf(b.box));
  // A thin guide would be hard to hit exactly.
  const spots = [0, 0.3, -0.3, 0.6, -0.6].flatMap((step) => [
    [x + step * reach, y],
    [x, y + step * reach],
  ]);
  const found =
    near.find(({ line }) => line && distanceTo(line, point) < reach) ??
    near.find(({ area }) => area && spots.some(([atX, atY]) => covers(area, atX, atY)));
  return found?.key;
}

const MOST_MARKS = 2000;

/** What the pointer lines things up by: the ports of a circuit's parts, or the boxes of a cell's shapes. */
export function marksOf({ circuit, items, ports }: Overview, isWanted: (key: string) => boolean): Outline[] {
  const dot = ({ x, y }: { x: number; y: number }): Outline => ({ kind: "polygon", points: [{ x, y }] });
  const marks = circuit
    ? circuit.instances.filter((part) => isWanted(keyOfInstance(part))).flatMap((part) => part.ports.map(dot))
    : [
        ...items.filter(({ key }) => isWanted(key)).flatMap(({ box }) => outlinesOfBox(box)),
        ...ports.filter(({ name }) => isWanted(layoutKey("port", name))).map(dot),
      ];
  return marks.slice(0, MOST_MARKS);
}
