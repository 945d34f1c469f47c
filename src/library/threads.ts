import { canStartThreads, provideWorkers } from "../analyses/pool/host.ts";

/** The worker's script lies beside the bundle. Node's module is loaded only now, so the rest runs anywhere. */
export async function provideNodeWorkers(): Promise<void> {
  if (canStartThreads()) return;
  const { Worker } = await import("node:worker_threads");
  // The caller's own flags, such as --input-type, can stop a worker from starting.
  provideWorkers(() => new Worker(new URL("./pool-worker.js", import.meta.url), { execArgv: [] }));
}
