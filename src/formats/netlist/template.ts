import { IDENTIFIER } from "../../design/names.ts";
import { quote } from "../../design/problem.ts";
import { Scope } from "../../design/scope.ts";
import { suggest } from "../../design/suggest.ts";
import { tidy } from "../../numerics/real.ts";
import { Table, refuse } from "./source.ts";
import { parseYaml } from "./tree.ts";

/** `{{ x }}`, what two formatters make of that, and the `${settings.x}` of older files. */
const PLACEHOLDER =
  /\{ ?\{([^{}:\n]{1,200})\} ?\}|\{\? ?\{([^{}:\n]{1,200}): (?:''|null)\} ?: (?:''|null)\}|\$\{(?:settings|vars)\.(\w{1,200})\}/g;

const LONGEST_VALUE = 200;

/** The values under `default_settings`. That block is read by itself, as the rest is not YAML yet. */
function defaultsOf(lines: readonly string[]): Map<string, unknown> {
  let inside = false;
  const kept = lines.map((line) => {
    if (/^[^\s#]/.test(line)) inside = /^(default_settings|settings|vars)\s*:/.test(line);
    return inside ? line : "";
  });
  const blocks = parseYaml(kept.join("\n"));
  const defaults = new Map<string, unknown>();
  for (const block of blocks instanceof Table ? blocks.values() : []) {
    if (!(block instanceof Table)) continue;
    block.forEach((entry, name) =>
      defaults.set(name, entry instanceof Table && entry.has("value") ? entry.get("value") : entry),
    );
  }
  return defaults;
}

/** Fills in a template's placeholders from its defaults, keeping every line where it is. */
export function fillTemplate(text: string): { text: string; used: string[] } {
  if (!/\{ ?[{%#?]|\$\{/.test(text)) return { text, used: [] };
  const lines = text.split("\n");
  const defaults = defaultsOf(lines);
  const numbers = [...defaults].filter((entry): entry is [string, number] => typeof entry[1] === "number");
  const scope = new Scope(Object.fromEntries(numbers));
  const used = new Set<string>();

  function valueOf(expression: string, line: number): string {
    if (!IDENTIFIER.test(expression))
      return String(tidy(scope.number(expression, "", `the placeholder ${quote(expression)}`, { line })));
    if (!defaults.has(expression)) {
      const hint = suggest(expression, [...defaults.keys()]);
      refuse(`the placeholder ${quote(expression)} has no value in default_settings.${hint}`, line);
    }
    const value = defaults.get(expression);
    const written = typeof value === "string" ? value.replace(/\s+/g, " ") : JSON.stringify(value);
    if (written.length > LONGEST_VALUE)
      refuse(`the value of ${quote(expression)} is over ${LONGEST_VALUE} characters long.`, line);
    return written;
  }

  const filled = lines.map((whole, i) => {
    const line = whole.replace(/\{#.{0,500}?#\}/g, "");
    if (line.trimStart().startsWith("#")) return line;
    if (line.includes("{%"))
      refuse("{% %} statements are not run. Build the cell in gdsfactory and save its get_netlist().", i + 1);
    return line.replace(PLACEHOLDER, (_, plain?: string, mangled?: string, older?: string) => {
      const expression = (plain ?? mangled ?? older!).trim();
      const value = valueOf(expression, i + 1);
      used.add(`${expression} = ${value}`);
      return value;
    });
  });
  return { text: filled.join("\n"), used: [...used] };
}
