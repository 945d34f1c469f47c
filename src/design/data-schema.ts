import { z } from "zod";
import { LIMITS } from "./limits.ts";
import { PHASE_CONVENTIONS, PORT_SIDES, S_DATA_LIMITS } from "./data-terms.ts";

const port = z.strictObject({
  name: z
    .string()
    .min(1, "a name cannot be empty")
    .max(LIMITS.nameLength)
    .refine(
      (name) => name === name.trim() && !/^_|[@,]|->/.test(name),
      "a port's name cannot start with _, start or end with a space, or hold a comma, @ or ->",
    ),
  modes: z.int().min(1).max(LIMITS.modes),
  side: z.enum(PORT_SIDES).optional(),
});

const element = z.strictObject({
  /** A wave, "port@mode". */
  from: z.string(),
  to: z.string(),
  /** The same values hold from `to` to `from`. */
  both: z.boolean().optional(),
  /** The phase's slope in s, where the source tells it. Samples alone cannot show more than π a step. */
  delay: z.number().optional(),
  /** Base64 of little-endian 32-bit floats: every real part, then every imaginary part. */
  values: z.string(),
});

/** Tabulated S parameters that travel inside a design. An absent element is zero. */
export const storedSDataSchema = z.strictObject({
  /** The name of the file that it came from. */
  source: z.string().optional(),
  /** For the result of a field solve: a digest of its inputs, which tells when it is stale. */
  solved_key: z.string().optional(),
  /** For the result of a field solve: its guides from above, in µm from their middle, which its symbol shows. */
  sketch: z
    .strictObject({
      /** Each is x, y, x, y and so on. */
      outlines: z.array(z.array(z.number()).max(1000)).max(200),
      /** In the order of `ports`. */
      port_y: z.array(z.number()).max(S_DATA_LIMITS.waves),
    })
    .optional(),
  ports: z.array(port).min(1).max(S_DATA_LIMITS.waves),
  /** What each mode is, such as "TE". */
  mode_labels: z.array(z.string()).max(LIMITS.modes).optional(),
  /** Of the values as stored. Electrical values are conjugated when they are used. */
  convention: z.enum(PHASE_CONVENTIONS),
  /** Base64 of little-endian 64-bit floats: rising frequencies in Hz. */
  frequency: z.string(),
  elements: z.array(element).max(S_DATA_LIMITS.waves ** 2),
});

export type StoredSData = z.infer<typeof storedSDataSchema>;
export type DataPort = z.infer<typeof port>;

const assumption = z.strictObject({
  severity: z.enum(["warning", "note"]),
  message: z.string(),
  /** What it is about: a part, by its path from the top circuit, or else one of the others. */
  instance: z.array(z.string()).optional(),
  setting: z.string().optional(),
  parameter: z.string().optional(),
  port: z.string().optional(),
  analysis: z.string().optional(),
});

/** What was assumed when the design was made from a netlist. It changes no result. */
export const importReportSchema = z.strictObject({ source: z.string(), assumptions: z.array(assumption) });

export type ImportReport = z.infer<typeof importReportSchema>;
