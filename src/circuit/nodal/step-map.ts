import * as C from "../../numerics/complex.ts";
import type { Complex, ComplexArray } from "../../numerics/complex.ts";
import type { Elimination } from "./elimination.ts";
import type { Pair, Term } from "./recorder.ts";
import { type NodalSystem, across, inject } from "./system.ts";

/** One time step, from [states, drives before, drives after] to the values across the wanted pairs. */
export interface StepMap {
  apply(from: Float64Array, to: Float64Array): void;
}

/**
 * The Padé form of exp(z) with degrees 2 and 3 is Σ w/(pole − z). Stepping with it is the Radau IIA method: of
 * fifth order, and L-stable, so that a time constant far below the step dies out at once and does not ring.
 */
const STAGES = [C.complex(3.637834252744496), C.complex(2.681082873627752, 3.050430199247411)].map((pole) => {
  const quadratic = (a: number, b: number, c: number): Complex =>
    C.add(C.complex(a), C.mul(pole, C.add(C.complex(b), C.scale(pole, c))));
  // The complex pole stands for its conjugate too.
  const weight = C.scale(
    C.div(quadratic(1, 2 / 5, 1 / 20), quadratic(3 / 5, -3 / 10, 1 / 20)),
    pole.im === 0 ? 1 : 2,
  );
  const after = C.div(C.ONE, C.mul(pole, pole));
  return { pole, weight, after, before: C.sub(C.div(C.ONE, pole), after) };
});

export interface StepLayout {
  /** The terms in s: each adds `amount` × a state to the charge of `row`. */
  charges: { row: Pair; state: number; amount: number }[];
  states: number;
  /** The equations that each drive feeds. */
  drives: Pair[];
  wanted: Pair[];
}

/** x(h) = Σ w (G + C·pole/h)⁻¹ (C x(0)/h + b(0)/pole + (b(h) − b(0))/pole²), by sparse solves. */
export class SparseStep implements StepMap {
  readonly factors: Elimination[];
  private readonly b: ComplexArray;
  private readonly x: ComplexArray;

  constructor(
    system: NodalSystem,
    terms: readonly Term[],
    private readonly layout: StepLayout,
    private readonly timeStep: number,
  ) {
    this.factors = STAGES.map(({ pole }) => system.factor(terms, C.scale(pole, 1 / timeStep)));
    [this.b, this.x] = [C.complexArray(system.size), C.complexArray(system.size)];
  }

  apply(from: Float64Array, to: Float64Array): void {
    const { b, x } = this;
    const { charges, states, drives, wanted } = this.layout;
    to.fill(0);
    for (let stage = 0; stage < STAGES.length; stage++) {
      const { weight, before, after } = STAGES[stage];
      b.re.fill(0);
      b.im.fill(0);
      for (let k = 0; k < charges.length; k++)
        inject(b.re, charges[k].row, (charges[k].amount * from[charges[k].state]) / this.timeStep);
      for (let k = 0; k < drives.length; k++) {
        const old = from[states + k];
        const next = from[states + drives.length + k];
        inject(b.re, drives[k], old * before.re + next * after.re);
        inject(b.im, drives[k], old * before.im + next * after.im);
      }
      this.factors[stage].solve(b, x);
      for (let k = 0; k < wanted.length; k++)
        to[k] += weight.re * across(x.re, wanted[k]) - weight.im * across(x.im, wanted[k]);
    }
  }

  /** The same map as one matrix, if that is quicker, as it is for all but large networks. */
  fastest(): StepMap {
    const { states, drives, wanted } = this.layout;
    const [rows, columns] = [wanted.length, states + 2 * drives.length];
    if (rows * columns > 16 * this.factors[0].cost + 200) return this;
    const [matrix, from, to] = [rows * columns, columns, rows].map((size) => new Float64Array(size));
    for (let j = 0; j < columns; j++) {
      from.fill(0)[j] = 1;
      this.apply(from, to);
      to.forEach((value, i) => (matrix[i * columns + j] = value));
    }
    return new DenseStep(matrix);
  }
}

class DenseStep implements StepMap {
  constructor(private readonly matrix: Float64Array) {}

  apply(from: Float64Array, to: Float64Array): void {
    const { matrix } = this;
    for (let i = 0, at = 0; i < to.length; i++) {
      let sum = 0;
      for (let j = 0; j < from.length; j++) sum += matrix[at++] * from[j];
      to[i] = sum;
    }
  }
}
