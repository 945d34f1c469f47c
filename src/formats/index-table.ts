import { C0 } from "../design/constants.ts";
import { DEVICE_LIMITS, type MaterialDefinition } from "../design/device-schema.ts";
import { formatNumber } from "../design/format-number.ts";
import { formatCount } from "../design/limits.ts";
import { type Problem, fail, quote, warning } from "../design/problem.ts";
import { findInterval } from "../numerics/interpolate.ts";
import { tidy } from "../numerics/real.ts";
import { checkFileSize } from "./file.ts";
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
} from "./cells.ts";

/** Which cell holds what. A file may have several blocks, each under its own titles. */
interface Columns {
  axis: number;
  n: number;
  k: number;
  unit?: Unit;
}

const MICRONS_PER_EV = 1.239841984;

/** How each unit is written in a title, and how it turns into a wavelength in µm. */
const UNITS = {
  nm: [/\b(?:nm|nanomet\w*)\b/, (value) => value / 1e3],
  µm: [/[µμ]m|\b(?:um|microns?|micromet\w*)\b/, (value) => value],
  Å: [/å|\b(?:a|angstr\w*)\b/, (value) => value / 1e4],
  eV: [/\bev\b/, (value) => MICRONS_PER_EV / value],
  THz: [/\bthz\b/, (value) => C0 / (1e12 * value)],
  Hz: [/\bhz\b/, (value) => C0 / value],
  "1/cm": [/cm\^?[-⁻−][1¹]|1\/cm/, (value) => 1e4 / value],
  m: [/\b(?:m|met(?:re|er)s?)\b/, (value) => value * 1e6],
} satisfies Record<string, [RegExp, (value: number) => number]>;

type Unit = keyof typeof UNITS;

const WAVELENGTH = /^(?:wl|wavel|wave l|lam|λ)/;
const OTHER_AXIS = /^(?:energy|photon|e\b|freq|f\b|wavenumber)/;
const IMAGINARY = /^(?:k\b|κ|kappa|extinction|im\b|imag|n ?(?:i|im|imag)\b)/;
const REAL = /^(?:n\b|index|refractive|re\b|real)/;
const MOST_LINES = 20 * DEVICE_LIMITS.tableRows;

function unitIn(text: string): Unit | undefined {
  return (Object.keys(UNITS) as Unit[]).find((unit) => UNITS[unit][0].test(text));
}

class TableReader {
  readonly problems: Problem[] = [];
  /** By wavelength in µm. */
  readonly values = { n: new Map<number, number>(), k: new Map<number, number>() };
  private columns?: Columns;

  constructor(private readonly name: string) {}

  refuse(reason: string, line?: number): never {
    return fail("index-table", `${quote(this.name)}${line ? `, line ${line}:` : ""} ${reason}`, { line });
  }

  /** Each kind of doubt is told once. */
  doubt(code: string, reason: string, line?: number): void {
    if (this.problems.some((problem) => problem.code === code)) return;
    this.problems.push(
      warning(code, `${quote(this.name)}${line ? `, line ${line}:` : ""} ${reason}`, { line }),
    );
  }

