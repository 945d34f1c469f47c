import { z } from "zod";
import { nameSchema, scalarSchema } from "./basic-schema.ts";
import { importReportSchema, storedSDataSchema } from "./data-schema.ts";
import { crossSectionSchema, materialSchema } from "./device-schema.ts";
import { FORMAT_VERSION } from "./empty.ts";
import { layoutCellSchema, storedLayoutSchema, technologySchema } from "./layout-schema.ts";
import { LIMITS } from "./limits.ts";
import { storedMeasurementSchema } from "./measurement-schema.ts";
import { IDENTIFIER } from "./names.ts";
import { circuitLayoutSchema, instanceLayoutSchema, routingSchema } from "./route-schema.ts";

const parameterName = nameSchema.regex(
  IDENTIFIER,
  "a parameter's name is letters, digits and _, and does not start with a digit",
);

const table = z.strictObject({ wavelength: z.array(z.number()), value: z.array(scalarSchema) });
const frequencyTable = z.strictObject({ frequency: z.array(z.number()), value: z.array(scalarSchema) });
const modeValue = z.union([z.number(), z.string(), table, frequencyTable]);

const settingValue = z.union(
  [z.number(), z.string(), z.boolean(), z.null(), table, frequencyTable, z.array(modeValue)],
  'expected a number, an expression, one of these for each mode, or a table {"wavelength": [], "value": []}',
);

const settings = z.record(nameSchema, settingValue);
const portReference = z.string().regex(/^.+,.+$/s, 'expected "instance,port"');
const coordinate = z.number().min(-1e9).max(1e9);

const alternative = z.strictObject({
  component: nameSchema,
  settings: settings.optional(),
  /** For each port of the active model, the port of this one that takes its wire. */
  ports: z.record(nameSchema, nameSchema).optional(),
});

const instance = z.strictObject({
  /** A subcircuit of this design, or else a component of the library. */
  component: nameSchema,
  settings: settings.optional(),
  /** Settings of parts inside a subcircuit, for this instance alone, keyed "inner/deeper.setting". */
  overrides: z.record(z.string(), settingValue).optional(),
  /** Ports that are unwired on purpose. */
  open: z.array(nameSchema).optional(),
  /** Models that are kept with the instance but not in use. */
  alternatives: z.array(alternative).optional(),
  layout: instanceLayoutSchema.optional(),
});

/** A symbol is mirrored left to right first, then turned clockwise about its centre at (x, y). */
const placement = z.strictObject({
  x: coordinate,
  y: coordinate,
  rotation: z.literal([0, 90, 180, 270]).optional(),
  mirror: z.boolean().optional(),
});

const canvasNote = z.strictObject({
  x: coordinate,
  y: coordinate,
  text: z.string(),
  width: coordinate.optional(),
});

/** The drawing is kept apart from the circuit, so that moving a part changes nothing that is solved. */
const schematic = z.strictObject({
  parts: z.record(nameSchema, placement).default({}),
  /** An external port that is not wired yet exists only here. */
  ports: z.record(nameSchema, placement).default({}),
  notes: z.record(nameSchema, canvasNote).default({}),
});

const circuit = z.strictObject({
  description: z.string().optional(),
  parameters: z.record(parameterName, scalarSchema).default({}),
  instances: z.record(nameSchema, instance).default({}),
  connections: z.record(portReference, portReference).default({}),
  ports: z.record(nameSchema, portReference).default({}),
  schematic: schematic.optional(),
  layout: circuitLayoutSchema.optional(),
});

const slider = z
  .strictObject({
    min: z.number(),
    max: z.number(),
    step: z.number().positive().optional(),
    /** The unit of the three numbers, when it is not the target's own. */
    unit: z.string().optional(),
  })
  .refine(({ min, max }) => min < max, "a slider's min must be below its max");

const subcircuits = z.record(nameSchema, circuit);

const devices = {
  cross_sections: z.record(nameSchema, crossSectionSchema).optional(),
  materials: z.record(nameSchema, materialSchema).optional(),
};

const geometry = {
  /** By default the basic one. */
  technology: technologySchema.optional(),
  layout_cells: z.record(nameSchema, layoutCellSchema).optional(),
  layout_files: z.record(nameSchema, storedLayoutSchema).optional(),
  routing: routingSchema.optional(),
};

/** A pinned curve is stored as the circuit that gave it, which is small and follows the plot's grid. */
const pin = circuit.extend({ subcircuits: subcircuits.optional(), ...devices, ...geometry });

export const designSchema = circuit.extend({
  $schema: z.string().optional(),
  version: z.literal(FORMAT_VERSION),
  name: z.string().max(LIMITS.nameLength).default("Untitled"),
  subcircuits: subcircuits.optional(),
  /** Each type of analysis checks its own fields. */
  analyses: z.record(nameSchema, z.looseObject({ type: nameSchema })).default({}),
  /** Keyed by target: a parameter, or "instance.setting". */
  sliders: z.record(z.string(), slider).optional(),
  /** A probe sits on the wire at a port, "outer/inner,port", and reports the waves in both directions. */
  probes: z.record(nameSchema, portReference).optional(),
  /** How the editor draws each analysis, such as in dB or against THz. It changes no result. */
  plots: z
    .record(
      nameSchema,
      z.record(nameSchema, z.union([z.string(), z.number(), z.boolean(), z.array(z.string())])),
    )
    .optional(),
  pins: z.record(nameSchema, pin).optional(),
  data: z.record(nameSchema, storedSDataSchema).optional(),
  /** What was assumed when a netlist was opened. */
  import_report: importReportSchema.optional(),
  measurements: z.record(nameSchema, storedMeasurementSchema).optional(),
  ...devices,
  ...geometry,
  /** What a damaged file held that could not be used. It is kept so that nothing of the user's is lost. */
  set_aside: z.array(z.strictObject({ path: z.string(), reason: z.string(), value: z.unknown() })).optional(),
});

export type Scalar = z.infer<typeof scalarSchema>;
export type WavelengthTable = z.infer<typeof table>;
export type FrequencyTable = z.infer<typeof frequencyTable>;
export type ModeValue = z.infer<typeof modeValue>;
export type SettingValue = z.infer<typeof settingValue>;
export type RawSettings = z.infer<typeof settings>;
export type Alternative = z.infer<typeof alternative>;
export type Instance = z.infer<typeof instance>;
export type Placement = z.infer<typeof placement>;
export type CanvasNote = z.infer<typeof canvasNote>;
export type Schematic = z.infer<typeof schematic>;
export type Circuit = z.infer<typeof circuit>;
export type Slider = z.infer<typeof slider>;
export type Pin = z.infer<typeof pin>;
export type Design = z.infer<typeof designSchema>;
export type AnalysisEntry = Design["analyses"][string];
