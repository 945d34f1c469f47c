// The library's public types. They stand apart from the engine's, which are free to change.
import type { Problem } from "../design/problem.ts";

/** A number, or an expression such as "50 + dL" or "3 dB/cm". */
export type Scalar = number | string;

/** Values over wavelength in µm. */
export interface WavelengthTable {
  wavelength: number[];
  value: Scalar[];
}

/** Values over frequency in Hz. */
export interface FrequencyTable {
  frequency: number[];
  value: Scalar[];
}

type Table = WavelengthTable | FrequencyTable;

/** A list has one entry for each mode. Null stands for the default. */
export type SettingValue = Scalar | Table | (Scalar | Table)[] | boolean | null;

export interface Instance {
  component: string;
  settings?: Record<string, SettingValue>;
  [field: string]: unknown;
}

/** A design as `parseDesign` returns it. docs/design-files.md describes every field. */
export interface Design {
  version: number;
  name: string;
  parameters: Record<string, Scalar>;
  instances: Record<string, Instance>;
  /** From "instance,port" to "instance,port". */
  connections: Record<string, string>;
  /** From each external port's name to "instance,port". */
  ports: Record<string, string>;
  analyses: Record<string, { type: string; [field: string]: unknown }>;
  [field: string]: unknown;
}

export interface Progress {
  /** From 0 to 1. */
  fraction: number;
  message: string;
}

export interface RunOptions {
  /** When it aborts, the run rejects with its reason. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Threads to use. With 1, the default, all runs on the calling thread. */
  workers?: number;
}

/** What every analysis returns. Each type adds fields of its own. */
export interface AnalysisResult {
  type: string;
  /** A metric that could not be measured is null, with a warning that says why. */
  metrics: Record<string, number | number[] | null>;
  warnings: string[];
  /** The warnings again, and notes, each with its place. */
  problems: Problem[];
  [field: string]: unknown;
}

export interface SpectrumResult extends AnalysisResult {
  type: "spectrum";
  /** In µm. */
  wavelength: Float64Array;
  /** In Hz. */
  frequency: Float64Array;
  /** Keyed "in@0->out@0". An absent element is zero. */
  s: Record<string, { re: Float64Array; im: Float64Array }>;
}

export interface ParameterDefinition {
  default: number;
  /** Written as in an expression, such as "dB/µm". Values that are typed with a unit are converted to it. */
  unit?: string;
  min?: number;
  max?: number;
}

/** Fields keyed "in->out" or "in@1->out@0". Waves go as exp(−iωt), so a delay is a positive phase. */
export type Elements = Record<string, number | { re: number; im: number }>;

export interface ComponentDefinition<Name extends string = string> {
  /** What designs give as an instance's `component`. */
  name: string;
  ports: readonly string[];
  /** The number of modes at each port. The default is 1. */
  modes?: number;
  /** Each is a default value, or that with a unit and bounds. */
  parameters?: Record<Name, number | ParameterDefinition>;
  /** Whether an element also holds the other way, unless that way is given too. The default is true. */
  reciprocal?: boolean;
  /** The S elements at one wavelength (µm) and frequency (Hz). It names the same ones at every wavelength. */
  model(point: { wavelength: number; frequency: number }, settings: Record<Name, number>): Elements;
}
