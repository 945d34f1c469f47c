// Two parts that are wired into a loop, as the couplers of a ring are, stand one above the other.
import type { Placement } from "../model.ts";
import { IN_PLACE } from "../transform.ts";
import type { Floor } from "./connect.ts";
import { type End, type Link, type Member, type Rules, radiusOf } from "./netlist.ts";

const POSES: Placement[] = [0, 180].flatMap((rotation) =>
  [false, true].map((mirror) => ({ ...IN_PLACE, rotation, mirror })),
);

/** For two ports back to back on one line: whether it is above the middle of their part (1) or below it (−1). */
function sideOf(floor: Floor, ends: End[]): number | undefined {
  const [first, second] = ends.map((end) => floor.portAt(end));
  if (
    first.angle % 180 !== 0 ||
    Math.abs(first.angle - second.angle) !== 180 ||
    Math.abs(first.y - second.y) > 1e-6
  )
    return undefined;
  const { bottom, top } = floor.boxOf(ends[0].member);
  const above = first.y - (bottom + top) / 2;
  return Math.abs(above) < 0.1 ? undefined : Math.sign(above);
}

function stack(floor: Floor, links: Link[], still: Member, moving: Member, rules: Rules): boolean {
  const [near, far] = [still, moving].map((member) =>
    links.map(({ from, to }) => (from.member === member ? from : to)),
  );
  const [side, before] = [sideOf(floor, near), floor.poses.get(moving)!];
  for (const pose of side === undefined ? [] : POSES) {
    floor.poses.set(moving, pose);
    const [[a, b], [c, d]] = [near, far].map((ends) => ends.map((end) => floor.portAt(end)));
    if (sideOf(floor, far) !== -side! || a.angle !== c.angle) continue;
    const x = (a.x + b.x - c.x - d.x) / 2;
    const radius = Math.max(...links.map((link) => radiusOf(link, rules)));
    // The shorter guide is then two quarter turns and a straight, with no meander.
    const shortest = Math.min(...links.map(({ wanted }) => wanted ?? Infinity));
    const spare = Number.isFinite(shortest) ? shortest - Math.PI * radius - Math.abs(a.x - c.x - x) : 0;
    floor.poses.set(moving, { ...pose, x, y: a.y - c.y + side! * (2 * radius + Math.max(spare, 0)) });
    return true;
  }
  floor.poses.set(moving, before);
  return false;
}

/** Joins the groups that it stacks, so it is for a draft of the floor. */
export function stackLoops(floor: Floor, links: Link[], rules: Rules): void {
  const between = new Map<Member, Map<Member, Link[]>>(
    [...floor.poses.keys()].map((member) => [member, new Map()]),
  );
  for (const link of links) {
    const [a, b] = [link.from.member, link.to.member];
    const shared = [...(between.get(a)!.get(b) ?? []), link];
    between.get(a)!.set(b, shared);
    between.get(b)!.set(a, shared);
  }
  for (const root of between.keys()) {
    const chain = [root];
    for (const still of chain) {
      for (const [moving, shared] of between.get(still)!) {
        const group = floor.groups.get(moving)!;
        const isFree =
          group.members.length === 1 && (group.fixed || (moving.rotation ?? moving.mirror) === undefined);
        if (moving === still || !isFree || shared.length !== 2 || !stack(floor, shared, still, moving, rules))
          continue;
        floor.join(floor.groups.get(still)!, group);
        chain.push(moving);
      }
    }
  }
}
