import { createReadStream } from "node:fs";
import { readdir, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { getSystemErrorMap } from "node:util";
import { LIMITS, formatMegabytes } from "../design/limits.ts";
import { DesignError, fail, messageOf } from "../design/problem.ts";
import { type InputFile, decodeText } from "../formats/file.ts";
import { examplePath } from "./package-files.ts";

/** The system's words for a failed call, such as "no such file or directory". */
export function systemReason(caught: unknown): string {
  const { code, errno = 0 } = caught as NodeJS.ErrnoException;
  return code === "EISDIR" ? "it is a folder" : (getSystemErrorMap().get(errno)?.[1] ?? messageOf(caught));
}

/** Counts as it reads, since a pipe has no size to ask for. */
async function readAll(stream: AsyncIterable<Buffer>, path: string): Promise<Uint8Array> {
  const limit = LIMITS.fileBytes;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > limit) fail("too-large", `"${path}" is larger than the limit of ${formatMegabytes(limit)}.`);
    chunks.push(chunk);
  }
  return new Uint8Array(Buffer.concat(chunks));
}

/** Reads a path, "example:NAME", or standard input for "-". */
export async function readInput(source: string): Promise<InputFile> {
  const path = source.startsWith("example:") ? examplePath(source.slice("example:".length)) : source;
  try {
    const bytes = await readAll(path === "-" ? process.stdin : createReadStream(path), path);
    return { name: path === "-" ? "standard input" : basename(path), bytes };
  } catch (caught) {
    if (caught instanceof DesignError) throw caught;
    return fail("file", `Cannot read "${path}": ${systemReason(caught)}.`);
  }
}

const isSpice = (text: string): boolean => /^[ \t]*\.(?:include|subckt)\b/im.test(text);

/** The files that a SPICE netlist names, among those in its own folder. It cannot reach any other. */
export async function readIncluded(path: string, text: string, known: InputFile[]): Promise<InputFile[]> {
  if (path === "-" || !isSpice(text)) return [];
  const entries = await readdir(dirname(path), { withFileTypes: true }).catch(() => []);
  const unread = new Set(entries.filter((entry) => !entry.isDirectory()).map(({ name }) => name));
  for (const name of [basename(path), ...known.map((file) => file.name)]) unread.delete(name);
  const [found, netlists]: [InputFile[], string[]] = [[], [text]];
  for (const netlist of netlists) {
    for (const name of unread) {
      if (!/^[^.].*\./.test(name) || !netlist.includes(name)) continue;
      unread.delete(name);
      const file = await readInput(join(dirname(path), name));
      found.push(file);
      const inner = decodeText(file.bytes);
      if (isSpice(inner)) netlists.push(inner);
    }
  }
  return found;
}

export async function isSameFile(first: string, second: string): Promise<boolean> {
  const [a, b] = await Promise.all(
    [first, second].map((path) => stat(path, { bigint: true }).catch(() => undefined)),
  );
  return a !== undefined && a.dev === b?.dev && a.ino === b.ino;
}

export async function writeOutput(path: string, content: string | Uint8Array): Promise<void> {
  await writeFile(path, content).catch((caught: unknown) =>
    fail("file", `Cannot write "${path}": ${systemReason(caught)}.`),
  );
}
