import type { SData, SElement } from "../../components/s-data-table.ts";
import { wrapPhase } from "../../components/s-data-curve.ts";
import { type PhaseConvention, S_DATA_LIMITS } from "../../design/data-terms.ts";
import type { DataPort } from "../../design/data-schema.ts";
import { LIMITS, formatCount } from "../../design/limits.ts";
import { freeName, waveName } from "../../design/names.ts";
import { type Problem, fail, quote } from "../../design/problem.ts";
import type { ComplexArray } from "../../numerics/complex.ts";

export type SDataFormat = "touchstone" | "lumerical" | "nine-column" | "csv" | "npz";

/** What a file holds, as it holds it: frequencies are in its order, and no value is conjugated. */
export interface SReading extends SData {
  /** The file's name. */
  source: string;
  format: SDataFormat;
  /** The file states its convention, the group delay shows it, or it is the usual one in this band. */
  conventionFrom: "file" | "delay" | "band";
  /** Facts that only this format has, under the names that `etalon inspect --json` gives them. */
  details: Record<string, unknown>;
  notes: Problem[];
}

/** What a reader gives. It names a convention only if the file does. */
export type RawReading = Omit<SReading, "source" | "convention" | "conventionFrom"> & {
  convention?: PhaseConvention;
};

/** Stops a reader. `readSData` puts the file's name and the line before the message. */
export const refuse = (message: string, line?: number): never =>
  fail("bad-s-data", message, line ? { line } : {});

export function checkSize(waves: number, values: number, line?: number): void {
  const tooLarge = (what: string, count: number, limit: number): void => {
    if (count <= limit) return;
    fail(
      "too-large",
      `${formatCount(count)} ${what} pass the limit of ${formatCount(limit)}.`,
      line ? { line } : {},
    );
  };
  tooLarge("ports and modes", waves, S_DATA_LIMITS.waves);
  tooLarge("S values", values, S_DATA_LIMITS.values);
}

export interface Line {
  /** From 1. */
  number: number;
  text: string;
}

/** Room for a whole matrix of the largest size on one line. */
const LONGEST_LINE = 2e6;

/** The lines that are not blank, trimmed. They are made one at a time, so a sniff reads only what it needs. */
export function* linesOf(text: string): Generator<Line, void> {
  for (let [start, number] = [0, 1]; start < text.length; number++) {
    const found = text.indexOf("\n", start);
    const end = found < 0 ? text.length : found;
    if (end - start > LONGEST_LINE)
      refuse(`it is longer than ${formatCount(LONGEST_LINE)} characters.`, number);
    // Old DOS programs end a file with Ctrl+Z.
    const line = end > start ? text.slice(start, end).replace("\u001a", "").trim() : "";
    if (line) yield { number, text: line };
    start = end + 1;
  }
}

/** A comment, or a row that a spreadsheet filled with delimiters. Its error values, such as #N/A, are neither. */
export const isFiller = ({ text }: Line): boolean =>
  /^(?:"?#(?!N\/A|[A-Z/0]{3,6}[!?])|[!%]|\/\/|[\s,;"]*$)/.test(text);

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** NaN unless the text is a number. It may have a decimal comma, a typeset minus or Fortran's D exponent. */
export function parseNumber(text: string): number {
  if (NUMBER.test(text)) return Number(text);
  const plain = text.replaceAll("−", "-").replace(",", ".").replace(/d/i, "e");
  if (NUMBER.test(plain)) return Number(plain);
  // The level of a zero, in decibels.
  return /^-inf(?:inity)?$/i.test(plain) ? -Infinity : NaN;
}

