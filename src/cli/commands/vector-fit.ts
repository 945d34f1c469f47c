import { designOfFit } from "../../analyses/rf/fitted-design.ts";
import { MOST_FIT_ORDER } from "../../analyses/rf/settings.ts";
import { type VectorFitResult, vectorFitAnalysis } from "../../analyses/rf/vector-fit.ts";
import { runAnalysis } from "../../analyses/run.ts";
import { freeName, own } from "../../design/names.ts";
import { writeDesign } from "../../design/read.ts";
import type { AnalysisEntry, Design } from "../../design/schema.ts";
import { type Arguments, type Command, JSON_OPTION } from "../command.ts";
import { checkOutput, writeOutput } from "../files.ts";
import { SOURCE_HELP, loadDesign } from "../load-design.ts";
import { withProgress } from "../progress.ts";
import { printResult } from "../report.ts";
import { SET_OPTION } from "../set-option.ts";

/** A file of S data opens as a design of one part, and is best fitted at its own samples. */
function onlyData({ instances }: Design): unknown {
  const [first, ...others] = Object.values(instances);
  return first?.component === "s_data" && others.length === 0 && !first.settings?.convention
    ? first.settings?.data
    : undefined;
}

function readSettings(design: Design, args: Arguments): AnalysisEntry {
  const settings = {
    analysis: args.text("analysis"),
    data: args.text("data") ?? (args.has("analysis") ? undefined : onlyData(design)),
    order: args.integer("order", 0, MOST_FIT_ORDER),
    max_order: args.integer("max-order", 0, MOST_FIT_ORDER),
    tolerance: args.text("tolerance"),
    impedance: args.text("impedance"),
    delays: args.has("no-delays") ? false : undefined,
    passive: args.has("no-repair") ? false : undefined,
  };
  return {
    ...Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined)),
    type: "vector_fit",
  };
}

export const vectorFit: Command = {
  name: "vector-fit",
  summary: "Fit poles and residues to a circuit or to S data",
  operands: ["FILE"],
  rest: "DATA",
  options: [
    { name: "analysis", value: "NAME", help: "The spectrum or RF analysis to fit (default: the first)" },
    { name: "data", value: "NAME", help: "Fit this entry of the design's data instead" },
    { name: "order", value: "N", help: "The number of poles (default: the fewest within the tolerance)" },
    { name: "max-order", value: "N", help: "The most poles to try (default: 60)" },
    { name: "tolerance", value: "X", help: "The RMS error to reach (default: 1e-4)" },
    { name: "impedance", value: "OHMS", help: "The reference resistance of electrical data (default: 50)" },
    { name: "no-delays", help: "Take no delay out before fitting" },
    { name: "no-repair", help: "Check passivity, but do not enforce it" },
    SET_OPTION,
    { name: "output", value: "OUT", help: "Write a design that holds the model as a pole_residue part" },
    JSON_OPTION,
  ],
  details: SOURCE_HELP,
  async run(args) {
    const output = args.text("output");
    await checkOutput(output, [...args.operands, ...args.rest]);
    const { design, warnings } = await loadDesign(args);
    const name = freeName("vector_fit", (taken) => own(design.analyses, taken) !== undefined);
    const asked = { ...design, analyses: { ...design.analyses, [name]: readSettings(design, args) } };
    const result = await withProgress(
      (options) => runAnalysis(asked, name, options) as Promise<VectorFitResult>,
    );
    result.warnings.unshift(...warnings);
    if (output !== undefined) await writeOutput(output, writeDesign(designOfFit(result, design.name)));
    await printResult(vectorFitAnalysis, result, `${design.name}: vector fit`, args.has("json"));
  },
};
