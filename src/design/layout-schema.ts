import { z } from "zod";
import { nameSchema, scalarSchema } from "./basic-schema.ts";
import { LIMITS } from "./limits.ts";
import { IDENTIFIER } from "./names.ts";

/** Input past these limits is refused before it is drawn, flattened or merged. */
export const LAYOUT_LIMITS = {
  /** An OASIS file's compressed blocks, or a stored file, once unpacked. */
  unpackedBytes: 400e6,
  cells: 200_000,
  /** Corners as they are stored: once for each cell, however often it is placed. */
  points: 25_000_000,
  references: 2_000_000,
  layers: 10_000,
  /** Counted once in each cell that has shapes on them. */
  usedLayers: 500_000,
  hierarchyDepth: 100,
  /** Corners of one layer after flattening. */
  flatPoints: 20_000_000,
  /** Corners that go into one boolean or offset. */
  mergedPoints: 2_000_000,
  /** Entries of any one list in a design's cell or technology. */
  listLength: 10_000,
  /** In µm. */
  coordinate: 1e7,
} as const;

const TECHNOLOGY_NAMES = ["basic", "siepic_ebeam"] as const;
export const REFERENCE_PLANES = ["bottom", "middle", "top"] as const;
export const S_BEND_SHAPES = ["cosine", "arcs", "sine"] as const;

const listOf = <Item extends z.ZodType>(item: Item): z.ZodArray<Item> =>
  z.array(item).max(LAYOUT_LIMITS.listLength, `a list has at most ${LAYOUT_LIMITS.listLength} entries`);

const optional = scalarSchema.optional();
const point = z.tuple([scalarSchema, scalarSchema]);
const parameters = z.record(
  nameSchema.regex(
    IDENTIFIER,
    "a parameter's name is letters, digits and _, and does not start with a digit",
  ),
  scalarSchema,
);

/** The name of one of the technology's layers, or numbers such as "1/0". */
const layerName = nameSchema;
const layerNumber = z.int().min(0).max(0xffff_ffff);

