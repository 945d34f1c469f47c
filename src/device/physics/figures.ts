import type { Polarization } from "../modes/wish.ts";
import type { FieldMap } from "./fields.ts";

/** The mode at 0 V and no power, with the carriers that are then there. */
export interface ModeAtRest {
  /** In µm. */
  wavelength: number;
  polarization: Polarization;
  nEff: number;
  nGroup: number;
  /** In dB/µm. */
  loss: number;
  /** In 1/K. */
  thermoOptic: number;
}

export interface ModeChange {
  deltaIndex: number;
  /** In radians, over the section's length. */
  phase: number;
  /** The whole loss, in dB/µm. */
  loss: number;
}

/** What crosses an interface: its mean over the area. Temperatures are in K, and fluxes in W/m². */
export interface HeatCrossing {
  name: string;
  temperatures: [number, number];
  /** Out of the first region, and into the second. */
  fluxes: [number, number];
}

export interface Warming {
  /** Above the ambient temperature, in K. Without a core there is no mean. */
  coreRise: number | null;
  peakRise: number;
  /** In W/µm: what the sources give, what leaves by each boundary, and what custom interfaces take. */
  balance: { sources: number; boundaries: Record<string, number>; interfaces: number };
  crossings: HeatCrossing[];
}

/** After the power is switched on. */
export interface StepResponse {
  /** What is watched. */
  of: "phase" | "core" | "peak";
  /** In s. */
  time: number[];
  /** From 0 to 1, the steady state. */
  share: number[];
  /** In s: from 10% to 90%, and from the start to 1 − 1/e. */
  riseTime: number;
  timeConstant: number;
}

/** Figures are per µm along the guide. Times the result's `length` they are totals. */
export interface BiasPoint {
  /** In V. */
  bias: number;
  /** In A/µm: into the swept contact, and into each by name. */
  current: number;
  currents: Record<string, number>;
  /** In F/µm. */
  capacitance: number;
  /** In W/µm. */
  power: number;
  warming?: Warming;
  mode?: ModeChange;
  /** A long sweep keeps them for some of its points only. Heat has a grid of its own. */
  fields?: FieldMap;
  heatFields?: FieldMap;
}

export interface PowerPoint {
  /** In W/µm. */
  power: number;
  warming: Warming;
  mode?: ModeChange;
  heatFields?: FieldMap;
}

export interface SolarPoint {
  /** In V. */
  bias: number;
  /** In A/cm² of lit area, positive when the cell gives it out. */
  current: number;
  fields?: FieldMap;
}

/** Shares of the photons at each wavelength. Internal efficiency counts only those that are absorbed. */
export interface QuantumEfficiency {
  wavelength: number[];
  external: number[];
  internal: (number | null)[];
  reflected: number[];
}

/** A quasi-static transmission line. */
export interface Line {
  /** In Ω. */
  z0: number;
  nRf: number;
  /** In F/µm and H/µm. The capacitance includes the junction's. */
  capacitance: number;
  junctionCapacitance: number;
  inductance: number;
}

/** Where a sweep gave up. The points before it are kept, and a warning says the same. */
export interface Stop {
  bias: number;
  reason: string;
}
