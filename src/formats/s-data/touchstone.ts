import type { SElement } from "../../components/s-data-table.ts";
import { S_DATA_LIMITS } from "../../design/data-terms.ts";
import { splitWave } from "../../design/names.ts";
import { type Problem, note, warning } from "../../design/problem.ts";
import { complexArray } from "../../numerics/complex.ts";
import { solveDense } from "../../numerics/dense.ts";
import {
  PortList,
  type RawReading,
  checkFrequency,
  checkSize,
  checkValue,
  fromPolar,
  refuse,
} from "./reading.ts";
import { type Row, TouchstoneFile } from "./touchstone-header.ts";

const OPTION_LINE =
  /^[ \t]*#(?:[ \t,;]*(?:[kmgt]?hz|[syzgh]|ma|db|ri|r[ \t=]*\d[\d.,]*)(?![a-z\d])){2,6}[^\n]{0,200}$/im;
const SHORT_OPTION_LINE = /^[ \t]*#[ \t]*(?:[kmgt]?hz|[syz]|ma|db|ri)?[ \t]*(?:![^\n]*)?$/im;
const KEYWORD = /^[ \t]*\[(?:version|number of ports|network data)\]/im;

/** The port count that a name such as "coupler.s4p" hints at. */
export const portsInName = (name: string): number | undefined =>
  Number(/\.[syz](\d{1,6})p(?:\.txt)?$/i.exec(name)?.[1]) || undefined;

export function looksLikeTouchstone(head: string): boolean {
  if (OPTION_LINE.test(head) || KEYWORD.test(head)) return true;
  // Other formats have a bare # as an empty comment, but titles or commas follow it.
  const short = SHORT_OPTION_LINE.exec(head);
  const rest = short ? head.slice(short.index + short[0].length).replace(/!.*/g, "") : "";
  const isNumbers = /\d/.test(rest) && !/[^\s\d.,e+-]/i.test(rest);
  return isNumbers && (/[a-z]/i.test(short![0]) || /^[ \t]*!/m.test(head) || !rest.includes(","));
}

const recordSize = (ports: number, matrix = "full"): number =>
  1 + ports * (matrix === "full" ? 2 * ports : ports + 1);

/** Where a version 1 two-port's noise rows start: five numbers each, from a frequency that does not rise. */
function noiseStart(rows: Row[]): number {
  let [count, frequency] = [0, -Infinity];
  for (const [i, { numbers }] of rows.entries()) {
    if (count % 9 === 0) {
      const isNoise =
        numbers.length === 5 && numbers[0] <= frequency && (rows.at(i + 1)?.numbers.length ?? 5) === 5;
      if (isNoise) return i;
      frequency = numbers[0];
    }
    count += numbers.length;
  }
  return rows.length;
}

/** The index of each frequency's first row, or the row at which the numbers stop fitting. */
function recordStarts(rows: Row[], size: number): { starts: number[]; misfit?: number } {
  const starts: number[] = [];
  let left = 0;
  for (const [i, { numbers }] of rows.entries()) {
    if (left === 0) {
      starts.push(i);
      left = size;
    }
    if ((left -= numbers.length) < 0) return { starts, misfit: i };
  }
  return { starts, misfit: left > 0 ? rows.length : undefined };
}

/** Version 1 does not state its port count. The shape of the rows shows it, and the file's name settles doubt. */
function countPorts(rows: Row[], named: number | undefined): number {
  const fits = (ports: number): boolean => {
    const { starts, misfit } = recordStarts(
      ports === 2 ? rows.slice(0, noiseStart(rows)) : rows,
      recordSize(ports),
    );
    const steps = starts.slice(1).map((start, i) => rows[start].numbers[0] - rows[starts[i]].numbers[0]);
    return misfit === undefined && (steps.every((step) => step >= 0) || steps.every((step) => step <= 0));
  };
  // A row that starts a frequency has an odd count of numbers, and one that continues it an even count.
  const second = rows.findIndex(({ numbers }, i) => i > 0 && numbers.length % 2 === 1);
  const size = rows
    .slice(0, second < 0 ? undefined : second)
    .reduce((sum, { numbers }) => sum + numbers.length, 0);
  const shown = Math.sqrt((size - 1) / 2);
  const isWhole = Number.isInteger(shown) && shown > 0;
  if (isWhole && second > 0 && fits(shown)) return shown;
  if (named !== undefined) return named;
  if (isWhole && fits(shown)) return shown;
  const first = Math.sqrt((rows[0].numbers.length - 1) / 2);
  const alike = rows.filter(({ numbers }) => numbers.length === rows[0].numbers.length).length;
  if (Number.isInteger(first) && first > 0 && alike > 0.6 * rows.length) return first;
  // The pattern starts again, so the first frequency is whole and the fault lies further on.
  if (isWhole && second > 0 && rows.at(2 * second)?.numbers.length === rows[0].numbers.length) return shown;
  for (let ports = 1; ports <= S_DATA_LIMITS.waves; ports++) if (fits(ports)) return ports;
  return isWhole
    ? shown
    : refuse(`the first frequency has ${size} numbers, which fits no count of ports.`, rows[0].line);
}

