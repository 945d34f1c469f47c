import { type ComplexArray, complexArray } from "../../../numerics/complex.ts";
import { blockPattern } from "../../../numerics/sparse/matrix.ts";
import { SparseSolver } from "../../../numerics/sparse/solver.ts";
import { analyse } from "../../../numerics/sparse/symbolic.ts";
import { norm } from "../../../numerics/sparse/vector.ts";
import type { BoundaryKind } from "../settings.ts";
import * as basis from "./basis.ts";
import {
  type Equation,
  type Expansion,
  type Mesh,
  type NormalField,
  cellMatrix,
  termsOf,
  writeFactors,
} from "./element.ts";
import { type GridAxis, nodesOf } from "./grid.ts";

// Where modules are not bundled, a hot loop would look an import up at every use.
const { AREA, ORDER, SIDE } = basis;

/** Values on some nodes of the grid. Node (i, j) is number `i + j * nodesOf(u)`. */
export interface Load extends ComplexArray {
  nodes: Int32Array;
}

/** How an axis's nodes follow from its unknowns. A node whose sign is 0 is held at zero. */
export interface Folding {
  unknown: Int32Array;
  sign: Int8Array;
  count: number;
  /** The first cell that is assembled. */
  firstCell: number;
}

const holdsZero = (kind: BoundaryKind, normalField: NormalField): boolean =>
  kind === (normalField === "E" ? "electric" : "magnetic");

/** With a `parity` of ±1 the lower half of the axis is the image of the upper. */
export function foldAxis(axis: GridAxis, normalField: NormalField, parity = 0): Folding {
  const last = nodesOf(axis) - 1;
  const firstCell = parity === 0 ? 0 : axis.sizes.length / 2;
  const middle = firstCell * ORDER;
  const unknown = Int32Array.from({ length: last + 1 }, (_, node) => node - middle);
  const sign = new Int8Array(last + 1).fill(1);
  if (holdsZero(axis.ends[0], normalField)) sign[0] = 0;
  if (holdsZero(axis.ends[1], normalField)) sign[last] = 0;
  if (parity < 0) sign[middle] = 0;
  for (let node = 0; node < middle; node++) {
    // A bubble keeps its number in the cell's image, and every second one is odd.
    const bubble = node % ORDER;
    unknown[node] = (bubble === 0 ? last - node : last - node - ORDER + 2 * bubble) - middle;
    sign[node] *= bubble > 0 && bubble % 2 === 0 ? -parity : parity;
  }
  const isPeriodic = axis.ends[0] === "periodic";
  if (isPeriodic) unknown[last] = 0;
  return { unknown, sign, count: last - middle + (isPeriodic ? 0 : 1), firstCell };
}

/** What depends only on the shape of a grid. */
interface Structure {
  key: string;
  slots: Int32Array;
  matrix: ComplexArray;
  solver: SparseSolver;
}

/** A share of a load's size below which a parity is not solved. */
const NEGLIGIBLE = 1e-6;

/** Solves the equations of one mesh after another. It keeps its ordering and memory while their shape holds. */
export class System {
  private structure?: Structure;

  /** The field on every node for each load. Each parity that the loads excite takes one factorisation. */
  solve(mesh: Mesh, equation: Equation, loads: readonly Load[]): ComplexArray[] {
    const [width, height] = mesh.axes.map(nodesOf);
    const [allU, allV] = mesh.axes.map((axis) =>
      (axis.isMirrored ? [1, -1] : [0]).map((parity) => foldAxis(axis, equation.normalField, parity)),
    );
    const fields = loads.map(() => complexArray(width * height));
    for (const [u, v] of allU.flatMap((first) => allV.map((second) => [first, second]))) {
      const excited = loads
        .map((load, i) => ({ i, side: fold(load, u, v, 1 / (allU.length * allV.length)) }))
        .filter(({ i, side }) => norm(side) > NEGLIGIBLE * norm(loads[i]));
      if (excited.length === 0) continue;
      const { solver, matrix } = this.assemble(mesh, equation, u, v);
      solver.factorise(matrix, { symmetric: true });
      solver.solveMany(excited.map(({ side }) => side)).forEach((x, n) => {
        unfold(x as ComplexArray, u, v, fields[excited[n].i]);
      });
    }
    return fields;
  }

