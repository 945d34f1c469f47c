import type { Problem } from "../design/problem.ts";
import type { AnalysisResult, Progress, RunContext, RunOptions } from "./types.ts";

const SLICE_MS = 40;

/** Lets waiting messages in. A timer would do, but browsers slow timers down in background tabs. */
function yieldToEvents(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") {
      setImmediate(resolve);
      return;
    }
    const { port1, port2 } = new MessageChannel();
    port1.addEventListener("message", () => {
      port1.close();
      resolve();
    });
    port1.start();
    port2.postMessage(null);
  });
}

export function createContext(name: string, options: RunOptions = {}): RunContext {
  let due = performance.now() + SLICE_MS;
  return {
    name,
    options,
    checkpoint(progress) {
      options.signal?.throwIfAborted();
      if (performance.now() < due) return undefined;
      // Several tasks may share the context, and one report is enough.
      due = Infinity;
      options.onProgress?.(progress());
      return yieldToEvents().then(() => {
        due = performance.now() + SLICE_MS;
        options.signal?.throwIfAborted();
      });
    },
  };
}

/** For a step of a larger run. It can be cancelled alike, but reports the larger run's progress. */
export const nestedContext = (context: RunContext, progress: () => Progress): RunContext => ({
  name: context.name,
  options: { signal: context.options.signal },
  checkpoint: () => context.checkpoint(progress),
});

/** The two fields in which a result carries its problems. */
export const reportProblems = (problems: Problem[]): Pick<AnalysisResult, "warnings" | "problems"> => ({
  warnings: problems.filter(({ severity }) => severity === "warning").map(({ message }) => message),
  problems,
});
