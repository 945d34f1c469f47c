import type { Placement } from "../design/schema.ts";
import { orientedSize, placePort } from "./geometry.ts";
import { type Box, type Node, movedBox, overlap } from "./graph.ts";
import { wirePoints } from "./wire.ts";

/** What each blemish costs, in pixels of wire. */
const COST = { corner: 30, crossing: 300, throughPart: 600, flip: 5 };

/** How untidy a drawing is, and how much of that is wires that cross each other or a part. */
export function untidiness(placements: ReadonlyMap<Node, Placement>): { total: number; clashes: number } {
  const wires: Box[][] = [];
  const bodies: Box[] = [];
  const seen = new Set<object>();
  let [total, clashes] = [0, 0];
  for (const [node, placement] of placements) {
    const { width, height } = orientedSize(node.symbol, placement);
    bodies.push(
      movedBox({ left: -width / 2, right: width / 2, top: -height / 2, bottom: height / 2 }, placement),
    );
    if (placement.rotation === 180) total += COST.flip;
    for (const end of node.ends) {
      const far = placements.get(end.other.node);
      if (!far || seen.has(end.other)) continue;
      seen.add(end);
      const points = wirePoints(placePort(end.port, placement), placePort(end.other.port, far));
      wires.push(
        points.slice(1).map(({ x, y }, i) => ({
          left: Math.min(x, points[i].x),
          right: Math.max(x, points[i].x),
          top: Math.min(y, points[i].y),
          bottom: Math.max(y, points[i].y),
        })),
      );
    }
  }
  wires.forEach((wire, i) => {
    wire.forEach((stretch, k) => {
      total += stretch.right - stretch.left + stretch.bottom - stretch.top + (k > 0 ? COST.corner : 0);
      for (const body of bodies) if (overlap(stretch, body)) clashes += COST.throughPart;
      for (let j = 0; j < i; j++)
        for (const other of wires[j]) if (overlap(stretch, other, 1)) clashes += COST.crossing;
    });
  });
  return { total: total + clashes, clashes };
}
