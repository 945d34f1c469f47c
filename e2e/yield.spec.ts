import { readFileSync } from "node:fs";
import { expectAccessible } from "./axe.ts";
import { Editor, centreOf, expect, test } from "./editor.ts";
import { Keys } from "./keys.ts";
import { pointAt } from "./plots.ts";
import { shareByKeys } from "./sharing.ts";

const button = (editor: Editor, name: string) => editor.results.getByRole("button", { name, exact: true });

async function run(editor: Editor) {
  await button(editor, "Run").click();
  await expect(editor.results.locator('[data-status="done"]')).toBeVisible();
  await expect(editor.results.getByText("The design has changed")).toBeHidden();
}

/** How many samples passed, once a run that solves modes is done. */
async function passedOf({ results }: Editor, samples: number) {
  await expect(results.locator('[data-status="done"]')).toBeVisible({ timeout: 120_000 });
  const summary = await results.getByRole("group", { name: "Yield" }).innerText();
  return Number(new RegExp(`(\\d+)/${samples}`).exec(summary)![1]);
}

test("the example's yield is found by keyboard alone, and shared", async ({ editor, newEditor }) => {
  test.slow();
  const { page, results } = editor;
  const keys = new Keys(editor);
  await editor.open();
  await keys.button("Examples");
  await keys.button(/^Ring from geometry/);
  await keys.activate(results.getByRole("tab", { name: "yield" }));
  await keys.fill("Samples", "40");
  await keys.press("Control+Enter");
  const passed = await passedOf(editor, 40);
  expect(passed).toBeGreaterThan(30);
  expect(passed).toBeLessThan(40);
  await keys.button("Histogram");
  await expect.poll(async () => (await editor.traces()).at(0)?.y.reduce((a, b) => a + b)).toBe(passed);
  await keys.button("Worst");
  await expect(page.getByRole("link", { name: "Open in a new tab" })).toBeVisible();
  await shareByKeys(keys, newEditor);
});

test("a plain ring gets a width, and a yield from its variation", { tag: "@main" }, async ({ editor }) => {
  test.slow();
  const { results } = editor;
  await editor.openExample("add-drop-ring");
  await editor.addAnalysis("Monte Carlo");
  await button(editor, "Vary the guides' width").click();
  await button(editor, "Remove variable 3").click();
  await button(editor, "Remove variable 2").click();
  await results.getByRole("button", { name: /^width/ }).click();
  await editor.fill("Sigma", "1 nm");
  await button(editor, "Add a spec").click();
  await button(editor, "Run").click();
  await expect(results.getByRole("alert")).toContainText("Spec 1, metric: choose one metric.");
  await editor.field("Metric").selectOption("New: Resonance");
  await expect(results.getByRole("alert")).toBeHidden();
  const now = parseFloat((await results.getByText(/^Now /).innerText({ timeout: 60_000 })).slice(4));
  // A nanometre of width moves a silicon strip's resonance by about 0.6 nm, so these limits are at one sigma.
  await editor.fill("At least", (now - 0.6).toFixed(3));
  await editor.fill("At most", (now + 0.6).toFixed(3));
  await button(editor, "Run").click();
  expect(Math.abs((await passedOf(editor, 200)) / 200 - 0.683)).toBeLessThan(0.1);
  await expectAccessible(editor);
});

/** Two attenuators in a row. The metric `level` is minus the sum of their losses. */
const pads = (study?: object) => ({
  name: "Pads",
  parameters: { loss: 5 },
  instances: {
    a: { component: "attenuator", settings: { attenuation: "loss" } },
    b: { component: "attenuator", settings: { attenuation: "loss" } },
  },
  connections: { "a,P1": "b,P0" },
  ports: { in: "a,P0", out: "b,P1" },
  analyses: {
    ...(study && { study }),
    spectrum: {
      type: "spectrum",
      wavelength: { start: 1.54, stop: 1.56, points: 11 },
      metrics: { level: { measure: "power", from: "in", to: "out", at: 1.55 } },
    },
  },
});

test("a study is set up in its form, and its worst corner opens beside the design", async ({ editor }) => {
  const { page, results } = editor;
  await editor.open(pads());
  await editor.addAnalysis("Monte Carlo");
  await expect(results.getByText("200 samples")).toBeVisible();

  await results.getByRole("button", { name: /^loss/ }).click();
  await button(editor, "Each match").click();
  await editor.fill("Pattern", "ring*.attenuation");
  await expect(results.getByRole("alert")).toContainText("matches no instance");
  await editor.fill("Pattern", "*.attenuation");
  await expect(results.getByText("Matches a, b")).toBeVisible();
  await editor.field("Distribution").selectOption("uniform");
  await editor.fill("Half width", "1 dB");
  await button(editor, "Add a spec").click();
  await expect(results.getByText("Now -10 dB")).toBeVisible();
  await editor.fill("At least", "-11");
  await editor.fill("At most", "");
  await button(editor, "Corners").click();
  await run(editor);
  await expect(results.getByRole("group", { name: "Yield" })).toContainText("75.0% pass3/4");

  const before = await editor.design();
  await button(editor, "Worst").click();
  const drawn = async () => (await editor.traces()).find(({ name }) => name === "Sample 4")?.y[0];
  await expect.poll(drawn).toBeCloseTo(-12, 6);
  const [tab] = await Promise.all([
    page.context().waitForEvent("page"),
    results.getByRole("link", { name: "Open in a new tab" }).click(),
  ]);
  const sample = new Editor(tab, editor.url);
  await expect.poll(async () => (await sample.traces()).at(0)?.y[0]).toBeCloseTo(-12, 6);
  expect(await editor.design()).toEqual(before);
});

