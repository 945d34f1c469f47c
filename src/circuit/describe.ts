import { quote } from "../design/problem.ts";

const NAMES_SHOWN = 8;

/** Lists parts for a message: "a", "b" and "outer/c". */
export function describeParts(paths: readonly (readonly string[])[]): string {
  const names = paths.slice(0, NAMES_SHOWN).map((path) => quote(path.join("/")));
  if (paths.length > NAMES_SHOWN) names.push(`${paths.length - NAMES_SHOWN} more`);
  return names.length < 2 ? names.join("") : `${names.slice(0, -1).join(", ")} and ${names.at(-1)}`;
}
