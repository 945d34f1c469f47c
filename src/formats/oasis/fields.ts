import { ByteReader, damaged } from "../../layout/bytes.ts";
import type { Lattice, Point } from "../../layout/model.ts";

/** An array, or else the shift of each copy: x, y, x, y and so on. In steps of the grid. */
export type Repetition = Lattice | number[];

const DIRECTIONS: Point[] = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
  [1, 1],
  [-1, 1],
  [-1, -1],
  [1, -1],
];
const STILL: Point = [0, 0];

/** Copies that do not move are one, as in KLayout, which writes identical shapes that way. */
function array(columns: number, rows: number, columnStep: Point, rowStep: Point): Lattice {
  if (Math.max(columns, rows) > 2 ** 32) damaged("a row has more copies than the limit of 2³².", "too-large");
  const moves = ([x, y]: Point): boolean => x !== 0 || y !== 0;
  return { columns: moves(columnStep) ? columns : 1, rows: moves(rowStep) ? rows : 1, columnStep, rowStep };
}

/** Reads the kinds of field that records are made of. */
export class FieldReader extends ByteReader {
  real(type = this.unsigned()): number {
    const sign = type % 2 === 1 ? -1 : 1;
    if (type < 2) return sign * this.unsigned();
    if (type < 4) return sign / this.unsigned();
    if (type < 6) return (sign * this.unsigned()) / this.unsigned();
    if (type === 6) return this.view.getFloat32(this.skip(4), true);
    return type === 7 ? this.double() : damaged("a real number is of no known type.");
  }

  /** A length with one of 4 or 8 directions in its lowest bits. */
  private directed(value: number, directions: number): Point {
    const [[x, y], size] = [DIRECTIONS[value % directions], Math.floor(value / directions)];
    return [x * size, y * size];
  }

  private delta(): Point {
    const value = this.unsigned();
    if (value % 2 === 0) return this.directed(value / 2, 8);
    return [(value % 4 === 3 ? -1 : 1) * Math.floor(value / 4), this.signed()];
  }

  /** The corners from (0, 0) on. */
  pointList(closed: boolean): number[] {
    const [type, count] = [this.unsigned(), this.count()];
    if (type > 5) damaged("a list of points is of no known type.");
    const points = [0, 0];
    let [x, y, dx, dy] = [0, 0, 0, 0];
    for (let i = 0; i < count; i++) {
      if (type < 2) [dx, dy] = i % 2 === type ? [this.signed(), 0] : [0, this.signed()];
      else if (type < 4) [dx, dy] = this.directed(this.unsigned(), type === 2 ? 4 : 8);
      else {
        // Type 5 gives the change in each step, and not the step.
        const step = this.delta();
        dx = step[0] + (type === 5 ? dx : 0);
        dy = step[1] + (type === 5 ? dy : 0);
      }
      points.push((x += dx), (y += dy));
    }
    // Edges that are level and upright by turns leave the last corner unsaid.
    if (closed && type < 2) points.push(...(count % 2 === type ? [0, y] : [x, 0]));
    return points;
  }

  /** Undefined means the same as before. */
  repetition(): Repetition | undefined {
    const type = this.unsigned();
    const size = (): number => this.unsigned() + 2;
    if (type === 0) return undefined;
    if (type === 1) return array(size(), size(), [this.unsigned(), 0], [0, this.unsigned()]);
    if (type === 2) return array(size(), 1, [this.unsigned(), 0], STILL);
    if (type === 3) return array(1, size(), STILL, [0, this.unsigned()]);
    if (type === 8) return array(size(), size(), this.delta(), this.delta());
    if (type === 9) return array(size(), 1, this.delta(), STILL);
    if (type > 11) damaged("a repetition is of no known type.");
    const steps = this.count() + 1;
    const grid = type % 2 === 1 ? this.unsigned() : 1;
    const shifts = [0, 0];
    for (let i = 0; i < steps; i++) {
      const [dx, dy] = type > 7 ? this.delta() : type > 5 ? [0, this.unsigned()] : [this.unsigned(), 0];
      if (dx !== 0 || dy !== 0) shifts.push(shifts.at(-2)! + grid * dx, shifts.at(-1)! + grid * dy);
    }
    return shifts;
  }

  skipInterval(): void {
    const type = this.unsigned();
    if (type > 4) damaged("a range of layers is of no known type.");
    for (let bounds = type === 4 ? 2 : Math.min(type, 1); bounds > 0; bounds--) this.unsigned();
  }

  /** A property's value: a text, the number of one, or undefined for any other. */
  value(): string | number | undefined {
    const type = this.unsigned();
    if (type > 15) damaged("a property's value is of no known type.");
    if (type >= 10) return type > 12 ? this.unsigned() : this.text();
    if (type > 7) this.unsigned();
    else this.real(type);
    return undefined;
  }
}

/** The width and height of the box around a trapezoid of a standard type, which may need only one of them. */
export function standardSize(type: number, width: () => number, height: () => number): Point {
  if (type < 16 || type === 24) return [width(), height()];
  if (type === 20 || type === 21) return [2 * height(), height()];
  return [width(), (type === 22 || type === 23 ? 2 : 1) * width()];
}

/** `a` is how far the first sloping side leans, and `b` the second. */
export function trapezoid(w: number, h: number, a: number, b: number, upright: boolean): number[] {
  const { max, min } = Math;
  return upright
    ? [0, max(a, 0), w, -min(a, 0), w, h - max(b, 0), 0, h + min(b, 0)]
    : [-min(a, 0), 0, w - max(b, 0), 0, w + min(b, 0), h, max(a, 0), h];
}

// The leans of the two sides of the standard trapezoids, in units of their height (or, upright, their width).
const LEVEL_LEANS = [0, -1, 0, 1, 1, 0, -1, 0, 1, -1, -1, 1, 1, 1, -1, -1];
const UPRIGHT_LEANS = [0, 1, 0, -1, -1, 0, 1, 0, -1, 1, 1, -1, -1, -1, 1, 1];
// The corners of the standard triangles, in halves of their box.
const TRIANGLES = ["002002", "002202", "002022", "202202", "002012", "102202", "002102", "202201"];

export function standardTrapezoid(type: number, w: number, h: number): number[] {
  if (type < 8) return trapezoid(w, h, h * LEVEL_LEANS[2 * type], h * LEVEL_LEANS[2 * type + 1], false);
  if (type < 16)
    return trapezoid(w, h, w * UPRIGHT_LEANS[2 * type - 16], w * UPRIGHT_LEANS[2 * type - 15], true);
  if (type < 24)
    return Array.from(TRIANGLES[type - 16], (halves, i) => (Number(halves) * (i % 2 ? h : w)) / 2);
  return type < 26 ? trapezoid(w, h, 0, 0, false) : damaged("a trapezoid is of no known type.");
}