const variables = [{ target: "loss", distribution: "normal", sigma: 0.5 }];
const specs = [{ metric: "level", min: -11, max: -9 }];

test("a long run streams, and keeps what it has when cancelled", async ({ editor }) => {
  const { page, results } = editor;
  await editor.open(pads({ type: "monte_carlo", samples: 1e6, variables, specs }));
  await button(editor, "Run").click();
  const found = results.getByRole("group", { name: "Yield" });
  // Within one standard deviation lie 68.3%.
  await expect(found).toContainText(/^6[6-9]\.\d% yield[\d,]+\/\d+,\d{3}95% interval/);
  await button(editor, "Cancel").click();
  await expect(results.getByText("Cancelled.")).toBeVisible();

  await button(editor, "Histogram").click();
  await expect(results.locator(".annotation-text")).toHaveText([
    "nominal",
    "min",
    "max",
    "Hatched: fail a spec",
  ]);
  const { x, y } = await centreOf(results.locator(".js-plotly-plot .nsewdrag"));
  await page.mouse.move(x, y + 40, { steps: 3 });
  await expect(results.locator(".hovertext")).toBeVisible();
  await page.mouse.click(x, y + 40);
  await expect(editor.field("Sample")).toHaveValue(/\d/);

  await button(editor, "Samples").click();
  await button(editor, "Worst").click();
  const worst = await results.locator('tr[aria-current="true"] td').allTextContents();
  expect(worst[1]).toBe("no");
  expect(Math.abs(Number(worst[2].replace("✗", "")) + 10)).toBeGreaterThan(2.5);
  await expectAccessible(editor);
  await button(editor, "Ranking").click();
  await expect.poll(async () => (await editor.traces()).at(0)?.y).toEqual(["loss"]);
});

test("the pool's workers give what one thread does, for another analysis's metrics too", async ({
  newEditor,
}) => {
  const design = pads({
    type: "monte_carlo",
    samples: 40,
    variables,
    specs: [{ metric: "other.level", min: -11 }],
  });
  Object.assign(design.analyses, { other: design.analyses.spectrum });
  const tables = [];
  for (const cores of [1, 4]) {
    const editor = await newEditor({ clean: true });
    const pool = new Set();
    editor.page.on("worker", (worker) => worker.url().includes("pool-") && pool.add(worker));
    // The engine's worker reads the number of cores itself.
    await editor.page.context().route(/\/engine-[^/]*\.js$/, async (route) => {
      const response = await route.fetch();
      const cored = `Object.defineProperty(navigator, "hardwareConcurrency", { value: ${cores}, configurable: true });`;
      await route.fulfill({ response, body: cored + (await response.text()) });
    });
    await editor.open({ ...design, plots: { study: { view: "samples" } } });
    await run(editor);
    expect(pool.size).toBe(cores - 1);
    tables.push((await editor.download(() => button(editor, "All as CSV").click())).bytes.toString());
  }
  expect(tables[0].trim().split("\n")).toHaveLength(41);
  expect(tables[1]).toBe(tables[0]);
});

test("a goal is set in the form, and its result is discarded or applied", async ({ editor }) => {
  const { results } = editor;
  await editor.open(pads());
  await editor.addAnalysis("Optimise");
  await button(editor, "Remove segment 1").click();
  await button(editor, "Add a goal").click();
  await editor.field("Goal").selectOption("equal");
  await editor.fill("Value", "-7 dB");
  await run(editor);
  await expect(results.getByRole("list", { name: "Best values" })).toHaveText(/^loss 3.5\b/);
  await button(editor, "Discard").click();
  await expect(button(editor, "Apply")).toBeHidden();
  expect((await editor.design()).parameters).toEqual({ loss: 5 });
  await run(editor);
  await button(editor, "Apply").click();
  expect((await editor.design()).parameters.loss).toBeCloseTo(3.5, 4);
});

test("the flat-top filter is tuned into a mask that can be dragged, in one undo step", async ({ editor }) => {
  const { page, results } = editor;
  const example = new URL("../examples/flat-top-filter.etalon.json", import.meta.url);
  await editor.openExample("flat-top-filter");
  const limit = results.locator(".plot-levels > div").last();
  const [middle, end] = [await centreOf(limit), await centreOf(limit.locator("i").last())];
  await editor.drag(end, { ...(await pointAt(editor, 1559)), y: end.y });
  await editor.drag(middle, { ...middle, y: middle.y - 12 });
  const { start, stop, max } = (await editor.design()).analyses.flatten.mask[2];
  expect([start, stop, max]).toEqual([1.555, expect.closeTo(1.559, 3), expect.closeTo(-20, -0.7)]);
  for (const _ of [end, middle]) await page.keyboard.press("Control+z");
  await expect(button(editor, "1555–1557.8 nm ≤ -25 dB")).toBeVisible();

  await run(editor);
  await expect(results.getByText("Goals met")).toBeVisible();
  await expectAccessible(editor);
  await button(editor, "Apply").click();
  await results.getByRole("tab", { name: "spectrum" }).click();
  await expect(results.locator(".shape-label-text")).toHaveCount(3);
  async function leak() {
    const cross = (await editor.traces()).find(({ name }) => name === "in → cross");
    return cross && Math.max(...cross.y.filter((_, i) => cross.x[i] > 1555 && cross.x[i] < 1557.8));
  }
  await expect.poll(leak).toBeLessThan(-24.9);
  await page.keyboard.press("Control+z");
  expect((await editor.design()).parameters).toEqual(JSON.parse(readFileSync(example, "utf8")).parameters);
});
