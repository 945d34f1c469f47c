import { fail, quote } from "../../design/problem.ts";
import * as C from "../../numerics/complex.ts";
import type { Elimination } from "./elimination.ts";
import type { Pair, Term } from "./recorder.ts";
import type { NodalNetwork } from "./stamped.ts";
import { SparseStep, type StepLayout, type StepMap } from "./step-map.ts";
import { NodalSystem, across, inject } from "./system.ts";
import type { NodalStepper, Signal } from "./types.ts";

/** Terms that are coupled to each other, with their inputs and outputs. */
export interface Group {
  terms: Term[];
  inputs: (Signal & { pair: Pair })[];
  outputs: (Signal & { pair: Pair })[];
}

/** The past of one value, read a fixed time back by cubic interpolation, which never amplifies. */
class DelayLine {
  readonly samples: Float64Array;
  /** The oldest sample, which the next one replaces. */
  head = 0;
  private readonly weights: Float64Array;

  constructor(steps: number, gain: number) {
    const whole = Math.floor(steps);
    const t = steps - whole;
    this.samples = new Float64Array(whole + 2);
    const lagrange = [
      ((t + 1) * t * (t - 1)) / 6,
      ((t + 1) * t * (2 - t)) / 2,
      ((t + 1) * (t - 1) * (t - 2)) / 2,
      (t * (t - 1) * (2 - t)) / 6,
    ];
    this.weights = Float64Array.from(lagrange, (weight) => weight * gain);
  }

  /** Writes the delayed value for the coming sample. */
  read(to: Float64Array, index: number): void {
    const { samples, weights } = this;
    let sum = 0;
    for (let k = 0, at = this.head; k < 4; k++) {
      sum += weights[k] * samples[at];
      if (++at === samples.length) at = 0;
    }
    to[index] = sum;
  }

  write(from: Float64Array, index: number): void {
    this.samples[this.head] = from[index];
    if (++this.head === this.samples.length) this.head = 0;
  }
}

/** Anything smaller is set to zero, as a state that decays into the subnormal numbers is slow. */
const TINY = 1e-200;

export class Stepper implements NodalStepper {
  readonly inputs: Signal[];
  readonly outputs: Signal[];
  readonly memoryless: boolean;
  readonly input: Float64Array;
  readonly output: Float64Array;
  private readonly system: NodalSystem;
  private readonly layout: StepLayout;
  private readonly map: StepMap;
  private readonly lines: DelayLine[];
  private readonly atDc: Elimination;
  /** The states, the drives at the latest sample, and those at the coming one. Drives are inputs, then delayed terms. */
  private readonly from: Float64Array;
  /** The states, what enters the delay lines, and the outputs. */
  private readonly to: Float64Array;

  constructor(
    private readonly network: NodalNetwork,
    { terms, inputs, outputs }: Group,
    timeStep: number,
  ) {
    [this.inputs, this.outputs] = [inputs, outputs].map((list) =>
      list.map(({ part, name }) => ({ part, name })),
    );
    const system = new NodalSystem(
      network,
      terms,
      [...inputs, ...outputs].map(({ pair }) => pair),
    );
    const delayed = terms.filter(({ delay }) => delay > 0);
    const states = new Map<string, { index: number; pair: Pair }>();
    const charges = terms
      .filter(({ slope }) => slope.re !== 0)
      .map(({ row, column, slope }) => {
        const pair = system.locate(column);
        if (!states.has(pair.join())) states.set(pair.join(), { index: states.size, pair });
        return { row: system.locate(row), state: states.get(pair.join())!.index, amount: slope.re };
      });
    const drives = [...inputs.map(({ pair }) => pair), ...delayed.map(({ row }) => row)].map((pair) =>
      system.locate(pair),
    );
    const read = [...delayed.map(({ column }) => column), ...outputs.map(({ pair }) => pair)].map((pair) =>
      system.locate(pair),
    );
    const wanted = [...[...states.values()].map(({ pair }) => pair), ...read];
    [this.system, this.layout] = [system, { charges, states: states.size, drives, wanted }];

    const instant = terms.map((term) => (term.delay > 0 ? { ...term, constant: C.ZERO, delay: 0 } : term));
    const step = new SparseStep(system, instant, this.layout, timeStep);
    system.checkDetermined(step.factors[0], wanted, () => "");
    this.input = new Float64Array(inputs.length);
    inputs.forEach((_, k) => {
      this.input[k] = 1;
      this.checkSolvable(step.factors[0], "is shorted, or is in a loop of sources with no resistance.");
      this.input[k] = 0;
    });
    this.memoryless = states.size + delayed.length === 0;
    this.map = step.fastest();
    this.atDc = system.factor(terms, C.ZERO);
    this.lines = delayed.map(({ delay, constant }) => new DelayLine(delay / timeStep, -constant.re));
    this.from = new Float64Array(states.size + 2 * drives.length);
    this.to = new Float64Array(wanted.length);
    this.output = this.to.subarray(states.size + delayed.length);
  }

