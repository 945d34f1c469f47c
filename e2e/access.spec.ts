import { expectAccessible } from "./axe.ts";
import { type Editor, expect, test } from "./editor.ts";

const plotted = (editor: Editor) =>
  expect(editor.results.locator(".js-plotly-plot").first()).toBeVisible({ timeout: 60_000 });

test("axe finds nothing serious in the schematic and its dialogs, light or dark", async ({ editor }) => {
  const { page } = editor;
  await editor.openExample("ring-filter");
  await plotted(editor);
  await editor.parts.first().click();
  await expectAccessible(editor);
  await page.getByRole("button", { name: "Light or dark theme" }).click();
  await expectAccessible(editor);
  await page.getByRole("button", { name: "Share", exact: true }).click();
  await expect(editor.field("Link")).toBeVisible();
  await expectAccessible(editor);
  await page.keyboard.press("Escape");
  await page.keyboard.press("?");
  await expectAccessible(editor);
});

for (const example of ["strip", "ring-modulator", "ring-yield"]) {
  test(`axe finds nothing serious in ${example}`, async ({ editor }) => {
    await editor.openExample(example);
    await plotted(editor);
    await expectAccessible(editor);
  });
}
