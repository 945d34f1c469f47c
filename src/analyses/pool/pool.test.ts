import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { beforeEach, describe, expect, it } from "vitest";
import { addComponent, findComponent } from "../../components/registry.ts";
import { emptyDesign } from "../../design/empty.ts";
import { createContext } from "../context.ts";
import { provideWorkers } from "./host.ts";
import { countThreads, runInPool } from "./pool.ts";
import { sourceWorker } from "./source-worker.fixture.ts";
import { square } from "./square.fixture.ts";

let exits;
beforeEach(() => {
  exits = [];
  provideWorkers(() => {
    const worker = sourceWorker(new URL("./square.fixture.ts", import.meta.url));
    exits.push(once(worker, "exit"));
    return worker;
  });
});

async function run(tasks, threads, options = {}, onResult = () => {}) {
  const results = new Map();
  const keep = (result, task) => {
    results.set(task, result);
    onResult();
  };
  const progress = () => ({ fraction: 0, message: "" });
  const work = { job: square, setup: 100, threads, tasks, onResult: keep, progress };
  await runInPool(work, createContext("test", options));
  return results;
}

describe("the pool", () => {
  it("does every task, on the calling thread or on workers that it then stops", async () => {
    const [here, there] = [await run([1, 2, 3, 4], 1), await run([1, 2, 3, 4], 2)];
    for (const results of [here, there])
      expect([1, 2, 3, 4].map((task) => results.get(task).value)).toEqual([101, 104, 109, 116]);
    expect(there.get(1).threadId).not.toBe(here.get(1).threadId);
    expect(await Promise.all(exits)).toHaveLength(2);
  });

  it("passes on a fault of the design with its place", async () => {
    await expect(run([1, "refuse"], 2)).rejects.toMatchObject({
      name: "DesignError",
      problems: [{ code: "refused", place: { setting: "x" } }],
    });
  });

  it("stops a busy worker when the run is cancelled", async () => {
    const controller = new AbortController();
    const running = run(["hang", 1], 2, { signal: controller.signal }, () => controller.abort());
    await expect(running).rejects.toMatchObject({ name: "AbortError" });
    expect(await Promise.all(exits)).toHaveLength(2);
  });

  it("says so when a worker dies or cannot be loaded", async () => {
    await expect(run(["exit"], 2)).rejects.toThrow(/worker thread stopped.*code 3/);
    provideWorkers(() => new Worker(new URL("./absent.js", import.meta.url)));
    await expect(run([1], 2)).rejects.toThrow(/worker thread stopped.*absent\.js/);
  });

  it("uses no more threads than tasks, and only the calling one for a registered component", () => {
    const count = (design, workers, tasks) => countThreads(design, createContext("test", { workers }), tasks);
    expect([count(emptyDesign(), 4, 9), count(emptyDesign(), 4, 2)]).toEqual([4, 2]);
    expect(() => count(emptyDesign(), 0, 9)).toThrow(/whole number from 1/);
    addComponent({ ...findComponent("waveguide"), name: "mine" });
    const subcircuits = { inner: { instances: { a: { component: "mine" } } } };
    expect(count({ ...emptyDesign(), subcircuits }, 4, 9)).toBe(1);
  });
});