/** A row's fields. Commas part them, unless each stands alone between the digits of a number with no point. */
export function fieldsOf(row: string): string[] {
  const fields = row.split(/[\s;"]+/).filter(Boolean);
  if (!row.includes(",")) return fields;
  const decimal = !row.includes(".") && fields.every((field) => /^[^,]*$|^[^,]*,\d[^,]*$/.test(field));
  return decimal ? fields : row.split(/[\s;",]+/).filter(Boolean);
}

export function numberAt(field: string, line: number): number {
  const value = parseNumber(field);
  if (value < Infinity) return value;
  return refuse(field ? `${quote(field)} is not a number.` : "a number is missing.", line);
}

export const numbersOf = ({ text, number }: Line): number[] =>
  fieldsOf(text).map((field) => numberAt(field, number));

/** The stored form has 32-bit floats, and no real S parameter comes near their limit. */
const LARGEST_VALUE = 1e30;

export function checkValue(value: number, line?: number): number {
  return Math.abs(value) <= LARGEST_VALUE ? value : refuse(`${value} is out of range.`, line);
}

export function checkFrequency(hertz: number, line?: number): number {
  if (hertz === 0 || (hertz >= 1e-9 && hertz <= 1e20)) return hertz;
  return refuse(`${hertz} Hz cannot be a frequency.`, line);
}

/**
 * The slope of a phase column, if it was unwrapped and moves more than π a sample, which complex values
 * cannot show. A wrapped column spans one turn at most.
 */
function steepDelay(frequency: ArrayLike<number>, phase: Float64Array): number | undefined {
  const span = phase.reduce((a, b) => Math.max(a, b)) - phase.reduce((a, b) => Math.min(a, b));
  if (span <= 2 * Math.PI + 1e-3) return undefined;
  const steps = phase.subarray(1).map((value, i) => value - phase[i]);
  if (steps.filter((step) => step !== wrapPhase(step)).length < steps.length / 4) return undefined;
  const delays = steps.map((step, i) => step / (2 * Math.PI * (frequency[i + 1] - frequency[i]))).sort();
  const delay = delays[delays.length >> 1];
  return Math.abs(delay) <= 1 ? delay : undefined;
}

/** Values from magnitudes, and phases in radians. */
export function fromPolar(
  frequency: ArrayLike<number>,
  magnitude: Float64Array,
  phase: Float64Array,
): Pick<SElement, "values" | "delay"> {
  const values: ComplexArray = {
    re: magnitude.map((size, i) => size * Math.cos(phase[i])),
    im: magnitude.map((size, i) => size * Math.sin(phase[i])),
  };
  return { values, delay: steepDelay(frequency, phase) };
}

export const byNaturalOrder = new Intl.Collator("en", { numeric: true }).compare;

/** A name that a design's port can have. */
export const safePortName = (name: string): string =>
  name
    .slice(0, LIMITS.nameLength - 10)
    .replace(/[@,\p{Cc}]|->/gu, "_")
    .replace(/^[_\s]+/, "")
    .trim() || "port";

/** Gathers a file's ports and their modes as its elements name them. */
export class PortList {
  private readonly byName = new Map<string, DataPort>();
  private waves = 0;

  get ports(): DataPort[] {
    return [...this.byName.values()];
  }

  /** `name` is as the file has it. */
  add(name: string, line?: number): DataPort {
    let port = this.byName.get(name);
    if (!port) {
      checkSize(++this.waves, 0, line);
      const taken = this.ports.map((other) => other.name);
      port = { name: freeName(safePortName(name), (wanted) => taken.includes(wanted)), modes: 1 };
      this.byName.set(name, port);
    }
    return port;
  }

  wave(name: string, mode: number, line?: number): string {
    if (mode >= LIMITS.modes) refuse(`port ${quote(name)} has more than ${LIMITS.modes} modes.`, line);
    const port = this.add(name, line);
    if (mode >= port.modes) {
      checkSize((this.waves += mode + 1 - port.modes), 0, line);
      port.modes = mode + 1;
    }
    return waveName(port.name, mode);
  }
}

/** The data with rising frequencies. Of points at one frequency, the first is kept. */
export function inRisingOrder<T extends Pick<SData, "frequency" | "elements">>(data: T): T {
  const { frequency } = data;
  if (frequency.every((f, i) => i === 0 || f > frequency[i - 1])) return data;
  const order = [...frequency.keys()]
    .sort((a, b) => frequency[a] - frequency[b])
    .filter((point, i, sorted) => i === 0 || frequency[point] > frequency[sorted[i - 1]]);
  const pick = (values: Float64Array): Float64Array => Float64Array.from(order, (point) => values[point]);
  const elements = data.elements.map((element) => ({
    ...element,
    values: { re: pick(element.values.re), im: pick(element.values.im) },
  }));
  return { ...data, frequency: pick(frequency), elements };
}
