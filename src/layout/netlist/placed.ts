// A circuit once it is placed and routed. It is plain data, in the axes of the circuit's own cell.
import type { Problem } from "../../design/problem.ts";
import type { WireType } from "../../design/route-schema.ts";
import type { Box, Cell, Point, Port } from "../model.ts";
import type { Technology } from "../technology.ts";

export interface LayoutProblem extends Problem {
  at?: Point;
  /** The ids of the routes that it is about. */
  routes?: string[];
}

export interface PlacedInstance {
  name: string;
  /** An outline stands in for a part with no cell of its own. An extra is drawn but not simulated. */
  kind: "cell" | "subcircuit" | "outline" | "extra";
  cell: Cell;
  x: number;
  y: number;
  rotation: number;
  mirror: boolean;
  box: Box;
  /** Under the component's names. */
  ports: Port[];
  /** Whether the design gives its place, or that of an instance that it is connected to. */
  fixed: boolean;
  /** The instances that connections join it to, and itself. They move as one. */
  group: string[];
  /** Of a guide, in µm. */
  length?: number;
}

/** Where the design keeps what is said of a route. */
export type RouteSource =
  | { kind: "guide"; instance: string }
  | { kind: "wire"; instance: string; port: string; /** Its key in `connections`. */ key: string }
  | { kind: "terminal_route"; index: number };

export interface PlacedRoute {
  /** The name of the guide that it draws, or else "a,P1 → b,P0". */
  id: string;
  source: RouteSource;
  /** Each is "instance,port". */
  from: string;
  to: string;
  type: WireType;
  metal: boolean;
  /** The centre line. A wire that is not drawn has only its two ends. */
  points: Point[];
  /** As waypoints, they give the same route again. */
  corners: Point[];
  box: Box;
  width: number;
  radius: number;
  /** Of the centre line, in µm. It is 0 for a wire that is not drawn. */
  length: number;
  /** The `length` of its guide, which a meander makes up. */
  wanted?: number;
  /** It cannot be drawn, and a problem says why. */
  failed: boolean;
}

export interface RoutedLayout {
  cell: Cell;
  technology: Technology;
  instances: PlacedInstance[];
  routes: PlacedRoute[];
  /** Parts that are not on the chip, such as sources. */
  undrawn: string[];
  problems: LayoutProblem[];
}
