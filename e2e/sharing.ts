import { type Editor, expect } from "./editor.ts";
import type { Keys } from "./keys.ts";

type NewEditor = (options: { clean: boolean }) => Promise<Editor>;

/** Sends the link in the open dialog to a browser that has never seen the editor, which must show the same design. */
async function send(editor: Editor, newEditor: NewEditor) {
  const { page } = editor;
  const link = await editor.field("Link").inputValue();
  await page.keyboard.press("Escape");
  await expect(page.getByRole("button", { name: "Share", exact: true })).toBeFocused();
  const design = await editor.design();
  const colleague = await newEditor({ clean: true });
  await colleague.page.goto(link);
  await expect(colleague.results).toBeVisible();
  expect(await colleague.design()).toEqual(design);
  return colleague;
}

export async function share(editor: Editor, newEditor: NewEditor) {
  await editor.page.getByRole("button", { name: "Share", exact: true }).click();
  return send(editor, newEditor);
}

export async function shareByKeys(keys: Keys, newEditor: NewEditor) {
  const { editor } = keys;
  const { page } = editor;
  // Firefox has no such permissions, and lets a page write to the clipboard but not read it.
  if (!editor.isFirefox) await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await keys.button("Share");
  await expect(page.getByRole("button", { name: "Copy link" })).toBeFocused();
  await keys.press("Enter");
  await expect(page.getByRole("button", { name: "Copied" })).toBeVisible();
  if (!editor.isFirefox)
    await expect(editor.field("Link")).toHaveValue(await page.evaluate(() => navigator.clipboard.readText()));
  return send(editor, newEditor);
}
