import { z } from "zod";
import { nameSchema, scalarSchema } from "../../design/basic-schema.ts";
import { lightSchema } from "../../design/physics-schema.ts";

export const MOST_POINTS = 1000;
export const ANALYSIS_DEFAULTS = { wavelength: 1.55, heatPoints: 6 } as const;

const range = z.strictObject({ start: scalarSchema, stop: scalarSchema, points: scalarSchema });

const bias = z.union(
  [
    range,
    z
      .array(scalarSchema)
      .min(1, "give at least one bias")
      .max(MOST_POINTS, `the limit is ${MOST_POINTS} biases`),
  ],
  "expected a list of voltages, or start, stop and points",
);

/** The mode whose phase and loss are followed: the highest of its polarisation, by default TE. */
const mode = z.strictObject({
  wavelength: scalarSchema.optional(),
  polarization: z.literal(["te", "tm"], 'expected "te" or "tm"').optional(),
});

const common = {
  /** The default is the design's first. */
  cross_section: nameSchema.optional(),
  /** Whether `--json` holds the fields, which are large. */
  export_fields: z.boolean().optional(),
};

export const chargeSchema = z.strictObject({
  type: z.literal("charge"),
  ...common,
  /** The contact that is swept. The default is the first. */
  contact: nameSchema.optional(),
  bias,
  /** The bias at which VπL and the capacitance are quoted. The default is the one farthest from 0 V. */
  report_at: scalarSchema.optional(),
  /** Of the small signal that gives the capacitance. By default it is quasi-static. */
  frequency: scalarSchema.optional(),
  /** With it, the electrical power heats the section: where it is lost, or evenly over the semiconductors. */
  heating: z.literal(["joule", "uniform"], 'expected "joule" or "uniform"').optional(),
  /** With `heating`, also the response to a step of power. */
  transient: z.boolean().optional(),
  mode: mode.optional(),
});

export const heatSchema = z.strictObject({
  type: z.literal("heat"),
  ...common,
  /** From no power up to that of the section's sources. */
  points: scalarSchema.optional(),
  transient: z.boolean().optional(),
  mode: mode.optional(),
});

export const solarSchema = z.strictObject({
  type: z.literal("solar_cell"),
  ...common,
  /** The default is the one on p-type material, so that voltages are positive. */
  contact: nameSchema.optional(),
  /** In place of the section's. With neither it is AM1.5G. */
  light: lightSchema.optional(),
  /** By default the curve runs from short circuit to open circuit. */
  bias: bias.optional(),
});

export const electrodesSchema = z.strictObject({
  type: z.literal("electrodes"),
  ...common,
  /** The signal. The default is the first contact; the others are ground. */
  contact: nameSchema.optional(),
  /** With it, the line is loaded by the junction's capacitance at this bias. */
  junction_bias: scalarSchema.optional(),
  mode: mode.optional(),
});

export type BiasSettings = z.infer<typeof bias>;
export type ModeSettings = z.infer<typeof mode>;
export type ChargeSettings = z.infer<typeof chargeSchema>;
export type HeatSettings = z.infer<typeof heatSchema>;
export type SolarSettings = z.infer<typeof solarSchema>;
export type ElectrodesSettings = z.infer<typeof electrodesSchema>;
