import type { FieldMap } from "../../device/wave/maps.ts";
import type { DeviceResult } from "../wave/result.ts";

/** How one pulse has died away. */
export interface Decay {
  /** Such as "P0@0". If the input takes several pulses, its parity follows: "P1@0, even in y". */
  pulse: string;
  /** In s. */
  time: number[];
  /** The energy in the grid, as a share of the most so far. */
  energy: number[];
  /** Why it ended. It is absent while it runs. */
  ended?: "decayed" | "run_time";
}

/** A partial result has `live` and `decays`, and its `s`, `maps` and `metrics` are empty. */
export interface FdtdResult extends DeviceResult {
  type: "fdtd";
  /** One for each pulse that has started. */
  decays: Decay[];
  /** The share at which a pulse ends. */
  threshold: number;
  /** In s. */
  timeStep: number;
  /** The main plane at this instant. Its one field has one component, real, whose peak so far is 1. */
  live?: { pulse: string; time: number; map: FieldMap };
  /** It was read from the design's `data`, so it has no fields, indices or decays. */
  stored?: true;
}
