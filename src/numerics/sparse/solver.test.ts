import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { complex, complexArray } from "../complex.ts";
import { solveDense } from "../dense.ts";
import { blockPattern, multiply, zeros } from "./matrix.ts";
import { SparseSolver, memoryNeeded } from "./solver.ts";
import { analyse } from "./symbolic.ts";
import { combine, norm } from "./vector.ts";

const noise = (i) => ((Math.sin(i * 12.9898) * 43758.5453) % 1) / 2;
const noisy = (length, isComplex, seed = 0) => ({
  re: Float64Array.from({ length }, (_, i) => noise(i + 1 + seed)),
  im: isComplex ? Float64Array.from({ length }, (_, i) => noise(i + 0.5 + seed)) : undefined,
});

function build(size, links, entry, isComplex = false) {
  const diagonal = Array.from({ length: size }, (_, i) => [i, i]);
  const { pattern } = blockPattern(size, Int32Array.from([...diagonal, ...links].flat()), 2);
  const matrix = zeros(pattern.columns.length, isComplex);
  for (let row = 0; row < size; row++) {
    for (let e = pattern.rowStart[row]; e < pattern.rowStart[row + 1]; e++) {
      matrix.re[e] = entry(row, pattern.columns[e], 0);
      if (matrix.im) matrix.im[e] = entry(row, pattern.columns[e], 1);
    }
  }
  return { pattern, matrix, solver: new SparseSolver(analyse(pattern)) };
}

const gridLinks = (nx, ny) =>
  Array.from({ length: nx * ny }, (_, i) => [
    [i, (i + 1) % ny ? i + 1 : i],
    [i, i + ny < nx * ny ? i + ny : i],
  ]).flat();

const randomEntry = (symmetric) => (i, j, part) =>
  noise(1 + part / 3 + (symmetric ? 977 * Math.min(i, j) + Math.max(i, j) : 977 * i + j)) +
  (i === j ? 0.7 : 0);

const distance = (x, y) => norm(combine(x, complex(-1), y)) / norm(y);
const KINDS = [false, true].flatMap((isComplex) =>
  [false, true].map((symmetric) => ({ isComplex, symmetric })),
);

describe.each(KINDS)("complex $isComplex, symmetric $symmetric", ({ isComplex, symmetric }) => {
  it("agrees with dense elimination on any graph", () => {
    const links = fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 200, size: "max" });
    const property = fc.property(fc.integer({ min: 1, max: 70 }), links, (size, pairs) => {
      const inRange = pairs.map((pair) => pair.map((i) => i % size));
      const { pattern, matrix, solver } = build(size, inRange, randomEntry(symmetric), isComplex);
      const dense = complexArray(size * size);
      for (let row = 0; row < size; row++) {
        for (let e = pattern.rowStart[row]; e < pattern.rowStart[row + 1]; e++) {
          dense.re[row * size + pattern.columns[e]] = matrix.re[e];
          dense.im[row * size + pattern.columns[e]] = matrix.im?.[e] ?? 0;
        }
      }
      const expected = noisy(size, true);
      solveDense(dense, expected, size, 1);
      solver.factorise(matrix, { symmetric });
      expect(distance(solver.substitute([noisy(size, true)])[0], expected)).toBeLessThan(1e-8);
    });
    fc.assert(property, { seed: 6, numRuns: 40 });
  });

  it("solves for many right sides on a grid with wide fronts and a node that touches all", () => {
    const size = 75 * 70;
    const hub = Array.from({ length: size }, (_, i) => [17, i]);
    const links = [...gridLinks(75, 70), ...hub];
    const { pattern, matrix, solver } = build(size, links, randomEntry(symmetric), isComplex);
    expect(memoryNeeded(solver.symbolic, { complex: isComplex, symmetric })).toBeLessThan(12e6);
    solver.factorise(matrix, { symmetric });
    const wanted = Array.from({ length: 11 }, (_, k) => noisy(size, k % 3 === 0, k));
    const rightSides = wanted.map((x) => multiply(pattern, matrix, x));
    solver.substitute(rightSides).forEach((x, k) => expect(distance(x, wanted[k])).toBeLessThan(1e-5));
    solver.solveMany(rightSides).forEach((x, k) => expect(distance(x, wanted[k])).toBeLessThan(1e-7));
  });
});

