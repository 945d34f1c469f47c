import { expectAccessible } from "./axe.ts";
import { type Editor, centreOf, expect, test } from "./editor.ts";
import { Keys } from "./keys.ts";
import { share, shareByKeys } from "./sharing.ts";

const SOLVING = { timeout: 90_000 };
test.describe.configure({ timeout: 180_000 });

const button = ({ page }: Editor, name: string | RegExp) => page.getByRole("button", { name, exact: true });
const tag = ({ page }: Editor, key: string) => page.locator(`[data-item="${key}"] .tag`);
const choose = ({ page }: Editor, name: string) => page.getByRole("menuitem", { name }).first().click();

/** The number beside a label, in a group of figures. */
const figure = async ({ results }: Editor, group: RegExp, label: string) =>
  parseFloat(
    (await results
      .getByRole("group", { name: group })
      .locator(`dt:text-is("${label}") + dd`)
      .textContent(SOLVING))!,
  );

const extinction = async ({ results }: Editor) =>
  parseFloat((await results.locator('dt:text-is("Extinction") + dd').textContent(SOLVING))!);

const solved = ({ results }: Editor) =>
  expect(results.locator(".run-frame")).toHaveAttribute("data-status", "done", SOLVING);

async function start(editor: Editor, template: string) {
  await editor.open({ name: template });
  await button(editor, "Device").click();
  await button(editor, template).click();
}

async function add(editor: Editor, what: string) {
  await button(editor, "Add doping, a contact, heat or light").click();
  await choose(editor, what);
}

const layer = (name: string, material: string, from: number, to: number) => ({
  name,
  type: "layer",
  axis: "x",
  material,
  from,
  to,
});

test("a doping level changes the eye of a ring link", async ({ editor, newEditor }) => {
  const { page, results } = editor;
  await editor.openExample("pn-ring-link");
  const before = await extinction(editor);
  expect(before).toBeGreaterThan(1);
  await editor.part("ring").click();
  await button(editor, "Open the device").click();
  await tag(editor, "doping.p").click();
  await editor.fill("Concentration", "3e17");
  await expect(page.locator('[data-item="doping.p"] text')).toHaveText("p 3e17");
  await expect.poll(async () => Math.abs((await extinction(editor)) - before), SOLVING).toBeGreaterThan(0.3);
  await expect(results.locator(".heatmaplayer image")).toBeVisible();
  await share(editor, newEditor);
});

test(
  "by keyboard: a new junction is doped and becomes a link, whose eye is shared",
  { tag: "@main" },
  async ({ editor, newEditor }) => {
    const { page, results } = editor;
    const keys = new Keys(editor);
    await editor.open({ name: "Link" });
    await keys.button("Device");
    await keys.button("PN modulator");
    await keys.activate(page.getByRole("slider", { name: "NA" }), "Home");
    await expect(page.locator('[data-item="doping.p"] text')).toHaveText("p 5e17");
    await solved(editor);
    await expectAccessible(editor);
    await keys.button("Use in circuit");
    await expect(editor.parts).toHaveCount(4);
    await solved(editor);
    expect(await extinction(editor)).toBeGreaterThan(5);
    await expect(results.locator(".run-warnings")).toHaveCount(0);
    await expectAccessible(editor);

    const colleague = await shareByKeys(keys, newEditor);
    await expect.poll(() => extinction(colleague), SOLVING).toBe(await extinction(editor));
  },
);

test("by keyboard: a heater is widened, and becomes a part", async ({ editor }) => {
  const keys = new Keys(editor);
  const powerForPi = () => figure(editor, /^Totals/, "Pπ");
  await editor.open({ name: "Heater" });
  await keys.button("Device");
  await keys.button("Metal heater");
  const narrow = await powerForPi();
  await keys.button("Rectangle heater");
  await keys.press("Control+Shift+ArrowRight");
  expect(Number(await editor.field("Value of heater_width").inputValue())).toBeGreaterThan(2);
  await expect.poll(powerForPi, SOLVING).toBeGreaterThan(narrow);
  await solved(editor);
  await keys.button("Use in circuit");
  await expect(editor.field("Device")).toHaveValue("metal_heater");
  await expect.poll(async () => (await editor.traces())[0]?.name, SOLVING).toBe("in → out");
});

