// The grid along one axis.
import type { BoundaryKind } from "../wave/settings.ts";

export type Span = readonly [low: number, high: number];

/** A stretch whose cells may be no longer than `step`. */
export interface Zone {
  span: Span;
  step: number;
}

export interface GridAxis {
  /** Rising, with the absorbing layers. With a mirror they start on it. */
  lines: Float64Array;
  /** The cells of the absorbing layer at each end. */
  layers: Span;
  ends: readonly [BoundaryKind, BoundaryKind];
  /** Where the mirror stands. */
  mirror?: number;
}

/**
 * For each axis, 1 if E is its own image in the mirror, which makes that a magnetic wall; −1 if it is the
 * negative of it, which makes an electric wall; and 0 if there is no mirror.
 */
export type Parity = readonly number[];

/** How fast cells lengthen with the distance from a finer zone: each by this share. */
const GROWTH = 0.2;

/** Lines from the first of the rising `fixed` places to the last, through all of them. */
export function gradedLines(fixed: readonly number[], zones: readonly Zone[]): number[] {
  const stepAt = (at: number): number =>
    zones.reduce(
      (least, { span: [low, high], step }) =>
        Math.min(least, step + GROWTH * Math.max(0, low - at, at - high)),
      Infinity,
    );
  const finest = Math.min(...zones.map(({ step }) => step));
  const lines = [fixed[0]];
  for (let i = 1; i < fixed.length; i++) {
    const [from, length] = [fixed[i - 1], fixed[i] - fixed[i - 1]];
    const pieces = Math.ceil((4 * length) / finest);
    const piece = length / pieces;
    const shares = Float64Array.from({ length: pieces }, (_, p) => piece / stepAt(from + (p + 0.5) * piece));
    const total = shares.reduce((sum, share) => sum + share, 0);
    const cells = Math.max(1, Math.ceil(total - 0.1));
    for (let cell = 1, p = 0, passed = 0; cell < cells; cell++) {
      const wanted = (cell * total) / cells;
      while (passed + shares[p] < wanted) passed += shares[p++];
      lines.push(from + (p + (wanted - passed) / shares[p]) * piece);
    }
    lines.push(fixed[i]);
  }
  return lines;
}

/** The absorbing layers go on with the cells that they meet. */
export function withLayers(lines: readonly number[], [before, after]: Span): Float64Array {
  const [first, last] = [lines[0], lines.at(-1)!];
  return Float64Array.from([
    ...Array.from({ length: before }, (_, i) => first - (before - i) * (lines[1] - first)),
    ...lines,
    ...Array.from({ length: after }, (_, i) => last + (i + 1) * (last - lines.at(-2)!)),
  ]);
}

export const cellsOf = ({ lines }: GridAxis): number => lines.length - 1;

/** The first and the last line outside the absorbing layers. */
export const clearLines = (axis: GridAxis): Span => [axis.layers[0], cellsOf(axis) - axis.layers[1]];

export const centresOf = (lines: Float64Array): Float64Array =>
  lines.slice(1).map((line, i) => (line + lines[i]) / 2);

/** The sides of the cells around the lines. The first and the last are half cells. */
export const dualLines = (lines: Float64Array): Float64Array =>
  Float64Array.from([lines[0], ...centresOf(lines), lines.at(-1)!]);

export const sizesOf = (lines: Float64Array): Float64Array =>
  lines.slice(1).map((line, i) => line - lines[i]);

export const nearestLine = (lines: Float64Array, at: number): number =>
  lines.reduce((best, line, i) => (Math.abs(line - at) < Math.abs(lines[best] - at) - 1e-9 ? i : best), 0);

/** Whether tangential E is held at zero on an end of the grid. Otherwise tangential H vanishes there. */
export const isElectric = ({ ends, mirror }: GridAxis, end: number, parity: number): boolean =>
  end === 0 && mirror !== undefined ? parity < 0 : ends[end] !== "magnetic";
