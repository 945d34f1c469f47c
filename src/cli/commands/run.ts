import { findAnalysis, runAnalysis } from "../../analyses/run.ts";
import type { Shard } from "../../analyses/types.ts";
import { quote } from "../../design/problem.ts";
import { writeDesign } from "../../design/read.ts";
import { SEARCH_TYPES, bestDesign } from "../best-design.ts";
import { type Command, JSON_OPTION, usageError } from "../command.ts";
import { checkOutput, writeOutput } from "../files.ts";
import { SOURCE_HELP, loadDesign } from "../load-design.ts";
import { withProgress } from "../progress.ts";
import { printResult } from "../report.ts";
import { SET_OPTION } from "../set-option.ts";
import { WORKERS_OPTION, allowWorkers } from "../workers.ts";

function readShard(text: string | undefined): Shard | undefined {
  if (text === undefined) return undefined;
  const [index, count] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index >= 1 && index <= count) return { index, count };
  return usageError(`--shard takes I/N with I from 1 to N, such as 1/8, not ${quote(text)}.`);
}

export const run: Command = {
  name: "run",
  summary: "Run an analysis of a design, a netlist or S data",
  operands: ["FILE"],
  rest: "DATA",
  options: [
    { name: "analysis", value: "NAME", help: "Which analysis to run (default: the first)" },
    SET_OPTION,
    JSON_OPTION,
    {
      name: "output",
      value: "OUT",
      help: "Write the best design of an optimisation, an inverse design or a fit",
    },
    WORKERS_OPTION,
    {
      name: "shard",
      value: "I/N",
      help: 'Run part I of N of a Monte Carlo analysis, and print JSON for "etalon merge"',
    },
  ],
  details: SOURCE_HELP,
  async run(args) {
    const [workers, shard, output] = [
      await allowWorkers(args),
      readShard(args.text("shard")),
      args.text("output"),
    ];
    await checkOutput(output, [...args.operands, ...args.rest]);
    const { design, warnings } = await loadDesign(args);
    const { name, analysis } = findAnalysis(design, args.text("analysis"));
    if (output !== undefined && !SEARCH_TYPES.includes(analysis.type)) {
      usageError(
        `--output writes the best design of a search, and ${quote(name)} is of type ${quote(analysis.type)}. To keep its result, redirect --json or use "etalon convert".`,
      );
    }
    if (output !== undefined && !/\.json$/i.test(output)) {
      usageError(
        `--output writes a design, so end ${quote(output)} in .etalon.json. "etalon convert" takes it on from there.`,
      );
    }
    const result = await withProgress((options) => runAnalysis(design, name, { ...options, workers, shard }));
    result.warnings = [...warnings, ...result.warnings];
    if (output !== undefined) await writeOutput(output, writeDesign(bestDesign(design, result)));
    await printResult(analysis, result, `${design.name}: ${name}`, args.has("json") || shard !== undefined);
  },
};
