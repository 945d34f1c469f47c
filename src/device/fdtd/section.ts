// The modes of a port's cross-section, by the very differences that the time steps use. So they travel on the
// grid unchanged, and are orthogonal to all else on it. With e the transverse field and w the guide's axis,
//   β² e = k² ε e − ∇×∇× e + ∇(∇·(ε e) / ε_w),   and   h × w = (k² ε e − ∇×∇× e) / (k β).
import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";
import { ShiftInvertArnoldi } from "../../numerics/eigen/arnoldi.ts";
import { type Pattern, type Values, blockPattern, multiply, zeros } from "../../numerics/sparse/matrix.ts";
import { SparseSolver } from "../../numerics/sparse/solver.ts";
import { analyse } from "../../numerics/sparse/symbolic.ts";
import { dot, scaled } from "../../numerics/sparse/vector.ts";
import type { Averaging } from "./averaging.ts";
import { steppedFrequency, steppedPermittivity } from "./dispersion.ts";
import { type Parity, cellsOf, dualLines, isElectric, sizesOf } from "./lines.ts";
import type { Model } from "./model.ts";
import type { PortPlane } from "./ports.ts";

/** A transverse component of E in a port's window. */
export interface Edge {
  component: number;
  node: number[];
}

/** A mode at one frequency, edge by edge. It carries unit power through the part of its window that is solved. */
export interface Profile {
  /** Along the grid, in rad/µm. */
  beta: Complex;
  e: Values;
  /** h × w. */
  g: Values;
  /** Their products with g and with e on the grid's monitor give the sum and the difference of the two waves. */
  eReader: Values;
  gReader: Values;
}

/** Those along u come first, row by row, and then those along z. */
export function edgesOf({ axis, monitor, window: [[u0, u1], [z0, z1]] }: PortPlane): Edge[] {
  const edges: Edge[] = [];
  for (const upright of [0, 1]) {
    for (let k = z0; k <= z1 - upright; k++) {
      for (let u = u0; u < u1 + upright; u++) {
        edges.push({
          component: upright ? 2 : 1 - axis,
          node: axis === 0 ? [monitor, u, k] : [u, monitor, k],
        });
      }
    }
  }
  return edges;
}

/** The four edges around a cell or at a node, each with its signed length. */
interface Star {
  edges: number[];
  lengths: number[];
  area: number;
  /** It is absent for a cell. */
  node?: number[];
}

const timesEach = ({ re, im }: Values, factors: ArrayLike<number>): Values => ({
  re: re.map((value, i) => value * factors[i]),
  im: im?.map((value, i) => value * factors[i]),
});

export class PortSection {
  readonly edges: Edge[];
  readonly areas: Float64Array;
  /** For u and z, whether each side is an electric wall. */
  private readonly walls: boolean[][];
  private readonly isFree: boolean[] = [];
  private readonly stars: Star[] = [];
  private readonly pattern: Pattern;
  private readonly slots: Int32Array;
  private readonly solver: SparseSolver;
  /** At the frequency last set: k as the time steps see it, k² ε − ∇×∇×, and the whole operator. */
  private current?: { k: number; transverse: Values; whole: Values; highest: number };

  /** `parity` is zero along a mirror that does not halve the port. */
  constructor(
    private readonly model: Model,
    private readonly averaging: Averaging,
    private readonly plane: PortPlane,
    readonly parity: Parity,
  ) {
    this.walls = [1 - plane.axis, 2].map((axis, side) => {
      const grid = model.domain.axes[axis];
      return plane.window[side].map((line, end) => {
        const isInside =
          line !== end * cellsOf(grid) || (end === 0 && grid.mirror !== undefined && !parity[axis]);
        return isInside || isElectric(grid, end, parity[axis]);
      });
    });
    this.edges = edgesOf(plane);
    this.areas = new Float64Array(this.edges.length);
    this.connect();
    const unknowns = Int32Array.from(this.stars.flatMap(({ edges }) => edges));
    ({ pattern: this.pattern, slots: this.slots } = blockPattern(this.edges.length, unknowns, 4));
    this.solver = new SparseSolver(analyse(this.pattern));
  }

  /** No mode of a dielectric guide has a greater β². */
  get ceiling(): number {
    return this.current!.k ** 2 * this.current!.highest;
  }

  setFrequency(frequency: number): void {
    const { model, pattern, slots, areas, edges } = this;
    const k = steppedFrequency(frequency, model.timing.step);
    const tables = [0, 1, 2].map((component) =>
      model.dispersions.map((fits) => steppedPermittivity(fits[component], frequency, model.timing.step)),
    );
    const weights = new Float64Array(model.materials.length);
    const permittivityAt = (component: number, [i, j, z]: number[]): Complex => {
      this.averaging.weightsAt(component, i, j, z, weights);
      return tables[component].reduce((sum, value, m) => C.add(sum, C.scale(value, weights[m])), C.ZERO);
    };
    const own = edges.map(({ component, node }, e) =>
      this.isFree[e] ? permittivityAt(component, node) : C.ZERO,
    );
    const isLossy = tables.flat().some(({ im }) => im !== 0);
    const [transverse, whole] = [0, 1].map(() => zeros(pattern.columns.length, isLossy));
    const add = ({ re, im }: Values, slot: number, value: Complex, factor: number): void => {
      re[slot] += factor * value.re;
      if (im) im[slot] += factor * value.im;
    };
    this.stars.forEach(({ edges: around, lengths, area, node }, star) => {
      const axial = node && permittivityAt(this.plane.axis, node);
      for (let b = 0; b < 4; b++) {
        const value = axial ? C.div(own[around[b]], axial) : C.ONE;
        for (let a = 0; a < 4; a++) {
          const factor = (-lengths[a] * lengths[b]) / (area * areas[around[a]]);
          add(whole, slots[(4 * star + a) * 4 + b], value, factor);
          if (!axial) add(transverse, slots[(4 * star + a) * 4 + b], value, factor);
        }
      }
    });
    own.forEach((value, e) =>
      [transverse, whole].forEach((matrix) => add(matrix, this.diagonal(e), value, k * k)),
    );
    this.current = { k, transverse, whole, highest: own.reduce((most, { re }) => Math.max(most, re), 0) };
  }