  /** Takes a line of titles, or the heading of a block of refractiveindex.info's YAML. */
  readTitles(text: string, delimiter: string, line: number): boolean {
    const lower = withoutCommentMark(text).toLowerCase().replaceAll("_", " ");
    const type = /^\s*-\s*type:\s*(?:tabulated (nk|n|k)\b|(formula))/.exec(lower);
    if (type?.[2]) this.refuse("this is a formula, not a table. Enter it as a Sellmeier material.", line);
    if (type) {
      const [n, k] = ["n", "k"].map((part) => ` ${type[1]}`.indexOf(part));
      this.columns = { axis: 0, n, k, unit: "µm" };
      return true;
    }
    // With blanks between columns, a unit in brackets still belongs to the title before it.
    const joined = withoutCommentMark(text)
      .toLowerCase()
      .replace(/\s+(?=[([])/g, "");
    const titles = splitCells(joined, joined.includes(delimiter) ? delimiter : " ").map((title) =>
      title.replaceAll("_", " ").trim(),
    );
    const axis = titles.findIndex(
      (title) => WAVELENGTH.test(title) || OTHER_AXIS.test(title) || (title.length < 5 && unitIn(title)),
    );
    const k = titles.findIndex((title) => IMAGINARY.test(title));
    const n = titles.findIndex((title) => REAL.test(title) && !IMAGINARY.test(title));
    if (axis < 0 || titles.length < 2 || titles.some(isNumeral)) return false;
    if (n < 0 && k < 0) {
      if (!titles.some((title) => /^(?:eps|ε|permittivity|e[12]\b)/.test(title))) return false;
      this.refuse("these columns are permittivities. Give n and k.", line);
    }
    const unit = unitIn(titles[axis]);
    if (!unit && (OTHER_AXIS.test(titles[axis]) || /[([]/.test(titles[axis]))) {
      this.refuse(
        `the unit of ${quote(titles[axis])} must be one of ${Object.keys(UNITS).join(", ")}.`,
        line,
      );
    }
    this.columns = { axis, n, k, unit };
    return true;
  }

  readRow({ line, cells }: Row, mark: "." | ",", rest: () => Row[]): void {
    if (!this.columns && filledWidth(cells) > 3) {
      this.refuse(
        "there are more than three columns and no titles. Title them wavelength (µm), n and k.",
        line,
      );
    }
    const columns = (this.columns ??= { axis: 0, n: 1, k: cells[2] ? 2 : -1 });
    const read = (column: number): number =>
      readNumber(cells[column] ?? "", mark) ?? this.refuse(`${quote(cells[column])} is not a number.`, line);
    const given = read(columns.axis);
    if (!(given > 0)) this.refuse("the wavelength must be a number above zero.", line);
    columns.unit ??= this.guessUnit(
      rest().map((row) => readNumber(row.cells[columns.axis] ?? "", mark) ?? NaN),
    );
    const wavelength = tidy(UNITS[columns.unit][1](given));
    for (const part of ["n", "k"] as const) {
      if (columns[part] < 0) continue;
      const value = read(columns[part]);
      if (Number.isNaN(value)) {
        this.doubt(
          `missing-${part}`,
          `${part} is missing. Such gaps are bridged from the rows beside them.`,
          line,
        );
        continue;
      }
      if (value < 0 && part === "n") this.refuse("n cannot be negative.", line);
      if (value < 0) this.doubt("gain", "k is negative, which is gain. A loss has a positive k.", line);
      if ((this.values[part].get(wavelength) ?? value) !== value) {
        this.refuse(`there is another ${part} at ${formatNumber(wavelength)} µm already.`, line);
      }
      if (this.values[part].set(wavelength, value).size > DEVICE_LIMITS.tableRows) {
        this.refuse(`has more than ${formatCount(DEVICE_LIMITS.tableRows)} rows, which is the limit.`);
      }
    }
  }

  private guessUnit(values: number[]): Unit {
    const least = values.reduce((a, b) => (b < a ? b : a), Infinity);
    const unit = least >= 30 ? "nm" : least < 1e-4 ? "m" : "µm";
    this.doubt(
      "unit",
      `gives no unit of wavelength, so ${unit} was taken. To set it, title the column "wavelength (nm)".`,
    );
    return unit;
  }

  /** n and k at the wavelengths of both, as far as both reach. */
  table(): MaterialDefinition {
    const parts = [this.values.n, this.values.k].filter(({ size }, i) => i === 0 || size > 0);
    const grids = parts.map((part) => [...part.keys()].sort((a, b) => a - b));
    if (grids[0].length < 2) this.refuse("needs at least two rows, each with a wavelength and n.");
    const all = [...new Set(grids.flat())].sort((a, b) => a - b);
    const wavelength = all.filter((at) =>
      grids.every((grid) => grid[0] <= at && at <= grid[grid.length - 1]),
    );
    if (wavelength.length < 2) this.refuse("gives n and k at wavelengths that do not overlap.");
    if (wavelength.length > DEVICE_LIMITS.tableRows) {
      this.refuse(`has more than ${formatCount(DEVICE_LIMITS.tableRows)} wavelengths, which is the limit.`);
    }
    if (wavelength.length < all.length) {
      const span = [wavelength[0], wavelength[wavelength.length - 1]].map((end) => formatNumber(end));
      this.doubt("range", `gives both n and k only from ${span.join(" to ")} µm, so the rest is left out.`);
    }
    const [n, k] = parts.map((part, p) =>
      wavelength.map((at) => {
        const i = findInterval(grids[p], at);
        const [from, to] = [grids[p][i], grids[p][i + 1]];
        return part.get(at) ?? (part.get(from)! * (to - at) + part.get(to)! * (at - from)) / (to - from);
      }),
    );
    return { type: "table", wavelength, n, ...(k && { k }) };
  }
}

/**
 * Reads a table of n and k against wavelength, energy or frequency: delimited text, or the CSV or YAML of
 * refractiveindex.info. Throws a `DesignError` that names the line at fault.
 */
export function readIndexTable(
  text: string,
  fileName: string,
): { material: MaterialDefinition; problems: Problem[] } {
  checkFileSize(fileName, text.length);
  const reader: TableReader = new TableReader(fileName);
  const lines = text.replace(/^\uFEFF/, "").split(/\r\n?|\n/, MOST_LINES + 1);
  if (lines.length > MOST_LINES)
    reader.refuse(`has more than ${formatCount(MOST_LINES)} lines, which is the limit.`);
  const delimiter =
    findDelimiter(lines) ?? reader.refuse("has no rows of numbers. Expected wavelength, n and k.");
  const rows = lines.map((content, i) => ({
    line: i + 1,
    cells: splitCells(content.slice(0, 5000), delimiter),
  }));
  const isData = ({ line, cells }: Row): boolean =>
    !isComment(lines[line - 1]) &&
    /^[-+−]?[.,]?\d/.test(cells.find(Boolean) ?? "") &&
    cells.some(isNumeral) &&
    cells.length > 1;
  const data = rows.filter(isData);
  const mark = findDecimalMark(data);
  const isYaml = lines.includes("DATA:");
  let hasStarted = false;
  for (const row of rows) {
    const content = lines[row.line - 1].slice(0, 5000);
    if (isData(row)) {
      if (isYaml && !row.cells.every(isNumeral)) continue;
      reader.readRow(row, mark, () => data);
      hasStarted = true;
    } else if (isYaml && !/^\s*-\s*type:/.test(content)) continue;
    else if (!reader.readTitles(content, delimiter, row.line) && hasStarted && !isComment(content)) {
      if (!row.cells.every(isMissing))
        reader.doubt("skipped", `${quote(content.trim())} was skipped.`, row.line);
    }
  }
  return { material: reader.table(), problems: reader.problems };
}
