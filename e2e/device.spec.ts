import { expectAccessible } from "./axe.ts";
import { type Editor, centreOf, expect, test } from "./editor.ts";
import { Keys } from "./keys.ts";

const button = ({ page }: Editor, name: string | RegExp) => page.getByRole("button", { name, exact: true });
const shape = ({ page }: Editor, name: string) => page.locator(`.device-shape[data-shape="${name}"]`);
const handle = ({ page }: Editor, id: string) => page.locator(`[data-handle="${id}"]`);
const stage = ({ page }: Editor) => page.getByRole("region", { name: "Cross-section", exact: true }).first();

/** The effective index of the first mode in the table. */
const firstIndex = async ({ results }: Editor) =>
  Number(await results.getByRole("table", { name: "Modes" }).getByRole("cell").nth(1).textContent());

/** Widens the shape by a share of its width on each side. */
async function widen(editor: Editor, name: string, share: number) {
  await shape(editor, name).click();
  const from = await centreOf(handle(editor, "right"));
  const { width } = (await shape(editor, name).boundingBox())!;
  await editor.drag(from, { x: from.x + share * width, y: from.y });
}

test("a drawn section shows its modes, and each gesture is one step", async ({ editor }) => {
  const { page } = editor;
  await editor.open({ name: "Drawn" });
  await button(editor, "Device").click();
  await button(editor, "Blank").click();
  const middle = await centreOf(page.getByRole("application", { name: "Drawing of section" }));
  const at = (x: number, y: number) => ({ x: middle.x + x, y: middle.y - y });

  await button(editor, "Draw a rectangle").click();
  await editor.drag(at(-50, 0), at(50, 45));
  for (const [what, value] of [
    ["width", "500 nm"],
    ["height", "0.22"],
  ]) {
    await button(editor, new RegExp(`^${what} of rectangle`)).click();
    await page.keyboard.type(`${value}\n`);
  }
  // A 500 × 220 nm silicon strip in oxide.
  await expect.poll(() => firstIndex(editor), { timeout: 20_000 }).toBeCloseTo(2.445, 2);
  await expect(editor.results.locator(".hm image")).toBeVisible();

  const before = await editor.design();
  await editor.drag(await centreOf(shape(editor, "rectangle")), at(-100, 22));
  await page.keyboard.press("ArrowUp");
  const [after] = (await editor.design()).cross_sections.section.shapes;
  expect(after).toMatchObject({ width: 0.5, height: 0.22, x: expect.closeTo(-0.5, 1) });
  expect(after.y).toBeGreaterThan(0);
  await page.keyboard.press("Control+z");
  await page.keyboard.press("Control+z");
  expect(await editor.design()).toEqual(before);

  await page.keyboard.press("p");
  for (const { x, y } of [at(30, 20), at(120, 20), at(80, 80), at(30, 20)]) await page.mouse.click(x, y);
  await expect(stage(editor).getByRole("button", { name: /"rectangle" overlaps "polygon"/ })).toBeVisible();
  await page.keyboard.press("Delete");
  await expect(page.locator(".device-shape")).toHaveCount(1);

  await button(editor, /^rectangle/).click();
  await editor.fill("height", "0");
  await expect(editor.inspector.getByRole("alert")).toContainText("empty");
  await expect(page.locator(".device-badge")).toBeVisible();
});

test("by keyboard: a guide is drawn, sized and moved, and its mode is used in a circuit", async ({
  editor,
}) => {
  const { page } = editor;
  const keys = new Keys(editor);
  const shapes = async () => (await editor.design()).cross_sections.section.shapes;
  await editor.open({ name: "Typed" });
  await keys.button("Device");
  await keys.button("Blank");
  await expect(page.getByRole("application", { name: "Drawing of section" })).toBeFocused();
  await keys.press("b", "Enter", "e");
  await expect(editor.field("width")).toBeFocused();
  await keys.fill("width", "450 nm");
  await keys.fill("height", "0.22");

  await keys.reach(page.getByRole("application", { name: "Drawing of section" }));
  await keys.press("c", "Enter", "Delete");
  await keys.button("Rectangle rectangle");
  const [before] = await shapes();
  await keys.press("Control+ArrowRight", "ArrowUp");
  expect(await shapes()).toEqual([{ ...before, width: "500 nm", y: expect.closeTo(before.y + 0.05, 9) }]);
  await expect.poll(() => firstIndex(editor), { timeout: 20_000 }).toBeCloseTo(2.445, 2);
  await expectAccessible(editor);

  await keys.button("Use in circuit");
  await expect(editor.inspector.getByRole("cell").nth(1)).toHaveText(/^2\.44/, { timeout: 30_000 });
  await expect.poll(async () => (await editor.traces())[0]?.name, { timeout: 30_000 }).toBe("in → out");
});

