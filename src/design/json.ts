import { type ParseError, parse, printParseErrorCode, visit } from "jsonc-parser";
import { LIMITS, formatMegabytes } from "./limits.ts";
import { type Problem, error, fail, quote } from "./problem.ts";

export interface Duplicate {
  path: (string | number)[];
  /** The earlier value, which the later one hides. */
  value: unknown;
  line: number;
}

interface JsonReading {
  value: unknown;
  /** Set when the text is not valid JSON; `value` is then what could be made of it. */
  syntax?: Problem;
  duplicates: Duplicate[];
}

const tooDeep = (): never =>
  fail("too-deep", `The file is nested more than ${LIMITS.jsonDepth} levels deep.`);
const reservedName = (): never =>
  fail("bad-name", 'The name "__proto__" cannot be used. Rename it in the file.');

/** Reads JSON, keeping what `JSON.parse` would lose: the place of a fault, the text before it, repeated keys. */
export function readJson(text: string): JsonReading {
  if (text.length > LIMITS.fileBytes) {
    fail("too-large", `The file is larger than the limit of ${formatMegabytes(LIMITS.fileBytes)}.`);
  }
  const source = text.replace(/^\uFEFF/, "");
  const duplicates = scan(source);
  try {
    return { value: JSON.parse(source), duplicates };
  } catch {
    const errors: ParseError[] = [];
    const value: unknown = parse(source, errors, { disallowComments: true });
    return { value, syntax: syntaxProblem(source, errors[0]), duplicates };
  }
}

function scan(source: string): Duplicate[] {
  const duplicates: Duplicate[] = [];
  /** For each open container, the span of text that holds each key's value. */
  const open: { spans: Map<string, [number, number]>; last?: [number, number] }[] = [];
  const begin = (): void => {
    if (open.push({ spans: new Map() }) > LIMITS.jsonDepth) tooDeep();
  };
  const end = (): void => void open.pop();
  visit(source, {
    onObjectBegin: begin,
    onArrayBegin: begin,
    onObjectEnd: end,
    onArrayEnd: end,
    onObjectProperty(key, offset, length, line, _column, path) {
      if (key === "__proto__") reservedName();
      const object = open[open.length - 1];
      if (object.last) object.last[1] = offset;
      const earlier = object.spans.get(key);
      if (earlier) {
        const value: unknown = parse(source.slice(...earlier).replace(/^\s*:/, ""));
        duplicates.push({ path: [...path(), key], value, line: line + 1 });
      }
      object.last = [offset + length, source.length];
      object.spans.set(key, object.last);
    },
  });
  return duplicates;
}

function syntaxProblem(source: string, first: ParseError | undefined): Problem {
  if (source.trim() === "") return error("syntax", "The file is empty.");
  const offset = first?.offset ?? 0;
  const lines = source.slice(0, offset).split("\n");
  const line = lines.length;
  const whole = source.trimEnd();
  const endsInsideValue =
    first !== undefined &&
    offset + first.length >= whole.length &&
    printParseErrorCode(first.error) !== "EndOfFileExpected" &&
    !/^[}\]]$/.test(whole.slice(offset));
  if (offset >= whole.length || endsInsideValue) {
    return error("syntax", `The JSON stops short at line ${line}: the file seems to be cut off.`, { line });
  }
  const cause = first ? printParseErrorCode(first.error).replace(/(?<=.)[A-Z]/g, " $&") : "Unexpected text";
  const near = quote(source.slice(offset, offset + 20).split("\n")[0]);
  const where = `line ${line}, column ${lines[line - 1].length + 1}`;
  return error("syntax", `Not valid JSON at ${where}: ${cause.toLowerCase()} near ${near}.`, { line });
}

/** Holds an object that a program made to the same rules as text. It also stops at a cycle. */
export function checkNesting(value: unknown, depth = 1): void {
  if (typeof value === "bigint") fail("schema", `A design holds plain numbers, and ${value}n is a BigInt.`);
  if (typeof value !== "object" || value === null) return;
  if (depth > LIMITS.jsonDepth) tooDeep();
  if (Object.hasOwn(value, "__proto__")) reservedName();
  for (const child of Object.values(value)) checkNesting(child, depth + 1);
}
