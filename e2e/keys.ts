import type { Locator } from "@playwright/test";
import { type Editor, expect } from "./editor.ts";

/** More presses than this to reach a control is a fault of the editor. */
const PATIENCE = 40;

/** Drives the editor by keyboard alone. Controls are reached by real presses, never by setting the focus. */
export class Keys {
  constructor(readonly editor: Editor) {}

  async press(...keys: string[]) {
    for (const key of keys) await this.editor.page.keyboard.press(key);
  }

  type(text: string) {
    return this.editor.page.keyboard.type(text);
  }

  /** Presses F6 until the focus is in the control's region, and then Tab or Shift+Tab until it is on the control. */
  async reach(control: Locator) {
    const handle = (await control.elementHandle())!;
    for (let presses = 0; presses < PATIENCE; presses++) {
      const key = await handle.evaluate((target, mayJump) => {
        const focused = document.activeElement!;
        if (target.contains(focused)) return undefined;
        const region = target.closest("[data-region]");
        if (mayJump && region && !region.contains(focused)) return "F6";
        const isAhead = focused.compareDocumentPosition(target) & Node.DOCUMENT_POSITION_FOLLOWING;
        return isAhead ? "Tab" : "Shift+Tab";
      }, presses < 8);
      if (key === undefined) return;
      await this.press(key);
    }
    await expect(control, `${PATIENCE} presses did not reach it`).toBeFocused({ timeout: 1 });
  }

  async activate(control: Locator, key = "Enter") {
    await this.reach(control);
    await this.press(key);
  }

  button(name: string | RegExp) {
    return this.activate(this.editor.page.getByRole("button", { name, exact: true }));
  }

  async fill(label: string, text: string) {
    await this.reach(this.editor.field(label));
    await this.press("Control+a");
    await this.type(text);
    await this.press("Enter");
  }

  /** Steps to an item of the open menu or list, and chooses it. */
  async choose(item: Locator) {
    const handle = (await item.elementHandle())!;
    const isThere = () =>
      handle.evaluate(async (target) => {
        // Menus move the focus in a timer.
        await new Promise((resolve) => setTimeout(resolve));
        return target === document.activeElement || target.matches("[cmdk-item][aria-selected=true]");
      });
    for (let presses = 0; presses < PATIENCE && !(await isThere()); presses++) await this.press("ArrowDown");
    expect(await isThere()).toBe(true);
    await this.press("Enter");
  }

  /** Runs a command by its name in the command palette. */
  async command(name: string) {
    await this.press("Control+/");
    await expect(this.editor.page.getByRole("dialog").getByRole("combobox")).toBeFocused();
    await this.type(name);
    await this.choose(this.editor.page.getByRole("option", { name }).first());
  }
}
