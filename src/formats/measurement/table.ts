import { LIMITS, formatCount } from "../../design/limits.ts";
import { MEASUREMENT_LIMITS } from "../../design/measurement-schema.ts";
import { quote } from "../../design/problem.ts";
import { quantile } from "../../numerics/order.ts";
import {
  type Row,
  filledWidth,
  findDecimalMark,
  findDelimiter,
  isComment,
  isMissing,
  isNumeral,
  readNumber,
  splitCells,
  withoutCommentMark,
} from "../cells.ts";
import { checkTableSize } from "./interpret.ts";
import { axisQuantityOf, axisUnitOf, levelUnitOf } from "./titles.ts";
import { type Series, refuse } from "./types.ts";

const MOST_LINES = 2 * LIMITS.points + 1000;
const TITLE_ROWS = 500;

interface Sheet {
  file: string;
  lines: string[];
  delimiter: string;
  /** Those that are neither blank nor comments. */
  rows: Row[];
  decimalMark: "." | ",";
}

const isText = (cell: string): boolean => !isNumeral(cell) && !isMissing(cell);
const countNumerals = ({ cells }: Row): number =>
  cells.reduce((sum, cell) => sum + Number(isNumeral(cell)), 0);
/** Whether a cell at the end of an axis is a wavelength that is missing or spoilt, and not a title or a footer. */
function isLostValue(cell: string, neighbour = ""): boolean {
  const numberIn = (text: string): number => Number(/\d+(?:\.\d+)?/.exec(text.replace(",", "."))?.[0]);
  return isMissing(cell) || Math.abs(numberIn(cell) / numberIn(neighbour) - 1) < 0.1;
}

/** The series of a table of delimited text, which may run along its rows or down its columns. */
export function readTable(
  file: string,
  text: string,
): { format: "row-csv" | "column-csv"; series: Series[] } {
  // East Asian keyboards type full-width digits and brackets.
  const narrow = text.replace(/[\uFF01-\uFF5E]/g, (wide) => wide.normalize("NFKC"));
  const sheet = readSheet(file, narrow);
  const axisRow = findAxisRow(sheet);
  return axisRow < 0
    ? { format: "column-csv", series: readColumns(sheet) }
    : { format: "row-csv", series: readRows(sheet, axisRow) };
}

function readSheet(file: string, text: string): Sheet {
  const lines = text.split("\n", MOST_LINES + 1);
  if (lines.length > MOST_LINES)
    refuse(file, `it has more than the limit of ${formatCount(LIMITS.points)} points.`);
  const delimiter =
    findDelimiter(lines) ??
    refuse(file, "it holds no table of numbers, with wavelengths and a power for each.");
  const rows: Row[] = [];
  let count = 0;
  lines.forEach((line, i) => {
    if (isComment(line)) return;
    const cells = splitCells(line, delimiter);
    if (filledWidth(cells) > 0) rows.push({ line: i + 1, cells });
    if ((count += cells.length) <= 2 * MEASUREMENT_LIMITS.values) return;
    refuse(file, `it has more than the limit of ${formatCount(MEASUREMENT_LIMITS.values)} values.`);
  });
  return { file, lines, delimiter, rows, decimalMark: findDecimalMark(rows) };
}

/** The row of wavelengths, when the data run sideways, and otherwise −1. */
function findAxisRow({ rows, decimalMark }: Sheet): number {
  const counts = rows.map(countNumerals);
  const most = counts.reduce((a, b) => Math.max(a, b), 0);
  const untitled = rows.filter(({ cells }, i) => counts[i] >= 2 && isNumeral(cells[0])).length;
  if (untitled >= most) return -1;
  const wide = rows.filter((_, i) => counts[i] >= 2 && 2 * counts[i] > most);
  const titled = wide.find(({ cells }) => axisQuantityOf(cells[0]) && (untitled === 0 || most > 64));
  const first = titled ?? wide[0];
  const values = Float64Array.from(
    first.cells.filter(isNumeral),
    (cell) => readNumber(cell, decimalMark) ?? NaN,
  );
  const alike = quantile(values, 0.02) > 0 && quantile(values, 0.98) < 10 * quantile(values, 0.02);
  const headed = rows[rows.indexOf(first) - 1]?.cells.some(axisQuantityOf) && untitled > 0 && most <= 64;
  return titled || (alike && !headed) ? rows.indexOf(first) : -1;
}

