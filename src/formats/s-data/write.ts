import { unwrappedPhase } from "../../components/s-data-curve.ts";
import { type SData, type SElement, wavesOf } from "../../components/s-data-table.ts";
import { C0 } from "../../design/constants.ts";
import { LIMITS, formatCount } from "../../design/limits.ts";
import { elementName, splitWave } from "../../design/names.ts";
import { type Problem, fail, warning } from "../../design/problem.ts";
import { complexArray } from "../../numerics/complex.ts";
import { writeCsvColumns } from "../csv.ts";
import { detectConvention } from "./properties.ts";
import { inRisingOrder } from "./reading.ts";

export type SDataTarget = "touchstone-1" | "touchstone-2" | "lumerical" | "csv";

/** Looks elements up by their waves. An absent one is zero. */
function matrixOf({ frequency, elements }: SData): (from: string, to: string) => SElement {
  const byName = new Map(elements.map((element) => [elementName(element.from, element.to), element]));
  const values = complexArray(frequency.length);
  return (from, to) => byName.get(elementName(from, to)) ?? { from, to, values };
}

/** The elements that are there, and every reflection, so that a port or mode that is dark still appears. */
function listedElements(data: SData): SElement[] {
  const [waves, at, given] = [wavesOf(data.ports), matrixOf(data), new Set(data.elements)];
  return waves
    .flatMap((from) => waves.map((to) => at(from, to)))
    .filter((e) => e.from === e.to || given.has(e));
}

function polarOf(frequency: Float64Array, element: SElement): [Float64Array, Float64Array] {
  const { re, im } = element.values;
  return [re.map((x, i) => Math.hypot(x, im[i])), unwrappedPhase(frequency, element)];
}

const oneLine = (text: string): string => text.replace(/[\p{Cc}\u2028\u2029]/gu, " ");

function touchstoneHeader(
  { ports, modeLabels, convention, frequency }: SData,
  version: 1 | 2,
  format: string,
): string[] {
  const waves = wavesOf(ports);
  const names = waves.length > ports.length ? waves : ports.map(({ name }) => name);
  const comments = [
    "! S parameters written by Etalon",
    `! Phase convention: ${convention} (a delay makes the phase ${convention === "optical" ? "rise" : "fall"} with frequency)`,
    ...modeLabels.flatMap((label, mode) => (label ? [`! Mode[${mode}] = ${oneLine(label)}`] : [])),
    ...names.map((name, i) => `! Port[${i + 1}] = ${oneLine(name)}`),
  ];
  const options = `# Hz S ${format} R 50`;
  if (version === 1) return [...comments, options];
  return [
    ...comments,
    "[Version] 2.0",
    options,
    `[Number of Ports] ${waves.length}`,
    ...(waves.length === 2 ? ["[Two-Port Data Order] 21_12"] : []),
    `[Number of Frequencies] ${frequency.length}`,
    "[Network Data]",
  ];
}

/** Version 1 allows no more on a line. */
const PAIRS_IN_A_LINE = 4;

/** Each mode of each port is one Touchstone port. */
function writeTouchstone(data: SData, version: 1 | 2): string {
  const [waves, at] = [wavesOf(data.ports), matrixOf(data)];
  // Only unwrapped angles can carry a phase that moves more than π a sample.
  const polar = data.elements.some(({ delay }) => delay);
  const pairOf = (element: SElement): Float64Array[] => {
    if (!polar) return [element.values.re, element.values.im];
    const [magnitude, phase] = polarOf(data.frequency, element);
    return [magnitude, phase.map((radians) => (radians * 180) / Math.PI)];
  };
  // A two-port is one row, S11 S21 S12 S22. Others go by rows of the matrix.
  const rows =
    waves.length === 2
      ? [waves.flatMap((from) => waves.map((to) => pairOf(at(from, to))))]
      : waves.map((to) => waves.map((from) => pairOf(at(from, to))));
  const lines = touchstoneHeader(data, version, polar ? "MA" : "RI");
  data.frequency.forEach((f, point) => {
    rows.forEach((row, r) => {
      for (let k = 0; k < row.length; k += PAIRS_IN_A_LINE) {
        const pairs = row.slice(k, k + PAIRS_IN_A_LINE).map(([a, b]) => `${a[point]} ${b[point]}`);
        lines.push(`${r === 0 && k === 0 ? f : " "} ${pairs.join(" ")}`);
      }
    });
  });
  return `${lines.join("\n")}\n${version === 2 ? "[End]\n" : ""}`;
}

function writeLumerical(data: SData): string {
  // The format has no way to escape a quote.
  const quoted = (text: string): string =>
    text.includes('"') && !text.includes("'")
      ? `'${oneLine(text)}'`
      : `"${oneLine(text).replaceAll('"', "'")}"`;
  const lines = data.ports.map(({ name, side = "" }) => `[${quoted(name)},"${side.toUpperCase()}"]`);
  for (const element of listedElements(data)) {
    const [from, to] = [splitWave(element.from), splitWave(element.to)];
    const label = quoted(data.modeLabels[to.mode] || `mode ${to.mode + 1}`);
    lines.push(
      `(${quoted(to.port)},${label},${to.mode + 1},${quoted(from.port)},${from.mode + 1},"transmission")`,
    );
    lines.push(`(${data.frequency.length},3)`);
    const [magnitude, phase] = polarOf(data.frequency, element);
    data.frequency.forEach((f, i) => lines.push(`${f.toExponential()} ${magnitude[i]} ${phase[i]}`));
  }
  return `${lines.join("\n")}\n`;
}

function writeSDataCsv(data: SData): string {
  const columns = listedElements(data).flatMap((element) => {
    const name = elementName(element.from, element.to);
    const [magnitude, phase] = polarOf(data.frequency, element);
    return [
      { title: `${name} magnitude`, values: magnitude },
      { title: `${name} phase (rad)`, values: phase },
    ];
  });
  return writeCsvColumns([
    { title: "wavelength (um)", values: data.frequency.map((f) => C0 / f) },
    { title: "frequency (Hz)", values: data.frequency },
    ...columns,
  ]);
}

/** Past this the text would not fit in a string. */
const MOST_VALUES_WRITTEN = LIMITS.resultValues / 10;

/** Values are written as they stand, in full precision, with rising frequencies. */
export function writeSData(given: SData, target: SDataTarget): { text: string; problems: Problem[] } {
  const data = inRisingOrder(given);
  const isTouchstone = target === "touchstone-1" || target === "touchstone-2";
  const count =
    data.frequency.length * (isTouchstone ? wavesOf(data.ports).length ** 2 : listedElements(data).length);
  if (count > MOST_VALUES_WRITTEN) {
    const limit = formatCount(MOST_VALUES_WRITTEN);
    fail(
      "too-large",
      `${formatCount(count)} S values pass the limit of ${limit} for one file. Use fewer points or ports.`,
    );
  }
  if (isTouchstone) return { text: writeTouchstone(data, target === "touchstone-1" ? 1 : 2), problems: [] };
  const { convention } = detectConvention(data);
  const message = `This format cannot state that the phase convention is ${data.convention}, and the values look ${convention}. Touchstone can state it.`;
  return {
    text: target === "csv" ? writeSDataCsv(data) : writeLumerical(data),
    problems: convention === data.convention ? [] : [warning("phase-convention", message)],
  };
}
