import { z } from "zod";
import { nameSchema } from "./basic-schema.ts";
import { LIMITS } from "./limits.ts";

export const MEASUREMENT_LIMITS = { channels: 256, values: 4_000_000, decibels: 1000, degree: 12 } as const;
/** Of the envelope that is taken from a measurement as it is drawn. */
export const USUAL_ENVELOPE_DEGREE = 6;

/** As `formats/measurement/stored.ts` packs them. */
const packed = z.string().regex(/^[A-Za-z0-9+/.]*$/, "the packed values are damaged");

const evenGrid = z.strictObject({
  start: z.number().positive(),
  stop: z.number().positive(),
  points: z.int().min(2).max(LIMITS.points),
});

const channel = z.strictObject({
  name: nameSchema,
  /** In dB or dBm. Null is a missing value. */
  power_db: z.union([packed, z.array(z.number().nullable())], "expected a list of numbers, or packed values"),
  /** Left off the plot. */
  hidden: z.boolean().optional(),
});

/** A measured spectrum that travels inside a design. */
export const storedMeasurementSchema = z.strictObject({
  /** The name of the file that it came from. */
  source: z.string().optional(),
  /** In µm. */
  wavelength: z.union(
    [evenGrid, packed, z.array(z.number())],
    'expected a list of wavelengths, packed values, or {"start", "stop", "points"}',
  ),
  channels: z
    .array(channel)
    .min(1, "a measurement needs a channel")
    .max(MEASUREMENT_LIMITS.channels)
    .refine((all) => new Set(all.map(({ name }) => name)).size === all.length, "two channels have one name"),
  /** How it is drawn. A fit reads the values as they were measured. */
  remove_envelope: z.boolean().optional(),
  envelope_degree: z.int().min(0).max(MEASUREMENT_LIMITS.degree).optional(),
  offset_db: z.number().min(-MEASUREMENT_LIMITS.decibels).max(MEASUREMENT_LIMITS.decibels).optional(),
});

export type StoredMeasurement = z.infer<typeof storedMeasurementSchema>;
