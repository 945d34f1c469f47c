import { availableParallelism } from "node:os";
import { findAnalysis, runAnalysis } from "../../analyses/run.ts";
import type { Shard } from "../../analyses/types.ts";
import { quote } from "../../design/problem.ts";
import { provideNodeWorkers } from "../../library/threads.ts";
import { type Command, JSON_OPTION, usageError } from "../command.ts";
import { SOURCE_HELP, loadDesign } from "../load-design.ts";
import { withProgress } from "../progress.ts";
import { printResult } from "../report.ts";
import { SET_OPTION } from "../set-option.ts";

/** Each thread holds its own copy of the circuit, so more than this must be asked for. */
const DEFAULT_WORKERS = 8;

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
    { name: "workers", value: "N", help: `Threads to use (default: one a core, up to ${DEFAULT_WORKERS})` },
    {
      name: "shard",
      value: "I/N",
      help: 'Run part I of N of a Monte Carlo analysis, and print JSON for "etalon merge"',
    },
  ],
  details: SOURCE_HELP,
  async run(args) {
    const workers = args.integer("workers", 1, 256) ?? Math.min(availableParallelism(), DEFAULT_WORKERS);
    const shard = readShard(args.text("shard"));
    const { design, warnings } = await loadDesign(args);
    const { name, analysis } = findAnalysis(design, args.text("analysis"));
    await provideNodeWorkers();
    const result = await withProgress((options) => runAnalysis(design, name, { ...options, workers, shard }));
    result.warnings = [...warnings, ...result.warnings];
    await printResult(analysis, result, `${design.name}: ${name}`, args.has("json") || shard !== undefined);
  },
};
