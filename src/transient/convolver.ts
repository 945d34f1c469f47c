import * as C from "../numerics/complex.ts";
import type { Complex, ComplexArray } from "../numerics/complex.ts";
import { fft, inverseFft } from "../numerics/fft.ts";
import { type Memory, type Op, type Read, type Signal, placeOf } from "./program.ts";

/** The first taps are summed directly. From each of these taps on, they go by FFT in pieces of that length. */
const PIECES = [32, 256, 2048];
const HEAD = PIECES[0];

/**
 * The taps from `size` up to `end`, by overlap-save in pieces of `size`. They reach only samples that are a
 * whole piece old, so each piece of output is ready before it is needed.
 */
class Tail {
  /** The last two pieces of input, and of output. Real and imaginary parts alternate. */
  readonly input: Float64Array;
  readonly output: Float64Array;
  private readonly filters: Float64Array[] = [];
  private readonly spectra: Float64Array[];
  private readonly sum: Float64Array;
  private newest = 0;

  constructor(
    taps: ComplexArray,
    readonly size: number,
    end: number,
  ) {
    const blank = (): Float64Array => new Float64Array(4 * size);
    for (let first = size; first < end; first += size) {
      const piece = blank();
      for (let k = 0; k < Math.min(size, end - first); k++)
        piece.set([taps.re[first + k], taps.im[first + k]], 2 * k);
      this.filters.push(fft(piece));
    }
    this.spectra = this.filters.map(blank);
    [this.input, this.output, this.sum] = [blank(), blank(), blank()];
  }

  clear(): void {
    for (const array of [this.input, this.output, ...this.spectra]) array.fill(0);
  }

  turn(): void {
    const { filters, spectra, sum, input, size } = this;
    this.newest = (this.newest + spectra.length - 1) % spectra.length;
    fft(input, spectra[this.newest]);
    input.copyWithin(0, 2 * size);
    sum.fill(0);
    for (let p = 0; p < filters.length; p++) {
      const h = filters[p];
      const x = spectra[(this.newest + p) % spectra.length];
      for (let k = 0; k < sum.length; k += 2) {
        sum[k] += h[k] * x[k] - h[k + 1] * x[k + 1];
        sum[k + 1] += h[k] * x[k + 1] + h[k + 1] * x[k];
      }
    }
    inverseFft(sum, this.output);
  }
}

/** A long FIR filter with no latency of its own, so that it can stand in a loop (Gardner's partition). */
export class Convolver implements Op {
  readonly reads: Read[];
  readonly writes: Signal[];
  readonly gain: Complex;
  private readonly tails: Tail[];
  private readonly head = new Float64Array(2 * HEAD);
  /** The latest inputs, newest first from `count`'s place on, and twice over so that no sum wraps round. */
  private readonly recent = new Float64Array(4 * HEAD);
  private count = 0;
  /** The filter works on the departure from rest, so it starts empty. */
  private rest = C.ZERO;
  private restingOut = C.ZERO;

  constructor(input: Read, out: Signal, taps: ComplexArray) {
    const { length } = taps.re;
    [this.reads, this.writes] = [[input], [out]];
    this.gain = C.complex(
      ...([taps.re, taps.im].map((part) => part.reduce((a, b) => a + b, 0)) as [number, number]),
    );
    for (let k = 0; k < Math.min(HEAD, length); k++) this.head.set([taps.re[k], taps.im[k]], 2 * k);
    this.tails = PIECES.flatMap((size, k) =>
      size < length ? new Tail(taps, size, Math.min(length, PIECES[k + 1] ?? length)) : [],
    );
  }

  start({ re, im, base }: Memory): void {
    const at = base[this.reads[0].signal];
    this.rest = C.complex(re[at], im[at]);
    this.restingOut = C.mul(this.rest, this.gain);
    this.count = 0;
    this.recent.fill(0);
    for (const tail of this.tails) tail.clear();
  }

  run(memory: Memory, from: number, to: number): void {
    const { re, im } = memory;
    const { head, recent, tails, rest, restingOut } = this;
    const source = placeOf(memory, this.reads[0]);
    const out = memory.base[this.writes[0]];
    for (let n = from; n < to; n++) {
      const count = this.count;
      this.count = (count + 1) % PIECES[PIECES.length - 1];
      const first = 2 * (~count & (HEAD - 1));
      const a = (recent[first] = recent[first + 2 * HEAD] = re[source + n] - rest.re);
      const b = (recent[first + 1] = recent[first + 1 + 2 * HEAD] = im[source + n] - rest.im);
      let x = restingOut.re;
      let y = restingOut.im;
      for (let k = 0; k < 2 * HEAD; k += 2) {
        x += head[k] * recent[first + k] - head[k + 1] * recent[first + k + 1];
        y += head[k] * recent[first + k + 1] + head[k + 1] * recent[first + k];
      }
      for (let t = 0; t < tails.length; t++) {
        const tail = tails[t];
        const at = 2 * (tail.size + (count & (tail.size - 1)));
        tail.input[at] = a;
        tail.input[at + 1] = b;
        x += tail.output[at];
        y += tail.output[at + 1];
        if (at + 2 === tail.input.length) tail.turn();
      }
      re[out + n] = x;
      im[out + n] = y;
    }
  }
}
