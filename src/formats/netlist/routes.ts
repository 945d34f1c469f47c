import type { PortReference } from "../../design/names.ts";
import { USUAL_RADIUS, eulerLength, radiusOf, toNanometre } from "./estimates.ts";
import { Given } from "./given.ts";
import { type SourceCircuit, type SourceLink, type SourcePart, Table } from "./source.ts";

/** A point on the chip in µm, and the direction in which a port there faces, in degrees. */
type Spot = [x: number, y: number, angle: number];

/** A cell is mirrored about its x axis, turned, then moved. */
interface Pose {
  at: Spot;
  mirror: boolean;
}

/** The longest chain of parts that are placed by each other. */
const CHAIN = 500;

function mmiPorts(given: Given, inputs: number): Spot[] {
  const [taper, body] = [given.length("length_taper") ?? 10, given.length("length_mmi") ?? 5.5];
  const y = ((given.length("gap_mmi") ?? 0.25) + (given.length("width_taper") ?? 1)) / 2;
  const left = (inputs === 1 ? [0] : [-y, y]).map((at): Spot => [-taper, at, 180]);
  return [...left, [body + taper, y, 0], [body + taper, -y, 0]];
}

/** Where o1, o2… lie in the cells whose outlines follow from their settings. */
function portsOf(part: SourcePart): Spot[] {
  const given = new Given(part);
  const component = part.component.toLowerCase();
  if (component === "mmi1x2" || component === "mmi2x2") return mmiPorts(given, Number(component[3]));
  if (component === "ebeam_y_1550")
    return [
      [-7.4, 0, 180],
      [7.4, 2.75, 0],
      [7.4, -2.75, 0],
    ];
  if (/^(straight|taper|straight_heater_metal)$/.test(component))
    return [
      [0, 0, 180],
      [given.length("length") ?? (component.includes("heater") ? 320 : 10), 0, 0],
    ];
  if (component === "coupler") {
    const [length, dx, dy] = [
      given.length("length") ?? 20,
      given.length("dx") ?? 10,
      given.length("dy") ?? 4,
    ];
    const middle = ((given.length("gap") ?? 0.236) + 0.5) / 2;
    return [
      [-dx, middle - dy / 2, 180],
      [-dx, middle + dy / 2, 180],
      [length + dx, middle + dy / 2, 0],
      [length + dx, middle - dy / 2, 0],
    ];
  }
  if (component !== "bend_euler" && component !== "bend_circular") return [];
  const [radius, angle] = [radiusOf(given), given.number("angle") ?? 90];
  const [x, y] = turn([0, -Math.sign(angle) * radius, 0], angle);
  return [
    [0, 0, 180],
    [x, y + Math.sign(angle) * radius, angle],
  ];
}

function turn([x, y, angle]: Spot, degrees: number): Spot {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return [x * cos - y * sin, x * sin + y * cos, angle + degrees];
}

function posed([x, y, angle]: Spot, { at, mirror }: Pose): Spot {
  const spot = turn(mirror ? [x, -y, -angle] : [x, y, angle], at[2]);
  return [spot[0] + at[0], spot[1] + at[1], spot[2]];
}

const UNKNOWN: Spot = [NaN, NaN, NaN];

/** Finds ports on the chip as gdsfactory places them. What cannot be known is NaN. */
function portFinder({ parts, links }: SourceCircuit): (port: PortReference) => Spot {
  const poses = new Map<string, Pose>();
  const moves = new Map(links.filter((link) => link.moves).map((link) => [link.from.instance, link]));
  const local = ({ instance, port }: PortReference): Spot => {
    const part = parts.get(instance);
    return (part && /^o\d+$/.test(port) ? portsOf(part)[Number(port.slice(1)) - 1] : undefined) ?? UNKNOWN;
  };
  const find = (port: PortReference, depth: number): Spot => {
    if (!poses.has(port.instance)) {
      poses.set(port.instance, { at: UNKNOWN, mirror: false });
      if (depth < CHAIN && parts.has(port.instance))
        poses.set(port.instance, poseOf(port.instance, depth + 1));
    }
    return posed(local(port), poses.get(port.instance)!);
  };

  function poseOf(instance: string, depth: number): Pose {
    const { placement = new Table(), shift = [0, 0] } = parts.get(instance)!;
    const get = (key: string): unknown => placement.get(key) ?? undefined;
    const [anchor, flip, move] = [get("port"), get("mirror"), moves.get(instance)];
    const mirror = Boolean(flip);
    const about = (spot: Spot, [x, y, angle]: Spot): Pose => {
      const offset = posed(spot, { at: [0, 0, angle], mirror });
      return { at: [x - offset[0], y - offset[1], angle], mirror };
    };
    if (move && get("x") === undefined) {
      const [own, [x, y, angle]] = [local(move.from), find(move.to, depth)];
      return about(own, [x, y, angle + 180 - (mirror ? -own[2] : own[2])]);
    }
    // These go by the cell's outline, which only the design kit knows.
    if (["xmin", "xmax", "ymin", "ymax"].some((key) => get(key) !== undefined) || typeof flip === "string")
      return { at: UNKNOWN, mirror };
    const coordinate = (axis: 0 | 1): number => {
      const value = get("xy"[axis]) ?? 0;
      const [other, port] = typeof value === "string" ? value.split(",").map((word) => word.trim()) : [];
      return (
        (port ? find({ instance: other, port }, depth)[axis] : Number(value)) +
        Number(get(`d${"xy"[axis]}`) ?? 0) +
        shift[axis]
      );
    };
    const rotation = Number(get("rotation") ?? 0);
    if (typeof anchor !== "string") return about([0, 0, 0], [coordinate(0), coordinate(1), rotation]);
    // About a port, the mirror swaps left and right after the turn.
    return about(local({ instance, port: anchor }), [
      coordinate(0),
      coordinate(1),
      mirror ? 180 - rotation : rotation,
    ]);
  }
  return (port) => find(port, 0);
}

