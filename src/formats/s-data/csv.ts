import { note, quote } from "../../design/problem.ts";
import { splitCells } from "../cells.ts";
import { type Column, elementTitle, isAxisTitle, readColumns } from "./columns.ts";
import {
  type Line,
  type RawReading,
  checkSize,
  checkValue,
  isFiller,
  linesOf,
  numberAt,
  refuse,
} from "./reading.ts";

const DELIMITERS = ["\t", ";", ",", " "];

interface Header {
  line: number;
  delimiter: string;
  titles: string[];
}

/** Titles without a phase or an imaginary part belong to a measured spectrum. */
function namesSData(titles: string[]): boolean {
  const hasPhase = (title: string): boolean => {
    const { part, arrow } = elementTitle(title) ?? {};
    return part === "complex"
      ? !arrow && title.includes("@")
      : part === "radians" || part === "degrees" || part === "im";
  };
  return (
    titles.some(hasPhase) && (titles.some(isAxisTitle) || titles.some((title) => /^s\d\da$/i.test(title)))
  );
}

const TITLE_ROWS = 100;

/** A row of units under the titles becomes part of them, so that "deg" is not passed over. */
function withUnits(text: string, header: Header): Header {
  const lines = linesOf(text);
  let next = lines.next().value;
  while (next && next.number <= header.line) next = lines.next().value;
  if (!next || /\d/.test(next.text)) return header;
  const units = splitCells(next.text, header.delimiter);
  const titles = header.titles.map((title, k) =>
    /[\p{L}°]/u.test(units[k] ?? "") ? `${title} (${units[k]})` : title,
  );
  const isKnown = (title: string): boolean => isAxisTitle(title) || elementTitle(title) !== undefined;
  const fits =
    units.length === titles.length &&
    titles.every((title, k) => isKnown(title) || !isKnown(header.titles[k]));
  return fits ? { ...header, line: next.number, titles } : header;
}

function findHeader(text: string): Header | undefined {
  let tried = 0;
  for (const line of linesOf(text)) {
    if (tried++ > TITLE_ROWS) break;
    for (const delimiter of DELIMITERS) {
      // An apostrophe keeps a spreadsheet from running a title as a formula. NumPy starts titles with #.
      const cells = splitCells(line.text.replace(/^#\s+/, ""), delimiter);
      const titles = cells.map((title) => title.replace(/^'(?=[=+\-@])/, ""));
      if (namesSData(titles)) return { line: line.number, delimiter, titles };
    }
  }
  return undefined;
}

export const looksLikeCsv = (head: string): boolean => findHeader(head) !== undefined;

/** Reads a real number, or a complex one as Python prints it: (0.1-0.2j). */
function complexAt(cell: string, line: number): [number, number] {
  const text = cell.replace(/[()\s]/g, "");
  if (!/\d[ij]$/i.test(text)) return [numberAt(text, line), 0];
  const sign = Math.max(text.search(/(?<=[\d.])[+-]/), 0);
  return [sign > 0 ? numberAt(text.slice(0, sign), line) : 0, numberAt(text.slice(sign, -1), line)];
}

function readRows(text: string, { line: first, delimiter, titles }: Header): (Line & { cells: string[] })[] {
  const rows = [];
  const width = titles.findLastIndex(Boolean) + 1;
  // Lines are trimmed, so with tabs the empty title of an index column is gone.
  const indexed = delimiter === "\t" && /^\t/.test(text.split("\n", first)[first - 1]);
  for (const line of linesOf(text)) {
    if (line.number <= first || isFiller(line)) continue;
    const all = splitCells(line.text, delimiter);
    const cells = indexed && all.length > width ? all.slice(1) : all;
    if (cells.length < width || cells.slice(titles.length).some(Boolean)) {
      refuse(`this row has ${cells.length} cells, but there are ${width} titles.`, line.number);
    }
    checkSize(0, Math.floor((rows.push({ ...line, cells }) * width) / 4), line.number);
  }
  return rows;
}

/** Reads gdsfactory's CSV, and the one that Etalon writes. */
export function readCsv(text: string, axisUnit?: string): RawReading {
  const header = withUnits(text, findHeader(text) ?? refuse("there is no row of titles."));
  const rows = readRows(text, header);
  const columns = header.titles.map((title, k): Column => ({
    title,
    read() {
      const part = elementTitle(title)?.part;
      const [re, im] = [new Float64Array(rows.length), new Float64Array(rows.length)];
      rows.forEach(({ cells, number }, i) => {
        [re[i], im[i]] = part === "complex" ? complexAt(cells[k], number) : [numberAt(cells[k], number), 0];
        checkValue(part === "decibels" ? 10 ** (re[i] / 20) : Math.hypot(re[i], im[i]), number);
        if (!part && (re[i] < 0 || (re[i] === 0 && !/hz/i.test(title))))
          refuse(`${quote(title)} cannot be ${re[i]}.`, number);
      });
      return { re, im };
    },
  }));
  const unused = header.titles.filter(
    (title) => /\p{L}/u.test(title) && !isAxisTitle(title) && !elementTitle(title),
  );
  return {
    format: "csv",
    ...readColumns(columns, header.line, axisUnit),
    details: { dialect: "gdsfactory-csv" },
    notes: unused
      .slice(0, 5)
      .map((title) => note("unused-column", `The column ${quote(title)} is not used.`)),
  };
}
