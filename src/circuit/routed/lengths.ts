import { formatNumber } from "../../design/format-number.ts";
import { fail, problemsOf } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import type { LayoutProblem } from "../../layout/netlist/placed.ts";
import { monotoneCubic } from "../../numerics/interpolate.ts";
import { layLevels } from "./lay-out.ts";
import { type MeanIndex, type RealGuide, indexAlong, realGuides } from "./real-guides.ts";

export interface RouteLength {
  /** "outer/inner" for a guide, and "a,P1 → b,P0" for a wire. */
  name: string;
  kind: RealGuide["kind"];
  /** Of the centre line, in µm. */
  length: number;
  /** ∫ n_eff ds in µm, if the routing gives an index. */
  effectiveLength?: number;
}

function indexAt({ wavelengths, values }: MeanIndex, wavelength: number): number {
  if (wavelengths.length === 0) return values[0];
  const [first, last] = [wavelengths[0], wavelengths[wavelengths.length - 1]];
  if (wavelength >= first - 1e-9 && wavelength <= last + 1e-9)
    return monotoneCubic(wavelengths, values)(wavelength);
  const band = `${formatNumber(first)} to ${formatNumber(last)} µm`;
  return fail("index-range", `The routing's index covers ${band}, and not ${formatNumber(wavelength)} µm.`);
}

/** Of every route and placed guide, at all levels. */
export function routeLengths(
  design: Design,
  wavelength = 1.55,
): { routes: RouteLength[]; problems: LayoutProblem[] } {
  const { nest, level, rules, problems } = layLevels(design, undefined, false);
  const indexOf = indexAlong(design, rules);
  const routes = realGuides(nest, level, rules).map((guide): RouteLength => {
    const { path, kind, length } = guide;
    const route = { name: path.join("/"), kind, length };
    let mean: MeanIndex | undefined;
    try {
      mean = kind === "metal" ? undefined : indexOf?.(guide);
    } catch (caught) {
      problems.push(...problemsOf(caught));
    }
    return mean ? { ...route, effectiveLength: length * indexAt(mean, wavelength) } : route;
  });
  return { routes, problems };
}
