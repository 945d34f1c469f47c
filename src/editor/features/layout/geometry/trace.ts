// Turns one layer of a hierarchy into what a screen can show of it. The work follows the pixels, not the shapes.
import { referenceBox } from "../../../../layout/builder.ts";
import { copiesWithin } from "../../../../layout/flatten.ts";
import { layerSummaries } from "../../../../layout/hierarchy.ts";
import type { Box, Cell, Lattice, LayerKey, Point, Polygons } from "../../../../layout/model.ts";
import { boxOf, polygonCount } from "../../../../layout/polygons.ts";
import {
  IN_PLACE,
  type Matrix,
  boxesMeet,
  compose,
  isMirrored,
  matrixOf,
  spreadBox,
  transformBox,
} from "../../../../layout/transform.ts";
import { onScreen } from "./screen.ts";

/** Takes pixels. */
export interface Sink {
  /** Something too small or too thin to have an outline. */
  block(left: number, low: number, right: number, high: number): void;
  polygon(points: readonly number[], mirrored: boolean): void;
}

/** In pixels: the largest thing that is drawn as its box, and the largest cell that is traced once and repeated. */
const [BLOCK, STAMP] = [3, 256];
/** Copies of a block that are closer than this many pixels run together. */
const TOUCHING = 2;
/** A block costs 1. */
const [CORNER_COST, CELL_COST, MOST_WORK] = [10, 4, 4e7];

interface Contents {
  polygons: Polygons | undefined;
  /** The middle and the half sizes of each polygon. */
  extents: Float64Array;
  references: { cell: Cell; matrix: Matrix; array: Lattice | undefined; box: Box }[];
}

const prepared = new WeakMap<Cell, Map<LayerKey, Contents>>();

const layerBox = (cell: Cell, layer: LayerKey): Box | undefined => layerSummaries(cell).get(layer)?.box;

function contentsOf(cell: Cell, layer: LayerKey): Contents {
  if (!prepared.has(cell)) prepared.set(cell, new Map());
  const known = prepared.get(cell)!.get(layer);
  if (known) return known;
  const polygons = cell.layers.get(layer)?.polygons;
  const extents = new Float64Array(polygons ? 4 * polygonCount(polygons) : 0);
  for (let i = 0; 4 * i < extents.length; i++) {
    const box = boxOf(polygons!.points, 2 * polygons!.starts[i], 2 * polygons!.starts[i + 1]);
    if (!box) continue;
    const { left, bottom, right, top } = box;
    extents.set([(left + right) / 2, (bottom + top) / 2, (right - left) / 2, (top - bottom) / 2], 4 * i);
  }
  const references = cell.references.flatMap((reference) => {
    const inner = layerBox(reference.cell, layer);
    const { cell: placed, array } = reference;
    return inner
      ? [{ cell: placed, array, matrix: matrixOf(reference), box: referenceBox(reference, inner)! }]
      : [];
  });
  const contents = { polygons, extents, references };
  prepared.get(cell)!.set(layer, contents);
  return contents;
}

const sizeOf = ({ left, bottom, right, top }: Box): number => Math.max(right - left, top - bottom);

/** What a small cell looks like, from the corner of its box. Its blocks are merged into runs of pixels. */
class Stamp implements Sink {
  private readonly pixels: Uint8Array;
  readonly polygons: [points: readonly number[], mirrored: boolean][] = [];
  /** Start, end and row of each. */
  readonly runs: number[] = [];

  constructor(private readonly side: number) {
    this.pixels = new Uint8Array(side * side);
  }

  block(left: number, low: number, right: number, high: number): void {
    const [x, y] = [Math.round(left), Math.round(low)];
    const [end, last] = [Math.max(Math.round(right), x + 1), Math.max(Math.round(high), y + 1)];
    for (let row = y; row < last; row++) this.pixels.fill(1, row * this.side + x, row * this.side + end);
  }

  polygon(points: readonly number[], mirrored: boolean): void {
    this.polygons.push([points, mirrored]);
  }

  finish(): this {
    const { pixels, side } = this;
    // The last column is always empty, so no run wraps.
    for (let at = pixels.indexOf(1); at >= 0;) {
      const [end, row] = [pixels.indexOf(0, at), Math.floor(at / side)];
      this.runs.push(at - row * side, end - row * side, row);
      at = pixels.indexOf(1, end);
    }
    return this;
  }
}

class Overworked extends Error {}

/** Shared by a trace and those that it makes for its stamps. */
interface Job {
  layer: LayerKey;
  work: number;
  /** By cell and orientation. A first sight only leaves its key. */
  stamps: Map<Cell, Map<string, Stamp | undefined>>;
}

class Tracer {
  constructor(
    private readonly job: Job,
    private readonly sink: Sink,
    private readonly window: Box,
  ) {}

  private spend(work: number): void {
    if ((this.job.work += work) > MOST_WORK) throw new Overworked();
  }

  private block(left: number, low: number, right: number, high: number): void {
    this.spend(1);
    this.sink.block(left, low, right, high);
  }

  private polygon(points: readonly number[], mirrored: boolean): void {
    this.spend((CORNER_COST * points.length) / 2);
    this.sink.polygon(points, mirrored);
  }

