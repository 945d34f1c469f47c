import { formatNumber } from "../../design/format-number.ts";
import type { Point } from "../model.ts";
import { turnBetween } from "../path.ts";
import { DEGREE, growBox } from "../transform.ts";
import {
  type Heading,
  type Misfit,
  type Move,
  SLACK,
  after,
  isMisfit,
  lengthOfMoves,
  pointFrom,
  reversed,
  roundCorners,
  seenFrom,
  straight,
  traceOf,
  turn,
  turnedBack,
  withoutIdle,
} from "./moves.ts";
import { type Surroundings, boxAround, selfCrossing } from "./obstacles.ts";
import { searchCorners } from "./search.ts";

/** Both ports point out of their parts. */
interface Request {
  from: Heading;
  to: Heading;
  radius: number;
  spacing: number;
}

/** In µm, between the edges of a route and whatever it is steered past. */
export const CLEARANCE = 0.5;

const midway = ({ from, to }: Request): Point => [(from.x + to.x) / 2, (from.y + to.y) / 2];
const areFacing = ({ from, to }: Request): boolean =>
  Math.abs(turnBetween(from.angle, to.angle + 180)) < 1e-6;

/** A step to the side by two arcs, which are quarter turns if there is room, and how far ahead it ends. */
export function jog(shift: number, radius: number): { moves: Move[]; span: number } {
  const size = Math.abs(shift);
  if (size < SLACK) return { moves: [], span: 0 };
  const angle = size >= 2 * radius ? 90 : Math.acos(1 - size / (2 * radius)) / DEGREE;
  const signed = Math.sign(shift) * angle;
  const moves = [turn(radius, signed), straight(size - 2 * radius), turn(radius, -signed)];
  return { moves: withoutIdle(moves), span: 2 * radius * Math.sin(angle * DEGREE) };
}

/** A raised cosine. Its least radius is 2ℓ²/(π² |shift|). */
export function routeSBend(request: Request, leastRadius: number): Move[] | Misfit {
  const [length, shift] = seenFrom(request.from, [request.to.x, request.to.y]);
  const at = midway(request);
  if (!areFacing(request) || length < -SLACK)
    return { reason: "is an S bend, whose ports must face each other", at };
  if (Math.abs(shift) < SLACK) return withoutIdle([straight(length)]);
  const needed = Math.PI * Math.sqrt((leastRadius * Math.abs(shift)) / 2);
  if (length >= needed - SLACK) return [{ kind: "s_bend", length, shift }];
  const reason = `needs ${formatNumber(needed, 4)} µm for its S bend, and has ${formatNumber(Math.max(length, 0), 4)} µm`;
  return { reason, at };
}

/** Between two points that share no line, a corner is added. With `slanted` they are joined directly. */
function throughWaypoints(
  { from, to, radius }: Request,
  waypoints: Point[],
  slanted: boolean,
): Move[] | Misfit {
  const corners: Point[] = [];
  let at = from;
  const goTo = (point: Point): void => {
    const [ahead, left] = seenFrom(at, point);
    if (Math.hypot(ahead, left) < SLACK) return;
    const steps = [ahead, left, point[0] - at.x, point[1] - at.y];
    if (!slanted && steps.every((step) => Math.abs(step) > SLACK)) {
      goTo(ahead > 0 ? pointFrom(at, ahead) : pointFrom(at, 0, left));
    }
    corners.push(point);
    at = { x: point[0], y: point[1], angle: Math.atan2(point[1] - at.y, point[0] - at.x) / DEGREE };
  };
  for (const point of waypoints) goTo(point);
  goTo(pointFrom(to, seenFrom(to, [at.x, at.y])[0]));
  return roundCorners(from, corners, turnedBack(to), radius);
}

/** Waypoints too close for quarter turns, as those of a small jog are, are joined by slanting legs. */
export function routeThrough(request: Request, waypoints: Point[]): Move[] | Misfit {
  const square = throughWaypoints(request, waypoints, false);
  if (!isMisfit(square)) return square;
  const slanted = throughWaypoints(request, waypoints, true);
  return isMisfit(slanted) ? square : slanted;
}

const MOST_JOGS = 40;

