import { z } from "zod";
import { ALL_METRICS } from "./metric-name.ts";

/** What a spec or a goal is on: a metric of the spectrum, or "analysis.metric". */
export const oneMetricSchema = z
  .string()
  .refine((name) => name !== "" && !name.endsWith(".") && !name.endsWith(ALL_METRICS), "choose one metric");
