import { merge } from "../../layout/boolean.ts";
import { walk } from "../../layout/flatten.ts";
import { layerSummaries } from "../../layout/hierarchy.ts";
import type { Cell, Port } from "../../layout/model.ts";
import {
  PolygonList,
  boxOf,
  covers,
  outlinesOf,
  polygonCount,
  polygonsOf,
  signedArea,
} from "../../layout/polygons.ts";
import { type Matrix, boxesMeet, direction } from "../../layout/transform.ts";

const SILICON = "1/0";
const MOST = { corners: 1e6, pins: 1000 };
/** How far past a pin its guide is looked for, in µm. */
const AHEAD = 0.005;

interface BareGuide {
  /** Indices of pins. */
  from: number;
  to: number;
  length: number;
}

function perimeter(outline: Float64Array): number {
  let sum = 0;
  for (let i = 0, j = outline.length - 2; i < outline.length; j = i, i += 2) {
    sum += Math.hypot(outline[i] - outline[j], outline[i + 1] - outline[j + 1]);
  }
  return sum;
}

/** Early layouts draw a guide as a plain shape. Finds those of even width that run from one open pin to another. */
export function bareGuides(top: Cell, pins: Port[], isComponent: (cell: Cell) => boolean): BareGuide[] {
  const corners = (cell: Cell): number => layerSummaries(cell).get(SILICON)?.points ?? 0;
  if (pins.length < 2 || pins.length > MOST.pins || corners(top) > MOST.corners) return [];
  const list = new PolygonList();
  const gather = (cell: Cell, matrix: Matrix): void => {
    const polygons = cell.layers.get(SILICON)?.polygons;
    for (let i = 0; polygons && i < polygonCount(polygons); i++) list.addMoved(polygons, i, matrix);
  };
  walk(top, gather, undefined, (cell) => corners(cell) > 0 && !isComponent(cell));
  const probes = pins.map(({ x, y, angle }) =>
    boxOf([x + AHEAD * direction(angle)[0], y + AHEAD * direction(angle)[1]])!,
  );
  return outlinesOf(merge(list.finish(), 1e4)).flatMap((outline) => {
    const box = boxOf(outline)!;
    const met = probes.flatMap((probe, i) =>
      boxesMeet(probe, box) && covers(polygonsOf([outline]), probe.left, probe.top) ? [i] : [],
    );
    if (met.length !== 2) return [];
    const { width } = pins[met[0]];
    const length = signedArea(outline) / width;
    const isEven = Math.abs(perimeter(outline) / 2 - width - length) < 0.02 * length;
    return isEven ? [{ from: met[0], to: met[1], length: Number(length.toFixed(3)) }] : [];
  });
}