  private rightSide(only?: number): Float64Array {
    const b = new Float64Array(this.system.size);
    this.input.forEach((value, k) => inject(b, this.layout.drives[k], (only ?? k) === k ? value : 0));
    return b;
  }

  private checkSolvable(factors: Elimination, fault: string): void {
    if (factors.conflict(this.rightSide()) < 0) return;
    const culprit = this.inputs.findIndex((_, k) => factors.conflict(this.rightSide(k)) >= 0);
    const { path } = this.network.circuit.parts[this.inputs[Math.max(culprit, 0)].part];
    fail("singular", `The source ${quote(path.join("/"))} ${fault}`, { instance: path });
  }

  settle(): void {
    const { from, to, input, lines, layout } = this;
    this.checkSolvable(
      this.atDc,
      "has no DC operating point: it holds a voltage across an inductor, or drives a current into a capacitor, with no resistance to limit it.",
    );
    const x = this.atDc.solve(this.rightSide());
    layout.wanted.forEach((pair, k) => (to[k] = across(x, pair).re));
    from.set(to.subarray(0, layout.states));
    from.set(input, layout.states);
    lines.forEach((line, k) => {
      line.samples.fill(to[layout.states + k]);
      line.read(from, layout.states + input.length + k);
    });
  }

  step(): void {
    const { from, to, input, lines } = this;
    const { states } = this.layout;
    const drives = input.length + lines.length;
    const coming = states + drives;
    for (let k = 0; k < input.length; k++) from[coming + k] = input[k];
    for (let k = 0; k < lines.length; k++) lines[k].read(from, coming + input.length + k);
    this.map.apply(from, to);
    for (let k = 0; k < states; k++) from[k] = Math.abs(to[k]) < TINY ? 0 : to[k];
    for (let k = 0; k < drives; k++) from[states + k] = from[coming + k];
    for (let k = 0; k < lines.length; k++) lines[k].write(to, states + k);
  }

  run(inputs: readonly Float64Array[], outputs: readonly Float64Array[], count: number, offset = 0): void {
    const { input, output } = this;
    for (let n = offset; n < offset + count; n++) {
      for (let k = 0; k < input.length; k++) input[k] = inputs[k][n];
      this.step();
      for (let k = 0; k < output.length; k++) outputs[k][n] = output[k];
    }
  }

  private get arrays(): Float64Array[] {
    return [this.from, this.to, this.input, ...this.lines.map(({ samples }) => samples)];
  }

  save(): Float64Array {
    const parts = [Float64Array.from(this.lines, ({ head }) => head), ...this.arrays];
    const state = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
    let at = 0;
    for (const part of parts) state.set(part, (at += part.length) - part.length);
    return state;
  }

  restore(state: Float64Array): void {
    this.lines.forEach((line, k) => (line.head = state[k]));
    let at = this.lines.length;
    for (const array of this.arrays) array.set(state.subarray(at, (at += array.length)));
  }
}
