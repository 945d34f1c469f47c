import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { componentReference } from "./reference.ts";

it("docs/components.md is current (npm run docs renews it)", () => {
  const page = readFileSync(new URL("../../docs/components.md", import.meta.url), "utf8");
  expect(page.replaceAll("\r\n", "\n")).toBe(componentReference());
});
