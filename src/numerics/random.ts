import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { uniformInt } from "pure-rand/distribution/uniformInt";
import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";

export interface Random {
  /** Even on [low, high), by default [0, 1). */
  uniform(low?: number, high?: number): number;
  /** By default with mean 0 and standard deviation 1. */
  normal(mean?: number, sigma?: number): number;
  /** A whole number from 0 to count − 1. */
  integer(count: number): number;
}

/** A bijection on 32 bits in which every bit of the input reaches every bit of the output. */
function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/** 128 bits that stand for a text, as four signed words. It is not proof against forgery. */
export function hashText(text: string): number[] {
  let [a, b, c, d] = [0x243f6a88, 0x13198a2e, 0x299f31d0, 0x082efa98];
  // The last rounds take in only the length, and so spread the last characters over all four words.
  for (let i = 0; i < text.length + 2; i++) {
    a = scramble((a ^ (i < text.length ? text.charCodeAt(i) : text.length)) + d);
    b = scramble(b + a);
    c = scramble(c + b);
    d = scramble(d + c);
  }
  return [a, b, c, d];
}

/**
 * The stream that a seed and its labels name, such as `randomStream(seed, "noise", sample)`. Streams of
 * different names are independent, so work that names its own stream may be done in any order, on any thread.
 * The name is hashed because the generator's streams from neighbouring seeds start alike.
 */
export function randomStream(seed: number, ...labels: (string | number)[]): Random {
  const generator = xoroshiro128plusFromState(hashText(JSON.stringify([seed, ...labels])));
  let spare: number | undefined;

  // The Box–Muller transform, which makes two at a time.
  function standardNormal(): number {
    const kept = spare;
    spare = undefined;
    if (kept !== undefined) return kept;
    const radius = Math.sqrt(-2 * Math.log(1 - uniformFloat64(generator)));
    const angle = 2 * Math.PI * uniformFloat64(generator);
    spare = radius * Math.sin(angle);
    return radius * Math.cos(angle);
  }

  return {
    uniform: (low = 0, high = 1) => low + (high - low) * uniformFloat64(generator),
    normal: (mean = 0, sigma = 1) => mean + sigma * standardNormal(),
    integer: (count) => uniformInt(generator, 0, count - 1),
  };
}
