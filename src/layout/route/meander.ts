import { DEGREE } from "../transform.ts";
import { type Heading, type Move, SLACK, after, straight, traceOf, turn, withoutIdle } from "./moves.ts";
import { type Surroundings, selfCrossing } from "./obstacles.ts";
import { CLEARANCE } from "./router.ts";

/** What four quarter turns add to the straight that they replace, in radii. */
const FULL_BUMP = 2 * Math.PI - 4;
const MOST_BUMPS = 200;
/** In radii. A meander takes more bumps sooner than grow taller than this. */
const USUAL_HEIGHT = 16;

/** A detour to one side that is `extra` longer than its span. Four arcs of θ add 4R(θ − sin θ). */
function bump(extra: number, radius: number, side: number): { moves: Move[]; span: number } {
  let [low, high] = [0, Math.PI / 2];
  for (let i = 0; i < 60 && extra < FULL_BUMP * radius; i++) {
    const middle = (low + high) / 2;
    if (4 * radius * (middle - Math.sin(middle)) < extra) low = middle;
    else high = middle;
  }
  const [out, back] = [side, -side].map((sign) => turn(radius, (sign * high) / DEGREE));
  const leg = straight((extra - FULL_BUMP * radius) / 2);
  return { moves: withoutIdle([out, leg, back, back, leg, out]), span: 4 * radius * Math.sin(high) };
}

/** Ways to make a straight longer, the tidiest first. */
function* meanders(room: number, extra: number, radius: number): Generator<Move[]> {
  const most = Math.max(
    1,
    Math.floor(Math.min(MOST_BUMPS, room / (4 * radius) + SLACK, extra / (FULL_BUMP * radius))),
  );
  for (const count of new Set([Math.min(most, Math.ceil(extra / (2 * USUAL_HEIGHT * radius))), most, 1])) {
    for (const share of [0.5, 0, 1]) {
      for (const side of [1, -1]) {
        const { moves, span } = bump(extra / count, radius, side);
        const rest = room - count * span;
        if (rest < -SLACK) continue;
        const bumps = Array.from({ length: count }, () => moves).flat();
        yield withoutIdle([straight(share * rest), ...bumps, straight((1 - share) * rest)]);
      }
    }
  }
}

/** The route made `extra` longer, clear of its surroundings if it can be. Undefined if no straight has room. */
export function lengthened(
  start: Heading,
  moves: Move[],
  extra: number,
  radius: number,
  around: Surroundings,
): Move[] | undefined {
  let at = start;
  const straights = moves.flatMap((move, index) => {
    const from = at;
    at = after(at, move);
    return move.kind === "straight" ? [{ index, from, room: move.length }] : [];
  });
  let [best, fewest]: [Move[] | undefined, number] = [undefined, Infinity];
  for (const { index, from, room } of straights.sort((a, b) => b.room - a.room).slice(0, 3)) {
    for (const meander of meanders(room, extra, radius)) {
      const line = traceOf(from, meander);
      const whole = [...moves.slice(0, index), ...meander, ...moves.slice(index + 1)];
      const crossesItself = straights.length > 1 && selfCrossing(traceOf(start, whole));
      const harm =
        around.hits(line, CLEARANCE, 1).length + 10 * around.hits(line, 0).length + (crossesItself ? 10 : 0);
      if (harm === 0) return whole;
      if (harm < fewest) [best, fewest] = [whole, harm];
    }
  }
  return best;
}
