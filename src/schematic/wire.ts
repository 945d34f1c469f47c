import { clamp } from "../numerics/real.ts";
import { type Anchor, type Point, isHorizontal, turnPoint, turnsTo } from "./geometry.ts";

const CORNER_RADIUS = 8;
/** The least run from a port to a corner. */
const LEAD = 10;
/** How far a symbol is taken to reach beyond its outermost port, and how far with its label. */
const BODY = 20;
const CLEARANCE = 40;

/**
 * The far end as seen from the near one, which is at the origin and faces +x.
 * `near` and `far` are the two ports' offsets along their sides.
 */
interface View extends Point {
  near: number;
  far: number;
}

type Corners = [x: number, y: number][];

/** The run before a turn. It grows with `outward`, so that the wires from one side nest. */
const stub = (outward: number): number =>
  outward >= -20 ? 20 + outward / 4 : 5 + 10 * 2 ** ((outward + 20) / 40);

/** The edge, in direction `sign`, of the symbol that has a port at `at`. */
const edge = (at: number, offset: number, sign: number, margin: number): number =>
  at - offset + sign * (Math.abs(offset) + margin);

/** Across, along a lane at x = `lane`, and across again. */
const viaColumn = (lane: number, y: number): Corners => [
  [lane, 0],
  [lane, y],
];

const viaRow = (out: number, row: number, back: number, y: number): Corners => [
  ...viaColumn(out, row),
  [back, row],
  [back, y],
];

function facing({ x, y, near, far }: View): Corners {
  if (y === 0) return [];
  const crossed = near * far < 0;
  // Two wires that swap places between level parts would share a stretch, so one of them takes two steps.
  if (crossed && near === -far && y === far - near && y > 0 && x >= 4 * LEAD)
    return viaRow(x / 2 - LEAD, y / 2, x / 2 + LEAD, y);
  const level = y === far - near;
  const shift =
    (Math.sign(y) * (near + far)) / 4 + (crossed && !level ? (Math.sign(y) * (near - far)) / 8 : 0);
  const room = Math.max(x / 2 - LEAD / 2, 0);
  // Squeezing, where clamping would not, keeps the lanes apart in a narrow gap.
  const squeezed =
    Math.abs(shift) <= room / 2 ? shift : Math.sign(shift) * room * (1 - room / (4 * Math.abs(shift)));
  return viaColumn(x / 2 - squeezed, y);
}

function backToBack({ x, y, near, far }: View): Corners {
  const toward = Math.sign(y) || 1;
  const [nearEdge, farEdge] = [edge(0, near, toward, BODY), edge(y, far, -toward, BODY)];
  if ((farEdge - nearEdge) * toward >= 0 || x > -LEAD) {
    const row = clamp(y / 2 - (3 * (near + far)) / 4, Math.min(0, y) + LEAD, Math.max(0, y) - LEAD);
    if (Math.abs(y) >= 2 * LEAD) return viaRow(stub(-toward * near), row, x - stub(toward * far), y);
  }
  const sign = Math.sign(near + far) || toward;
  const beyond = Math.max(sign * edge(0, near, sign, CLEARANCE), sign * edge(y, far, sign, CLEARANCE));
  return viaRow(stub(-sign * near), sign * beyond, x - stub(-sign * far), y);
}

/** Both ports face +x, and the far one is not behind the near one. */
function sameWay({ x, y, near, far }: View): Corners {
  const blocked = x > 0 && Math.abs(y - far) < Math.abs(far) + BODY;
  if (!blocked) return viaColumn(x + stub((Math.sign(y) * (far - near)) / 2), y);
  const sign = Math.sign(far) || -Math.sign(y) || 1;
  return viaRow(stub(-sign * near), edge(y, far, sign, CLEARANCE), x + stub(-sign * far), y);
}

