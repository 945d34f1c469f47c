import { formatCount } from "../design/limits.ts";
import { fail } from "../design/problem.ts";
import { MULTIPLY, MULTIPLY_TWO, ONE } from "./opcodes.ts";

/** Multiply-adds for one frequency. A plan of this size takes about 200 MB. */
export const MOST_WORK = 12e6;

export function checkWork(multiplyAdds: number): void {
  if (multiplyAdds <= MOST_WORK) return;
  const message = `The circuit is too densely connected to solve: each point would take more than ${formatCount(MOST_WORK)} multiplications. Use fewer parts, modes, ports or probes, or leave out weak reflections.`;
  fail("too-large", message);
}

/** Stands for a value that is zero at every frequency, and so has no slot. */
export const ABSENT = -1;

/** Writes instructions, and hands out the slots that they work on. */
export class Tape {
  slotCount = ONE + 1;
  /** In complex multiply-adds. */
  cost = 0;
  private code = new Int32Array(1 << 14);
  private length = 0;
  /** The slot freed last is used first, as it is still in the processor's cache. */
  private readonly unused: number[] = [];

  take(): number {
    return this.unused.pop() ?? this.slotCount++;
  }

  free(slot: number): void {
    if (slot > ONE) this.unused.push(slot);
  }

  /** Each instruction counts as one multiply-add. */
  write(opcode: number, first: number, second?: number, third?: number): void {
    if (this.length + 6 > this.code.length) this.grow();
    this.code[this.length++] = opcode;
    this.code[this.length++] = first;
    if (second !== undefined) this.code[this.length++] = second;
    if (third !== undefined) this.code[this.length++] = third;
    this.cost++;
  }

  /** Adds a b + p q to `sum`, and returns its slot. Any of them may be absent. */
  accumulate(sum: number, a: number, b: number, p = ABSENT, q = ABSENT): number {
    const first = a !== ABSENT && b !== ABSENT;
    const second = p !== ABSENT && q !== ABSENT;
    if (!first && !second) return sum;
    const adds = sum === ABSENT ? 0 : 1;
    const slot = sum === ABSENT ? this.take() : sum;
    if (first && second) {
      this.write(MULTIPLY_TWO + adds, slot, a, b);
      this.code[this.length++] = p;
      this.code[this.length++] = q;
      this.cost++;
    } else this.write(MULTIPLY + adds, slot, first ? a : p, first ? b : q);
    return slot;
  }

  finish(): Int32Array {
    return this.code.slice(0, this.length);
  }

  private grow(): void {
    checkWork(this.cost);
    const larger = new Int32Array(Math.ceil(1.5 * this.code.length));
    larger.set(this.code);
    this.code = larger;
  }
}
