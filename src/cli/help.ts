import { type Command, usageOf } from "./command.ts";
import { alignColumns } from "./terminal.ts";

const indented = (rows: string[][]): string[] => alignColumns(rows).map((line) => `  ${line}`);

export const generalHelp = (commands: readonly Command[]): string[] => [
  "Etalon: a photonic circuit editor and simulator.",
  "",
  "Usage:",
  ...indented([
    ["etalon [--port N]", 'The same as "etalon serve"'],
    ...commands.map((command) => [usageOf(command), command.summary]),
    ["etalon COMMAND --help", "Show a command's options"],
    ["etalon --version", "Show the version"],
  ]),
  "",
  "Try: etalon run example:mzi --set dL=80",
];

export function commandHelp(command: Command): string[] {
  const options = command.options.map(({ name, value, help }) => [`--${name} ${value ?? ""}`, help]);
  return [
    `${command.summary}.`,
    "",
    `Usage: ${usageOf(command)}`,
    ...(options.length > 0 ? ["", "Options:", ...indented(options)] : []),
    ...(command.details ? ["", ...command.details] : []),
  ];
}
