import { curveThrough } from "../../components/s-data-curve.ts";
import type { SElement } from "../../components/s-data-table.ts";
import { PORT_SIDES } from "../../design/data-terms.ts";
import { bandOf, describeBand } from "../../design/band.ts";
import { covers } from "../../design/grid.ts";
import { LIMITS } from "../../design/limits.ts";
import { elementName } from "../../design/names.ts";
import { type Problem, note, quote } from "../../design/problem.ts";
import { complexArray } from "../../numerics/complex.ts";
import { polarRows } from "./polar-rows.ts";
import {
  type Line,
  PortList,
  type RawReading,
  byNaturalOrder,
  checkSize,
  fromPolar,
  inRisingOrder,
  isFiller,
  linesOf,
  numberAt,
  refuse,
} from "./reading.ts";

/** `(output port, mode label, mode id, input port, mode id, type[, group delay])`, then the rows. */
interface Block {
  line: number;
  output: string;
  label: string;
  outputId: number;
  input: string;
  inputId: number;
  delay: number;
  rows: Line[];
}

/** The fields between a line's brackets, with single, double or no quotes. */
function bracketed({ text, number }: Line): string[] {
  const end = text.lastIndexOf(text[0] === "(" ? ")" : "]");
  if (end < 0) refuse(`the bracket in ${quote(text)} is not closed.`, number);
  if (end > 2000) refuse("this header is too long.", number);
  const fields = text.slice(1, end).matchAll(/\s*(?:"([^"]*)"\s*|'([^']*)'\s*|([^,;]*))(?:[,;]|$)/g);
  const found = Array.from(fields, (match) => (match[1] ?? match[2] ?? match[3]).trim());
  return found.slice(0, -1);
}

