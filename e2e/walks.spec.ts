import { expectAccessible } from "./axe.ts";
import { type Editor, centreOf, expect, test } from "./editor.ts";
import { Keys } from "./keys.ts";
import { curve, press, slider } from "./plots.ts";
import { share, shareByKeys } from "./sharing.ts";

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

/** The 95th order falls on 1550 nm when the loop is 95 wavelengths long in the guide. */
const RESONANT_LOOP = (95 * 1.55) / 2.44;

const THUMB_WIDTH = 14;

async function dragSliderTo(editor: Editor, name: string, value: number) {
  const track = slider(editor, name);
  const [min, max] = await track.evaluate((input: HTMLInputElement) => [+input.min, +input.max]);
  const { width } = (await track.boundingBox())!;
  const { x, y } = await centreOf(track);
  const offset = ((value - min) / (max - min) - 0.5) * (width - THUMB_WIDTH);
  await editor.drag({ x, y }, { x: x + offset, y });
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
    // Playwright cannot double-click in Firefox.
    for (const [part, port] of [
      ["dc1", "P0"],
      ["dc2", "P1"],
    ]) {
      await editor.part(part).click();
      await press(editor, `Make ${port} external`);
    }
    // The drop port faces left as the input does, but light leaves by it.
    await expect.poll(() => peakNear1550(editor, "in → out")).not.toBeNaN();
    expect(Math.abs((await peakNear1550(editor, "in → out")) - 1550)).toBeGreaterThan(1);

    await editor.part("wg2").click();
    await press(editor, "Slider for wg2.length");
    for (let times = 0; times < 2; times++) await press(editor, "Finer steps of wg2.length");
    await dragSliderTo(editor, "wg2.length", 30.25);
    await press(editor, "Coarser steps of wg2.length");
    await press(editor, "Finer steps of wg2.length");
    await dragSliderTo(editor, "wg2.length", RESONANT_LOOP - 30);
    await expect.poll(() => peakNear1550(editor, "in → out")).toBeCloseTo(1550, 1);
    const colleague = await share(editor, newEditor);
    await expect.poll(() => peakNear1550(colleague, "in → out")).toBeCloseTo(1550, 1);
  },
);

/** An even splitter as a foundry's Lumerical file has it. */
const splitter = (modes = ["TE"]) =>
  modes
    .flatMap((mode, i) =>
      ["12", "21", "13", "31"].flatMap(([to, from]) => [
        `('port ${to}','${mode}',${i + 1},'port ${from}',${i + 1},'transmission')`,
        "(3,3)",
        ...[186e12, 194e12, 202e12].map((frequency, k) => `${frequency} ${Math.SQRT1_2} ${0.1 * k}`),
      ]),
    )
    .join("\n");

/** The arms differ by 100 µm of guide alone, so the power is cos²(βℓ/2). */
const MZI_AT_1550 = 20 * Math.log10(Math.abs(Math.cos((Math.PI * 2.44 * 100) / 1.55)));

async function at1550(editor: Editor) {
  const { x, y } = await curve(editor, "in → out");
  return y[x.findIndex((nm) => Math.abs(nm - 1550) < 1e-6)] ?? NaN;
}

test("a foundry's splitter is dropped in, and two of them make an MZI", async ({ editor, newEditor }) => {
  const { page } = editor;
  await editor.open();
  await editor.menu("File", "New design");
  await editor.drop([{ name: "ybranch.sparam", content: splitter(["TE", "TM"]) }]);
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
  await press(editor, "Keep only TE of the data");
  await expect(editor.canvas.locator(".problem-mark")).toHaveCount(0);
  for (const part of ["split", "join"]) await editor.port(`${part},${stem}`).dblclick();

  await expect.poll(() => at1550(editor)).toBeCloseTo(MZI_AT_1550, 2);
  const colleague = await share(editor, newEditor);
  await expect.poll(() => at1550(colleague)).toBeCloseTo(MZI_AT_1550, 2);
});

async function addByKeys(keys: Keys, words: string) {
  await keys.press("/");
  await keys.type(words);
  await keys.press("Enter");
  await expect(keys.editor.canvas).toBeFocused();
}

