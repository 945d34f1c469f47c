import { C0 } from "./constants.ts";
import { formatNumber } from "./format-number.ts";

/** A span of frequencies in Hz, with low ≤ high. */
export interface Band {
  low: number;
  high: number;
}

/** The span of frequencies that rise or fall in order. */
export function bandOf(frequency: Float64Array): Band {
  const [first, last] = [frequency[0], frequency[frequency.length - 1]];
  return { low: Math.min(first, last), high: Math.max(first, last) };
}

export const centreOf = ({ low, high }: Band): number => (low + high) / 2;

export const describeBand = ({ low, high }: Band): string =>
  `${formatNumber((C0 / high) * 1e3)} to ${formatNumber((C0 / low) * 1e3)} nm`;
