import { own } from "../design/names.ts";
import { fail, quote, throwIfErrors } from "../design/problem.ts";
import { readDesign } from "../design/read.ts";
import type { Design } from "../design/schema.ts";
import { suggest } from "../design/suggest.ts";
import { validateOrThrow } from "../design/validate.ts";
import { createContext } from "./context.ts";
import { ANALYSES } from "./registry.ts";
import type { Analysis, AnalysisResult, RunOptions } from "./types.ts";

/** Reads a design from JSON text or an object, and refuses one whose form has any fault. */
export function parseDesign(json: unknown): Design {
  const { design, problems } = readDesign(json);
  throwIfErrors(problems);
  return design;
}

/** The named analysis of a design, or its first, with its settings checked. */
export function findAnalysis(
  design: Design,
  wanted?: string,
): { name: string; analysis: Analysis; settings: unknown } {
  const names = Object.keys(design.analyses);
  const name =
    wanted ?? names.at(0) ?? fail("no-analysis", 'The design has no analysis. Add one under "analyses".');
  const entry = own(design.analyses, name);
  if (!entry) fail("no-analysis", `The design has no analysis ${quote(name)}.${suggest(name, names)}`);
  const analysis = ANALYSES.find(({ type }) => type === entry.type);
  if (!analysis) {
    const hint = suggest(
      entry.type,
      ANALYSES.map(({ type }) => type),
    );
    fail("unknown-analysis", `Analysis ${quote(name)} is of an unknown type, ${quote(entry.type)}.${hint}`, {
      analysis: name,
    });
  }
  return {
    name,
    analysis,
    settings: validateOrThrow(analysis.schema, entry, ["analyses", name], { analysis: name }),
  };
}

/** Runs an analysis of a design whose form is known to be sound. */
export async function runAnalysis(
  design: Design,
  wanted?: string,
  options: RunOptions = {},
): Promise<AnalysisResult> {
  options.signal?.throwIfAborted();
  const { name, analysis, settings } = findAnalysis(design, wanted);
  if (options.shard && !analysis.shardable) {
    const message = `Analysis ${quote(name)} is of type ${quote(analysis.type)}, and only a Monte Carlo analysis can be run in shards.`;
    fail("shard", message, { analysis: name });
  }
  const result = await analysis.run(design, settings, createContext(name, options));
  options.onProgress?.({ fraction: 1, message: "Done" });
  return result;
}
