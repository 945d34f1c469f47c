import { LIMITS, formatMegabytes } from "../design/limits.ts";
import { type Problem, fail, quote, warning } from "../design/problem.ts";

/** A file that a user gave. Its name is for messages and for hints; its format is told by its content. */
export interface InputFile {
  name: string;
  bytes: Uint8Array;
  /** The user's answer to an error with the code `UNCLEAR_UNIT`: the unit of a column whose title has none. */
  axisUnit?: string;
}

export const UNCLEAR_UNIT = { wavelength: "unclear-wavelength", frequency: "unclear-frequency" } as const;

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

/** A code page cannot be told from the bytes, so the guess is reported where it could change a name or a unit. */
export function encodingDoubts({ name, bytes }: InputFile): Problem[] {
  if (encodingOf(bytes) !== "utf-8") return [];
  const [text, strict] = [decodeText(bytes), new TextDecoder().decode(bytes)];
  if (!strict.includes("\uFFFD") || text.includes("\uFFFD")) return [];
  const lines = text.split("\n");
  const line = lines.findIndex((one) => /\P{ASCII}/u.test(one)) + 1;
  const word = /[\w]{0,20}\P{ASCII}+\w{0,20}/u.exec(lines[line - 1] ?? "")?.[0] ?? "";
  const message = `${quote(name)} is not UTF-8, so it was read as Windows-1252: line ${line} has ${quote(word)}. If that is wrong, save the file as UTF-8.`;
  return [warning("encoding", message, { line })];
}

/** Text without the `//` comments that people put above JSON. */
export const afterComments = (text: string): string => text.replace(/^\s*(?:\/\/.*\n\s*){0,100}/, "");
