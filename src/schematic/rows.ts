import type { Placement } from "../design/schema.ts";
import type { Cell, Choices, Tie } from "./flow.ts";
import { GRID, flipped } from "./geometry.ts";
import { type Box, type Node, boxAround, footprint } from "./graph.ts";

type Facing = "left" | "right";

const ORDERING_SWEEPS = 3;
/** Loose ends follow the rest, and hardly pull on it. */
const LOOSE_WEIGHT = 0.01;

export const snap = (value: number): number => GRID * Math.round(value / GRID) + 0;
export const snapUp = (value: number): number => GRID * Math.ceil(value / GRID) + 0;

const offsetOf = ({ cell, y }: Tie): number => (cell.flip ? -y : y);
const heightOf = (end: Tie): number => end.cell.y + offsetOf(end);
const isSlack = (cell: Cell): boolean => cell.hangs !== undefined || (cell.turn && !cell.node);
const weightOf = ({ other }: Tie): number => (isSlack(other.cell) ? LOOSE_WEIGHT : 1);

function placementOf({ mirror, flip, turn, y }: Cell, x = 0): Placement {
  if (turn) return { x, y, rotation: mirror === flip ? 90 : 270 };
  const placement = { x, y, ...(mirror && { mirror }) };
  return flip ? flipped(placement, "vertical") : placement;
}

const boxes = new WeakMap<Cell, Box[]>();

function boxOf(cell: Cell): Box {
  const known = boxes.get(cell) ?? [];
  if (known.length === 0) boxes.set(cell, known);
  return (known[Number(cell.flip)] ??= measure(cell));
}

function measure(cell: Cell): Box {
  const box = cell.node ? footprint(cell.node, placementOf(cell)) : { left: 0, right: 0, top: 0, bottom: 0 };
  const heights = [...cell.left, ...cell.right].map(offsetOf);
  return {
    ...box,
    top: heights.reduce((a, b) => Math.min(a, b), box.top),
    bottom: heights.reduce((a, b) => Math.max(a, b), box.bottom),
  };
}

const strandBoxes = new WeakMap<Cell[], Box | undefined>();

/** A straight loose end is as tall throughout as its tallest part, so that it stays straight. */
function roomFor(cell: Cell): Box {
  const { strand } = cell;
  if (strand && !strandBoxes.has(strand)) {
    const straight = strand.every(({ left, right }) => [...left, ...right].every(({ y }) => y === 0));
    strandBoxes.set(strand, straight ? boxAround(strand.map(boxOf)) : undefined);
  }
  return (strand && strandBoxes.get(strand)) ?? boxOf(cell);
}

/** The least distance between the centres of two neighbours in a column. */
function pitch(upper: Cell, lower: Cell): number {
  const isPart = ({ node, turn, strand }: Cell): boolean =>
    (node?.kind === "parts" && !turn) || (strand?.length ?? 0) > 1;
  // A wire may pass close under a label.
  const gap = !isPart(upper) ? 20 : isPart(lower) ? 30 : 4;
  return snapUp(roomFor(upper).bottom - roomFor(lower).top + gap);
}

/** Where a cell would make its wires on one side straight, and how much that matters. */
function wish(cell: Cell, side: Facing): { y: number; weight: number } {
  const ties = cell[side];
  if (ties.length === 0) return { y: cell.y, weight: LOOSE_WEIGHT ** 2 };
  let [sum, weight] = [0, 0];
  for (const end of ties) {
    sum += weightOf(end) * (heightOf(end.other) - offsetOf(end));
    weight += weightOf(end);
  }
  return { y: sum / weight, weight: isSlack(cell) ? LOOSE_WEIGHT : weight };
}

/** Turns a cell over if its wires would then cross less. */
function untwist(cell: Cell, sides: readonly Facing[]): void {
  let agreement = 0;
  for (const side of sides) {
    const ties = cell[side].toSorted((a, b) => offsetOf(a) - offsetOf(b));
    ties.slice(1).forEach((lower, i) => {
      const upper = ties[i];
      if (upper.y === lower.y) return;
      agreement +=
        Math.sign(heightOf(lower.other) - heightOf(upper.other)) * weightOf(upper) * weightOf(lower);
    });
  }
  if (agreement < -LOOSE_WEIGHT * 2) cell.flip = !cell.flip;
}

