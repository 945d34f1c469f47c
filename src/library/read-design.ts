import { parseDesign } from "../analyses/run.ts";
import { fail, quote } from "../design/problem.ts";
import type { Design } from "../design/schema.ts";
import { decodeText } from "../formats/file.ts";

/** What the CLI takes as FILE. */
const NAMES_A_DESIGN = /^(?:example:|https?:\/\/|#design\d)|^[^{\n]{1,1000}\.json$/;

/** Reads what a caller gave as a design: text, its bytes, or an object. */
export function readGivenDesign(given: unknown): Design {
  if (given instanceof Promise) fail("usage", 'The design is a promise. Put "await" before it.');
  if (typeof given === "string" && NAMES_A_DESIGN.test(given)) {
    const message = `${quote(given)} is not valid JSON. Give the content of a design file, not its name. "etalon convert" makes one of a link or an example.`;
    fail("syntax", message, { line: 1 });
  }
  return parseDesign(given instanceof Uint8Array ? decodeText(given) : given);
}
