import { expose } from "comlink";
import { provideWorkers } from "../src/analyses/pool/host.ts";
import { runAnalysis } from "../src/analyses/run.ts";
import type { AnalysisResult, Progress } from "../src/analyses/types.ts";
import type { Design } from "../src/design/schema.ts";
import "../src/editor/engine/transfer-errors.ts";
import "./solve-store.ts";

provideWorkers(() => new Worker(new URL("./pool-browser.ts", import.meta.url), { type: "module" }));

let running = new AbortController();

const api = {
  run(design: Design, name: string, report?: (progress: Progress) => unknown): Promise<AnalysisResult> {
    running = new AbortController();
    // One core is left for the page.
    const workers = Math.max(1, Math.min(navigator.hardwareConcurrency - 1, 8));
    return runAnalysis(design, name, {
      signal: running.signal,
      onProgress: (progress) => void report?.(progress),
      workers,
    });
  },
  cancel: (): void => running.abort(),
};

export type EngineApi = typeof api;
expose(api);
