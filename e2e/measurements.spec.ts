import { gratingEnvelope, ringPowers } from "../src/analyses/fit/test-bench.ts";
import { expectAccessible } from "./axe.ts";
import { type Editor, expect, test } from "./editor.ts";

const truth = { length: 20 * Math.PI, n_eff: 2.446, n_group: 4.4, loss: 8e-4 };
const { through, drop } = ringPowers(truth, 0.3, 0.3);

function sweep(points: number) {
  const rows = Array.from({ length: points }, (_, i) => {
    const at = 1.52 + (0.06 * i) / (points - 1);
    const levels = [through(at), drop(at), 1e-5].map((power) => 10 * Math.log10(power) + gratingEnvelope(at));
    return [1e3 * at, ...levels].map((value) => value.toFixed(4)).join();
  });
  return {
    name: "chip 7.csv",
    content: ["wavelength (nm),thru (dB),<b>drop (dB),spare (dB)", ...rows].join("\n"),
  };
}

const measured = async (editor: Editor) =>
  (await editor.traces()).filter(({ name }) => name.startsWith("measured"));
const button = (editor: Editor, name: string) => editor.results.getByRole("button", { name, exact: true });

test("a dropped sweep shows over the spectrum, and is kept in the design", async ({ editor }) => {
  const { results } = editor;
  const topOfThrough = async () => Math.max(...(await measured(editor))[0].y);
  await editor.openExample("add-drop-ring");
  await editor.drop([sweep(30_001)]);
  await expect.poll(async () => (await measured(editor)).length).toBe(2);
  expect((await measured(editor))[0].x.length).toBeLessThan(2000);
  expect(await topOfThrough()).toBeCloseTo(-14, 1);

  await button(editor, "Use its band").click();
  await expect(editor.field("Start")).toHaveValue("1520");
  await results.getByRole("checkbox", { name: /envelope/ }).check();
  await editor.fill("Offset", "-3");
  await expect.poll(topOfThrough).toBeCloseTo(-3, 0);
  await results.getByRole("checkbox", { name: "spare" }).check();
  await expect.poll(async () => (await measured(editor)).length).toBe(3);
  await editor.fill("Measurement name", "first");
  const { measurements } = await editor.design();
  expect(measurements.first).toMatchObject({ offset_db: -3, remove_envelope: true, source: "chip 7.csv" });
  expect(JSON.stringify(measurements).length).toBeLessThan(3 * 3 * 30_001);

  await button(editor, "Remove the measurement first").click();
  await expect.poll(() => measured(editor)).toEqual([]);
  await editor.page.keyboard.press("Control+z");
  await expect.poll(async () => (await measured(editor)).length).toBe(3);
});

test("a fit is discarded, or applied as one undo step", async ({ editor }) => {
  test.slow();
  await editor.openExample("add-drop-ring");
  await editor.drop([sweep(1501)]);
  await button(editor, "Fit to it").click();
  await expect(editor.field("Path of thru")).toHaveValue("in@0->through@0");
  await button(editor, "Remove variable 3").click();
  await button(editor, "ring.propagation_loss").click();
  await editor.fill("Max", "40");
  const before = await editor.design();
  expect(before.analyses.fit.vary["ring.propagation_loss"]).toEqual({ max: 40e-4 });

  const run = async () => {
    await editor.page.keyboard.press("Tab");
    await button(editor, "Run").press("Enter");
    await expect(button(editor, "Apply")).toBeEnabled({ timeout: 30_000 });
    await expect(button(editor, "Run")).toBeFocused();
  };
  await run();
  await expect(editor.results.getByRole("row", { name: /n_group/ })).toContainText(/4\.(399|4)\d* ± /);
  await expectAccessible(editor);
  await button(editor, "Discard").click();
  await expect(button(editor, "Apply")).toBeHidden();

  await run();
  await button(editor, "Apply").click();
  const { settings } = (await editor.design()).instances.ring;
  expect(settings.n_group).toBeCloseTo(truth.n_group, 3);
  expect(settings.propagation_loss).toMatch(/ dB\/cm$/);
  await editor.page.keyboard.press("Control+z");
  expect(await editor.design()).toEqual(before);
});

test("the user says what an ambiguous file holds", async ({ editor }) => {
  await editor.openExample("mzi");
  await editor.addAnalysis("Fit");
  await editor.drop([{ name: "bare.csv", content: "1300,12\n1301,15\n1302,31\n1303,14\n" }]);
  const dialog = editor.page.getByRole("dialog", { name: "Read bare.csv" });
  await expect(dialog).toContainText("could be in dB or linear");
  await editor.field("Unit of the channels").selectOption("loss");
  await dialog.getByRole("button", { name: "Add the measurement" }).click();
  // The fit that waited for it stays open, also over a reload.
  await expect(editor.field("Measurement")).toHaveValue("bare");
  await editor.page.reload();
  await expect(editor.field("Measurement")).toHaveValue("bare");
  await editor.page.getByRole("tab", { name: "spectrum" }).click();
  await expect.poll(async () => (await measured(editor)).map(({ y }) => y)).toEqual([[-12, -15, -31, -14]]);
  await expect(editor.field("Start")).toHaveValue("1300");
});
