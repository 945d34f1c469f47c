import type { LayoutApi } from "../../../../workers/layout.ts";
import { WorkerClient } from "../../engine/worker-client.ts";

export const newLayoutWorker = (): WorkerClient<LayoutApi> =>
  new WorkerClient<LayoutApi>(
    () => new Worker(new URL("../../../../workers/layout.ts", import.meta.url), { type: "module" }),
  );

/** It holds the geometry of the cell that shows. */
export const viewer = newLayoutWorker();
