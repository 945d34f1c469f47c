import { linspace } from "../../design/grid.ts";
import { type ComplexArray, complexArray } from "../../numerics/complex.ts";
import { AXES, type Box, SIDES_OF, otherAxis } from "../geometry.ts";
import { COMPONENTS, type ModeField } from "./field.ts";
import type { Mode } from "./refine.ts";

export interface SampleGrid {
  x: Float64Array;
  y: Float64Array;
}

/** The value at (x[i], y[j]) is at `j * x.length + i`. */
export type SampledField = Record<(typeof COMPONENTS)[number], ComplexArray>;

/** The part of the window that is worth showing: the core and the tails of the modes. */
export function viewOf(modes: readonly Mode[]): Box {
  const view = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  for (const { field, nEff } of modes) {
    const { window, optics } = field.domain;
    const { core, k, cladding, invariant } = optics;
    const decay = 1 / (k * Math.sqrt(Math.max(nEff.re ** 2 - cladding, 0)));
    const tail = Math.max(3 * decay, optics.wavelength / 3);
    for (const [low, high] of Object.values(SIDES_OF)) {
      view[low] = Math.min(view[low], Math.max(window[low], core[low] - tail));
      view[high] = Math.max(view[high], Math.min(window[high], core[high] + tail));
    }
    if (!invariant) continue;
    const [[low, high], [from, to]] = [SIDES_OF[invariant], SIDES_OF[otherAxis(invariant)]];
    [view[low], view[high]] = [(view[from] - view[to]) / 2, (view[to] - view[from]) / 2];
  }
  return view;
}

/** The centres of nearly square cells that fill a box, with `points` of them along its longer side. */
export function gridOver(box: Box, points: number): SampleGrid {
  const longer = Math.max(box.right - box.left, box.top - box.bottom);
  const [x, y] = AXES.map((axis) => {
    const [from, to] = SIDES_OF[axis].map((side) => box[side]);
    const count = Math.max(2, Math.round((points * (to - from)) / longer));
    const half = (to - from) / (2 * count);
    return linspace(from + half, to - half, count);
  });
  return { x, y };
}

export function sampleField(field: ModeField, { x, y }: SampleGrid): SampledField {
  const arrays = COMPONENTS.map(() => complexArray(x.length * y.length));
  for (let j = 0; j < y.length; j++) {
    for (let i = 0; i < x.length; i++) {
      const values = field.evaluate({ x: x[i], y: y[j] });
      for (let c = 0; c < arrays.length; c++) {
        arrays[c].re[j * x.length + i] = values[2 * c];
        arrays[c].im[j * x.length + i] = values[2 * c + 1];
      }
    }
  }
  const [ex, ey, ez, hx, hy, hz] = arrays;
  return { ex, ey, ez, hx, hy, hz };
}