  /** Its values are β², as the differences along the guide see it. */
  search(shift: Complex, start?: Values): ShiftInvertArnoldi {
    const matrix = scaled(this.current!.whole, C.complex(-1));
    this.edges.forEach((_, e) => {
      matrix.re[this.diagonal(e)] += shift.re;
      if (matrix.im) matrix.im[this.diagonal(e)] += shift.im;
    });
    this.solver.factorise(matrix, { symmetric: false });
    const noise = {
      re: Float64Array.from(this.isFree, (free, e) => (free ? 1 + Math.sin(e * (e + 1.5)) : 0)),
    };
    return new ShiftInvertArnoldi(shift, (x) => this.solver.substitute([x])[0], start ?? noise);
  }

  /** The β² that a mode of a nearby frequency suggests for this one. */
  predict({ e, eReader }: Profile): Complex {
    return C.div(dot(eReader, multiply(this.pattern, this.current!.whole, e)), dot(eReader, e));
  }

  profileOf(square: Complex, e: Values): Profile {
    const { k, transverse } = this.current!;
    const { axis, monitor } = this.plane;
    const { lines } = this.model.domain.axes[axis];
    const half = (lines[monitor + 1] - lines[monitor - 1]) / 4;
    // The differences see sin(β half) / half, and the mean of H over both sides is cos(β half) of its size.
    const sine = C.scale(C.sqrt(square), half);
    const cosine = C.sqrt(C.sub(C.ONE, C.mul(sine, sine)));
    const beta = C.mul(C.log(C.add(cosine, C.mul(C.I, sine))), C.complex(0, -1 / half));
    const g = scaled(multiply(this.pattern, transverse, e), C.div(C.complex(half / k), sine));
    const [eReader, gReader] = [scaled(timesEach(g, this.areas), cosine), timesEach(e, this.areas)];
    const unit = C.div(C.ONE, C.sqrt(dot(eReader, e)));
    const [a, b, c, d] = [e, g, eReader, gReader].map((vector) => scaled(vector, unit));
    return { beta, e: a, g: b, eReader: c, gReader: d };
  }

  private diagonal(edge: number): number {
    return this.pattern.columns.indexOf(edge, this.pattern.rowStart[edge]);
  }

  private connect(): void {
    const { plane, walls, isFree, areas, stars } = this;
    const lines = [1 - plane.axis, 2].map((axis, side) =>
      this.model.domain.axes[axis].lines.slice(plane.window[side][0], plane.window[side][1] + 1),
    );
    const [du, dz] = lines.map(sizesOf);
    const [dualU, dualZ] = lines.map((own) => sizesOf(dualLines(own)));
    const [columns, rows] = [du.length, dz.length];
    const isHeld = (side: number, index: number): boolean =>
      (index === 0 && walls[side][0]) || (index === lines[side].length - 1 && walls[side][1]);
    const level = (u: number, k: number): number => (u < 0 || u >= columns ? -1 : u + columns * k);
    const upright = (u: number, k: number): number =>
      k < 0 || k >= rows ? -1 : columns * (rows + 1) + u + (columns + 1) * k;
    for (let k = 0; k <= rows; k++) {
      for (let u = 0; u <= columns; u++) {
        if (u < columns) [isFree[level(u, k)], areas[level(u, k)]] = [!isHeld(1, k), du[u] * dualZ[k]];
        if (k < rows) [isFree[upright(u, k)], areas[upright(u, k)]] = [!isHeld(0, u), dualU[u] * dz[k]];
      }
    }
    const addStar = (edges: number[], lengths: number[], area: number, node?: number[]): void => {
      // An edge that is not there has no length, so any other can stand in for it.
      const present = edges.map((edge) => (edge < 0 ? Math.max(...edges) : edge));
      stars.push({
        edges: present,
        lengths: lengths.map((size, i) => (isFree[edges[i]] ? size : 0)),
        area,
        node,
      });
    };
    const along = plane.monitor - Number(plane.outward < 0);
    for (let k = 0; k <= rows; k++) {
      for (let u = 0; u <= columns; u++) {
        if (u < columns && k < rows) {
          const around = [level(u, k), upright(u + 1, k), level(u, k + 1), upright(u, k)];
          addStar(around, [du[u], dz[k], -du[u], -dz[k]], du[u] * dz[k]);
        }
        if (isHeld(0, u) || isHeld(1, k)) continue;
        const [across, height] = [plane.window[0][0] + u, plane.window[1][0] + k];
        addStar(
          [level(u, k), upright(u, k), level(u - 1, k), upright(u, k - 1)],
          [dualZ[k], dualU[u], -dualZ[k], -dualU[u]],
          dualU[u] * dualZ[k],
          plane.axis === 0 ? [along, across, height] : [across, along, height],
        );
      }
    }
  }
}
