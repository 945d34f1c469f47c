import { expectAccessible } from "./axe.ts";
import { type Editor, expect, test } from "./editor.ts";

const measure = (editor: Editor, label: string) => editor.results.locator(`dt:text-is("${label}") + dd`);

const tab = (editor: Editor, name: string) => editor.results.getByRole("tab", { name, exact: true }).click();

test(
  "the ring modulator's eye follows its bias, and the spectrum agrees",
  { tag: "@main" },
  async ({ editor }) => {
    await editor.openExample("ring-modulator");
    await expect(measure(editor, "Extinction")).toHaveText(/^5\.\d+ dB$/);
    await expect(editor.results.locator(".heatmaplayer image")).toBeVisible();
    await editor.page.getByRole("slider", { name: "bias" }).press("Home");
    await expect(measure(editor, "Extinction")).toHaveText(/^[12]\.\d+ dB$/);

    // At −6 V the index has risen by 6e-4, which moves the resonance by 6e-4 × 1550 nm/4.18.
    await tab(editor, "spectrum");
    await expect(async () => {
      const [{ name, x, y }] = await editor.traces();
      expect(name).toBe("laser → pd");
      expect(x[y.indexOf(Math.min(...y))]).toBeCloseTo(1550.22, 1);
    }).toPass();

    await editor.part("pd").click();
    await tab(editor, "eye");
    await editor.field("Signal").selectOption("pd,P0");
    await expect(measure(editor, "OMA")).toHaveText(/W$/);
    await editor.fill("Name", "receiver");
    await expect(editor.field("Signal")).toHaveValue("receiver,P0");
  },
);

test("a long run streams, and can be cancelled", async ({ editor }) => {
  await editor.openExample("ring-modulator");
  await tab(editor, "waveforms");
  await expect(measure(editor, "Steps")).toHaveText("1,463");
  await expectAccessible(editor);
  await editor.fill("Duration", "100 us");
  await expect(measure(editor, "Steps")).toHaveText(/\d{3},\d{3}/);
  await editor.results.getByRole("button", { name: "Cancel" }).click();
  await expect(editor.results.getByText("Cancelled.")).toBeVisible();
  const [{ x }] = await editor.traces();
  expect(x.at(-1)).toBeLessThan(100);
});

test("the travelling-wave response and its sidebands", async ({ editor }) => {
  await editor.openExample("travelling-wave-modulator");
  await expect(measure(editor, "Bandwidth")).toHaveText("26.6 GHz");
  await editor.page.getByRole("slider", { name: "length" }).press("End");
  await expect(measure(editor, "Bandwidth")).toHaveText("13.3 GHz");
  await tab(editor, "sidebands");
  await expect(measure(editor, "Total power")).toHaveText("1 mW");
});

test("a waveform from CSV drives a circuit, and a bad file loses nothing", async ({ editor }) => {
  await editor.open({ instances: { wave: { component: "waveform_source" } }, ports: { out: "wave,E0" } });
  await editor.addAnalysis("Waveforms");
  await editor.part("wave").click();
  async function load(text: string) {
    const chooser = editor.page.waitForEvent("filechooser");
    await editor.inspector.getByRole("button", { name: "Load CSV…" }).click();
    await (await chooser).setFiles({ name: "scope.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
  }
  await load("Time (ps);U (mV)\n0;0\n40;750\n80;-250\n");
  await expect(measure(editor, "out max")).toHaveText("0.75 V");
  await load("Time (ps),U\n0,0\n40,high\n80,1\n90,1\n");
  await expect(editor.page.getByText('line 3: "high" in column 2 is not a number')).toBeVisible();
  expect((await editor.design()).instances.wave.settings.points).toBe("0 0; 4e-11 0.75; 8e-11 -0.25");
  await editor.drop([{ name: "other.csv", content: "Time (ns),Voltage\n0,0\n1,2\n" }]);
  await expect(editor.inspector.getByText("2 points to 1 ns")).toBeVisible();
});