/** The row and column of each pair of numbers, in the file's order. */
function cellsOf({ matrix, twoPortOrder }: TouchstoneFile, ports: number): [number, number][] {
  const all = Array.from({ length: ports ** 2 }, (_, k): [number, number] => [
    Math.floor(k / ports),
    k % ports,
  ]);
  if (matrix !== "full")
    return all.filter(([row, column]) => (matrix === "lower" ? column <= row : column >= row));
  return ports === 2 && twoPortOrder !== "12_21" ? all.map(([row, column]) => [column, row]) : all;
}

interface Columns {
  frequency: Float64Array;
  /** Two for each cell. Decibels are already magnitudes. */
  columns: Float64Array[];
  lines: number[];
}

function readColumns(file: TouchstoneFile, rows: Row[], ports: number): Columns {
  const size = recordSize(ports, file.matrix);
  const { starts, misfit } = recordStarts(rows, size);
  const lines = starts.map((start) => rows[start].line);
  if (misfit !== undefined) {
    const start = starts[starts.length - 1];
    const found = rows
      .slice(start, Math.max(misfit, start + 1))
      .reduce((sum, { numbers }) => sum + numbers.length, 0);
    // In a file of many rows a frequency, the fault is at the first row that differs from the frequency before.
    const odd = rows.findIndex(
      ({ numbers }, i) =>
        starts.length > 1 && i >= start && numbers.length !== rows[i - starts[1]].numbers.length,
    );
    const message = `a ${ports}-port has ${size} numbers for each frequency, but the one at line ${rows[start].line} has ${found}.`;
    refuse(message, rows[odd < 0 ? Math.max(misfit - 1, start) : odd].line);
  }
  if (file.points !== undefined && file.points !== starts.length) {
    refuse(
      `[Number of Frequencies] is ${file.points}, but the data has ${starts.length}.`,
      rows[rows.length - 1].line,
    );
  }
  checkSize(ports, starts.length * ports ** 2);
  const [frequency, ...columns] = Array.from({ length: size }, () => new Float64Array(starts.length));
  let at = 0;
  for (const { numbers, line } of rows) {
    for (const value of numbers) {
      const [point, k] = [Math.floor(at / size), at++ % size];
      if (k === 0) frequency[point] = checkFrequency(value * file.unit, line);
      else
        columns[k - 1][point] = checkValue(
          file.format === "DB" && k % 2 === 1 ? 10 ** (value / 20) : value,
          line,
        );
    }
  }
  return { frequency, columns, lines };
}

/** S = (z + 1)⁻¹(z − 1) = (1 + y)⁻¹(1 − y), with z and y normalised to the references. `elements` is row-major. */
function convertToS(file: TouchstoneFile, elements: SElement[], reference: number[], lines: number[]): void {
  const n = reference.length;
  if (file.mixedModes) refuse("mixed-mode data is read only as S parameters.");
  if (!reference.every((ohms) => ohms > 0))
    refuse("a reference impedance must be above zero.", file.referenceLine);
  const sign = file.parameter === "Z" ? 1 : -1;
  // Version 1 values are normalised already.
  const scales = elements.map((_, k) =>
    file.version < "2" ? 1 : Math.sqrt(reference[Math.floor(k / n)] * reference[k % n]) ** -sign,
  );
  const [a, b] = [complexArray(n * n), complexArray(n * n)];
  lines.forEach((line, point) => {
    elements.forEach(({ values }, k) => {
      const [re, im, unit] = [
        scales[k] * values.re[point],
        scales[k] * values.im[point],
        k % (n + 1) === 0 ? 1 : 0,
      ];
      [a.re[k], a.im[k], b.re[k], b.im[k]] = [re + unit, im, sign * (re - unit), sign * im];
    });
    if (solveDense(a, b, n, n) === -Infinity)
      refuse(`these ${file.parameter} parameters have no S matrix.`, line);
    elements.forEach(({ values }, k) => {
      [values.re[point], values.im[point]] = [checkValue(b.re[k], line), checkValue(b.im[k], line)];
    });
  });
  for (const element of elements) element.delay = undefined;
}

