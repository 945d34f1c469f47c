import { formatNumber } from "../../design/format-number.ts";
import { error, quote, warning } from "../../design/problem.ts";
import { CellBuilder } from "../builder.ts";
import type { Cell, Point, Port } from "../model.ts";
import { drawRoute } from "../route/draw.ts";
import { cornersOf, lengthOfMoves } from "../route/moves.ts";
import { type Obstacle, boxAround, movedObstacle } from "../route/obstacles.ts";
import type { Budget } from "../route/router.ts";
import { boxesMeet, growBox, matrixOf, transformPort } from "../transform.ts";
import { arrange } from "./arrange.ts";
import { Floor } from "./connect.ts";
import { type Link, type Member, type Rules, describePoint, isMetal, nameOfEnd, specOf } from "./netlist.ts";
import type { LayoutProblem, PlacedInstance, PlacedRoute } from "./placed.ts";
import { type Course, Wiring, courseOf, isDrawn } from "./route-links.ts";

export interface Arrangement {
  floor: Floor;
  courses: Course[];
  /** Of its parts and its guides. */
  obstacles: Obstacle[];
}

function checkJoint({ link, from, to }: Course, problems: LayoutProblem[]): void {
  if (isMetal(link) || link.type === "virtual") return;
  const describe = ({ spec, width }: Port): string => `${formatNumber(width)} µm ${spec ?? "guide"}`;
  const kindsDiffer = from.layer !== to.layer || (from.spec !== to.spec && from.spec && to.spec);
  if (!kindsDiffer && (isDrawn(link) || Math.abs(from.width - to.width) < 1e-3)) return;
  const at: Point = [to.x, to.y];
  const message = `${quote(nameOfEnd(link.from))} is a ${describe(from)} and ${quote(nameOfEnd(link.to))} a ${describe(to)}, so they do not match at ${describePoint(at)}. Put a taper between them.`;
  problems.push({ ...warning("port-mismatch", message, link.place), at, routes: [link.id] });
}

const MOST_OVERLAPS = 20;

function checkOverlaps(floor: Floor, obstacles: Map<Member, Obstacle[]>, problems: LayoutProblem[]): void {
  const boxes = [...obstacles].flatMap(([member, own]) =>
    own.filter(({ kind }) => kind === "part").map(({ box }) => ({ member, box: growBox(box, -1e-3) })),
  );
  boxes.sort((a, b) => a.box.left - b.box.left);
  const told = new Set<string>();
  boxes.forEach(({ member, box }, i) => {
    for (let j = i + 1; j < boxes.length && boxes[j].box.left < box.right && told.size < MOST_OVERLAPS; j++) {
      const other = boxes[j];
      if (floor.groups.get(member) === floor.groups.get(other.member) || !boxesMeet(box, other.box)) continue;
      const pair = [member.name, other.member.name].sort().map(quote).join(" and ");
      if (told.has(pair)) continue;
      told.add(pair);
      const at: Point = [other.box.left, Math.max(box.bottom, other.box.bottom)];
      const message = `The boxes of ${pair} overlap at ${describePoint(at)}.`;
      problems.push({ ...warning("overlap", message, { instance: [other.member.name] }), at });
    }
  });
}

