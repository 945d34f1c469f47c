import { z } from "zod";
import { nameSchema, scalarSchema } from "../../design/basic-schema.ts";
import { formatCount } from "../../design/limits.ts";
import { oneMetricSchema } from "../trials/metric-schema.ts";

export const MONTE_CARLO_LIMITS = {
  samples: 1_000_000,
  /** Counted after patterns are expanded. */
  variables: 10_000,
  /** Samples times variables and metrics. */
  tableValues: 5e6,
  /** Samples times elements times points. Past it, the bands come from a share of the samples. */
  bandValues: 8e6,
  /** Elements times points. */
  bandPoints: 200_000,
  elements: 64,
} as const;

export const DEFAULTS = {
  samples: 200,
  seed: 1,
  coverage: 0.95,
  confidence: 0.95,
  percentiles: [5, 25, 50, 75, 95],
};

const SHARE = "expected a number between 0 and 1, such as 0.95";
const share = z.number().gt(0, SHARE).lt(1, SHARE);

/** The fields that each distribution reads. */
export const DISTRIBUTION_FIELDS = {
  normal: ["mean", "sigma", "coverage"],
  uniform: ["mean", "half_width", "min", "max"],
  discrete: ["values", "weights"],
  fixed: ["value"],
} as const;

const variableFields = z.strictObject({
  /** A design parameter, or "outer/inner.setting". */
  target: z.string().optional(),
  /** A pattern such as "ring*.kappa1". Every instance that it matches gets a draw of its own. */
  each: z.string().max(1000).optional(),
  /** Narrows `each` to the instances of one component. */
  component: nameSchema.optional(),
  distribution: z.literal(
    ["normal", "uniform", "discrete", "fixed"],
    "expected normal, uniform, discrete or fixed",
  ),
  mean: scalarSchema.optional(),
  sigma: scalarSchema.optional(),
  coverage: share.optional(),
  half_width: scalarSchema.optional(),
  min: scalarSchema.optional(),
  max: scalarSchema.optional(),
  values: z
    .array(scalarSchema)
    .min(1, "give at least one value")
    .max(1000, "give at most 1,000 values")
    .optional(),
  weights: z.array(z.number().positive("a weight must be above zero")).optional(),
  value: scalarSchema.optional(),
});

export type VariableSettings = z.infer<typeof variableFields>;

/** The field at fault, and why. */
function faultOf(variable: VariableSettings): [keyof VariableSettings, string] | undefined {
  const { distribution, target, each, min, max, values, weights } = variable;
  if ((target === undefined) === (each === undefined))
    return ["target", 'give either "target", for one parameter or setting, or "each", for a pattern'];
  if (variable.component !== undefined && each === undefined)
    return ["component", 'this field goes with "each"'];
  const used: readonly string[] = DISTRIBUTION_FIELDS[distribution];
  const stray = Object.values(DISTRIBUTION_FIELDS)
    .flat()
    .find((field) => variable[field] !== undefined && !used.includes(field));
  if (stray)
    return [stray, `a ${distribution} variable does not use this field. It takes: ${used.join(", ")}`];
  if (distribution === "normal" && variable.sigma === undefined) return ["sigma", "this field is required"];
  if (distribution === "discrete" && !values) return ["values", "this field is required"];
  if (weights && weights.length !== values?.length) return ["weights", "give one weight for each value"];
  const byEnds =
    min !== undefined && max !== undefined && (variable.half_width ?? variable.mean) === undefined;
  const byWidth = variable.half_width !== undefined && (min ?? max) === undefined;
  if (distribution === "uniform" && !byEnds && !byWidth)
    return [
      "distribution",
      'a uniform variable takes either "min" and "max", or "half_width" and perhaps "mean"',
    ];
  return undefined;
}

const variable = variableFields.superRefine((input, context) => {
  const fault = faultOf(input);
  if (fault) context.addIssue({ code: "custom", path: [fault[0]], message: fault[1], input });
});

const spec = z
  .strictObject({ metric: oneMetricSchema, min: scalarSchema.optional(), max: scalarSchema.optional() })
  .refine(({ min, max }) => (min ?? max) !== undefined, 'a spec needs "min", "max" or both');

const { samples, elements } = MONTE_CARLO_LIMITS;
const SAMPLES = `expected a whole number from 1 to ${formatCount(samples)}`;
const PERCENT = "expected a number from 0 to 100";

export const monteCarloSchema = z.strictObject({
  type: z.literal("monte_carlo"),
  /** The spectrum analysis that gives the grid and the metrics. The default is the design's first. */
  spectrum: nameSchema.optional(),
  method: z.literal(["random", "corners"], 'expected "random" or "corners"').optional(),
  /** With corners, the size of a random subset. Without it all corners are run. */
  samples: z.int(SAMPLES).min(1, SAMPLES).max(samples, SAMPLES).optional(),
  seed: z.int().optional(),
  variables: z.array(variable).min(1, "add at least one variable"),
  specs: z.array(spec).max(200, "give at most 200 specs").optional(),
  /** More metrics to record, as "analysis.metric" or "analysis.*". Those that specs name are recorded anyway. */
  metrics: z.array(z.string()).max(200, "give at most 200 metrics").optional(),
  confidence: share.optional(),
  elements: z.array(z.string()).max(elements, `give at most ${elements} elements`).optional(),
  percentiles: z
    .array(z.number().min(0, PERCENT).max(100, PERCENT))
    .min(1, "give at least one percentile")
    .max(21, "give at most 21 percentiles")
    .optional(),
});

export type MonteCarloSettings = z.infer<typeof monteCarloSchema>;
export type SpecSettings = z.infer<typeof spec>;
