import type { SElement } from "../../components/s-data-table.ts";
import { C0 } from "../../design/constants.ts";
import { splitElement, splitWave } from "../../design/names.ts";
import { fail, quote } from "../../design/problem.ts";
import { UNCLEAR_UNIT } from "../file.ts";
import {
  PortList,
  type RawReading,
  byNaturalOrder,
  checkFrequency,
  checkSize,
  fromPolar,
  refuse,
} from "./reading.ts";

/** A CSV's column or an npz's array. */
export interface Column {
  title: string;
  read(): { re: Float64Array; im?: Float64Array };
}

type Part = "complex" | "magnitude" | "decibels" | "radians" | "degrees" | "re" | "im";

const PART_WORDS: [Part, RegExp][] = [
  ["complex", /^$/],
  ["magnitude", /^(?:m|mag|magnitude|abs|amp|amplitude)$/],
  ["decibels", /^(?:mag|magnitude)?db$/],
  ["radians", /^(?:a|ang|angle|arg|phase|phi)(?:rad|radians)?$|^rad$/],
  ["degrees", /^(?:a|ang|angle|arg|phase|phi)?(?:deg|degrees|°)$/],
  ["re", /^(?:re|real)$/],
  ["im", /^(?:im|imag|imaginary)$/],
];

interface Title {
  from: string;
  to: string;
  part: Part;
  /** Whether it has the arrow of Etalon's own titles, whose ports keep their order. */
  arrow: boolean;
}

const bare = (text: string): string => text.toLowerCase().replace(/[\s_()[\]]/g, "");

/** Reads "s21m", "abs(S21)", "o2@0,o1@0" (all with the output first) and "in@0->out@0 phase (rad)". */
export function elementTitle(title: string): Title | undefined {
  if (title.length > 500) return undefined;
  const titled = (from: string, to: string, rest: string, arrow = false): Title | undefined => {
    const part = PART_WORDS.find(([, words]) => words.test(bare(rest)))?.[0];
    return part && { from, to, part, arrow };
  };
  const numbered = /^([^\d@]*)s_?(?:(\d+)[_,](\d+)|(\d)(\d))([^\d@]*)$/i.exec(title);
  if (numbered) {
    const [, before, row, column, shortRow, shortColumn, after] = numbered;
    return titled(`o${column ?? shortColumn}`, `o${row ?? shortRow}`, before + after);
  }
  const [, name = title, rest = ""] = /^(.*@\d+)([^@]*)$/s.exec(title) ?? [];
  const arrow = splitElement(name);
  if (arrow) return titled(arrow.from, arrow.to, rest, true);
  const pair = /^([^,]+@\d+), ?([^,]+@\d+)$/.exec(name) ?? /^([a-z]+\d+), ?([a-z]+\d+)$/i.exec(name);
  return pair ? titled(pair[2], pair[1], rest) : undefined;
}

const AXIS =
  /^(?:(wavelengths?|wl|wvl|lambda|λ)|frequency|frequencies|freqs?|f)(nm|[uµμ]m|microns?|m|[kmgt]?hz)?$/;

export const isAxisTitle = (title: string): boolean => AXIS.test(bare(title));

const MICROMETRES: Readonly<Record<string, number>> = { nm: 1e-3, m: 1e6 };
const HERTZ = ["hz", "khz", "mhz", "ghz", "thz"];

/** How a column's values become frequencies. With no unit in the title, their size must leave no doubt. */
function toHertz(title: string, first: number, line?: number, chosen?: string): (value: number) => number {
  const [, isWavelength, unit = chosen?.toLowerCase()] = AXIS.exec(bare(title))!;
  if (unit && HERTZ.includes(unit) === Boolean(isWavelength))
    refuse(`the unit of ${quote(title)} does not suit it.`, line);
  const unclear = (example: string): never =>
    fail(
      UNCLEAR_UNIT[isWavelength ? "wavelength" : "frequency"],
      `the unit of ${quote(title)} is not clear from ${first}. Put it in the title, as in "${example}".`,
      line ? { line } : {},
    );
  if (isWavelength) {
    const scale = unit
      ? (MICROMETRES[unit] ?? 1)
      : ([1, 1e-3, 1e6].find((size) => first * size >= 0.1 && first * size < 100) ??
        unclear("wavelength_nm"));
    return (value) => C0 / (value * scale);
  }
  if (unit) return (value) => value * 1000 ** HERTZ.indexOf(unit);
  // Meep's "freqs" are in 1/µm.
  if (bare(title) === "freqs" && first < 10) return (value) => value * C0;
  return first >= 1e7 ? (value) => value : unclear("frequency_THz");
}

