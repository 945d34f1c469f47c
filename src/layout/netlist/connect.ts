import { formatNumber } from "../../design/format-number.ts";
import { error, note, quote } from "../../design/problem.ts";
import type { Box, Placement, Port } from "../model.ts";
import { turnBetween } from "../path.ts";
import { IN_PLACE, apply, matrixOf, transformBox, transformPort } from "../transform.ts";
import { type End, type Link, type Member, describePoint, isMetal, nameOfEnd, within } from "./netlist.ts";
import type { LayoutProblem } from "./placed.ts";

/** Members that connections hold together. */
export interface Group {
  members: Member[];
  /** Whether the design says where it is. */
  fixed: boolean;
}

const NO_BOX: Box = { left: 0, bottom: 0, right: 0, top: 0 };
/** In degrees. */
const ANGLE_TOLERANCE = 0.01;

export class Floor {
  readonly poses = new Map<Member, Placement>();
  readonly groups = new Map<Member, Group>();

  constructor(members: Member[]) {
    for (const member of members) {
      const { origin: [x, y] = [0, 0], rotation = 0, mirror = false } = member;
      this.poses.set(member, within(IN_PLACE, { x, y, rotation, mirror, magnification: 1 }));
      this.groups.set(member, { members: [member], fixed: member.origin !== undefined });
    }
  }

  portAt({ member, port }: End): Port {
    return transformPort(port, matrixOf(this.poses.get(member)!));
  }

  boxOf(member: Member): Box {
    return transformBox(member.piece.cell.box ?? NO_BOX, matrixOf(this.poses.get(member)!));
  }

  /** A copy, whose members can be moved and grouped without changing this one. */
  draft(): Floor {
    const draft = new Floor([]);
    for (const group of new Set(this.groups.values())) {
      const copy = { ...group, members: [...group.members] };
      for (const member of group.members) draft.groups.set(member, copy);
    }
    for (const [member, pose] of this.poses) draft.poses.set(member, pose);
    return draft;
  }

  move({ members }: Group, by: Placement): void {
    for (const member of members) this.poses.set(member, within(by, this.poses.get(member)!));
  }

  join(first: Group, second: Group): void {
    const [small, large] = first.members.length < second.members.length ? [first, second] : [second, first];
    large.fixed ||= small.fixed;
    for (const member of small.members) {
      large.members.push(member);
      this.groups.set(member, large);
    }
  }

  /** Moves the group of one end until its port faces the other. Terminals meet without turning. */
  private bring(moving: End, still: End): void {
    const [from, to] = [this.portAt(moving), this.portAt(still)];
    const rotation = from.kind === "electrical" ? 0 : to.angle + 180 - from.angle;
    const [x, y] = apply(matrixOf({ ...IN_PLACE, rotation }), from.x, from.y);
    this.move(this.groups.get(moving.member)!, { ...IN_PLACE, rotation, x: to.x - x, y: to.y - y });
  }

  /**
   * The first instance moves, with all that is already connected to it, unless it alone has a place.
   * Returns what there is to report. `tolerance` is the widest gap that counts as closed.
   */
  connect(link: Link, tolerance: number): LayoutProblem | undefined {
    const [first, second] = [link.from, link.to].map(({ member }) => this.groups.get(member)!);
    const [from, to] = [this.portAt(link.from), this.portAt(link.to)];
    const gap = Math.hypot(from.x - to.x, from.y - to.y);
    const twist = isMetal(link) ? 0 : Math.abs(turnBetween(from.angle, to.angle + 180));
    const isClosed = gap <= tolerance && twist <= ANGLE_TOLERANCE;
    const subject = `The connection from ${quote(nameOfEnd(link.from))} to ${quote(nameOfEnd(link.to))}`;
    const about = { at: [to.x, to.y] as const, routes: [link.id] };
    if (first === second) {
      if (isClosed) return undefined;
      const faults = [
        gap > tolerance && `${formatNumber(gap, 4)} µm apart`,
        twist > ANGLE_TOLERANCE && `${formatNumber(twist, 4)}° out of line`,
      ];
      const message = `${subject} cannot close at ${describePoint(about.at)}: other connections hold its ports ${faults.filter(Boolean).join(" and ")}. Make it a route.`;
      return { ...error("connection-open", message, link.place), ...about };
    }
    const isOverruled = first.fixed && second.fixed && !isClosed;
    if (first.fixed && !second.fixed) this.bring(link.to, link.from);
    else this.bring(link.from, link.to);
    this.join(first, second);
    const message = `${subject} moves ${quote(link.from.member.name)} from the place that it was given.`;
    return isOverruled ? { ...note("moved", message, link.place), ...about } : undefined;
  }
}
