import { shareLink } from "../src/formats/link.ts";
import { type Editor, expect, test } from "./editor.ts";

const saved = (editor: Editor) =>
  expect(editor.page.getByRole("status").first()).toHaveText("Saved in this browser");
const SPECTRUM = { spectrum: { type: "spectrum", wavelength: { start: 1.5, stop: 1.6, points: 11 } } };
const guides = (changes: object) => ({
  version: 1,
  name: "Guides",
  instances: { a: { component: "waveguide" }, b: { component: "waveguide" } },
  connections: { "a,P1": "b,P0" },
  ports: { in: "a,P0", out: "b,P1" },
  analyses: SPECTRUM,
  ...changes,
});

test("the first visit shows a working example, and the gallery opens others", async ({ editor }) => {
  await editor.open();
  await expect.poll(async () => (await editor.traces()).length).toBe(2);
  await editor.page.getByRole("button", { name: "Examples" }).click();
  await editor.page.getByRole("button", { name: /4 × 4/ }).click();
  await expect.poll(async () => (await editor.traces()).length).toBe(4);
});

test("edits survive a reload, even in the middle of typing, and a link overwrites nothing", async ({
  editor,
}) => {
  const { page } = editor;
  await editor.open();
  await editor.fill("Design name", "Mine");
  await editor.field("Value of dL").fill("77");
  await page.reload();
  await expect(editor.field("Value of dL")).toHaveValue("77");

  await editor.open(guides({}));
  await expect(editor.parts).toHaveCount(2);
  await editor.menu("File", "My designs…");
  await page.getByRole("button", { name: /^Mine/ }).click();
  await expect(editor.field("Value of dL")).toHaveValue("77");
});

test("a second tab follows the first", async ({ editor, newEditor }) => {
  await editor.open();
  await editor.fill("Value of dL", "60");
  await saved(editor);
  const other = await newEditor();
  await other.open();
  await expect(other.field("Value of dL")).toHaveValue("60");
  await other.fill("Value of coupler_length", "7");
  await expect(editor.field("Value of coupler_length")).toHaveValue("7");
});

test("two tabs that edit at once keep both versions", async ({ editor, newEditor, context }) => {
  // Without messages between the tabs, each edit is made in ignorance of the other.
  await context.addInitScript(() => (BroadcastChannel.prototype.postMessage = () => undefined));
  await editor.open();
  await editor.fill("Value of dL", "60");
  await saved(editor);
  const other = await newEditor();
  await other.open();
  await other.fill("Design name", "Theirs");
  await saved(other);
  await editor.fill("Design name", "Ours");
  await expect(editor.page.getByText("Both versions are kept")).toBeVisible();
  await editor.menu("File", "My designs…");
  await expect(editor.page.locator(".design-list b")).toHaveText(["Ours", "Theirs"]);
});

test("full storage is reported, and the design can still be saved to a file", async ({ editor }) => {
  await editor.page.addInitScript(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("Full", "QuotaExceededError");
    };
  });
  await editor.open();
  await editor.fill("Value of dL", "60");
  await expect(editor.page.getByText("The browser's storage is full.")).toBeVisible();
  expect((await editor.design()).parameters.dL).toBe(60);
});

test("a saved file opens again by dropping it", async ({ editor }) => {
  await editor.openExample("coupled-rings");
  const { name, bytes } = await editor.download(() => editor.menu("File", "Save to a file"));
  expect(name).toBe("Coupled-rings.etalon.json");
  const design = await editor.design();
  await editor.menu("File", "New design");
  await expect(editor.parts).toHaveCount(0);
  await editor.drop([{ name, content: bytes }]);
  await expect(editor.parts).not.toHaveCount(0);
  expect(await editor.design()).toEqual(design);
});

test("each fault of a link gets its own message, and the rest is shown", async ({ editor }) => {
  const { page } = editor;
  const guide = (settings: object) => ({
    a: { component: "waveguide", settings },
    b: { component: "waveguide" },
  });
  const faults: [object, RegExp][] = [
    [{ version: 99 }, /newer/],
    [
      { instances: { a: { component: "wavegide" }, b: { component: "waveguide" } } },
      /"wavegide".*"waveguide"/,
    ],
    [{ instances: guide({ lenght: 3 }) }, /"lenght".*"length"/],
    [{ parameters: { p: "q", q: "p" }, instances: guide({ length: "p" }) }, /p → q → p/],
    [{ ports: { in: "a,P0", out: "a,P1" } }, /"a,P1" is used twice/],
    [{ analyses: { s: { type: "spectrum", wavelength: { start: 1, stop: 2, points: 1e9 } } } }, /1,000,000/],
  ];
  for (const [changes, message] of faults) {
    await editor.open(guides(changes));
    await expect(editor.results).toContainText(message);
    await expect(editor.parts).toHaveCount(2);
  }
  const link = shareLink(guides({}) as never, editor.url);
  await page.goto(link.slice(0, -12));
  await expect(editor.results).toContainText("The link is cut off");
  await expect(editor.parts).toHaveCount(2);
});

test("a link is readable on a phone", async ({ newEditor }) => {
  const phone = await newEditor({ clean: true, viewport: { width: 390, height: 800 } });
  await phone.openExample("mzi");
  await expect(phone.part("top")).toBeInViewport();
  await expect(phone.results.locator(".js-plotly-plot")).toBeInViewport();
  expect(await phone.page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});
