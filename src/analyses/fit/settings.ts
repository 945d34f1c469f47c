import { z } from "zod";
import { nameSchema, scalarSchema } from "../../design/basic-schema.ts";
import { MEASUREMENT_LIMITS } from "../../design/measurement-schema.ts";

export const MOST_VARIED = 24;
export const MOST_MATCHED = 16;
export const MOST_ENVELOPE_DEGREE = MEASUREMENT_LIMITS.degree;
export const ENVELOPES = ["common_peak", "separate", "none"] as const;

const hasEntries =
  (most: number) =>
  (record: object): boolean =>
    Object.keys(record).length >= 1 && Object.keys(record).length <= most;

export const fitSchema = z.strictObject({
  type: z.literal("fit"),
  /** It may be left out when the design has only one. */
  measurement: nameSchema.optional(),
  /** For each measured channel, the S element that it shows. Paired by their power when absent. */
  channels: z
    .record(nameSchema, z.string())
    .refine(hasEntries(MOST_MATCHED), `name from 1 to ${MOST_MATCHED} channels`)
    .optional(),
  /** Keyed by a parameter, "instance.setting", or a pattern whose matches share one value. Proposed when absent. */
  vary: z
    .record(z.string(), z.strictObject({ min: scalarSchema.optional(), max: scalarSchema.optional() }))
    .refine(hasEntries(MOST_VARIED), `name from 1 to ${MOST_VARIED} parameters or settings to vary`)
    .optional(),
  /** Wavelengths, in µm. */
  window: z.strictObject({ start: scalarSchema.optional(), stop: scalarSchema.optional() }).optional(),
  /** Each channel has its own envelope. With "common_peak" they meet where the light is strongest. */
  envelope: z.enum(ENVELOPES).optional(),
  envelope_degree: z.int().min(0).max(MOST_ENVELOPE_DEGREE).optional(),
  /** A number is a level on the measurement's own scale, in dB. */
  noise_floor: z
    .union(
      [z.enum(["auto", "none"]), z.number().min(-300).max(300)],
      'expected "auto", "none" or a level in dB',
    )
    .optional(),
  seed: z.int().optional(),
});

export type FitSettings = z.infer<typeof fitSchema>;
