import { MOST_POINTS, writePoints } from "../components/active/points.ts";
import type { Points } from "../components/active/types.ts";
import { emptyDesign } from "../design/empty.ts";
import { formatMeasure } from "../design/format-number.ts";
import { LIMITS, formatCount } from "../design/limits.ts";
import { type Problem, quote, warning } from "../design/problem.ts";
import type { Design } from "../design/schema.ts";
import { PREFIXES, timesPowerOfTen } from "../design/units.ts";
import { extent } from "../numerics/order.ts";
import { tidy } from "../numerics/real.ts";
import { type InputFile, checkFileSize, decodeText } from "./file.ts";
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
import { axisQuantityOf } from "./measurement/titles.ts";
import { refuse as refuseFile } from "./measurement/types.ts";

export interface WaveformReading extends Points {
  /** What was assumed or left out. */
  problems: Problem[];
}

const MOST_LINES = 2 * MOST_POINTS + 1000;
const MOST_COLUMNS = 200;
const TITLE_ROWS = 3;
const TIME_TITLE = /time|second|^\W*[tx](?![a-z])/i;
const VOLTAGE_TITLE = /volt|ampl|^\W*[vu](?![a-z])/i;
const SPELT: Readonly<Record<string, string>> = {
  femto: "f",
  pico: "p",
  nano: "n",
  micro: "u",
  milli: "m",
  kilo: "k",
};

/** The power of ten of a unit in a title, such as "Time (ps)", "t_ns" or "millivolts". */
function exponentIn(title: string, unit: "s" | "v"): number | undefined {
  const names = unit === "s" ? "s|secs?|seconds?" : "v|volts?";
  const pattern = new RegExp(
    `(?<![\\p{L}])(${Object.keys(SPELT).join("|")}|[fpnuµμmk])?[ -]?(?:${names})(?![\\p{L}\\d])`,
    "giu",
  );
  const prefixes = [...title.slice(0, 300).matchAll(pattern)].map((match) => match[1]?.toLowerCase());
  const prefix = prefixes.findLast(Boolean);
  return prefix ? PREFIXES[SPELT[prefix] ?? prefix] : prefixes.length > 0 ? 0 : undefined;
}

