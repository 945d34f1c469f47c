// The narrowest lines and gaps of a layout's masks: distances between edges that face each other.
import type { Region } from "../../layout/model.ts";
import type { Layout } from "../../layout/resolve.ts";
import { extrude } from "../../layout/solids.ts";
import { forEachEdge } from "./plane/plane.ts";

/** In µm. A limit of 0 is none. */
export interface FeatureLimits {
  line: number;
  gap: number;
}

interface Shortfall {
  /** How much the worst feature is too narrow, in µm. */
  worst: number;
  /** A sum of squared shortfalls, in µm², which is smooth in the geometry. It starts `MARGIN` above the limits. */
  squares: number;
}

const MARGIN = 0.003;
/** Edges face each other when they are within 45° of opposite. */
const FACING = -Math.SQRT1_2;

interface Edge {
  x: number;
  y: number;
  cos: number;
  sin: number;
  length: number;
  left: number;
  right: number;
}

function edgesOf(mask: Region): Edge[] {
  const edges: Edge[] = [];
  forEachEdge(mask, (x, y, toX, toY) => {
    const length = Math.hypot(toX - x, toY - y);
    const [left, right] = [Math.min(x, toX), Math.max(x, toX)];
    edges.push({ x, y, cos: (toX - x) / length, sin: (toY - y) / length, length, left, right });
  });
  return edges.sort((a, b) => a.left - b.left);
}

/** Adds what `other` falls short by, over the stretch where it lies square across from `edge`. */
function addPair(edge: Edge, other: Edge, limits: FeatureLimits, sum: Shortfall): void {
  const slope = edge.cos * other.cos + edge.sin * other.sin;
  const start = (other.x - edge.x) * edge.cos + (other.y - edge.y) * edge.sin;
  const [from, to] = [Math.max(0, start + slope * other.length), Math.min(edge.length, start)];
  if (to - from < 1e-6) return;
  // Outlines run anticlockwise, so a gap lies on an edge's right.
  const distances = [from, to].map((at) => {
    const along = (at - start) / slope;
    return (
      (other.x + along * other.cos - edge.x) * edge.sin - (other.y + along * other.sin - edge.y) * edge.cos
    );
  });
  const limit = distances[0] + distances[1] > 0 ? limits.gap : limits.line;
  if (limit === 0) return;
  for (const distance of distances.map(Math.abs)) {
    sum.worst = Math.max(sum.worst, limit - distance);
    sum.squares += (Math.min(1, (to - from) / limit) * Math.max(0, limit + MARGIN - distance) ** 2) / 4;
  }
}

export function shortfallOf(layout: Layout, limits: FeatureLimits): Shortfall {
  const sum = { worst: 0, squares: 0 };
  const reach = Math.max(limits.line, limits.gap);
  if (reach === 0) return sum;
  // The ports' guides run on, so that a short stub of one is no narrow line.
  for (const { mask } of extrude(layout, { extendPorts: 2 * reach })) {
    const edges = mask ? edgesOf(mask) : [];
    edges.forEach((edge, i) => {
      for (let j = i + 1; j < edges.length && edges[j].left < edge.right + reach + MARGIN; j++) {
        if (edge.cos * edges[j].cos + edge.sin * edges[j].sin > FACING) continue;
        addPair(edge, edges[j], limits, sum);
        addPair(edges[j], edge, limits, sum);
      }
    });
  }
  return sum;
}
