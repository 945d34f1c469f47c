import { type Cell, newCell, tie } from "./flow.ts";

/** External ports this close to the drawing's edge line up on it. */
const EDGE_REACH = 4;
/** Beyond this many, wires that pass a column get no room kept for them. */
const PASSING_WIRES = 50_000;

/** Marks the loose ends, and returns their cells from the tips inwards. */
function markLooseEnds(cells: readonly Cell[]): Cell[] {
  const loose: Cell[] = [];
  for (const tip of cells.toReversed()) {
    if (tip.left.length + tip.right.length !== 1 || tip.hangs) continue;
    const side = tip.left.length > 0 ? "left" : "right";
    const strand: Cell[] = [];
    for (let cell = tip; cell.left.length <= 1 && cell.right.length <= 1 && cell[side].length === 1;) {
      const next = cell[side][0].other.cell;
      if (next.hangs) break;
      cell.hangs = side;
      cell.strand = strand;
      strand.push(cell);
      loose.push(cell);
      cell = next;
    }
  }
  return loose;
}

const neighbours = (cell: Cell, side: "left" | "right"): Cell[] =>
  cell[side].map(({ other }) => other.cell).filter(({ hangs }) => !hangs);

function leftToRight(core: readonly Cell[]): Cell[] {
  const waiting = new Map(core.map((cell) => [cell, neighbours(cell, "left").length]));
  const order = core.filter((cell) => waiting.get(cell) === 0);
  for (const cell of order) {
    for (const next of neighbours(cell, "right")) {
      waiting.set(next, waiting.get(next)! - 1);
      if (waiting.get(next) === 0) order.push(next);
    }
  }
  return order;
}

/** Puts each cell midway between the first and the last column that it could take. */
function rank(order: readonly Cell[]): void {
  const push = (cells: readonly Cell[], side: "left" | "right"): void => {
    for (const cell of cells) {
      const columns = neighbours(cell, side).map(({ column }) => column);
      if (columns.length === 0) continue;
      cell.column =
        side === "left"
          ? columns.reduce((a, b) => Math.max(a, b)) + 1
          : columns.reduce((a, b) => Math.min(a, b)) - 1;
    }
  };
  push(order, "left");
  push(order.toReversed(), "right");
  const latest = order.map(({ column }) => column);
  push(order, "left");
  order.forEach((cell, i) => (cell.column = Math.floor((cell.column + latest[i]) / 2)));
}

/** Ties every wire to neighbouring columns only, by a cell in each column that it passes. */
function addPassingWires(cells: Cell[]): void {
  const ties = cells
    .flatMap(({ right }) => right)
    .filter(({ cell, other }) => other.cell.column > cell.column + 1);
  if (ties.reduce((sum, { cell, other }) => sum + other.cell.column - cell.column, 0) > PASSING_WIRES) return;
  for (const near of ties) {
    const far = near.other;
    const hangs = near.cell.hangs === "right" ? "right" : far.cell.hangs === "left" ? "left" : undefined;
    const passing = Array.from({ length: far.cell.column - near.cell.column - 1 }, (_, i): Cell => ({
      ...newCell(),
      hangs,
      column: near.cell.column + 1 + i,
    }));
    passing.slice(1).forEach((cell, i) => tie(passing[i], 0, cell, 0));
    const [first, last] = [passing[0], passing[passing.length - 1]];
    first.left.push((near.other = { cell: first, y: 0, other: near }));
    last.right.push((far.other = { cell: last, y: 0, other: far }));
    for (const cell of passing) cells.push(cell);
  }
}

/** Sorts cells into columns, from left to right. */
export function columnsOf(cells: Cell[]): Cell[][] {
  const loose = markLooseEnds(cells);
  rank(leftToRight(cells.filter(({ hangs }) => !hangs)));
  for (const cell of loose.toReversed())
    cell.column = cell[cell.hangs!][0].other.cell.column + (cell.hangs === "left" ? 1 : -1);
  const first = cells.reduce((least, { column }) => Math.min(least, column), Infinity);
  const last = cells.reduce((most, { column }) => Math.max(most, column), -Infinity);
  for (const cell of loose) {
    const edge = cell.hangs === "left" ? last : first;
    if (cell.node?.kind === "ports" && Math.abs(edge - cell.column) <= EDGE_REACH) cell.column = edge;
  }
  addPassingWires(cells);
  const columns = Array.from({ length: last - first + 1 }, (): Cell[] => []);
  for (const cell of cells) columns[cell.column - first].push(cell);
  return columns;
}
