import { ExpressionError } from "../design/expression/parse.ts";
import { LIMITS } from "../design/limits.ts";
import { quote } from "../design/problem.ts";
import type { Guide } from "../device/indices/figures.ts";
import type { Parameter } from "./types.ts";

/** A part that lists these can take its indices from a cross-section. Its model needs no change. */
export const SECTION_PARAMETERS: readonly Parameter[] = [
  {
    name: "cross_section",
    unit: "",
    kind: "text",
    derived: "none",
    help: "Cross-section whose mode gives the indices, the dispersion and a further loss.",
    advanced: true,
  },
  {
    name: "section_modes",
    unit: "",
    kind: "text",
    default: "TE0",
    help: 'The modes of the cross-section that the part carries, such as "TE0, TM0".',
    advanced: true,
  },
];

/** For a closed loop of guide, whose round trip is its `length`. */
export const LOOP_RADIUS: Parameter = {
  name: "bend_radius",
  unit: "µm",
  derived: "length/2π",
  above: 0,
  help: "Radius at which the cross-section is bent. Set it for a racetrack.",
  advanced: true,
  shared: true,
};

export const GAP: Parameter = {
  name: "gap",
  unit: "µm",
  default: 0.2,
  above: 0,
  help: "Space between the cross-section's core and its mirror image, which sets the coupling length.",
  advanced: true,
  shared: true,
};

/** The settings whose place a cross-section takes. */
export const SECTION_OVERRIDES = [
  "n_eff",
  "n_group",
  "dispersion",
  "dispersion_slope",
  "coupling_length",
] as const;

/** The settings that do nothing without a cross-section. */
export const SECTION_ONLY = ["section_modes", "bend_radius", "gap"] as const;

/** Reads a list such as "TE0, TM0". Throws an `ExpressionError`. */
export function readModeNames(list: string): Guide[] {
  const names = list.split(",", LIMITS.modes + 1);
  if (names.length > LIMITS.modes) throw new ExpressionError(`it can name at most ${LIMITS.modes} modes.`);
  return names.map((name) => {
    const match = /^(te|tm)([0-7]?)$/.exec(name.trim().toLowerCase());
    if (!match) {
      throw new ExpressionError(`expected a mode from TE0 to TE7 or TM0 to TM7, not ${quote(name.trim())}.`);
    }
    return { polarization: match[1] === "te" ? "te" : "tm", rank: Number(match[2]) };
  });
}
