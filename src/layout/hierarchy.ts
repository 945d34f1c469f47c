import { fail, quote } from "../design/problem.ts";
import { suggest } from "../design/suggest.ts";
import {
  type Box,
  type Cell,
  type LayerKey,
  type Library,
  type Reference,
  compareLayers,
  copiesOf,
} from "./model.ts";
import { boxOf, convexHull, cornerCount, polygonCount, transformPoints } from "./polygons.ts";
import { isUpright, joinBoxes, matrixOf, spreadBox, transformBox } from "./transform.ts";

/** The cells and all that they refer to, each after its own children. */
export function cellsUnder(tops: Iterable<Cell>): Cell[] {
  const found = new Set<Cell>();
  const visit = (cell: Cell): void => {
    if (found.has(cell)) return;
    for (const reference of cell.references) visit(reference.cell);
    found.add(cell);
  };
  for (const top of tops) visit(top);
  return [...found];
}

/** Copies of the cells, each changed by `change` once its references lead to changed cells. */
export function mapCells(tops: readonly Cell[], change: (cell: Cell, original: Cell) => Cell): Cell[] {
  const changed = new Map<Cell, Cell>();
  for (const cell of cellsUnder(tops)) {
    const references = cell.references.map((reference) => ({
      ...reference,
      cell: changed.get(reference.cell)!,
    }));
    changed.set(cell, change({ ...cell, references }, cell));
  }
  return tops.map((top) => changed.get(top)!);
}

/** Gives each cell a name of its own, as `tidy` spells it. The first to ask for a name has it. */
export function uniqueNames(cells: Iterable<Cell>, tidy = (name: string): string => name): Map<Cell, string> {
  const names = new Map(Array.from(cells, (cell) => [cell, tidy(cell.name)]));
  const wanted = new Set(names.values());
  const repeats = new Map<string, number>();
  for (const [cell, name] of names) {
    let repeat = repeats.get(name) ?? 0;
    if (repeat > 0) {
      while (wanted.has(`${name}$${repeat}`)) repeat++;
      names.set(cell, `${name}$${repeat}`);
    }
    repeats.set(name, repeat + 1);
  }
  return names;
}

/** A library of these cells and their children. Where names clash, the cells given keep theirs. */
export function libraryOf(tops: readonly Cell[], databaseUnit: number, name = "LIB"): Library {
  const names = uniqueNames([...tops, ...cellsUnder(tops)]);
  const clash = [...names].some(([cell, unique]) => cell.name !== unique);
  const renamed = clash
    ? mapCells(tops, (cell, original) => ({ ...cell, name: names.get(original)! }))
    : tops;
  return { name, databaseUnit, cells: new Map(cellsUnder(renamed).map((cell) => [cell.name, cell])) };
}

/** The cells that no other refers to, by name. */
export function topCells({ cells }: Library): Cell[] {
  const tops = new Set(cells.values());
  for (const cell of cells.values()) for (const reference of cell.references) tops.delete(reference.cell);
  return [...tops].sort((a, b) => (a.name < b.name ? -1 : 1));
}

export const ownCellCount = ({ cells }: Library): number =>
  [...cells.values()].filter(({ internal }) => !internal).length;

/** The top cell with the most shapes. */
export function mainCell(library: Library): Cell {
  const shapesIn = (cell: Cell): number =>
    [...layerSummaries(cell).values()].reduce((sum, { shapes }) => sum + shapes, 0);
  const tops = topCells(library);
  if (tops.length === 0) fail("empty-layout", "The layout has no cells.");
  return tops.reduce((best, cell) => (shapesIn(cell) > shapesIn(best) ? cell : best));
}

/** The cell of that name, or with none the main one. */
export function findCell(library: Library, name?: string): Cell {
  if (name === undefined) return mainCell(library);
  const cell = library.cells.get(name);
  if (cell) return cell;
  const hint =
    suggest(name, [...library.cells.keys()]) || ` Its largest top cell is ${quote(mainCell(library).name)}.`;
  return fail("unknown-cell", `The layout has no cell ${quote(name)}.${hint}`);
}

