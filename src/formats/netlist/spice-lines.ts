import { quote } from "../../design/problem.ts";
import { PREFIXES, timesPowerOfTen } from "../../design/units.ts";
import { Table, refuse } from "./source.ts";

/** A line with its continuations: bare words, and `key=value` pairs under lower-case keys. */
export interface Statement {
  words: string[];
  values: Table;
  line: number;
}

/** A number with an optional SPICE suffix, such as "328.665u". Anything else stays text. */
function valueOf(word: string): number | string {
  const match = /^([-+]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:e[-+]?\d+)?)(meg|[fpnuµμmkgt])?$/i.exec(word);
  if (!match) return word;
  const suffix = match[2]?.toLowerCase() ?? "";
  const exponent = suffix === "meg" ? 6 : (PREFIXES[suffix] ?? PREFIXES[suffix.toUpperCase()] ?? 0);
  return timesPowerOfTen(Number(match[1].replace(",", ".")), exponent);
}

function addWords({ words, values }: Statement, text: string, line: number): void {
  const tokens = text.match(/"[^"]*"?|=|[^\s="]+/g) ?? [];
  const bare = (token: string): string => {
    if (!token.startsWith('"')) return token;
    return token.length > 1 && token.endsWith('"')
      ? token.slice(1, -1)
      : refuse("a quotation mark is not closed.", line);
  };
  for (let i = 0; i < tokens.length; i++) {
    if (tokens[i] === "=") refuse("an = has no name before it.", line);
    if (tokens[i + 1] !== "=") {
      words.push(bare(tokens[i]));
      continue;
    }
    const key = bare(tokens[i]).toLowerCase();
    if (i + 2 >= tokens.length || tokens[i + 3] === "=") refuse(`${quote(key)} has no value.`, line);
    values.set(key, valueOf(bare(tokens[(i += 2)]))).lines.set(key, line);
  }
}

export function statementsOf(text: string): Statement[] {
  const statements: Statement[] = [];
  text.split("\n").forEach((whole, i) => {
    // Old DOS programs end a file with Ctrl+Z.
    const content = whole.replace("\u001a", "").trim();
    if (content === "" || /^[*#;]/.test(content)) return;
    const continues = content.startsWith("+");
    if (!continues) statements.push({ words: [], values: new Table(), line: i + 1 });
    addWords(
      statements.at(-1) ?? refuse("a line that starts with + continues nothing.", i + 1),
      content.slice(Number(continues)),
      i + 1,
    );
  });
  return statements;
}

export const directiveOf = ({ words }: Statement): string | undefined =>
  words[0]?.startsWith(".") ? words[0].toLowerCase() : undefined;
