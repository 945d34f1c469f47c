// The area that a layer covers, with overlaps counted once, and without flattening more than it must.
import { DesignError } from "../design/problem.ts";
import { cellOf, referenceBox } from "./builder.ts";
import { flattenLayer } from "./flatten.ts";
import { layerSummaries } from "./hierarchy.ts";
import {
  type Box,
  type Cell,
  type Lattice,
  type LayerKey,
  type Point,
  type Reference,
  copiesOf,
} from "./model.ts";
import { type Outline, boxOf, cornerCount, outlinesOf, signedArea } from "./polygons.ts";
import { Sweep } from "./sweep.ts";

interface Piece {
  box: Box;
  outline: Outline;
}

type Item = Piece | { box: Box; reference: Reference };

const isPiece = (item: Item): item is Piece => "outline" in item;
const pieceOf = (outline: Outline): Piece => ({ outline, box: boxOf(outline)! });

const AXES = [0, 1];
const low = (box: Box, axis: number): number => (axis === 0 ? box.left : box.bottom);
const high = (box: Box, axis: number): number => (axis === 0 ? box.right : box.top);

/** In µm. Boxes that overlap by less only touch. */
const TOUCH = 1e-9;
/** So many corners are flattened for one layer before its area is given up. */
const BUDGET = 8e6;
/** A reference of fewer corners is flattened without more thought. */
const SMALL = 500_000;
const SWEPT_AT_ONCE = 64;
/** Edges times strips, for one layer. */
const MOST_SWEPT = 1e9;

/** Parts the items wherever a level or an upright line passes between them. */
function separate<T extends { box: Box }>(items: T[]): T[][] {
  const groups: T[][] = [];
  const waiting = [{ group: items, axis: 0, tries: 2, depth: 0 }];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { group, axis, tries, depth } = next;
    if (group.length < 2 || tries === 0 || depth > 16) {
      if (group.length > 0) groups.push(group);
      continue;
    }
    const parts: T[][] = [];
    let reach = -Infinity;
    for (const item of group.sort((a, b) => low(a.box, axis) - low(b.box, axis))) {
      if (low(item.box, axis) >= reach - TOUCH) parts.push([]);
      parts[parts.length - 1].push(item);
      reach = Math.max(reach, high(item.box, axis));
    }
    const left = parts.length > 1 ? 1 : tries - 1;
    for (const part of parts) waiting.push({ group: part, axis: 1 - axis, tries: left, depth: depth + 1 });
  }
  return groups;
}

/** The part on one side of a line (Sutherland and Hodgman). It keeps the winding number of every point there. */
function clipped(outline: Outline, axis: number, at: number, side: number): number[] {
  const part: number[] = [];
  for (let i = 0, j = outline.length - 2; i < outline.length; j = i, i += 2) {
    const [from, to] = [side * (outline[j + axis] - at), side * (outline[i + axis] - at)];
    if (from * to < 0) {
      const other =
        outline[j + 1 - axis] + ((outline[i + 1 - axis] - outline[j + 1 - axis]) * from) / (from - to);
      part.push(axis === 0 ? at : other, axis === 0 ? other : at);
    }
    if (to >= 0) part.push(outline[i], outline[i + 1]);
  }
  return part;
}

/** Cuts a crowd in two, as a sweep takes more than linear time. Undefined if no cut thins it. */
function halve(pieces: Piece[]): Piece[][] | undefined {
  const cuts = AXES.map((axis) => {
    const sample = Array.from(
      { length: 15 },
      (_, i) => pieces[Math.floor(((i + 0.5) * pieces.length) / 15)].box,
    );
    const at = sample.map((box) => (low(box, axis) + high(box, axis)) / 2).sort((a, b) => a - b)[7];
    const sides = [
      pieces.filter(({ box }) => low(box, axis) < at),
      pieces.filter(({ box }) => high(box, axis) > at),
    ];
    return { axis, at, sides, load: sides[0].length + sides[1].length };
  });
  const { axis, at, sides, load } = cuts[0].load <= cuts[1].load ? cuts[0] : cuts[1];
  if (load > 1.6 * pieces.length || sides.some(({ length }) => length > 0.9 * pieces.length))
    return undefined;
  return sides.map((side, i) =>
    side.map((piece) =>
      low(piece.box, axis) < at && high(piece.box, axis) > at
        ? pieceOf(clipped(piece.outline, axis, at, 2 * i - 1))
        : piece,
    ),
  );
}

const sum = <T>(items: T[], value: (item: T) => number): number =>
  items.reduce((all, item) => all + value(item), 0);

class TooLarge extends Error {}

class Measure {
  private readonly areas = new Map<Cell, number>();
  private budget = BUDGET;
  private readonly sweep = new Sweep(MOST_SWEPT);

  constructor(private readonly layer: LayerKey) {}

  private ofPieces(pieces: Piece[]): number {
    const halves = pieces.length > SWEPT_AT_ONCE ? halve(pieces) : undefined;
    if (halves) return sum(halves, (half) => this.ofPieces(half));
    const area = this.sweep.area(pieces.map(({ outline }) => outline));
    if (area === undefined) throw new TooLarge();
    return area;
  }

