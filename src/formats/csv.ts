export type Cell = string | number | null;

function writeCell(cell: Cell): string {
  if (typeof cell !== "string") return cell !== null && Number.isFinite(cell) ? String(cell) : "";
  // A spreadsheet would run text that starts like a formula.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A number that is not finite, and null, leave their cell empty. */
export function writeCsv(rows: Iterable<readonly Cell[]>): string {
  return Array.from(rows, (row) => `${row.map(writeCell).join(",")}\n`).join("");
}

export interface Column {
  title: string;
  values: ArrayLike<Cell>;
}

export function writeCsvColumns(columns: readonly Column[]): string {
  const length = columns.reduce((most, { values }) => Math.max(most, values.length), 0);
  const rows = Array.from({ length }, (_, i) => columns.map(({ values }) => values[i] ?? null));
  return writeCsv([columns.map(({ title }) => title), ...rows]);
}
