import { expect, test } from "./editor.ts";

test("a selection is grouped, reused, entered, overridden and ungrouped", async ({ editor }) => {
  const { page } = editor;
  await editor.openExample("mzi");
  await expect.poll(async () => (await editor.traces()).length).toBe(2);
  const level = async () => (await editor.traces())[0].y[0];
  const before = await level();

  await editor.part("top").click();
  await editor.part("bottom").click({ modifiers: ["Shift"] });
  await page.keyboard.press("Control+g");
  await expect(editor.parts).toHaveCount(3);
  await expect(editor.field("dL")).toHaveValue("dL");

  await editor.part("sub1").dblclick();
  const breadcrumbs = page.getByRole("navigation", { name: "Hierarchy" });
  await expect(breadcrumbs).toContainText("sub1");
  await editor.dragFromPalette("block1", 100, 250);
  await expect(page.getByRole("alert")).toContainText(/block1.*block1/);
  await page.getByRole("button", { name: "Dismiss" }).click();

  await editor.part("bottom").click();
  await page.getByRole("button", { name: "This one" }).click();
  await editor.fill("length", "61");
  await expect.poll(level).not.toBeCloseTo(before, 2);
  await breadcrumbs.getByRole("button", { name: "Top" }).click();
  await editor.dragFromPalette("block1", 120, 290);
  const { instances, subcircuits } = await editor.design();
  expect(instances.sub1.overrides).toEqual({ "bottom.length": 61 });
  expect(instances.sub2).toMatchObject({ component: "block1" });
  expect(subcircuits.block1.instances.bottom.settings.length).toBe(50);

  await editor.part("sub1").click();
  await page.keyboard.press("Control+Shift+g");
  await editor.part("bottom").click();
  await expect(editor.field("length")).toHaveValue("61");
  await editor.fill("length", "50");
  await expect.poll(level).toBeCloseTo(before, 6);
});
