import { createReadStream } from "node:fs";
import { basename } from "node:path";
import { getSystemErrorMap } from "node:util";
import { LIMITS, formatMegabytes } from "../design/limits.ts";
import { DesignError, fail, messageOf } from "../design/problem.ts";
import type { InputFile } from "../formats/file.ts";
import { examplePath } from "./package-files.ts";

/** The system's words for a failed call, such as "no such file or directory". */
export function systemReason(caught: unknown): string {
  const { code, errno = 0 } = caught as NodeJS.ErrnoException;
  return code === "EISDIR" ? "it is a folder" : (getSystemErrorMap().get(errno)?.[1] ?? messageOf(caught));
}

/** Counts as it reads, since a pipe has no size to ask for. */
async function readAll(stream: AsyncIterable<Buffer>, path: string, limit: number): Promise<Uint8Array> {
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
export async function readInput(source: string, limit: number = LIMITS.fileBytes): Promise<InputFile> {
  const path = source.startsWith("example:") ? examplePath(source.slice("example:".length)) : source;
  try {
    const bytes = await readAll(path === "-" ? process.stdin : createReadStream(path), path, limit);
    return { name: path === "-" ? "standard input" : basename(path), bytes };
  } catch (caught) {
    if (caught instanceof DesignError) throw caught;
    return fail("file", `Cannot read "${path}": ${systemReason(caught)}.`);
  }
}
