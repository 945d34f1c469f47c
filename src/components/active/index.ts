import type { Component } from "../types.ts";
import { cwLaser, opticalPulse } from "./lasers.ts";
import { machZehnderModulator, phaseModulator, terminatedModulator } from "./modulators.ts";
import { amplifier, electricalFilter, photodiode } from "./receivers.ts";
import { dcSource, prbsSource, sineSource, stepSource, waveformSource } from "./sources.ts";

/** Sources, modulators and receivers, in the palette's order. */
export const ACTIVE: readonly Component[] = [
  cwLaser,
  opticalPulse,
  prbsSource,
  sineSource,
  stepSource,
  dcSource,
  waveformSource,
  phaseModulator,
  terminatedModulator,
  machZehnderModulator,
  photodiode,
  amplifier,
  electricalFilter,
];
