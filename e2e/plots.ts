import { readFileSync } from "node:fs";
import { type Editor, expect } from "./editor.ts";

export const ringFilter = () =>
  JSON.parse(readFileSync(new URL("../examples/ring-filter.etalon.json", import.meta.url), "utf8"));

export const press = (editor: Editor, name: string | RegExp) =>
  editor.page.getByRole("button", { name, exact: true }).click();

export const slider = (editor: Editor, name: string) =>
  editor.page.getByRole("slider", { name, exact: true });

/** The values of the named trace, which are none until it is drawn. */
export async function curve(editor: Editor, name: string) {
  return (await editor.traces()).find((trace) => trace.name === name) ?? { name, x: [], y: [] };
}

export const drawn = (editor: Editor, name: string) =>
  expect.poll(async () => (await curve(editor, name)).y.length).toBeGreaterThan(0);

export const axisRange = (editor: Editor, axis: "xaxis" | "yaxis"): Promise<number[]> =>
  editor.results
    .locator(".js-plotly-plot")
    .evaluate(
      (plot, key) => (plot as unknown as { layout: Record<string, { range: number[] }> }).layout[key].range,
      axis,
    );

/** Where a value of x is on the screen, half way up the plot. */
export async function pointAt(editor: Editor, x: number) {
  const box = (await editor.results.locator(".nsewdrag").boundingBox())!;
  const [left, right] = await axisRange(editor, "xaxis");
  return { x: box.x + (box.width * (x - left)) / (right - left), y: box.y + box.height / 2 };
}

export const exported = (editor: Editor, item: string) =>
  editor.download(async () => {
    await press(editor, "Export plot");
    await editor.page.getByRole("menuitem", { name: item }).click();
  });
