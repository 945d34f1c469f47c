import * as C from "../numerics/complex.ts";
import type { Complex } from "../numerics/complex.ts";

/** Steps are computed this many at a time, wherever no loop forbids it. */
export const BLOCK = 256;

/** A sequence of complex samples, by its number. An electrical one has no imaginary part. */
export type Signal = number;

/** A signal as it was `lag` steps ago. */
export interface Read {
  signal: Signal;
  lag: number;
}

export interface Tap extends Read {
  weight: Complex;
}

export const tap = (signal: Signal, weight: Complex | number = C.ONE, lag = 0): Tap => ({
  signal,
  lag,
  weight: typeof weight === "number" ? C.complex(weight) : weight,
});

/** out[n] = factor[n] × the sum of the taps. Wires, delays, recursive filters and modulators are all rows. */
export interface Row {
  out: Signal;
  taps: Tap[];
  factor?: Signal;
}

/** The samples of every signal: the block in hand, and before it as much of the past as is read. */
export interface Memory {
  re: Float64Array;
  im: Float64Array;
  /** Where each signal's block starts. */
  base: Int32Array;
  /** The number of the step at which the block starts. */
  origin: number;
}

export const placeOf = ({ base }: Memory, { signal, lag }: Read): number => base[signal] - lag;

/** Whatever a row cannot do: a source, a nonlinearity, a long filter. */
export interface Op {
  reads: Read[];
  writes: Signal[];
  /** For a linear op of one input and one output: its gain at rest. */
  gain?: Complex;
  /** Forgets the past. The first sample of each input's block is its level at rest, and so must each output's be. */
  start(memory: Memory): void;
  /** Computes these samples of the block. Calls follow on from each other. */
  run(memory: Memory, from: number, to: number): void;
}

export type Unit = Row | Op;

export const isRow = (unit: Unit): unit is Row => "taps" in unit;
export const writesOf = (unit: Unit): Signal[] => (isRow(unit) ? [unit.out] : unit.writes);

export function readsOf(unit: Unit): Read[] {
  if (!isRow(unit)) return unit.reads;
  return unit.factor === undefined ? unit.taps : [...unit.taps, { signal: unit.factor, lag: 0 }];
}

/** A circuit in time, as it is put together. A signal that nothing writes stays zero. */
export class Program {
  readonly units: Unit[] = [];
  /** For each signal, the index of the part that it belongs to, or −1. */
  readonly owners: number[] = [];
  /** For each signal, the steps by which it trails what its unit reads, beyond the lags of those reads. */
  readonly latencies: number[] = [];

  signal(owner: number, latency = 0): Signal {
    this.latencies.push(latency);
    return this.owners.push(owner) - 1;
  }

  /** A new signal that a row writes. `taps` gets that signal, for a recursion. */
  row(owner: number, taps: (out: Signal) => Tap[], factor?: Signal): Signal {
    const out = this.signal(owner);
    this.units.push({ out, taps: taps(out), factor });
    return out;
  }

  /** A new signal that an op writes. */
  op(owner: number, make: (out: Signal) => Op, latency = 0): Signal {
    const out = this.signal(owner, latency);
    this.units.push(make(out));
    return out;
  }
}
