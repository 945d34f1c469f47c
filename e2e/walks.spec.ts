import { type Editor, expect, test } from "./editor.ts";
import { curve } from "./plots.ts";
import { share } from "./sharing.ts";

async function addByName(editor: Editor, words: string, x: number, y: number) {
  const { page } = editor;
  const at = await editor.at(x, y);
  await page.mouse.move(at.x, at.y);
  await page.keyboard.press("Escape");
  await page.keyboard.press("/");
  await page.keyboard.type(words);
  await page.keyboard.press("Enter");
}

async function peakNear1550(editor: Editor, name: string) {
  const { x, y } = await curve(editor, name);
  const near = [...x.keys()].filter((i) => Math.abs(x[i] - 1550) < 3.5);
  return near.length > 0 ? x[near.reduce((best, i) => (y[i] > y[best] ? i : best))] : NaN;
}

test(
  "a ring filter is built from parts, and tuned to 1550 nm",
  { tag: "@main" },
  async ({ editor, newEditor }) => {
    await editor.open();
    await editor.menu("File", "New design");
    await expect(editor.parts).toHaveCount(0);
    for (const y of [70, 270]) {
      await addByName(editor, "directional", 360, y);
      await editor.fill("interaction_length", "2");
    }
    for (const x of [200, 520]) {
      await addByName(editor, "waveguide", x, 170);
      await editor.page.keyboard.press("r");
      await editor.fill("length", "30");
    }
    await editor.wire("dc1,P1", "wg1,P0");
    await editor.wire("wg1,P1", "dc2,P0");
    await editor.wire("dc1,P3", "wg2,P0");
    await editor.wire("wg2,P1", "dc2,P2");
    await expect(editor.wires).toHaveCount(4);
    for (const [part, port, name] of [
      ["dc1", "P0", "input"],
      ["dc2", "P1", "drop"],
    ]) {
      await editor.part(part).click();
      await editor.page.getByRole("button", { name: `Make ${port} external` }).click();
      await editor.canvas.locator(".react-flow__node-port").last().click();
      await editor.fill("Name", name);
    }
    await expect.poll(() => peakNear1550(editor, "input → drop")).not.toBeNaN();
    expect(Math.abs((await peakNear1550(editor, "input → drop")) - 1550)).toBeGreaterThan(1);

    // The 95th order falls on 1550 nm when the loop is 95 wavelengths long in the guide.
    await editor.part("wg2").click();
    await editor.fill("length", "95 * 1550 nm / 2.44 - 30 µm");
    await expect.poll(() => peakNear1550(editor, "input → drop")).toBeCloseTo(1550, 1);
    const colleague = await share(editor, newEditor);
    await expect.poll(() => peakNear1550(colleague, "input → drop")).toBeCloseTo(1550, 1);
  },
);

/** An even splitter as a foundry's Lumerical file has it. */
const SPLITTER = [
  [1, 2],
  [2, 1],
  [1, 3],
  [3, 1],
]
  .map(([to, from]) => {
    const rows = [186e12, 194e12, 202e12].map((frequency, i) => `${frequency} ${Math.SQRT1_2} ${0.1 * i}`);
    return [`('port ${to}','TE',1,'port ${from}',1,'transmission')`, "(3,3)", ...rows].join("\n");
  })
  .join("\n");

test("a foundry's splitter is dropped in, and two of them make an MZI", async ({ editor, newEditor }) => {
  const { page } = editor;
  await editor.open();
  await editor.menu("File", "New design");
  await editor.drop([{ name: "ybranch.sparam", content: SPLITTER }]);
  await page.getByRole("button", { name: "Add as a part" }).click();
  await editor.fill("Name", "split");
  await editor.drag(await editor.centreOfPart("split"), await editor.at(170, 170));
  await editor.dragFromPalette("ybranch", 540, 170);
  await page.keyboard.press("x");
  await editor.fill("Name", "join");
  await editor.dragFromPalette("Waveguide", 355, 90);
  await editor.fill("length", "100");

  const [stem, upper, lower] = (await editor.design()).data.ybranch.ports.map(({ name }) => name);
  await editor.wire(`split,${upper}`, "wg1,P0");
  await editor.wire("wg1,P1", `join,${upper}`);
  await editor.wire(`split,${lower}`, `join,${lower}`);
  for (const part of ["split", "join"]) await editor.port(`${part},${stem}`).dblclick();

  // The arms differ by the guide alone, so the power is cos²(βℓ/2).
  const expected = 20 * Math.log10(Math.abs(Math.cos((Math.PI * 2.44 * 100) / 1.55)));
  const at1550 = async (who: Editor) => {
    const { x, y } = await curve(who, "in → out");
    return y[x.findIndex((nm) => Math.abs(nm - 1550) < 1e-6)] ?? NaN;
  };
  await expect.poll(() => at1550(editor)).toBeCloseTo(expected, 2);
  const colleague = await share(editor, newEditor);
  await expect.poll(() => at1550(colleague)).toBeCloseTo(expected, 2);
});

test("a ring's yield follows from the variation of its width", async ({ editor, newEditor }) => {
  test.slow();
  await editor.open();
  await editor.page.getByRole("button", { name: "Examples" }).click();
  await editor.page.getByRole("button", { name: /^Ring from geometry/ }).click();
  await editor.results.getByRole("tab", { name: "yield" }).click();
  await editor.fill("Samples", "40");
  await editor.results.getByRole("button", { name: "Run", exact: true }).click();
  await expect(editor.results.locator('[data-status="done"]')).toBeVisible({ timeout: 120_000 });
  const summary = await editor.results.getByRole("group", { name: "Yield" }).innerText();
  const passed = Number(/(\d+)\/40/.exec(summary)![1]);
  expect(passed).toBeGreaterThan(0);
  expect(passed).toBeLessThan(40);
  await share(editor, newEditor);
});

test("a ring is built and wired with the keyboard alone", async ({ editor }) => {
  const { keyboard } = editor.page;
  async function tabTo(label: string) {
    const isThere = () =>
      editor.page.evaluate((wanted) => document.activeElement?.ariaLabel === wanted, label);
    for (let presses = 0; presses < 150 && !(await isThere()); presses++) await keyboard.press("Tab");
    expect(await isThere()).toBe(true);
  }
  await editor.open({
    analyses: { spectrum: { type: "spectrum", wavelength: { start: 1.545, stop: 1.555, points: 101 } } },
  });
  for (const words of ["directional", "waveguide"]) {
    await keyboard.press("/");
    await keyboard.type(words);
    await keyboard.press("Enter");
  }
  await keyboard.press("e");
  await tabTo("length");
  await keyboard.type("95 * 1550 nm / 2.44");
  for (const [port, partner] of [
    ["P0", "dc1,P1"],
    ["P1", "dc1,P3"],
  ]) {
    await tabTo(`Wire ${port} to…`);
    await keyboard.press("Enter");
    const item = editor.page.getByRole("menuitem", { name: partner });
    await expect(item).toBeVisible();
    await keyboard.type(partner);
    await expect(item).toBeFocused();
    await keyboard.press("Enter");
  }
  await expect(editor.wires).toHaveCount(2);
  await keyboard.press("Escape");
  await keyboard.press("o");
  await expect.poll(async () => (await curve(editor, "in → out")).y.length).toBeGreaterThan(0);
});
