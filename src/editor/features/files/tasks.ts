import { create } from "zustand";
import type { FilesApi } from "../../../../workers/files.ts";
import { Stopped, WorkerClient } from "../../engine/worker-client.ts";

interface Task {
  message: string;
  fraction?: number;
  cancel: () => void;
}

/** The reading and writing of files that is under way. */
export const useTasks = create<{ tasks: ReadonlyMap<number, Task> }>(() => ({ tasks: new Map() }));

export const newFilesWorker = (): WorkerClient<FilesApi> =>
  new WorkerClient<FilesApi>(
    () => new Worker(new URL("../../../../workers/files.ts", import.meta.url), { type: "module" }),
  );

export interface TaskTools {
  worker: WorkerClient<FilesApi>;
  signal: AbortSignal;
  report: (message: string, fraction?: number) => void;
}

let lastId = 0;

/** Shows progress and a Cancel button while `work` runs with a worker of its own. Gives nothing if it is cancelled. */
export async function runTask<T>(
  title: string,
  work: (tools: TaskTools) => Promise<T>,
): Promise<T | undefined> {
  const [id, worker, controller] = [++lastId, newFilesWorker(), new AbortController()];
  const { signal } = controller;
  function cancel(): void {
    controller.abort(new Stopped("Cancelled."));
    worker.stop();
    useTasks.setState(({ tasks }) => ({ tasks: new Map([...tasks].filter(([other]) => other !== id)) }));
  }
  function report(message: string, fraction?: number): void {
    if (signal.aborted) return;
    useTasks.setState(({ tasks }) => ({ tasks: new Map(tasks).set(id, { message, fraction, cancel }) }));
  }
  report(title);
  try {
    const result = await work({ worker, signal, report });
    return signal.aborted ? undefined : result;
  } catch (caught) {
    if (signal.aborted) return undefined;
    throw caught;
  } finally {
    cancel();
  }
}
