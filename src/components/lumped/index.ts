import type { Component } from "../types.ts";
import { CONTROLLED_SOURCES } from "./controlled-sources.ts";
import { customStamp } from "./custom-stamp.ts";
import { capacitor, ground, inductor, resistor } from "./passives.ts";
import { poleResidue } from "./pole-residue.ts";
import { differentialPort, rfPort } from "./ports.ts";
import { idealTransformer, mutualInductance } from "./transformers.ts";
import { transmissionLine } from "./transmission-line.ts";

/** Electrical parts, in the palette's order. */
export const LUMPED: readonly Component[] = [
  resistor,
  capacitor,
  inductor,
  ground,
  rfPort,
  differentialPort,
  transmissionLine,
  idealTransformer,
  mutualInductance,
  ...CONTROLLED_SOURCES,
  customStamp,
  poleResidue,
];
