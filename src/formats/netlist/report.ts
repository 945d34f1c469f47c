import { formatCount } from "../../design/limits.ts";
import { type Problem, quote } from "../../design/problem.ts";

const LONGEST_REPORT = 500;

export function listed(items: readonly string[], most = 3): string {
  const shown =
    items.length > most + 1 ? [...items.slice(0, most), `${formatCount(items.length - most)} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown.join("");
}

/** What an import assumed. Parts of which the same is said share an entry, which points at the first. */
export class Report {
  private readonly entries = new Map<string, { problem: Problem; names: Set<string> }>();

  add(problem: Problem): void {
    const key = `${problem.code} ${problem.message}`;
    const entry = this.entries.get(key) ?? { problem, names: new Set<string>() };
    const { instance } = problem.place;
    if (instance) entry.names.add(quote(instance.join("/")));
    this.entries.set(key, entry);
  }

  /** Warnings first. */
  get problems(): Problem[] {
    const all = [...this.entries.values()]
      .map(({ problem, names }) =>
        names.size > 0
          ? {
              ...problem,
              message: `${names.size > 1 ? "For each of " : ""}${listed([...names])}: ${problem.message}`,
            }
          : problem,
      )
      .sort((a, b) => Number(a.severity === "note") - Number(b.severity === "note"));
    if (all.length <= LONGEST_REPORT) return all;
    const message = `There are ${formatCount(all.length - LONGEST_REPORT)} more assumptions like these.`;
    return [...all.slice(0, LONGEST_REPORT), { severity: "note", code: "more", message, place: {} }];
  }
}
