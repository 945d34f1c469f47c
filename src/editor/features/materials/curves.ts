import { linspace } from "../../../design/grid.ts";
import { type Problem, problemsOf } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import { Scope } from "../../../design/scope.ts";
import { type Material, checkRange, findMaterial } from "../../../device/materials/material.ts";
import * as C from "../../../numerics/complex.ts";
import type { Complex } from "../../../numerics/complex.ts";

const POINTS = 301;
/** In µm: what is shown of a material that holds at every wavelength. */
const USUAL_RANGE = [0.4, 2.5];

export interface IndexCurves {
  material?: Material;
  /** Why it cannot be read, or why a curve has a gap. */
  fault?: Problem;
  wavelength: number[];
  /** One curve, or one for each of x, y and z. */
  axes: { n: number[]; k: number[] }[];
}

const indicesAt = (material: Material, wavelength: number): Complex[] =>
  material.permittivity(wavelength).map((value) => C.sqrt(value));

export function curvesOf(
  design: Pick<Design, "materials" | "parameters">,
  name: string,
  isAnisotropic: boolean,
): IndexCurves {
  const curves: IndexCurves = { wavelength: [], axes: [] };
  try {
    curves.material = findMaterial(design.materials, name, new Scope(design.parameters), "Materials");
  } catch (caught) {
    return { ...curves, fault: problemsOf(caught)[0] };
  }
  const [low, high] = curves.material.range;
  const [from, to] = [
    low || Math.min(USUAL_RANGE[0], high / 4),
    high < Infinity ? high : Math.max(USUAL_RANGE[1], 4 * low),
  ];
  // Indices change fastest at the short end.
  curves.wavelength = Array.from(linspace(0, 1, POINTS), (share) => from * (to / from) ** share);
  const rows = curves.wavelength.map((wavelength) => {
    try {
      return indicesAt(curves.material!, wavelength);
    } catch (caught) {
      curves.fault ??= problemsOf(caught)[0];
      return undefined;
    }
  });
  curves.axes = (isAnisotropic ? [0, 1, 2] : [0]).map((axis) => ({
    n: rows.map((row) => row?.[axis].re ?? NaN),
    k: rows.map((row) => row?.[axis].im ?? NaN),
  }));
  return curves;
}

/** n, k and the group index along x, y and z. Throws outside the material's range. */
export function figuresAt(material: Material, wavelength: number): { n: number; k: number; group: number }[] {
  checkRange(material, wavelength);
  const [low, high] = material.range;
  const ends = [Math.max(low, wavelength * (1 - 1e-5)), Math.min(high, wavelength * (1 + 1e-5))];
  const [before, after] = ends.map((end) => indicesAt(material, end));
  return indicesAt(material, wavelength).map(({ re, im }, axis) => ({
    n: re,
    k: im,
    group: re - (wavelength * (after[axis].re - before[axis].re)) / (ends[1] - ends[0]),
  }));
}
