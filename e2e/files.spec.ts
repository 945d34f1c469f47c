import { existsSync, readFileSync } from "node:fs";
import { type Editor, centreOf, expect, test } from "./editor.ts";

/** One way only, at −6.02 dB, from 1530 to 1570 nm, with the phase of a delay in the electrical convention. */
const touchstone = [1570, 1560, 1550, 1540, 1530]
  .map((nm, i) => `${299792.458 / nm} 0 0 0.5 ${-40 * i} 0 0 0 0`)
  .join("\n");
const oneWay = { name: "one way.s2p", content: `# THz S MA\n${touchstone}\n` };

const guide = {
  instances: { wg: { component: "waveguide", settings: { length: 10 } } },
  ports: { in: "wg,P0", out: "wg,P1" },
  analyses: { spectrum: { type: "spectrum", wavelength: { start: 1.5, stop: 1.6, points: 101 } } },
};

const netlist = {
  name: "chip.pic.yml",
  content: `instances:
  a: {component: straight, settings: {length: 20}}
  b: {component: one_way}
connections:
  a,o2: b,o1
ports: {in: "a,o1", out: "b,o2"}
`,
};

const dialogOf = ({ page }: Editor) => page.getByRole("dialog");
const press = (editor: Editor, name: string | RegExp) =>
  dialogOf(editor).getByRole("button", { name }).click();

/** The level at 1550 nm of the trace that ends at `output`. */
const levelAt = (editor: Editor, output = "out") =>
  expect.poll(async () => {
    const trace = (await editor.traces()).find(({ name }) => name.endsWith(output));
    return trace?.y[trace.x.findIndex((x) => Math.abs(x - 1550) < 0.03)] ?? NaN;
  });

test("S data is previewed, added, kept in the library and used in another design", async ({ editor }) => {
  const { page } = editor;
  await editor.open({ analyses: guide.analyses });
  await editor.drop([oneWay]);
  for (const text of ["1530 to 1570 nm", "Passive", "Not reciprocal", "Detected: electrical"])
    await expect(dialogOf(editor)).toContainText(text);
  await expect(dialogOf(editor).locator(".scatterlayer .trace")).toHaveCount(1);
  await editor.fill("Port of port 2", "port 1");
  await expect(dialogOf(editor).getByRole("alert")).toContainText("are both mode 0");
  await editor.fill("Port of port 2", "out");
  await page.getByLabel("Keep in my library").check();
  await press(editor, "Add as a part");
  await levelAt(editor).toBeCloseTo(-6.0206, 3);
  expect((await editor.design()).analyses.spectrum.wavelength).toMatchObject({ start: 1.53, stop: 1.57 });

  await page.getByRole("button", { name: "Preview and ports…" }).click();
  await press(editor, /^Optical/);
  await press(editor, "Apply");
  expect((await editor.design()).data["one way"].convention).toBe("optical");

  await editor.menu("File", "New design");
  await expect(editor.parts).toHaveCount(0);
  await page.reload();
  await page.getByRole("button", { name: "one way", exact: true }).click();
  await levelAt(editor).toBeCloseTo(-6.0206, 3);
  await expect(editor.results.getByText("No data outside 1530")).toBeVisible();
  const [{ x }] = await editor.traces();
  expect([x[0], x.at(-1)]).toEqual([expect.closeTo(1530, 0), expect.closeTo(1570, 0)]);
});

test("data dropped on a part is one of its models, and the wires stay", async ({ editor }) => {
  await editor.open(guide);
  await levelAt(editor).toBeCloseTo(0, 6);
  const { x: clientX, y: clientY } = await centreOf(editor.part("wg"));
  const dataTransfer = await editor.page.evaluateHandle(({ name, content }) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([content], name));
    return transfer;
  }, oneWay);
  await expect(async () => {
    await editor.canvas.dispatchEvent("dragover", { dataTransfer, clientX, clientY });
    expect(await editor.page.getByText("make it the model of wg").count()).toBe(1);
  }).toPass();
  await editor.canvas.dispatchEvent("drop", { dataTransfer, clientX, clientY });
  await press(editor, "Use as its model");
  await levelAt(editor).toBeCloseTo(-6.0206, 3);

  await editor.part("wg").click();
  await editor.page.getByRole("radio", { name: "Waveguide" }).click();
  await levelAt(editor).toBeCloseTo(0, 6);
  await editor.page.getByRole("button", { name: "Remove the model S data: one way" }).click();
  const { instances, ports } = await editor.design();
  expect([instances.wg.alternatives, instances.wg.settings.length, ports]).toEqual([
    undefined,
    10,
    guide.ports,
  ]);
});

test("a netlist reports its assumptions, and its placeholder takes a model or a later file", async ({
  editor,
}) => {
  const { page } = editor;
  await editor.open(guide);
  await editor.drop([netlist]);
  await press(editor, /no model of "one_way"/);
  await expect(editor.field("Name")).toHaveValue("b");
  await page.getByRole("button", { name: "Give it a model…" }).click();
  await editor.field("Model").selectOption({ label: "Isolator" });
  await press(editor, "Use this model");
  await levelAt(editor).toBeCloseTo(-0.006, 3);

  await editor.drop([oneWay]);
  await levelAt(editor).toBeCloseTo(-6.0266, 3);
  await expect(page.getByRole("status").filter({ hasText: "Saved" })).toBeVisible();
  await page.reload();
  await editor.menu("File", "Import report…");
  await expect(dialogOf(editor)).toContainText('Made from "chip.pic.yml"');
});

