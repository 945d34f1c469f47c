import type { Grid } from "../../design/grid.ts";
import type { Histogram } from "../../numerics/statistics.ts";
import type { AnalysisResult, Shard } from "../types.ts";
import type { Study } from "./study.ts";
import type { Remark } from "./tally.ts";

export interface Bands {
  /** How many samples they come from. */
  samples: number;
  /** Power, as a ratio. `percentiles` has a curve for each of the result's, or none before any sample. */
  elements: { name: string; nominal: Float64Array; percentiles: Float64Array[] }[];
}

interface Spread {
  mean: number;
  std: number;
  min: number;
  max: number;
  percentiles: number[];
  histogram: Histogram;
}

export type MetricDistribution = Study["metrics"][number] & {
  /** The samples in which it could be measured. */
  measured: number;
  /** Null when there are none. */
  spread: Spread | null;
};

export interface Yield {
  passed: number;
  /** Samples that failed, or that lack a spec's metric, count here and do not pass. */
  total: number;
  confidence: number;
  /** Null for corners, which are no random sample of what is made. */
  interval: [number, number] | null;
  specs: (Study["specs"][number] & { passed: number })[];
}

export interface Effect {
  target: string;
  /** The share of the variance that this variable explains by itself, from 0 to 1. */
  share: number;
  /** Pearson's r, whose sign tells which way it acts. */
  correlation: number;
}

export interface Ranking {
  /** What is explained: a metric, whether a sample passes, or how far its spectrum is from the nominal one. */
  of: "metric" | "yield" | "spectrum";
  name: string;
  /** Largest first. */
  effects: Effect[];
}

/** One entry in each list for each sample that has been run. */
export interface SampleTable {
  /** Counted from 1. */
  number: Uint32Array;
  failed: Uint8Array;
  /** Whether it meets every spec. */
  passed: Uint8Array;
  /** The root mean square of its power less the nominal power. NaN if its spectrum was not kept. */
  departure: Float64Array;
  /** By target. */
  values: Record<string, Float64Array>;
  /** By name. NaN where a sample has none. */
  metrics: Record<string, Float64Array>;
}

/** What a merge needs beside the table of samples. */
interface ShardData extends Shard {
  /** Stands for the design and the analysis. */
  fingerprint: string;
  study: Study;
  remarks: Remark[];
  power: Float32Array[];
}

export interface MonteCarloResult extends AnalysisResult, Grid {
  type: "monte_carlo";
  method: Study["method"];
  seed: number;
  /** The samples in the whole run. A partial result or a shard holds fewer. */
  planned: number;
  percentiles: number[];
  variables: Study["variables"];
  samples: SampleTable;
  bands: Bands;
  distributions: MetricDistribution[];
  /** Null when there are no specs. */
  yield: Yield | null;
  ranking: Ranking[];
  shard?: ShardData;
}