/** What a layer would hold if the cell were flattened. */
interface LayerSummary {
  shapes: number;
  points: number;
  texts: number;
  box?: Box;
}

const hulls = new WeakMap<Cell, Map<LayerKey, number[]>>();

/** A box that is turned off the right angles grows, so the convex hull is turned instead. */
function hullOf(cell: Cell, layer: LayerKey): number[] {
  if (!hulls.has(cell)) hulls.set(cell, new Map());
  const known = hulls.get(cell)!.get(layer);
  if (known) return known;
  const points = Array.from(cell.layers.get(layer)?.polygons.points ?? []);
  for (const reference of cell.references) {
    const inner = transformPoints(hullOf(reference.cell, layer), matrixOf(reference));
    const { columns = 1, rows = 1, columnStep = [0, 0], rowStep = [0, 0] } = reference.array ?? {};
    for (const column of new Set([0, columns - 1])) {
      for (const row of new Set([0, rows - 1])) {
        inner.forEach((value, i) => points.push(value + column * columnStep[i % 2] + row * rowStep[i % 2]));
      }
    }
  }
  const hull = convexHull(points);
  hulls.get(cell)!.set(layer, hull);
  return hull;
}

interface Alike {
  reference: Reference;
  copies: number;
  /** Around the origins of the copies. */
  origins: Box;
}

/** Gathers the references that differ only in where they are, so that each layer is worked out once for all. */
function alike(references: Reference[]): Alike[] {
  const groups = new Map<Cell, Map<string | number, Alike>>();
  for (const reference of references) {
    const { cell, x, y, rotation, mirror, magnification, array } = reference;
    const key = mirror || magnification !== 1 ? `${rotation} ${mirror} ${magnification}` : rotation;
    const origins = spreadBox({ left: x, bottom: y, right: x, top: y }, array);
    if (!groups.has(cell)) groups.set(cell, new Map());
    const group = groups.get(cell)!.get(key) ?? { reference, copies: 0, origins };
    group.copies += copiesOf(reference);
    group.origins = joinBoxes(group.origins, origins)!;
    groups.get(cell)!.set(key, group);
  }
  return [...groups.values()].flatMap((byTurn) => [...byTurn.values()]);
}

const summaries = new WeakMap<Cell, ReadonlyMap<LayerKey, LayerSummary>>();

/** In order of layer. Its cost is that of the hierarchy, however many shapes that stands for. */
export function layerSummaries(cell: Cell): ReadonlyMap<LayerKey, LayerSummary> {
  const known = summaries.get(cell);
  if (known) return known;
  const layers = new Map<LayerKey, LayerSummary>();
  for (const [key, { polygons, labels, box }] of cell.layers) {
    layers.set(key, {
      shapes: polygonCount(polygons),
      points: cornerCount(polygons),
      texts: labels.length,
      box,
    });
  }
  for (const { reference, copies, origins } of alike(cell.references)) {
    const matrix = matrixOf({ ...reference, x: 0, y: 0 });
    for (const [key, inner] of layerSummaries(reference.cell)) {
      if (!layers.has(key)) layers.set(key, { shapes: 0, points: 0, texts: 0 });
      const sum = layers.get(key)!;
      sum.shapes += copies * inner.shapes;
      sum.points += copies * inner.points;
      sum.texts += copies * inner.texts;
      if (!inner.box) continue;
      const turned = isUpright(matrix)
        ? transformBox(inner.box, matrix)
        : boxOf(transformPoints(hullOf(reference.cell, key), matrix))!;
      sum.box = joinBoxes(sum.box, {
        left: turned.left + origins.left,
        bottom: turned.bottom + origins.bottom,
        right: turned.right + origins.right,
        top: turned.top + origins.top,
      });
    }
  }
  const sorted = new Map([...layers].sort(([a], [b]) => compareLayers(a, b)));
  summaries.set(cell, sorted);
  return sorted;
}
