import { LIMITS } from "../design/limits.ts";
import * as C from "../numerics/complex.ts";
import type { Complex } from "../numerics/complex.ts";
import type { Parameter, SampledCurve, Scatter, Settings } from "./types.ts";

export const amplitudeOfLoss = (decibels: number): number => 10 ** (-decibels / 20);

export const MODES: Parameter = {
  name: "modes",
  unit: "",
  kind: "integer",
  derived: "the length of the per-mode lists, or 1",
  min: 1,
  max: LIMITS.modes,
  help: "Number of modes at each port.",
  advanced: true,
  shared: true,
};

export const REFERENCE_FREQUENCY: Parameter = {
  name: "reference_frequency",
  unit: "Hz",
  derived: "the centre of the grid",
  // A bare 1550, 1.55 or 193.4 is a wavelength or terahertz that has lost its unit.
  min: 1e6,
  help: "Frequency at which the indices hold. A wavelength such as 1550 nm may be typed.",
  advanced: true,
};

export const INSERTION_LOSS: Parameter = {
  name: "insertion_loss",
  unit: "dB",
  default: 0,
  help: "Power lost on the way through.",
};

/** The amplitude that `insertion_loss` leaves. */
export function insertionAmplitude(settings: Settings, scatter: Scatter): number {
  const amplitude = amplitudeOfLoss(settings.real("insertion_loss"));
  if (amplitude > 1) scatter.checkGain();
  return amplitude;
}

/** The amplitude of an unwanted path that lies `name` decibels down, or zero when that is not set. */
export const leakage = (settings: Settings, name: string): number =>
  settings.given(name) ? amplitudeOfLoss(settings.real(name)) : 0;

export const sampled = (at: (frequency: number) => Complex): SampledCurve => ({
  kind: "sampled",
  fill(frequency, out) {
    for (let i = 0; i < frequency.length; i++) ({ re: out.re[i], im: out.im[i] } = at(frequency[i]));
  },
});

/** A lossless 2 × 2 splitter times `amplitude`: √(1 − x) straight on, and i√x across. */
export function splitTwoByTwo(scatter: Scatter, crossed: number, amplitude: number): void {
  const bar = C.complex(amplitude * Math.sqrt(1 - crossed));
  const cross = C.complex(0, amplitude * Math.sqrt(crossed));
  scatter.both("P0", "P2", bar);
  scatter.both("P1", "P3", bar);
  scatter.both("P0", "P3", cross);
  scatter.both("P1", "P2", cross);
}

export const SPLIT_RATIO: Parameter = {
  name: "ratio",
  unit: "",
  default: 0.5,
  min: 0,
  max: 1,
  help: "Share of the power from P0 that goes to P1.",
};

export function splitOneByTwo(settings: Settings, scatter: Scatter): void {
  const [ratio, amplitude] = [settings.real("ratio"), insertionAmplitude(settings, scatter)];
  scatter.both("P0", "P1", C.complex(amplitude * Math.sqrt(ratio)));
  scatter.both("P0", "P2", C.complex(amplitude * Math.sqrt(1 - ratio)));
}

/** Reads a comma-separated list of port names, leaving out blanks and repeats. */
export const portNames = (list: unknown): string[] =>
  typeof list === "string" ? [...new Set(list.split(",").map((name) => name.trim()))].filter(Boolean) : [];
