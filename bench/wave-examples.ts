import { readFileSync } from "node:fs";
import { parseDesign, runAnalysis } from "../src/analyses/run.ts";
import type { AnalysisResult } from "../src/analyses/types.ts";
import { forgetFields } from "../src/analyses/wave/wave-2d.ts";
import { forgetSolves } from "../src/device/indices/solves.ts";

/** Runs an analysis of an example with some parameters and settings changed, and nothing in the caches. */
export function runExample(
  name: string,
  analysis: string,
  parameters: Record<string, number> = {},
  settings: Record<string, unknown> = {},
  solveSettings: Record<string, unknown> = {},
): Promise<AnalysisResult> {
  const design = parseDesign(
    readFileSync(new URL(`../examples/${name}.etalon.json`, import.meta.url), "utf8"),
  );
  Object.assign(design.parameters, parameters);
  Object.assign(design.analyses[analysis], settings);
  Object.assign(design.analyses.fields, solveSettings);
  forgetSolves();
  forgetFields();
  return runAnalysis(design, analysis);
}

/** From finite elements of order 5 and 6 on meshes that follow the outlines. */
export const REFERENCES = [
  {
    example: "grating-coupler",
    metric: "efficiency",
    tolerance: 0.01,
    values: [0.033, 0.0565, 0.095, 0.1503, 0.2135, 0.2706, 0.3019, 0.2967, 0.2575, 0.1985, 0.1342],
  },
  { example: "y-splitter", metric: "transmission", tolerance: 0.004, values: [0.44502, 0.44828, 0.44965] },
  { example: "y-splitter", metric: "reflection", tolerance: 0.0005, values: [0.000695, 0.000803, 0.000926] },
];

export const largestDifference = (a: unknown, b: unknown): number =>
  Math.max(...(a as number[]).map((value, i) => Math.abs(value - (b as number[])[i])));
