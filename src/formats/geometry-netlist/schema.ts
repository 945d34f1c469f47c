import { z } from "zod";
import { nameSchema } from "../../design/basic-schema.ts";
import { ROUTE_LIMITS, instanceLayoutSchema } from "../../design/route-schema.ts";
import type { Design } from "../../design/schema.ts";

const listOf = <Item extends z.ZodType>(item: Item): z.ZodArray<Item> =>
  z.array(item).max(4 * ROUTE_LIMITS.parts, `a list has at most ${4 * ROUTE_LIMITS.parts} entries`);

/** The design checks them, once it is known whether they are a model's or a cell's. */
const settings = z.record(nameSchema, z.unknown()).optional();
const { origin, rotation, x_reflection, route } = instanceLayoutSchema.shape;

/** A name alone stands for an object with only a component. */
const orName = <Schema extends z.ZodType>(schema: Schema): z.ZodType<z.output<Schema>> =>
  z.preprocess((value) => (typeof value === "string" ? { component: value } : value), schema);

const instance = orName(
  z.strictObject({
    component: nameSchema,
    name: nameSchema.optional(),
    settings,
    origin,
    rotation,
    x_reflection,
  }),
);
const model = orName(
  z.strictObject({ component: nameSchema, settings, ports: z.record(nameSchema, nameSchema).optional() }),
);

const key = z.union([nameSchema, z.int().min(0)], "expected an instance's name or its index");
const terminal = z.union([nameSchema, z.tuple([nameSchema, nameSchema])]);
const end = z.union(
  [z.string().regex(/^.+,.+$/s), z.tuple([key, terminal])],
  'expected "instance,port" or [instance, port]',
);
const pairs = z.union(
  [listOf(z.tuple([end, end])), z.record(z.string(), end)],
  "expected a list of pairs of ports",
);

const course = route.unwrap();

/** [from, to], followed by a type, by settings, or by both. */
function routeObject(value: unknown): unknown {
  if (!Array.isArray(value) || value.length > 4) return value;
  const [from, to, ...rest] = value as unknown[];
  return Object.assign(
    { from, to },
    ...rest.map((more) => (typeof more === "object" && !Array.isArray(more) ? more : { type: more })),
  );
}

const exported = z.union(
  [listOf(z.union([end, z.tuple([key, terminal, nameSchema])])), z.record(nameSchema, end)],
  "expected a list of [instance, port] or [instance, port, new name], or an object of names",
);

/** What a netlist may hold just as a design does. The design checks these. */
export const DESIGN_FIELDS = [
  "description",
  "parameters",
  "subcircuits",
  "analyses",
  "sliders",
  "data",
  "cross_sections",
  "materials",
  "technology",
  "layout_cells",
  "layout_files",
  "routing",
] as const satisfies (keyof Design)[];

export const netlistSchema = z.strictObject({
  ...Object.fromEntries(DESIGN_FIELDS.map((field) => [field, z.unknown().optional()])),
  name: nameSchema.optional(),
  instances: z.record(nameSchema, instance),
  instance_models: listOf(z.tuple([key, model])).optional(),
  connections: pairs.optional(),
  "virtual connections": pairs.optional(),
  routes: listOf(z.preprocess(routeObject, course.extend({ from: end, to: end }))).optional(),
  "terminal routes": listOf(
    z.preprocess(routeObject, course.omit({ radius: true, type: true }).extend({ from: end, to: end })),
  ).optional(),
  ports: exported.optional(),
  terminals: exported.optional(),
  models: listOf(model).optional(),
});

export type GeometryNetlist = z.infer<typeof netlistSchema>;
export type NetlistInstance = z.infer<typeof instance>;
export type NetlistModel = z.infer<typeof model>;
export type NetlistEnd = z.infer<typeof end>;
