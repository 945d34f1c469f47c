import { LAYOUT_LIMITS } from "../design/layout-schema.ts";
import { weld } from "./boolean.ts";
import { flattenLayer, walk } from "./flatten.ts";
import { type Cell, type LayerKey, type Point, type Port, type Region, copiesOf } from "./model.ts";
import { turnBetween } from "./path.ts";
import { boxOf, cornerCount, covers, joinPolygons, outlinesOf } from "./polygons.ts";
import type { PortSpec } from "./technology.ts";
import { DEGREE, direction, normalAngle, transformPort } from "./transform.ts";

/** In µm: two steps of the usual grid. */
const SLACK = 0.002;
/** In degrees. Ports that are turned off the right angles have been rounded to the grid. */
const ASKEW = 2;
/** How far from square, in degrees, the sides of a guide may meet its end. */
const SQUARE = 10;
const MOST_PLACED_PORTS = 200_000;

/** Pairs the ports that lie on each other and face each other. Returns the index of each one's mate, or −1. */
export function matePorts(ports: readonly Port[], mustFace = true): number[] {
  const mates = ports.map(() => -1);
  const waiting = new Map<string, number[]>();
  ports.forEach((port, i) => {
    const [column, row] = [Math.round(port.x / SLACK), Math.round(port.y / SLACK)];
    const near = [-1, 0, 1].flatMap((dx) =>
      [-1, 0, 1].map((dy) => waiting.get(`${column + dx} ${row + dy}`) ?? []),
    );
    const fits = (j: number): boolean =>
      ports[j].kind === port.kind &&
      Math.hypot(ports[j].x - port.x, ports[j].y - port.y) <= SLACK &&
      (!mustFace || Math.abs(turnBetween(ports[j].angle + 180, port.angle)) <= ASKEW);
    const list = near.find((indices) => indices.some(fits));
    if (list) {
      mates[i] = list.splice(list.findIndex(fits), 1)[0];
      mates[mates[i]] = i;
    } else waiting.set(`${column} ${row}`, [...near[4].slice(-7), i]);
  });
  return mates;
}

const portCounts = new WeakMap<Cell, number>();

/** How many ports the outermost cells that have any would bring. */
function placedPortCount(cell: Cell): number {
  if (cell.ports.length > 0) return cell.ports.length;
  if (!portCounts.has(cell)) {
    const counts = cell.references.map((reference) => copiesOf(reference) * placedPortCount(reference.cell));
    portCounts.set(
      cell,
      counts.reduce((sum, count) => sum + count, 0),
    );
  }
  return portCounts.get(cell)!;
}

/** A cell's own ports or, if it has none, those of its parts that nothing joins, numbered from P0. */
export function outerPorts(top: Cell): Port[] {
  if (top.ports.length > 0 || placedPortCount(top) > MOST_PLACED_PORTS) return top.ports;
  const placed: Port[] = [];
  walk(
    top,
    (cell, matrix) => {
      for (const port of cell.ports) placed.push(transformPort(port, matrix));
      return cell.ports.length === 0;
    },
    undefined,
    (cell) => placedPortCount(cell) > 0,
  );
  const mates = matePorts(placed, false);
  const open = placed.filter((_, i) => mates[i] < 0);
  return new Set(open.map(({ name }) => name)).size === open.length ? open : numbered(open);
}

/** From left to right, and then upward. */
export function numbered(ports: readonly Port[]): Port[] {
  return ports
    .toSorted((a, b) => Math.round(a.x / SLACK) - Math.round(b.x / SLACK) || a.y - b.y)
    .map((port, i) => ({ ...port, name: `P${i}` }));
}

