import { curveAt } from "../../circuit/curves.ts";
import type { Network } from "../../circuit/network.ts";
import { centreOf } from "../../design/band.ts";
import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";
import { addColumns, dot, gramMatrix, projectorOff, symmetricSolver } from "../../numerics/least-squares.ts";
import type { Model } from "./model.ts";

/**
 * Fringes come from cycles in the signal-flow graph: a resonator's loop, or out along one arm and back
 * along another. A cycle's delay sets their period, and its phase their place.
 */
export interface Cycle {
  /** In s, and not negative. */
  delay: number;
  /** How the delay, and the phase at the centre of the band, change with each unknown's position. */
  delaySlope: Float64Array;
  phaseSlope: Float64Array;
}

export interface Interference {
  /** The strongest first, leaving out those that only follow stronger ones. */
  cycles: Cycle[];
  /** A strong cycle that was left out does not come round when the others do. */
  incommensurate: boolean;
  /** For each unknown, whether it moves fringes anywhere in the band, as opposed to only shaping them. */
  movesFringes: boolean[];
}

type Step = { edge: number; sign: number };

const MOST_CYCLES = 8;
const MOST_EXAMINED = 400;
/** Less phase than this, in radians over an unknown's whole range, is taken as none. */
const NEGLIGIBLE_PHASE = 0.05;
const [PHASE_STEP, DELAY_STEP, FREQUENCY_STEP] = [1e-7, 1e-3, 1e8];

export const edgeValues = ({ edges, curves }: Network, frequency: number): Complex[] => {
  const values = curves.map((curve) => curveAt(curve, frequency));
  return edges.curve.map((curve, e) => C.mul(C.complex(edges.re[e], edges.im[e]), values[curve] ?? C.ONE));
};

const phasesGained = (before: Complex[], after: Complex[]): number[] =>
  after.map((value, e) => C.arg(C.mul(value, C.conj(before[e]))));

const edgeDelays = (network: Network, frequency: number): number[] =>
  phasesGained(edgeValues(network, frequency), edgeValues(network, frequency + FREQUENCY_STEP)).map(
    (phase) => phase / (2 * Math.PI * FREQUENCY_STEP),
  );

/** The edges that lie on some way from an input to one of the wanted outputs. */
function litEdges({ edges, inputs, outputs, nodeCount }: Network, wanted: string[]): number[] {
  const reach = (starts: number[], tail: number[], head: number[]): Set<number> => {
    const next = Array.from({ length: nodeCount }, (): number[] => []);
    tail.forEach((node, e) => next[node].push(head[e]));
    const reached = new Set(starts);
    for (const node of reached) for (const other of next[node]) reached.add(other);
    return reached;
  };
  const lit = reach(
    inputs.map(({ node }) => node),
    edges.from,
    edges.to,
  );
  const seen = reach(
    outputs.filter(({ name }) => wanted.includes(name)).map(({ node }) => node),
    edges.to,
    edges.from,
  );
  return [...edges.from.keys()].filter((e) => lit.has(edges.from[e]) && seen.has(edges.to[e]));
}

/** The cycles that each further edge closes, when edges join a spanning forest in the order given. */
function fundamentalCycles({ edges }: Network, order: number[]): Step[][] {
  const parents = new Map<number, Step & { node: number }>();
  const wayToRoot = (start: number): (Step & { node: number })[] => {
    const way = [];
    for (let step = parents.get(start); step; step = parents.get(step.node)) way.push(step);
    return way;
  };
  const cycles: Step[][] = [];
  for (const edge of order) {
    const [from, to] = [edges.from[edge], edges.to[edge]];
    const [back, onward] = [wayToRoot(from), wayToRoot(to)];
    if ((back.at(-1)?.node ?? from) !== (onward.at(-1)?.node ?? to)) {
      // The tree that holds `to` is turned over, so that it can hang from `from`.
      onward.forEach((step, k) =>
        parents.set(step.node, { edge: step.edge, sign: -step.sign, node: onward[k - 1]?.node ?? to }),
      );
      parents.set(to, { edge, sign: -1, node: from });
      continue;
    }
    while (back.length > 0 && back.at(-1) === onward.at(-1)) for (const way of [back, onward]) way.pop();
    cycles.push([{ edge, sign: 1 }, ...onward, ...back.map((step) => ({ ...step, sign: -step.sign }))]);
    if (cycles.length >= MOST_EXAMINED) break;
  }
  return cycles;
}

/** For each unknown, the change of every edge's `quantity` with its position. */
function edgeSlopes(
  model: Model,
  position: Float64Array,
  network: Network,
  size: number,
  change: (moved: Network) => number[],
): number[][] {
  return Array.from(position, (value, k) => {
    const step = value > 0.5 ? -size : size;
    const moved = model.network(position.with(k, value + step));
    const isAlike = moved?.edges.from.length === network.edges.from.length;
    return isAlike ? change(moved).map((difference) => difference / step) : network.edges.from.map(() => 0);
  });
}

