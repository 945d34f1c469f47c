import { centreOf, expect, test } from "./editor.ts";
import { share } from "./sharing.ts";

/** The wavelengths of a trace's deep minima. */
const minima = ({ x, y }) => x.filter((_, i) => y[i] < -15 && y[i] < y[i - 1] && y[i] <= y[i + 1]);
const spacing = (dips) => (dips.at(-1) - dips[0]) / (dips.length - 1);

test("a new user draws an MZI, changes a length, and shares it", async ({ editor, newEditor }) => {
  await editor.open();
  await editor.menu("File", "New design");
  await editor.dragFromPalette("Directional coupler", 150, 160);
  await editor.dragFromPalette("Directional coupler", 530, 160);
  await editor.dragFromPalette("Waveguide", 340, 90);
  await editor.dragFromPalette("Waveguide", 340, 230);
  await editor.wire("dc1,P2", "wg1,P0");
  await editor.wire("dc1,P3", "wg2,P0");
  await editor.wire("wg1,P1", "dc2,P0");
  await editor.wire("dc2,P1", "wg2,P1");
  await expect(editor.wires).toHaveCount(4);
  await expect.poll(async () => (await editor.traces()).length).toBeGreaterThan(0);

  for (const port of ["dc1,P0", "dc2,P3"]) await editor.port(port).dblclick();
  await editor.part("wg2").click();
  await editor.fill("length", "50");
  await editor.part("wg1").click();
  await editor.fill("length", "0.15 mm");
  // FSR = λ²/(n_group ΔL), with the silicon group index that a new guide starts with.
  const fsr = 1550 ** 2 / (4.18 * 100e3);
  await expect.poll(async () => spacing(minima((await editor.traces())[0])) / fsr).toBeCloseTo(1, 1);

  const colleague = await share(editor, newEditor);
  await expect.poll(() => colleague.traces()).toEqual(await editor.traces());
});

test("wires stay on their ports in all eight orientations", async ({ editor }) => {
  await editor.openExample("mzi");
  await editor.part("join").click();
  const seen = new Set();
  for (const key of ["r", "r", "r", "r", "x", "r", "r", "r"]) {
    await editor.page.keyboard.press(key);
    const ports = await Promise.all([0, 1, 2, 3].map((n) => centreOf(editor.port(`join,P${n}`))));
    seen.add(JSON.stringify(ports));
    const ends = await editor.wires.evaluateAll((paths: SVGPathElement[]) =>
      paths.flatMap((path) =>
        [0, path.getTotalLength()].map((at) => {
          const { x, y } = path.getPointAtLength(at).matrixTransform(path.getScreenCTM()!);
          return { x, y };
        }),
      ),
    );
    for (const port of ports)
      expect(Math.min(...ends.map(({ x, y }) => Math.hypot(x - port.x, y - port.y)))).toBeLessThan(1);
  }
  expect(seen.size).toBe(8);
});

test("a drag snaps to the grid and is one undo step", async ({ editor }) => {
  const { keyboard } = editor.page;
  await editor.openExample("mzi");
  const before = await editor.design();
  const from = await centreOf(editor.part("top"));
  await editor.drag(from, { x: from.x + 47, y: from.y - 33 });
  const moved = await editor.design();
  const { x, y } = moved.schematic.parts.top;
  expect(x).toBeGreaterThan(before.schematic.parts.top.x);
  expect([x % 10, Math.abs(y % 10)]).toEqual([0, 0]);
  await keyboard.press("Control+z");
  expect(await editor.design()).toEqual(before);
  await keyboard.press("Control+Shift+z");
  expect(await editor.design()).toEqual(moved);
});