/** Moves a column's cells as near to their wishes as their order allows, by pooling adjacent violators. */
function settle(column: readonly Cell[], wishes: readonly { y: number; weight: number }[]): void {
  const pools: { first: number; y: number; weight: number }[] = [];
  const stacked = [0];
  column.forEach((cell, i) => {
    if (i > 0) stacked.push(stacked[i - 1] + pitch(column[i - 1], cell));
    let pool = { first: i, y: wishes[i].y - stacked[i], weight: wishes[i].weight };
    while (pools.length > 0 && pools[pools.length - 1].y > pool.y) {
      const above = pools.pop()!;
      const weight = above.weight + pool.weight;
      pool = { first: above.first, y: (above.y * above.weight + pool.y * pool.weight) / weight, weight };
    }
    pools.push(pool);
  });
  pools.forEach(({ first, y }, k) => {
    for (let i = first; i < (pools[k + 1]?.first ?? column.length); i++) column[i].y = snap(y) + stacked[i];
  });
}

/** Lets each column in turn follow its neighbour on `side`. */
function sweep(columns: readonly Cell[][], side: Facing, reorder: boolean): void {
  for (const column of side === "left" ? columns : columns.toReversed()) {
    if (reorder) for (const cell of column) untwist(cell, [side]);
    // A cell with no wire on this side keeps to those on its other side.
    const other = side === "left" ? "right" : "left";
    const wishes = new Map(
      column.map((cell) => [cell, wish(cell, reorder && cell.hangs === other ? other : side)]),
    );
    if (reorder) column.sort((a, b) => wishes.get(a)!.y - wishes.get(b)!.y);
    settle(
      column,
      column.map((cell) => wishes.get(cell)!),
    );
  }
}

/** Straightens loose ends, and turns, without moving the rest. */
function followUp(columns: readonly Cell[][], side: Facing): void {
  const other = side === "left" ? "right" : "left";
  for (const column of side === "left" ? columns : columns.toReversed()) {
    const follows = (cell: Cell): boolean => cell.hangs === side || (cell.turn && cell[other].length === 0);
    settle(
      column,
      column.map((cell) => (follows(cell) ? wish(cell, side) : { y: cell.y, weight: 1e3 })),
    );
  }
}

/** First heights, spreading out from the first cell. A turn carries on away from the part that it leaves. */
function unfold(first: Cell, { flipped: chosen }: Choices): void {
  const reached = new Map([[first, { drift: 0, turned: false }]]);
  for (const [cell, before] of reached) {
    for (const end of [...cell.right, ...cell.left]) {
      const next = end.other.cell;
      if (reached.has(next)) continue;
      const drift = Math.sign(offsetOf(end)) || before.drift;
      const turned = cell.turn || (before.turned && end.y === 0);
      const wanted = (turned || next.turn) && end.other.y * drift > 0;
      next.flip = wanted !== (next.node !== undefined && chosen.has(next.node));
      next.y = heightOf(end) - offsetOf(end.other);
      reached.set(next, { drift, turned });
    }
  }
}

function spread(columns: readonly Cell[][]): Map<Node, Placement> {
  const placements = new Map<Node, Placement>();
  let edge = 0;
  for (const column of columns) {
    const reach = (side: Facing): number =>
      column.reduce((most, cell) => Math.max(most, Math.abs(boxOf(cell)[side])), 0);
    const x = snapUp(edge + reach("left"));
    for (const cell of column) if (cell.node) placements.set(cell.node, placementOf(cell, x));
    const rise = column
      .flatMap(({ right }) => right)
      .reduce((most, end) => Math.max(most, Math.abs(heightOf(end) - heightOf(end.other))), 0);
    edge = x + reach("right") + (rise === 0 ? 30 : rise <= 60 ? 40 : 80);
  }
  return placements;
}

/** Orders, turns over and spaces the cells of each column so that wires are straight and few cross. */
export function placeCells(first: Cell, columns: Cell[][], choices: Choices): Map<Node, Placement> {
  unfold(first, choices);
  for (let i = 0; i < ORDERING_SWEEPS; i++) {
    sweep(columns, "left", true);
    sweep(columns, "right", true);
  }
  sweep(columns, "left", true);
  sweep(columns, "right", false);
  // The fullest column has the least freedom, so the others take their heights from it.
  const loads = columns.map((column) =>
    column.slice(1).reduce((sum, cell, i) => sum + pitch(column[i], cell), 0),
  );
  const fullest = loads.reduce((best, load, i) => (load > loads[best] ? i : best), 0);
  sweep(columns.slice(fullest + 1), "left", false);
  followUp(columns, "left");
  followUp(columns, "right");
  return spread(columns);
}