function readCell({ file, decimalMark }: Sheet, { line, cells }: Row, column: number): number {
  return (
    readNumber(cells[column], decimalMark) ??
    refuse(file, `${quote(cells[column])} in column ${column + 1} is not a number.`, line)
  );
}

function checkWidth({ file }: Sheet, { line, cells }: Row, width: number, model: Row): void {
  const found = cells.length < width ? cells.length : Math.max(width, filledWidth(cells));
  if (found === width) return;
  const cause = found < width ? "The file may be cut off." : "A decimal comma may be splitting the numbers.";
  refuse(
    file,
    `it has ${formatCount(found)} cells, but line ${model.line} has ${formatCount(width)}. ${cause}`,
    line,
  );
}

/** Takes off the apostrophe with which a writer keeps a spreadsheet from running a title as a formula. */
const joinTitle = (cells: string[]): string =>
  cells
    .filter(Boolean)
    .join(" ")
    .replace(/^'(?=\s*[=+\-@])/, "");

/** "through (dB)" is the channel "through". */
function nameOf(title: string, fallback: string): string {
  const [, stem, unit] = /^(.*?)\s*[([]([^()[\]]*)[)\]]$/.exec(title.slice(0, 300)) ?? [];
  return (unit !== undefined && levelUnitOf(`(${unit})`) ? stem : title) || fallback;
}

function readRows(sheet: Sheet, axisRow: number): Series[] {
  const axis = sheet.rows[axisRow];
  const width = filledWidth(axis.cells);
  let start = axis.cells.findIndex(isNumeral);
  const next = sheet.rows.at(axisRow + 1)?.cells ?? [];
  if (start > 1 && isNumeral(next[start - 1] ?? "") && isLostValue(axis.cells[start - 1], axis.cells[start]))
    start--;
  const isData = (row: Row, i: number): boolean =>
    i < axisRow
      ? countNumerals(row) > Math.max(2, 0.9 * (width - start))
      : filledWidth(row.cells) > 2 || countNumerals(row) > 0;
  const rows = [axis, ...sheet.rows.filter((row, i) => row !== axis && isData(row, i))];
  checkTableSize(sheet.file, width - start, rows.length);
  return rows.map((row, k) => {
    checkWidth(sheet, row, width, axis);
    const title = joinTitle(row.cells.slice(0, start));
    const values = Float64Array.from({ length: width - start }, (_, i) => readCell(sheet, row, start + i));
    return { name: nameOf(title, k === 0 ? "row 1" : `channel_${k}`), title, values, lineOf: () => row.line };
  });
}

function readColumns(sheet: Sheet): Series[] {
  const numeric = sheet.rows.filter((row) => countNumerals(row) >= 2);
  const model = numeric[(numeric.length - 1) >> 1] ?? refuse(sheet.file, "it holds no table of numbers.");
  const sample = numeric.filter((_, i) => i % Math.ceil(numeric.length / 50) === 0);
  const width = quantile(
    Float64Array.from(sample, ({ cells }) => cells.length),
    0.5,
  );
  checkTableSize(sheet.file, numeric.length, width);
  // Columns of text, such as the time of day, are passed over.
  const columns = Array.from({ length: width }, (_, k) => k).filter(
    (k) => 2 * sample.filter(({ cells }) => isText(cells[k] ?? "")).length <= sample.length,
  );
  const lead = columns.find((k) => isNumeral(model.cells[k] ?? "")) ?? 0;
  let first = findFirstDataRow(sheet.rows, lead, width);
  let last = sheet.rows.findLastIndex(({ cells }) => /^[-+−.,]?\d/.test(cells[lead] ?? ""));
  const continues = (row: Row | undefined, neighbour: Row | undefined): boolean =>
    row?.cells.length === width &&
    columns.every((k) =>
      k === lead ? isLostValue(row.cells[k], neighbour?.cells[k]) : isNumeral(row.cells[k]),
    );
  // A row with an empty first cell may be a header of numbered channels, unless a header stands over it.
  if (continues(sheet.rows[first - 1], sheet.rows[first]) && (first > 1 || sheet.rows[0].cells[lead] !== ""))
    first--;
  if (continues(sheet.rows[last + 1], sheet.rows[last])) last++;
  const data = sheet.rows.slice(first, last + 1);
  if (data.length === 0) refuse(sheet.file, "it holds no table of numbers.");
  for (const row of data)
    checkWidth(sheet, row, width, sample.find(({ cells }) => cells.length === width) ?? model);
  const titles = readTitles(sheet, first, filledWidth(model.cells), width);
  return columns.map((k, position) => ({
    name: nameOf(titles[k] ?? "", position === 0 ? "column 1" : `channel_${position}`),
    title: titles[k] ?? "",
    values: Float64Array.from(data, (row) => readCell(sheet, row, k)),
    lineOf: (i) => data[i].line,
  }));
}

function findFirstDataRow(rows: Row[], lead: number, width: number): number {
  const leadsWithNumber = (row?: Row): boolean => isNumeral(row?.cells[lead] ?? "");
  const isFull = (row?: Row): boolean => leadsWithNumber(row) && (row?.cells.length ?? 0) >= width;
  const firstFull = rows.findIndex((row) => isFull(row) && countNumerals(row) >= 2);
  // Title rows may hold numbers too, so a header a little further down overrules them.
  const header = rows
    .slice(0, Math.min(TITLE_ROWS, firstFull + 4))
    .findLastIndex(
      (row, i) =>
        !leadsWithNumber(row) &&
        row.cells.some(axisQuantityOf) &&
        leadsWithNumber(rows[i + 1]) &&
        filledWidth(row.cells) >= 2,
    );
  if (header >= 0 && header >= firstFull - 1) return header + 1;
  let first = Math.max(firstFull, 0);
  while (isFull(rows[first - 1]) || (header >= 0 && leadsWithNumber(rows[first - 1]))) first--;
  return first;
}

/** The header above the data, which may be a comment, and may have a row of units under it. */
function readTitles(sheet: Sheet, first: number, filled: number, width: number): string[] {
  const { lines, delimiter, rows, file } = sheet;
  const end = rows[first].line - 1;
  const above = lines
    .slice(Math.max(end - TITLE_ROWS, 0), end)
    .map((text, i, all) => ({ line: end - all.length + i + 1, cells: splitTitles(text, delimiter, width) }))
    .filter(({ cells }) => cells.some((cell) => /[\p{L}\d]/u.test(cell)));
  const fits = ({ cells }: Row): boolean =>
    cells.length >= filled && filledWidth(cells) <= width && filledWidth(cells) >= 2;
  const [nearest, further] = [above.at(-1), above.at(-2)];
  if (!nearest) return [];
  if (!fits(nearest)) {
    const isHeader =
      nearest.cells.length >= 2 && nearest.cells.some(axisQuantityOf) && !nearest.cells.some(isNumeral);
    if (isHeader && delimiter !== " " && !isComment(lines[nearest.line - 1])) {
      checkWidth(sheet, rows[first], filledWidth(nearest.cells), nearest);
    }
    if (isHeader && nearest.cells.some(levelUnitOf)) {
      refuse(
        file,
        `the titles do not match the ${filled} columns below. Give one title a column.`,
        nearest.line,
      );
    }
    return [];
  }
  // A setting such as "Points,1001" is no header.
  if (nearest.cells.some(isNumeral) && !nearest.cells.some(axisQuantityOf)) return [];
  const isUnit = (cell: string): boolean =>
    cell === "" ||
    (!/[\s\d]/.test(cell) && cell.length <= 8 && Boolean(axisUnitOf(cell) ?? levelUnitOf(`(${cell})`)));
  if (!further || !fits(further) || nearest.cells.filter(isUnit).length < 2) {
    return nearest.cells.map((cell) => joinTitle([cell]));
  }
  return nearest.cells.map((unit, k) =>
    joinTitle([further.cells[k], unit && `(${unit.replace(/^[([]|[)\]]$/g, "")})`]),
  );
}

function splitTitles(line: string, delimiter: string, width: number): string[] {
  const text = isComment(line) && !line.startsWith('"') ? withoutCommentMark(line).trim() : line;
  if (delimiter !== " ") return splitCells(text, delimiter);
  const ways = [
    splitCells(text, " "),
    text.trim().split(/\s+(?![\s([])/),
    text.trim().split(/\s{2,}|\t/),
    splitCells(text, ","),
  ];
  return ways.find((cells) => cells.length === width) ?? ways[0];
}
