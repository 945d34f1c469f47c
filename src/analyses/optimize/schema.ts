import { z } from "zod";
import { nameSchema, scalarSchema } from "../../design/basic-schema.ts";
import { formatCount } from "../../design/limits.ts";
import { oneMetricSchema } from "../trials/metric-schema.ts";

export const OPTIMIZE_LIMITS = { variables: 100, evaluations: 1_000_000, goals: 200 };

export const DEFAULT_SEED = 1;
export const defaultEvaluations = (variables: number): number => 2000 + 1000 * variables;

const GOAL_KINDS = ["equal", "at_least", "at_most", "minimize", "maximize"] as const;
export type GoalKind = (typeof GOAL_KINDS)[number];

/** Whether a goal has a value that can be met, as opposed to a direction. */
export const hasValue = (goal: GoalKind): boolean => goal !== "minimize" && goal !== "maximize";

const weight = z
  .number()
  .positive("a weight must be above zero")
  .max(1e12, "a weight is at most 1e12")
  .optional();
const variable = z.strictObject({ target: z.string(), min: scalarSchema, max: scalarSchema });

const goal = z
  .strictObject({
    metric: oneMetricSchema,
    goal: z.literal(GOAL_KINDS, `expected one of ${GOAL_KINDS.join(", ")}`),
    value: scalarSchema.optional(),
    /** How near to its value an `equal` goal counts as met. */
    tolerance: scalarSchema.optional(),
    weight,
  })
  .superRefine((input, context) => {
    const refuse = (field: string, message: string): void =>
      context.addIssue({ code: "custom", path: [field], message, input });
    if (hasValue(input.goal) !== (input.value !== undefined))
      refuse("value", `${input.goal} ${hasValue(input.goal) ? "needs" : "does not use"} this field`);
    if (input.tolerance !== undefined && input.goal !== "equal")
      refuse("tolerance", "only equal uses this field");
  });

/** Limits in dB on one element's power, between two wavelengths or frequencies. */
const segment = z
  .strictObject({
    element: z.string(),
    start: scalarSchema,
    stop: scalarSchema,
    min: scalarSchema.optional(),
    max: scalarSchema.optional(),
    weight,
  })
  .refine(({ min, max }) => (min ?? max) !== undefined, 'a segment needs "min", "max" or both');

const EVALUATIONS = `expected a whole number from 1 to ${formatCount(OPTIMIZE_LIMITS.evaluations)}`;

export const optimizeSchema = z
  .strictObject({
    type: z.literal("optimize"),
    /** The spectrum analysis that gives the grid and the metrics. The default is the design's first. */
    spectrum: nameSchema.optional(),
    variables: z
      .array(variable)
      .min(1, "add at least one variable")
      .max(OPTIMIZE_LIMITS.variables, `give at most ${OPTIMIZE_LIMITS.variables} variables`),
    goals: z.array(goal).max(OPTIMIZE_LIMITS.goals, `give at most ${OPTIMIZE_LIMITS.goals} goals`).optional(),
    mask: z
      .array(segment)
      .max(OPTIMIZE_LIMITS.goals, `give at most ${OPTIMIZE_LIMITS.goals} segments`)
      .optional(),
    /** The most designs to try. */
    evaluations: z
      .int(EVALUATIONS)
      .min(1, EVALUATIONS)
      .max(OPTIMIZE_LIMITS.evaluations, EVALUATIONS)
      .optional(),
    seed: z.int().optional(),
  })
  .refine(({ goals = [], mask = [] }) => goals.length + mask.length > 0, "add a goal or a mask");

export type OptimizeSettings = z.infer<typeof optimizeSchema>;
export type GoalSettings = z.infer<typeof goal>;
export type SegmentSettings = z.infer<typeof segment>;
