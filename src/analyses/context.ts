import type { Problem } from "../design/problem.ts";
import type { AnalysisResult, Progress, RunContext, RunOptions } from "./types.ts";

const SLICE_MS = 40;
const PARTIAL_MS = 200;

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

/** Allows a partial result a few times a second, and less often when making one is slow. */
export class PartialPace {
  private started = 0;
  private due = 0;

  /** Whether to make one now. If so, call `finish` when it is made. */
  start(): boolean {
    this.started = performance.now();
    return this.started >= this.due;
  }

  finish(): void {
    const now = performance.now();
    this.due = now + Math.max(PARTIAL_MS, 10 * (now - this.started));
  }
}

/** The two fields in which a result carries its problems. */
export const reportProblems = (problems: Problem[]): Pick<AnalysisResult, "warnings" | "problems"> => ({
  warnings: problems.filter(({ severity }) => severity === "warning").map(({ message }) => message),
  problems,
});