/** Wires ports of the selected part. */
async function wireByKeys(keys: Keys, partners: Record<string, string>) {
  const { page } = keys.editor;
  for (const [port, partner] of Object.entries(partners)) {
    await keys.button(`Wire ${port} to…`);
    await keys.choose(page.getByRole("menuitem", { name: partner }));
    await expect(page.locator("[data-region] :focus, [data-region]:focus")).toBeVisible();
  }
}

test("a ring filter is built, tuned and shared by keyboard alone", async ({ editor, newEditor }) => {
  const keys = new Keys(editor);
  await editor.open();
  await keys.command("New design");
  await expect(editor.parts).toHaveCount(0);
  for (let couplers = 0; couplers < 2; couplers++) {
    await addByKeys(keys, "directional");
    await keys.press("e");
    await keys.type("2");
    await keys.press("Enter", "Escape");
  }
  await wireByKeys(keys, { P2: "dc1,P3" });
  await keys.button("Make P1 external");
  await addByKeys(keys, "waveguide");
  await wireByKeys(keys, { P0: "dc1,P1", P1: "dc2,P0" });
  // The button that had the focus is gone, and its panel must still take F6.
  await keys.press("F6", "Shift+F6");
  await expect(editor.inspector.locator(":focus")).toBeVisible();
  await keys.fill("length", "60.3");
  await keys.button("Slider for wg1.length");
  await keys.activate(editor.part("dc1"));
  await keys.button("Make P0 external");

  // Five steps of 10 nm pass the resonance, and two of 1 nm come back to it.
  await keys.reach(slider(editor, "wg1.length"));
  await keys.press(...Array(5).fill("ArrowRight"), "+", "ArrowLeft", "ArrowLeft");
  expect(Number(await slider(editor, "wg1.length").inputValue())).toBeCloseTo(RESONANT_LOOP, 3);
  const colleague = await shareByKeys(keys, newEditor);
  await expect.poll(() => peakNear1550(colleague, "in → out")).toBeCloseTo(1550, 1);
});

test(
  "a foundry's file is opened, made into an MZI and shared by keyboard alone",
  { tag: "@main" },
  async ({ editor, newEditor }) => {
    const [{ page }, keys] = [editor, new Keys(editor)];
    await editor.open();
    await keys.command("New design");
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), keys.press("Control+o")]);
    await chooser.setFiles({
      name: "ybranch.sparam",
      mimeType: "text/plain",
      buffer: Buffer.from(splitter()),
    });
    await expect(page.getByRole("button", { name: "Add as a part" })).toBeFocused();
    await expectAccessible(editor);
    await keys.press("Enter");
    await expect(editor.canvas).toBeFocused();
    await keys.button("Make port 1 external");

    // The file's part stands first in the palette.
    await keys.reach(editor.field("Search components"));
    await keys.press("ArrowDown", "Enter", "x");
    await wireByKeys(keys, { "port 3": "s1,port 3" });
    await keys.button("Make port 1 external");
    await addByKeys(keys, "waveguide");
    await wireByKeys(keys, { P0: "s1,port 2", P1: "s2,port 2" });
    const colleague = await shareByKeys(keys, newEditor);
    await expect.poll(() => at1550(colleague)).toBeCloseTo(MZI_AT_1550, 2);
  },
);

test("the gallery is searched, and the help lists the keys of the open view alone", async ({ editor }) => {
  const [{ page }, keys] = [editor, new Keys(editor)];
  await editor.open();
  await keys.command("Examples");
  await expect(page.getByRole("button", { name: /^Coupled rings/ })).toBeVisible();
  await keys.type("rings coupled");
  await expectAccessible(editor);
  await keys.press("Enter");
  await expect(editor.field("Design name")).toHaveValue("Coupled rings");
  for (const [view, own, foreign] of [
    ["1", "Add a note", "Draw a circle"],
    ["2", "Draw a circle", "Add a note"],
  ]) {
    await keys.press(view, "?");
    await expect(page.getByRole("dialog")).toContainText(own);
    await expect(page.getByRole("dialog")).not.toContainText(foreign);
    await keys.press("Escape");
  }
});
