import { LIMITS, formatMegabytes } from "../design/limits.ts";
import { fail, quote } from "../design/problem.ts";

/** A file that a user gave. Its name is for messages and for hints; its format is told by its content. */
export interface InputFile {
  name: string;
  bytes: Uint8Array;
}

export function checkFileSize(name: string, bytes: number): void {
  if (bytes <= LIMITS.fileBytes) return;
  fail(
    "too-large",
    `${quote(name)} is ${formatMegabytes(bytes)}, and the limit is ${formatMegabytes(LIMITS.fileBytes)}.`,
  );
}

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // UTF-16 with no mark shows itself by a zero beside each ASCII character.
  const pairs = Math.min(bytes.length >> 1, 200);
  const zeros = [0, 0];
  for (let i = 0; i < 2 * pairs; i++) if (bytes[i] === 0) zeros[i % 2]++;
  if (zeros[1] > 0.8 * pairs && zeros[0] === 0) return "utf-16le";
  return zeros[0] > 0.8 * pairs && zeros[1] === 0 ? "utf-16be" : "utf-8";
}

/** Text from UTF-8, UTF-16 or Windows-1252, with no byte-order mark and with "\n" ending every line. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: encoding === "utf-8" }).decode(bytes);
  } catch {
    text = new TextDecoder("windows-1252").decode(bytes);
  }
  return text.replace(/^(?:\uFEFF|ï»¿)/, "").replace(/\r\n?/g, "\n");
}
