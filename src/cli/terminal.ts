import type { Table } from "../analyses/types.ts";

/** Control characters, and the marks that break or reorder a line. */
const UNPRINTABLE = /[\p{Cc}\u061C\u200E\u200F\u2028-\u202E\u2066-\u2069]/gu;

/** One line of text that cannot command a terminal. The escapes are JSON's, so JSON stays valid. */
export const printable = (text: string): string =>
  text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);

const joinLines = (lines: readonly string[]): string => lines.map((line) => `${printable(line)}\n`).join("");

/** Resolves once the text is taken, so that a slow pipe holds the writer back. */
export function writeOut(text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(text, (fault) => (fault ? reject(fault) : resolve()));
  });
}

export const print = (lines: readonly string[]): Promise<void> => writeOut(joinLines(lines));

export function printError(lines: readonly string[]): void {
  process.stderr.write(joinLines(lines));
}

const WARNINGS_SHOWN = 20;

export function printWarnings(warnings: readonly string[]): void {
  printError(warnings.slice(0, WARNINGS_SHOWN).map((warning) => `warning: ${warning}`));
  if (warnings.length > WARNINGS_SHOWN) printError([`(${warnings.length - WARNINGS_SHOWN} more warnings)`]);
}

/** Pads rows into columns. A column of numbers is set to the right. */
export function alignColumns(rows: readonly (readonly string[])[]): string[] {
  const cells = rows.map((row) => row.map(printable));
  const columns = (cells[0] ?? []).map((_, c) => cells.map((row) => row[c] ?? ""));
  const widths = columns.map((column) => column.reduce((most, cell) => Math.max(most, cell.length), 0));
  const numeric = columns.map((column) =>
    column.some((cell) => cell !== "" && Number.isFinite(Number(cell))),
  );
  const pad = (cell: string, c: number): string =>
    numeric[c] && c > 0 ? cell.padStart(widths[c]) : cell.padEnd(widths[c]);
  return cells.map((row) => row.map(pad).join("  ").trimEnd());
}

/** Prints a heading and the tables that have rows, with a blank line before each. */
export function printTables(heading: string, tables: readonly Table[]): Promise<void> {
  const blocks = tables
    .filter(({ rows }) => rows.length > 0)
    .flatMap(({ title, columns, rows }) => [
      "",
      ...(title ? [title] : []),
      ...alignColumns([columns, ...rows]),
    ]);
  return print([heading, ...blocks]);
}
