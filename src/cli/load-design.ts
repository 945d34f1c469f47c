import { parseDesign } from "../analyses/run.ts";
import { throwIfErrors } from "../design/problem.ts";
import type { Design } from "../design/schema.ts";
import { decodeText } from "../formats/file.ts";
import { readShareFragment } from "../formats/link.ts";
import { readInput } from "./files.ts";

export const SOURCE_HELP =
  'FILE is a design, a share link in quotes, example:NAME, or "-" for standard input.';

/** The fragment of text that is a share link, with or without its address. */
const fragmentOf = (text: string): string | undefined =>
  /^\s*(?:(?:https?|file):\/\/[^#]*(#.*)?|(#design.*))$/s.exec(text)?.slice(1).join("");

function readLink(fragment: string): Design {
  const { design, problems } = readShareFragment(fragment);
  throwIfErrors(problems);
  return design;
}

export async function loadDesign(source: string): Promise<Design> {
  const text = fragmentOf(source) === undefined ? decodeText((await readInput(source)).bytes) : source;
  const fragment = fragmentOf(text);
  return fragment === undefined ? parseDesign(text) : readLink(fragment);
}