function readFrequencies(columns: Column[], line?: number, unit?: string): Float64Array {
  const axes = columns.filter(({ title }) => isAxisTitle(title));
  const axis =
    axes.find(({ title }) => bare(title).endsWith("hz")) ??
    axes.find(({ title }) => AXIS.exec(bare(title))![1]) ??
    axes.at(0) ??
    refuse('there is no "wavelengths" or "frequency_Hz" to go with the S parameters.', line);
  const { re } = axis.read();
  if (re.length === 0) refuse("there are no values.", line);
  const convert = toHertz(axis.title, re[0], line, unit);
  return re.map((value) => checkFrequency(convert(value)));
}

function readElement(
  frequency: Float64Array,
  parts: Map<Part, Column>,
  line?: number,
): Pick<SElement, "values" | "delay"> {
  const read = (part: Part): ReturnType<Column["read"]> | undefined => {
    const column = parts.get(part);
    const values = column?.read();
    if (column && values?.re.length !== frequency.length) {
      refuse(`${quote(column.title)} has ${values?.re.length} values for ${frequency.length} wavelengths.`);
    }
    return values;
  };
  const real = (part: Part): Float64Array | undefined => read(part)?.re;
  const whole = read("complex");
  if (whole) return { values: { re: whole.re, im: whole.im ?? new Float64Array(frequency.length) } };
  const [re, im] = [real("re"), real("im")];
  if (re && im) return { values: { re, im } };
  const magnitude = real("magnitude") ?? real("decibels")?.map((level) => 10 ** (level / 20));
  const phase = real("radians") ?? real("degrees")?.map((degrees) => (degrees * Math.PI) / 180);
  if (magnitude && phase) return fromPolar(frequency, magnitude, phase);
  const [{ title }] = parts.values();
  return refuse(
    `${quote(title)} has no partner. An element needs magnitude and phase, or real and imaginary parts.`,
    line,
  );
}

/** S data from titled columns. `line` is where the titles are. */
export function readColumns(
  columns: Column[],
  line?: number,
  axisUnit?: string,
): Pick<RawReading, "ports" | "modeLabels" | "frequency" | "elements"> {
  const frequency = readFrequencies(columns, line, axisUnit);
  const titled = columns.flatMap((column) => {
    const title = elementTitle(column.title);
    return title ? [{ column, ...title, from: splitWave(title.from), to: splitWave(title.to) }] : [];
  });
  if (titled.length === 0)
    refuse('nothing is named like an S parameter, such as "o2@0,o1@0" or "s21m".', line);
  const list = new PortList();
  const names = [...new Set([...titled.map(({ from }) => from.port), ...titled.map(({ to }) => to.port)])];
  for (const name of titled[0].arrow ? names : names.sort(byNaturalOrder)) list.add(name, line);

  const found = new Map<string, { from: string; to: string; parts: Map<Part, Column> }>();
  for (const { column, part, ...waves } of titled) {
    const [from, to] = [waves.from, waves.to].map(({ port, mode }) => list.wave(port, mode, line));
    const element = found.get(`${from},${to}`) ?? { from, to, parts: new Map<Part, Column>() };
    if (element.parts.has(part)) refuse(`${quote(column.title)} is given twice.`, line);
    element.parts.set(part, column);
    found.set(`${from},${to}`, element);
  }
  checkSize(0, found.size * frequency.length);
  const elements = Array.from(found.values(), ({ from, to, parts }) => ({
    from,
    to,
    ...readElement(frequency, parts, line),
  }));
  return { ports: list.ports, modeLabels: [], frequency, elements };
}
