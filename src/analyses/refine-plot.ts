import type { Band } from "../design/band.ts";
import { type Grid, gridOfFrequencies } from "../design/grid.ts";
import { type Problem, warning } from "../design/problem.ts";
import type { ComplexArray } from "../numerics/complex.ts";
import { FOR_METRICS, FOR_PLOTS, budgetFor, overBudget, refine } from "./refine.ts";
import type { Response } from "./response.ts";
import type { RunContext } from "./types.ts";

interface RefinedCurves extends Grid {
  /** Keyed "in@0->out@0". An absent element is zero. */
  s: Record<string, ComplexArray>;
}

/**
 * Some elements on a grid that shows all their features in a band, in order of rising frequency. Where the
 * budget cannot resolve the band there is a warning, and no curves if refining would not help at all. A caller
 * in a hurry gives a smaller `budget` of added points.
 */
export async function refineCurves(
  response: Response,
  names: readonly string[],
  band: Band,
  context: RunContext,
  budget?: number,
): Promise<{ curves?: RefinedCurves; problems: Problem[] }> {
  const lit = [...new Set(names)].filter((name) => response.names.includes(name));
  if (lit.length === 0 || !(band.low < band.high)) return { problems: [] };
  const elements = lit.map((name) => response.names.indexOf(name));
  let refined = await refine(response, elements, band, FOR_PLOTS, context, budget);
  // So many features are each under a pixel wide, and need only be found, not drawn smoothly.
  if (refined && !refined.complete && budget === undefined)
    refined = await refine(response, elements, band, FOR_METRICS, context);
  const problems: Problem[] = [];
  if (!refined?.complete) {
    const message = `${overBudget(band, budget ?? budgetFor(lit.length))}, so the curves may miss features. A narrower range shows them.`;
    problems.push(warning("point-budget", message, { analysis: context.name }));
  }
  if (!refined) return { problems };
  const { frequency, values } = refined;
  const s = Object.fromEntries(lit.map((name, k) => [name, values[k]]));
  return { curves: { ...gridOfFrequencies(frequency), s }, problems };
}