  contents(cell: Cell, matrix: Matrix): void {
    const { polygons, extents, references } = contentsOf(cell, this.job.layer);
    const [a, b, c, d, e, f] = matrix;
    const { left, bottom, right, top } = this.window;
    this.spend(CELL_COST + extents.length / 40 + references.length);
    for (let i = 0; i < extents.length; i += 4) {
      const x = a * extents[i] + c * extents[i + 1] + e;
      const y = b * extents[i] + d * extents[i + 1] + f;
      const across = Math.abs(a) * extents[i + 2] + Math.abs(c) * extents[i + 3];
      const up = Math.abs(b) * extents[i + 2] + Math.abs(d) * extents[i + 3];
      if (x + across < left || x - across > right || y + up < bottom || y - up > top) continue;
      if (2 * Math.max(across, up) <= BLOCK || 2 * Math.min(across, up) <= 1)
        this.block(x - across, y - up, x + across, y + up);
      else this.polygon(onScreen(polygons!, i / 4, matrix), isMirrored(matrix));
    }
    for (const reference of references) {
      const box = transformBox(reference.box, matrix);
      if (!boxesMeet(box, this.window)) continue;
      if (sizeOf(box) <= BLOCK) this.block(box.left, box.bottom, box.right, box.top);
      else if (reference.array) this.array(reference.cell, reference.matrix, reference.array, matrix);
      else this.copy(reference.cell, compose(matrix, reference.matrix), box);
    }
  }

  /** Leaves out copies that fall on the same pixel, and joins rows of small ones into bands. */
  private array(cell: Cell, placement: Matrix, array: Lattice, parent: Matrix): void {
    const matrix = compose(parent, placement);
    let box = transformBox(layerBox(cell, this.job.layer)!, matrix);
    const isSmall = sizeOf(box) <= BLOCK;
    const thinned = (count: number, [x, y]: Point): [number, Point] => {
      const step: Point = [parent[0] * x + parent[2] * y, parent[1] * x + parent[3] * y];
      const pitch = Math.hypot(...step);
      if (count === 1 || pitch === 0) return [1, step];
      if (isSmall && pitch < TOUCHING && step.includes(0)) {
        box = spreadBox(box, { columns: count, rows: 1, columnStep: step, rowStep: step });
        return [1, step];
      }
      const stride = Math.max(1, Math.floor(1 / pitch));
      return [Math.ceil(count / stride), [stride * step[0], stride * step[1]]];
    };
    const [columns, columnStep] = thinned(array.columns, array.columnStep);
    const [rows, rowStep] = thinned(array.rows, array.rowStep);
    const { left, bottom, right, top } = box;
    const [a, b, c, d, e, f] = matrix;
    const copies = { ...IN_PLACE, cell: { ...cell, box }, array: { columns, rows, columnStep, rowStep } };
    const stamp = isSmall ? undefined : this.stampOf(cell, matrix, box, columns * rows > 1);
    copiesWithin(copies, this.window, (dx, dy) => {
      if (isSmall) this.block(left + dx, bottom + dy, right + dx, top + dy);
      else if (stamp) this.press(stamp, left + dx, bottom + dy);
      else this.contents(cell, [a, b, c, d, e + dx, f + dy]);
    });
  }

  private copy(cell: Cell, matrix: Matrix, box: Box): void {
    const stamp = this.stampOf(cell, matrix, box, false);
    if (!stamp) return this.contents(cell, matrix);
    const { left, bottom } = transformBox(layerBox(cell, this.job.layer)!, matrix);
    this.press(stamp, left, bottom);
  }

  private stampOf(cell: Cell, matrix: Matrix, near: Box, repeats: boolean): Stamp | undefined {
    const { stamps, layer } = this.job;
    if (sizeOf(near) > STAMP || layerSummaries(cell).get(layer)!.points < 32) return undefined;
    if (!stamps.has(cell)) stamps.set(cell, new Map());
    const [known, [a, b, c, d]] = [stamps.get(cell)!, matrix];
    const key = `${a} ${b} ${c} ${d}`;
    if (!repeats && !known.has(key)) return void known.set(key, undefined);
    if (!known.get(key)) {
      const box = transformBox(layerBox(cell, layer)!, [a, b, c, d, 0, 0]);
      // The boxes of turned children may stick out of their parent's.
      const side = Math.ceil(sizeOf(box)) + 2 * BLOCK + 3;
      const stamp = new Stamp(side);
      this.spend((side * side) / 100);
      const window = { left: -1, bottom: -1, right: side, top: side };
      new Tracer(this.job, stamp, window).contents(cell, [a, b, c, d, BLOCK - box.left, BLOCK - box.bottom]);
      known.set(key, stamp.finish());
    }
    return known.get(key);
  }

  private press({ runs, polygons }: Stamp, left: number, low: number): void {
    const [x, y] = [left - BLOCK, low - BLOCK];
    for (let i = 0; i < runs.length; i += 3)
      this.block(x + runs[i], y + runs[i + 2], x + runs[i + 1], y + runs[i + 2] + 1);
    for (const [points, mirrored] of polygons) {
      this.polygon(
        points.map((value, i) => value + (i % 2 === 0 ? x : y)),
        mirrored,
      );
    }
  }
}

/** `matrix` gives pixels. Returns false if it gave up, as it does on millions of large shapes that overlap. */
export function traceLayer(cell: Cell, layer: LayerKey, matrix: Matrix, window: Box, sink: Sink): boolean {
  try {
    new Tracer({ layer, work: 0, stamps: new Map() }, sink, window).contents(cell, matrix);
    return true;
  } catch (caught) {
    if (caught instanceof Overworked) return false;
    throw caught;
  }
}
