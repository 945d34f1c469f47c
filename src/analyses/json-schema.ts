import { z } from "zod";
import { nameSchema } from "../design/basic-schema.ts";
import { designSchema } from "../design/schema.ts";
import { ANALYSES } from "./registry.ts";

/** The form of a design file as a JSON Schema. What depends on components, wires or values is beyond it. */
export function designJsonSchema(): string {
  const analyses = z.record(nameSchema, z.union(ANALYSES.map(({ schema }) => schema))).optional();
  const schema = z.toJSONSchema(designSchema.extend({ analyses }), { io: "input", reused: "ref" });
  const { $schema, ...rest } = schema;
  return `${JSON.stringify({ $schema, title: "Etalon design", ...rest }, null, 1)}\n`;
}
