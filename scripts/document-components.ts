// Writes docs/components.md from the components' own tables: npx tsx scripts/document-components.ts
import { writeFileSync } from "node:fs";
import { componentReference } from "../src/components/reference.ts";

writeFileSync(new URL("../docs/components.md", import.meta.url), componentReference());