type Corner = [x: number, y: number];

/** The points that a route's `waypoints` or `steps` make it pass. */
function waypointsOf(settings: Table, [x, y]: Spot): Corner[] {
  const [points, steps] = [settings.get("waypoints"), settings.get("steps")];
  if (Array.isArray(points))
    return points.map((point: unknown) =>
      Array.isArray(point) ? [Number(point[0]), Number(point[1])] : [NaN, NaN],
    );
  return (Array.isArray(steps) ? steps : []).map((step: unknown) => {
    if (!(step instanceof Table)) return [NaN, NaN];
    x = Number(step.get("x") ?? x) + Number(step.get("dx") ?? 0);
    y = Number(step.get("y") ?? y) + Number(step.get("dy") ?? 0);
    return [x, y];
  });
}

const HAIR = 1e-3;

/** The corners of a shortest way from the origin, facing +x, into a port. */
function shortestCorners([x, y, angle]: Spot, radius: number): Corner[] {
  const facing = ((Math.round(angle / 90) % 4) + 4) % 4;
  const side = Math.sign(y) || 1;
  if (facing === 2 && x > 0)
    return [
      [x / 2, 0],
      [x / 2, y],
    ];
  if (facing === 0)
    return [
      [Math.max(x, 0) + radius, 0],
      [Math.max(x, 0) + radius, y],
    ];
  if (facing === 2) {
    const row = Math.abs(y) >= 4 * radius ? y / 2 : y + side * 2 * radius;
    return [
      [radius, 0],
      [radius, row],
      [x - radius, row],
      [x - radius, y],
    ];
  }
  const row = y + (facing === 1 ? radius : -radius);
  return x >= radius && Math.abs(row) < Math.abs(y)
    ? [[x, 0]]
    : [
        [radius, 0],
        [radius, row],
        [x, row],
      ];
}

/** A Manhattan path's length, less what its bends cut off each corner. */
function roundedLength(points: readonly Corner[], radius: number, bend: number): number {
  const legs: { axis: number; length: number }[] = [];
  points.slice(1).forEach((point, i) => {
    // From one point to the next, carry on along the present axis first.
    for (const axis of legs.at(-1)?.axis === 1 ? [1, 0] : [0, 1]) {
      const length = Math.abs(point[axis] - points[i][axis]);
      if (length < HAIR) continue;
      if (legs.at(-1)?.axis === axis) legs[legs.length - 1].length += length;
      else legs.push({ axis, length });
    }
  });
  const room = legs.map(({ length }, i) => (i === 0 || i === legs.length - 1 ? length : length / 2));
  const saved = room.slice(1).reduce((sum, next, i) => sum + Math.min(radius, room[i], next) * (2 - bend), 0);
  return legs.reduce((sum, { length }) => sum + length, 0) - saved;
}

/** Measures a circuit's routes in µm, from its placements. A length that they do not settle is undefined. */
export function routeMeasurer(circuit: SourceCircuit): (link: SourceLink) => number | undefined {
  const find = portFinder(circuit);
  return ({ from, to, route }) => {
    const given = new Given({ component: "route", settings: route!.settings });
    const [start, end] = [find(from), find(to)];
    const radius = given.length("radius") ?? USUAL_RADIUS;
    const seen = ([x, y, angle = 0]: Spot | Corner): Spot =>
      turn([x - start[0], y - start[1], angle], -start[2]);
    const goal = seen(end);
    const fixed = waypointsOf(route!.settings, start).map((point) => seen(point).slice(0, 2) as Corner);
    if (![...goal, ...fixed.flat()].every((value) => Math.abs(value) < 1e9)) return undefined;
    if (
      given.has("extra_length", "path_length_match_loops") ||
      Math.abs(Math.sin((goal[2] * Math.PI) / 90)) > HAIR
    )
      return undefined;
    const last = fixed.at(-1);
    // The last fixed point joins the port's axis at a right angle.
    const joining = ([x, y]: Corner): Corner =>
      Math.round(goal[2] / 90) % 2 === 0 ? [x, goal[1]] : [goal[0], y];
    const approach = last ? [joining(last)] : shortestCorners(goal, radius);
    const bend = given.componentName("bend")?.includes("circular") ? Math.PI / 2 : eulerLength(1);
    return toNanometre(roundedLength([[0, 0], ...fixed, ...approach, [goal[0], goal[1]]], radius, bend));
  };
}
