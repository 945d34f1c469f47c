import { randomStream } from "../src/numerics/random.ts";
import { centreOf, expect, test } from "./editor.ts";

test("a worker that dies is reported and started again, with the design intact", async ({ editor }) => {
  const { page } = editor;
  await editor.openExample("mzi");
  await expect.poll(async () => (await editor.traces()).length).toBe(2);
  const before = await editor.traces();
  const worker = page.workers().find((one) => one.url().includes("/spectrum-"))!;
  await worker.evaluate(() => {
    const die = (event: Event) => {
      event.stopImmediatePropagation();
      throw new RangeError("Out of memory");
    };
    self.addEventListener("message", die, { capture: true });
  });
  editor.expectFault(/Out of memory/);
  await editor.fill("Value of dL", "60");
  await expect(page.locator(".toast")).toContainText(/stopped unexpectedly.*Out of memory/);
  expect((await editor.design()).parameters.dL).toBe(60);
  await editor.fill("Value of dL", "70");
  await expect(editor.results.getByRole("alert")).toBeHidden();
  await expect.poll(() => editor.traces()).not.toEqual(before);
});

test("a panel that crashes leaves the rest usable", async ({ editor, context }) => {
  await context.route("**/plotly-*.js", (route) =>
    route.fulfill({ contentType: "text/javascript", body: 'throw new Error("Broken on purpose");' }),
  );
  editor.expectFault(/Broken on purpose/);
  await editor.openExample("mzi");
  await expect(editor.results.getByRole("alert")).toContainText("could not be shown");
  await editor.dragFromPalette("Waveguide", 100, 60);
  await editor.fill("length", "12");
  expect((await editor.design()).instances.wg1.settings.length).toBe(12);
});

test(
  "any sequence of edits, undos, saves and reloads returns the same document",
  { tag: "@main" },
  async ({ editor }) => {
    const { page } = editor;
    await editor.openExample("mzi");
    const random = randomStream(11, "edits");
    const below = (count: number) => random.integer(count);
    const pick = async () => editor.parts.nth(below(await editor.parts.count()));
    const pressOnPart = (keys: string) => async () => {
      await (await pick()).dispatchEvent("click");
      await page.keyboard.press(keys);
    };
    const EDITS = [
      ...["r", "x", "Control+d", "Control+g", "Shift+ArrowDown"].map(pressOnPart),
      () => editor.fill("Design name", `Name ${below(1e6)}`).then(() => editor.canvas.focus()),
    ];
    let history = [await editor.design()];
    for (let step = 0; step < 24; step++) {
      const choice = below(EDITS.length + 3) - EDITS.length;
      if (choice < 0 || history.length === 1) {
        await page.keyboard.press("Escape");
        await EDITS[below(EDITS.length)]();
        history.push(await editor.design());
        expect(history.at(-1)).not.toEqual(history.at(-2));
        continue;
      }
      if (choice === 0) {
        await page.keyboard.press("Control+z");
        history.pop();
      } else {
        history = history.slice(-1);
        if (choice === 1) await page.reload();
        else await editor.drop([{ name: "saved.etalon.json", content: JSON.stringify(history[0]) }]);
        await expect(page.getByRole("button", { name: "Undo" })).toBeDisabled();
      }
      expect(await editor.design()).toEqual(history.at(-1));
    }
  },
);

test("markup in any name stays text, under a strict policy", async ({ editor }) => {
  const { page } = editor;
  const marked = (name: string) => `<img src=x id=${name}><b>`;
  const [part, input, output, block] = ["part", "in", "out", "block"].map(marked);
  await editor.open({
    name: marked("design"),
    description: marked("description"),
    subcircuits: {
      [block]: { instances: { a: { component: "waveguide" } }, ports: { a: "a,P0", b: "a,P1" } },
    },
    instances: { [part]: { component: block } },
    ports: { [input]: `${part},a`, [output]: `${part},b` },
    probes: { [marked("probe")]: `${part},a` },
    sliders: { [`${part}/a.length`]: { min: 0, max: 200 } },
    analyses: {
      [marked("analysis")]: {
        type: "spectrum",
        wavelength: { start: 1.5, stop: 1.6, points: 11 },
        metrics: { level: { measure: "power", from: input, to: output, at: 1.55 } },
      },
    },
  });
  await expect(editor.results.locator(".legendtext").first()).toContainText(input);
  const middle = await centreOf(editor.results.locator(".js-plotly-plot"));
  await page.mouse.move(middle.x, middle.y);
  await editor.parts.click();
  await expect(editor.field("Name")).toHaveValue(part);
  await expect(page.locator('img[src="x"]')).toHaveCount(0);
  const policy = await page.locator('meta[http-equiv="Content-Security-Policy"]').getAttribute("content");
  expect(policy).toContain("default-src 'none'; script-src 'self' 'wasm-unsafe-eval';");
});
