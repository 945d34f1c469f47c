import type { StoredSData } from "../../design/data-schema.ts";
import type { Grid } from "../../design/grid.ts";
import type { Estimate } from "../../device/wave/estimate.ts";
import type { FieldMap } from "../../device/wave/maps.ts";
import type { WavePort } from "../../device/wave/ports.ts";
import type { ComplexArray } from "../../numerics/complex.ts";
import type { AnalysisResult } from "../types.ts";
import type { InverseState } from "./inverse-settings.ts";

export interface MonitorResult {
  name: string;
  /** For each solved input, the share of its power that crosses towards the positive side, over the grid. */
  power: Record<string, Float64Array>;
}

/** |S|² at one wavelength, in µm, keyed as `s` is. */
export interface Spot {
  wavelength: number;
  powers: Record<string, number>;
}

/** What the 2D and the 3D solver both return. */
export interface DeviceResult extends AnalysisResult, Grid {
  cell: string;
  ports: WavePort[];
  /** The waves that were sent in. */
  inputs: string[];
  /** Keyed "P0@0->P1@0", as a spectrum's. An element that was neither solved nor implied is absent. */
  s: Record<string, ComplexArray>;
  /** The real effective index of each mode at the field's wavelength, keyed by wave. */
  indices: Record<string, number>;
  /** In 2D, at the field's wavelength. It comes with the field, before the rest of the band. */
  spot?: Spot;
  /** The main plane first, then the monitors'. There are none with `field_points` 0. */
  maps: FieldMap[];
  monitors: MonitorResult[];
  estimate: Estimate;
  exportFields: boolean;
  /** To keep in the design's `data`, under the analysis's name. It is absent if the grid is too sparse. */
  data?: StoredSData;
}

export interface Wave2dResult extends DeviceResult {
  type: "wave_2d";
  view: "top" | "side";
  polarization: "te" | "tm";
  /** The wavelengths that were solved, in µm. The others are interpolated. */
  solved: number[];
}

export interface InverseVariable {
  parameter: string;
  /** Either may be infinite. */
  min: number;
  max: number;
  start: number;
  best: number;
  /** Of the objective at the start, by the adjoint method, and by finite differences with `check_gradient`. */
  gradient?: number;
  difference?: number;
}

/** The geometry in the plane of the solve. */
export interface Shapes {
  axes: FieldMap["axes"];
  outlines: FieldMap["outlines"];
}

/** Partial results have the same form, and come after every step. */
export interface InverseResult extends AnalysisResult {
  type: "inverse_design";
  /** The wave_2d analysis. */
  solve: string;
  cell: string;
  /** The steps asked for. The history has one more entry when all are done, as it starts with the start. */
  steps: number;
  /** Why it ended. It is absent while it runs. */
  ended?: "steps" | "converged";
  variables: InverseVariable[];
  /** Give it as `resume` to go on. It holds the history, and the best step. */
  state: InverseState;
  /** The terms' elements, such as "fiber@0->P0@0", and the objective's wavelengths in µm. */
  elements: string[];
  wavelengths: number[];
  shapes: { start: Shapes; latest: Shapes; best: Shapes };
  /** The solve of the start, and at the end that of the best design. */
  before: Wave2dResult;
  after?: Wave2dResult;
}
