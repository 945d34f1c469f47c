import { z } from "zod";
import { nameSchema, scalarSchema } from "../../design/basic-schema.ts";
import { axisSchema } from "../sweep-axes.ts";

export const MODES_DEFAULTS = { wavelength: 1.55, fieldPoints: 128 } as const;
export const MODES_LIMITS = { fieldPoints: 500, sweepPoints: 1000 } as const;

const mirror = z.literal(
  ["auto", "none", "electric", "magnetic"],
  'expected "auto", "none", "electric" or "magnetic"',
);

export const modesSchema = z.strictObject({
  type: z.literal("modes"),
  /** The default is the design's first. */
  cross_section: nameSchema.optional(),
  wavelength: scalarSchema.optional(),
  /** By default, all down to the first TE and the first TM mode. */
  count: scalarSchema.optional(),
  polarization: z.literal(["te", "tm"], 'expected "te" or "tm"').optional(),
  /** The n_eff to look near. By default the highest modes are found. */
  target: scalarSchema.optional(),
  /** From the centre of the bend, on the left, to x = 0. */
  bend_radius: scalarSchema.optional(),
  /** What is done about the mirror that reverses x, and the one that reverses y. */
  symmetry: z.strictObject({ x: mirror.optional(), y: mirror.optional() }).optional(),
  /** A cross-section, solved as a straight guide, to which this one is butted. */
  overlap_with: nameSchema.optional(),
  /** Its target is a design parameter, "wavelength" or "bend_radius". */
  vary: axisSchema.optional(),
  /** Samples along the longer side of the field maps. With 0 there are none. */
  field_points: z
    .int()
    .min(0, "it cannot be negative")
    .max(MODES_LIMITS.fieldPoints, `the limit is ${MODES_LIMITS.fieldPoints}`)
    .optional(),
  /** Whether `--json` holds the fields, which are large. */
  export_fields: z.boolean().optional(),
});

export type ModesSettings = z.infer<typeof modesSchema>;
