import type { Point } from "../model.ts";
import { Path, turnBetween } from "../path.ts";
import { DEGREE, direction } from "../transform.ts";

/** A place and a heading, in degrees. */
export interface Heading {
  x: number;
  y: number;
  angle: number;
}

/** One piece of a route. A turn is positive to the left, and with no radius it is a sharp corner. */
export type Move =
  | { kind: "straight"; length: number }
  | { kind: "turn"; radius: number; angle: number }
  | { kind: "s_bend"; length: number; shift: number };

/** In µm. Lengths that differ by less are the same. */
export const SLACK = 1e-6;

export const straight = (length: number): Move => ({ kind: "straight", length });
export const turn = (radius: number, angle: number): Move => ({ kind: "turn", radius, angle });

export const withoutIdle = (moves: Move[]): Move[] =>
  moves.filter((move) => (move.kind === "turn" ? Math.abs(move.angle) > 1e-9 : move.length > SLACK));

/** The same route from its other end. */
export const reversed = (moves: Move[]): Move[] =>
  moves.map((move) => (move.kind === "turn" ? turn(move.radius, -move.angle) : move)).reverse();

export function pointFrom({ x, y, angle }: Heading, ahead: number, left = 0): Point {
  const [cos, sin] = direction(angle);
  return [x + ahead * cos - left * sin, y + ahead * sin + left * cos];
}

/** How far ahead a point lies, and how far to the left. */
export function seenFrom(from: Heading, [x, y]: Point): Point {
  const [cos, sin] = direction(from.angle);
  return [(x - from.x) * cos + (y - from.y) * sin, (y - from.y) * cos - (x - from.x) * sin];
}

export const turnedBack = ({ x, y, angle }: Heading): Heading => ({ x, y, angle: angle + 180 });

function reachOf(move: Move, share: number): Point {
  if (move.kind === "straight") return [share * move.length, 0];
  if (move.kind === "s_bend")
    return [share * move.length, (move.shift * (1 - Math.cos(Math.PI * share))) / 2];
  const [cos, sin] = direction(share * Math.abs(move.angle));
  return [move.radius * sin, Math.sign(move.angle) * move.radius * (1 - cos)];
}

export function after(from: Heading, move: Move): Heading {
  const [x, y] = pointFrom(from, ...reachOf(move, 1));
  return { x, y, angle: from.angle + (move.kind === "turn" ? move.angle : 0) };
}

function lengthOfMove(move: Move): number {
  if (move.kind === "s_bend") return new Path({ width: 1 }).sBend(move.length, move.shift).length();
  return move.kind === "turn" ? move.radius * Math.abs(move.angle) * DEGREE : move.length;
}

export const lengthOfMoves = (moves: Move[]): number =>
  moves.reduce((sum, move) => sum + lengthOfMove(move), 0);

/** In µm. It is enough to tell whether two guides touch. */
const TRACE_ERROR = 0.03;

function chordsOf(move: Move): number {
  if (move.kind === "straight") return 1;
  const sag = move.kind === "turn" ? move.radius * (move.angle * DEGREE) ** 2 : 5 * Math.abs(move.shift);
  return Math.min(64, Math.ceil(Math.sqrt(sag / (8 * TRACE_ERROR))));
}

/** The centre line, coarsely. */
export function traceOf(start: Heading, moves: Move[]): Point[] {
  const points: Point[] = [[start.x, start.y]];
  let at = start;
  for (const move of moves) {
    const chords = chordsOf(move);
    for (let i = 1; i <= chords; i++) points.push(pointFrom(at, ...reachOf(move, i / chords)));
    at = after(at, move);
  }
  return points;
}

/** Where the straight lines on either side of each turn meet. */
export function cornersOf(start: Heading, moves: Move[]): Point[] {
  let at = start;
  return moves.flatMap((move) => {
    const before = at;
    at = after(at, move);
    if (move.kind !== "turn") return [];
    return [pointFrom(before, move.radius * Math.tan((Math.abs(move.angle) * DEGREE) / 2))];
  });
}

/** The width goes evenly from the one to the other. */
export function pathOfMoves(start: Heading, moves: Move[], [first, last]: Point): Path {
  const path = new Path({ x: start.x, y: start.y, angle: start.angle, width: first });
  const total = first === last ? 0 : lengthOfMoves(moves);
  let gone = 0;
  for (const move of moves) {
    const profile = total ? { width: first + ((last - first) * (gone += lengthOfMove(move))) / total } : {};
    if (move.kind === "straight") path.straight(move.length, profile);
    else if (move.kind === "s_bend") path.sBend(move.length, move.shift, "cosine", profile);
    else if (move.radius > 0) path.arc(move.radius, move.angle, profile);
    else path.end = { ...path.end, angle: path.end.angle + move.angle };
  }
  return path;
}

/** Why a route cannot be drawn, in words that follow its name, and where. */
export interface Misfit {
  reason: string;
  at: Point;
}

export const isMisfit = (outcome: Move[] | Misfit): outcome is Misfit => !Array.isArray(outcome);

/** Follows straight lines through the corners, and rounds each. `end` is the heading on arrival. */
export function roundCorners(
  start: Heading,
  corners: Point[],
  end: Heading,
  radius: number,
): Move[] | Misfit {
  const moves: Move[] = [];
  let at = start;
  const steer = (angle: number): Misfit | undefined => {
    const by = turnBetween(at.angle, angle);
    if (Math.abs(by) < 1e-6) return undefined;
    if (Math.abs(by) > 179.9) return { reason: "would have to turn back on itself", at: [at.x, at.y] };
    const taken = radius * Math.tan((Math.abs(by) * DEGREE) / 2);
    const last = moves.at(-1);
    const room = last?.kind === "straight" ? last.length : 0;
    if (room < taken - SLACK) return { reason: "has no room for its bend", at: [at.x, at.y] };
    if (last?.kind === "straight") last.length -= taken;
    moves.push(turn(radius, by), straight(-taken));
    return undefined;
  };
  for (const [x, y] of [...corners, [end.x, end.y]]) {
    const length = Math.hypot(x - at.x, y - at.y);
    if (length < SLACK) continue;
    const angle = Math.atan2(y - at.y, x - at.x) / DEGREE;
    const misfit = steer(angle);
    if (misfit) return misfit;
    const last = moves.at(-1);
    if (last?.kind === "straight") last.length += length;
    else moves.push(straight(length));
    at = { x, y, angle };
  }
  const misfit = steer(end.angle);
  const last = moves.at(-1);
  if (misfit || !(last?.kind === "straight" && last.length < -SLACK)) return misfit ?? withoutIdle(moves);
  return { reason: "has no room for its bend", at: [end.x, end.y] };
}
