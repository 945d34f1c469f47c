import { Worker } from "node:worker_threads";

/** For tests: a Node worker that runs a TypeScript file without a build. */
export function sourceWorker(file: URL): Worker {
  const script = `import("tsx/esm/api").then(({ register }) => (register(), import(${JSON.stringify(file.href)})))`;
  return new Worker(script, { eval: true, workerData: "pool" });
}
