import { z } from "zod";
import { LIMITS } from "./limits.ts";

// Compiled validators need `new Function`, which the page's content security policy forbids.
z.config({ jitless: true });

export const nameSchema = z
  .string()
  .min(1, "a name cannot be empty")
  .max(LIMITS.nameLength, `a name has at most ${LIMITS.nameLength} characters`);

/** A number, or an expression that may use units and design parameters. */
export const scalarSchema = z.union([z.number(), z.string()], "expected a number or an expression in quotes");
