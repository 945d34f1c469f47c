import type { Complex, ComplexArray } from "../complex.ts";

/** One response: exp(−s·delay) · (constant + s·slope + Σ residues[n] / (s − poles[n])). */
interface RationalElement {
  residues: Complex[];
  constant: Complex;
  /** Zero unless the fit was asked for `proportional`. */
  slope: number;
  /** In s. */
  delay: number;
}

/**
 * Responses with shared poles, in s = sign · i2π(f − centre). With either sign s stands for d/dt, so each
 * pole is a state x′ = p·x + u of the signal, or of its envelope about the centre.
 */
export interface RationalModel {
  /** In rad/s. A real model lists both poles of a conjugate pair, one after the other. */
  poles: Complex[];
  elements: RationalElement[];
  /** In Hz. Zero for a real model. */
  centre: number;
  /** +1 for electrical data, exp(+jωt), and −1 for optical data, exp(−iωt). */
  sign: 1 | -1;
  /** Whether a real input gives a real output. */
  real: boolean;
}

export interface FitData {
  /** In Hz, rising or falling. */
  frequency: Float64Array;
  responses: readonly ComplexArray[];
  sign: 1 | -1;
  /** Given for complex baseband data, whose poles are unpaired. Without it the system is real. */
  centre?: number;
}

export interface FitOptions {
  /** The number of poles. Without it the order rises until the error is within `tolerance`. */
  order?: number;
  /** The most poles that the automatic order tries. 60 by default. */
  maxOrder?: number;
  /** The RMS error to reach, over all responses and points. 1e-4 by default. */
  tolerance?: number;
  /** "auto", the default, takes a delay out of each response. A list gives them, in s. */
  delays?: "auto" | "none" | readonly number[];
  /** Automatic delays are rounded down to a multiple of this, in s. */
  delayStep?: number;
  /** Adds a term in s, as an admittance may need. */
  proportional?: boolean;
  /** One weight a frequency, on the error. */
  weights?: Float64Array;
}

export interface FitError {
  rms: number;
  max: number;
}

export interface RationalFit {
  model: RationalModel;
  error: FitError;
  /** Whether the error is within the tolerance. */
  converged: boolean;
}

/** Where each response stands in the S matrix. One that holds both ways has two places. */
export type MatrixPlaces = readonly (readonly { row: number; column: number }[])[];

export interface Passivity {
  passive: boolean;
  /** The largest singular value at any frequency, in the band or out of it, and where it is, in Hz. */
  gain: number;
  frequency: number;
}

export interface PassivityRepair {
  model: RationalModel;
  before: Passivity;
  after: Passivity;
  /** The repaired model against the data. */
  error: FitError;
  /** What the repair cost: the repaired model against the model as it was, at the data's frequencies. */
  change: FitError;
}
