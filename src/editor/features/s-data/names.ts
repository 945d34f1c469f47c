import { stemOf } from "../../../formats/s-data/design.ts";

/** About as much of a name as a tile or a caption shows. */
const SHOWN = 20;

/** Each word keeps the separator before it. "Thickness =220" is one word. */
const wordsOf = (stem: string): string[] => stem.split(/(?=[_,]| [^=])/);

/**
 * A name for a file's data. A foundry's files often differ only far into their names, so the words that tell this
 * one from its likes among `others` are moved to the front.
 */
export function dataNameFor(file: string, others: string[]): string {
  const stem = stemOf(file);
  const likes = others
    .map(stemOf)
    .filter((other) => other !== stem && other.slice(0, SHOWN) === stem.slice(0, SHOWN))
    .map(wordsOf);
  const [head, ...words] = wordsOf(stem);
  const tells = (word: string): boolean => likes.some((other) => !other.includes(word));
  const front = words.filter(tells).map((word) => word.slice(1));
  return [...front, head + words.filter((word) => !tells(word)).join("")].join(" ").trim();
}
