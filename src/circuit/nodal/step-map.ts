import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";
import type { Elimination } from "./elimination.ts";
import type { Pair, Term } from "./recorder.ts";
import { Routine } from "./routine.ts";
import type { NodalSystem } from "./system.ts";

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

/** Adds `factor` times one value to another. */
interface Update {
  target: number;
  source: number;
  factor: Complex;
}

/**
 * One stage's solve as updates of the values [from, to, rows], with the rows starting at `first`. Each row ends as
 * its pivot times its unknown, which leaves no division to do.
 */
function updatesOf(
  stage: number,
  { lower, upper, inverse, pivotRow, replaced }: Elimination,
  { charges, states, drives, wanted }: StepLayout,
  timeStep: number,
  first: number,
): Update[] {
  const { weight, before, after } = STAGES[stage];
  const updates: Update[] = [];
  const feed = (rows: Pair, source: number, factor: Complex): void =>
    rows.forEach((row, end) => {
      if (row >= 0 && !replaced.has(row))
        updates.push({ target: first + row, source, factor: C.scale(factor, end ? -1 : 1) });
    });
  const draw = (target: number, row: number, factor: Complex): void => {
    if (row >= 0) updates.push({ target, source: first + row, factor: C.mul(factor, inverse[row]) });
  };
  for (const { row, state, amount } of charges) feed(row, state, C.complex(amount / timeStep));
  drives.forEach((rows, k) => {
    feed(rows, states + k, before);
    feed(rows, states + drives.length + k, after);
  });
  lower.forEach((entries, i) => entries.forEach(({ column, value }) => draw(first + i, column, value)));
  for (let i = upper.length - 1; i >= 0; i--)
    for (const { column, value } of upper[i]) draw(first + i, pivotRow[column], C.div(value, inverse[i]));
  wanted.forEach((columns, k) =>
    columns.forEach((column, end) => {
      if (column >= 0) draw(states + 2 * drives.length + k, pivotRow[column], C.scale(weight, end ? -1 : 1));
    }),
  );
  return updates;
}

/** x(h) = Σ w (G + C·pole/h)⁻¹ (C x(0)/h + b(0)/pole + (b(h) − b(0))/pole²), by sparse solves. */
export class SparseStep implements StepMap {
  readonly factors: Elimination[];
  private readonly routine: Routine;

  constructor(
    system: NodalSystem,
    terms: readonly Term[],
    private readonly layout: StepLayout,
    timeStep: number,
  ) {
    this.factors = STAGES.map(({ pole }) => system.factor(terms, C.scale(pole, 1 / timeStep)));
    const first = layout.states + 2 * layout.drives.length + layout.wanted.length;
    // Most updates wait for the one before. Taking the stages in turn gives the processor other work meanwhile.
    const [one, other] = this.factors.map((factors, stage) =>
      updatesOf(stage, factors, layout, timeStep, first + stage * system.size),
    );
    const updates = one
      .flatMap((update, k) => (k < other.length ? [update, other[k]] : update))
      .concat(other.slice(one.length));
    const routine = (this.routine = new Routine(first + STAGES.length * system.size));
    for (const { target, source, factor } of updates)
      routine.addProduct(target, source, routine.constant(factor));
  }

  apply(from: Float64Array, to: Float64Array): void {
    const values = this.routine.begin();
    for (let k = 0; k < from.length; k++) values[2 * k] = from[k];
    this.routine.run();
    for (let k = 0; k < to.length; k++) to[k] = values[2 * (from.length + k)];
  }

  /** The same map as one matrix, if that is quicker, as it is for small networks. */
  fastest(): StepMap {
    const { states, drives, wanted } = this.layout;
    const [rows, columns] = [wanted.length, states + 2 * drives.length];
    if (rows * columns > this.routine.length + 50) return this;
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
