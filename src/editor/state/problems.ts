import { create } from "zustand";
import type { Problem } from "../../design/problem.ts";

interface Problems {
  /** What the last checks found, errors first. */
  problems: Problem[];
  /** The same, by the path of every instance that holds them at any depth. */
  byInstance: ReadonlyMap<string, Problem[]>;
  /** Whether the list is showing. */
  listed: boolean;
}

export const useProblems = create<Problems>(() => ({ problems: [], byInstance: new Map(), listed: false }));

const RANK = { error: 0, warning: 1, note: 2 };
export const pathKey = (path: readonly string[]): string => path.join("\n");

const bySource = new Map<string, Problem[]>();

/** Replaces what one checker has found. A problem that several find is listed once. */
export function reportProblems(found: Problem[], source = "circuit"): void {
  bySource.set(source, found);
  const distinct = new Map([...bySource.values()].flat().map((problem) => [problem.message, problem]));
  const problems = [...distinct.values()].sort((a, b) => RANK[a.severity] - RANK[b.severity]);
  const before = useProblems.getState().problems;
  if (before.length === problems.length && before.every(({ message }, i) => message === problems[i].message))
    return;
  const byInstance = new Map<string, Problem[]>();
  for (const problem of problems) {
    problem.place.instance?.forEach((_, depth, path) => {
      const key = pathKey(path.slice(0, depth + 1));
      if (!byInstance.has(key)) byInstance.set(key, []);
      byInstance.get(key)!.push(problem);
    });
  }
  useProblems.setState({ problems, byInstance });
}

export const listProblems = (listed: boolean): void => useProblems.setState({ listed });