export function placeAndRoute(
  members: Member[],
  links: Link[],
  rules: Rules,
  budget: Budget,
  problems: LayoutProblem[],
): Arrangement {
  const floor = new Floor(members);
  const connections = links.filter(({ type }) => type === "connection");
  const tolerance = rules.technology.databaseUnit;
  const found = connections.map((link) => floor.connect(link, tolerance));
  arrange(floor, links, rules);
  const open = new Set<Link>();
  connections.forEach((link, i) => {
    // Its group may have moved since, so a connection that cannot close is measured again.
    const problem = found[i]?.severity === "error" ? floor.connect(link, tolerance) : found[i];
    if (problem) problems.push(problem);
    if (problem?.severity === "error") open.add(link);
  });
  const parts = new Map(
    members.map((member) => {
      const matrix = matrixOf(floor.poses.get(member)!);
      return [member, member.piece.obstacles.map((obstacle) => movedObstacle(obstacle, member.name, matrix))];
    }),
  );
  checkOverlaps(floor, parts, problems);
  const courses = links.map((link) => ({ ...courseOf(link, floor, rules), failed: open.has(link) }));
  for (const course of courses) checkJoint(course, problems);
  const [guides, metal] = [false, true].map((wanted) =>
    courses.filter(({ link }) => isDrawn(link) && isMetal(link) === wanted),
  );
  const fixed = [...parts.values()].flat();
  new Wiring(guides, fixed, rules, budget, problems).run();
  if (rules.metalLayer !== undefined)
    new Wiring(metal, metalOf(floor, members), rules, budget, problems).run();
  else if (metal.length > 0) {
    for (const course of metal) course.failed = true;
    const message = `The metal route ${quote(metal[0].link.id)} has no layer. Name one as the routing's metal_layer.`;
    problems.push(error("unknown-layer", message, metal[0].link.place));
  }
  return { floor, courses, obstacles: [...fixed, ...guides.flatMap(({ obstacles }) => obstacles)] };
}

function metalOf(floor: Floor, members: Member[]): Obstacle[] {
  return members.flatMap((member) =>
    member.piece.metal.map((obstacle) =>
      movedObstacle(obstacle, member.name, matrixOf(floor.poses.get(member)!)),
    ),
  );
}

/** What metal must keep clear of, in a circuit that this one is a part of. */
export const metalObstacles = ({ floor, courses }: Arrangement): Obstacle[] => [
  ...metalOf(floor, [...floor.poses.keys()]),
  ...courses.flatMap(({ link, obstacles }) => (isMetal(link) ? obstacles : [])),
];

/** Each instance stays a reference to its cell, and the routes are drawn in the circuit's own. */
export function drawArrangement(
  name: string,
  { floor, courses }: Arrangement,
  ports: Port[],
  rules: Rules,
): Cell {
  const builder = new CellBuilder(name);
  for (const [member, pose] of floor.poses) builder.place(member.piece.cell, { ...pose, name: member.name });
  for (const { link, from, moves, widths } of courses) {
    if (!moves?.length) continue;
    const spec = specOf(link, rules);
    const onOwnLayer =
      from.spec === undefined && from.layer !== undefined && from.layer !== spec.profiles[0].layer;
    const layer = isMetal(link) ? rules.metalLayer : onOwnLayer ? from.layer : undefined;
    const profiles = layer === undefined ? spec.profiles : [{ layer, width: widths[0], offset: 0 }];
    drawRoute(builder, from, moves, widths, { profiles });
  }
  for (const port of ports) builder.port(port);
  return builder.build();
}

export function placedInstance(floor: Floor, member: Member): PlacedInstance {
  const { name, piece } = member;
  const [pose, group] = [floor.poses.get(member)!, floor.groups.get(member)!];
  const { x, y, rotation, mirror } = pose;
  return {
    name,
    kind: piece.kind,
    cell: piece.cell,
    x,
    y,
    rotation,
    mirror,
    box: floor.boxOf(member),
    ports: piece.ports.map((port) => transformPort(port, matrixOf(pose))),
    fixed: group.fixed,
    group: group.members.map((other) => other.name),
  };
}

export function placedRoute({
  link,
  from,
  to,
  moves,
  widths,
  radius,
  failed,
  obstacles,
}: Course): PlacedRoute {
  const points: Point[] = moves?.length ? obstacles[0].points : [from, to].map(({ x, y }) => [x, y]);
  return {
    id: link.id,
    source: link.source,
    from: nameOfEnd(link.from),
    to: nameOfEnd(link.to),
    type: link.type,
    metal: isMetal(link),
    points,
    corners: cornersOf(from, moves ?? []),
    box: growBox(boxAround(points), widths[0] / 2),
    width: widths[0],
    radius,
    length: lengthOfMoves(moves ?? []),
    ...(link.wanted !== undefined && { wanted: link.wanted }),
    failed,
  };
}
