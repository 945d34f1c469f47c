// The area that a layer covers, with overlaps counted once, and without flattening more than it must.
import { DesignError } from "../design/problem.ts";
import { merge } from "./boolean.ts";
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
import { type Outline, areaOf, boxOf, cornerCount, outlinesOf, polygonsOf, signedArea } from "./polygons.ts";

interface Piece {
  box: Box;
  outline: Outline;
}

type Item = Piece | { box: Box; reference: Reference };

const isPiece = (item: Item): item is Piece => "outline" in item;
const pieceOf = (outline: Outline): Piece => ({ outline, box: boxOf(outline)! });

const AXES = [
  ["left", "right"],
  ["bottom", "top"],
] as const;
/** In µm. Boxes that overlap by less only touch. */
const TOUCH = 1e-9;
/** So many corners are flattened for one layer before its area is given up. */
const BUDGET = 8e6;
/** A reference of fewer corners is flattened without more thought. */
const SMALL = 500_000;
const MERGED_AT_ONCE = 48;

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
    const [low, high] = AXES[axis];
    const parts: T[][] = [];
    let reach = -Infinity;
    for (const item of group.sort((a, b) => a.box[low] - b.box[low])) {
      if (item.box[low] >= reach - TOUCH) parts.push([]);
      parts[parts.length - 1].push(item);
      reach = Math.max(reach, item.box[high]);
    }
    const left = parts.length > 1 ? 1 : tries - 1;
    for (const part of parts) waiting.push({ group: part, axis: 1 - axis, tries: left, depth: depth + 1 });
  }
  return groups;
}

/** Whether it turns left at every corner and goes round once, so that it cannot cross itself. */
function isConvex(outline: Outline): boolean {
  const { length } = outline;
  let rises = 0;
  for (let i = 0; i < length; i += 2) {
    const [j, k] = [(i + 2) % length, (i + 4) % length];
    const [dy, nextDy] = [outline[j + 1] - outline[i + 1], outline[k + 1] - outline[j + 1]];
    if ((outline[j] - outline[i]) * nextDy <= dy * (outline[k] - outline[j])) return false;
    if (dy <= 0 && nextDy > 0) rises++;
  }
  return rises === 1;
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

/** Cuts a crowd in two, as merging takes more than linear time. Undefined if no cut thins it. */
function halve(pieces: Piece[]): Piece[][] | undefined {
  const cuts = AXES.map(([low, high], axis) => {
    const at = Float64Array.from(pieces, ({ box }) => (box[low] + box[high]) / 2).sort()[pieces.length >> 1];
    const sides = [pieces.filter(({ box }) => box[low] < at), pieces.filter(({ box }) => box[high] > at)];
    return { axis, at, sides, load: sides[0].length + sides[1].length };
  });
  const { axis, at, sides, load } = cuts[0].load <= cuts[1].load ? cuts[0] : cuts[1];
  if (load > 1.6 * pieces.length || sides.some(({ length }) => length > 0.9 * pieces.length))
    return undefined;
  const [low, high] = AXES[axis];
  return sides.map((side, i) =>
    side.map((piece) =>
      piece.box[low] < at && piece.box[high] > at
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

  constructor(
    private readonly layer: LayerKey,
    private readonly perMicron: number,
  ) {}

  private ofPieces(pieces: Piece[]): number {
    if (pieces.length === 1 && isConvex(pieces[0].outline)) return Math.abs(signedArea(pieces[0].outline));
    const halves = pieces.length > MERGED_AT_ONCE ? halve(pieces) : undefined;
    if (halves) return sum(halves, (half) => this.ofPieces(half));
    return areaOf(merge(polygonsOf(pieces.map(({ outline }) => outline)), this.perMicron));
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
  AXES.every(([low, high]) => box[low] <= over[low] + TOUCH && box[high] >= over[high] - TOUCH) &&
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
export function mergedArea(cell: Cell, layer: LayerKey, databaseUnit = 0.001): number | undefined {
  try {
    return new Measure(layer, 64 / databaseUnit).ofCell(cell);
  } catch (caught) {
    if (caught instanceof TooLarge || caught instanceof DesignError) return undefined;
    throw caught;
  }
}
