import type { Complex } from "../../numerics/complex.ts";
import { kernelLoader, reserve } from "../../numerics/wasm.ts";
import { INVERT, SCALE, SCALE_WATCHED } from "./operations.ts";
import { WASM } from "./routine.generated.ts";

const loadKernel = kernelLoader<{ run(at: number, end: number): number }>(WASM);

const [VALUE_BYTES, OPERATION_BYTES] = [16, 12];

/** All routines take turns in one kernel, which holds the one that began last. */
let held: { kernel: ReturnType<typeof loadKernel>; routine: Routine; values: Float64Array } | undefined;

/** A fixed list of operations on numbered complex values, written once and then run many times in SIMD. */
export class Routine {
  /** The values as each run finds them: real and imaginary parts in turn. */
  readonly start: Float64Array;
  /** The number of operations. */
  length = 0;
  private readonly constants: number[] = [];
  private code = new Int32Array(3 * 16);

  constructor(size: number) {
    this.start = new Float64Array(2 * size);
  }

  /** The number of a new value that is only read. */
  constant({ re, im }: Complex): number {
    return (this.start.length + this.constants.push(re, im)) / 2 - 1;
  }

  addProduct(target: number, a: number, b: number): void {
    this.write(target, a, VALUE_BYTES * b);
  }

  /** Makes a value minus its inverse. */
  invert(target: number): void {
    this.write(target, 0, INVERT);
  }

  scale(target: number, by: number, { isWatched = false } = {}): void {
    this.write(target, by, isWatched ? SCALE_WATCHED : SCALE);
  }

  private write(target: number, a: number, last: number): void {
    const at = 3 * this.length++;
    if (at === this.code.length) {
      const larger = new Int32Array(2 * at);
      larger.set(this.code);
      this.code = larger;
    }
    this.code[at] = VALUE_BYTES * target;
    this.code[at + 1] = VALUE_BYTES * a;
    this.code[at + 2] = last;
  }

  private get codeAt(): number {
    return 8 * (this.start.length + this.constants.length);
  }

  /** Gives the values, set to `start`. They may be written and read until any routine begins again. */
  begin(): Float64Array {
    if (held?.routine !== this) {
      const kernel = held?.kernel ?? loadKernel();
      reserve(kernel.memory, this.codeAt + OPERATION_BYTES * this.length);
      const values = new Float64Array(kernel.memory.buffer, 0, this.codeAt / 8);
      values.set(this.constants, this.start.length);
      new Int32Array(kernel.memory.buffer, this.codeAt).set(this.code.subarray(0, 3 * this.length));
      held = { kernel, routine: this, values };
    }
    held.values.set(this.start);
    return held.values;
  }

  /** Runs some operations, after `begin`. Returns the largest watched part, or Infinity if an inverse failed. */
  run(from = 0, to = this.length): number {
    return held!.kernel.run(this.codeAt + OPERATION_BYTES * from, this.codeAt + OPERATION_BYTES * to);
  }
}
