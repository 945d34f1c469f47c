import { airy } from "../src/analyses/metrics/circuits.fixture.ts";
import { C0 } from "../src/design/constants.ts";
import { expectAccessible } from "./axe.ts";
import { type Editor, expect, test } from "./editor.ts";
import { Keys } from "./keys.ts";
import { axisRange, curve, drawn, exported, pointAt, press, ringFilter, slider } from "./plots.ts";

const RING = { length: 60, kappa: 0.2, propagation_loss: 3e-4 };
const DROP = "in → drop";
const valueOf = async (editor: Editor, name: string) =>
  parseFloat(
    (await editor.results.getByRole("status", { name, exact: true }).innerText()).replaceAll(",", ""),
  );
const highest = async (editor: Editor) => Math.max(...(await curve(editor, DROP)).y);

test("a Q of a million is drawn at full height, and a zoom outlasts edits, undo and a link", async ({
  editor,
  newEditor,
}) => {
  const sharp = { length: 60, kappa: 0.015, propagation_loss: 3e-5 };
  const design = ringFilter();
  Object.assign(design.parameters, sharp);
  design.analyses.spectrum.wavelength = { start: 1.5, stop: 1.6, points: 101 };
  const { qPeak, dropLoss, resonance, spacing } = airy(sharp);
  const orders = (end: number) => Math.floor((C0 * Math.abs(1 / end - 1e3 / resonance)) / spacing);
  expect(qPeak).toBeGreaterThan(1e6);
  await editor.open(design);
  await expect.poll(() => highest(editor)).toBeCloseTo(-dropLoss, 1);
  const { y } = await curve(editor, DROP);
  expect(
    y.filter((value, i) => value > -dropLoss - 0.2 && value > y[i - 1] && value >= y[i + 1]),
  ).toHaveLength(orders(1.5) + orders(1.6) + 1);

  // A zoom must hold while a slider plays and redraws the plot.
  await press(editor, "Play kappa");
  await editor.drag(await pointAt(editor, 1550), await pointAt(editor, 1558));
  await press(editor, "Pause kappa");
  const zoom = await axisRange(editor, "xaxis");
  expect(zoom).toEqual([expect.closeTo(1550, 0), expect.closeTo(1558, 0)]);
  await editor.page.keyboard.press("Control+z");
  await expect(editor.field("Value of kappa")).toHaveValue("0.015");
  await expect.poll(() => highest(editor)).toBeCloseTo(-dropLoss, 1);
  expect(await axisRange(editor, "xaxis")).toEqual(zoom);
  await press(editor, "THz");
  await expect
    .poll(() => axisRange(editor, "xaxis"))
    .toEqual(zoom.map((nm) => expect.closeTo(299792.458 / nm, 6)).reverse());

  const saved = await editor.design();
  Object.assign(saved.plots.spectrum, {
    axis: "nm",
    zoom_start: resonance / 1e3 - 2e-6,
    zoom_stop: resonance / 1e3 + 2e-6,
  });
  const other = await newEditor({ clean: true });
  await other.open(saved);
  await expect
    .poll(async () => (await curve(other, DROP)).x.filter((x) => Math.abs(x - resonance) < 2e-3).length)
    .toBeGreaterThan(200);
  await press(other, "Reset zoom");
  await expect.poll(() => axisRange(other, "xaxis")).toEqual([expect.closeTo(1500), expect.closeTo(1600)]);
});

test("each quantity is drawn, and exported", async ({ editor }) => {
  await editor.open({
    name: "guide",
    instances: {
      guide: {
        component: "waveguide",
        settings: { length: 3000, n_eff: 2.4, n_group: 4.2, propagation_loss: "10 dB/cm" },
      },
    },
    ports: { in: "guide,P0", "<b>out": "guide,P1" },
    analyses: { spectrum: { type: "spectrum", wavelength: { start: 1.5, stop: 1.6, points: 11 } } },
  });
  const values = async () => (await editor.traces())[0]?.y ?? [];
  await expect.poll(async () => (await values())[0]).toBeCloseTo(-3);
  const rows = (await exported(editor, "Data as CSV")).bytes.toString().trim().split("\n");
  expect(rows[0]).toBe("Wavelength (nm),in → <b>out: Transmission (dB)");
  expect(rows.slice(1).map((row) => row.split(",").map(Number))).toEqual(
    Array.from({ length: 11 }, (_, i) => [expect.closeTo(1500 + 10 * i), expect.closeTo(-3)]),
  );
  expect((await exported(editor, "Refined curves")).bytes.toString().split("\n").length).toBeGreaterThan(100);
  expect((await exported(editor, "Image as PNG")).bytes.subarray(1, 4).toString()).toBe("PNG");
  expect((await exported(editor, "Image as SVG")).bytes.toString()).toContain("Wavelength (nm)");

  await press(editor, "Linear");
  await expect.poll(async () => (await values())[0]).toBeCloseTo(10 ** -0.3, 5);
  await press(editor, "Group delay");
  await expect.poll(async () => (await values())[0]).toBeCloseTo((4.2 * 3000) / 299.792458, 3);
  await press(editor, "Phase");
  const turned = 2 * Math.PI * 4.2 * 3000 * (1 / 1.5 - 1 / 1.6);
  await expect.poll(() => values().then((y) => y[0] - y.at(-1)!)).toBeCloseTo(turned, 3);
});

