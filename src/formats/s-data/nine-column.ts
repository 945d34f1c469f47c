import { polarRows } from "./polar-rows.ts";
import {
  type Line,
  PortList,
  type RawReading,
  checkSize,
  fieldsOf,
  fromPolar,
  isFiller,
  linesOf,
  parseNumber,
} from "./reading.ts";

const numbersIn = ({ text }: Line): number[] => fieldsOf(text).map(parseNumber);

/** A frequency as a spreadsheet shows it, with its digits in threes. */
const GROUPED = /^"?\d{1,3}(?:[,.'\u00a0\u202f ]\d{3}){4}(?!\d)/;

/** The lines from the first that is mostly numbers, without comments. */
function rowsOf(text: string): Line[] {
  const rows: Line[] = [];
  for (const line of linesOf(text)) {
    const row = { ...line, text: line.text.replace(GROUPED, (digits) => digits.replace(/\D/g, "")) };
    if (isFiller(row) || (rows.length === 0 && numbersIn(row).filter(Number.isFinite).length < 7)) continue;
    checkSize(2, 4 * rows.push(row), row.number);
  }
  return rows;
}

/** An optical frequency in Hz and four magnitudes tell it from a measurement with eight channels. */
export function looksLikeNineColumn(head: string): boolean {
  const fits = (numbers: number[], count: number): boolean =>
    numbers.length === count && numbers[0] >= 1e12 && [1, 3, 5, 7].every((k) => numbers[k] >= 0);
  const rows = rowsOf(head).slice(0, 200).map(numbersIn);
  // One that has lost its last column still has phases of both signs, and is refused for what it lacks.
  const isCut = rows.every((row) => fits(row, 8)) && rows.some((row) => row.some((value) => value < 0));
  return isCut || rows.slice(0, 3).some((row) => fits(row, 9));
}

/** Reads INTERCONNECT's two-port table: the frequency, then magnitude and phase of S11, S21, S12 and S22. */
export function readNineColumn(text: string): RawReading {
  const form = "frequency, then magnitude and phase of S11, S21, S12 and S22";
  const { frequency, pairs } = polarRows(rowsOf(text), 4, form);
  const list = new PortList();
  const waves = ["port 1", "port 2"].map((name) => list.wave(name, 0));
  const elements = pairs.map((pair, k) => ({
    from: waves[k >> 1],
    to: waves[k & 1],
    ...fromPolar(frequency, ...pair),
  }));
  const details = { dialect: "nine-column", modes: [{ id: 1, label: null }] };
  return {
    format: "nine-column",
    ports: list.ports,
    modeLabels: [],
    frequency,
    elements,
    details,
    notes: [],
  };
}
