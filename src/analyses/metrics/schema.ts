import { z } from "zod";
import { rangeSchema } from "../../design/grid.ts";
import { nameSchema, scalarSchema } from "../../design/basic-schema.ts";

/** What a measure gives, which decides the units that it can be given in. The first is the default. */
export const UNITS = {
  wavelength: ["nm", "µm", "THz"],
  width: ["nm", "pm", "µm", "GHz", "MHz"],
  ratio: ["dB", "linear"],
  number: [""],
} as const;

export type OptionalField = "near" | "at" | "band" | "feature" | "threshold" | "level" | "against";

interface MeasureInfo {
  label: string;
  help: string;
  gives: keyof typeof UNITS;
  /** The fields that it reads, beside `from`, `to` and `unit`. */
  fields: readonly OptionalField[];
  required?: OptionalField;
}

const RESONANT = ["near", "band", "feature", "threshold"] as const;

const TABLE = {
  resonances: {
    label: "Resonances",
    help: "Every peak or dip in the band.",
    gives: "wavelength",
    fields: ["band", "feature", "threshold"],
  },
  resonance: {
    label: "Resonance",
    help: "Where the middle of one peak or dip lies.",
    gives: "wavelength",
    fields: RESONANT,
  },
  fsr: {
    label: "FSR",
    help: "Free spectral range: the spacing of resonances.",
    gives: "width",
    fields: RESONANT,
  },
  q_loaded: {
    label: "Loaded Q",
    help: "A resonance's frequency over its full width at half height.",
    gives: "number",
    fields: RESONANT,
  },
  bandwidth: {
    label: "Bandwidth",
    help: "Full width of a peak or a dip at half height: 3 dB.",
    gives: "width",
    fields: [...RESONANT, "level"],
  },
  extinction: {
    label: "Extinction",
    help: "Contrast between a resonance and the level beside it.",
    gives: "ratio",
    fields: RESONANT,
  },
  insertion_loss: {
    label: "Insertion loss",
    help: "Loss at the top of a peak, or the least loss in the band.",
    gives: "ratio",
    fields: ["near", "band", "threshold"],
  },
  crosstalk: {
    label: "Crosstalk",
    help: "Power at an unwanted port over that at the wanted one.",
    gives: "ratio",
    fields: ["against", "near", "at", "band", "threshold"],
    required: "against",
  },
  power: {
    label: "Power",
    help: "Transmitted power at one wavelength.",
    gives: "ratio",
    fields: ["at"],
    required: "at",
  },
  min_power: { label: "Min power", help: "Lowest power in the band.", gives: "ratio", fields: ["band"] },
  max_power: { label: "Max power", help: "Highest power in the band.", gives: "ratio", fields: ["band"] },
  ripple: {
    label: "Ripple",
    help: "Highest over lowest power in the band.",
    gives: "ratio",
    fields: ["band"],
  },
} satisfies Record<string, MeasureInfo>;

export type MeasureName = keyof typeof TABLE;
export const MEASURES: Readonly<Record<MeasureName, MeasureInfo>> = TABLE;
export const MEASURE_NAMES = Object.keys(TABLE) as MeasureName[];

export const MAX_METRICS = 200;

const metricFields = z.strictObject({
  measure: z.literal(MEASURE_NAMES, `expected one of ${MEASURE_NAMES.join(", ")}`),
  /** "port" or "port@mode". */
  from: nameSchema,
  to: nameSchema,
  against: nameSchema.optional(),
  near: scalarSchema.optional(),
  at: scalarSchema.optional(),
  band: z.strictObject({ start: scalarSchema, stop: scalarSchema }).optional(),
  feature: z.literal(["peak", "dip"], 'expected "peak" or "dip"').optional(),
  threshold: scalarSchema.optional(),
  level: scalarSchema.optional(),
  unit: z.string().optional(),
});

export type MetricSettings = z.infer<typeof metricFields>;

/** A field that the measure would ignore is refused. */
function checkFields(metric: MetricSettings, context: z.RefinementCtx): void {
  const { fields, required, gives } = MEASURES[metric.measure];
  const refuse = (field: string, message: string): void =>
    context.addIssue({ code: "custom", path: [field], message, input: metric });
  for (const field of ["against", "near", "at", "band", "feature", "threshold", "level"] as const) {
    if (metric[field] === undefined) {
      if (field === required) refuse(field, `${metric.measure} needs this field`);
    } else if (!fields.includes(field)) {
      refuse(field, `${metric.measure} does not use this field. It takes: ${fields.join(", ")}`);
    } else if (metric.at !== undefined && field !== "at" && field !== "against") {
      refuse(field, 'this field has no effect beside "at"');
    }
  }
  const units: readonly string[] = UNITS[gives];
  if (metric.unit === undefined || units.includes(metric.unit)) return;
  refuse(
    "unit",
    gives === "number" ? `${metric.measure} has no unit` : `expected one of ${units.join(", ")}`,
  );
}

export const spectrumSchema = z.strictObject({
  type: z.literal("spectrum"),
  wavelength: rangeSchema.optional(),
  frequency: rangeSchema.optional(),
  metrics: z
    .record(nameSchema, metricFields.superRefine(checkFields))
    .refine((all) => Object.keys(all).length <= MAX_METRICS, `a spectrum has at most ${MAX_METRICS} metrics`)
    .optional(),
});

export type SpectrumSettings = z.infer<typeof spectrumSchema>;

export interface MetricInfo {
  /** Such as "FSR". The metric's own name tells two of a kind apart. */
  label: string;
  /** The unit of its values, such as "nm" or "dB". Empty for a plain number. */
  unit: string;
  /** Its value is a list, so it cannot serve as a goal or a spec. */
  list: boolean;
}

export function describeMetric({ measure, unit, level }: MetricSettings): MetricInfo {
  const { label, gives } = MEASURES[measure];
  return {
    label: measure === "bandwidth" && level === undefined ? "3 dB bandwidth" : label,
    unit: unit === "linear" ? "" : (unit ?? UNITS[gives][0]),
    list: measure === "resonances",
  };
}