/** Routes with two bends at most. Those that step aside soonest come first. */
function* plainRoutes(request: Request): Generator<Move[]> {
  const { from, to, radius } = request;
  const [ahead, left] = seenFrom(from, [to.x, to.y]);
  if (!areFacing(request)) {
    const corner = roundCorners(from, [pointFrom(from, ahead)], turnedBack(to), radius);
    if (!isMisfit(corner)) yield corner;
    return;
  }
  const { moves, span } = jog(left, radius);
  const room = ahead - span;
  if (room < -SLACK) return;
  const steps = moves.length === 0 ? 0 : Math.min(MOST_JOGS, Math.ceil(room / 2));
  for (let i = 0; i <= steps; i++) {
    const lead = radius === 0 ? (room * (i + 1)) / (steps + 2) : (room * i) / (steps || 1);
    yield withoutIdle([straight(lead), ...moves, straight(room - lead)]);
  }
}

function searched({ from, to, radius, spacing }: Request, around: Surroundings): Move[] | undefined {
  const ends = boxAround([
    [from.x, from.y],
    [to.x, to.y],
  ]);
  const close = around.near(growBox(ends, 3 * radius + spacing));
  // A bend cuts its corner by 0.3 of its radius along each axis.
  const edges = close.flatMap(({ box }) => {
    const { left, bottom, right, top } = growBox(box, Math.max(spacing, 0.3 * radius + 3 * CLEARANCE));
    return [seenFrom(from, [left, bottom]), seenFrom(from, [right, top])];
  });
  const [x, y] = seenFrom(from, [to.x, to.y]);
  const corners = searchCorners({
    end: { x, y, angle: turnBetween(from.angle, to.angle + 180) },
    radius,
    xs: edges.map((edge) => edge[0]),
    ys: edges.map((edge) => edge[1]),
    isClear: (line) =>
      around.hits(
        line.map((point) => pointFrom(from, ...point)),
        CLEARANCE,
        1,
      ).length === 0,
  });
  const moves =
    corners &&
    roundCorners(
      from,
      corners.map((point) => pointFrom(from, ...point)),
      turnedBack(to),
      radius,
    );
  return moves && !isMisfit(moves) && !selfCrossing(traceOf(from, moves)) ? moves : undefined;
}

/** How many more searches a layout may make. Past that, routes keep their plain course and report what they cross. */
export interface Budget {
  searches: number;
}

/** Metal that only just misses a pad may short to it once it is made, so it keeps the spacing where it can. */
function roomyRoute(request: Request, around: Surroundings): Move[] | undefined {
  const { from, spacing } = request;
  for (const moves of plainRoutes(request)) {
    const leads = [moves.slice(0, 1), moves.slice(-1)].map(lengthOfMoves);
    if (Math.min(...leads) >= 2 * spacing && around.hits(traceOf(from, moves), spacing, 1).length === 0)
      return moves;
  }
  return undefined;
}

function routeSquare(request: Request, around: Surroundings, budget: Budget): Move[] | undefined {
  const { from } = request;
  const roomy = request.radius === 0 && roomyRoute(request, around);
  if (roomy) return roomy;
  let [best, fewest]: [Move[] | undefined, number] = [undefined, Infinity];
  let touchesNothing: Move[] | undefined;
  for (const moves of plainRoutes(request)) {
    const line = traceOf(from, moves);
    if (around.hits(line, CLEARANCE, 1).length === 0) return moves;
    const hits = around.hits(line, 0);
    if (hits.length === 0) touchesNothing ??= moves;
    const harm = hits.reduce((sum, { obstacle }) => sum + (obstacle.kind === "part" ? 1000 : 1), 0);
    if (harm < fewest) [best, fewest] = [moves, harm];
  }
  const search = (among: Surroundings): Move[] | undefined =>
    budget.searches-- > 0 ? searched(request, among) : undefined;
  return (
    search(around) ??
    touchesNothing ??
    (fewest < 1000 ? best : search(around.only(({ kind }) => kind === "part"))) ??
    best ??
    searched(
      request,
      around.only((obstacle) => around.portsIn(obstacle).length > 0),
    )
  );
}

/** Clear of everything if it can be, and else of the parts. Ports at odd angles are first turned onto the axes. */
export function routeManhattan(request: Request, around: Surroundings, budget: Budget): Move[] | Misfit {
  const { from, to, radius } = request;
  const offAxis = (angle: number): number => 90 * Math.round(angle / 90) - angle;
  const isSquare = Math.abs(offAxis(to.angle - from.angle)) < 1e-6;
  const [first, last] = [from, to].map(({ angle }) => turn(radius, isSquare ? 0 : offAxis(angle)));
  const moves = routeSquare({ ...request, from: after(from, first), to: after(to, last) }, around, budget);
  if (moves) return withoutIdle([first, ...moves, ...reversed([last])]);
  const bends = radius > 0 ? ` for bends of radius ${formatNumber(radius)} µm` : "";
  return { reason: `has no room${bends} between its ports`, at: midway(request) };
}