test("a broken file names its line and changes nothing, and an unclear one asks", async ({ editor }) => {
  await editor.open(guide);
  const before = await editor.design();
  await editor.drop([
    { name: "bad.s2p", content: oneWay.content.replace("-40", "<b>") },
    { name: "table.csv", content: "f,s21m,s21a\n190,1,0\n200,1,0\n" },
  ]);
  await expect(editor.page.getByText('"bad.s2p", line 3: "<b>" is not a number.')).toBeVisible();
  await press(editor, "THz");
  await expect(dialogOf(editor)).toContainText("190 THz to 200 THz");
  await press(editor, "Cancel");
  expect(await editor.design()).toEqual(before);
});

test("files are chosen from the menu, and a design is exported in each format", async ({ editor }) => {
  const { page } = editor;
  await editor.open(guide);
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    editor.menu("File", "Open a file…"),
  ]);
  const sweep = { name: "sweep.csv", content: "wavelength (nm),power (dBm)\n1540,-3\n1550,-4\n1560,-5\n" };
  const known = { ...netlist, content: `${netlist.content}name: chip\n` };
  await chooser.setFiles(
    [sweep, oneWay, known].map(({ name, content }) => ({
      name,
      mimeType: "text/plain",
      buffer: Buffer.from(content),
    })),
  );
  await press(editor, "Show the circuit");
  await expect(page.getByText('Added "sweep"')).toBeVisible();

  for (const [item, name, text] of [
    ["Touchstone 1", "chip.s2p", "! Port[2] = out"],
    ["Lumerical", "chip.sparam", '("out","mode 1",1,"in",1,"transmission")'],
    ["as CSV", "chip.csv", "in@0->out@0 magnitude"],
    ["SAX", "chip.sax.json", '"straight"'],
    ["SVG", "chip.svg", "<svg"],
  ]) {
    const file = await editor.download(() => editor.menu("File", item));
    expect([file.name, file.bytes.toString()]).toEqual([name, expect.stringContaining(text)]);
  }
  await page.getByRole("button", { name: "Export plot" }).click();
  const { bytes } = await editor.download(() => page.getByRole("menuitem", { name: "Touchstone 2" }).click());
  const row = bytes.toString().split("[Network Data]\n")[1].split(/\s+/).map(Number);
  expect(20 * Math.log10(Math.hypot(row[3], row[4]))).toBeCloseTo(-6.0266, 3);
});

test("a long read shows its progress and can be cancelled", async ({ editor }) => {
  await editor.open(guide);
  await editor.page.evaluate(() => {
    const parts = Array.from({ length: 90_000 }, (_, i) => `  w${i}: {component: straight}\n`);
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(["instances:\n", ...parts], "large.yml"));
    window.dispatchEvent(new DragEvent("drop", { dataTransfer }));
  });
  await expect(editor.page.getByText('Reading "large.yml"')).toBeVisible();
  await editor.page.getByRole("button", { name: "Cancel" }).click();
  await expect(editor.page.getByRole("progressbar")).toHaveCount(0);
  await expect(editor.parts).toHaveCount(1);
});

const samples = new URL("../../shared/samples/", import.meta.url);

test("MZI.spi shows the FSR of its two lengths, with data that comes later", async ({ editor }) => {
  test.skip(!existsSync(samples), "The shared folder is absent.");
  const sample = (folder: string, name: string) => ({
    name,
    content: readFileSync(new URL(`${folder}/${encodeURIComponent(name)}`, samples)),
  });
  await editor.open(guide);
  await editor.drop([sample("netlists", "MZI.spi"), sample("netlists", "MZI_main.spi")]);
  await expect(editor.parts).toHaveCount(7);
  await editor.drop([
    sample("sparam", "Ybranch_Thickness =220 width=500.sparam"),
    sample("sparam", "GC_TE1550_thickness=220 deltaw=0.txt"),
    sample("netlists", "WaveGuideTETMStrip,w=500,h=220.txt"),
  ]);
  await press(editor, "Use for the 3 imported guides");
  await expect(editor.page.getByText("is now the model of")).toBeVisible();
  // Only the data has a reflection.
  await expect.poll(async () => (await editor.traces()).length).toBe(2);
  const { x, y } = (await editor.traces()).find(({ name }) => name.endsWith("laser"))!;
  const dips = x.filter(
    (nm, i) => Math.abs(nm - 1550) < 8 && y[i] < -20 && y[i] < y[i - 1] && y[i] < y[i + 1],
  );
  const [first, last] = [dips[0], dips.at(-1)!];
  const expected = (first * last) / (4.19088 * (328.665e3 - 8.053e3));
  expect(Math.abs(last - first) / (dips.length - 1) / expected).toBeCloseTo(1, 2);
});
