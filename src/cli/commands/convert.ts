import { type Problem, quote } from "../../design/problem.ts";
import { CONVERT_TARGETS, convertFile, convertToLayout, layoutFormatOf } from "../../formats/convert.ts";
import { type Command, usageError } from "../command.ts";
import { checkOutput, writeOutput } from "../files.ts";
import { CELL_OPTION, SOURCE_HELP, openCell } from "../load-design.ts";
import { solveSData } from "../s-data-of-design.ts";
import { SET_OPTION, applySettings } from "../set-option.ts";
import { printError, printWarnings } from "../terminal.ts";
import { WORKERS_OPTION, allowWorkers } from "../workers.ts";

export const convert: Command = {
  name: "convert",
  summary: "Write a file in another format",
  operands: ["IN", "OUT"],
  rest: "DATA",
  options: [
    {
      name: "analysis",
      value: "NAME",
      help: "The spectrum, RF analysis or field solve that gives S data (default: the first)",
    },
    { ...CELL_OPTION, help: "The one cell of a layout to take, with its children" },
    SET_OPTION,
    WORKERS_OPTION,
  ],
  details: [...SOURCE_HELP, `OUT ends in ${CONVERT_TARGETS}.`],
  async run(args) {
    const [input, output] = args.operands;
    const workers = await allowWorkers(args);
    await checkOutput(output, [input, ...args.rest]);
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
          return solveSData(design, args.text("analysis"), workers);
        });
    if (args.has("analysis") && !solved)
      usageError("--analysis applies only when a design is written as S data.");
    await writeOutput(output, text);
    if (opened.kind === "design" && /(?<!\.etalon|\.sax)\.json$/i.test(output)) {
      printError([`note: ${quote(output)} is a SAX netlist. For a design, end the name in .etalon.json.`]);
    }
    const doubts = problems.filter(({ severity }) => severity === "warning");
    printWarnings([...opened.problems, ...(circuit?.report ?? []), ...doubts].map(({ message }) => message));
  },
};
