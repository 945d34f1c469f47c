import { z } from "zod";
import { fail } from "../design/problem.ts";
import { validateOrThrow } from "../design/validate.ts";

export const functionSchema = z.custom((value) => typeof value === "function", "expected a function");

const optionsSchema = z.strictObject({
  signal: z.instanceof(AbortSignal, { error: "expected an AbortSignal" }).optional(),
  onProgress: functionSchema.optional(),
  workers: z.int().min(1, "expected 1 or more").optional(),
});

/** Callers in plain JavaScript have no compiler to tell them of a misspelt option. */
export function checkRunArguments(name: unknown, options: unknown): void {
  if (name !== undefined && typeof name !== "string") {
    fail(
      "usage",
      "The second argument of runAnalysis is an analysis's name, or undefined. Options come third.",
    );
  }
  validateOrThrow(optionsSchema, options, ["options"]);
}
