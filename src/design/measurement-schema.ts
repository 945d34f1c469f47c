import { z } from "zod";

/** A measured spectrum that travels inside a design. */
export const storedMeasurementSchema = z.looseObject({});
export type StoredMeasurement = z.infer<typeof storedMeasurementSchema>;
