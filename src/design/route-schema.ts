import { z } from "zod";
import { nameSchema, scalarSchema } from "./basic-schema.ts";
import { cellSettingsSchema } from "./layout-schema.ts";

/** Input past these limits is refused before it is placed or routed. */
export const ROUTE_LIMITS = {
  /** With subcircuits expanded. */
  parts: 5000,
  waypoints: 200,
  tableValues: 100_000,
} as const;

const ROUTE_SHAPES = ["manhattan", "s_bend"] as const;
const WIRE_TYPES = [...ROUTE_SHAPES, "connection", "virtual"] as const;
export const INDEX_AXES = ["wavelength", "width", "offset", "curvature", "angle"] as const;

const optional = scalarSchema.optional();
const point = z.tuple([scalarSchema, scalarSchema]);
const terminal = z.string().regex(/^.+,.+$/s, 'expected "instance,terminal"');

const course = {
  /** Of the bends. Metal has none. */
  radius: optional,
  /** Of the core, or of the metal. */
  width: optional,
  /** Corners of a Manhattan route, in order. A route that has some is not steered around anything. */
  waypoints: z.array(point).max(ROUTE_LIMITS.waypoints).optional(),
};

const route = z.strictObject({ type: z.enum(ROUTE_SHAPES).optional(), ...course });

/** A connection moves one instance until the two ports meet. A virtual wire is simulated but not drawn. */
const wire = z.strictObject({ type: z.enum(WIRE_TYPES).optional(), ...course });

/** The cell is mirrored about x, turned anticlockwise in degrees, and then moved. */
const placedCell = {
  settings: cellSettingsSchema.optional(),
  origin: point.optional(),
  rotation: optional,
  x_reflection: z.boolean().optional(),
};

/** It is kept with the instance, so that it follows when that is renamed, copied or deleted. */
export const instanceLayoutSchema = z.strictObject({
  /** A cell or subcircuit of the design, a parametric cell, or "none". By default the component's own. */
  cell: nameSchema.optional(),
  ...placedCell,
  /** For a port of the component, that of the cell, where their names differ. */
  ports: z.record(nameSchema, nameSchema).optional(),
  /** Draws a guide as a route from its neighbour at P0 to that at P1. */
  route: route.optional(),
  /** How the wire at each port is made. Waypoints run away from this port. */
  wires: z.record(nameSchema, wire).optional(),
});

/** What a circuit draws but does not simulate. */
export const circuitLayoutSchema = z.strictObject({
  /** Cells with no model, such as pads. */
  extras: z.record(nameSchema, z.strictObject({ cell: nameSchema, ...placedCell })).optional(),
  terminal_routes: z
    .array(z.strictObject({ from: terminal, to: terminal, width: optional, waypoints: course.waypoints }))
    .max(ROUTE_LIMITS.parts)
    .optional(),
  /** Terminals that the circuit's cell exports, beside its ports. */
  terminals: z.record(nameSchema, terminal).optional(),
});

const axis = z.array(z.number()).min(1).max(1000).optional();

/** `n_eff` is flat, over the axes that are given, in the order of `INDEX_AXES` with the last changing fastest. */
const indexTable = z.strictObject({
  type: z.literal("table"),
  wavelength: axis,
  width: axis,
  offset: axis,
  curvature: axis,
  angle: axis,
  n_eff: z.array(z.number()).min(1).max(ROUTE_LIMITS.tableValues),
});

const solvedIndex = z.strictObject({
  type: z.literal("modes"),
  /** By default "TE0". */
  mode: nameSchema.optional(),
  /** The band that is solved, by default 1.5 to 1.6 µm. */
  wavelength: point.optional(),
});

export const routingSchema = z.strictObject({
  /** Whether analyses take their lengths from the layout. */
  use_lengths: z.boolean().optional(),
  /** These five are defaults, in place of the technology's. */
  port_spec: nameSchema.optional(),
  radius: optional,
  metal_layer: nameSchema.optional(),
  metal_width: optional,
  /** The room that is left between parts, and around them by routes. */
  spacing: optional,
  /** Settings of the waveguide that stands for each routed wire. */
  guide: z.record(nameSchema, z.union([scalarSchema, z.array(scalarSchema)])).optional(),
  /** Gives n_eff along each guide that has none of its own. */
  index: z
    .discriminatedUnion("type", [indexTable, solvedIndex], "an index's type is table or modes")
    .optional(),
  /** The most that each may change between samples of a path. 0.2 by default; 0 or less turns one off. */
  width_rtol: z.number().optional(),
  offset_rtol: z.number().optional(),
  curvature_rtol: z.number().optional(),
});

export type WireType = (typeof WIRE_TYPES)[number];
export type WireLayout = z.infer<typeof wire>;
export type InstanceLayout = z.infer<typeof instanceLayoutSchema>;
export type CircuitLayout = z.infer<typeof circuitLayoutSchema>;
export type IndexTable = z.infer<typeof indexTable>;
export type SolvedIndex = z.infer<typeof solvedIndex>;
export type Routing = z.infer<typeof routingSchema>;
