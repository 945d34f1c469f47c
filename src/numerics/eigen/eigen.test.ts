import { describe, expect, it } from "vitest";
import * as C from "../complex.ts";
import { blockPattern, multiply, zeros } from "../sparse/matrix.ts";
import { SparseSolver } from "../sparse/solver.ts";
import { analyse } from "../sparse/symbolic.ts";
import { combine, norm } from "../sparse/vector.ts";
import { ShiftInvertArnoldi } from "./arnoldi.ts";
import { hessenbergEigenvalues } from "./hessenberg.ts";

describe("Hessenberg eigenvalues", () => {
  it.each([1, 2, 7, 24])("of a cyclic shift of %i are the roots of its corner", (n) => {
    const h = C.complexArray(n * n);
    for (let i = 1; i < n; i++) h.re[i * n + i - 1] = 1;
    h.im[n - 1] = 1;
    const values = hessenbergEigenvalues(h, n);
    for (let k = 0; k < n; k++) {
      const root = C.polar(1, (Math.PI / 2 + 2 * Math.PI * k) / n);
      expect(Math.min(...values.map((value) => C.abs(C.sub(value, root))))).toBeLessThan(1e-12);
    }
  });
});

describe("shift-invert Arnoldi", () => {
  it.each([0, 0.01])("finds the inner eigenpairs of a chain with damping %f", (damping) => {
    const n = 200;
    const links = Int32Array.from({ length: 2 * (n - 1) }, (_, i) => (i + 1) >> 1);
    const { pattern, slots } = blockPattern(n, links, 2);
    const chain = (diagonal) => {
      const matrix = zeros(pattern.columns.length, damping > 0);
      slots.forEach((slot, i) => {
        const onDiagonal = i % 4 === 0 || i % 4 === 3;
        matrix.re[slot] = onDiagonal ? diagonal : 1;
        if (matrix.im && onDiagonal) matrix.im[slot] = -damping;
      });
      return matrix;
    };
    const solver = new SparseSolver(analyse(pattern));
    solver.factorise(chain(0.7), { symmetric: true });
    const start = { re: Float64Array.from({ length: n }, (_, i) => Math.sin(i * i)) };
    const arnoldi = new ShiftInvertArnoldi(C.complex(0.7), (x) => solver.solve(x), start);
    arnoldi.extendTo(30);
    const exact = Array.from({ length: n }, (_, k) => 2 * Math.cos((Math.PI * (k + 1)) / (n + 1)));
    exact.sort((a, b) => Math.abs(a - 0.7) - Math.abs(b - 0.7));
    [...arnoldi.ritzPairs()].slice(0, 4).forEach((pair, k) => {
      expect(C.abs(C.sub(pair.value, C.complex(exact[k], damping)))).toBeLessThan(1e-10);
      const x = pair.vector();
      expect(x.im !== undefined).toBe(damping > 0);
      expect(norm(combine(multiply(pattern, chain(0), x), pair.value, x))).toBeLessThan(1e-8);
    });
  });
});
