import { inspectFile } from "../../formats/inspect.ts";
import { type Command, JSON_OPTION } from "../command.ts";
import { printJson } from "../json-output.ts";
import { CELL_OPTION, SOURCE_HELP, openCell } from "../load-design.ts";
import { print, printWarnings } from "../terminal.ts";

export const inspect: Command = {
  name: "inspect",
  summary: "Describe a design, a netlist, a layout, S data or a measurement",
  operands: ["FILE"],
  rest: "DATA",
  options: [CELL_OPTION, JSON_OPTION],
  details: SOURCE_HELP,
  async run(args) {
    const opened = await openCell(args);
    const { json, rows } = inspectFile(opened, args.text("cell"));
    if (args.has("json")) return printJson(json);
    const width = rows.reduce((most, [label]) => Math.max(most, label.length), 0);
    await print(rows.map(([label, text]) => `${label.padEnd(width)}  ${text}`));
    printWarnings(opened.problems.map(({ message }) => message));
  },
};