describe("the sparse solver", () => {
  it("solves large graphs of many pieces, chains and cliques", () => {
    const link = fc.tuple(fc.nat(), fc.nat(40));
    const shape = [
      fc.integer({ min: 100, max: 900 }),
      fc.array(link, { maxLength: 1500, size: "max" }),
    ] as const;
    const property = fc.property(...shape, fc.boolean(), (size, pairs, symmetric) => {
      const links = pairs.map(([i, step]) => [i % size, ((i % size) + step) % size]);
      const entry = (i, j, part) => (i === j ? 20 : randomEntry(symmetric)(i, j, part));
      const { pattern, matrix, solver } = build(size, links, entry, size % 2 === 0);
      const x = noisy(size, false);
      solver.factorise(matrix, { symmetric });
      expect(distance(solver.substitute([multiply(pattern, matrix, x)])[0], x)).toBeLessThan(1e-13);
    });
    fc.assert(property, { seed: 7, numRuns: 40 });
  });

  it("fills a square grid less than George's dissection, which needs 31/4 n² log₂ n entries", () => {
    const { frontStart, borderStart } = build(128 * 128, gridLinks(128, 128), () => 1).solver.symbolic;
    let entries = 0;
    for (let f = 1; f < frontStart.length; f++) {
      const pivots = frontStart[f] - frontStart[f - 1];
      entries += pivots * ((pivots + 1) / 2 + borderStart[f] - borderStart[f - 1]);
    }
    // Diagonal separators halve that figure for five points.
    expect(entries).toBeLessThan((31 / 8) * 128 * 128 * 7);
  });

  it("counts the eigenvalues of a Laplacian below a shift, reusing one analysis", () => {
    const { pattern, solver } = build(600, gridLinks(30, 20), () => 1);
    const wave = (k, n) => 2 - 2 * Math.cos((Math.PI * (k + 1)) / (n + 1));
    const exact = Array.from({ length: 600 }, (_, i) => wave(i % 30, 30) + wave(Math.floor(i / 30), 20));
    for (const shift of [0.01, 0.3, 2.7]) {
      const { matrix } = build(pattern.size, gridLinks(30, 20), (i, j) => (i === j ? 4 - shift : -1));
      solver.factorise(matrix, { symmetric: true });
      expect(solver.negativePivots).toBe(exact.filter((value) => value < shift).length);
    }
  });

  it.each([true, false])("solves a matrix whose diagonal is zero (symmetric %s)", (symmetric) => {
    const { pattern, matrix, solver } = build(400, gridLinks(400, 1), (i, j) => (i === j ? 0 : 1));
    solver.factorise(matrix, { symmetric });
    const x = noisy(400, false);
    expect(distance(solver.solve(multiply(pattern, matrix, x)), x)).toBeLessThan(1e-9);
  });

  it("solves rows and columns that differ by forty orders of magnitude", () => {
    const entry = (i, j) => (i === j ? 5 : noise(7 * i + j)) * 10 ** (20 * (i % 3)) * 10 ** (-3 * (j % 2));
    const { pattern, matrix, solver } = build(400, gridLinks(20, 20), entry);
    solver.factorise(matrix, { symmetric: false });
    const x = noisy(400, false);
    expect(distance(solver.solve(multiply(pattern, matrix, x)), x)).toBeLessThan(1e-9);
  });

  it("takes a pattern that is not symmetric", () => {
    const pattern = { size: 3, rowStart: Int32Array.of(0, 1, 2, 3), columns: Int32Array.of(1, 2, 0) };
    const solver = new SparseSolver(analyse(pattern));
    solver.factorise({ re: Float64Array.of(1, 2, 4) }, { symmetric: false });
    expect([...solver.solve({ re: Float64Array.of(1, 1, 1) }).re]).toEqual([0.25, 1, 0.5]);
  });

  it("refuses a singular matrix, one that is not finite, and one that is too large", () => {
    const { matrix, solver } = build(2, [[0, 1]], () => 1);
    solver.factorise(matrix, { symmetric: true });
    expect(() => solver.solve({ re: Float64Array.of(1, 0) })).toThrow(/singular/);
    expect(() => solver.factorise({ re: matrix.re.with(3, NaN) }, { symmetric: true })).toThrow(
      /2 is not finite/,
    );
    expect(() => new SparseSolver(solver.symbolic, 100).factorise(matrix, { symmetric: true })).toThrow(
      /2 unknowns need 1 MB of memory/,
    );
  });
});
