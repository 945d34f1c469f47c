import { packSData } from "../../components/s-data-table.ts";
import type { StoredSData } from "../../design/data-schema.ts";
import { formatNumber } from "../../design/format-number.ts";
import { bandOf } from "../../design/band.ts";
import { DesignError, type Problem, fail, note, problemsOf, quote, warning } from "../../design/problem.ts";
import { type InputFile, checkFileSize, decodeText } from "../file.ts";
import { looksLikeCsv, readCsv } from "./csv.ts";
import { looksLikeLumerical, readLumerical } from "./lumerical.ts";
import { looksLikeNineColumn, readNineColumn } from "./nine-column.ts";
import { looksLikeNpz, readNpz } from "./npz.ts";
import { describeDelay, detectConvention, isOptical, phaseSlope, reciprocityError } from "./properties.ts";
import { type RawReading, type SReading, inRisingOrder } from "./reading.ts";
import { looksLikeTouchstone, portsInName, readTouchstone } from "./touchstone.ts";

export type { SReading } from "./reading.ts";

/** Enough to get past a long comment. It is even, so that UTF-16 is not cut within a unit. */
const HEAD_BYTES = 1 << 18;

function readerOf({ name, bytes, axisUnit }: InputFile): (() => RawReading) | undefined {
  if (looksLikeNpz(bytes)) return () => readNpz(bytes, axisUnit);
  const head = decodeText(bytes.subarray(0, HEAD_BYTES));
  if (looksLikeLumerical(head)) return () => readLumerical(decodeText(bytes));
  const touchstone = (): RawReading => readTouchstone(decodeText(bytes), name);
  if (looksLikeTouchstone(head)) return touchstone;
  if (looksLikeCsv(head)) return () => readCsv(decodeText(bytes), axisUnit);
  if (looksLikeNineColumn(head)) return () => readNineColumn(decodeText(bytes));
  // With no option line, only the name says that rows of numbers are Touchstone.
  return portsInName(name) && /^\s*[!#\d.+]/.test(head) ? touchstone : undefined;
}

export const looksLikeSData = (file: InputFile): boolean => readerOf(file) !== undefined;

function doubtsAbout(reading: SReading, rising: RawReading): Problem[] {
  const doubts: Problem[] = [];
  const repeats = reading.frequency.length - rising.frequency.length;
  if (repeats > 0) {
    doubts.push(
      warning(
        "repeated-frequency",
        `${repeats} of the points repeat a frequency. The first at each is used.`,
      ),
    );
  }
  const slope = phaseSlope(rising);
  if (
    slope &&
    reading.conventionFrom === "delay" &&
    reading.convention === "electrical" &&
    isOptical(bandOf(rising.frequency))
  ) {
    const message = `The phase falls with frequency (a delay of ${describeDelay(slope.seconds)}), so the data is taken to be in the electrical convention, and is conjugated for use.`;
    doubts.push(warning("phase-convention", message));
  }
  if (slope && !slope.unwrapped && slope.step > 2.5) {
    const message = `The phase moves ${formatNumber(slope.step, 2)} rad a sample, near the π at which samples stop showing its direction. Check the convention, or sample more finely.`;
    doubts.push(warning("coarse-phase", message));
  }
  if (reading.format === "npz" && reciprocityError(rising).error > 0.01) {
    const message =
      'Arrays were read as "output,input", as the Meep plug-in writes them. The Tidy3D plug-in writes "input,output".';
    doubts.push(note("key-order", message));
  }
  return doubts;
}

/** Reads S parameters in any known format. Throws a `DesignError` that names the file, and the line if it has one. */
export function readSData(file: InputFile): SReading {
  checkFileSize(file.name, file.bytes.length);
  const read =
    readerOf(file) ??
    fail("unknown-format", `${quote(file.name)} is not S data in a format that Etalon reads.`);
  let raw: RawReading;
  try {
    raw = read();
  } catch (caught) {
    const located = (problem: Problem): Problem => {
      const line = problem.place.line ? `, line ${problem.place.line}` : "";
      return { ...problem, message: `${quote(file.name)}${line}: ${problem.message}` };
    };
    throw new DesignError(problemsOf(caught).map(located));
  }
  const rising = inRisingOrder(raw);
  const phase = raw.convention
    ? { convention: raw.convention, conventionFrom: "file" as const }
    : detectConvention(rising);
  const reading = { ...raw, ...phase, source: file.name };
  return { ...reading, notes: [...raw.notes, ...doubtsAbout(reading, rising)] };
}

/** The entry for a design's `data`. An `s_data` instance then has the reading's ports, by name and in order. */
export const storeSData = (reading: SReading): StoredSData =>
  packSData(inRisingOrder(reading), reading.source);
