import { z } from "zod";
import { nameSchema, scalarSchema } from "./basic-schema.ts";
import { physicsFields } from "./physics-schema.ts";

/** Input past these limits is refused before it is meshed. */
export const DEVICE_LIMITS = { shapes: 200, polygonPoints: 1000, terms: 50, tableRows: 10_000 } as const;

const atMost = <Item extends z.ZodType>(item: Item, most: number, what: string): z.ZodArray<Item> =>
  z.array(item).max(most, `at most ${most} ${what} are allowed`);

/** The index n + ik. It may be an expression of `wavelength`. */
const constant = z.strictObject({ type: z.literal("constant"), index: scalarSchema });

/** n² = offset + Σ b λ²/(λ² − c), with c in µm². The offset defaults to 1. */
const sellmeier = z.strictObject({
  type: z.literal("sellmeier"),
  offset: scalarSchema.optional(),
  terms: atMost(z.strictObject({ b: scalarSchema, c: scalarSchema }), DEVICE_LIMITS.terms, "terms"),
});

/** ε = eps_inf − Σ [r/(iω + p) + r̄/(iω + p̄)], with pole p and residue r in rad/s. */
const poleResidue = z.strictObject({
  type: z.literal("pole_residue"),
  eps_inf: scalarSchema.optional(),
  poles: atMost(z.strictObject({ pole: scalarSchema, residue: scalarSchema }), DEVICE_LIMITS.terms, "poles"),
});

const column = atMost(z.number(), DEVICE_LIMITS.tableRows, "rows");
const table = z.strictObject({
  type: z.literal("table"),
  wavelength: column,
  n: column,
  k: column.optional(),
});

const axis = z.union(
  [nameSchema, z.discriminatedUnion("type", [constant, sellmeier, poleResidue, table])],
  "expected the name of a material, or a constant, sellmeier, pole_residue or table model",
);

/** A diagonal tensor: x lies along the width, y along the height and z along the guide. */
const anisotropic = z.strictObject({ type: z.literal("anisotropic"), x: axis, y: axis, z: axis });

const aboutMaterial = {
  /** dn/dT in 1/K: one value, or one for each of x, y and z. */
  thermo_optic: z.union([scalarSchema, z.tuple([scalarSchema, scalarSchema, scalarSchema])]).optional(),
  /** The shortest and longest wavelength at which the model holds, in µm. */
  range: z.tuple([z.number().positive(), z.number().positive()]).optional(),
  citation: z.string().optional(),
  description: z.string().optional(),
};

export const materialSchema = z.discriminatedUnion(
  "type",
  [
    constant.extend(aboutMaterial),
    sellmeier.extend(aboutMaterial),
    poleResidue.extend(aboutMaterial),
    table.extend(aboutMaterial),
    anisotropic.extend(aboutMaterial),
  ],
  "a material's type is constant, sellmeier, pole_residue, table or anisotropic",
);

const aboutShape = { name: nameSchema, material: nameSchema };
/** Both default to 0. */
const position = { x: scalarSchema.optional(), y: scalarSchema.optional() };
/** (x, y) is the middle of the base. */
const block = { ...aboutShape, ...position, width: scalarSchema, height: scalarSchema };

const shape = z.discriminatedUnion(
  "type",
  [
    z.strictObject({ type: z.literal("rectangle"), ...block }),
    /** `width` is that of the top. The sidewall angle is in degrees from upright; positive is wider at the base. */
    z.strictObject({ type: z.literal("trapezoid"), ...block, sidewall_angle: scalarSchema }),
    /** (x, y) is the centre. */
    z.strictObject({ type: z.literal("circle"), ...aboutShape, ...position, radius: scalarSchema }),
    /** The points are measured from (x, y). */
    z.strictObject({
      type: z.literal("polygon"),
      ...aboutShape,
      ...position,
      points: atMost(z.tuple([scalarSchema, scalarSchema]), DEVICE_LIMITS.polygonPoints, "points"),
    }),
    /** A film between two values of `axis`, by default y. Without `from` or `to` it fills a half-space. */
    z.strictObject({
      type: z.literal("layer"),
      ...aboutShape,
      axis: z.enum(["x", "y"]).optional(),
      from: scalarSchema.optional(),
      to: scalarSchema.optional(),
    }),
  ],
  "a shape's type is rectangle, trapezoid, circle, polygon or layer",
);

export const SIDES = ["left", "right", "bottom", "top"] as const;

const bySide = <Item extends z.ZodType>(
  item: Item,
): z.ZodObject<Record<Side, z.ZodOptional<Item>>, z.core.$strict> =>
  z.strictObject({
    left: item.optional(),
    right: item.optional(),
    bottom: item.optional(),
    top: item.optional(),
  });

/** An open side absorbs only when the mode radiates. */
const boundary = z.enum(["open", "absorbing", "electric", "magnetic"]);

export const crossSectionSchema = z.strictObject({
  description: z.string().optional(),
  /** The material wherever there is no shape. */
  background: nameSchema,
  /** A later shape covers an earlier one. */
  shapes: atMost(shape, DEVICE_LIMITS.shapes, "shapes"),
  /** How the mode solver treats the section. What is left out is chosen by the solver. */
  optical: z
    .strictObject({
      window: bySide(scalarSchema).optional(),
      boundaries: bySide(boundary).optional(),
      /** The polynomial order of the elements. */
      order: z.literal([2, 3, 4, 5, 6], "the order is a whole number from 2 to 6").optional(),
      /** Divides the size of every element. */
      refinement: scalarSchema.optional(),
    })
    .optional(),
  ...physicsFields,
});

export type Side = (typeof SIDES)[number];
export type Boundary = z.infer<typeof boundary>;
export type Shape = z.infer<typeof shape>;
export type CrossSection = z.infer<typeof crossSectionSchema>;
export type MaterialDefinition = z.infer<typeof materialSchema>;
export type IndexModel = Exclude<z.infer<typeof axis>, string>;
