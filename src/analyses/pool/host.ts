import type { Endpoint } from "comlink";
import { messageOf } from "../../design/problem.ts";

/** What the pool needs of a Node `Worker` or `MessagePort`. */
interface NodePort {
  postMessage(message: unknown): void;
  on(event: string, listener: (value: unknown) => void): unknown;
  off(event: string, listener: (value: unknown) => void): unknown;
}

interface WebWorker extends Endpoint {
  terminate(): void;
}

type AnyWorker = WebWorker | (NodePort & { terminate(): unknown });

export interface Thread {
  endpoint: Endpoint;
  stop(): void;
}

let spawn: (() => AnyWorker) | undefined;

/**
 * Tells the pool how to start a worker. Call it once, before any run. Until then, and whatever
 * `RunOptions.workers` asks for, all work is done on the calling thread.
 *
 * In Node, with `workers/pool-node.ts` bundled as `pool-worker.js` and `Worker` from "node:worker_threads":
 *
 *     provideWorkers(() => new Worker(new URL("./pool-worker.js", import.meta.url)));
 *
 * In a browser, from a file in `workers/`:
 *
 *     provideWorkers(() => new Worker(new URL("./pool-browser.ts", import.meta.url), { type: "module" }));
 */
export function provideWorkers(spawner: (() => AnyWorker) | undefined): void {
  spawn = spawner;
}

export const canStartThreads = (): boolean => spawn !== undefined;

/** Comlink's own adapter is in a file that Node cannot import by the same name as the bundler. */
export function nodeEndpoint(port: NodePort): Endpoint {
  const wrapped = new WeakMap<object, (data: unknown) => void>();
  return {
    postMessage: (message) => port.postMessage(message),
    addEventListener(type, listener) {
      const forward = (data: unknown): void => (listener as (event: object) => void)({ data });
      wrapped.set(listener, forward);
      port.on(type, forward);
    },
    removeEventListener: (type, listener) => void port.off(type, wrapped.get(listener)!),
  };
}

/** `onDeath` gets the cause, if the worker ends by itself or cannot be loaded. */
export function startThread(onDeath: (cause: string) => void): Thread {
  const worker = spawn!();
  const stop = (): void => void worker.terminate();
  if ("on" in worker) {
    worker.on("error", (caught) => onDeath(messageOf(caught)));
    worker.on("exit", (code) => onDeath(`it ended with code ${String(code)}`));
    return { endpoint: nodeEndpoint(worker), stop };
  }
  worker.addEventListener("error", (event) => {
    // Otherwise the error would also be raised in the thread that owns the pool.
    event.preventDefault();
    onDeath((event as { message?: string }).message ?? "its script could not be loaded");
  });
  return { endpoint: worker, stop };
}
