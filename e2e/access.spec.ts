import { AxeBuilder } from "@axe-core/playwright";
import { type Editor, expect, test } from "./editor.ts";

async function seriousFindings({ page }: Editor) {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) =>
      nodes.map(({ html, any }) => `${id}: ${html.slice(0, 200)} ${any[0]?.message ?? ""}`),
    );
}

const plotted = (editor: Editor) =>
  expect(editor.results.locator(".js-plotly-plot").first()).toBeVisible({ timeout: 60_000 });

test("axe finds nothing serious in the schematic and its dialogs, light or dark", async ({ editor }) => {
  const { page } = editor;
  await editor.openExample("ring-filter");
  await plotted(editor);
  await editor.parts.first().click();
  expect.soft(await seriousFindings(editor)).toEqual([]);
  await page.getByRole("button", { name: "Light or dark theme" }).click();
  expect.soft(await seriousFindings(editor)).toEqual([]);
  await page.keyboard.press("?");
  expect.soft(await seriousFindings(editor)).toEqual([]);
});

for (const example of ["strip", "ring-modulator", "ring-yield"]) {
  test(`axe finds nothing serious in ${example}`, async ({ editor }) => {
    await editor.openExample(example);
    await plotted(editor);
    expect(await seriousFindings(editor)).toEqual([]);
  });
}