/** Every edge with a square corner at each end, as a port that faces outward. It has no name and no layer. */
export function squareEnds(region: Region): Port[] {
  const found: Port[] = [];
  for (const outline of outlinesOf(region)) {
    const corners = outline.length / 2;
    const corner = (i: number): Point => [outline[2 * (i % corners)], outline[2 * (i % corners) + 1]];
    const heading = (i: number): number =>
      Math.atan2(corner(i + 1)[1] - corner(i)[1], corner(i + 1)[0] - corner(i)[0]) / DEGREE;
    for (let i = 1; i <= corners; i++) {
      if ([i - 1, i].some((k) => Math.abs(turnBetween(heading(k), heading(k + 1)) - 90) > SQUARE)) continue;
      const [[x0, y0], [x1, y1]] = [corner(i), corner(i + 1)];
      const [x, y, width] = [(x0 + x1) / 2, (y0 + y1) / 2, Math.hypot(x1 - x0, y1 - y0)];
      found.push({ name: "", x, y, angle: normalAngle(heading(i) - 90), width, kind: "optical" });
    }
  }
  return found;
}

function beside({ x, y, angle }: Port, ahead: number, left = 0): Point {
  const [cos, sin] = direction(angle);
  return [x + ahead * cos - left * sin, y + ahead * sin + left * cos];
}

const flattened = (cell: Cell, layer: LayerKey): ReturnType<typeof flattenLayer> =>
  flattenLayer(cell, layer, undefined, LAYOUT_LIMITS.mergedPoints);

/**
 * The ends of guides that fit a port spec: edges as long as its core is wide, with square corners and
 * nothing of the core just ahead. Its other profiles must be there too, on those layers that the cell uses.
 */
export function detectPorts(cell: Cell, spec: PortSpec): Port[] {
  const [core, ...others] = spec.profiles.map((profile) => ({
    ...profile,
    polygons: flattened(cell, profile.layer),
  }));
  const region = weld(core.polygons);
  const steps = Array.from({ length: 16 }, (_, k) => ((k + 1) * spec.width) / 32);
  const fits = (end: Port): boolean =>
    Math.abs(end.width - core.width) <= SLACK &&
    !steps.some((ahead) => covers(region, ...beside(end, ahead))) &&
    others.every(
      ({ polygons, width }) =>
        cornerCount(polygons) === 0 ||
        [-1, 1].every((side) => covers(polygons, ...beside(end, -25 * SLACK, side * 0.45 * width))),
    );
  const ends = squareEnds(region).filter(fits);
  return numbered(ends.map((end) => ({ ...end, width: core.width, layer: core.layer, spec: spec.name })));
}

/** More ends than this on one side are the teeth of a grating. */
const MOST_ON_A_SIDE = 8;
/** In µm. A wider end is the back of a grating, or the side of a slab. */
const WIDEST_END = 6;

/** The square ends, of any width, that lie on the box around these layers and close something longer than it is wide. */
export function endsAtEdge(cell: Cell, layers: readonly LayerKey[]): Port[] {
  const masks = layers.map((layer) => flattened(cell, layer));
  const region = weld(joinPolygons(masks));
  const box = boxOf(region.points);
  if (!box) return [];
  const guides = squareEnds(region).filter(
    (end) =>
      end.width <= WIDEST_END &&
      [0.3, 0.6, 1.05].every((depth) => covers(region, ...beside(end, -depth * end.width))),
  );
  const ends = [box.right, box.top, box.left, box.bottom].flatMap((edge, side) => {
    const onSide = guides.filter(
      ({ x, y, angle }) =>
        Math.abs(turnBetween(angle, 90 * side)) <= ASKEW && Math.abs((side % 2 ? y : x) - edge) <= SLACK,
    );
    return onSide.length > MOST_ON_A_SIDE ? [] : onSide.map((end) => ({ ...end, angle: 90 * side }));
  });
  const layerOf = (end: Port): LayerKey | undefined =>
    layers.find((_, i) => covers(masks[i], ...beside(end, -SLACK)));
  return numbered(ends.map((end) => ({ ...end, width: Number(end.width.toFixed(4)), layer: layerOf(end) })));
}
