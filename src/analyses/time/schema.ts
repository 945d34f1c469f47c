import { z } from "zod";
import { scalarSchema } from "../../design/basic-schema.ts";

const scalar = scalarSchema.optional();
const signal = z.string().min(1, "a signal's name cannot be empty");

const stepping = { time_step: scalar, max_beat: scalar };
const noisy = { ...stepping, noise: z.boolean().optional(), seed: scalar };

export const transientSchema = z.strictObject({
  type: z.literal("transient"),
  duration: scalar,
  signals: z.array(signal).max(64).optional(),
  start: z.enum(["steady", "dark"]).optional(),
  /** An external port that gets 1 mW from time 0 on, at `wavelength`. */
  input: signal.optional(),
  wavelength: scalar,
  points: scalar,
  ...noisy,
});

export const eyeSchema = z.strictObject({
  type: z.literal("eye"),
  signal: signal.optional(),
  symbols: scalar,
  /** The PRBS source that the signal follows. Without one, `symbol_rate` and `levels` describe it. */
  source: signal.optional(),
  symbol_rate: scalar,
  levels: z.literal([2, 4]).optional(),
  skip: scalar,
  ...noisy,
});

export const opticalSpectrumSchema = z.strictObject({
  type: z.literal("optical_spectrum"),
  signal: signal.optional(),
  span: scalar,
  resolution: scalar,
  averages: scalar,
  ...noisy,
});

export const eoResponseSchema = z.strictObject({
  type: z.literal("eo_response"),
  source: signal.optional(),
  signal: signal.optional(),
  /** Of an optical signal. */
  quantity: z.enum(["power", "phase"]).optional(),
  stop: scalar,
  points: scalar,
  ...stepping,
});

export type TransientSettings = z.infer<typeof transientSchema>;
export type EyeSettings = z.infer<typeof eyeSchema>;
export type OpticalSpectrumSettings = z.infer<typeof opticalSpectrumSchema>;
export type EoResponseSettings = z.infer<typeof eoResponseSchema>;

/** What all analyses in time may set. */
export type SteppingSettings = Pick<EyeSettings, keyof typeof noisy>;
