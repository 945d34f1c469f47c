import { createReadStream } from "node:fs";
import { access, readdir, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { getSystemErrorMap } from "node:util";
import { LIMITS, formatMegabytes } from "../design/limits.ts";
import { DesignError, fail, messageOf, quote } from "../design/problem.ts";
import { type InputFile, decodeText } from "../formats/file.ts";
import { usageError } from "./command.ts";
import { exampleNames, examplePath } from "./package-files.ts";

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

/** What may have been meant by a word that names no file. */
function hintFor(word: string): string {
  if (/^[^=/]+=/.test(word) && !/\.[a-z]\w*$/i.test(word)) return " To set a value, put --set before it.";
  const name = basename(word, ".etalon.json");
  return exampleNames().includes(name) ? ` Did you mean "example:${name}"?` : "";
}

/** Reads a path, "example:NAME", or standard input for "-". */
export async function readInput(source: string): Promise<InputFile> {
  const path = source.startsWith("example:") ? examplePath(source.slice("example:".length)) : source;
  try {
    const bytes = await readAll(path === "-" ? process.stdin : createReadStream(path), path);
    return { name: path === "-" ? "standard input" : basename(path), bytes };
  } catch (caught) {
    if (caught instanceof DesignError) throw caught;
    const hint = (caught as NodeJS.ErrnoException).code === "ENOENT" ? hintFor(path) : "";
    return fail("file", `Cannot read "${path}": ${systemReason(caught)}.${hint}`);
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

async function isSameFile(first: string, second: string): Promise<boolean> {
  const [a, b] = await Promise.all(
    [first, second].map((path) => stat(path, { bigint: true }).catch(() => undefined)),
  );
  return a !== undefined && a.dev === b?.dev && a.ino === b.ino;
}

const cannotWrite = (path: string, caught: unknown): never =>
  fail("file", `Cannot write "${path}": ${systemReason(caught)}.`);

/** Refuses an output that would replace an input, or that has no folder, before any long work is done for it. */
export async function checkOutput(path: string | undefined, inputs: readonly string[]): Promise<void> {
  if (path === undefined) return;
  for (const input of inputs) {
    if (await isSameFile(input, path))
      usageError(`${quote(path)} is also an input. Give the output another name.`);
  }
  await access(dirname(path)).catch((caught: unknown) => cannotWrite(path, caught));
}

export async function writeOutput(path: string, content: string | Uint8Array): Promise<void> {
  await writeFile(path, content).catch((caught: unknown) => cannotWrite(path, caught));
}
