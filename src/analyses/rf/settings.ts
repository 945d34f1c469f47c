import { z } from "zod";
import { nameSchema, scalarSchema } from "../../design/basic-schema.ts";
import { rangeSchema } from "../../design/grid.ts";

export const rfSchema = z.strictObject({
  type: z.literal("rf"),
  frequency: rangeSchema,
  spacing: z.enum(["linear", "log"]).optional(),
  /** Of the external electrical ports. */
  impedance: scalarSchema.optional(),
  /** The ports between which the metrics are read. */
  from: nameSchema.optional(),
  to: nameSchema.optional(),
  /** The frequency of the metrics that are read at one. */
  at: scalarSchema.optional(),
  /** How far below the peak the bandwidth is taken, in dB. */
  level: scalarSchema.optional(),
});

export type RfSettings = z.infer<typeof rfSchema>;

export const MOST_FIT_ORDER = 200;

export const vectorFitSchema = z.strictObject({
  type: z.literal("vector_fit"),
  /** A spectrum or an RF analysis, whose S matrix is fitted. */
  analysis: nameSchema.optional(),
  /** Or an entry of the design's data. */
  data: nameSchema.optional(),
  order: scalarSchema.optional(),
  max_order: scalarSchema.optional(),
  tolerance: scalarSchema.optional(),
  delays: z.boolean().optional(),
  passive: z.boolean().optional(),
  /** The reference resistance of electrical data. */
  impedance: scalarSchema.optional(),
});

export type VectorFitSettings = z.infer<typeof vectorFitSchema>;

export const DEFAULT_IMPEDANCE = 50;