test("an example with no circuit opens on its section, whose parameters follow drags and new names", async ({
  editor,
}) => {
  await editor.openExample("strip");
  await expect.poll(() => firstIndex(editor), { timeout: 20_000 }).toBeCloseTo(2.445, 2);
  await editor.fill("Name of width", "w");
  await widen(editor, "core", 0.1);
  await expect(editor.field("Value of w")).toHaveValue("0.6");
  await expect(editor.field("width")).toHaveValue("w");
  await expect.poll(() => firstIndex(editor)).toBeGreaterThan(2.55);

  await editor.field("Material").selectOption("Si");
  await editor.fill("Value of wavelength", "0.8");
  await expect(stage(editor).getByRole("button", { name: /"Si" is valid from 1.2/ })).toBeVisible();
  await expect(editor.page.locator(".device-mark.error")).toHaveCount(1);
});

test("guides take their indices from a section, whose width moves the spectrum, also in a link", async ({
  editor,
  newEditor,
}) => {
  const { page, inspector } = editor;
  const level = async (shown: Editor) => (await shown.traces())[0]?.y[0];
  await editor.open({
    instances: {
      a: { component: "waveguide", settings: { length: 4, n_eff: 2, n_group: 4 } },
      b: { component: "waveguide", settings: { length: 6 } },
    },
    connections: { "a,P1": "b,P0" },
    ports: { in: "a,P0", out: "b,P1" },
    analyses: { spectrum: { type: "spectrum", wavelength: { start: 1.545, stop: 1.555, points: 11 } } },
    plots: { spectrum: { quantity: "delay" } },
  });
  await editor.part("a").click();
  await editor.part("b").click({ modifiers: ["Shift"] });
  await button(editor, "Make a cross-section").click();
  await page.getByRole("menuitem", { name: "Silicon strip" }).click();
  await page.keyboard.press("Escape");
  await editor.part("a").click();
  const groupIndex = async () => Number(await inspector.getByRole("cell").nth(2).textContent());
  await expect.poll(groupIndex, { timeout: 30_000 }).toBeCloseTo(4.18, 1);

  // The delay of 10 µm of guide, in ps.
  const delay = (10 * (await groupIndex())) / 299.792458;
  await expect.poll(() => level(editor), { timeout: 30_000 }).toBeCloseTo(delay, 3);

  await button(editor, "Open the cross-section").click();
  await editor.fill("Cross-section name", "wire");
  await widen(editor, "core", 0.1);
  await expect.poll(() => level(editor), { timeout: 30_000 }).toBeLessThan(0.98 * delay);

  await button(editor, "Share").click();
  const friend = await newEditor({ clean: true });
  await friend.page.goto(await editor.field("Link").inputValue());
  await page.keyboard.press("Escape");
  await expect
    .poll(async () => (await level(friend)) / (await level(editor)), { timeout: 30_000 })
    .toBeCloseTo(1, 4);
  expect(await friend.design()).toMatchObject({
    parameters: { width: 0.6 },
    instances: { a: { settings: { cross_section: "wire" } }, b: { settings: { cross_section: "wire" } } },
  });
});

test("a material is typed or imported as a table, and bad rows are kept to be mended", async ({ editor }) => {
  const { page } = editor;
  const dialog = page.getByRole("dialog");
  await editor.openExample("strip");
  await shape(editor, "core").click();
  await button(editor, "Browse materials").click();
  const choosing = page.waitForEvent("filechooser");
  await button(editor, "Import n,k table").click();
  const buffer = Buffer.from("wavelength (nm),n,k\n1500,3.1,0.001\n1600,2.9,0.001\n");
  await (await choosing).setFiles({ name: "film.csv", mimeType: "text/csv", buffer });
  await expect(dialog.getByRole("cell").nth(1)).toHaveText("3.00000");

  await button(editor, "New material").click();
  await page.getByRole("menuitem", { name: /^Table of n and k/ }).click();
  const table = editor.field("Table of n and k");
  await table.fill("1.5, 3.3, 0\n1.55, three, 0\n1.6, 3.1, 0");
  await table.blur();
  await expect(dialog.getByRole("alert")).toContainText(/line 2/i);
  await expect(table).toHaveValue(/three/);
  await expectAccessible(editor);
  await table.fill("1.5, 3.3, 0\n1.6, 3.1, 0");
  await table.blur();
  await expect(dialog.getByRole("cell").nth(1)).toHaveText("3.20000");
  await button(editor, "Use this material").click();
  await expect(editor.field("Material")).toHaveValue("material");
});
