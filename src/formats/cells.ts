/** Splits delimited text into cells, and reads numbers as spreadsheets in any locale write them. */

export interface Row {
  line: number;
  cells: string[];
}

/** " " stands for any run of blanks. The earlier wins a tie, as a comma may also be a decimal mark. */
const DELIMITERS = ["\t", ";", "|", ",", " "];
const SAMPLED_LINES = 60;
const SAMPLED_CHARACTERS = 2000;

const COMMENT = /^\s*"?\s*(?:#(?!N\/A|(?:NUM|DIV\/0|VALUE|REF)!|NAME\?)|%|!|\/\/)+/i;
const MISSING =
  /^(?:|[-+]?(?:nan|inf|infinity|∞)|n\/?a|#n\/a|#(?:num|div\/0|value|ref)!|#name\?|null|none|missing|[-–—.?]{1,3})$/i;
const NUMERAL = /^[-+−]?(?:\d+(?:[.,'’\s]\d{3})*(?:[.,]\d+|\.)?|[.,]\d+)(?:[eEdD][-+−]?\d+)?$/;
const PLAIN = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;

export const isComment = (line: string): boolean => COMMENT.test(line.slice(0, 100));
export const withoutCommentMark = (line: string): string => line.replace(COMMENT, "");
export const isMissing = (cell: string): boolean => MISSING.test(cell);
export const isNumeral = (cell: string): boolean => cell.length < 60 && NUMERAL.test(cell);
/** The number of cells up to the last that is not empty. */
export const filledWidth = (cells: string[]): number => cells.findLastIndex((cell) => cell !== "") + 1;

export function splitCells(line: string, delimiter: string): string[] {
  if (delimiter === " ") {
    return (line.match(/"[^"]*"|\S+/g) ?? []).map((cell) => cell.replace(/^"(.*)"$/, "$1").trim());
  }
  if (!line.includes('"')) return line.split(delimiter).map((cell) => cell.trim());
  const cells = [""];
  // Every second piece lies between quotes. An empty piece outside them is a doubled quote.
  line.split('"').forEach((piece, i, pieces) => {
    const doubled = piece === "" && i > 0 && i < pieces.length - 1;
    const parts = i % 2 === 1 ? [piece] : doubled ? ['"'] : piece.split(delimiter);
    cells[cells.length - 1] += parts[0];
    for (let k = 1; k < parts.length; k++) cells.push(parts[k]);
  });
  return cells.map((cell) => cell.trim());
}

/** The delimiter that makes rows of numbers out of the most lines, if any does. */
export function findDelimiter(lines: readonly string[]): string | undefined {
  const filled = lines.filter((line) => /\d/.test(line) && !isComment(line));
  const stride = Math.ceil(filled.length / SAMPLED_LINES);
  const sample = filled.filter((_, i) => i % stride === 0).map((line) => line.slice(0, SAMPLED_CHARACTERS));
  const scores = DELIMITERS.map((delimiter) =>
    sample.reduce((score, line) => {
      const cells = splitCells(line, delimiter).filter((cell) => !isMissing(cell));
      const numerals = cells.filter(isNumeral).length;
      return numerals >= 2 ? score + numerals / cells.length : score;
    }, 0),
  );
  const best = Math.max(...scores);
  return best > 0 ? DELIMITERS[scores.findIndex((score) => score >= 0.8 * best)] : undefined;
}

/** "1,550" may be either, so the mark is told from the cells that leave no doubt. */
export function findDecimalMark(rows: readonly Row[]): "." | "," {
  let commas = 0;
  const stride = Math.ceil(rows.length / 2000);
  for (let i = 0; i < rows.length; i += stride) {
    for (const cell of rows[i].cells.slice(0, 2000)) {
      const mark = isNumeral(cell) ? /[.,](?=[^.,]*$)/.exec(cell)?.[0] : undefined;
      const weight = /^[-+−]?[1-9]\d{0,2}[.,]\d{3}$/.test(cell) ? 1e-9 : 1;
      if (mark) commas += mark === "," ? weight : -weight;
    }
  }
  return commas > 0 ? "," : ".";
}

/** NaN for a missing value, and undefined for text that is no number. */
export function readNumber(cell: string, decimalMark: "." | ","): number | undefined {
  if (isMissing(cell)) return NaN;
  if (!isNumeral(cell)) return undefined;
  const groupMark = decimalMark === "." ? /[,'’\s](?=\d{3}(?!\d))/g : /[.'’\s](?=\d{3}(?!\d))/g;
  const ungrouped = /^[-+−]?[1-9]\d{0,2}\D/.test(cell) ? cell.replace(groupMark, "") : cell;
  const plain = ungrouped.replace(decimalMark, ".").replaceAll("−", "-").replace(/d/i, "e");
  return PLAIN.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : undefined;
}