test("a heater is mended, probed, cut and exported, and becomes a part that follows it", async ({
  editor,
}) => {
  const { page, results } = editor;
  await editor.open({
    cross_sections: {
      wire: {
        background: "SiO2",
        shapes: [{ name: "core", type: "rectangle", material: "Si", width: 0.5, height: 0.22 }],
        heat_sources: [
          { name: "strip", type: "power", power: "10 mW", left: -1, right: 1, bottom: 1, top: 1.1 },
        ],
        thermal: { refinement: 0.5 },
      },
    },
    analyses: { heat: { type: "heat", points: 2, mode: {} } },
  });
  await expect(results.getByRole("alert")).toContainText("no heat sink");
  await page.locator(".sign.error .tag").click();
  await expect(editor.field("Thermal boundary name")).toHaveValue("substrate");
  const powerForPi = await figure(editor, /^Totals over 100 µm/, "Pπ");
  await expect.poll(async () => (await editor.traces())[0]?.y[1]).toBeCloseTo((Math.PI * 10) / powerForPi, 2);

  const rise = await figure(editor, /^Response/, "Peak rise");
  await button(editor, "Map").click();
  const middle = await centreOf(results.locator(".hm image"));
  await page.mouse.move(middle.x, middle.y);
  await page.mouse.move(middle.x + 1, middle.y - 1);
  expect(await figure(editor, /^At x/, "Temperature")).toBeGreaterThan(300 + rise / 3);
  await expectAccessible(editor);
  await button(editor, "Export plot").click();
  const vtk = await editor.download(() => choose(editor, "All fields as VTK"));
  expect(vtk.bytes.toString()).toMatch(/^# vtk[^]*temperature/);

  await button(editor, "Draw a cut").click();
  for (const dy of [30, -30]) {
    await page.mouse.move(middle.x, middle.y + dy, { steps: 3 });
    await expect(async () =>
      expect(
        Math.sign(parseFloat((await results.getByRole("heading").textContent())!.split("y = ")[1]) - 0.55),
      ).toBe(-Math.sign(dy)),
    ).toPass();
    await page.mouse.click(middle.x, middle.y + dy);
    await expect(results.getByText(dy > 0 ? "Click where the cut ends" : "Along y")).toBeVisible();
  }
  await expect
    .poll(async () => (Math.max(...((await editor.traces())[0]?.y ?? [])) - 300) / rise)
    .toBeCloseTo(1, 1);

  await button(editor, "Curve").click();
  await button(editor, "Use in circuit").click();
  await expect(editor.part("heater1")).toBeVisible();
  await button(editor, "Open the device").click();
  await editor.fill("Cross-section name", "tuner");
  expect((await editor.design()).instances.heater1).toMatchObject({
    component: "thermal_phase_shifter",
    settings: { device: "tuner" },
  });
});

test("an interface set in the editor gives the temperature jump of its law", async ({ editor }) => {
  await editor.open({
    cross_sections: {
      wall: {
        background: "air",
        shapes: [layer("a", "SiO2", 0, 1), layer("b", "SiO2", 1, 2)],
        thermal_boundaries: [
          { name: "in", type: "flux", side: "left", flux: 1.38e6 },
          { name: "out", type: "temperature", side: "right" },
        ],
      },
    },
    analyses: { heat: { type: "heat" } },
  });
  const rise = () => figure(editor, /^Response/, "Peak rise");
  // Each µm of oxide drops 1 K.
  await expect.poll(rise, SOLVING).toBe(2);
  await add(editor, "Interface");
  await editor.field("Heat").selectOption("hybrid");
  await editor.fill("Heat: flux", "1.38e6 * (T0 - T2)");
  await expect(editor.inspector.getByRole("alert").first()).toContainText("T2");
  await editor.fill("Heat: flux", "1.38e6 * (T0 - T1)");
  await expect.poll(rise, SOLVING).toBe(3);
  await editor.field("Heat").selectOption("custom");
  await expectAccessible(editor);
  await editor.fill("Heat: into the second", "0.69e6 * (T0 - T1)");
  await expect.poll(rise, SOLVING).toBe(2.5);
});

test("a diode's junction is dragged in one step, and its bands follow", async ({ editor }) => {
  const { page } = editor;
  await start(editor, "Diode");
  await expect.poll(async () => (await editor.traces())[0]?.x.length, SOLVING).toBe(15);
  await button(editor, "Bands").click();
  await page.getByRole("slider", { name: "Bias of the map" }).press("Home");
  const junction = async () => {
    const [{ x, y }] = await editor.traces();
    return x[y.findIndex((level) => level < (y[0] + y.at(-1)!) / 2)];
  };
  await expect.poll(junction, SOLVING).toBeCloseTo(1, 1);
  await tag(editor, "doping.p").click();
  const [left, right] = await Promise.all(
    ["left", "right"].map((side) => centreOf(page.locator(`[data-handle="${side}"]`))),
  );
  await editor.drag(right, { x: (left.x + right.x) / 2, y: right.y });
  await expect.poll(junction, SOLVING).toBeCloseTo(0.5, 1);
  await page.keyboard.press("Control+z");
  await expect(editor.field("Value of depth")).toHaveValue("1");
  await page.keyboard.press("Delete");
  await expect(tag(editor, "doping.p")).toHaveCount(0);
});

test("a solar cell is lit by a spectrum from a file", async ({ editor, newEditor }) => {
  const { page } = editor;
  async function read(text: string) {
    const chooser = page.waitForEvent("filechooser");
    await editor.inspector.getByRole("combobox", { name: "Spectrum" }).selectOption("table");
    await (await chooser).setFiles({ name: "lamp.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
  }
  await start(editor, "Solar cell");
  expect(await figure(editor, /^Per lit area/, "Incident")).toBe(100);
  await tag(editor, "light").click();
  await expectAccessible(editor);
  await read("nm,W/m²/nm\n600,1\n700,-1\n");
  await expect(page.getByText(/"lamp.csv", line 3/)).toBeVisible();
  await read("nm,W/m²/nm\n600,1\n650,1\n700,1\n");
  await expect.poll(() => figure(editor, /^Per lit area/, "Incident"), SOLVING).toBe(10);
  // One electron for each photon would give 10 mW/cm² × 650/1240 A/W.
  const collected = (await figure(editor, /^Per lit area/, "Jsc")) / 5.242;
  expect(collected).toBeGreaterThan(0.8);
  expect(collected).toBeLessThan(1);
  expect(await figure(await share(editor, newEditor), /^Per lit area/, "Incident")).toBe(10);
});

test("a sweep past a thyristor's breakover says where it stopped, and keeps its points", async ({
  editor,
}) => {
  const doping = [1e19, 1e18, 1e18, 1e19].map((concentration, i) => ({
    name: `d${i}`,
    type: "uniform",
    dopant: i % 2 ? "donor" : "acceptor",
    concentration,
    left: i,
    right: i + 1,
  }));
  const contacts = ["left", "right"].map((side) => ({ name: side, side }));
  await editor.open({
    cross_sections: {
      bar: {
        background: "air",
        shapes: [layer("bar", "Si", 0, 4)],
        doping,
        contacts,
        charge: { refinement: 0.25 },
      },
    },
    analyses: { charge: { type: "charge", bias: [0.1, 0.3, 2] } },
  });
  await expect(editor.results.getByText(/^Stopped at 2 V: in a step/)).toBeVisible(SOLVING);
  await expect.poll(async () => (await editor.traces())[0]?.x).toEqual([0.1, 0.3]);
});

test("electrodes give the impedance of a coplanar line", async ({ editor }) => {
  const sheet = { top: 0, bottom: 0 };
  const contacts = [
    { name: "signal", ...sheet, left: -2, right: 2 },
    { name: "left", ...sheet, right: -10 },
    { name: "right", ...sheet, left: 10 },
  ];
  const shapes = [{ name: "wafer", type: "layer", material: "Si", to: 0 }];
  await editor.open({
    cross_sections: { line: { background: "air", shapes, contacts, electrodes: { refinement: 0.5 } } },
    analyses: { line: { type: "electrodes" } },
  });
  expect(await figure(editor, /^Line/, "Impedance z0")).toBeCloseTo(71.04, 0);
  await expectAccessible(editor);
});
