// Lays a graph of boxes out from left to right, in ranks, so that its edges run as straight as they can.
import type { Box } from "../model.ts";

export interface Node {
  /** About its own origin, before it is flipped. */
  box: Box;
  canFlip: boolean;
  flipped: boolean;
  x: number;
  y: number;
  rank: number;
  inward: Edge[];
  outward: Edge[];
  /** It only keeps a lane free for an edge that passes its rank. */
  isLane?: boolean;
}

export interface Pin {
  node: Node;
  x: number;
  y: number;
}

/** From a pin on the right of one node to a pin on the left of another. */
export interface Edge {
  from: Pin;
  to: Pin;
  /** For a step to the side: the least gap that it needs and, if its length is set, the gap that makes it straight. */
  gaps(shift: number): { least: number; most?: number };
}

export const nodeOf = (box: Box, canFlip = false): Node => ({
  box,
  canFlip,
  flipped: false,
  x: 0,
  y: 0,
  rank: 0,
  inward: [],
  outward: [],
});

const riseOf = ({ node, y }: Pin): number => (node.flipped ? -y : y);
const heightOf = (pin: Pin): number => pin.node.y + riseOf(pin);
export const lowOf = ({ box, flipped }: Node): number => (flipped ? -box.top : box.bottom);
export const highOf = ({ box, flipped }: Node): number => (flipped ? -box.bottom : box.top);

function join(edge: Edge): void {
  edge.from.node.outward.push(edge);
  edge.to.node.inward.push(edge);
}

/** Joins the edges that close no loop, and returns the nodes with each after those that lead to it. */
function ordered(nodes: Node[], edges: Edge[]): Node[] {
  const leaving = new Map<Node, Edge[]>(nodes.map((node) => [node, []]));
  for (const edge of edges) leaving.get(edge.from.node)!.push(edge);
  const targets = new Set(edges.map(({ to }) => to.node));
  const [seen, finished] = [new Set<Node>(), new Set<Node>()];
  for (const root of [...nodes.filter((node) => !targets.has(node)), ...nodes]) {
    const trail = seen.has(root) ? [] : [root];
    while (trail.length > 0) {
      const node = trail[trail.length - 1];
      seen.add(node);
      const edge = leaving.get(node)!.shift();
      if (!edge) finished.add(trail.pop()!);
      else if (!seen.has(edge.to.node)) trail.push(edge.to.node);
      if (edge && (!seen.has(edge.to.node) || finished.has(edge.to.node))) join(edge);
    }
  }
  return [...finished].reverse();
}

const MOST_LANES = 50_000;

/** Stands in for the graph, with a lane in each rank that an edge passes. Returns what undoes that. */
function addLanes(nodes: Node[], ranks: Node[][]): () => void {
  const kept = nodes.map((node) => ({ node, inward: node.inward, outward: node.outward }));
  for (const node of nodes) [node.inward, node.outward] = [[], []];
  let lanes = 0;
  for (const edge of kept.flatMap(({ outward }) => outward)) {
    let { from } = edge;
    for (let rank = from.node.rank + 1; rank < edge.to.node.rank && lanes++ < MOST_LANES; rank++) {
      const node = { ...nodeOf({ left: 0, right: 0, bottom: 0, top: 0 }), isLane: true };
      ranks[rank].push(node);
      const to = { node, x: 0, y: 0 };
      join({ ...edge, from, to });
      from = to;
    }
    join({ ...edge, from });
  }
  return () => kept.forEach(({ node, ...edges }) => Object.assign(node, edges));
}

const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Flips a node if that uncrosses its edges on one side, and moves it level with their far ends. */
function follow(node: Node, forward: boolean, mayFlip: boolean): void {
  const pairs = forward
    ? node.inward.map(({ from, to }) => [to, from])
    : node.outward.map(({ from, to }) => [from, to]);
  if (pairs.length === 0) return;
  const level = mean(pairs.map(([, far]) => heightOf(far)));
  const agreement = pairs.reduce((sum, [own, far]) => sum + riseOf(own) * (heightOf(far) - level), 0);
  if (mayFlip && node.canFlip && agreement < -1e-9) node.flipped = !node.flipped;
  node.y = level - mean(pairs.map(([own]) => riseOf(own)));
}

/** Parts the nodes of a rank with the least movement (pool adjacent violators). Lanes hardly give way. */
function spread(rank: Node[], spacing: number): void {
  rank.sort((a, b) => b.y - a.y);
  const pools: { count: number; weight: number; sum: number }[] = [];
  let depth = 0;
  const depths = rank.map((node, i) => {
    const above = rank[i - 1];
    if (i > 0) depth += highOf(node) - lowOf(above) + (node.isLane && above.isLane ? 1 : spacing);
    const weight = node.isLane ? 1e9 : 1;
    const pool = { count: 1, weight, sum: weight * (node.y + depth) };
    for (
      let last = pools.at(-1);
      last && last.sum / last.weight < pool.sum / pool.weight;
      last = pools.at(-1)
    ) {
      pools.pop();
      pool.count += last.count;
      pool.weight += last.weight;
      pool.sum += last.sum;
    }
    pools.push(pool);
    return depth;
  });
  let i = 0;
  for (const { count, weight, sum } of pools) {
    for (const end = i + count; i < end; i++)
      rank[i].y = Math.round((sum / weight - depths[i]) * 1000) / 1000;
  }
}