const layer = z.strictObject({
  layer: layerNumber,
  datatype: layerNumber.optional(),
  color: z
    .string()
    .regex(/^#[\da-f]{6}$/i, 'expected a colour such as "#3366cc"')
    .optional(),
  description: z.string().optional(),
});

const portSpec = z.strictObject({
  description: z.string().optional(),
  /** What is drawn along a guide. The first is the core. A positive offset is to the left. */
  profiles: listOf(z.strictObject({ layer: layerName, width: scalarSchema, offset: optional })).min(1),
  /** The width and the z limits of the window in which the port's modes are solved. */
  width: scalarSchema,
  bottom: scalarSchema,
  top: scalarSchema,
  /** The radius of bends, where none is given. */
  radius: optional,
});

const extrusion = z.strictObject({
  name: nameSchema.optional(),
  /** The mask is the union of these, and "1/*" takes every datatype. With none it is everywhere. */
  layers: listOf(layerName).optional(),
  /** Cut out of the mask. */
  without: listOf(layerName).optional(),
  material: nameSchema,
  /** A limit that is left out is infinite. */
  bottom: optional,
  top: optional,
  /** In degrees from upright; positive is wider at the base. */
  sidewall_angle: optional,
  /** Where the solid has the size of its mask plus the dilation. By default the top. */
  reference: z.enum(REFERENCE_PLANES).optional(),
  /** Moves every edge outward. */
  dilation: optional,
});

const stack = {
  /** The material wherever nothing is extruded. */
  background: nameSchema.optional(),
  /** A later extrusion covers an earlier one. */
  extrusions: listOf(extrusion).optional(),
};

const ownTechnology = z.strictObject({
  /** A built-in technology to start from. Named entries are added to its own; `extrusions` replaces its list. */
  base: z.enum(TECHNOLOGY_NAMES).optional(),
  description: z.string().optional(),
  /** Expressions of the design's parameters, for the technology's own figures to use. */
  parameters: parameters.optional(),
  /** The grid to which geometry is snapped when it is written, in µm. */
  database_unit: optional,
  layers: z.record(nameSchema, layer).optional(),
  port_specs: z.record(nameSchema, portSpec).optional(),
  ...stack,
});

export const technologySchema = z.union(
  [z.enum(TECHNOLOGY_NAMES), ownTechnology],
  `expected ${TECHNOLOGY_NAMES.join(", ")} or a technology's definition`,
);

/** The value at the section's end, reached linearly, or an expression of `t`, which runs from 0 to 1. */
const profile = { width: optional, offset: optional };

/** Each section starts where the last one ended. Lengths are along the heading; a positive turn is to the left. */
const pathSection = z.discriminatedUnion(
  "type",
  [
    z.strictObject({ type: z.literal("straight"), length: scalarSchema, ...profile }),
    /** To a point of the cell, with a corner if it does not lie ahead. */
    z.strictObject({ type: z.literal("segment"), to: point, ...profile }),
    z.strictObject({ type: z.literal("arc"), radius: scalarSchema, angle: scalarSchema, ...profile }),
    /** It ends where an arc of `radius` would. `fraction` of the turn, by default all, is in the two spirals. */
    z.strictObject({
      type: z.literal("euler"),
      radius: scalarSchema,
      angle: scalarSchema,
      fraction: optional,
      ...profile,
    }),
    z.strictObject({
      type: z.literal("s_bend"),
      length: scalarSchema,
      shift: scalarSchema,
      shape: z.enum(S_BEND_SHAPES).optional(),
      ...profile,
    }),
    /** Expressions of `t`: x ahead and y to the left, less their values at 0. */
    z.strictObject({ type: z.literal("curve"), x: scalarSchema, y: scalarSchema, ...profile }),
  ],
  "a section's type is straight, segment, arc, euler, s_bend or curve",
);

/** A shape with a name and no layer is not drawn, but later shapes can use it. */
const aboutShape = { name: nameSchema.optional(), layer: layerName.optional() };
/** Earlier shapes by name, or else layers: all that the cell has on them so far, with its references. */
const operands = listOf(nameSchema).min(1);
/** Both default to 0. */
const position = { x: optional, y: optional };

const shape = z.discriminatedUnion(
  "type",
  [
    z.strictObject({ type: z.literal("polygon"), ...aboutShape, points: listOf(point) }),
    /** Between two opposite corners. */
    z.strictObject({ type: z.literal("rectangle"), ...aboutShape, from: point, to: point }),
    z.strictObject({
      type: z.literal("circle"),
      ...aboutShape,
      ...position,
      radius: scalarSchema,
      inner_radius: optional,
    }),
    /** Give a layer and a width, or a port spec. `ports` names a port at each end; null leaves one out. */
    z.strictObject({
      type: z.literal("path"),
      ...aboutShape,
      ...position,
      angle: optional,
      port_spec: nameSchema.optional(),
      ...profile,
      sections: listOf(pathSection).min(1),
      ports: z.tuple([nameSchema.nullable(), nameSchema.nullable()]).optional(),
    }),
    z.strictObject({
      type: z.literal("boolean"),
      ...aboutShape,
      operation: z.enum(["union", "intersection", "difference", "xor"]),
      of: operands,
      with: operands.optional(),
    }),
    z.strictObject({
      type: z.literal("offset"),
      ...aboutShape,
      of: operands,
      distance: scalarSchema,
      corners: z.enum(["sharp", "round"]).optional(),
    }),
    /** The convex outline, or the box, around its operands, `distance` further out. */
    z.strictObject({
      type: z.literal("envelope"),
      ...aboutShape,
      of: operands,
      distance: optional,
      box: z.boolean().optional(),
    }),
    z.strictObject({
      type: z.literal("text"),
      layer: layerName,
      ...position,
      text: z.string().max(LIMITS.expressionLength),
    }),
  ],
  "a shape's type is polygon, rectangle, circle, path, boolean, offset, envelope or text",
);

/** Numbers and expressions, lists of them, and names such as that of a port spec. */
export const cellSettingsSchema = z.record(nameSchema, z.union([scalarSchema, listOf(scalarSchema)]));

/** The cell is mirrored about x, magnified, turned anticlockwise in degrees, and then moved. */
const reference = z.strictObject({
  name: nameSchema.optional(),
  /** A cell of the design, or else a parametric cell. */
  cell: nameSchema,
  settings: cellSettingsSchema.optional(),
  origin: point.optional(),
  rotation: optional,
  x_reflection: z.boolean().optional(),
  magnification: optional,
  columns: optional,
  rows: optional,
  /** From one column and from one row to the next, in the parent's axes. */
  spacing: point.optional(),
});

/** `angle` is in degrees and points out of the cell. Give a port spec, or a layer and a width. */
const port = z.strictObject({
  x: scalarSchema,
  y: scalarSchema,
  angle: scalarSchema,
  port_spec: nameSchema.optional(),
  layer: layerName.optional(),
  width: optional,
  kind: z.enum(["optical", "electrical"]).optional(),
});

/** A cell's own background and extrusions take the place of the technology's when it is the one shown or solved. */
const aboutCell = { description: z.string().optional(), ...stack };

export const layoutCellSchema = z.discriminatedUnion(
  "type",
  [
    z.strictObject({
      type: z.literal("parametric"),
      ...aboutCell,
      cell: nameSchema,
      settings: cellSettingsSchema.optional(),
    }),
    z.strictObject({
      type: z.literal("drawn"),
      ...aboutCell,
      /** Defaults, which a reference's settings replace. */
      parameters: parameters.optional(),
      references: listOf(reference).optional(),
      shapes: listOf(shape).optional(),
      /** A port is given outright, or is that of a named reference, "reference,port". */
      ports: z.record(nameSchema, z.union([port, z.string()])).optional(),
    }),
    z.strictObject({
      type: z.literal("imported"),
      ...aboutCell,
      /** One of `layout_files`. */
      file: nameSchema,
      /** By default the top cell with the most shapes. */
      cell: z.string().optional(),
      /** Keeps only these layers of the file ("1/0", "1/*"), each moved to the layer given. */
      layers: z.record(nameSchema, layerName).optional(),
      /** By default the file's own: SiEPIC pins or gdsfactory's metadata. */
      ports: z.record(nameSchema, port).optional(),
      /** Port specs whose guide ends also become ports. */
      detect_ports: listOf(nameSchema).optional(),
      /** Guides of any width that end at the edge of the cell also become ports. */
      detect_ends: z.boolean().optional(),
    }),
  ],
  "a cell's type is parametric, drawn or imported",
);

/** A GDSII or OASIS file that travels inside a design. */
export const storedLayoutSchema = z.strictObject({
  /** The name of the file that it came from. */
  source: z.string().optional(),
  /** Base64 of its cells, packed and deflated. */
  data: z.string(),
});

export type TechnologyName = (typeof TECHNOLOGY_NAMES)[number];
export type TechnologyDefinition = z.infer<typeof ownTechnology>;
export type PortSpecDefinition = z.infer<typeof portSpec>;
export type ExtrusionDefinition = z.infer<typeof extrusion>;
export type PathSectionDefinition = z.infer<typeof pathSection>;
export type LayoutShape = z.infer<typeof shape>;
export type CellSettings = z.infer<typeof cellSettingsSchema>;
export type ReferenceDefinition = z.infer<typeof reference>;
export type PortDefinition = z.infer<typeof port>;
export type LayoutCell = z.infer<typeof layoutCellSchema>;
export type StoredLayout = z.infer<typeof storedLayoutSchema>;
export type SBendShape = (typeof S_BEND_SHAPES)[number];
