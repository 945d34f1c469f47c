// The settings of a field solve of a layout. `deviceFields` are those that the 2D and the 3D solver share.
import { z } from "zod";
import { nameSchema, scalarSchema } from "../../design/basic-schema.ts";
import { rangeSchema } from "../../design/grid.ts";

export const WAVE_DEFAULTS = {
  wavelength: { start: 1.5, stop: 1.6, points: 101 },
  stepsPerWavelength: 10,
  /** In µm, between the device and an absorbing side. */
  margin: 1,
  fieldPoints: 400,
  interpolationTolerance: 1e-4,
} as const;

export const WAVE_LIMITS = {
  /** Ports times their modes. */
  waves: 64,
  modes: 8,
  points: 10_001,
  monitors: 16,
  metrics: 100,
  symmetries: 1000,
  fieldPoints: 2000,
  /** The wavelengths that one run solves. */
  solves: 400,
} as const;

export const AXES = ["x", "y", "z"] as const;
export const FACINGS = ["-x", "+x", "-y", "+y", "-z", "+z"] as const;
/** In the order of `FACINGS`. */
export const FACES = ["x_min", "x_max", "y_min", "y_max", "z_min", "z_max"] as const;
export const BOUNDARIES = ["absorbing", "periodic", "electric", "magnetic"] as const;
const MEASURES = ["power", "db", "phase", "group_delay_fs"] as const;

export type Axis = (typeof AXES)[number];
export type Facing = (typeof FACINGS)[number];
export type Face = (typeof FACES)[number];
export type BoundaryKind = (typeof BOUNDARIES)[number];
export type Measure = (typeof MEASURES)[number];

const optional = scalarSchema.optional();
const oneOf = <const Word extends string>(words: readonly Word[]): z.ZodLiteral<Word> =>
  z.literal(words, `expected one of ${words.join(", ")}`);

const byFace = <Item extends z.ZodType>(
  item: Item,
): z.ZodObject<Record<Face, z.ZodOptional<Item>>, z.core.$strict> =>
  z.strictObject(
    Object.fromEntries(FACES.map((face) => [face, item.optional()])) as Record<Face, z.ZodOptional<Item>>,
  );

const named = <Item extends z.ZodType>(item: Item, most: number): z.ZodRecord<typeof nameSchema, Item> =>
  z.record(nameSchema, item).refine((all) => Object.keys(all).length <= most, `give at most ${most}`);

/** Each defaults to 0. */
const position = { x: optional, y: optional, z: optional };

const port = z.discriminatedUnion(
  "type",
  [
    /** One of the cell's own ports. With no modes it only absorbs. */
    z.strictObject({ type: z.literal("cell").optional(), modes: scalarSchema }),
    /** The modes of whatever crosses this place, such as a slab or a plane wave. `width` limits their window. */
    z.strictObject({
      type: z.literal("mode"),
      facing: oneOf(FACINGS),
      ...position,
      width: optional,
      modes: optional,
    }),
    /**
     * A Gaussian beam with its waist at the position. It comes from the side that it faces, by default "+z".
     * `angle` tilts that direction, in degrees, towards the positive end of the other axis of the plane.
     */
    z.strictObject({
      type: z.literal("beam"),
      facing: oneOf(FACINGS).optional(),
      ...position,
      angle: optional,
      waist_radius: scalarSchema,
    }),
  ],
  'a port\'s type is "cell", "mode" or "beam"',
);

const symmetry = z.union(
  [
    /** The device is the same with each port in the place of another. A pair need be given one way only. */
    z.strictObject({
      ports: z.record(nameSchema, nameSchema),
      /** The waves that change sign, as an odd mode does in a mirror. */
      negate: z.array(z.string()).optional(),
    }),
    z.strictObject({ element: z.string(), equals: z.string(), factor: optional }),
  ],
  'expected {"ports": {"P1": "P2"}} or {"element": "P0->P2", "equals": "P0->P1", "factor": 1}',
);

