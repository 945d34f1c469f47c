import { sDataOfRf } from "../../analyses/rf/response.ts";
import type { RfResult } from "../../analyses/rf/rf.ts";
import { findAnalysis, runAnalysis } from "../../analyses/run.ts";
import type { SpectrumResult } from "../../analyses/spectrum.ts";
import { type Problem, fail, quote } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import {
  CONVERT_TARGETS,
  type SolveSpectrum,
  convertFile,
  convertToLayout,
  layoutFormatOf,
} from "../../formats/convert.ts";
import { type Command, usageError } from "../command.ts";
import { isSameFile, writeOutput } from "../files.ts";
import { CELL_OPTION, SOURCE_HELP, openCell } from "../load-design.ts";
import { withProgress } from "../progress.ts";
import { SET_OPTION, applySettings } from "../set-option.ts";
import { printWarnings } from "../terminal.ts";

const GIVES_S = ["spectrum", "rf"];

async function solveSpectrum(design: Design, wanted: string | undefined): ReturnType<SolveSpectrum> {
  const name =
    wanted ??
    Object.keys(design.analyses).find((key) => GIVES_S.includes(design.analyses[key].type)) ??
    fail("no-analysis", "The design has no spectrum analysis to give its S parameters a grid.");
  if (!GIVES_S.includes(findAnalysis(design, name).analysis.type)) {
    fail("no-analysis", `Analysis ${quote(name)} is not a spectrum, so it gives no S parameters.`);
  }
  const result = (await withProgress((options) => runAnalysis(design, name, options))) as
    | SpectrumResult
    | RfResult;
  if (result.type === "spectrum") return result;
  const { data, problems } = sDataOfRf(result);
  return { data, problems: [...result.problems, ...problems] };
}

export const convert: Command = {
  name: "convert",
  summary: "Write a file in another format",
  operands: ["IN", "OUT"],
  rest: "DATA",
  options: [
    {
      name: "analysis",
      value: "NAME",
      help: "The spectrum or RF analysis that gives a circuit's S data (default: the first)",
    },
    { ...CELL_OPTION, help: "The one cell of a layout to take, with its children" },
    SET_OPTION,
  ],
  details: [...SOURCE_HELP, `OUT ends in ${CONVERT_TARGETS}.`],
  async run(args) {
    const [input, output] = args.operands;
    for (const path of [input, ...args.rest]) {
      if (await isSameFile(path, output))
        usageError(`${quote(output)} is also an input. Give OUT another name.`);
    }
    const opened = await openCell(args);
    const format = layoutFormatOf(output);
    const circuit = opened.kind === "layout" && !format ? opened.circuit : undefined;
    const holder = "design" in opened ? opened : circuit;
    if (holder) holder.design = applySettings(holder.design, args.all("set"));
    else if (args.has("set")) usageError("--set applies only to a design or a netlist.");
    if (args.has("cell") && !format && opened.kind === "design") {
      usageError("--cell applies to a design only when it is written as a layout.");
    }
    let solved = false;
    const ofLayout: Problem[] = [];
    const { text, problems } = format
      ? { text: convertToLayout(opened, format, args.text("cell"), ofLayout), problems: ofLayout }
      : await convertFile(opened, output, (design) => {
          solved = true;
          return solveSpectrum(design, args.text("analysis"));
        });
    if (args.has("analysis") && !solved)
      usageError("--analysis applies only when a circuit is written as S data.");
    await writeOutput(output, text);
    const doubts = problems.filter(({ severity }) => severity === "warning");
    printWarnings([...opened.problems, ...(circuit?.report ?? []), ...doubts].map(({ message }) => message));
  },
};
