// One level of a circuit, with its expressions worked out, ready to be placed and routed.
import { formatNumber } from "../../design/format-number.ts";
import type { Place } from "../../design/problem.ts";
import type { WireType } from "../../design/route-schema.ts";
import type { Cell, LayerKey, Placement, Point, Port } from "../model.ts";
import type { Obstacle } from "../route/obstacles.ts";
import type { PortSpec, Technology } from "../technology.ts";
import { apply, matrixOf, normalAngle } from "../transform.ts";
import type { PlacedInstance, RouteSource } from "./placed.ts";

/** A cell as a circuit uses it. */
export interface Piece {
  cell: Cell;
  kind: PlacedInstance["kind"];
  /** Under the component's names. */
  ports: Port[];
  /** What guides must keep clear of. */
  obstacles: Obstacle[];
  /** What metal must keep clear of. */
  metal: Obstacle[];
  /** How it lies when it looks most like its symbol. */
  rest?: Partial<Pick<Placement, "rotation" | "mirror">>;
}

export interface Member {
  name: string;
  piece: Piece;
  origin?: Point;
  rotation?: number;
  mirror?: boolean;
}

export interface End {
  member: Member;
  /** In the member's own axes. */
  port: Port;
}

export interface Link {
  id: string;
  source: RouteSource;
  place: Place;
  from: End;
  to: End;
  type: WireType;
  radius?: number;
  width?: number;
  waypoints?: Point[];
  wanted?: number;
}

export interface Rules {
  technology: Technology;
  spec: PortSpec;
  radius?: number;
  spacing: number;
  metalLayer?: LayerKey;
  metalWidth: number;
}

export const isMetal = ({ from }: Link): boolean => from.port.kind === "electrical";
export const nameOfEnd = ({ member, port }: End): string => `${member.name},${port.name}`;

export function specOf({ from, to }: Link, { technology, spec }: Rules): PortSpec {
  const name = from.port.spec ?? to.port.spec;
  return (name !== undefined && technology.portSpecs.get(name)) || spec;
}

export const radiusOf = (link: Link, rules: Rules): number =>
  isMetal(link) ? 0 : (link.radius ?? rules.radius ?? specOf(link, rules).radius);

export const describePoint = (point: Point): string =>
  `(${point.map((length) => formatNumber(Math.round(length * 1000) / 1000 + 0, 9)).join(", ")}) µm`;

/** Where a placement ends up when all that holds it is placed by `outer`. */
export function within(outer: Placement, inner: Placement): Placement {
  const [x, y] = apply(matrixOf(outer), inner.x, inner.y);
  const rotation = normalAngle(outer.rotation + (outer.mirror ? -inner.rotation : inner.rotation));
  return { x, y, rotation, mirror: outer.mirror !== inner.mirror, magnification: 1 };
}
