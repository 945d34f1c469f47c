import type { Remote } from "comlink";
import type { WaveApi } from "../../../../workers/wave.ts";
import { WorkerClient } from "../../engine/worker-client.ts";
import { runTask } from "../files/tasks.ts";

export const newWaveWorker = (): WorkerClient<WaveApi> =>
  new WorkerClient<WaveApi>(
    () => new Worker(new URL("../../../../workers/wave.ts", import.meta.url), { type: "module" }),
  );

/** One call, with progress and a Cancel button. Gives nothing if it is cancelled. */
export const waveTask = <T>(
  title: string,
  work: (api: Remote<WaveApi>) => Promise<T>,
): Promise<T | undefined> =>
  runTask(title, ({ signal }) => {
    const worker = newWaveWorker();
    signal.addEventListener("abort", () => worker.stop());
    return worker.call(work);
  });
