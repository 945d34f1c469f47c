import { polarRows } from "./polar-rows.ts";
import {
  type Line,
  PortList,
  type RawReading,
  checkSize,
  fieldsOf,
  fromPolar,
  linesOf,
  parseNumber,
} from "./reading.ts";

const numbersIn = ({ text }: Line): number[] => fieldsOf(text).map(parseNumber);

/** The lines from the first that holds only numbers, without comments. */
function rowsOf(text: string): Line[] {
  const rows: Line[] = [];
  for (const line of linesOf(text)) {
    if (/^(?:[#!%]|[\s,;]*$)/.test(line.text) || (rows.length === 0 && numbersIn(line).some(Number.isNaN)))
      continue;
    checkSize(2, 4 * rows.push(line), line.number);
  }
  return rows;
}

/** An optical frequency in Hz and four magnitudes tell it from a measurement with eight channels. */
export function looksLikeNineColumn(head: string): boolean {
  const numbers = rowsOf(head).slice(0, 1).flatMap(numbersIn);
  return numbers.length === 9 && numbers[0] >= 1e12 && [1, 3, 5, 7].every((k) => numbers[k] >= 0);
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
