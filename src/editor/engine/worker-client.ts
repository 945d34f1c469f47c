import { type Remote, wrap } from "comlink";
import { DesignError, type Problem, error, messageOf } from "../../design/problem.ts";
import { toast } from "../state/messages.ts";
import "./transfer-errors.ts";

export class Stopped extends Error {
  override readonly name = "Stopped";
}

/** A worker that starts on first use, and again after it has died or been stopped. */
export class WorkerClient<Api> {
  private running: { worker: Worker; api: Remote<Api>; waiting: Set<(reason: Error) => void> } | undefined;

  /** `greet` is called with each new worker, before any other call. */
  constructor(
    private readonly spawn: () => Worker,
    private readonly greet?: (api: Remote<Api>) => unknown,
  ) {}

  private start(): NonNullable<WorkerClient<Api>["running"]> {
    const worker = this.spawn();
    worker.addEventListener("error", (event) => {
      event.preventDefault();
      const reason = event.message ? `: ${event.message}` : "";
      const message = `The solver stopped unexpectedly${reason}. Your design is safe, and the next run starts a new one.`;
      // The run that fails may be overtaken at once, and its error with it.
      toast(message, "warning");
      this.stop(new Error(message));
    });
    const api = wrap<Api>(worker);
    this.greet?.(api);
    return { worker, api, waiting: new Set() };
  }

  call<T>(work: (api: Remote<Api>) => Promise<T>): Promise<T> {
    const { api, waiting } = (this.running ??= this.start());
    return new Promise<T>((resolve, reject) => {
      waiting.add(reject);
      void work(api)
        .then(resolve, reject)
        .finally(() => waiting.delete(reject));
    });
  }

  /** Ends the worker at once. Calls that wait on it fail with `reason`. */
  stop(reason: Error = new Stopped("Cancelled.")): void {
    this.running?.worker.terminate();
    this.running?.waiting.forEach((reject) => reject(reason));
    this.running = undefined;
  }
}

/** What to show for a failed call, whether the fault is in the design or in the program. */
export const problemsOfFailure = (caught: unknown): Problem[] =>
  caught instanceof DesignError ? caught.problems : [error("failure", messageOf(caught))];
