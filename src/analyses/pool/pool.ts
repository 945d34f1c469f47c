import { wrap } from "comlink";
import { BUILT_IN, findComponent } from "../../components/registry.ts";
import { DesignError, error, fail } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { nestedContext } from "../context.ts";
import type { Progress, RunContext } from "../types.ts";
import { type Thread, canStartThreads, startThread } from "./host.ts";
import type { Job } from "./job.ts";
import type { PoolWorkerApi } from "./serve.ts";

const MOST_WORKERS = 256;

/** Components that a library user registered are functions, which cannot be sent to another thread. */
function usesRegisteredComponents(design: Design): boolean {
  return [design, ...Object.values(design.subcircuits ?? {})].some(({ instances }) =>
    Object.values(instances).some(({ component }) => {
      const found = findComponent(component);
      return found !== undefined && !BUILT_IN.includes(found);
    }),
  );
}

/** How many threads a run may use, for a design and at most so many tasks at once. 1 is the calling thread. */
export function countThreads(design: Design, { options }: RunContext, tasks: number): number {
  const { workers = 1 } = options;
  if (!Number.isInteger(workers) || workers < 1 || workers > MOST_WORKERS) {
    fail(
      "workers",
      `The number of workers must be a whole number from 1 to ${MOST_WORKERS}, not ${workers}.`,
    );
  }
  if (workers === 1 || !canStartThreads() || usesRegisteredComponents(design)) return 1;
  return Math.max(1, Math.min(workers, tasks));
}

export interface Work<Setup, Task, Result> {
  job: Job<Setup, Task, Result>;
  setup: Setup;
  /** From `countThreads`. */
  threads: number;
  /** Read one at a time, as threads come free. So a generator can act on the results so far. */
  tasks: Iterable<Task>;
  /** Results come in the order in which they are finished. */
  onResult: (result: Result, task: Task) => void;
  progress: () => Progress;
}

/** Does all the tasks. However it ends, by an error or a cancel too, no worker is left running. */
export async function runInPool<Setup, Task, Result>(
  work: Work<Setup, Task, Result>,
  context: RunContext,
): Promise<void> {
  context.options.signal?.throwIfAborted();
  if (work.threads > 1) return runOnWorkers(work, context);
  const doTask = work.job.prepare(work.setup, nestedContext(context, work.progress));
  for (const task of work.tasks) {
    work.onResult(await doTask(task), task);
    await context.checkpoint(work.progress);
  }
}

async function unwrap(answer: ReturnType<PoolWorkerApi["run"]>): Promise<unknown> {
  const outcome = await answer;
  if ("problems" in outcome) throw new DesignError(outcome.problems);
  return outcome.result;
}

function deadWorker(cause: string, analysis: string): DesignError {
  const message = `A worker thread stopped in the middle of the run: ${cause.replace(/\.$/, "")}. Try fewer workers.`;
  return new DesignError([error("worker-died", message, { analysis })]);
}

async function runOnWorkers<Setup, Task, Result>(
  { job, setup, threads: count, tasks, onResult, progress }: Work<Setup, Task, Result>,
  context: RunContext,
): Promise<void> {
  const { signal } = context.options;
  const queue = tasks[Symbol.iterator]();
  const threads: Thread[] = [];
  let ended = false;
  let interrupt: (reason: unknown) => void;
  const interrupted = new Promise<never>((_, reject) => (interrupt = reject));
  const onAbort = (): void => interrupt(signal?.reason);

  async function keepBusy(): Promise<void> {
    const thread = startThread((cause) => interrupt(deadWorker(cause, context.name)));
    threads.push(thread);
    const worker = wrap<PoolWorkerApi>(thread.endpoint);
    await unwrap(worker.prepare(job.name, setup, context.name));
    for (let next = queue.next(); !next.done; next = queue.next()) {
      const result = (await unwrap(worker.run(next.value))) as Result;
      if (ended) return;
      onResult(result, next.value);
      await context.checkpoint(progress);
    }
  }

  signal?.addEventListener("abort", onAbort);
  try {
    await Promise.race([interrupted, Promise.all(Array.from({ length: count }, keepBusy))]);
  } finally {
    ended = true;
    signal?.removeEventListener("abort", onAbort);
    for (const thread of threads) thread.stop();
  }
}