test("a box selects parts, which duplicate, delete and paste into another tab", async ({
  editor,
  newEditor,
  context,
}) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  const { keyboard } = editor.page;
  await editor.openExample("mzi");
  const [top, split] = [await centreOf(editor.part("top")), await centreOf(editor.part("split"))];
  await editor.drag({ x: split.x - 20, y: top.y - 40 }, { x: top.x, y: split.y });
  await expect(editor.inspector).toContainText("selected");
  await keyboard.press("Control+c");
  await keyboard.press("Control+d");
  await expect(editor.parts).toHaveCount(6);
  await keyboard.press("Delete");
  await expect(editor.parts).toHaveCount(4);

  const other = await newEditor();
  await other.open({ name: "Empty" });
  await other.canvas.click();
  await other.page.keyboard.press("Control+v");
  await expect(other.parts).toHaveCount(2);
  expect(await other.design()).toMatchObject({
    parameters: { dL: 50 },
    connections: { "split,P2": "top,P0" },
  });

  await editor.part("top").click();
  await editor.part("bottom").click({ modifiers: ["Shift"] });
  await expect(editor.field("length")).toHaveAttribute("placeholder", "mixed");
  await editor.fill("length", "30");
  const arm = { settings: { length: 30 } };
  expect((await editor.design()).instances).toMatchObject({ top: arm, bottom: arm });
});

test("parts, notes and commands are reached by keyboard", async ({ editor }) => {
  const { page } = editor;
  await editor.open({ name: "Empty" });
  await page.keyboard.press("/");
  await page.keyboard.type("ring");
  await page.keyboard.press("Enter");
  await expect(editor.parts).toHaveCount(1);
  await page.keyboard.press("Control+k");
  await page.keyboard.type("make open ports");
  await page.keyboard.press("Enter");
  await expect(editor.canvas.locator(".react-flow__node-port")).not.toHaveCount(0);
  await page.keyboard.press("Escape");
  await page.keyboard.press("n");
  await expect(editor.field("Text of the note")).toBeFocused();
  await page.keyboard.type("<b>rx</b>");
  await expect(editor.canvas.locator(".canvas-note")).toHaveText("<b>rx</b>");
  await editor.canvas.click({ position: { x: 20, y: 20 } });
  await page.keyboard.press("?");
  await expect(page.getByRole("dialog")).toContainText("Rotate clockwise");
});

test("the inspector takes units, expressions, complex and per-mode values, and explains faults", async ({
  editor,
}) => {
  await editor.openExample("mzi");
  await editor.part("top").click();
  await expect(editor.inspector).toContainText("β = ω₀ n_eff/c");
  await editor.fill("length", "2 * dL + 500 nm");
  await expect(editor.inspector).toContainText("= 100.5 µm");
  await editor.fill("length", "3 GHz");
  await expect(editor.field("length")).toHaveAttribute("aria-invalid", "true");
  await editor.fill("length", "dl");
  await expect(editor.inspector.getByRole("alert")).toContainText('"dL"');
  await editor.fill("length", "dL");
  await editor.fill("n_eff", "[2.44+1e-5j, 1.8]");
  await expect(editor.field("n_eff mode 1")).toHaveValue("1.8");
  expect((await editor.design()).instances.top.settings).toMatchObject({
    length: "dL",
    n_eff: ["2.44+1e-5j", 1.8],
  });
});

test("the problems list points at the part", async ({ editor }) => {
  await editor.open({
    instances: {
      hot: { component: "waveguide", settings: { length: 100, n_eff: ["2.4-0.001j", 1.8] } },
      tap: { component: "coupler" },
      stop: { component: "isolator" },
    },
    connections: { "hot,P1": "tap,P0", "tap,P2": "stop,P1" },
    ports: { in: "hot,P0", out: "stop,P0" },
    analyses: { spectrum: { type: "spectrum", wavelength: { start: 1.5, stop: 1.6, points: 11 } } },
  });
  await editor.results.getByRole("button", { name: /^Problems/ }).click();
  const problems = editor.page.getByRole("region", { name: "Problems" });
  for (const words of [
    /"tap,P1".*open|open.*"tap,P1"/,
    /mode/i,
    /more power than it takes in/,
    /"out.*"stop"|"stop".*"out/,
  ])
    await expect(problems).toContainText(words);
  await problems.getByRole("button", { name: /more power than it takes in/ }).click();
  await expect(editor.field("Name")).toHaveValue("hot");
});
