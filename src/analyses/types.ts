import type { z } from "zod";
import type { Problem } from "../design/problem.ts";
import type { Design } from "../design/schema.ts";

export interface Progress {
  /** From 0 to 1. */
  fraction: number;
  /** What is being done, such as "Sample 40 of 200". */
  message: string;
  /** The result so far, from analyses that stream. */
  partial?: AnalysisResult;
}

/** One part of a run that is spread over machines. `index` counts from 1, as in `--shard 1/8`. */
export interface Shard {
  index: number;
  count: number;
}

export interface RunOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Threads to use. With 1, the default, all runs on the calling thread. */
  workers?: number;
  /** Runs only this part of a Monte Carlo analysis. `mergeShards` joins the parts. */
  shard?: Shard;
}

export interface RunContext {
  /** The analysis's name in the design. */
  name: string;
  options: RunOptions;
  /**
   * Call it often in long work. Every few tens of milliseconds it reports progress and lets other tasks
   * run; in between it costs nothing. It throws when the run is cancelled.
   */
  checkpoint(progress: () => Progress): Promise<void> | undefined;
}

/** What every analysis returns, beside its own fields. It can be sent between threads. */
export interface AnalysisResult {
  type: string;
  /** A metric that could not be measured is null, with a warning that says why. */
  metrics: Record<string, number | number[] | null>;
  /** The unit of each metric that has one, such as "nm" or "dB". Sweeps put it on their axes. */
  units?: Record<string, string>;
  warnings: string[];
  /** The warnings again, and notes, each with its place. */
  problems: Problem[];
}

/** A table for people. Its cells are formatted already. */
export interface Table {
  title?: string;
  columns: string[];
  rows: string[][];
}

export interface Analysis<Settings = unknown, Result extends AnalysisResult = AnalysisResult> {
  /** Its `type` in design files. */
  type: string;
  title: string;
  schema: z.ZodType<Settings>;
  /** Whether it honours `RunOptions.shard`. */
  shardable?: boolean;
  run(design: Design, settings: Settings, context: RunContext): Promise<Result>;
  /** The analysis's own fields for `--json`, as plain data. `metrics` and `warnings` are added to them. */
  toJson(result: Result): Record<string, unknown>;
  /** What the CLI prints for people, beside the metrics. */
  summary(result: Result): Table[];
}
