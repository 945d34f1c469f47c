import { fail, quote, throwIfErrors } from "../design/problem.ts";
import type { Design } from "../design/schema.ts";
import { type InputFile, decodeText } from "../formats/file.ts";
import { circuitOfLayout, designOfLayout, isLayoutFile, withCell } from "../formats/layout/index.ts";
import { readShareFragment } from "../formats/link.ts";
import { type OpenedFile, openFile } from "../formats/open.ts";
import { designOfSData } from "../formats/s-data/design.ts";
import { storeSData } from "../formats/s-data/index.ts";
import { type Arguments, type Option, usageError } from "./command.ts";
import { withDataFiles } from "./data-files.ts";
import { readIncluded, readInput } from "./files.ts";
import { applySettings } from "./set-option.ts";

export const INPUT_HELP =
  'The input is a path, example:NAME, a share link in quotes, or "-" for standard input.';

export const SOURCE_HELP = [
  INPUT_HELP,
  "DATA are the S-parameter files that the parts of a design, a netlist or a SiEPIC layout use.",
];

/** The fragment of text that is a share link, with or without its address. */
const fragmentOf = (text: string): string | undefined =>
  /^\s*(?:(?:https?|file):\/\/[^#]*(#.*)?|(#design\d+\..*))$/s.exec(text)?.slice(1).join("");

function openLink(fragment: string): OpenedFile {
  return { kind: "design", name: "the link", ...readShareFragment(fragment) };
}

async function openAny(source: string, data: InputFile[]): Promise<OpenedFile> {
  const given = fragmentOf(source);
  if (given === "")
    fail(
      "not-a-link",
      `${quote(source)} holds no Etalon design, and nothing is fetched. Download the file first.`,
    );
  if (given !== undefined) return openLink(given);
  const file = await readInput(source);
  const text = isLayoutFile(file.bytes) ? "" : decodeText(file.bytes);
  const saved = fragmentOf(text);
  if (saved) return openLink(saved);
  return openFile(file, [...data, ...(await readIncluded(source, text, data))]);
}

/** Opens anything that a command can take as its input, and refuses it if it has any fault. */
export async function openSource(source: string, dataPaths: readonly string[] = []): Promise<OpenedFile> {
  const data = await Promise.all(dataPaths.map((path) => readInput(path)));
  const opened = await openAny(source, data);
  throwIfErrors(opened.problems);
  if (data.length === 0 || opened.kind === "netlist" || opened.kind === "layout") return opened;
  if (opened.kind !== "design") {
    usageError(
      `${quote(dataPaths[0])} is one argument too many: only a design, a netlist or a layout takes data files.`,
    );
  }
  const { design, notes } = withDataFiles(opened.design, data);
  return { ...opened, design, problems: [...opened.problems, ...notes] };
}

export const CELL_OPTION: Option = {
  name: "cell",
  value: "NAME",
  help: "Which cell of a layout to take (default: the top cell with the most shapes)",
};

/** The input of a command that has `--cell`. */
export async function openCell(args: Arguments): Promise<OpenedFile> {
  const [opened, cell] = [await openSource(args.operands[0], args.rest), args.text("cell")];
  if (cell === undefined || opened.kind === "design") return opened;
  if (opened.kind !== "layout") return usageError("--cell applies only to a layout or a design.");
  return { ...opened, ...withCell(opened, cell) };
}

export function designOf(opened: OpenedFile): Design {
  if (opened.kind === "measurement") {
    fail(
      "not-a-design",
      `${quote(opened.name)} is a measurement, not a circuit. "etalon inspect" describes it.`,
    );
  }
  if (opened.kind === "layout") return designOfLayout(opened, circuitOfLayout(opened));
  return opened.kind === "s-data" ? designOfSData(storeSData(opened.reading)) : opened.design;
}

interface LoadedDesign {
  design: Design;
  /** What reading the input had to assume. */
  warnings: string[];
}

/** The design that a command's first operand gives, with its data files and its `--set` options. */
export async function loadDesign(args: Arguments): Promise<LoadedDesign> {
  const opened = await openSource(args.operands[0], args.rest);
  const design = applySettings(designOf(opened), args.all("set"));
  const report = (opened.kind === "layout" && opened.circuit?.report) || [];
  return { design, warnings: [...opened.problems, ...report].map(({ message }) => message) };
}
