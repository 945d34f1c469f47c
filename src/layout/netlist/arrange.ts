// Finds a place for each group that the design does not place. It reads only the wiring.
import type { Box, Placement } from "../model.ts";
import { lengthOfMoves } from "../route/moves.ts";
import { jog } from "../route/router.ts";
import { IN_PLACE, boxesMeet, direction, growBox, joinBoxes } from "../transform.ts";
import type { Floor, Group } from "./connect.ts";
import { stackLoops } from "./loops.ts";
import { type End, type Link, type Member, type Rules, isMetal, radiusOf } from "./netlist.ts";
import { type Edge, type Node, type Pin, highOf, layInRanks, lowOf, nodeOf } from "./ranks.ts";

const boxOfGroup = (floor: Floor, { members }: Group): Box =>
  members.map((member) => floor.boxOf(member)).reduce((a, b) => joinBoxes(a, b)!);

/** A placed group is arranged as if it had no place, so that moving it moves no other. */
function layAtRest(floor: Floor, group: Group): void {
  const [first] = group.members;
  if (group.members.length === 1) {
    const { rotation = 0, mirror = false } = first.piece.rest ?? {};
    const given = group.fixed ? {} : first;
    floor.poses.set(first, { ...IN_PLACE, rotation, mirror, ...definedOf(given) });
  } else if (group.fixed) floor.move(group, { ...IN_PLACE, rotation: -floor.poses.get(first)!.rotation });
}

const definedOf = ({ rotation, mirror }: Partial<Member>): Partial<Placement> => ({
  ...(rotation !== undefined && { rotation }),
  ...(mirror !== undefined && { mirror }),
});

const isOnLeft = (floor: Floor, end: End): boolean => direction(floor.portAt(end).angle)[0] < -0.01;

/** Turns groups round so that wired ports face each other. Returns the sets of groups that are wired together. */
function orient(floor: Floor, groups: Group[], links: Link[]): Group[][] {
  const wires = new Map<Group, [End, End][]>(groups.map((group) => [group, []]));
  for (const { from, to } of links) {
    wires.get(floor.groups.get(from.member)!)!.push([from, to]);
    wires.get(floor.groups.get(to.member)!)!.push([to, from]);
  }
  const seen = new Set<Group>();
  return groups.flatMap((root) => {
    if (seen.has(root)) return [];
    seen.add(root);
    const island = [root];
    for (const group of island) {
      for (const [near, far] of wires.get(group)!) {
        const other = floor.groups.get(far.member)!;
        if (seen.has(other)) continue;
        seen.add(other);
        island.push(other);
        const mayTurn = other.fixed || other.members.every(({ rotation }) => rotation === undefined);
        // Turned and mirrored, it keeps its top at the top.
        const mirror = other.members.length === 1 && (other.fixed || far.member.mirror === undefined);
        if (mayTurn && isOnLeft(floor, near) === isOnLeft(floor, far))
          floor.move(other, { ...IN_PLACE, rotation: 180, mirror });
      }
    }
    return [island];
  });
}

function gapsOf(link: Link, rules: Rules, isSquare: boolean): Edge["gaps"] {
  const radius = radiusOf(link, rules);
  return (shift) => {
    if (link.type === "s_bend")
      return { least: Math.PI * Math.sqrt((radius * Math.abs(shift)) / 2) + rules.spacing };
    if (!isSquare) return { least: 4 * radius + rules.spacing };
    const { moves, span } = jog(shift, radius);
    // Neighbours that step the same way need room to do so one after another.
    if (link.wanted === undefined) return { least: span + rules.spacing * (span > 0 ? 2 : 1) };
    const most = span + Math.max(link.wanted - lengthOfMoves(moves), 0);
    return { least: Math.min(span + 4 * radius, most), most };
  };
}

function arrangeIsland(floor: Floor, island: Group[], links: Link[], rules: Rules, top: number): number {
  const nodes = new Map<Group, Node>(
    island.map((group) => {
      const canFlip =
        group.members.length === 1 && (group.fixed || Object.keys(definedOf(group.members[0])).length === 0);
      return [group, nodeOf(boxOfGroup(floor, group), canFlip)];
    }),
  );
  const pinOf = (end: End): Pin => ({
    ...floor.portAt(end),
    node: nodes.get(floor.groups.get(end.member)!)!,
  });
  const edges = links.flatMap((link): Edge[] => {
    const ends = isOnLeft(floor, link.from) ? [link.to, link.from] : [link.from, link.to];
    if (isOnLeft(floor, ends[0]) || !isOnLeft(floor, ends[1])) return [];
    const isSquare = ends.every((end) => floor.portAt(end).angle % 180 === 0);
    return [{ from: pinOf(ends[0]), to: pinOf(ends[1]), gaps: gapsOf(link, rules, isSquare) }];
  });
  layInRanks([...nodes.values()], edges, 2 * rules.spacing);
  let [low, high] = [Infinity, -Infinity];
  for (const node of nodes.values())
    [low, high] = [Math.min(low, node.y + lowOf(node)), Math.max(high, node.y + highOf(node))];
  const lift = Math.round((Number.isFinite(top) ? top - high : -nodes.get(island[0])!.y) * 1000) / 1000;
  for (const [group, { x, y, flipped }] of nodes)
    floor.move(group, { ...IN_PLACE, x, y: y + lift, mirror: flipped });
  return low + lift;
}

/** Moves a group down until it lies on none of the boxes. */
function stepClear(floor: Floor, group: Group, boxes: Box[], spacing: number): void {
  for (;;) {
    const box = boxOfGroup(floor, group);
    const blocker = boxes.find((other) => boxesMeet(other, growBox(box, -2)));
    if (!blocker) return;
    floor.move(group, { ...IN_PLACE, y: Math.floor(blocker.bottom - spacing - box.top) });
  }
}

export function arrange(floor: Floor, links: Link[], rules: Rules): void {
  const groups = [...new Set(floor.groups.values())];
  if (groups.every(({ fixed }) => fixed)) return;
  const draft = floor.draft();
  const optical = links.filter((link) => !isMetal(link) && link.type !== "connection");
  for (const group of groups) layAtRest(draft, group);
  stackLoops(draft, optical, rules);
  const islands = orient(draft, [...new Set(draft.groups.values())], optical);
  const wires = islands.map((): Link[] => []);
  const wiresOf = new Map(islands.flatMap((island, i) => island.map((group) => [group, wires[i]])));
  for (const link of optical) wiresOf.get(draft.groups.get(link.from.member)!)!.push(link);
  let top = Infinity;
  islands.forEach(
    (island, i) => (top = arrangeIsland(draft, island, wires[i], rules, top) - 8 * rules.spacing),
  );
  const boxes = groups.flatMap(({ fixed, members }) =>
    fixed ? members.map((member) => floor.boxOf(member)) : [],
  );
  for (const group of groups.filter(({ fixed }) => !fixed)) {
    for (const member of group.members) floor.poses.set(member, draft.poses.get(member)!);
    stepClear(floor, group, boxes, rules.spacing);
  }
}
