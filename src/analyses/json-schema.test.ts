import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { designJsonSchema } from "./json-schema.ts";

it("docs/design.schema.json is current (npm run docs renews it)", () => {
  const stored = readFileSync(new URL("../../docs/design.schema.json", import.meta.url), "utf8");
  expect(JSON.parse(stored)).toEqual(JSON.parse(designJsonSchema()));
});
