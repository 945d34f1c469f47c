import { LAYOUT_LIMITS } from "../design/layout-schema.ts";
import { formatCount } from "../design/limits.ts";
import { fail, quote } from "../design/problem.ts";
import { layerSummaries } from "./hierarchy.ts";
import { type Box, type Cell, type Point, type Polygons, type Reference, matchesLayer } from "./model.ts";
import { PolygonList, boxOf, polygonCount } from "./polygons.ts";
import {
  IDENTITY,
  type Matrix,
  boxesMeet,
  compose,
  invert,
  matrixOf,
  spreadBox,
  transformBox,
} from "./transform.ts";

/** The first and last i below `count` for which the box, moved by i steps, meets the window. */
function stepsWithin(box: Box, step: Point, count: number, window: Box): [number, number] {
  let [first, last] = [0, count - 1];
  const ranges = [
    [window.left - box.right, window.right - box.left],
    [window.bottom - box.top, window.top - box.bottom],
  ];
  ranges.forEach(([low, high], axis) => {
    if (step[axis] === 0) {
      if (low > 0 || high < 0) last = -1;
      return;
    }
    const [a, b] = [low / step[axis], high / step[axis]];
    first = Math.max(first, Math.ceil(Math.min(a, b) - 1e-9));
    last = Math.min(last, Math.floor(Math.max(a, b) + 1e-9));
  });
  return [first, last];
}

/** Calls `visit` with the shift of each copy that meets the window, which is in the parent's axes. */
export function copiesWithin(
  reference: Reference,
  window: Box | undefined,
  visit: (dx: number, dy: number) => void,
): void {
  const { cell, array } = reference;
  const box = window && cell.box && transformBox(cell.box, matrixOf(reference));
  if (window && !box) return;
  if (!array) return !window || boxesMeet(box!, window) ? visit(0, 0) : undefined;
  const { columns, rows, columnStep, rowStep } = array;
  const [first, last] = window
    ? stepsWithin(spreadBox(box!, { ...array, columns: 1 }), columnStep, columns, window)
    : [0, columns - 1];
  for (let column = first; column <= last; column++) {
    const [dx, dy] = [column * columnStep[0], column * columnStep[1]];
    const [from, to] = window
      ? stepsWithin(transformBox(box!, [1, 0, 0, 1, dx, dy]), rowStep, rows, window)
      : [0, rows - 1];
    for (let row = from; row <= to; row++) visit(dx + row * rowStep[0], dy + row * rowStep[1]);
  }
}

/**
 * Visits the cell and every placed copy under it that meets the window. `visit` returns false to pass over
 * a copy's children. References to cells that are not `wanted` cost nothing, however large their arrays.
 */
export function walk(
  top: Cell,
  visit: (cell: Cell, matrix: Matrix, depth: number) => boolean | void,
  window?: Box,
  wanted?: (cell: Cell) => boolean,
): void {
  const enter = (cell: Cell, matrix: Matrix, depth: number): void => {
    if (visit(cell, matrix, depth) === false || cell.references.length === 0) return;
    const local = window && transformBox(window, invert(matrix));
    for (const reference of cell.references) {
      if (wanted && !wanted(reference.cell)) continue;
      const [a, b, c, d, e, f] = matrixOf(reference);
      copiesWithin(reference, local, (dx, dy) =>
        enter(reference.cell, compose(matrix, [a, b, c, d, e + dx, f + dy]), depth + 1),
      );
    }
  };
  enter(top, IDENTITY, 0);
}

/** The polygons of a layer, or of a pattern such as "1/*", that meet the window: whole, and not merged. */
export function flattenLayer(
  top: Cell,
  layer: string,
  window?: Box,
  most: number = LAYOUT_LIMITS.flatPoints,
): Polygons {
  const refuse = (): never =>
    fail(
      "too-large",
      `Layer ${layer} of cell ${quote(top.name)} has more than ${formatCount(most)} corners${window ? " there" : ""} once flattened, which is the limit. Take a smaller cell or area.`,
    );
  const list = new PolygonList();
  let visits = 0;
  for (const [key, { points }] of layerSummaries(top)) {
    if (!matchesLayer(key, layer)) continue;
    if (!window && points > most) refuse();
    const gather = (cell: Cell, matrix: Matrix): void => {
      if (++visits > most || list.corners > most) refuse();
      const polygons = cell.layers.get(key)?.polygons;
      if (!polygons) return;
      const local = window && transformBox(window, invert(matrix));
      const { starts } = polygons;
      for (let i = 0; i < polygonCount(polygons); i++) {
        if (local && !boxesMeet(boxOf(polygons.points, 2 * starts[i], 2 * starts[i + 1])!, local)) continue;
        list.addMoved(polygons, i, matrix);
      }
    };
    walk(top, gather, window, (cell) => layerSummaries(cell).get(key)?.box !== undefined);
  }
  return list.finish();
}
