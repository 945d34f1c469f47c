import { z } from "zod";
import { scalarSchema } from "../../design/basic-schema.ts";
import { deviceFields } from "../wave/settings.ts";

export const FDTD_DEFAULTS = {
  stepsPerWavelength: 15,
  courant: 0.99,
  decay: 1e-5,
} as const;

export const fdtdSchema = z.strictObject({
  type: z.literal("fdtd"),
  ...deviceFields,
  /** A pulse ends when the energy in the grid is below this share of its peak. With 0 it lasts `run_time`. */
  decay: scalarSchema.optional(),
  /** The longest that a pulse is followed, in s. The default is some thirty crossings of the device. */
  run_time: scalarSchema.optional(),
  /** The time step, as a share of the longest that is stable. */
  courant: scalarSchema.optional(),
  /** Solves even if the design holds this analysis's result. */
  rerun: z.boolean().optional(),
});

export type FdtdSettings = z.infer<typeof fdtdSchema>;
