import { body, guide, optical } from "../components/drawing.ts";
import type { Port, Side, SymbolDrawing } from "../components/types.ts";
import type { Placement } from "../design/schema.ts";

export const GRID = 10;

export interface Point {
  x: number;
  y: number;
}

/** One end of a wire: where it meets a symbol, and the side that it leaves by. */
export interface Anchor extends Point {
  side: Side;
  /** How far right of, or below, the middle of its side it lies. Wires use it to keep off their neighbours. */
  offset?: number;
}

export type Orientation = Pick<Placement, "rotation" | "mirror">;

const CLOCKWISE: readonly Side[] = ["right", "bottom", "left", "top"];
const ROTATIONS = [0, 90, 180, 270] as const;

/** Clockwise quarter turns from "right" to a side. */
export const turnsTo = (side: Side): number => CLOCKWISE.indexOf(side);

export const isHorizontal = (side: Side): boolean => side === "left" || side === "right";

/** Turns clockwise on screen, where y points down. Subtracting from 0 avoids −0. */
export function turnPoint({ x, y }: Point, quarterTurns: number): Point {
  if (quarterTurns & 1) [x, y] = [0 - y, x];
  return quarterTurns & 2 ? { x: 0 - x, y: 0 - y } : { x, y };
}

/** A port of a mirrored and turned symbol, relative to the symbol's centre. */
export function orientPort(port: Anchor, { rotation = 0, mirror }: Orientation): Anchor {
  const turns = rotation / 90;
  const { x, y } = turnPoint({ x: mirror ? 0 - port.x : port.x, y: port.y }, turns);
  const side = CLOCKWISE[((mirror ? 6 - turnsTo(port.side) : turnsTo(port.side)) + turns) & 3];
  return { x, y, side, offset: isHorizontal(side) ? y : x };
}

/** A port of a placed symbol, on the canvas. */
export function placePort(port: Anchor, placement: Placement): Anchor {
  const anchor = orientPort(port, placement);
  return { ...anchor, x: anchor.x + placement.x, y: anchor.y + placement.y };
}

export function orientedSize(
  { width, height }: Pick<SymbolDrawing, "width" | "height">,
  { rotation = 0 }: Orientation,
): { width: number; height: number } {
  return rotation % 180 === 0 ? { width, height } : { width: height, height: width };
}

/** Orients a symbol about its centre without moving it. Empty when it is upright. */
export const symbolTransform = ({ rotation, mirror }: Orientation): string =>
  [rotation ? `rotate(${rotation})` : "", mirror ? "scale(-1 1)" : ""].join(" ").trim();

/** Leaves out the fields that are at their defaults, which keeps files and links short. */
const oriented = ({ x, y }: Point, quarterTurns: number, mirror: boolean | undefined): Placement => ({
  x,
  y,
  ...((quarterTurns & 3) !== 0 && { rotation: ROTATIONS[quarterTurns & 3] }),
  ...(mirror && { mirror }),
});

/** Turned clockwise about its own centre. A negative count turns it anticlockwise. */
export const turned = (placement: Placement, quarterTurns: number): Placement =>
  oriented(placement, (placement.rotation ?? 0) / 90 + quarterTurns, placement.mirror);

/** Flipped about its own centre, as seen on screen: "horizontal" swaps left and right. */
export const flipped = (placement: Placement, direction: "horizontal" | "vertical"): Placement =>
  oriented(placement, (direction === "vertical" ? 2 : 0) - (placement.rotation ?? 0) / 90, !placement.mirror);

/** The flag of an external port. Its name is drawn beyond the end that has no wire. */
export const EXTERNAL_PORT: { symbol: SymbolDrawing; port: Port } = {
  symbol: { width: 40, height: 20, shapes: [guide("M8 0H20"), body("M-18-8H0L9 0L0 8H-18z")] },
  port: optical("P0", "right", 20, 0),
};
