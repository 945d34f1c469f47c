import { type Endpoint, expose } from "comlink";
import { type Problem, problemsOf } from "../../design/problem.ts";
import { createContext } from "../context.ts";
import type { AnyJob } from "./job.ts";

/** A `DesignError` would lose its problems on the way between threads, so they travel as data. */
type Outcome = { result: unknown } | { problems: Problem[] };

export interface PoolWorkerApi {
  prepare(job: string, setup: unknown, analysis: string): Promise<Outcome>;
  run(task: unknown): Promise<Outcome>;
}

async function attempt(work: () => unknown): Promise<Outcome> {
  try {
    return { result: await work() };
  } catch (caught) {
    return { problems: problemsOf(caught) };
  }
}

/** The worker's side of the pool. */
export function serveJobs(jobs: readonly AnyJob[], endpoint?: Endpoint): void {
  let work: (task: never) => unknown;
  // Comlink passes over a message that has no id.
  const report = (news: unknown): void =>
    (endpoint ?? (globalThis as unknown as Endpoint)).postMessage({ news });
  const api: PoolWorkerApi = {
    prepare: (name, setup, analysis) =>
      attempt(() => {
        const job = jobs.find((candidate) => candidate.name === name);
        if (!job) throw new Error(`The job "${name}" is not listed in the pool's jobs.`);
        work = job.prepare(setup as never, createContext(analysis), report);
      }),
    run: (task) => attempt(() => work(task as never)),
  };
  expose(api, endpoint);
}
