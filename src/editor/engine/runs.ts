import { proxy } from "comlink";
import { create } from "zustand";
import type { EngineApi } from "../../../workers/engine.ts";
import type { AnalysisResult, Progress } from "../../analyses/types.ts";
import type { Problem } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { withoutDrawing } from "../state/solved-design.ts";
import { editorState, useEditor } from "../state/store.ts";
import { LatestOnly } from "./latest.ts";
import { WorkerClient, problemsOfFailure } from "./worker-client.ts";

export interface Run {
  status: "running" | "done" | "failed" | "cancelled";
  /** The design that was last sent. */
  asked: Design;
  progress?: Omit<Progress, "partial">;
  /** The newest result, which stays while the next is computed. */
  shown?: { design: Design; result: AnalysisResult; partial: boolean };
  errors: Problem[];
}

/** The runs of the open design, by the name of their analysis. */
export const useRuns = create<{ runs: ReadonlyMap<string, Run> }>(() => ({ runs: new Map() }));

const spawn = (): Worker =>
  new Worker(new URL("../../../workers/engine.ts", import.meta.url), { type: "module" });

/** Each analysis has a worker of its own, so that a long run holds up no other. */
class Runner {
  private readonly client = new WorkerClient<EngineApi>(spawn);
  private interrupted = false;
  readonly queue = new LatestOnly<Design>({
    run: (design) => this.run(design),
    cancel: () => {
      this.interrupted = true;
      this.client.call((api) => api.cancel()).catch(() => undefined);
    },
    kill: () => this.client.stop(),
  });

  constructor(private readonly name: string) {}

  private update(change: Partial<Run>): void {
    if (runners.get(this.name) !== this) return;
    useRuns.setState(({ runs }) => ({
      runs: new Map(runs).set(this.name, { ...runs.get(this.name)!, ...change }),
    }));
  }

  private async run(design: Design): Promise<void> {
    this.interrupted = false;
    let over = false;
    this.update({ status: "running", asked: design, progress: undefined, errors: [] });
    const onProgress = ({ partial, ...progress }: Progress): void => {
      // Progress comes by a channel of its own, and may arrive after the result.
      if (!over)
        this.update({ progress, ...(partial && { shown: { design, result: partial, partial: true } }) });
    };
    try {
      const result = await this.client.call((api) =>
        api.run(withoutDrawing(design), this.name, proxy(onProgress)),
      );
      this.update({ status: "done", shown: { design, result, partial: false } });
    } catch (caught) {
      this.update(
        this.interrupted ? { status: "cancelled" } : { status: "failed", errors: problemsOfFailure(caught) },
      );
    }
    over = true;
  }

  close(): void {
    this.queue.cancel();
    this.client.stop();
  }
}

const runners = new Map<string, Runner>();

/** `design` is for a run with settings that are not to be saved, such as where to resume. */
export function startRun(name: string, design = editorState().design): void {
  if (!runners.has(name)) runners.set(name, new Runner(name));
  runners.get(name)!.queue.submit(design);
}

export const cancelRun = (name: string): void => runners.get(name)?.queue.cancel();

/** Drops what an analysis's last run gave. */
export const forgetRun = (name: string): void =>
  useRuns.setState(({ runs }) => ({ runs: new Map([...runs].filter(([other]) => other !== name)) }));

useEditor.subscribe(({ opening, design }, before) => {
  if (opening === before.opening && design.analyses === before.design.analyses) return;
  for (const [name, runner] of runners) {
    const kept =
      Object.hasOwn(design.analyses, name) &&
      design.analyses[name].type === before.design.analyses[name]?.type;
    if (opening === before.opening && kept) continue;
    runners.delete(name);
    runner.close();
    forgetRun(name);
  }
});

/** Runs one analysis of any design, in a worker that lasts as long as the run. */
export async function runOnce(design: Design, name: string, signal?: AbortSignal): Promise<AnalysisResult> {
  const client = new WorkerClient<EngineApi>(spawn);
  signal?.addEventListener("abort", () => client.stop());
  try {
    return await client.call((api) => api.run(withoutDrawing(design), name));
  } finally {
    client.stop();
  }
}