  private prepare({ axes }: Mesh, u: Folding, v: Folding): Structure {
    const key = [u.count, v.count, axes[0].sizes.length, axes[1].sizes.length].join();
    if (this.structure?.key === key) return this.structure;
    this.structure = undefined;
    const [columns, rows] = axes.map(({ sizes }) => sizes.length);
    const unknowns = new Int32Array((columns - u.firstCell) * (rows - v.firstCell) * AREA);
    for (let j = v.firstCell, at = 0; j < rows; j++) {
      for (let i = u.firstCell; i < columns; i++) {
        for (let n = 0; n < AREA; n++) {
          unknowns[at++] =
            u.unknown[i * ORDER + (n % SIDE)] + u.count * v.unknown[j * ORDER + ((n / SIDE) | 0)];
        }
      }
    }
    const { pattern, slots } = blockPattern(u.count * v.count, unknowns, AREA);
    const matrix = complexArray(pattern.columns.length);
    return (this.structure = { key, slots, matrix, solver: new SparseSolver(analyse(pattern)) });
  }

  private assemble(mesh: Mesh, equation: Equation, u: Folding, v: Folding): Structure {
    const structure = this.prepare(mesh, u, v);
    const { slots, matrix } = structure;
    matrix.re.fill(0);
    matrix.im.fill(0);
    const [heldU, heldV] = [u, v].map(({ sign }, direction) =>
      mesh.axes[direction].sizes.map((_, n) => sign.subarray(n * ORDER, n * ORDER + SIDE).includes(0)),
    );
    const [columns, rows] = mesh.axes.map(({ sizes }) => sizes.length);
    const [cell, factors] = [complexArray(AREA * AREA), new Float64Array(6)];
    const { media, cuts } = mesh.fill;
    for (let j = v.firstCell, at = 0; j < rows; j++) {
      for (let i = u.firstCell; i < columns; i++, at += AREA * AREA) {
        const isHeld = heldU[i] || heldV[j];
        if (!isHeld && !cuts.has(i + columns * j)) {
          writeFactors(mesh, equation.k, equation.media[media[i + columns * j]], i, j, factors);
          addPlainCell(matrix, slots, at, termsOf(mesh, i, j), factors);
          continue;
        }
        cellMatrix(mesh, equation, i, j, cell);
        for (let n = 0; isHeld && n < AREA; n++) {
          if (u.sign[i * ORDER + (n % SIDE)] * v.sign[j * ORDER + ((n / SIDE) | 0)] === 0)
            holdAtZero(cell, n, AREA);
        }
        addCell(matrix, slots, at, cell);
      }
    }
    return structure;
  }
}

function addCell(matrix: ComplexArray, slots: Int32Array, first: number, { re, im }: ComplexArray): void {
  const { re: allRe, im: allIm } = matrix;
  for (let n = 0; n < re.length; n++) {
    const slot = slots[first + n];
    allRe[slot] += re[n];
    if (im[n] !== 0) allIm[slot] += im[n];
  }
}

/** Most cells hold one medium, and most of those are real. */
function addPlainCell(
  { re, im }: ComplexArray,
  slots: Int32Array,
  first: number,
  terms: readonly Expansion[],
  factors: Float64Array,
): void {
  const alongU = terms[0].products;
  const alongV = terms[1].products;
  const mass = terms[2].products;
  for (let part = 0; part < 2; part++) {
    const sums = part === 0 ? re : im;
    const u = factors[part];
    const v = factors[2 + part];
    const m = factors[4 + part];
    if (u === 0 && v === 0 && m === 0) continue;
    for (let n = 0; n < mass.length; n++)
      sums[slots[first + n]] += u * alongU[n] + v * alongV[n] + m * mass[n];
  }
}

/** Cuts a node off from the others of a cell's matrix. */
export function holdAtZero({ re, im }: ComplexArray, node: number, size: number, diagonal = 1): void {
  for (let n = 0; n < size; n++) {
    re[node * size + n] = im[node * size + n] = re[n * size + node] = im[n * size + node] = 0;
  }
  re[node * (size + 1)] = diagonal;
}

function fold({ nodes, re, im }: Load, u: Folding, v: Folding, share: number): ComplexArray {
  const side = complexArray(u.count * v.count);
  nodes.forEach((node, n) => {
    const [i, j] = [node % u.sign.length, Math.floor(node / u.sign.length)];
    const [at, factor] = [u.unknown[i] + u.count * v.unknown[j], share * u.sign[i] * v.sign[j]];
    side.re[at] += factor * re[n];
    side.im[at] += factor * im[n];
  });
  return side;
}

function unfold(x: ComplexArray, u: Folding, v: Folding, field: ComplexArray): void {
  for (let j = 0, node = 0; j < v.sign.length; j++) {
    for (let i = 0; i < u.sign.length; i++, node++) {
      const at = u.unknown[i] + u.count * v.unknown[j];
      field.re[node] += u.sign[i] * v.sign[j] * x.re[at];
      field.im[node] += u.sign[i] * v.sign[j] * x.im[at];
    }
  }
}
