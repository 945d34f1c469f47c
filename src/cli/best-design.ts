import type { FitResult } from "../analyses/fit/result.ts";
import type { OptimizeResult } from "../analyses/optimize/result.ts";
import type { AnalysisResult } from "../analyses/types.ts";
import type { InverseResult } from "../analyses/wave/result.ts";
import { withValues } from "../components/target.ts";
import type { Design, SettingValue } from "../design/schema.ts";

type Search = OptimizeResult | InverseResult | FitResult;

/** The types of analysis that look for better values of a design. */
export const SEARCH_TYPES: readonly string[] = [
  "optimize",
  "inverse_design",
  "fit",
] satisfies Search["type"][];

function bestValues(result: Search): (readonly [string, SettingValue])[] {
  switch (result.type) {
    case "optimize":
      return result.variables.map(({ target, setting }) => [target, setting]);
    case "inverse_design":
      return result.variables.map(({ parameter, best }) => [parameter, best]);
    case "fit":
      return result.values.flatMap(({ settings }) => settings);
  }
}

/** The design with the values that an analysis of one of `SEARCH_TYPES` found. */
export const bestDesign = (design: Design, result: AnalysisResult): Design =>
  withValues(design, bestValues(result as Search));