/** Comments such as `! Port[1] = in@0` name the waves, if they name each once. */
function nameWaves({ portNames, mixedModes }: TouchstoneFile, ports: number, list: PortList): string[] {
  const named = Array.from({ length: ports }, (_, i) =>
    splitWave(mixedModes?.[i] ?? portNames.get(i + 1) ?? ""),
  );
  const distinct = new Set(named.map(({ port, mode }) => `${mode} ${port}`)).size === ports;
  const usable = distinct && named.every(({ port }) => port !== "");
  return named.map(({ port, mode }, i) => (usable ? list.wave(port, mode) : list.wave(`port ${i + 1}`, 0)));
}

function readElements(file: TouchstoneFile, { frequency, columns }: Columns, waves: string[]): SElement[] {
  const n = waves.length;
  const elements: SElement[] = [];
  cellsOf(file, n).forEach(([row, column], k) => {
    const [first, second] = [columns[2 * k], columns[2 * k + 1]];
    const samples = (): Pick<SElement, "values" | "delay"> =>
      file.format === "RI"
        ? { values: { re: first.slice(), im: second.slice() } }
        : fromPolar(
            frequency,
            first,
            second.map((degrees) => (degrees * Math.PI) / 180),
          );
    elements[row * n + column] = { from: waves[column], to: waves[row], ...samples() };
    if (file.matrix !== "full")
      elements[column * n + row] = { from: waves[row], to: waves[column], ...samples() };
  });
  return elements;
}

function notesOn(
  file: TouchstoneFile,
  ports: number,
  named: number | undefined,
  noisePoints: number,
): Problem[] {
  const notes: Problem[] = [];
  if (!file.hasOptions) {
    notes.push(
      warning("no-options", "There is no option line, so the data was read as GHz, magnitude and degrees."),
    );
  }
  if (named !== undefined && named !== ports) {
    notes.push(warning("port-count", `The file's name says ${named} ports, but its data has ${ports}.`));
  }
  if (file.version >= "2" && ports === 2 && file.matrix === "full" && !file.twoPortOrder) {
    notes.push(
      warning("data-order", "There is no [Two-Port Data Order], so S21 was taken to come before S12."),
    );
  }
  if (noisePoints > 0) notes.push(note("noise", "The noise parameters are not used."));
  return notes;
}

export function readTouchstone(text: string, name: string): RawReading {
  const file = new TouchstoneFile(text);
  if (file.rows.length === 0) refuse("the file ends before any data.", text.trimEnd().split("\n").length);
  const named = portsInName(name);
  const ports = file.ports ?? countPorts(file.rows, named);
  checkSize(ports, 0);
  const end = ports === 2 && file.version < "2" ? noiseStart(file.rows) : file.rows.length;
  const stray = file.rows.slice(end).find(({ numbers }) => numbers.length !== 5);
  if (stray) refuse(`a row of noise parameters has 5 numbers, not ${stray.numbers.length}.`, stray.line);
  const table = readColumns(file, file.rows.slice(0, end), ports);

  const shared = file.reference.length === 1 && file.referenceFrom === "option line";
  const reference = shared ? Array.from({ length: ports }, () => file.reference[0]) : file.reference;
  if (reference.length !== ports) {
    refuse(`there are ${reference.length} reference impedances for ${ports} ports.`, file.referenceLine);
  }
  const list = new PortList();
  const elements = readElements(file, table, nameWaves(file, ports, list));
  if (file.parameter !== "S") convertToS(file, elements, reference, table.lines);

  const commented = file.impedances?.length === 2 * ports ? file.impedances : undefined;
  const noisePoints = file.noisePoints + file.rows.length - end;
  return {
    format: "touchstone",
    ports: list.ports,
    modeLabels: Array.from(file.modeLabels, (label: string | undefined) => label ?? ""),
    frequency: table.frequency,
    elements,
    convention: file.convention,
    details: {
      version: file.version,
      parameter: file.parameter,
      format: file.format,
      ports,
      z0: reference.map((ohms, i) => commented?.slice(2 * i, 2 * i + 2) ?? [ohms, 0]),
      z0_from: commented ? "comments" : file.referenceFrom,
      noise_points: noisePoints,
    },
    notes: notesOn(file, ports, named, noisePoints),
  };
}
