import { AxeBuilder } from "@axe-core/playwright";
import { type Editor, expect } from "./editor.ts";

/** Holds that axe finds nothing serious in what the page shows now. */
export async function expectAccessible({ page }: Editor) {
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ["violations"] })
    .analyze();
  const findings = violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) =>
      nodes.map(({ html, any }) => `${id}: ${html.slice(0, 200)} ${any[0]?.message ?? ""}`),
    );
  expect.soft(findings).toEqual([]);
}
