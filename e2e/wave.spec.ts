import { readLayout, writeLayout } from "../src/formats/layout/files.ts";
import { parseDesign } from "../src/analyses/run.ts";
import { flattenLayer } from "../src/layout/flatten.ts";
import { mainCell } from "../src/layout/hierarchy.ts";
import { designLibrary } from "../src/layout/resolve.ts";
import { expectAccessible } from "./axe.ts";
import { type Editor, expect, test } from "./editor.ts";
import { Keys } from "./keys.ts";
import { curve, drawn, press } from "./plots.ts";
import { share, shareByKeys } from "./sharing.ts";

const SOLVING = { timeout: 60_000 };

const withCell = (cell: string, settings: object, rest: object = {}) => ({
  layout_cells: { device: { type: "parametric", cell, settings } },
  ...rest,
});

async function solveAs(editor: Editor, kind: string) {
  await press(editor, "Solve this cell");
  await editor.page.getByRole("menuitem", { name: new RegExp(`^${kind}`) }).click();
}

const solved = (editor: Editor) =>
  expect(editor.results.locator(".wave-panel")).toHaveAttribute("data-status", "done", SOLVING);

const view = (editor: Editor, name: string) =>
  editor.results.getByRole("group", { name: "View", exact: true }).getByRole("button", { name }).click();

const mapRow = (editor: Editor) =>
  editor.results.locator(".js-plotly-plot").evaluate((plot) => {
    const { z } = (plot as unknown as { data: { z: number[][] }[] }).data[0];
    return [...z[z.length >> 1]];
  });

function splitterFile() {
  const library = designLibrary(parseDesign({ version: 1, ...withCell("y_splitter", {}) }));
  // As in most files, nothing marks its ports.
  mainCell(library).ports.length = 0;
  return { name: "splitter.gds", content: writeLayout(library, "gds") };
}

/** Where the edges of an exported grating lie along x. */
function edgesIn({ bytes, name }: { bytes: Uint8Array; name: string }) {
  const cell = mainCell(readLayout(bytes, name).library);
  return flattenLayer(cell, cell.ports[0].layer!).points.filter((_, i) => i % 2 === 0);
}

test("a GDS cell is imported, solved, used in a circuit, and opened from a link", async ({
  editor,
  newEditor,
}) => {
  await editor.open();
  await editor.drop([splitterFile()]);
  await press(editor, "Open as a new design");
  await solveAs(editor, "2D top view");
  await expect(editor.results).toContainText(/About .* MB/, SOLVING);
  await expect(editor.results).toContainText("2D approximates 3D");
  await solved(editor);
  await expect(editor.results.getByRole("group", { name: "From P0 at 1550 nm" })).toContainText(
    /To P1−3\.\d+ dB/,
  );

  await expectAccessible(editor);
  const still = await mapRow(editor);
  await press(editor, "Animate the phase");
  await expect.poll(() => mapRow(editor)).not.toEqual(still);
  await view(editor, "Spectrum");
  await drawn(editor, "P0 → P1");
  const arm = (await curve(editor, "P0 → P1")).y[50];
  expect(arm).toBeGreaterThan(-3.6);
  expect(arm).toBeLessThan(-3.01);

  await press(editor, "Use in circuit");
  await expect(editor.inspector).toContainText("The stored result is up to date.");
  const reader = await share(editor, newEditor);
  await expect(reader.part("device1").locator(".core")).toBeVisible();
  await expect
    .poll(async () =>
      (await reader.traces()).some(({ x, y }) => Math.abs(y[x.findIndex((nm) => nm >= 1550)] - arm) < 0.01),
    )
    .toBe(true);
  await reader.page.getByRole("tab", { name: "device_2d" }).click();
  await expect(reader.results.getByRole("status")).toContainText("The stored result.");
  await drawn(reader, "P0 → P1");
});

