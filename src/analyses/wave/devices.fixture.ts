import { readFileSync } from "node:fs";
import type { Design } from "../../design/schema.ts";
import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";
import { parseDesign, runAnalysis } from "../run.ts";
import type { AnalysisResult } from "../types.ts";
import type { DeviceResult } from "./result.ts";

type Rest = Partial<Record<string, object>>;
type Where = [result: DeviceResult, from: string, to: string, point?: number];

export const example = (name: string): Design =>
  parseDesign(readFileSync(new URL(`../../../examples/${name}.etalon.json`, import.meta.url), "utf8"));

export const constant = (index: number | string): object => ({ type: "constant", index });

/** A cell's own stack: a core of one index in a cladding of another, both endless in z. */
export const FLAT = {
  background: "cladding",
  extrusions: [{ layers: ["WG_CORE"], material: "core" }],
};

export const flat = (cell: string, settings = {}): object => ({
  type: "parametric",
  cell,
  settings,
  ...FLAT,
});

/** A design with one cell, and one 2D solve of it called "fields". */
export const deviceOf = (cell: object, settings = {}, rest: Rest = {}): Design =>
  parseDesign({
    version: 1,
    layout_cells: { device: cell },
    ...rest,
    materials: { core: constant(2.85), cladding: constant(1.444), ...rest.materials },
    analyses: {
      fields: {
        type: "wave_2d",
        wavelength: { start: 1.55, stop: 1.55, points: 1 },
        field_points: 0,
        ...settings,
      },
      ...rest.analyses,
    },
  });

export const solve = (cell: object, settings?: object, rest?: Rest): Promise<AnalysisResult> =>
  runAnalysis(deviceOf(cell, settings, rest), "fields");

export function element(...[{ s }, from, to, point = 0]: Where): Complex {
  const { re, im } = s[[from, to].map((wave) => (wave.includes("@") ? wave : `${wave}@0`)).join("->")];
  return C.complex(re[point], im[point]);
}

export const power = (...where: Where): number => C.abs(element(...where)) ** 2;
export const apart = (a: Complex, b: Complex): number => C.abs(C.sub(a, b));

type Slab = Record<"core" | "cladding" | "width" | "wavelength", number> & {
  hasNormalH?: boolean;
  order?: number;
};

/** The index of a symmetric slab's mode, from its transcendental equation. */
export function slabIndex({ core, cladding, width, wavelength, hasNormalH, order = 0 }: Slab): number {
  const k = (2 * Math.PI) / wavelength;
  let [low, high] = [cladding, core];
  for (let step = 0; step < 60; step++) {
    const n = (low + high) / 2;
    const [inside, outside] = [Math.sqrt(core ** 2 - n ** 2), Math.sqrt(n ** 2 - cladding ** 2)];
    const turn = 2 * Math.atan(((hasNormalH ? (core / cladding) ** 2 : 1) * outside) / inside);
    if (k * width * inside - turn > order * Math.PI) low = n;
    else high = n;
  }
  return low;
}