const HEADER =
  /^[ \t]*\([^\n,;]{1,250}[,;][^\n,;]{0,250}[,;] *\d+ *[,;][^\n]{1,250}\)[^\n]{0,50}\n\s*\( *\d+ *[,;]/m;
const PORT_LINE = /^\[ *["'][^\n"']{1,250}["'] *[,;] *["'](?:left|right|top|bottom|)["'][^\n]{0,30}\]/i;

export const looksLikeLumerical = (head: string): boolean =>
  HEADER.test(head) || PORT_LINE.test(head.trimStart()) || /^\s*\( *["']port/i.test(head);

function readHeader(line: Line): Block {
  const fields = bracketed(line);
  if (fields.length < 5 || fields.length > 8) {
    const form = "(output port, mode label, mode id, input port, mode id, type)";
    refuse(`expected a header ${form}, not ${quote(line.text)}.`, line.number);
  }
  const id = (field: string): number =>
    /^\d{1,9}$/.test(field)
      ? Number(field)
      : refuse(`a mode id is a whole number, not ${quote(field)}.`, line.number);
  const [output, label, outputId, input, inputId] = fields;
  // A decimal comma parts the delay in two.
  const delayText = fields.slice(6).join(",");
  const delay = delayText ? numberAt(delayText, line.number) : 0;
  if (Math.abs(delay) > 1)
    refuse(`the group delay is in seconds, so it cannot be ${delayText}.`, line.number);
  return {
    line: line.number,
    output,
    label,
    outputId: id(outputId),
    input,
    inputId: id(inputId),
    delay,
    rows: [],
  };
}

function readRowCount(line: Line | void, block: Block): number {
  const match = line && /^\( *(\d+) *[,;] *(\d+) *\)[\s,;]*$/.exec(line.text);
  if (!line || !match)
    return refuse("a header must be followed by its size, such as (101, 3).", line?.number ?? block.line);
  if (match[2] !== "3") {
    refuse(
      `a block has 3 columns (frequency, magnitude, phase), not ${match[2]}. Parameter sweeps are not read.`,
      line.number,
    );
  }
  return Number(match[1]) || refuse("this block has no rows.", line.number);
}

function readBlocks(text: string): { listed: string[][]; blocks: Block[] } {
  const listed: string[][] = [];
  const blocks: Block[] = [];
  const lines = linesOf(text);
  const next = (): Line | void => {
    for (;;) {
      const { value } = lines.next();
      if (!value || !isFiller(value)) return value;
    }
  };
  let values = 0;
  for (let line = next(); line; line = next()) {
    if (line.text[0] === "{")
      refuse("this is a parameter sweep. Export one set of S parameters from it.", line.number);
    if (line.text[0] === "[") checkSize(listed.push(bracketed(line)), 0, line.number);
    else if (line.text[0] === "(") {
      const block = readHeader(line);
      const count = readRowCount(next(), block);
      checkSize(Math.floor(Math.sqrt(blocks.push(block))), (values += count), line.number);
      while (block.rows.length < count) {
        const row = next();
        if (!row || row.text[0] === "(") {
          const message = `the block that starts at line ${block.line} has ${block.rows.length} of its ${count} rows.`;
          return refuse(message, row?.number ?? block.rows.at(-1)?.number ?? block.line);
        }
        block.rows.push(row);
      }
    } else if (blocks.length > 0) {
      const { rows, line: start } = blocks[blocks.length - 1];
      refuse(
        `expected a header, as the block at line ${start} has all of its ${rows.length} rows.`,
        line.number,
      );
    }
  }
  if (blocks.length === 0) refuse("there is no block of S parameters.", 1);
  return { listed, blocks };
}

interface Sampled {
  frequency: Float64Array;
  elements: SElement[];
}

function readElement({ rows, delay }: Block, from: string, to: string): Sampled {
  const { frequency, pairs } = polarRows(rows, 1, "frequency, magnitude and phase");
  const [[magnitude, phase]] = pairs;
  // Ansys takes the delay out about the mean of the first and last frequency.
  const centre = (frequency[0] + frequency[frequency.length - 1]) / 2;
  const whole = phase.map((value, i) => value + 2 * Math.PI * delay * (frequency[i] - centre));
  const { values } = fromPolar(frequency, magnitude, whole);
  const total = delay + (fromPolar(frequency, magnitude, phase).delay ?? 0);
  return { frequency, elements: [{ from, to, values, delay: total || undefined }] };
}

/** Blocks from separate simulations may have their own frequencies. They are put on the finest block's. */
function onOneGrid(blocks: Sampled[], notes: Problem[]): Sampled {
  const same = (a: Float64Array, b: Float64Array): boolean =>
    a.length === b.length && a.every((f, i) => Math.abs(f - b[i]) <= 1e-12 * f);
  if (blocks.every(({ frequency }) => same(frequency, blocks[0].frequency))) {
    return { frequency: blocks[0].frequency, elements: blocks.flatMap(({ elements }) => elements) };
  }
  const rising = blocks.map(inRisingOrder);
  // A block with one row holds at every frequency.
  const bands = rising
    .filter(({ frequency }) => frequency.length > 1)
    .map(({ frequency }) => bandOf(frequency));
  const finest = blocks.reduce((a, b) => (b.frequency.length > a.frequency.length ? b : a));
  checkSize(0, finest.frequency.length * blocks.length);
  const frequency = finest.frequency.filter((f) => bands.every((band) => covers(band, f)));
  if (frequency.length === 0) refuse("its blocks have no band of frequencies in common.");
  const shared = describeBand(bandOf(frequency));
  notes.push(
    note("resampled", `The blocks have different frequencies, and were interpolated over ${shared}.`),
  );
  const elements = rising.map(({ frequency: own, elements: [element] }) => {
    const values = complexArray(frequency.length);
    curveThrough(own, element).fill(frequency, values);
    return { ...element, values };
  });
  return { frequency, elements };
}

/** Reads the N-port format of Lumerical's FDTD, MODE and INTERCONNECT. */
export function readLumerical(text: string): RawReading {
  const { listed, blocks } = readBlocks(text);
  const list = new PortList();
  for (const [name = "", sideText = ""] of listed) {
    const [port, side] = [list.add(name), PORT_SIDES.find((known) => known === sideText.toLowerCase())];
    if (side) port.side = side;
  }
  const names = new Set(blocks.flatMap(({ output, input }) => [output, input]));
  const unlisted = [...names].filter((name) => !listed.some(([known]) => known === name));
  if (listed.length > 0 && unlisted.length > 0) {
    const { line } = blocks.find(({ output, input }) => output === unlisted[0] || input === unlisted[0])!;
    refuse(`port ${quote(unlisted[0])} is not in the list of ports at the top.`, line);
  }
  for (const name of unlisted.sort(byNaturalOrder)) list.add(name);

  // Id 1 is mode 0. Ids that do not count from 1 are numbered in their order.
  const ids = [...new Set(blocks.flatMap(({ outputId, inputId }) => [outputId, inputId]))].sort(
    (a, b) => a - b,
  );
  const counted = ids[0] >= 1 && ids[ids.length - 1] <= LIMITS.modes;
  const modeOf = (id: number): number => (counted ? id - 1 : ids.indexOf(id));
  const seen = new Map<string, number>();
  const sampled = blocks.map((block) => {
    const from = list.wave(block.input, modeOf(block.inputId), block.line);
    const to = list.wave(block.output, modeOf(block.outputId), block.line);
    const name = elementName(from, to);
    if (seen.has(name)) refuse(`this block repeats the one at line ${seen.get(name)}.`, block.line);
    seen.set(name, block.line);
    return readElement(block, from, to);
  });

  // Some writers label a block by its input's mode, so one that keeps its mode is asked first.
  const labelOf = (id: number): string => {
    const own = blocks.filter(({ outputId }) => outputId === id);
    return (own.find(({ inputId }) => inputId === id) ?? own.at(0))?.label ?? "";
  };
  const modeLabels = Array.from({ length: modeOf(ids[ids.length - 1]) + 1 }, () => "");
  for (const id of ids) modeLabels[modeOf(id)] = labelOf(id);
  const notes: Problem[] = [];
  const details = {
    dialect: "n-port",
    port_sides: listed.length > 0 ? listed.map(([, side = ""]) => side) : null,
    modes: ids.map((id) => ({ id, label: labelOf(id) })),
  };
  return { format: "lumerical", ports: list.ports, modeLabels, ...onOneGrid(sampled, notes), details, notes };
}
