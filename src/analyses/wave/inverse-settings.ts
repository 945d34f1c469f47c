import { z } from "zod";
import { nameSchema, scalarSchema } from "../../design/basic-schema.ts";

export const INVERSE_DEFAULTS = {
  method: "lbfgs",
  steps: 40,
  rate: 0.01,
  tau: 0.01,
  combine: "smooth_min",
} as const;
export const INVERSE_LIMITS = { variables: 500, steps: 10_000, wavelengths: 50, terms: 32 } as const;

const optional = scalarSchema.optional();
const numbers = z.array(z.number()).max(INVERSE_LIMITS.variables);

const variable = z.strictObject({ parameter: nameSchema, min: optional, max: optional });

/** It adds weight × |S|², or with a target, −weight × (|S|² − target)². A negative weight suppresses. */
const term = z.strictObject({ element: z.string(), weight: optional, target: optional });

const point = z.strictObject({ x: numbers, value: z.number(), gradient: numbers });

/** All that a paused run needs to go on. A result's `state` has this form. */
const state = z.strictObject({
  /** Tells whether the problem is still the same. */
  key: z.string(),
  /** The variables to try next. */
  next: numbers,
  history: z
    .array(z.strictObject({ objective: z.number(), gradient_norm: z.number(), shortfall: z.number() }))
    .max(INVERSE_LIMITS.steps + 1),
  /** Its `step` is a place in the history. */
  best: z.strictObject({ step: z.int().min(0), x: numbers }),
  /** Of the objective at the start. */
  first_gradient: numbers.optional(),
  /** The optimiser's own. */
  memory: z.strictObject({ accepted: point.optional(), vectors: z.array(numbers).max(200) }),
});

export const inverseSchema = z.strictObject({
  type: z.literal("inverse_design"),
  /** The wave_2d analysis that gives the cell, the ports and the grid. The default is the design's first. */
  solve: nameSchema.optional(),
  variables: z
    .array(variable)
    .min(1, "add at least one variable")
    .max(INVERSE_LIMITS.variables, `give at most ${INVERSE_LIMITS.variables} variables`),
  /** At each wavelength the terms are summed. */
  terms: z.array(term).min(1, "add at least one term").max(INVERSE_LIMITS.terms),
  /** They lie in the solve's band. The default is its middle. */
  wavelengths: z.array(scalarSchema).min(1, "give at least one").max(INVERSE_LIMITS.wavelengths).optional(),
  /** How the wavelengths' sums T make the objective, which is maximised: −τ ln Σ exp(−T/τ), or their mean. */
  combine: z.literal(["smooth_min", "mean"], 'expected "smooth_min" or "mean"').optional(),
  tau: optional,
  method: z.literal(["lbfgs", "adam"], 'expected "lbfgs" or "adam"').optional(),
  /** Each step solves one new design, with its gradient. */
  steps: optional,
  /** Adam's rate, and the first step of L-BFGS, in the variables' units. */
  rate: optional,
  /** The narrowest line and gap that the masks may have, in µm. */
  min_line: optional,
  min_gap: optional,
  /** Compares the gradient at the start with finite differences, and reports `gradient_error`. */
  check_gradient: z.boolean().optional(),
  resume: state.optional(),
});

export type InverseSettings = z.infer<typeof inverseSchema>;
export type InverseState = z.infer<typeof state>;
