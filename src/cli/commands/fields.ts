import { extname } from "node:path";
import { type StoredMap, mapsOf } from "../../analyses/physics/report.ts";
import { PHYSICS_TYPES, type PhysicsResult } from "../../analyses/physics/results.ts";
import { findAnalysis, runAnalysis } from "../../analyses/run.ts";
import { formatNumber } from "../../design/format-number.ts";
import { quote } from "../../design/problem.ts";
import { type FieldMap, cutAlong } from "../../device/physics/fields.ts";
import { writeCutCsv, writeFieldCsv } from "../../formats/field-csv.ts";
import { writeVtk } from "../../formats/vtk.ts";
import { type Arguments, type Command, usageError } from "../command.ts";
import { checkOutput, writeOutput } from "../files.ts";
import { INPUT_HELP, loadDesign } from "../load-design.ts";
import { withProgress } from "../progress.ts";
import { SET_OPTION } from "../set-option.ts";
import { print, printWarnings } from "../terminal.ts";

function readNumbers(args: Arguments, option: string, count: number, form: string): number[] | undefined {
  const text = args.text(option);
  const numbers = text?.split(",").map((part) => (part.trim() === "" ? NaN : Number(part)));
  if (!numbers || (numbers.length === count && numbers.every(Number.isFinite))) return numbers;
  return usageError(`--${option} takes ${form}, not ${quote(text!)}.`);
}

function chooseMap(result: PhysicsResult, wantsHeat: boolean, at: number | undefined): StoredMap {
  const maps = mapsOf(result).filter(({ kind }) => result.type === "heat" || (kind === "heat") === wantsHeat);
  if (maps.length === 0)
    usageError('The analysis solves for no heat. Leave out --heat, or give it "heating".');
  const found =
    at === undefined ? maps.at(-1) : maps.find((map) => Math.abs(map.at - at) <= 1e-3 * Math.abs(at) + 1e-9);
  const known = `${maps.map((map) => formatNumber(map.at, 4)).join(", ")} ${result.type === "heat" ? "mW" : "V"}`;
  return found ?? usageError(`There are no fields at ${at}. They are kept at ${known}.`);
}

function writeCut(map: FieldMap, [x0, y0, x1, y1]: number[]): string {
  const cut = cutAlong(map, { x: x0, y: y0 }, { x: x1, y: y1 });
  if (Object.values(cut.values).some((column) => column.some((value) => value !== null)))
    return writeCutCsv(cut);
  return usageError("The line of --cut misses all that was solved. Its ends are in µm.");
}

export const fields: Command = {
  name: "fields",
  summary: "Write the fields of a charge, heat, solar cell or electrodes analysis as CSV or VTK",
  operands: ["FILE", "OUT"],
  options: [
    {
      name: "analysis",
      value: "NAME",
      help: "Which analysis to run (default: the first that has such fields)",
    },
    SET_OPTION,
    {
      name: "at",
      value: "VALUE",
      help: "The bias in V, or a heat analysis's power in mW (default: the last)",
    },
    { name: "heat", help: "The temperature of a charge analysis, which has a grid of its own" },
    { name: "cut", value: "X0,Y0,X1,Y1", help: "Only along this line, in µm (CSV)" },
  ],
  details: ["OUT ends in .csv or .vtk.", INPUT_HELP],
  async run(args) {
    const [source, out] = args.operands;
    const format = extname(out).toLowerCase();
    const [at, cut] = [
      readNumbers(args, "at", 1, "a number")?.[0],
      readNumbers(args, "cut", 4, "four numbers, such as -1,0.1,1,0.1"),
    ];
    if (format !== ".csv" && format !== ".vtk") usageError(`${quote(out)} must end in .csv or .vtk.`);
    if (cut && format !== ".csv") usageError("A cut is written as CSV, so OUT must end in .csv.");
    await checkOutput(out, [source]);
    const { design, warnings } = await loadDesign(args);
    const first = Object.keys(design.analyses).find((name) =>
      PHYSICS_TYPES.includes(design.analyses[name].type),
    );
    const { name, analysis } = findAnalysis(design, args.text("analysis") ?? first);
    if (!PHYSICS_TYPES.includes(analysis.type))
      usageError(
        `Analysis ${quote(name)} is of type ${quote(analysis.type)}. Fields come from ${PHYSICS_TYPES.join(", ")}.`,
      );
    const result = (await withProgress((options) => runAnalysis(design, name, options))) as PhysicsResult;
    const chosen = chooseMap(result, args.has("heat"), at);
    const title = `${name} at ${formatNumber(chosen.at, 4)} ${result.type === "heat" ? "mW" : "V"}`;
    await writeOutput(
      out,
      cut
        ? writeCut(chosen.map, cut)
        : format === ".csv"
          ? writeFieldCsv(chosen.map)
          : writeVtk(chosen.map, title),
    );
    await print([`Wrote ${out}: ${title}.`]);
    printWarnings([...warnings, ...result.warnings]);
  },
};
