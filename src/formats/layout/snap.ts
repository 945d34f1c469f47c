// What both writers need: a cell's shapes and references in whole steps of the grid.
import { formatNumber } from "../../design/format-number.ts";
import { LAYOUT_LIMITS } from "../../design/layout-schema.ts";
import { formatCount } from "../../design/limits.ts";
import { fail, quote } from "../../design/problem.ts";
import type { Cell, Lattice, Point, Reference } from "../../layout/model.ts";
import type { Outline } from "../../layout/polygons.ts";

/** Layout editors hold a coordinate in 32 bits. */
const FARTHEST = 2 ** 31 - 1;

export class Grid {
  private references = 0;
  /** For messages. */
  cell = "";

  constructor(readonly steps: number) {}

  /** Halves round away from zero, so that a symmetric shape stays symmetric. */
  snap(length: number): number {
    const value = Math.round(Math.abs(length) * this.steps + 1e-7);
    if (value <= FARTHEST) return length < 0 ? 0 - value : value;
    const [size, most] = [Math.abs(length), FARTHEST / this.steps].map((figure) => formatNumber(figure));
    return fail(
      "too-large",
      `Cell ${quote(this.cell)} reaches ${size} µm, and its grid only ${most} µm. Use a larger database unit.`,
    );
  }

  /** Without corners that fall on the one before. */
  line(points: Outline): number[] {
    const line: number[] = [];
    for (let i = 0; i < points.length; i += 2) {
      const [x, y] = [this.snap(points[i]), this.snap(points[i + 1])];
      if (x !== line[line.length - 2] || y !== line[line.length - 1]) line.push(x, y);
    }
    return line;
  }

  /** Empty if fewer than three corners are left. */
  polygon(points: Outline): number[] {
    const line = this.line(points);
    if (line[0] === line.at(-2) && line[1] === line.at(-1)) line.length -= 2;
    return line.length < 6 ? [] : line;
  }

  /** The longest run of copies along a step, at most `most`, that stays within half a step of its true place. */
  private run(step: Point, count: number, most: number): number {
    const drift = Math.max(...step.map((part) => Math.abs(part * this.steps - this.snap(part))));
    return Math.min(count, most, Math.floor(0.5 / (drift + 1e-18)) + 1);
  }

  /** An array is cut into blocks if it is too long for the format, or if its steps are off the grid. */
  placements({ references }: Cell, mostInARow: number): Reference[] {
    return references.flatMap((reference) => {
      const { columns = 1, rows = 1, columnStep = [0, 0], rowStep = [0, 0] } = reference.array ?? {};
      const [across, up] = [this.run(columnStep, columns, mostInARow), this.run(rowStep, rows, mostInARow)];
      if (
        (this.references += Math.ceil(columns / across) * Math.ceil(rows / up)) > LAYOUT_LIMITS.references
      ) {
        fail(
          "too-large",
          `Cell ${quote(this.cell)} needs more than ${formatCount(LAYOUT_LIMITS.references)} references: its arrays are too long for the format, or their steps are off the grid.`,
        );
      }
      const snapped = ([x, y]: Point): Point => [this.snap(x), this.snap(y)];
      const blocks: Reference[] = [];
      for (let i = 0; i < columns; i += across) {
        for (let j = 0; j < rows; j += up) {
          const array: Lattice = {
            columns: Math.min(across, columns - i),
            rows: Math.min(up, rows - j),
            columnStep: snapped(columnStep),
            rowStep: snapped(rowStep),
          };
          blocks.push({
            ...reference,
            x: this.snap(reference.x + i * columnStep[0] + j * rowStep[0]),
            y: this.snap(reference.y + i * columnStep[1] + j * rowStep[1]),
            array: array.columns * array.rows > 1 ? array : undefined,
          });
        }
      }
      return blocks;
    });
  }
}
