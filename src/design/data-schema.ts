import { z } from "zod";

/** Tabulated S parameters that travel inside a design. */
export const storedSDataSchema = z.looseObject({});
export type StoredSData = z.infer<typeof storedSDataSchema>;
