import type { Port } from "../components/types.ts";
import type { End, Node } from "./graph.ts";

/** What takes a place in a column: a node, a passing wire, or the point where a run of guide turns back. */
export interface Cell {
  node?: Node;
  /** Both of its wires lie on one side. If it has a node, that stands upright. */
  turn: boolean;
  mirror: boolean;
  /** Upside down. */
  flip: boolean;
  left: Tie[];
  right: Tie[];
  /** For a cell on a loose end, such as a grating and its port: the side on which the rest lies. */
  hangs?: "left" | "right";
  /** All the cells of its loose end. */
  strand?: Cell[];
  column: number;
  y: number;
}

/** A wire as one of its cells sees it. `y` is the height at which it leaves that cell, before any flip. */
export interface Tie {
  cell: Cell;
  y: number;
  other: Tie;
}

/** Departures from the first guess at a drawing, for a search to try. */
export interface Choices {
  /** Junctions that face against the run by which they are first reached. */
  reversed: ReadonlySet<Node>;
  flipped: ReadonlySet<Node>;
}

/** A wire between two junctions, with the two-port parts along it, each by the end that faces `from`. */
interface Run {
  from: End;
  to: End;
  through: End[];
}

/** How far a wire runs from a port on the top or bottom before it turns. */
const LEAD = 20;

export const newCell = (node?: Node, mirror = false, turn = false): Cell => ({
  node,
  turn,
  mirror,
  flip: false,
  left: [],
  right: [],
  column: 0,
  y: 0,
});

export function tie(left: Cell, leftY: number, right: Cell, rightY: number): void {
  const near = { cell: left, y: leftY } as Tie;
  near.other = { cell: right, y: rightY, other: near };
  left.right.push(near);
  right.left.push(near.other);
}

/** Whether a port serves the left of an unmirrored symbol. One on the top or bottom is given a side. */
function isLeft({ node, port }: Pick<End, "node" | "port">): boolean {
  if (port.side === "left" || port.side === "right") return port.side === "left";
  return (
    port.kind === "electrical" || (port.side === "top" && node.ports.some(({ side }) => side === "bottom"))
  );
}

const heightOf = ({ side, y }: Port): number => y + (side === "top" ? -LEAD : side === "bottom" ? LEAD : 0);

const canStand = ({ ports }: Node): boolean => ports.length === 2 && ports.every(({ y }) => y === 0);

/** The runs from each junction of a connected group, the group's first node being the first junction. */
export function runsOf(group: readonly Node[]): Map<Node, Run[]> {
  const members = new Set(group);
  const endsOf = (node: Node): End[] => node.ends.filter(({ other }) => members.has(other.node));
  const passes = (node: Node): boolean => {
    const ends = node.ends;
    return (
      node !== group[0] &&
      ends.length === 2 &&
      endsOf(node).length === 2 &&
      isLeft(ends[0]) !== isLeft(ends[1])
    );
  };
  const follow = (from: End): Run => {
    const through: End[] = [];
    let to = from.other;
    while (passes(to.node)) {
      through.push(to);
      to = to.node.ends[to.node.ends[0] === to ? 1 : 0].other;
    }
    return { from, to, through };
  };
  const downwards = (a: End, b: End): number => a.port.y - b.port.y;
  return new Map(
    group.filter((node) => !passes(node)).map((node) => [node, endsOf(node).sort(downwards).map(follow)]),
  );
}

/** Mirrors each junction to carry on the way that it is reached. The two couplers of a ring face opposite ways. */
function faceJunctions(runs: Map<Node, Run[]>, { reversed }: Choices): Map<Node, Cell> {
  const [first] = runs.keys();
  const cells = new Map([[first, newCell(first)]]);
  for (const [node, { mirror }] of cells) {
    const leaving = runs.get(node)!;
    const sides = new Map<Node, number>();
    for (const { from, to } of leaving)
      sides.set(to.node, (sides.get(to.node) ?? 0) | (isLeft(from) ? 1 : 2));
    for (const { from, to } of leaving) {
      if (cells.has(to.node)) continue;
      const against = (sides.get(to.node) === 3) !== reversed.has(to.node);
      const wantsLeft = (isLeft(from) === mirror) !== against;
      cells.set(to.node, newCell(to.node, isLeft(to) !== wantsLeft));
    }
  }
  return cells;
}

