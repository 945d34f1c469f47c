import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { fail, quote } from "../design/problem.ts";
import { suggest } from "../design/suggest.ts";

/** Both src/cli and dist/node lie two levels below the package's root. */
const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const EXAMPLES = join(ROOT, "examples");
const EXTENSION = ".etalon.json";

export const EDITOR_FOLDER = join(ROOT, "dist", "editor");

export const packageVersion = (): string =>
  (JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")) as { version: string }).version;

export const exampleNames = (): string[] =>
  readdirSync(EXAMPLES)
    .filter((file) => file.endsWith(EXTENSION))
    .map((file) => file.slice(0, -EXTENSION.length))
    .sort();

export function examplePath(name: string): string {
  const names = exampleNames();
  if (names.includes(name)) return join(EXAMPLES, name + EXTENSION);
  const alike = names.filter((known) => known.includes(name));
  const hint = suggest(name, names) || suggest(name, alike) || ' "etalon examples" lists them.';
  return fail("unknown-example", `There is no example ${quote(name)}.${hint}`);
}
