import { type Editor, expect } from "./editor.ts";

/** Sends the open design's link to a browser that has never seen the editor, which must show the same design. */
export async function share(editor: Editor, newEditor: (options: { clean: boolean }) => Promise<Editor>) {
  const { page } = editor;
  await page.getByRole("button", { name: "Share", exact: true }).click();
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  await page.keyboard.press("Escape");
  const colleague = await newEditor({ clean: true });
  await colleague.page.goto(link);
  await expect(colleague.results).toBeVisible();
  expect(await colleague.design()).toEqual(await editor.design());
  return colleague;
}