const norm = (vector: Float64Array): number => Math.sqrt(dot(vector, vector));

export function findInterference(model: Model, position: Float64Array): Interference {
  const network = model.network(position);
  if (!network) return { cycles: [], incommensurate: false, movesFringes: Array.from(position, () => false) };
  const { low, high } = model.band;
  const centre = centreOf(model.band);
  const [values, delays] = [edgeValues(network, centre), edgeDelays(network, centre)];
  const [atCentre, ...atEnds] = [centre, low, high].map((frequency) => {
    const before = edgeValues(network, frequency);
    return edgeSlopes(model, position, network, PHASE_STEP, (moved) =>
      phasesGained(before, edgeValues(moved, frequency)),
    );
  });
  const delaySlopes = edgeSlopes(model, position, network, DELAY_STEP, (moved) =>
    edgeDelays(moved, centre).map((delay, e) => delay - delays[e]),
  );
  const around = (steps: Step[], perEdge: number[]): number =>
    steps.reduce((sum, { edge, sign }) => sum + sign * perEdge[edge], 0);
  const slopesAround = (steps: Step[], slopes: number[][], least: number): Float64Array =>
    Float64Array.from(slopes, (perEdge) => around(steps, perEdge)).map((slope) =>
      Math.abs(slope) > least ? slope : 0,
    );

  // With the shortest edges first, each cycle holds one resonator or one pair of arms where that can be.
  const order = litEdges(
    network,
    model.paths.map(({ to }) => to),
  ).sort((a, b) => Math.abs(delays[a]) - Math.abs(delays[b]));
  const leastDelay = NEGLIGIBLE_PHASE / (2 * Math.PI * (high - low));
  const all = fundamentalCycles(network, order)
    .map((found) => {
      const steps = around(found, delays) < 0 ? found.map((step) => ({ ...step, sign: -step.sign })) : found;
      return {
        steps,
        strength: steps.reduce((product, { edge }) => product * C.abs(values[edge]), 1),
        delay: around(steps, delays),
        delaySlope: slopesAround(steps, delaySlopes, leastDelay),
        phaseSlope: slopesAround(steps, atCentre, NEGLIGIBLE_PHASE),
      };
    })
    .filter(({ delay, phaseSlope }) => delay > leastDelay || norm(phaseSlope) > 0)
    .sort((a, b) => b.strength - a.strength);
  const ends = all.flatMap(({ steps }) =>
    atEnds.map((slopes) => slopesAround(steps, slopes, NEGLIGIBLE_PHASE)),
  );
  return {
    ...keepIndependent(all),
    movesFringes: Array.from(position, (_, k) => ends.some((slope) => slope[k] !== 0)),
  };
}

function keepIndependent(all: (Cycle & { strength: number })[]): Omit<Interference, "movesFringes"> {
  const cycles: Cycle[] = [];
  let incommensurate = false;
  for (const cycle of all) {
    const isNew = (slope: "delaySlope" | "phaseSlope"): boolean =>
      norm(projectorOff(cycles.map((kept) => kept[slope]))(cycle[slope])) > 1e-3 * norm(cycle[slope]);
    if (cycles.length === 0 || isNew("phaseSlope") || isNew("delaySlope")) {
      if (cycles.length < MOST_CYCLES) cycles.push(cycle);
    } else if (cycle.strength > 0.05 * all[0].strength) {
      const turns = cycles.map((_, j) => dot(cycle.phaseSlope, directionOf(cycles, j, "phaseSlope")));
      incommensurate ||= turns.some((turn) => Math.abs(turn - Math.round(turn)) > 0.01);
    }
  }
  return { cycles, incommensurate };
}

/**
 * The least change of position that raises one cycle's phase by a radian, or its delay by a second. The
 * other cycles are held as far as they can be, and so is its delay when its phase is moved.
 */
export function directionOf(
  cycles: Cycle[],
  index: number,
  slope: "delaySlope" | "phaseSlope",
): Float64Array {
  const wanted = cycles[index][slope];
  const held = cycles.flatMap(({ delaySlope, phaseSlope }, j) =>
    j !== index ? [delaySlope, phaseSlope] : slope === "phaseSlope" ? [delaySlope] : [],
  );
  const rows = [wanted, ...held];
  const solve = symmetricSolver(gramMatrix(rows), (row) => (row === 0 ? 1e-13 : 1e-6));
  return addColumns(
    new Float64Array(wanted.length),
    rows,
    solve(Float64Array.from(rows, (_, row) => Number(row === 0))),
  );
}
