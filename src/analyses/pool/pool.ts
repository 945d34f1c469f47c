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

interface PoolOptions<Setup, Task, Result> {
  job: Job<Setup, Task, Result>;
  setup: Setup;
  /** From `countThreads`. */
  threads: number;
  progress: () => Progress;
  /** Gets what tasks report while they run. Progress is then reported too. */
  onReport?: (news: unknown) => void;
}

/**
 * Does all the tasks. They are read one at a time, as threads come free, so a generator can act on the
 * results so far. Results come in the order in which they are finished. Await one call before the next.
 */
export type RunTasks<Task, Result> = (
  tasks: Iterable<Task>,
  onResult: (result: Result, task: Task) => void,
) => Promise<void>;

/** Keeps threads ready while `body` runs. However it ends, by an error or a cancel too, they are stopped. */
export async function withPool<Setup, Task, Result>(
  { job, setup, threads: count, progress, onReport }: PoolOptions<Setup, Task, Result>,
  context: RunContext,
  body: (runTasks: RunTasks<Task, Result>) => Promise<void>,
): Promise<void> {
  const { signal } = context.options;
  signal?.throwIfAborted();
  const threads: Thread[] = [];
  let ended = false;
  let interrupt: (reason: unknown) => void;
  const interrupted = new Promise<never>((_, reject) => (interrupt = reject));
  const onAbort = (): void => interrupt(signal?.reason);

  async function hear(news: unknown): Promise<void> {
    onReport?.(news);
    await context.checkpoint(progress);
  }

  async function startWorker(): Promise<(task: Task) => Promise<Result>> {
    const thread = startThread((cause) => interrupt(deadWorker(cause, context.name)));
    threads.push(thread);
    thread.endpoint.addEventListener("message", (event) => {
      const { data } = event as unknown as { data: object };
      if (!ended && "news" in data) hear(data.news).catch(interrupt);
    });
    const worker = wrap<PoolWorkerApi>(thread.endpoint);
    await unwrap(worker.prepare(job.name, setup, context.name));
    return (task) => unwrap(worker.run(task)) as Promise<Result>;
  }

  async function work(): Promise<void> {
    const doers =
      count > 1
        ? await Promise.all(Array.from({ length: count }, startWorker))
        : [job.prepare(setup, nestedContext(context, progress), onReport)];
    await body(async (tasks, onResult) => {
      const queue = tasks[Symbol.iterator]();
      const keepBusy = async (doTask: (typeof doers)[number]): Promise<void> => {
        for (let next = queue.next(); !next.done; next = queue.next()) {
          const result = await doTask(next.value);
          if (ended) return;
          onResult(result, next.value);
          await context.checkpoint(progress);
        }
      };
      await Promise.all(doers.map(keepBusy));
      // The caller has had its error already, so `body` must not go on.
      if (ended) throw new Error("The pool has stopped.");
    });
  }

  signal?.addEventListener("abort", onAbort);
  try {
    await Promise.race([interrupted, work()]);
  } finally {
    ended = true;
    signal?.removeEventListener("abort", onAbort);
    for (const thread of threads) thread.stop();
  }
}

interface Work<Setup, Task, Result> extends PoolOptions<Setup, Task, Result> {
  tasks: Iterable<Task>;
  onResult: (result: Result, task: Task) => void;
}

/** For work that is one list of tasks. */
export const runInPool = <Setup, Task, Result>(
  work: Work<Setup, Task, Result>,
  context: RunContext,
): Promise<void> => withPool(work, context, (runTasks) => runTasks(work.tasks, work.onResult));

async function unwrap(answer: ReturnType<PoolWorkerApi["run"]>): Promise<unknown> {
  const outcome = await answer;
  if ("problems" in outcome) throw new DesignError(outcome.problems);
  return outcome.result;
}

function deadWorker(cause: string, analysis: string): DesignError {
  const message = `A worker thread stopped in the middle of the run: ${cause.replace(/\.$/, "")}. Try fewer workers.`;
  return new DesignError([error("worker-died", message, { analysis })]);
}
