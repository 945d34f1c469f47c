import { quote } from "./problem.ts";

function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, i) => i);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
    }
    previous = row;
  }
  return previous[b.length];
}

const LISTED = 12;
const COMPARED = 500;

/** The tail of a message about an unknown name: the nearest known one, or else a short list of them. */
export function suggest(name: string, known: readonly string[]): string {
  let nearest: string | undefined;
  let least = Math.min(3, Math.floor(name.length / 3)) + 1;
  for (const candidate of known.slice(0, COMPARED)) {
    if (Math.abs(candidate.length - name.length) >= least || name.length > 60) continue;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  if (nearest !== undefined) return ` Did you mean ${quote(nearest)}?`;
  return known.length > 0 && known.length <= LISTED ? ` Choose from: ${known.join(", ")}.` : "";
}
