import { expectAccessible } from "./axe.ts";
import { expect, test } from "./editor.ts";

const figure = (editor, label) => editor.results.locator(`dt:text-is("${label}") + dd`);
const reflectionAtDc = async (editor) => (await editor.traces())[0]?.y[0];

test("the transformer's match follows its turns, on a Smith chart and in a Touchstone file", async ({
  editor,
}) => {
  await editor.openExample("transformer-match");
  await expect(editor.results.locator('dt:text-is("Bandwidth") + dd')).toHaveText("29.04 GHz");
  await expectAccessible(editor);
  await editor.fill("Value of turns", "1");
  await expect.poll(() => reflectionAtDc(editor)).toBeCloseTo(20 * Math.log10(0.6), 9);

  await editor.results.getByRole("button", { name: "Smith" }).click();
  await expect
    .poll(async () => (await editor.traces()).find(({ name }) => name === "driver → driver")?.x[0])
    .toBeCloseTo(-0.6, 9);

  await editor.results.getByRole("button", { name: "Export plot" }).click();
  const file = await editor.download(() => editor.page.getByRole("menuitem", { name: "Touchstone" }).click());
  expect(file.name).toBe("Transformer-match.s2p");
  const [frequency, s11, , s21] = file.bytes.toString().split("R 50\n")[1].split(" ").map(Number);
  expect([frequency, s11, s21]).toEqual([0, expect.closeTo(0, 12), expect.closeTo(1, 12)]);
});

test("a floating node is pointed at, and a third wire on a net mends it", async ({ editor }) => {
  await editor.open({
    instances: {
      a: { component: "rf_port" },
      b: { component: "rf_port" },
      r: { component: "resistor" },
      g: { component: "ground" },
    },
    connections: { "a,E0": "b,E0", "r,E1": "g,E0" },
    schematic: {
      parts: {
        a: { x: 0, y: 0 },
        b: { x: 300, y: 0, mirror: true },
        r: { x: 150, y: 80, rotation: 90 },
        g: { x: 150, y: 160 },
      },
    },
  });
  await editor.addAnalysis("RF S parameters");
  const mark = editor.part("r").locator(".problem-mark");
  await expect(mark).toHaveAttribute("title", /Node "r,E0" is floating/);
  await editor.wire("r,E0", "a,E0");
  await expect.poll(() => reflectionAtDc(editor)).toBeCloseTo(20 * Math.log10(1 / 3), 9);
  await expect(mark).toHaveCount(0);
});

test("a ring is fitted, and its model placed as a part", async ({ editor }) => {
  await editor.openExample("add-drop-ring");
  await editor.addAnalysis("Vector fit");
  await editor.results.getByRole("button", { name: "Run" }).click();
  await expect(figure(editor, "Passive")).toHaveText(/yes|after repair/);
  expect(Number(await figure(editor, "RMS error").textContent())).toBeLessThan(2e-4);
  await editor.results.getByRole("button", { name: "Place as a part" }).click();
  await expect(editor.port("pr1,drop")).toBeVisible();
  await editor.inspector
    .getByRole("region", { name: "New element" })
    .getByRole("button", { name: "Add" })
    .click();
  const { settings } = (await editor.design()).instances.pr1;
  expect(settings["in->in"].split(",")).toHaveLength(settings.poles.split(",").length + 1);
});
