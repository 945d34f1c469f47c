import { sampleDesign } from "../../analyses/monte-carlo/sample.ts";
import { quote } from "../../design/problem.ts";
import { writeDesign } from "../../design/read.ts";
import { type Command, usageError } from "../command.ts";
import { INPUT_HELP, loadDesign } from "../load-design.ts";
import { SET_OPTION } from "../set-option.ts";
import { print } from "../terminal.ts";

export const sample: Command = {
  name: "sample",
  summary: "Print sample N of a Monte Carlo analysis as a design",
  operands: ["FILE", "N"],
  options: [
    { name: "analysis", value: "NAME", help: "Which Monte Carlo analysis (default: the first)" },
    SET_OPTION,
  ],
  details: [INPUT_HELP],
  async run(args) {
    const number = args.operands[1];
    if (!/^\d+$/.test(number)) usageError(`N is a sample's number, counted from 1, not ${quote(number)}.`);
    const { design } = await loadDesign(args);
    await print(
      writeDesign(sampleDesign(design, Number(number), args.text("analysis")))
        .trimEnd()
        .split("\n"),
    );
  },
};