  private ofFlat(pieces: Piece[]): number {
    return sum(separate([...pieces]), (group) => this.ofPieces(group));
  }

  private flat(references: Reference[], window?: Box): Piece[] {
    const holder = cellOf({ name: "", layers: new Map(), references, ports: [] });
    const polygons = flattenLayer(holder, this.layer, window, this.budget);
    if ((this.budget -= cornerCount(polygons) + 16 * references.length) < 0) throw new TooLarge();
    return outlinesOf(polygons).map(pieceOf);
  }

  private corners(reference: Reference): number {
    return copiesOf(reference) * layerSummaries(reference.cell).get(this.layer)!.points;
  }

  /** Once an array is longer than its copies reach, each further column or row adds the same area. */
  private ofReference(reference: Reference): number {
    const { array, cell, magnification } = reference;
    const one = (): number => magnification ** 2 * this.ofCell(cell);
    if (!array) return one();
    const box = referenceBox({ ...reference, array: undefined }, layerSummaries(cell).get(this.layer)!.box)!;
    const [columns, rows] = reachIn(array, [box.right - box.left - TOUCH, box.top - box.bottom - TOUCH]);
    if (columns === 0 && rows === 0) return copiesOf(reference) * one();
    const sampled = (count: number, reach: number): [number, number][] =>
      count <= reach + 1
        ? [[count, 1]]
        : [
            [reach, reach + 1 - count],
            [reach + 1, count - reach],
          ];
    return sum(sampled(array.columns, columns), ([across, weight]) =>
      sum(sampled(array.rows, rows), ([up, share]) =>
        across * up === 0
          ? 0
          : weight *
            share *
            this.ofFlat(this.flat([{ ...reference, array: { ...array, columns: across, rows: up } }])),
      ),
    );
  }

  private ofGroup(items: Item[]): number {
    const pieces = items.filter(isPiece);
    const references = items.flatMap((item) => (isPiece(item) ? [] : item.reference));
    if (references.length === 0) return this.ofPieces(pieces);
    if (items.length === 1) return this.ofReference(references[0]);
    const [largest, ...others] = references.sort((a, b) => this.corners(b) - this.corners(a));
    const rest = [...pieces, ...this.flat(others)];
    if (this.corners(largest) <= SMALL) return this.ofFlat([...rest, ...this.flat([largest])]);
    // A plate under the whole of it hides it. Otherwise only its shapes that lie near the others are needed.
    const whole = items.find((item) => !isPiece(item) && item.reference === largest)!.box;
    if (rest.some((piece) => isPlate(piece, whole))) return this.ofFlat(rest);
    const near = rest.flatMap(({ box }) => this.flat([largest], box));
    return this.ofReference(largest) - this.ofFlat(near) + this.ofFlat([...near, ...rest]);
  }

  ofCell(cell: Cell): number {
    const known = this.areas.get(cell);
    if (known !== undefined) return known;
    const own = cell.layers.get(this.layer)?.polygons;
    const items: Item[] = own ? outlinesOf(own).map(pieceOf) : [];
    for (const reference of cell.references) {
      const inner = layerSummaries(reference.cell).get(this.layer)?.box;
      if (inner) items.push({ reference, box: referenceBox(reference, inner)! });
    }
    const area = sum(separate(items), (group) => this.ofGroup(group));
    this.areas.set(cell, area);
    return area;
  }
}

const isPlate = ({ outline, box }: Piece, over: Box): boolean =>
  AXES.every(
    (axis) => low(box, axis) <= low(over, axis) + TOUCH && high(box, axis) >= high(over, axis) - TOUCH,
  ) &&
  outline.length === 8 &&
  signedArea(outline) >= (1 - 1e-12) * (box.right - box.left) * (box.top - box.bottom);

/** How many columns and how many rows apart two copies of this size can be and still overlap. */
function reachIn({ columns, rows, columnStep, rowStep }: Lattice, [width, height]: Point): [number, number] {
  const cross = Math.abs(columnStep[0] * rowStep[1] - columnStep[1] * rowStep[0]);
  const reach = (count: number, step: Point, otherCount: number, other: Point): number => {
    if (count === 1) return 0;
    const steps =
      otherCount === 1
        ? Math.min(Math.abs(width / step[0]), Math.abs(height / step[1]))
        : (Math.abs(width * other[1]) + Math.abs(height * other[0])) / cross;
    return steps < count ? Math.floor(steps) : count;
  };
  return [reach(columns, columnStep, rows, rowStep), reach(rows, rowStep, columns, columnStep)];
}

/** In µm². Undefined when too many shapes overlap for it to be found in good time. */
export function mergedArea(cell: Cell, layer: LayerKey): number | undefined {
  try {
    return new Measure(layer).ofCell(cell);
  } catch (caught) {
    if (caught instanceof TooLarge || caught instanceof DesignError) return undefined;
    throw caught;
  }
}
