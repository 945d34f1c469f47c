import type { Progress, RunOptions } from "../analyses/types.ts";
import { fail } from "../design/problem.ts";
import { printError, printable } from "./terminal.ts";

const CLEAR_LINE = "\r\u001B[K";

/** A terminal has one line rewritten often. A log gets a line now and then, ever more rarely. */
function progressPrinter(): (progress: Progress) => void {
  const { isTTY, columns } = process.stderr;
  let pause = isTTY ? 100 : 500;
  let due = performance.now() + pause;
  let last = "";
  return ({ fraction, message }) => {
    if (performance.now() < due || fraction >= 1) return;
    const line = `${String(Math.floor(100 * fraction)).padStart(3)}% ${message}`;
    if (line === last) return;
    last = line;
    if (isTTY) process.stderr.write(CLEAR_LINE + printable(line).slice(0, (columns || 80) - 1));
    else {
      printError([line]);
      pause = Math.min(2 * pause, 60_000);
    }
    due = performance.now() + pause;
  };
}

/** Runs long work with progress on stderr, and cancels it on Ctrl+C. At other times Ctrl+C just ends the process. */
export async function withProgress<T>(work: (options: RunOptions) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const cancel = (): void => controller.abort();
  process.once("SIGINT", cancel);
  try {
    const result = await work({ signal: controller.signal, onProgress: progressPrinter() });
    // A signal that came during the last stretch of work is delivered by the second turn of the loop.
    for (let turn = 0; turn < 2; turn++) await new Promise(setImmediate);
    controller.signal.throwIfAborted();
    return result;
  } catch (caught) {
    if (controller.signal.aborted) fail("cancelled", "Cancelled.");
    throw caught;
  } finally {
    process.off("SIGINT", cancel);
    if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
  }
}
