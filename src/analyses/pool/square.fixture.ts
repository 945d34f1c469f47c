import { parentPort, threadId, workerData } from "node:worker_threads";
import { fail } from "../../design/problem.ts";
import { nodeEndpoint } from "./host.ts";
import type { Job } from "./job.ts";
import { serveJobs } from "./serve.ts";

/** For tests: a job whose tasks can also go wrong in each way. */
export const square: Job<number, number | "refuse" | "exit" | "hang", { value: number; threadId: number }> = {
  name: "square",
  prepare: (offset) => (task) => {
    if (task === "refuse") fail("refused", "Not this one.", { setting: "x" });
    if (task === "exit") process.exit(3);
    if (task === "hang") for (;;);
    return { value: offset + Number(task) ** 2, threadId };
  },
};

if (workerData === "pool") serveJobs([square], nodeEndpoint(parentPort!));
