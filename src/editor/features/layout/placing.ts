// Moves the parts and routes of a circuit's layout, in a draft of the circuit.
import { own } from "../../../design/names.ts";
import type { InstanceLayout, WireLayout } from "../../../design/route-schema.ts";
import type { Circuit, Scalar } from "../../../design/schema.ts";
import type { Scope } from "../../../design/scope.ts";
import type { Point } from "../../../layout/model.ts";
import { placeInstance } from "../../../layout/netlist/edits.ts";
import type { PlacedInstance, PlacedRoute } from "../../../layout/netlist/placed.ts";
import { apply, invert, matrixOf } from "../../../layout/transform.ts";
import { tidy } from "../device/viewport.ts";
import { type Turn, shiftedPoint } from "./edits.ts";

export const placementOf = (circuit: Circuit, name: string): InstanceLayout | undefined =>
  own(circuit.instances, name)?.layout ?? own(circuit.layout?.extras, name);

/** Parts that are connected move as one, so one of each group is enough. */
export const leadersOf = (parts: PlacedInstance[]): PlacedInstance[] =>
  parts.filter((part) => parts.find(({ name }) => name === part.name || part.group.includes(name)) === part);

export function movePart(circuit: Circuit, placed: PlacedInstance, by: Point): void {
  const given = placementOf(circuit, placed.name);
  if (given?.origin) given.origin = shiftedPoint(given.origin, by);
  else placeInstance(circuit, placed, { x: placed.x + by[0], y: placed.y + by[1] });
}

/** Turns it about the middle of its box, or mirrors it there. */
export function turnPart(circuit: Circuit, placed: PlacedInstance, by: Turn): void {
  const matrix = (pose: typeof placed): ReturnType<typeof matrixOf> =>
    matrixOf({ ...pose, magnification: 1 });
  const { left, bottom, right, top } = placed.box;
  const middle = apply(invert(matrix(placed)), (left + right) / 2, (bottom + top) / 2);
  // The layout may not yet show the last press of a key, but the design does.
  const { origin, rotation = 0, x_reflection: mirror = false } = placementOf(circuit, placed.name) ?? {};
  const [x, y] = origin ?? [];
  const isPlain = typeof x === "number" && typeof y === "number" && typeof rotation === "number";
  const before = isPlain ? { ...placed, x, y, rotation, mirror } : placed;
  const after =
    typeof by === "string"
      ? { ...before, rotation: (by === "across" ? 180 : 0) - before.rotation, mirror: !before.mirror }
      : { ...before, rotation: before.rotation + by };
  const [from, to] = [apply(matrix(before), ...middle), apply(matrix(after), ...middle)];
  const back: Point = [from[0] - to[0], from[1] - to[1]];
  const kept = origin && shiftedPoint(origin, back);
  placeInstance(circuit, placed, { ...after, x: before.x + back[0], y: before.y + back[1] });
  if (kept && !isPlain) placementOf(circuit, placed.name)!.origin = kept;
}

/** The leg between two corners that lies within reach of a point, by the index of the first. */
export function legAt({ corners }: PlacedRoute, [x, y]: Point, reach: number): number | undefined {
  const isNear = (value: number, a: number, b: number): boolean =>
    value >= Math.min(a, b) - reach && value <= Math.max(a, b) + reach;
  const leg = corners
    .slice(1)
    .findIndex((to, i) => isNear(x, corners[i][0], to[0]) && isNear(y, corners[i][1], to[1]));
  return leg < 0 ? undefined : leg;
}

/** The route's corners, with one leg moved across itself. */
export function withLegMoved({ corners }: PlacedRoute, leg: number, [dx, dy]: Point): [number, number][] {
  const [from, to] = [corners[leg], corners[leg + 1]];
  const by: Point = Math.abs(to[0] - from[0]) > Math.abs(to[1] - from[1]) ? [0, dy] : [dx, 0];
  return corners.map(
    (corner, i) => shiftedPoint(corner, i === leg || i === leg + 1 ? by : [0, 0]) as [number, number],
  );
}

/** Waypoints for the route with one leg moved. Those that it has keep their expressions. */
export function steeredWaypoints(
  route: PlacedRoute,
  given: WireLayout["waypoints"] = [],
  scope: Scope,
  leg: number,
  by: Point,
): [Scalar, Scalar][] {
  const moved = withLegMoved(route, leg, by);
  const values = given.map((point) => point.map((scalar) => scope.number(scalar, "µm", "A waypoint")));
  const indices = route.corners.map(([x, y]) =>
    values.findIndex(([atX, atY]) => Math.hypot(atX - x, atY - y) < 1e-3),
  );
  const points = route.corners.map(([x, y], i) =>
    indices[i] < 0
      ? moved[i]
      : shiftedPoint(given[indices[i]], [tidy(moved[i][0] - x), tidy(moved[i][1] - y)]),
  );
  if (indices[leg] < 0 || indices[leg + 1] < 0) return points;
  return given.with(indices[leg], points[leg]).with(indices[leg + 1], points[leg + 1]);
}
