// Writes the pages that are made from the code.
import { writeFileSync } from "node:fs";
import { designJsonSchema } from "../src/analyses/json-schema.ts";
import { componentReference } from "../src/components/reference.ts";

writeFileSync(new URL("../docs/components.md", import.meta.url), componentReference());
writeFileSync(new URL("../docs/design.schema.json", import.meta.url), designJsonSchema());
