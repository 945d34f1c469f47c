import type { MeasurementsApi } from "../../../../workers/measurements.ts";
import { WorkerClient } from "../../engine/worker-client.ts";

export const measurementsWorker = new WorkerClient<MeasurementsApi>(
  () => new Worker(new URL("../../../../workers/measurements.ts", import.meta.url), { type: "module" }),
);