function setHeights(nodes: Node[], ranks: Node[][], spacing: number): void {
  const undo = addLanes(nodes, ranks);
  for (const [sweep, forward] of [true, false, true].entries()) {
    for (const rank of forward ? ranks : [...ranks].reverse()) {
      for (const node of rank) {
        // In the end, what fans out stays in the middle of what it feeds.
        const fansOut = sweep === 2 && node.outward.length > Math.max(node.inward.length, 1);
        if (!fansOut)
          follow(node, forward && (sweep === 0 || node.inward.length > 0), forward || node.inward.length < 2);
      }
      spread(rank, spacing);
    }
  }
  undo();
}

const gapsOf = (edge: Edge): ReturnType<Edge["gaps"]> => edge.gaps(heightOf(edge.to) - heightOf(edge.from));

/** In µm, from one jog to the next that steps the same way. */
const JOG_PITCH = 3;

/** For each free edge into a rank that steps aside: the heights that it sweeps, and the x by which it is done. */
function jogsInto(rank: Node[], before: Node[]): { low: number; high: number; x: number }[] {
  const jogs = rank
    .flatMap(({ inward }) => inward)
    .map((edge) => ({
      edge,
      low: Math.min(heightOf(edge.from), heightOf(edge.to)),
      high: Math.max(heightOf(edge.from), heightOf(edge.to)),
    }))
    .filter(({ edge, low, high }) => high - low > 1 && gapsOf(edge).most === undefined);
  return jogs.map(({ edge, low, high }) => {
    const passed = before.filter((node) => node.y + lowOf(node) < high && low < node.y + highOf(node));
    const start = passed.reduce(
      (most, { x, box }) => Math.max(most, x + box.right),
      edge.from.node.x + edge.from.x,
    );
    const beside = jogs.filter((other) => other.low < high && low < other.high).length - 1;
    return { low, high, x: start + gapsOf(edge).least + JOG_PITCH * beside };
  });
}

/**
 * A node stands as far left as its edges allow or, unless `folded`, where a guide of set length ends when it is
 * straight. Returns by how much such guides fall short in all.
 */
function setColumns(ranks: Node[][], spacing: number, folded: boolean): number {
  const placed: Node[] = [];
  const isLevel = (a: Node, b: Node): boolean =>
    a.y + lowOf(a) < b.y + highOf(b) + spacing / 2 && b.y + lowOf(b) < a.y + highOf(a) + spacing / 2;
  for (const rank of ranks.map((nodes) => nodes.filter(({ isLane }) => !isLane))) {
    const jogs = jogsInto(
      rank,
      placed.filter((node) => node.rank === rank[0]?.rank - 1),
    );
    for (const node of rank) {
      let [least, most] = [-node.box.left, node.inward.length > 0 ? Infinity : -Infinity];
      const before = new Set(node.inward.map(({ from }) => from.node));
      for (const edge of node.inward) {
        const [{ from, to }, gaps] = [edge, gapsOf(edge)];
        least = Math.max(
          least,
          from.node.x + from.x + gaps.least - to.x,
          from.node.x + from.node.box.right - node.box.left - 2,
        );
        most = Math.min(most, from.node.x + from.x + (gaps.most ?? -Infinity) - to.x);
      }
      for (const other of placed) {
        if (!before.has(other) && isLevel(node, other))
          least = Math.max(least, other.x + other.box.right + spacing - node.box.left);
      }
      for (const { low, high, x } of jogs) {
        if (node.y + lowOf(node) < high && low < node.y + highOf(node))
          least = Math.max(least, x - node.box.left);
      }
      node.x = folded ? least : Math.max(least, most);
    }
    placed.push(...rank);
  }
  for (const node of placed.filter(({ inward, outward }) => inward.length === 0 && outward.length > 0)) {
    const reach = node.outward.map(
      (edge) => edge.to.node.x + edge.to.x - edge.from.x - (gapsOf(edge).most ?? gapsOf(edge).least),
    );
    const walls = placed
      .filter((other) => other.rank > node.rank && isLevel(node, other))
      .map((other) => other.x + other.box.left - spacing - node.box.right);
    node.x = Math.max(node.x, Math.min(...reach, ...walls));
  }
  return placed
    .flatMap(({ inward }) => inward)
    .reduce((sum, edge) => {
      const { from, to } = edge;
      return sum + Math.max(0, to.node.x + to.x - from.node.x - from.x - (gapsOf(edge).most ?? Infinity));
    }, 0);
}

/** Sets the place of each node, and whether it is flipped. */
export function layInRanks(nodes: Node[], edges: Edge[], spacing: number): void {
  const order = ordered(nodes, edges);
  for (const node of order) node.rank = Math.max(0, ...node.inward.map(({ from }) => from.node.rank + 1));
  for (const node of [...order].reverse()) {
    if (node.inward.length === 0 && node.outward.length > 0)
      node.rank = Math.min(...node.outward.map(({ to }) => to.node.rank)) - 1;
  }
  const ranks: Node[][] = [];
  for (const node of nodes) (ranks[node.rank] ??= []).push(node);
  setHeights(nodes, ranks, spacing);
  const shortfall = setColumns(ranks, spacing, false);
  // Meanders may get in each other's way, which is worth risking only if every guide then has its length.
  if (shortfall > 1e-6 && setColumns(ranks, spacing, true) > 1e-6) setColumns(ranks, spacing, false);
}
