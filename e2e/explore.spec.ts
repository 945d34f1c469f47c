import { SLAB, airy, slabThickness } from "../src/analyses/metrics/circuits.fixture.ts";
import { expectAccessible } from "./axe.ts";
import { centreOf, expect, test } from "./editor.ts";
import { axisRange, curve, drawn, exported, pointAt, press, ringFilter, slider } from "./plots.ts";

const qOf = (kappa: number, length = 60) => airy({ kappa, length, propagation_loss: 3e-4 }).qPeak;

test("a slider's drag is one undo step, and a pin keeps its curve through renames and a link", async ({
  editor,
  newEditor,
}) => {
  const { page } = editor;
  await editor.openExample("ring-filter");
  await drawn(editor, "in → drop");
  await press(editor, "Slider for n_group");
  await press(editor, "Range of n_group");
  await editor.fill("n_group min", "9");
  await expect(page.getByText("Min must be below max.")).toBeVisible();
  await editor.fill("n_group min", "4");
  await editor.fill("n_group step", "0.02");
  await slider(editor, "n_group").press("ArrowRight");
  await expect(editor.field("Value of n_group")).toHaveValue("4.2");

  await slider(editor, "kappa").fill("0.1");
  await page.keyboard.press("Shift+P");
  await drawn(editor, "in → drop, kappa 0.1");
  const pinned = (await curve(editor, "in → drop, kappa 0.1")).y;
  const middle = await centreOf(slider(editor, "kappa"));
  await editor.drag(middle, { ...middle, x: middle.x + 60 });
  expect(Number(await editor.field("Value of kappa").inputValue())).toBeGreaterThan(0.45);
  await page.keyboard.press("Control+z");
  await expect(editor.field("Value of kappa")).toHaveValue("0.1");
  await page.keyboard.press("Control+Shift+z");

  await editor.fill("Name of kappa", "gap");
  await editor.canvas.locator('.react-flow__node[data-id="port:drop"]').click();
  await editor.fill("Name", "out");
  const other = await newEditor({ clean: true });
  await other.open(await editor.design());
  await expect.poll(async () => (await curve(other, "in → out, kappa 0.1")).y).toEqual(pinned);
  await press(other, "Go back to the values of kappa 0.1");
  await expect(slider(other, "gap")).toHaveValue("0.1");
});

test("a probe plots a wire, and wires show their power at the cursor", async ({ editor, newEditor }) => {
  await editor.openExample("mzi");
  await drawn(editor, "in → bar");
  const port = await centreOf(editor.port("top,P1"));
  await editor.page.mouse.click(port.x + 12, port.y);
  await press(editor, /Plot the light on this wire|Add or remove a probe/);
  await editor.fill("Probe name", "arm");
  await drawn(editor, "in → arm.forward");
  const { x, y } = await curve(editor, "in → arm.forward");
  expect(y[x.findIndex((nm) => nm >= 1550)]).toBeCloseTo(-3.03, 1);

  const point = await pointAt(editor, 1550);
  await editor.page.mouse.move(point.x, point.y);
  await expect(editor.canvas).toContainText(/Power from in at 15(49|50)/);
  await editor.page.mouse.click(point.x, point.y);
  await expect(editor.results.getByTitle("Release the cursor")).toBeVisible();
  const other = await newEditor({ clean: true });
  await other.open(await editor.design());
  await expect(other.canvas.getByText("−3.0 dB")).toHaveCount(4);
  await other.results.getByTitle("Release the cursor").click();
  await expect(other.canvas).not.toContainText("Power from");
});

test("a sweep shows a metric, a family of curves and a heat map, keeps its zoom, and follows renames", async ({
  editor,
  newEditor,
}) => {
  const { page, results } = editor;
  await editor.open(ringFilter());
  await editor.addAnalysis("Sweep");
  await editor.fill("Target", "kappa");
  await press(editor, "List");
  await editor.fill("Values", "0.3, 0.1, 0.2");
  await editor.field("Show").selectOption("q_loaded");
  await expect
    .poll(async () => (await curve(editor, "q_loaded")).y)
    .toEqual([0.1, 0.2, 0.3].map((kappa) => expect.closeTo(qOf(kappa), 0)));

  await editor.field("Show").selectOption("Curves of in → drop");
  await expect
    .poll(async () => (await editor.traces()).map(({ name }) => name))
    .toEqual(["kappa = 0.1", "kappa = 0.2", "kappa = 0.3"]);
  await editor.drag(await pointAt(editor, 1550), await pointAt(editor, 1558));
  const zoom = await axisRange(editor, "xaxis");
  expect(zoom).toEqual([expect.closeTo(1550, 0), expect.closeTo(1558, 0)]);
  await expectAccessible(editor);
  const other = await newEditor({ clean: true });
  await other.open(await editor.design());
  await other.page.getByRole("tab", { name: "sweep" }).click();
  await drawn(other, "kappa = 0.1");
  expect(await axisRange(other, "xaxis")).toEqual(zoom);
  await other.page.close();

  await editor.field("Show").selectOption("q_loaded");
  await press(editor, "Vary a second parameter");
  await editor.fill("Second points", "2");
  await expect(results.locator(".ytitle")).toHaveText("length (µm)");
  await expect.poll(async () => (await editor.traces())[0].y).toEqual([20, 200]);
  const rows = (await exported(editor, "Data as CSV")).bytes
    .toString()
    .split("\n")
    .map((row) => row.split(","));
  expect(rows[0].slice(0, 4)).toEqual(["kappa", "length (µm)", "fsr_nm (nm)", "q_loaded"]);
  expect(Number(rows[2][3])).toBeCloseTo(qOf(0.3, 200), 0);

  await page.getByRole("tab", { name: "spectrum" }).click();
  await press(editor, "q_loaded");
  await editor.fill("Metric name", "quality");
  await editor.fill("Analysis name", "band");
  await editor.fill("Name of kappa", "gap");
  await page.getByRole("tab", { name: "sweep" }).click();
  await expect(results.locator(".xtitle")).toHaveText("gap");
  await expect(editor.field("Show")).toHaveValue("metric quality");
  expect((await editor.design()).analyses.coupling.metrics).toEqual(["quality", "drop_loss_db"]);
});

test("a long sweep of another analysis streams in, and can be cancelled", async ({ editor }) => {
  const sweep = { type: "sweep", vary: [{ target: "thickness", start: 0.15, stop: 0.3, points: 5000 }] };
  await editor.open({ ...SLAB, analyses: { sweep, ...SLAB.analyses } });
  await expect.poll(async () => slabThickness((await curve(editor, "n_eff")).y[0])).toBeCloseTo(0.15, 3);
  await press(editor, "Cancel");
  await expect(editor.results).toContainText("Cancelled.");
  expect((await curve(editor, "n_eff")).y.at(-1)).toBeNull();
});
