import { formatCount, formatMegabytes } from "../../design/limits.ts";
import type { Figures } from "../../layout/figures.ts";
import type { Bounds } from "./request.ts";

/** What a solve will take, known before it starts. */
export interface Estimate {
  /** As the solver chose them, for the axes that it solves. */
  bounds: Bounds;
  /** Grid cells along each axis that is solved, absorbing layers included. */
  cells: number[];
  unknowns: number;
  /** Factorisations in 2D, and pulses in 3D. */
  solves: number;
  /** On one thread of a recent laptop. It may be out by a factor of two or three. */
  seconds: number;
  /** For each thread. */
  bytes: number;
  /** Why the solve is refused, if it is. */
  refusal?: string;
}

/** What a thread holds before any grid: the program, its compiled code, and a heap that is yet to be swept. */
export const THREAD_BYTES = 7e7;

/** Browsers give one WebAssembly memory 2 GB or more. It also bounds all threads together. */
const MOST_BYTES = 2e9;

export function refusalOf(unknowns: number, bytes: number): string | undefined {
  if (bytes <= MOST_BYTES) return undefined;
  return `its ${formatCount(unknowns)} unknowns need about ${formatMegabytes(bytes)} of memory, and the limit is ${formatMegabytes(MOST_BYTES)}. Solve a smaller part, set tighter bounds or use fewer steps per wavelength.`;
}

export function refuseIfTooLarge({ refusal }: Pick<Estimate, "refusal">, figures: Figures): void {
  if (refusal) figures.fail(refusal, undefined, "too-large");
}

export const threadsThatFit = ({ bytes }: Estimate): number => Math.max(1, Math.floor(MOST_BYTES / bytes));

/** The time has one digit, which is all that is known of it. */
export function describeTime(seconds: number): string {
  const [amount, unit] =
    seconds < 90 ? [seconds, "s"] : seconds < 5400 ? [seconds / 60, "min"] : [seconds / 3600, "h"];
  return `about ${Number(amount.toPrecision(1))} ${unit}`;
}

export const describeEstimate = ({ seconds, bytes }: Estimate): string =>
  `${describeTime(seconds)} and ${formatMegabytes(Number(bytes.toPrecision(2)))}`;
