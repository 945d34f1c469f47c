import type { RunContext } from "../types.ts";

/**
 * A kind of work that the pool can share out. To add one, define it beside its analysis and list it in
 * `jobs.ts`. Its setup, tasks and results cross between threads, so they are plain data and typed arrays.
 */
export interface Job<Setup, Task, Result = unknown> {
  name: string;
  /**
   * Runs once on each thread, and gives the function that does one task. A result must not depend on which
   * tasks the thread did before, or the number of workers would show in it. A long task can
   * `report` plain data on its way, which reaches the pool's `onReport`.
   */
  prepare(
    setup: Setup,
    context: RunContext,
    report?: (news: unknown) => void,
  ): (task: Task) => Result | Promise<Result>;
}

export type AnyJob = Job<never, never>;
