import { Gunzip } from "fflate";
import { LAYOUT_LIMITS } from "../../design/layout-schema.ts";
import { formatCount, formatMegabytes } from "../../design/limits.ts";
import { type Problem, fail, quote, warning } from "../../design/problem.ts";
import { ByteWriter, DataError } from "../../layout/bytes.ts";
import type { Library } from "../../layout/model.ts";
import { checkFileSize } from "../file.ts";
import { GdsReader, isGds } from "../gds/read.ts";
import { writeGds } from "../gds/write.ts";
import { OasisReader, isOasis } from "../oasis/read.ts";
import { writeOasis } from "../oasis/write.ts";

export type LayoutFormat = "gds" | "oasis";

export const FORMAT_NAMES = { gds: "GDSII", oasis: "OASIS" } as const;

export interface LayoutReading {
  library: Library;
  format: LayoutFormat;
  /** Whether KLayout's bookkeeping cell was there. It is not in the library. */
  hasContext: boolean;
  /** Warnings. */
  problems: Problem[];
}

const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;
const GZIP_STEP = 2 ** 12;

/** Stops soon after `enough` bytes. Undefined if the data is damaged or cut off. */
function gunzip(bytes: Uint8Array, enough: number): Uint8Array | undefined {
  const output = new ByteWriter();
  const stream = new Gunzip((chunk) => void output.put(chunk));
  try {
    for (let at = 0; at < bytes.length && output.at <= enough; at += GZIP_STEP) {
      stream.push(bytes.subarray(at, at + GZIP_STEP), at + GZIP_STEP >= bytes.length);
    }
  } catch {
    return undefined;
  }
  return output.finish();
}

/** Whether the bytes start as GDSII or OASIS does, gzipped or not. */
export function isLayoutFile(bytes: Uint8Array): boolean {
  const start = isGzip(bytes) ? gunzip(bytes, 16) : bytes;
  return start !== undefined && (isGds(start) || isOasis(start));
}

function unpacked(bytes: Uint8Array, name: string): Uint8Array {
  if (!isGzip(bytes)) return bytes;
  const limit = LAYOUT_LIMITS.unpackedBytes;
  const whole =
    gunzip(bytes, limit) ?? fail("cut-off", `${quote(name)} cannot be unpacked: it is cut off or damaged.`);
  if (whole.length <= limit) return whole;
  return fail("too-large", `${quote(name)} unpacks to more than the limit of ${formatMegabytes(limit)}.`);
}

/** Throws a `DesignError` that names the file, and the place in it. */
export function readLayout(file: Uint8Array, name: string): LayoutReading {
  checkFileSize(name, file.length);
  const bytes = unpacked(file, name);
  if (!isGds(bytes) && !isOasis(bytes)) fail("unknown-format", `${quote(name)} is neither GDSII nor OASIS.`);
  const format = isGds(bytes) ? "gds" : "oasis";
  const reader = format === "gds" ? new GdsReader(bytes) : new OasisReader(bytes);
  let isRead = false;
  try {
    const draft = reader.read();
    isRead = true;
    const library = draft.finish();
    if (library.cells.size === 0) fail("empty-layout", `${quote(name)} is a layout with no cells.`);
    const problems = Array.from(draft.doubts, ([message, count]) =>
      warning("layout", `In ${quote(name)}, ${message}${count > 1 ? ` (${formatCount(count)} times)` : ""}.`),
    );
    return { library, format, hasContext: draft.hasContext, problems };
  } catch (caught) {
    if (!(caught instanceof DataError)) throw caught;
    const cell = reader.cellName && `, in cell ${quote(reader.cellName)}`;
    const where = isRead ? "" : `, at byte ${formatCount(reader.at)}${cell}`;
    return fail(caught.code, `${quote(name)}${where}: ${caught.message}`);
  }
}

/** Corners are snapped to the library's grid. Ports are kept, as properties that other programs pass over. */
export const writeLayout = (library: Library, format: LayoutFormat): Uint8Array =>
  format === "gds" ? writeGds(library) : writeOasis(library);
