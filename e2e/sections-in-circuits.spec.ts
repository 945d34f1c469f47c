import type { Page } from "@playwright/test";
import { type Editor, expect, test } from "./editor.ts";
import { curve, slider } from "./plots.ts";

const SOLVING = { timeout: 40_000 };

/** The drop port's highest point between 1546 and 1555 nm, which is one free spectral range. */
async function resonance(editor: Editor) {
  const { x, y } = await curve(editor, "in → drop");
  const inside = [...x.keys()].filter((i) => x[i] > 1546 && x[i] < 1555);
  return inside.length > 0 ? x[inside.reduce((best, i) => (y[i] > y[best] ? i : best))] : NaN;
}

const storedSolves = (page: Page) =>
  page.evaluate(
    () =>
      new Promise((resolve) => {
        const opening = indexedDB.open("etalon-solves");
        opening.addEventListener("success", () => {
          const counting = opening.result.transaction("solves").objectStore("solves").count();
          counting.addEventListener("success", () => resolve(counting.result));
        });
      }),
  );

test(
  "a ring's spectrum follows the width of its cross-section, and the solves are stored",
  { tag: "@main" },
  async ({ editor }) => {
    test.slow();
    await editor.openExample("ring-from-geometry");
    await expect.poll(() => resonance(editor), SOLVING).toBeCloseTo(1551.17, 1);
    await expect.poll(() => storedSolves(editor.page)).toBeGreaterThan(1);
    await slider(editor, "width").fill("0.502");
    await expect.poll(() => resonance(editor), SOLVING).toBeCloseTo(1552.34, 1);
  },
);
