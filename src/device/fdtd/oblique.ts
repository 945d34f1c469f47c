// At a wall that lies along neither x nor y, Dx makes some Ey and Dy some Ex. The kernel's E holds only the
// diagonal part. The rest is needed at few places, so it is kept in lists here and acts on H directly.
import { cellsOf, clearLines, dualLines, sizesOf } from "./lines.ts";
import type { YeeGrid } from "./yee.ts";

export class ObliqueWalls {
  /** For each edge: its place, its D, and the part of its E that the coupling makes. */
  private readonly places: Int32Array;
  private readonly displacement: Float64Array;
  private readonly extra: Float64Array;
  /** The kernel's own E, while the grid holds the whole. */
  private readonly kept: Float32Array;
  /** Four for each edge: the H around it, their factors in ∇×H, and its own factors in their ∇×E. */
  private readonly loops: Int32Array;
  private readonly inward: Float64Array;
  private readonly outward: Float64Array;
  /** Four for each node: its two edges along x and its two along y, and the share of D that each gives. */
  private readonly stars: Int32Array;
  private readonly shares: Float64Array;
  private readonly couplings: Float64Array;

  constructor(private readonly grid: YeeGrid) {
    const { domain, timing } = grid.model;
    const sizes = domain.axes.map(({ lines }) => sizesOf(lines));
    const duals = domain.axes.map(({ lines }) => sizesOf(dualLines(lines)));
    const [loops, inward, outward, stars, shares, couplings]: number[][] = [[], [], [], [], [], []];
    const edges = new Map<number, number>();
    const edgeAt = (component: number, node: number[]): number => {
      const place = grid.offset(component, node);
      if (edges.has(place)) return edges.get(place)!;
      for (const turn of [1, 2]) {
        const [axis, other] = [(component + turn) % 3, (component + 3 - turn) % 3];
        for (const back of [0, 1]) {
          const factor = timing.step * (turn === 1 ? 1 : -1) * (1 - 2 * back);
          loops.push(grid.offset(3 + other, stepBack(node, axis, back)));
          inward.push(factor / duals[axis][node[axis]]);
          outward.push(factor / (sizes[axis][node[axis] - back] ?? Infinity));
        }
      }
      return edges.set(place, edges.size).size - 1;
    };
    const isClear = (index: number, axis: number): boolean => {
      const [[first, last], { layers }] = [clearLines(domain.axes[axis]), domain.axes[axis]];
      return (layers[0] === 0 || index > first) && (layers[1] === 0 || index < last);
    };
    for (let k = 0; k <= cellsOf(domain.axes[2]); k++) {
      for (const { node, coupling } of grid.averaging.couplingsIn(k)) {
        if (!node.every(isClear) || grid.inverseAt(0, node) === 0) continue;
        couplings.push(coupling / 2);
        for (const axis of [0, 1]) {
          for (const back of [0, 1]) {
            stars.push(edgeAt(axis, stepBack(node, axis, back)));
            shares.push(sizes[axis][node[axis] - back] / (2 * duals[axis][node[axis]]));
          }
        }
      }
    }
    [this.places, this.loops, this.stars] = [[...edges.keys()], loops, stars].map((list) =>
      Int32Array.from(list),
    );
    [this.inward, this.outward, this.shares, this.couplings] = [inward, outward, shares, couplings].map(
      (list) => Float64Array.from(list),
    );
    [this.displacement, this.extra] = [0, 1].map(() => new Float64Array(edges.size));
    this.kept = new Float32Array(edges.size);
  }

  /** Follows a step of the grid. */
  catchUp(): void {
    const { displacement: d, extra, loops, inward, stars, shares, couplings } = this;
    const { values } = this.grid;
    for (let edge = 0, at = 0; edge < d.length; edge++, at += 4) {
      d[edge] +=
        inward[at] * values[loops[at]] +
        inward[at + 1] * values[loops[at + 1]] +
        inward[at + 2] * values[loops[at + 2]] +
        inward[at + 3] * values[loops[at + 3]];
    }
    extra.fill(0);
    for (let node = 0, at = 0; node < couplings.length; node++, at += 4) {
      const x = couplings[node] * (shares[at] * d[stars[at]] + shares[at + 1] * d[stars[at + 1]]);
      const y = couplings[node] * (shares[at + 2] * d[stars[at + 2]] + shares[at + 3] * d[stars[at + 3]]);
      extra[stars[at]] += y;
      extra[stars[at + 1]] += y;
      extra[stars[at + 2]] += x;
      extra[stars[at + 3]] += x;
    }
  }

  /** Comes before a step of the grid. */
  driveMagnetic(): void {
    const { extra, loops, outward } = this;
    const { values } = this.grid;
    for (let at = 0; at < loops.length; at++) values[loops[at]] -= outward[at] * extra[at >> 2];
  }

  /** Has the grid hold the whole of E while it is read. */
  withWholeField(read: () => void): void {
    const { places, extra, kept } = this;
    const { values } = this.grid;
    for (let edge = 0; edge < places.length; edge++) {
      kept[edge] = values[places[edge]];
      values[places[edge]] += extra[edge];
    }
    read();
    for (let edge = 0; edge < places.length; edge++) values[places[edge]] = kept[edge];
  }
}

const stepBack = (node: number[], axis: number, steps: number): number[] =>
  node.map((index, a) => (a === axis ? index - steps : index));
