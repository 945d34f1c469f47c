import type { Pattern } from "../components/active/types.ts";
import { hashText } from "../numerics/random.ts";

/** The middle power of x^order + x^k + 1, after ITU-T O.150. */
const FEEDBACK: Readonly<Record<number, number>> = { 7: 6, 15: 14, 31: 28 };
const GRAY = [0, 1, 3, 2];

/** Gives a function that returns the pattern's symbols in turn, as levels from 0 up. `name` is the source's. */
export function symbolsOf({ order, levels, seed }: Pattern, name: string): () => number {
  const mask = 2 ** order - 1;
  const middle = FEEDBACK[order] - 1;
  let state = 1 + ((hashText(seed === undefined ? `part ${name}` : String(seed))[0] >>> 0) % mask);
  function bit(): number {
    const next = ((state >>> (order - 1)) ^ (state >>> middle)) & 1;
    state = ((state << 1) | next) & mask;
    return next;
  }
  return levels === 2 ? bit : () => GRAY[2 * bit() + bit()];
}