test("metrics are added, edited, marked and removed, and follow renames", async ({ editor }) => {
  const { page, results } = editor;
  const design = ringFilter();
  delete design.analyses.spectrum.metrics;
  delete design.analyses.coupling;
  await editor.open(design);
  await drawn(editor, DROP);
  const add = async (label: string) => {
    await press(editor, "Measure");
    await page.getByRole("menuitem", { name: new RegExp(`^${label}`) }).click();
  };
  await add("Loaded Q");
  await editor.field("To").selectOption("drop");
  await editor.fill("Near", "1550");
  await expect.poll(() => valueOf(editor, "q_loaded")).toBeCloseTo(airy(RING).qPeak, 0);
  await add("FSR");
  await editor.field("Unit").selectOption("GHz");
  await expect(results.locator("figcaption")).toContainText(
    `FSR ${(airy(RING).spacing / 1e9).toFixed(0)} GHz`,
  );
  expect((await exported(editor, "Image as SVG")).bytes.toString()).toContain("Loaded Q: ");
  await expectAccessible(editor);
  await editor.field("Measure").selectOption("Crosstalk");
  await editor.fill("Metric name", "leak");
  const leak = airy(RING).dropLoss - airy(RING).throughExtinction;
  await expect.poll(() => valueOf(editor, "leak")).toBeCloseTo(leak, 1);
  await editor.fill("Near", "1.55");
  await expect(results.getByText("is far from the window")).toBeVisible();
  await press(editor, "Remove the metric leak");

  await editor.canvas.locator('.react-flow__node[data-id="port:drop"]').click();
  await editor.fill("Name", "out");
  await slider(editor, "kappa").fill("0.1");
  await expect.poll(() => valueOf(editor, "q_loaded")).toBeCloseTo(airy({ ...RING, kappa: 0.1 }).qPeak, 0);
  expect((await editor.design()).analyses.spectrum.metrics).toEqual({
    q_loaded: { measure: "q_loaded", from: "in", to: "out", near: 1.55 },
  });
});

test("lines and marks that a slider moves by themselves are where a full redraw puts them", async ({
  editor,
}) => {
  await editor.open({
    ...ringFilter(),
    plots: { spectrum: { quantity: "linear", zoom_quantity: "linear", zoom_bottom: 0, zoom_top: 1 } },
  });
  await drawn(editor, DROP);
  const seen = await editor.results.locator(".js-plotly-plot").evaluateHandle((plot) => {
    const now = () =>
      [...plot.querySelectorAll(".scatterlayer :is(.js-line, .point)")]
        .map((path) => `${path.getAttribute("d")} ${path.getAttribute("transform")}`)
        .join();
    const state = { now, moved: now() };
    (plot as unknown as NodeJS.EventEmitter).on("plotly_transitioning", () =>
      queueMicrotask(() => (state.moved = now())),
    );
    return state;
  });
  const moved = () => seen.evaluate((state) => state.moved);
  // Metrics that were slow the first time are left out of the next quick drawing.
  let length = 60;
  await expect(async () => {
    await expect(editor.results.locator('figcaption[data-stale="false"]')).toBeVisible();
    const before = await moved();
    await slider(editor, "length").fill(String(++length));
    await expect.poll(moved, { timeout: 2000 }).not.toBe(before);
  }).toPass();
  const quick = await moved();
  expect(quick).toContain("translate");
  await press(editor, "THz");
  await expect(editor.results.locator(".xtitle")).toHaveText("Frequency (THz)");
  await press(editor, "nm");
  await expect.poll(() => seen.evaluate(({ now }) => now())).toBe(quick);
});

test("a plot is read, zoomed and exported by keyboard", async ({ editor }) => {
  const { page, results } = editor;
  const keys = new Keys(editor);
  await editor.open(ringFilter());
  await drawn(editor, DROP);
  await keys.reach(results.getByRole("application", { name: "Plot" }));
  await keys.press("ArrowRight", "ArrowDown");
  const { x, y } = await curve(editor, DROP);
  const level = y[x.findIndex((nm) => nm > 1549.9999)];
  await expect(results.locator(".plot-reading")).toHaveText(
    `${DROP}: Wavelength (nm) 1550, Transmission (dB) ${level.toFixed(3)}`,
  );
  await expect(results.locator(".hoverlayer")).toContainText("1550 nm");
  await keys.press("Enter", "+");
  await expect(results.getByTitle("Release the cursor")).toHaveText("1550 nm");
  await expect
    .poll(() => axisRange(editor, "xaxis"))
    .toEqual([expect.closeTo(1542.5), expect.closeTo(1557.5)]);
  await keys.press("0");
  await expect.poll(() => axisRange(editor, "xaxis")).toEqual([expect.closeTo(1535), expect.closeTo(1565)]);
  const { name } = await editor.download(async () => {
    await keys.button("Export plot");
    await keys.choose(page.getByRole("menuitem", { name: "Data as CSV" }));
  });
  expect(name).toMatch(/\.csv$/);
});
