import type { Complex } from "../../numerics/complex.ts";
import type { Stamp } from "../lumped/types.ts";
import type { Component, Scatter, Settings } from "../types.ts";

export interface Pulse {
  shape: string;
  /** The power's full width at half its peak, the time of the first peak, and the period or 0, in s. */
  width: number;
  delay: number;
  period: number;
  chirp: number;
}

export interface Light {
  kind: "light";
  /** In Hz, with the detuning. */
  frequency: number;
  detuning: number;
  mode: number;
  power: number;
  phase: number;
  linewidth: number;
  /** Relative intensity noise, one-sided, in 1/Hz. */
  rin: number;
  pulse?: Pulse;
}

export interface Pattern {
  shape: "pattern";
  symbolRate: number;
  order: number;
  levels: number;
  swing: number;
  riseTime: number;
  jitter: number;
  /** Picks the place where the sequence starts. */
  seed?: number;
}

export interface Points {
  time: Float64Array;
  value: Float64Array;
}

/** What a source adds to its bias. Rise times are from 10% to 90%. */
export type Waveform =
  | { shape: "sine"; amplitude: number; frequency: number; phase: number }
  | { shape: "step"; amplitude: number; delay: number; riseTime: number }
  | ({ shape: "points"; repeat: boolean } & Points)
  | Pattern;

/** Its stamp has the input "drive", which gets `scale` times the level. */
export interface VoltageSource {
  kind: "voltage";
  bias: number;
  scale: number;
  waveform?: Waveform;
}

/** A travelling-wave electrode at one frequency. */
export interface Electrode {
  length: number;
  index: Complex;
  /** In dB/µm. */
  loss: number;
  z0: Complex;
  load: Complex;
  /** Absent when it is that of the network at the port. */
  source?: Complex;
  /** The resistance with which the part's stamp loads the port. */
  stamped: number;
}

/** Its stamp has the output "drive". */
export interface Modulator {
  kind: "modulator";
  /** Of a first-order low-pass on the drive, in s. */
  timeConstant: number;
  /** `at` gets the part's settings at an electrical frequency. */
  electrode?: { at(settings: Settings): Electrode; taps: number };
}

/** Its stamp has the input "current". */
export interface Detector {
  kind: "detector";
  responsivity(settings: Settings): number;
  darkCurrent: number;
  /** In Hz, or 0 for no limit. */
  bandwidth: number;
  shotNoise: boolean;
  /** One-sided, in A²/Hz. */
  thermalNoise: number;
}

export interface Filter {
  family: string;
  order: number;
  highPass: boolean;
  cutoff: number;
}

/** A one-way electrical block. Its stamp has the output "input", and the input "drive", which gets `scale` times the level. */
export interface Stage {
  kind: "stage";
  gain: number;
  scale: number;
  /** The level that the output cannot pass, in V. */
  saturation: number;
  /** At the input, one-sided, in V²/Hz. */
  noise: number;
  filter?: Filter;
}

export type Activity = Light | VoltageSource | Modulator | Detector | Stage;

/** A part that does more in time than its S elements and its stamp tell. */
export interface ActiveComponent extends Component {
  stamp?(settings: Settings, stamp: Stamp): void;
  activity(settings: Settings, refuse: Scatter["refuse"]): Activity;
}

export const isActive = (component: Component): component is ActiveComponent => "activity" in component;