function readRows(file: string, text: string): { data: Row[]; titles: string[]; columns: number[] } {
  const refuse = (message: string): never => refuseFile(file, message, undefined, "bad-waveform");
  const lines = text.split("\n", MOST_LINES + 1);
  const tooLong = `it has more than the limit of ${formatCount(MOST_POINTS)} points.`;
  if (lines.length > MOST_LINES) refuse(tooLong);
  const noTable = "it holds no table of numbers. A waveform needs a column of times and one of voltages.";
  const delimiter = findDelimiter(lines) ?? refuse(noTable);
  const rows = lines.flatMap((line, i) => {
    const spaced = delimiter === " " ? line.replace(/\s+(?=[([])/g, "") : line;
    // A spreadsheet's #VALUE! is no comment.
    const comment = isComment(line) && !/^#[A-Z/0]+[!?]/.test(line);
    const start = spaced.slice(0, 20_000);
    const cells = splitCells(comment ? withoutCommentMark(start) : start, delimiter).slice(0, MOST_COLUMNS);
    return cells.some(Boolean) ? { line: i + 1, cells, comment } : [];
  });
  const numeric = rows.filter(({ cells, comment }) => !comment && cells.filter(isNumeral).length >= 2);
  const model = numeric.at(Math.floor(0.75 * numeric.length)) ?? refuse(noTable);
  const columns = model.cells.flatMap((cell, k) => (isNumeral(cell) ? k : []));
  const isData = ({ cells, comment }: (typeof rows)[number]): boolean =>
    !comment && isNumeral(cells[columns[0]] ?? "");
  // A row at either end whose time is damaged is still a row, so that it is refused and not passed over.
  const isDamaged = (row: (typeof rows)[number] | undefined): boolean =>
    row?.comment === false && row.cells.length === model.cells.length && isNumeral(row.cells[columns[1]]);
  let first = rows.findIndex((row) => isData(row) && row.cells.length > columns[1]);
  let last = rows.findLastIndex(isData);
  const looksLikeTime = (cell = ""): boolean => /\p{Nd}|^#/u.test(cell) || isMissing(cell);
  while (isDamaged(rows[first - 1]) && looksLikeTime(rows[first - 1].cells[columns[0]])) first--;
  while (isDamaged(rows[last + 1]) && looksLikeTime(rows[last + 1].cells[columns[0]])) last++;
  const data = rows.slice(first, last + 1).filter(({ comment }) => !comment);
  if (data.length > MOST_POINTS) refuse(tooLong);
  if (data.length < 2) refuse("it has only one point, and a waveform needs two or more.");
  const above = rows
    .slice(Math.max(0, first - TITLE_ROWS), first)
    .filter(({ cells }) => cells.filter(Boolean).length >= 2 && !cells.some(isNumeral));
  const titles = model.cells.map((_, k) =>
    above
      .slice(-2)
      .map(({ cells }) => cells[k] ?? "")
      .join(" ")
      .trim(),
  );
  const ragged = data.find(({ cells }) => filledWidth(cells) > model.cells.length);
  const named = above.at(-1)?.cells.length ?? Infinity;
  if (ragged || (delimiter === "," && named <= columns.at(-1)!)) {
    refuseFile(
      file,
      "it has more cells than there are columns. A decimal comma may be splitting the numbers.",
      (ragged ?? data[0]).line,
      "bad-waveform",
    );
  }
  return { data, titles, columns };
}

/**
 * Reads times and voltages from delimited text. Units come from the titles. `timeExponent` is the power of
 * ten of the times' unit, and overrules them.
 */
export function readWaveform({ name, bytes }: InputFile, timeExponent?: number): WaveformReading {
  checkFileSize(name, bytes.length);
  const refuse = (message: string, line?: number): never => refuseFile(name, message, line, "bad-waveform");
  const { data, titles, columns } = readRows(name, decodeText(bytes));
  const timeColumn =
    columns.find((k) => TIME_TITLE.test(titles[k]) || exponentIn(titles[k], "s") !== undefined) ?? columns[0];
  const others = columns.filter((k) => k !== timeColumn);
  const voltageColumn =
    others.find((k) => VOLTAGE_TITLE.test(titles[k]) || exponentIn(titles[k], "v") !== undefined) ??
    others.find((k) => k > timeColumn) ??
    others[0];

  const mark = findDecimalMark(data);
  const column = (k: number, exponent: number): Float64Array =>
    Float64Array.from(data, ({ cells, line }) => {
      const value = timesPowerOfTen(readNumber(cells[k] ?? "", mark) ?? NaN, exponent);
      if (!Number.isFinite(value))
        refuse(
          cells[k] ? `${quote(cells[k])} in column ${k + 1} is not a number.` : `column ${k + 1} is empty.`,
          line,
        );
      return value;
    });
  const exponent = timeExponent ?? exponentIn(titles[timeColumn], "s");
  const [time, value] = [
    column(timeColumn, exponent ?? 0),
    column(voltageColumn, exponentIn(titles[voltageColumn], "v") ?? 0),
  ];
  if (time[0] > time[time.length - 1]) for (const list of [time, value, data]) list.reverse();
  const stalled = time.findIndex((t, i) => i > 0 && t <= time[i - 1]);
  if (stalled > 0)
    refuse(`the time in column ${timeColumn + 1} is not later than the one before it.`, data[stalled].line);
  const [start, span] = [time[0], time[time.length - 1] - time[0]];
  if (exponent === undefined && span >= 0.01) {
    refuse(
      `its times have no unit, and in seconds they would span ${formatMeasure(span, "s", 3)}. Choose the unit, or name it in the title, as in "time (ps)".`,
    );
  }

  const problems: Problem[] = [];
  if (others.length > 1) {
    const which = titles[voltageColumn] ? quote(titles[voltageColumn]) : `column ${voltageColumn + 1}`;
    problems.push(
      warning(
        "columns",
        `${quote(name)} has ${others.length} columns beside the times, of which ${which} was taken.`,
      ),
    );
  }
  // An oscilloscope counts from its trigger, and a run from zero.
  if (start < 0)
    problems.push(
      warning(
        "start",
        `${quote(name)} starts at ${formatMeasure(start, "s", 4)}, which was moved to time 0.`,
      ),
    );
  return { time: time.map((t) => tidy(t - Math.min(start, 0))), value: value.map(tidy), problems };
}

/** Whether a table's titles name times and voltages, and nothing that a spectrum is taken against. */
export function looksLikeWaveform(text: string): boolean {
  const lines = text.slice(0, 20_000).split("\n", 60);
  const rows = lines.map((line) => line.split(/[,;\t|]/));
  const isTime = (title: string): boolean =>
    /^\W*time(?!\s*stamp)/i.test(title) || exponentIn(title, "s") !== undefined;
  const isVoltage = (title: string): boolean =>
    VOLTAGE_TITLE.test(title) || exponentIn(title, "v") !== undefined;
  const titled = rows.some((cells) => cells.length > 1 && cells.some(isTime) && cells.some(isVoltage));
  return titled && !rows.some((cells) => cells.some((cell) => axisQuantityOf(cell.trim())));
}

/** A source that plays the waveform into a port. */
export const designOfWaveform = (name: string, points: Points): Design => ({
  ...emptyDesign(name.slice(0, LIMITS.nameLength)),
  instances: { wave: { component: "waveform_source", settings: { points: writePoints(points) } } },
  ports: { out: "wave,E0" },
  analyses: { waveforms: { type: "transient" } },
});

export function inspectWaveform({ time, value }: Points): {
  json: Record<string, unknown>;
  rows: [string, string][];
} {
  const [first, last, { low, high }] = [time[0], time[time.length - 1], extent(value)];
  return {
    json: { points: time.length, t_first_s: first, t_last_s: last, v_min: low, v_max: high },
    rows: [
      ["Kind", "Waveform, CSV"],
      ["Points", formatCount(time.length)],
      ["Times", `${formatMeasure(first, "s")} to ${formatMeasure(last, "s")}`],
      ["Voltages", `${formatMeasure(low, "V")} to ${formatMeasure(high, "V")}`],
    ],
  };
}