/** The runs from a right side to a left side that close a loop, found by depth-first search. */
function returningRuns(nodes: Iterable<Node>, onward: (node: Node) => Run[]): Set<Run> {
  const returning = new Set<Run>();
  const open = new Map<Node, boolean>();
  for (const start of nodes) {
    if (open.has(start)) continue;
    const stack = [{ node: start, rest: onward(start) }];
    open.set(start, true);
    while (stack.length > 0) {
      const run = stack[stack.length - 1].rest.pop();
      if (!run) open.set(stack.pop()!.node, false);
      else if (open.get(run.to.node)) returning.add(run);
      else if (!open.has(run.to.node)) {
        open.set(run.to.node, true);
        stack.push({ node: run.to.node, rest: onward(run.to.node) });
      }
    }
  }
  return returning;
}

/** Adds a run's cells to `cells`, as a pen would draw it from its first junction. */
function drawRun(run: Run, [start, end]: Cell[], returns: boolean, cells: Cell[]): void {
  let [last, lastY, rightwards] = [start, heightOf(run.from.port), isLeft(run.from) === start.mirror];
  const reach = (cell: Cell, entry: number, exit: number): void => {
    if (rightwards) tie(last, lastY, cell, entry);
    else tie(cell, entry, last, lastY);
    if (cell !== end) cells.push(cell);
    [last, lastY, rightwards] = [cell, exit, rightwards !== cell.turn];
  };
  const pass = (entry: End): void => {
    const exit = entry.node.ends.find((other) => other !== entry)!;
    reach(newCell(entry.node, isLeft(entry) !== rightwards), heightOf(entry.port), heightOf(exit.port));
  };
  const turn = (entry?: End): void => {
    const half = LEAD + Math.abs(entry?.port.x ?? 0);
    reach(newCell(entry?.node, entry && !isLeft(entry), true), -half, half);
  };
  const { through } = run;
  if (returns) {
    const standing = through.length >= 2 && [through[0], through.at(-1)!].every(({ node }) => canStand(node));
    turn(standing ? through[0] : undefined);
    (standing ? through.slice(1, -1) : through).forEach(pass);
    turn(standing ? through.at(-1) : undefined);
  } else if (rightwards === (isLeft(run.to) === end.mirror)) {
    const half = through.length >> 1;
    const standing = through.length % 2 === 1 && canStand(through[half].node);
    through.slice(0, half).forEach(pass);
    turn(standing ? through[half] : undefined);
    through.slice(standing ? half + 1 : half).forEach(pass);
  } else through.forEach(pass);
  reach(end, heightOf(run.to.port), 0);
}

/** A group as cells whose ties all lead from left to right, with no loops. */
export function flowOf(runs: Map<Node, Run[]>, choices: Choices): Cell[] {
  const junctions = faceJunctions(runs, choices);
  const onLeft = (end: End): boolean => isLeft(end) !== junctions.get(end.node)!.mirror;
  const onward = (node: Node): Run[] => runs.get(node)!.filter(({ from, to }) => !onLeft(from) && onLeft(to));
  const returning = returningRuns(junctions.keys(), onward);
  const cells = [...junctions.values()];
  const drawn = new Set<End>();
  for (const node of junctions.keys()) {
    for (const run of runs.get(node)!) {
      if (drawn.has(run.to) || (onLeft(run.from) && !onLeft(run.to))) continue;
      drawn.add(run.from);
      drawRun(run, [junctions.get(node)!, junctions.get(run.to.node)!], returning.has(run), cells);
    }
  }
  return cells;
}
