// The modes of a line of cells: (K − k² M + β² B) φ = 0, in the same basis as the plane.
import * as C from "../../../numerics/complex.ts";
import { type Complex, type ComplexArray, complexArray } from "../../../numerics/complex.ts";
import { type Values, blockPattern, multiply } from "../../../numerics/sparse/matrix.ts";
import { SparseSolver } from "../../../numerics/sparse/solver.ts";
import { analyse } from "../../../numerics/sparse/symbolic.ts";
import { addScaled, combine, dot, scaled } from "../../../numerics/sparse/vector.ts";
import { BoundedMap } from "../../indices/solves.ts";
import { ORDER, SIDE, SLOPES } from "./basis.ts";
import { Expansion, LINE_VALUES, type Weight, addForm, isConstant } from "./element.ts";
import { type Folding, holdAtZero } from "./system.ts";

export interface LineCell {
  size: Complex;
  isAbsorbing: boolean;
  /** The equation's a along the line and along the wave, and its m. */
  along: Weight;
  axial: Weight;
  m: Weight;
}

export interface Line {
  cells: LineCell[];
  folding: Pick<Folding, "unknown" | "sign" | "count">;
  k: number;
  /** A mode's n² lies between these. */
  floor: number;
  ceiling: number;
}

export interface LineMode {
  beta: Complex;
  /** On every node, with β φᵀ B φ = 1, which is unit power. */
  profile: ComplexArray;
}

const SLOPE = new Expansion(SLOPES);
const BISECTIONS = 26;
const MOST_ITERATIONS = 30;

const solvers = new BoundedMap<{ solver: SparseSolver; slots: Int32Array }>(16);

function solverFor({ cells, folding }: Line): { solver: SparseSolver; slots: Int32Array } {
  const key = `${cells.length} ${folding.count}`;
  if (!solvers.has(key)) {
    const unknowns = Int32Array.from(
      { length: cells.length * SIDE },
      (_, i) => folding.unknown[Math.floor(i / SIDE) * ORDER + (i % SIDE)],
    );
    const { pattern, slots } = blockPattern(folding.count, unknowns, SIDE);
    solvers.set(key, { solver: new SparseSolver(analyse(pattern)), slots });
  }
  return solvers.get(key)!;
}

/** K − k² M, and B. */
function assemble(line: Line, cells: readonly LineCell[]): ComplexArray[] {
  const { solver, slots } = solverFor(line);
  const sums = [0, 1].map(() => complexArray(solver.symbolic.pattern.columns.length));
  const parts = [0, 1].map(() => complexArray(SIDE * SIDE));
  cells.forEach(({ size, isAbsorbing, along, axial, m }, cell) => {
    const value = LINE_VALUES[Number(isAbsorbing)];
    addForm(parts[0], C.div(C.ONE, size), SLOPE, along);
    addForm(parts[0], C.scale(size, -(line.k ** 2)), value, m);
    addForm(parts[1], size, value, axial);
    parts.forEach((part, which) => {
      for (let n = 0; n < SIDE; n++) {
        if (line.folding.sign[cell * ORDER + n] === 0) holdAtZero(part, n, SIDE, 1 - which);
      }
      for (let n = 0; n < SIDE * SIDE; n++) {
        sums[which].re[slots[cell * SIDE * SIDE + n]] += part.re[n];
        sums[which].im[slots[cell * SIDE * SIDE + n]] += part.im[n];
        part.re[n] = part.im[n] = 0;
      }
    });
  });
  return sums;
}

const meanOf = (weight: Weight): Complex =>
  isConstant(weight) ? weight : C.complex(weight.re[0], weight.im[0]);

/** A cell whose real part has a positive B, so that modes can be counted. A metal's field still decays in it. */
function definite(cell: LineCell): LineCell {
  const size = C.complex(C.abs(cell.size));
  const [along, axial, m] = [cell.along, cell.axial, cell.m].map(meanOf);
  if (along.re > 0 && axial.re > 0) return { ...cell, size };
  return { ...cell, size, along: C.complex(C.abs(along)), axial: C.complex(C.abs(axial)), m: C.scale(m, -1) };
}

/** β² of the highest modes of the line without its loss, by bisection on the count of negative pivots. */
function estimates(line: Line, count: number): number[] {
  const { solver } = solverFor(line);
  const [{ re: a }, { re: b }] = assemble(line, line.cells.map(definite));
  const re = new Float64Array(a.length);
  const countAbove = (square: number): number => {
    for (let i = 0; i < re.length; i++) re[i] = a[i] + square * b[i];
    solver.factorise({ re }, { symmetric: true });
    return solver.negativePivots;
  };
  const [floor, ceiling] = [line.floor + 1e-6, line.ceiling * 1.01].map((square) => square * line.k ** 2);
  return Array.from({ length: Math.min(count, countAbove(floor)) }, (_, rank) => {
    let [low, high] = [floor, ceiling];
    for (let step = 0; step < BISECTIONS; step++) {
      const middle = (low + high) / 2;
      if (countAbove(middle) > rank) low = middle;
      else high = middle;
    }
    return high;
  });
}

/** The field is positive in its last lobe. */
function signOf({ re }: ComplexArray): number {
  const corners = re.filter((_, node) => node % ORDER === 0);
  const peak = corners.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return Math.sign(corners.reverse().find((value) => Math.abs(value) > 0.2 * peak) ?? 1);
}

/** At most `count` modes, the highest first, each by Rayleigh quotient iteration from its estimate. */
export function solveLine(line: Line, count: number): LineMode[] {
  const { solver } = solverFor(line);
  const { pattern } = solver.symbolic;
  const [a, b] = assemble(line, line.cells);
  const found: Values[] = [];
  return estimates(line, count).map((estimate, rank) => {
    let square = C.complex(estimate);
    let x: Values = {
      re: Float64Array.from({ length: pattern.size }, (_, i) => 1 + Math.sin((rank + 1) * i * i)),
    };
    for (let step = 0; step < MOST_ITERATIONS; step++) {
      if (step !== 1) solver.factorise(combine(a, square, b), { symmetric: true });
      [x] = solver.substitute([multiply(pattern, b, x)]);
      const weighted = multiply(pattern, b, x);
      for (const other of found) addScaled(x, C.scale(dot(other, weighted), -1), other);
      x = scaled(x, C.div(C.ONE, C.sqrt(dot(x, multiply(pattern, b, x)))));
      if (step === 0) continue;
      const before = square;
      square = C.scale(dot(x, multiply(pattern, a, x)), -1);
      if (step > 1 && C.abs(C.sub(square, before)) < 1e-11 * C.abs(square)) break;
    }
    found.push(x);
    const beta = C.sqrt(square);
    const { re, im } = scaled(x, C.div(C.ONE, C.sqrt(beta))) as ComplexArray;
    const { unknown, sign } = line.folding;
    const spread = (values: Float64Array): Float64Array =>
      Float64Array.from(unknown, (at, n) => sign[n] * values[at]);
    const profile = { re: spread(re), im: spread(im) };
    return { beta, profile: scaled(profile, C.complex(signOf(profile))) as ComplexArray };
  });
}
