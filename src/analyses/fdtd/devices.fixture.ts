// Small devices for the tests.
import type { Design } from "../../design/schema.ts";
import * as C from "../../numerics/complex.ts";
import { createContext } from "../context.ts";
import { parseDesign } from "../run.ts";
import type { RunOptions } from "../types.ts";
import { fdtd } from "./fdtd.ts";
import type { FdtdResult } from "./result.ts";

export const BAND = { start: 1.5, stop: 1.6, points: 3 };

export const designOf = (cell: object, settings: object = {}, rest: object = {}): Design =>
  parseDesign({
    version: 1,
    layout_cells: { device: { type: "parametric", ...cell } },
    analyses: { fields: { type: "fdtd", wavelength: BAND, ...settings } },
    ...rest,
  });

export const solve = (design: Design, options?: RunOptions): Promise<FdtdResult> =>
  fdtd.run(design, fdtd.schema.parse(design.analyses.fields), createContext("fields", options));

export const valuesOf = ({ s }: Pick<FdtdResult, "s">, element: string): C.Complex[] =>
  Array.from(s[element].re, (re, i) => C.complex(re, s[element].im[i]));

export const powersOf = (result: FdtdResult, element: string): number[] =>
  valuesOf(result, element).map((value) => C.abs(value) ** 2);