test(
  "a GDS cell goes into a circuit and a link by keyboard alone",
  { tag: "@main" },
  async ({ editor, newEditor }) => {
    const [{ page }, keys, { name, content }] = [editor, new Keys(editor), splitterFile()];
    await editor.open();
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), keys.press("Control+o")]);
    await chooser.setFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
    await keys.button("Open as a new design");
    await expect(page.getByRole("dialog")).toHaveCount(0);
    await keys.button("Solve this cell");
    await keys.choose(page.getByRole("menuitem", { name: /^2D top view/ }));
    await solved(editor);
    await expect(editor.results.getByRole("button", { name: "Solve again" })).toBeFocused();
    await keys.button("Use in circuit");
    await expect(editor.part("device1")).toBeVisible();
    await expect(editor.inspector).toContainText("The stored result is up to date.");
    await expectAccessible(editor);
    const reader = await shareByKeys(keys, newEditor);
    await expect(reader.part("device1")).toBeVisible();
  },
);

test(
  "the example grating is optimised, exported and shared by keyboard alone",
  { tag: "@main" },
  async ({ editor, newEditor }) => {
    const [{ page }, keys] = [editor, new Keys(editor)];
    await editor.open();
    await keys.button("Examples");
    await keys.button(/^Inverse design of a grating/);
    await expect(editor.results.getByRole("button", { name: "Optimise" })).toBeEnabled(SOLVING);
    await keys.button("Optimise");
    await expect(editor.results).toContainText(/Best, at step [1-9]/, SOLVING);
    await keys.press("Enter");
    await expect(editor.results.getByRole("button", { name: "Resume" })).toBeFocused();
    await expectAccessible(editor);
    const file = await editor.download(() => keys.button("Export the best as GDS"));
    await keys.button("Apply best");
    await expect(page.locator("body")).not.toBeFocused();
    const reader = await shareByKeys(keys, newEditor);
    const { parameters } = await reader.design();
    const end = Object.keys(parameters).reduce(
      (x, name) => x + (/^(gap|tooth)/.test(name) ? parameters[name] : 0),
      5,
    );
    expect(Math.abs(end - 5 - 50 * 0.315)).toBeGreaterThan(0.005);
    expect(Math.max(...edgesIn(file))).toBeCloseTo(end, 2);
  },
);

test("a grating is optimised for a few steps, paused, reloaded, resumed and exported", async ({
  editor,
  newEditor,
}) => {
  await editor.open(withCell("grating", { teeth: 4, start: 1, period: 0.66 }, { analyses: {} }));
  await solveAs(editor, "2D side view");
  await editor.results.getByText("Grid and bounds").click();
  await editor.fill("Steps per λ", "5");
  await editor.fill("Points", "3");
  await editor.results.getByRole("button", { name: /^fiber/ }).click();
  await editor.fill("Waist radius", "1.5");
  await solved(editor);

  await press(editor, "Sweep a parameter");
  await editor.fill("Points", "3");
  await expect.poll(async () => (await editor.traces()).at(0)?.y.length, SOLVING).toBe(3);
  expect(new Set((await editor.traces())[0].y).size).toBe(3);

  await editor.addAnalysis("Inverse design");
  await press(editor, "Choose what to vary");
  await editor.page.getByRole("menuitem", { name: "Every gap and tooth" }).click();
  await editor.fill("Steps", "1000");
  await editor.fill("Least gap", "0.2");
  await editor.results.getByRole("button", { name: "Adam" }).click();
  await press(editor, "Optimise");
  await expect(editor.results).toContainText(/Best, at step [1-9]/, SOLVING);
  await press(editor, "Pause");
  await expect(editor.results.getByRole("status")).toContainText("Paused at step");
  const paused = Number(/step (\d+)/.exec((await editor.results.getByRole("status").textContent())!)![1]);
  await editor.fill("Steps", String(paused + 2));
  await editor.page.reload();
  await editor.page.getByRole("tab", { name: "inverse_design" }).click();
  await expect(editor.results.getByRole("status")).toHaveText(`Paused at step ${paused} of ${paused + 2}.`);
  await editor.page.keyboard.press("Control+Enter");
  await expect(editor.results.getByRole("status")).toHaveText(`Finished ${paused + 2} steps.`, SOLVING);
  const history = (await editor.traces(1))[0].y;
  expect(Math.max(...history)).toBeGreaterThan(history[0]);
  await view(editor, "Spectra");
  await drawn(editor, "fiber → P0, after");
  await editor.results.getByRole("checkbox", { name: "List the 8 variables" }).check();
  await editor.results.getByRole("button", { name: /^gap1/ }).click();
  await view(editor, "Values");
  await expect(editor.results.getByRole("row", { name: /^gap1/ })).not.toContainText("—");
  await expectAccessible(editor);

  const file = await editor.download(() => press(editor, "Export the best as GDS"));
  await press(editor, "Apply best");
  const { parameters } = await editor.design();
  expect(parameters.gap1).not.toBe(0.33);
  expect(edgesIn(file).some((x) => Math.abs(x - 1 - parameters.gap1) < 1e-3)).toBe(true);
  await share(editor, newEditor);
});

