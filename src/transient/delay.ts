import * as C from "../numerics/complex.ts";
import type { Complex, ComplexArray } from "../numerics/complex.ts";
import { clamp } from "../numerics/real.ts";
import { Convolver } from "./convolver.ts";
import {
  BLOCK,
  type Memory,
  type Op,
  type Program,
  type Read,
  type Signal,
  placeOf,
  tap,
} from "./program.ts";

/** z^−lag × forward(z) / (1 + back[0] z⁻¹ + …). */
interface DelayFilter {
  lag: number;
  forward: number[];
  back: number[];
}

const range = (count: number): number[] => Array.from({ length: count }, (_, k) => k);
const product = (factors: number[]): number => factors.reduce((a, b) => a * b, 1);

/** Lagrange interpolation, which does not ring. It never amplifies, at these orders and places. */
function interpolated(steps: number): DelayFilter {
  const order = steps < 1 ? 2 : steps < 2 ? 3 : 5;
  const lag = Math.max(0, Math.floor(steps) - (order >> 1));
  const nodes = range(order + 1);
  const forward = nodes.map((k) => product(nodes.map((j) => (j === k ? 1 : (steps - lag - j) / (k - j)))));
  return { lag, forward, back: [] };
}

/** Thiran's all-pass filter, which loses nothing, and so keeps a resonator's Q. */
function allPass(steps: number, leastLag: number): DelayFilter {
  const order = clamp(Math.round(steps - leastLag), 1, 3);
  const lag = Math.max(leastLag, Math.round(steps) - order);
  const excess = steps - lag - order;
  const a = range(order + 1).map((k) =>
    product(range(k).map((i) => (-(order - i) * (excess + i)) / ((i + 1) * (excess + order + 1 + i)))),
  );
  return { lag, forward: a.toReversed(), back: a.slice(1) };
}

/** A delay of any number of steps, exact in gain and in group delay at the carrier. */
export function delayFilter(steps: number, looped: boolean, leastLag = 0): DelayFilter {
  if (Math.abs(steps - Math.round(steps)) < 1e-7) return { lag: Math.round(steps), forward: [1], back: [] };
  // So short an all-pass filter would ring at half the sample rate for thousands of steps.
  if (looped && steps < 1e-3) return { lag: 0, forward: [1 - steps, steps], back: [] };
  return looped ? allPass(steps, leastLag) : interpolated(steps);
}

/** How far the filter is from the true delay, at `angle` radians a step. */
export function delayError({ lag, forward, back }: DelayFilter, steps: number, angle: number): number {
  const at = (weights: number[]): Complex =>
    weights.reduce((sum, weight, k) => C.add(sum, C.polar(weight, k * angle)), C.ZERO);
  return C.abs(C.sub(C.div(at(forward), at([1, ...back])), C.polar(1, (steps - lag) * angle)));
}

/** A ring buffer, for a delay that is too long to be moved along with each block. */
class LongDelay implements Op {
  readonly reads: Read[];
  readonly writes: Signal[];
  readonly gain = C.ONE;
  private readonly line: ComplexArray;
  private at = 0;

  constructor(input: Signal, out: Signal, steps: number) {
    [this.reads, this.writes] = [[{ signal: input, lag: BLOCK }], [out]];
    this.line = C.complexArray(steps - BLOCK);
  }

  start({ re, im, base }: Memory): void {
    this.line.re.fill(re[base[this.reads[0].signal]]);
    this.line.im.fill(im[base[this.reads[0].signal]]);
  }

  run(memory: Memory, from: number, to: number): void {
    const { re, im } = memory;
    const { line } = this;
    const source = placeOf(memory, this.reads[0]);
    const out = memory.base[this.writes[0]];
    for (let n = from; n < to; n++) {
      const { at } = this;
      re[out + n] = line.re[at];
      im[out + n] = line.im[at];
      line.re[at] = re[source + n];
      line.im[at] = im[source + n];
      this.at = at + 1 === line.re.length ? 0 : at + 1;
    }
  }
}

export function lagged(program: Program, owner: number, signal: Signal, lag: number): Read {
  if (lag <= 2 * BLOCK) return { signal, lag };
  return { signal: program.op(owner, (out) => new LongDelay(signal, out, lag), lag - BLOCK), lag: 0 };
}

export function addDelay(program: Program, owner: number, input: Signal, filter: DelayFilter): Read {
  const read = lagged(program, owner, input, filter.lag);
  if (filter.forward.length === 1) return read;
  const signal = program.row(owner, (out) => [
    ...filter.forward.map((weight, k) => tap(read.signal, weight, read.lag + k)),
    ...filter.back.map((weight, k) => tap(out, -weight, k + 1)),
  ]);
  return { signal, lag: 0 };
}

/** Up to here a plain sum is quicker than a convolver. */
const MOST_DIRECT = 32;

export function addTaps(
  program: Program,
  owner: number,
  input: Signal,
  lag: number,
  taps: ComplexArray,
): Signal {
  const read = lagged(program, owner, input, lag);
  const { length } = taps.re;
  const direct = range(length <= MOST_DIRECT ? length : 1).map((k) =>
    tap(read.signal, C.complex(taps.re[k], taps.im[k]), read.lag + k),
  );
  if (length <= MOST_DIRECT) return program.row(owner, () => direct);
  // The first tap stays in a row, where a loop with no delay can be solved.
  const later = { re: taps.re.subarray(1), im: taps.im.subarray(1) };
  const rest = program.op(owner, (out) => new Convolver({ ...read, lag: read.lag + 1 }, out, later), length);
  return program.row(owner, () => [...direct, tap(rest)]);
}