/** The far port faces −y. */
function perpendicular({ x, y, near, far }: View): Corners {
  if (x >= LEAD && y >= LEAD) return [[x, 0]];
  const over = (column: number, row: number): Corners => [...viaColumn(column, row), [x, row]];
  const [farLeft, nearBottom] = [edge(x, far, -1, BODY), edge(0, near, 1, BODY)];
  const shift = (near + far) / 8;
  if (farLeft >= LEAD) return over(clamp(farLeft / 2 + shift, LEAD, farLeft), y - stub(far));
  if (y - nearBottom >= LEAD)
    return over(stub(-near), clamp((nearBottom + y) / 2 - shift, nearBottom, y - LEAD));
  return over(
    Math.max(stub(near), edge(x, far, 1, CLEARANCE)),
    Math.min(y - stub(-far), edge(0, near, -1, CLEARANCE)),
  );
}

function cornersFrom(from: Anchor, to: Anchor): Point[] {
  const turns = turnsTo(from.side);
  const relative = (turnsTo(to.side) - turns) & 3;
  const flip = relative === 1 ? -1 : 1;
  const seen = (vector: Point): Point => {
    const { x, y } = turnPoint(vector, -turns);
    return { x, y: flip * y };
  };
  const offsetOf = ({ side, offset = 0 }: Anchor): number => {
    const { x, y } = seen(isHorizontal(side) ? { x: 0, y: offset } : { x: offset, y: 0 });
    return x + y;
  };
  const view = { ...seen({ x: to.x - from.x, y: to.y - from.y }), near: offsetOf(from), far: offsetOf(to) };
  const ahead = view.x > 0 || (view.x === 0 && view.y === 0);
  const route = relative === 0 ? sameWay : relative !== 2 ? perpendicular : ahead ? facing : backToBack;
  return route(view).map(([x, y]) => {
    const corner = turnPoint({ x, y: flip * y }, turns);
    return { x: from.x + corner.x, y: from.y + corner.y };
  });
}

const distance = (a: Point, b: Point): number => Math.abs(a.x - b.x) + Math.abs(a.y - b.y);

/** A wire's ends and corners. They are the same whichever end is named first. */
export function wirePoints(from: Anchor, to: Anchor): Point[] {
  const ahead = turnPoint({ x: to.x - from.x, y: to.y - from.y }, -turnsTo(from.side));
  const inOrder = (turnsTo(to.side) - turnsTo(from.side) || ahead.x || ahead.y) >= 0;
  const corners = inOrder ? cornersFrom(from, to) : cornersFrom(to, from).reverse();
  const points = [from, ...corners, to].map(({ x, y }) => ({ x, y }));
  return points.filter((point, i) => i === 0 || distance(point, points[i - 1]) > 0);
}

function towards(a: Point, b: Point, length: number): Point {
  return { x: a.x + Math.sign(b.x - a.x) * length, y: a.y + Math.sign(b.y - a.y) * length };
}

function middleOf(points: Point[]): Point {
  const lengths = points.slice(1).map((point, i) => distance(points[i], point));
  let left = lengths.reduce((sum, length) => sum + length, 0) / 2;
  for (const [i, length] of lengths.entries()) {
    if (left <= length) return towards(points[i], points[i + 1], left);
    left -= length;
  }
  return points[0];
}

const written = ({ x, y }: Point): string => `${Math.round(x * 100) / 100} ${Math.round(y * 100) / 100}`;

/** An orthogonal wire, rounded unless it is electrical. It depends on its ends alone, so a drag redraws few wires. */
export function wirePath(from: Anchor, to: Anchor, electrical = false): { d: string; middle: Point } {
  const points = wirePoints(from, to);
  const steps = points.slice(1, -1).map((corner, i) => {
    if (electrical) return `L${written(corner)}`;
    const [before, after] = [points[i], points[i + 2]];
    const radius = Math.min(CORNER_RADIUS, distance(before, corner) / 2, distance(corner, after) / 2);
    const [start, end] = [towards(corner, before, radius), towards(corner, after, radius)];
    return `L${written(start)}Q${written(corner)} ${written(end)}`;
  });
  return { d: `M${written(from)}${steps.join("")}L${written(to)}`, middle: middleOf(points) };
}
