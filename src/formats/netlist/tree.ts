import { type Node as JsonNode, type ParseError, parseTree } from "jsonc-parser";
import { LineCounter, type ParsedNode, isAlias, isMap, isScalar, parseDocument } from "yaml";
import { readJson } from "../../design/json.ts";
import { LIMITS, formatCount, formatMegabytes } from "../../design/limits.ts";
import { DesignError, quote } from "../../design/problem.ts";
import { Table, refuse } from "./source.ts";

/** The YAML parser manages about a megabyte a second. */
const YAML_BYTES = 10e6;
/** Counted with aliases expanded. */
const YAML_VALUES = 2e6;

const tooDeep = (line?: number): never =>
  refuse(`the file is nested more than ${LIMITS.jsonDepth} levels deep.`, line, "too-deep");

function put(table: Table, key: string, value: unknown, line: number): void {
  const earlier = table.lines.get(key);
  if (earlier !== undefined) refuse(`${quote(key)} is given twice, here and on line ${earlier}.`, line);
  table.set(key, value).lines.set(key, line);
}

/** JSON as tables, lists and plain values. Comments and trailing commas are let through. */
export function parseJson(text: string): unknown {
  const { syntax } = readJson(text);
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true });
  if (syntax && (errors.length > 0 || !root)) throw new DesignError([syntax]);
  const lines = new LineCounter();
  lines.addNewLine(0);
  for (const { index } of text.matchAll(/\n/g)) lines.addNewLine(index + 1);
  const convert = ({ type, children = [], value }: JsonNode): unknown => {
    if (type === "array") return children.map(convert);
    if (type !== "object") return value;
    const table = new Table();
    for (const [key, entry] of children.map((property) => property.children!))
      put(table, key.value as string, convert(entry), lines.linePos(key.offset).line);
    return table;
  };
  return convert(root!);
}

/** The parser recurses, so what is plainly too deep must not reach it. */
function checkDepth(text: string): void {
  let open = 0;
  text.split("\n").forEach((line, i) => {
    for (const [bracket] of line.matchAll(/[[\]{}]/g)) {
      open = Math.max(0, open + ("[{".includes(bracket) ? 1 : -1));
      if (open > 4 * LIMITS.jsonDepth) tooDeep(i + 1);
    }
    if (/^[ ?-]{640}.*\S/.test(line.slice(0, 2000)) && !line.startsWith("--")) tooDeep(i + 1);
  });
}

/** YAML 1.2, in which the key `y` is not true, as tables, lists and plain values. */
export function parseYaml(text: string): unknown {
  if (text.length > YAML_BYTES)
    refuse(
      `a YAML netlist can be ${formatMegabytes(YAML_BYTES)} at most. Save it as JSON.`,
      undefined,
      "too-large",
    );
  checkDepth(text);
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  // The parser's own search for repeated keys is quadratic.
  const { contents, errors } = parseDocument(text, { lineCounter, uniqueKeys: false, prettyErrors: false });
  if (errors.length > 0)
    refuse(`this is not valid YAML. ${errors[0].message.slice(0, 200)}.`, lineAt(errors[0].pos[0]), "syntax");

  const anchors = new Map<string, { value: unknown; size: number; height: number }>();
  let [size, deepest] = [0, 0];
  function convert(node: ParsedNode | null, depth: number): unknown {
    if (!node) return null;
    const line = lineAt(node.range[0]);
    const known = isAlias(node)
      ? (anchors.get(node.source) ?? refuse(`the alias *${node.source} has no anchor before it.`, line))
      : undefined;
    const [sizeBefore, deepestBefore] = [size, deepest];
    size += known?.size ?? 1;
    deepest = depth + (known?.height ?? 0);
    if (deepest > LIMITS.jsonDepth) tooDeep(line);
    if (size > YAML_VALUES)
      refuse(`the file expands to more than ${formatCount(YAML_VALUES)} values.`, line, "too-large");
    const value = isAlias(node)
      ? known!.value
      : isScalar(node)
        ? node.value
        : isMap(node)
          ? tableOf(node.items, depth + 1, line)
          : node.items.map((item) =>
              "range" in item ? convert(item, depth + 1) : tableOf([item], depth + 1, line),
            );
    if (node.anchor) anchors.set(node.anchor, { value, size: size - sizeBefore, height: deepest - depth });
    deepest = Math.max(deepest, deepestBefore);
    return value;
  }
  function tableOf(
    pairs: { key: ParsedNode | null; value: ParsedNode | null }[],
    depth: number,
    start: number,
  ): Table {
    const table = new Table();
    for (const pair of pairs) {
      const line = pair.key ? lineAt(pair.key.range[0]) : start;
      const [key, value] = [convert(pair.key, depth), convert(pair.value, depth)];
      if (key !== "<<") put(table, typeof key === "string" ? key : JSON.stringify(key), value, line);
      else
        for (const merged of [value].flat())
          if (merged instanceof Table)
            merged.forEach((entry, name) => table.has(name) || table.set(name, entry));
    }
    return table;
  }
  return convert(contents, 0);
}
