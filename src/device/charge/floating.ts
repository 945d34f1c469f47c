import { complexArray } from "../../numerics/complex.ts";
import { solveDense } from "../../numerics/dense.ts";
import { groupBy } from "../../numerics/sparse/matrix.ts";
import { Groups } from "../volumes/interfaces.ts";
import type { System } from "../volumes/system.ts";
import type { Device } from "./device.ts";
import type { State } from "./state.ts";

/** Carriers float when they are this many times denser than on their best path to a contact. */
const ISOLATION = 1e8;
const MOST_REGIONS = 24;
/** In units of kT/q. */
const NUDGE = 1e-6;

interface Region {
  /** The unknown at which its carriers are densest, and all of its unknowns. */
  anchor: number;
  members: number[];
}

/** Densities are sorted by counting, into this many ranks for each factor of e. */
const RANKS = 16;
/** The logarithms of all doubles are within this of zero. */
const WIDEST = 750;

const rankOf = (density: number): number =>
  Math.round(RANKS * Math.min(WIDEST - Math.log(density), 2 * WIDEST));

/** A watershed: links are joined from the densest down, so a region ends where its carriers are scarcest. */
function findRegions(
  { grid, unknown, terminalOf, size }: Device,
  density: readonly Float64Array[],
): Region[] {
  const { from, to } = grid.links;
  const groups = new Groups(size);
  /** By group: its highest density and where that is, and whether it is known to float or to hold a contact. */
  const [peak, summit] = [new Float64Array(size), terminalOf.map((_, at) => at)];
  const isSealed = terminalOf.map((terminal) => Number(terminal >= 0));
  const isDistinct = (group: number, level: number): boolean =>
    isSealed[group] === 1 || peak[group] > ISOLATION * level;
  const anchors: number[] = [];
  density.forEach((values, carrier) => {
    const own = unknown[carrier + 1];
    own.forEach((at, site) => at >= 0 && (peak[at] = values[site]));
    const levelOf = (link: number): number => Math.min(values[from[link]], values[to[link]]);
    const ranks = new Int32Array(from.length).map((_, link) => rankOf(levelOf(link)));
    for (const link of groupBy(ranks, 2 * WIDEST * RANKS + 1).items) {
      if (own[from[link]] < 0) continue;
      const a = groups.of(own[from[link]]);
      const b = groups.of(own[to[link]]);
      if (a === b) continue;
      if (isDistinct(a, levelOf(link)) && isDistinct(b, levelOf(link))) {
        for (const group of [a, b]) if (!isSealed[group]) anchors.push(summit[group]);
        isSealed[a] = isSealed[b] = 1;
        continue;
      }
      groups.join(a, b);
      isSealed[b] |= isSealed[a];
      if (peak[a] > peak[b]) [peak[b], summit[b]] = [peak[a], summit[a]];
    }
  });
  return anchors.slice(0, MOST_REGIONS).map((anchor) => ({
    anchor,
    members: [...terminalOf.keys()].filter((at) => groups.of(at) === groups.of(anchor)),
  }));
}

/**
 * A region between junctions, such as an open base or an inversion layer, conducts 1e15 times better within than to the outside, so
 * rounding in the Jacobian hides its level. One of its unknowns is held in the factorisation, and the level is
 * found from the region's whole balance, in which the flows within it cancel.
 */
export class FloatingRegions {
  private regions: Region[] = [];
  /** How the unknowns follow each region's level, and how each region's balance does. */
  private directions: Float64Array[] = [];
  private slopes: number[][] = [];

  constructor(
    private readonly device: Device,
    private readonly system: System,
  ) {}

  get count(): number {
    return this.regions.length;
  }

  /** Finds the regions that float at these densities, and holds them. The system must be factorised anew. */
  anchor(density: readonly Float64Array[]): void {
    this.hold(false);
    [this.regions, this.directions] = [findRegions(this.device, density), []];
    this.hold(true);
  }

  hold(isHeld: boolean): void {
    for (const { anchor } of this.regions) this.system.isFixed[anchor] = Number(isHeld);
  }

  /** What is left of an imbalance in each region after a change. */
  private leftOver(imbalance: Float64Array, change: Float64Array): number[] {
    const answer = this.system.times({ re: change }).re;
    return this.regions.map(({ members }) =>
      members.reduce((sum, at) => sum + (imbalance[at] + answer[at]), 0),
    );
  }

  /** Call it near a solution, once the system is assembled and factorised there. It leaves it assembled so. */
  study(state: State, assemble: (state: State) => void): void {
    if (this.count === 0) return;
    const { system } = this;
    const before = system.residual.slice();
    const pushes = this.regions.map(({ members }) => {
      const nudged = state.copy();
      for (const at of members) nudged.add(at, NUDGE);
      assemble(nudged);
      return system.residual.map((value, i) => (value - before[i]) / NUDGE);
    });
    assemble(state);
    this.directions = pushes.map((push) => system.cancel({ re: push }).re);
    this.slopes = pushes.map((push, k) => this.leftOver(push, this.directions[k]));
    this.regions.forEach(({ members }, k) => members.forEach((at) => (this.directions[k][at] += 1)));
  }

  /** For a change that cancels an imbalance with the levels held: the further change that frees them. */
  release(imbalance: Float64Array, change: Float64Array): Float64Array {
    const { count, slopes, directions } = this;
    const further = new Float64Array(change.length);
    if (directions.length === 0) return further;
    const [matrix, levels] = [complexArray(count * count), complexArray(count)];
    this.leftOver(imbalance, change).forEach((left, i) => {
      const scale = Math.max(...slopes.map((column) => Math.abs(column[i])));
      levels.re[i] = -left / scale;
      slopes.forEach((column, k) => (matrix.re[i * count + k] = column[i] / scale));
    });
    solveDense(matrix, levels, count, 1);
    directions.forEach((direction, k) =>
      direction.forEach((value, i) => (further[i] += levels.re[k] * value)),
    );
    return further;
  }
}