test("a 3D result becomes a part's model, goes stale, and is solved again", async ({ editor, newEditor }) => {
  await editor.open({
    ...withCell("straight", { length: "long" }),
    parameters: { long: 0.5 },
    instances: { guide: { component: "waveguide", settings: { length: 10, n_eff: 2.4 } } },
    ports: { in: "guide,P0", out: "guide,P1" },
    analyses: {
      fields: { type: "fdtd", steps_per_wavelength: 200, mirrors: ["y", "z"] },
      spectrum: { type: "spectrum", wavelength: { start: 1.5, stop: 1.6, points: 11 } },
    },
  });
  await expect(editor.results.getByRole("alert")).toContainText("of memory", SOLVING);
  await expect(editor.results.getByRole("button", { name: "Solve", exact: true })).toBeDisabled();
  await editor.results.getByText("Grid and bounds").click();
  await editor.field("Steps per λ").fill("6");
  await editor.page.keyboard.press("Control+Enter");
  await solved(editor);
  await expect(editor.results.getByRole("status")).toHaveText("Stored with the design.");
  await view(editor, "Decay");
  await expect.poll(async () => (await editor.traces())[0].y.at(-1)).toBeLessThan(1e-5);
  for (const fold of ["Boundaries and mirrors", "Run time", "Field maps"])
    await editor.results.getByText(fold, { exact: true }).click();
  await expectAccessible(editor);

  await press(editor, "Other ways to use it");
  await editor.page.getByRole("menuitem", { name: "As a model of guide" }).click();
  await press(editor, "Use this model");
  await editor.fill("Analysis name", "exact");
  await expect(editor.inspector.getByRole("radio", { name: "Solved device: exact" })).toBeChecked();
  await expect(editor.inspector).toContainText("The stored result is up to date.");

  await editor.canvas.click({ position: { x: 10, y: 10 } });
  await editor.fill("Value of long", "0.6");
  await editor.part("guide").click();
  await expect(editor.inspector).toContainText("The stored result is stale");
  await editor.page.getByRole("tab", { name: "spectrum" }).click();
  await expect(editor.results.getByRole("alert")).toContainText("has changed since its result was stored");
  await editor.inspector.getByRole("button", { name: "Solve again" }).click();
  await expect(editor.inspector).toContainText("The stored result is up to date.", SOLVING);
  await expect(editor.results.getByRole("alert")).toHaveCount(0);
  await expect
    .poll(async () => Math.max(...(await editor.traces()).map(({ y }) => y[5])))
    .toBeGreaterThan(-0.2);
  const reader = await share(editor, newEditor);
  await expect(reader.results.getByRole("status")).toContainText("The stored result.");
  await drawn(reader, "P0 → P1");
});