/** The plane where `normal` equals `at`. It reaches to the bounds unless it has limits of its own. */
const monitor = z.strictObject({
  normal: oneOf(AXES),
  at: scalarSchema,
  bounds: byFace(scalarSchema).optional(),
});

/** One number at `wavelength`, or else one for each point of the grid. */
const metric = z.strictObject({
  element: z.string(),
  measure: oneOf(MEASURES).optional(),
  wavelength: optional,
});

export const deviceFields = {
  /** The default is the design's first. */
  cell: nameSchema.optional(),
  wavelength: rangeSchema.optional(),
  /** For each of the cell's ports. The default is 1. */
  modes: optional,
  ports: named(port, WAVE_LIMITS.waves).optional(),
  /** The ports or waves to send in, such as "P0" or "P0@1". The default is all. */
  inputs: z.array(z.string()).min(1, "name at least one input").max(WAVE_LIMITS.waves).optional(),
  symmetries: z.array(symmetry).max(WAVE_LIMITS.symmetries).optional(),
  /** Solves the inputs that the symmetries would spare, and reports `symmetry_error`. */
  check_symmetries: z.boolean().optional(),
  /** The axes that a mirror through the middle of the device reverses. Each halves the grid. */
  mirrors: z.array(oneOf(AXES)).max(3).optional(),
  /** The inner faces of the absorbing layers, or the walls. What is left out is chosen by the solver. */
  bounds: byFace(scalarSchema).optional(),
  boundaries: byFace(oneOf(BOUNDARIES)).optional(),
  /** Unknowns along one wavelength in the material. */
  steps_per_wavelength: optional,
  monitors: named(monitor, WAVE_LIMITS.monitors).optional(),
  metrics: named(metric, WAVE_LIMITS.metrics).optional(),
  /** Where the field is kept. The default is the middle of the band. */
  field_wavelength: optional,
  /** Samples along the longer side of a field map. With 0 there are none. */
  field_points: z
    .int()
    .min(0, "it cannot be negative")
    .max(WAVE_LIMITS.fieldPoints, `the limit is ${WAVE_LIMITS.fieldPoints}`)
    .optional(),
  /** Whether `--json` holds the fields, which are large. */
  export_fields: z.boolean().optional(),
};

/** Reads the shared fields of either solver's analysis. */
export const deviceSchema = z.looseObject({ type: z.string(), ...deviceFields });

export const wave2dSchema = z.strictObject({
  type: z.literal("wave_2d"),
  ...deviceFields,
  /** The default is "top". */
  view: oneOf(["top", "side"]).optional(),
  /** The line of a side view. By default it runs through the cell's first port, along its guide. */
  cut: z.strictObject({ along: oneOf(["x", "y"]).optional(), at: optional }).optional(),
  /** In either view "te", the default, has its electric field in the plane of the chip. */
  polarization: oneOf(["te", "tm"]).optional(),
  /**
   * For a top view. "slab", the default, gives each stack of films its slab's index at every wavelength.
   * "guide" then corrects the core, so that the first port has the phase and group index of its true mode.
   */
  effective_index: oneOf(["slab", "guide"]).optional(),
  /** The error in S allowed between the solved wavelengths. With 0 every point is solved. */
  interpolation_tolerance: optional,
});

export type DeviceSettings = z.infer<z.ZodObject<typeof deviceFields, z.core.$strict>> & { type: string };
export type Wave2dSettings = z.infer<typeof wave2dSchema>;
export type PortSettings = z.infer<typeof port>;
export type SymmetrySettings = z.infer<typeof symmetry>;
export type MonitorSettings = z.infer<typeof monitor>;
export type MetricSettings = z.infer<typeof metric>;

/** The types of analysis that solve a layout's fields. */
export const SOLVER_TYPES: readonly string[] = ["wave_2d", "fdtd"];
