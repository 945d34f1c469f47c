import { availableParallelism } from "node:os";
import { provideNodeWorkers } from "../library/threads.ts";
import type { Arguments, Option } from "./command.ts";

/** Each thread holds its own copy of the circuit, so more than this must be asked for. */
const DEFAULT_WORKERS = 8;

export const WORKERS_OPTION: Option = {
  name: "workers",
  value: "N",
  help: `Threads to use (default: one a core, up to ${DEFAULT_WORKERS})`,
};

/** The number of threads that a command may use. From here on they can be started. */
export async function allowWorkers(args: Arguments): Promise<number> {
  const workers = args.integer("workers", 1, 256) ?? Math.min(availableParallelism(), DEFAULT_WORKERS);
  await provideNodeWorkers();
  return workers;
}
