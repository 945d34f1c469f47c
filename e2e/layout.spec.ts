import { readLayout, writeLayout } from "../src/formats/layout/index.ts";
import { CellBuilder } from "../src/layout/builder.ts";
import { layerSummaries, libraryOf, mainCell } from "../src/layout/hierarchy.ts";
import { rectangle } from "../src/layout/polygons.ts";
import { expectAccessible } from "./axe.ts";
import { type Editor, centreOf, expect, test } from "./editor.ts";
import { Keys } from "./keys.ts";
import { share } from "./sharing.ts";

const drawingOf = ({ page }: Editor) => page.getByRole("application", { name: /^Layout of/ });
const button = ({ page }: Editor, name: string | RegExp) => page.getByRole("button", { name, exact: true });

/** Where a point of the layout is on the screen, by the labels of the axes. */
async function pixelOf({ page }: Editor, x: number, y: number) {
  await expect(page.getByRole("region", { name: "Layout", exact: true })).toHaveAttribute(
    "aria-busy",
    "false",
  );
  return page.locator(".layout-plane .device-axes").evaluate(
    (axes, point) => {
      const along = (anchor: string, axis: "x" | "y", shift: number) => {
        const ticks = [...axes.querySelectorAll(`text[text-anchor=${anchor}]:not(.title)`)].map((tick) => [
          Number(tick.textContent.replace("−", "-")),
          Number(tick.getAttribute(axis)) - shift,
        ]);
        const [[first, from], [last, to]] = [ticks[0], ticks.at(-1)!];
        return (
          axes.getBoundingClientRect()[axis] + from + ((point[axis] - first) * (to - from)) / (last - first)
        );
      };
      return { x: along("middle", "x", 0.5), y: along("end", "y", 4.5) };
    },
    { x, y },
  );
}

const dragIn = async (editor: Editor, [x0, y0, x1, y1]: number[]) =>
  editor.drag(await pixelOf(editor, x0, y0), await pixelOf(editor, x1, y1));

/** The red, green, blue and opacity that the worker painted at a point of the layout. */
async function colourAt(editor: Editor, x: number, y: number) {
  const at = await pixelOf(editor, x, y);
  return editor.page.locator(".layout-raster canvas").evaluate((canvas: HTMLCanvasElement, pixel) => {
    const { left, top, width } = canvas.getBoundingClientRect();
    const [context, density] = [new OffscreenCanvas(1, 1).getContext("2d")!, canvas.width / width];
    context.drawImage(
      canvas,
      -Math.floor((pixel.x - left) * density),
      -Math.floor((pixel.y - top) * density),
    );
    return [...context.getImageData(0, 0, 1, 1).data];
  }, at);
}

const isPainted = async (editor: Editor, x: number, y: number) => (await colourAt(editor, x, y))[3] > 0;

async function exported(editor: Editor, format: string) {
  const { name, bytes } = await editor.download(() => editor.menu("File", `Export the layout as ${format}`));
  return mainCell(readLayout(bytes, name).library);
}

/** A guide on layer 1/0, and a cell that holds it beside a billion squares. */
function gds() {
  const guide = new CellBuilder("guide")
    .polygon("1/0", rectangle({ left: 0, bottom: -0.25, right: 6, top: 0.25 }))
    .build();
  const dot = new CellBuilder("dot")
    .polygon("7/3", rectangle({ left: 0, bottom: 0, right: 1, top: 1 }))
    .build();
  const array = { columns: 32_000, rows: 32_000, columnStep: [2, 0], rowStep: [0, 2] } as const;
  const chip = new CellBuilder("chip").place(guide, { y: -10 }).place(dot, { array }).build();
  return writeLayout(libraryOf([chip], 0.001), "gds");
}

test("a GDS file is opened, measured, extruded, cut and solved", async ({ editor, newEditor }) => {
  const { page, inspector } = editor;
  await editor.open({ technology: "siepic_ebeam" });
  await editor.drop([{ name: "chip.gds", content: gds().subarray(0, 200) }]);
  await expect(page.getByRole("alert")).toContainText('"chip.gds"');
  await button(editor, "Dismiss").click();
  await editor.drop([{ name: "chip.gds", content: gds() }]);
  await expect(page.getByRole("dialog")).toContainText("1,024,000,001 shapes on 2 layers");
  await button(editor, "Add to this design").click();

  await expect.poll(() => isPainted(editor, 30_000, 30_000)).toBe(true);
  await page.getByRole("checkbox", { name: "Show 7/3" }).uncheck();
  await expect.poll(() => isPainted(editor, 30_000, 30_000)).toBe(false);
  await expect(button(editor, "dot × 1B")).toBeVisible();
  await button(editor, "guide").click();
  await button(editor, "Make it a cell of the design").click();
  await expect(drawingOf(editor).locator("[data-port]")).toHaveText(["P0", "P1"]);

  await button(editor, "Measure a distance").click();
  await dragIn(editor, [3, -0.27, 3, 0.28]);
  await expect(page.locator(".layout-ruler")).toHaveText("0.5 µm");

  await button(editor, "This cell's own").click();
  await inspector.getByText("core: Si on Si").click();
  await editor.fill("core top", "0.3");
  await editor.fill("core sidewall angle", "30");
  await editor.field("core reference plane").selectOption("bottom");
  await editor.fill("core dilation", "20 nm");
  // The walls are 0.27 µm from the axis at the foot, and 0.1 µm at the top.
  await button(editor, "Slice").click();
  const isSilicon = async () => colourAt(editor, 2.2, 0.18).then(([red, , blue]) => red > blue + 40);
  await editor.fill("Height of the slice", "0.01");
  await expect.poll(isSilicon).toBe(true);
  await editor.fill("Height of the slice", "0.29");
  await expect.poll(isSilicon).toBe(false);

  await button(editor, "Cut a cross-section").click();
  await dragIn(editor, [2, -1, 2, 1]);
  await expect(
    inspector.getByRole("region", { name: "Cross-section of the cut" }).locator("[data-solid=core]"),
  ).toHaveCount(1);
  await button(editor, "Copy and solve modes").click();
  await expect(page.getByText("This is a copy of the cut.")).toBeVisible();
  await expect(editor.results.getByRole("tab", { name: "modes", selected: true })).toBeVisible();
  const [shape] = (await editor.design()).cross_sections.guide_cut.shapes;
  expect(shape).toMatchObject({ type: "trapezoid", material: "Si", height: 0.3 });
  expect(shape.width).toBeCloseTo(0.54 - 0.6 * Math.tan(Math.PI / 6), 4);
  await share(editor, newEditor);
});

test("cells are made from a table and by drawing, and written as OASIS", async ({ editor }) => {
  const { page, inspector } = editor;
  await editor.open({});
  await button(editor, "Layout").click();
  await button(editor, "Straight").click();
  await editor.fill("length", "-3");
  await expect(inspector.getByRole("alert")).toContainText("must be at least");
  await editor.fill("length", "8");
  await button(editor, "Make length a parameter with a slider").click();
  await editor.fill("Name of straight1_length", "span");
  await page.getByRole("slider", { name: "span" }).fill("12");
  await expect(inspector).toContainText("12 × 2.5 µm");

  await button(editor, "Add a cell").click();
  await page.getByRole("menuitem", { name: "Blank" }).click();
  await editor.field("Layer to draw on").selectOption("METAL");
  await button(editor, "Draw a rectangle").click();
  await dragIn(editor, [-4, -3, 2, -1]);
  await expect(drawingOf(editor).locator("[data-item='shape:0']")).toBeVisible();
  await dragIn(editor, [-1, -2, -3, -2]);
  await expect(editor.field("from x")).toHaveValue("-6");
  await dragIn(editor, [0, -1, 1, 0]);
  await expect(editor.field("to x")).toHaveValue("1");
  await page.keyboard.press("Control+z");
  await expect(editor.field("to x")).toHaveValue("0");
  await page.keyboard.press("r");
  await expect(editor.field("from x")).not.toHaveValue("-6");
  await page.keyboard.press("Shift+R");
  await page.keyboard.press("Escape");
  await button(editor, "Place a cell").click();
  await page.getByRole("menuitem", { name: "straight1" }).click();
  await editor.fill("rows", "3");
  await button(editor, "Deselect").click();
  await button(editor, "Add a port").click();
  await page.getByRole("menuitem", { name: "straight1,P1" }).click();

  await button(editor, "Technology").click();
  await editor.fill("METAL layer", "41");
  await expectAccessible(editor);
  const cell = await exported(editor, "OASIS");
  expect(layerSummaries(cell).get("41/0")!.box).toEqual({ left: -6, bottom: -3, right: 0, top: -1 });
  expect(layerSummaries(cell).get("2/0")).toMatchObject({ shapes: 3, box: { right: 12 } });
  expect(cell.ports).toMatchObject([{ name: "P0", x: 12, y: 0, angle: 0 }]);
});

test("a schematic is routed, steered and written as GDS, with one selection", async ({
  editor,
  newEditor,
}) => {
  const { page, inspector } = editor;
  const length = () =>
    inspector.getByLabel("Length of the route", { exact: true }).innerText().then(parseFloat);
  await editor.openExample("mzi-layout");
  await editor.part("top").click();
  await editor.menu("Circuit", "Place and route");
  await expect(drawingOf(editor).locator(".selected")).toHaveAttribute("data-item", "part:top");
  const before = await length();
  await dragIn(editor, [65, 40, 65, 50]);
  await expect.poll(length).toBeCloseTo(before + 20, 2);
  await expect(editor.field("waypoint 1 y")).toHaveValue("height + 10");

  await dragIn(editor, [175, 0, 195, -20]);
  await expect(editor.field("origin y")).toHaveValue("-20");
  await page.keyboard.press("r");
  await expect(editor.field("rotation")).toHaveValue("270");
  await page.keyboard.press("Shift+R");
  expect((await exported(editor, "GDS")).references.map(({ x, y }) => [x, y])).toContainEqual([150, -20]);

  await editor.fill("origin x", "70");
  await editor.fill("origin y", "20");
  const badge = page.locator(".layout-badges button").first();
  await badge.click();
  const [at, middle] = [await centreOf(badge), await centreOf(drawingOf(editor))];
  expect(Math.hypot(at.x - middle.x, at.y - middle.y)).toBeLessThan(2);
  await page.keyboard.press("Control+z");
  await page.keyboard.press("Control+z");
  await expect(badge).toBeHidden();

  await button(editor, "Fit all").click();
  const input = await pixelOf(editor, -45, 0);
  await page.mouse.click(input.x, input.y);
  await button(editor, "Show on the schematic").click();
  await expect(editor.part("input")).toHaveClass(/selected/);
  await share(editor, newEditor);
});

test("by keyboard, a file with no ports and a strange layer gets both", async ({ editor }) => {
  const [{ page }, keys] = [editor, new Keys(editor)];
  const taper = new CellBuilder("top").polygon("4/0", [0, -0.4, 9, -0.6, 9, 0.6, 0, 0.4]).build();
  await editor.open({});
  await editor.drop([{ name: "taper.gds", content: writeLayout(libraryOf([taper], 0.001), "gds") }]);
  await expect(page.getByRole("dialog")).toContainText("It marks no ports, so 2 guide ends will serve.");
  await keys.activate(editor.field("Material of the guides"), "ArrowDown");
  await expect(editor.field("Thickness of the guides")).toHaveValue("0.4");
  await expectAccessible(editor);
  await keys.button("Open as a new design");
  await expect(drawingOf(editor)).toBeFocused();
  await expect(editor.results.getByRole("button", { name: /^2D top view/ })).toBeVisible();
  await expectAccessible(editor);
  await keys.button("port P1");
  await keys.press("Delete");
  await expect(drawingOf(editor).locator("[data-port]")).toHaveText(["P0"]);
  await keys.press("o", "Enter");
  await expect(editor.field("width")).toHaveValue("1.2");
  const { name, layout_cells: cells } = await editor.design();
  expect(name).toBe("taper");
  expect(cells.top).toMatchObject({
    extrusions: [{ layers: ["4/0"], material: "Si3N4", top: 0.4 }],
    ports: { P0: { x: 0, angle: 180, width: 0.8 }, P1: { x: 9, angle: 0, width: 1.2 } },
  });
});

test("by keyboard, a cell is drawn from nothing", async ({ editor }) => {
  const keys = new Keys(editor);
  const cell = async () => (await editor.design()).layout_cells.cell;
  await editor.open({});
  await keys.button("Layout");
  await keys.button("Blank, to draw in");
  await expect(drawingOf(editor)).toBeFocused();
  await keys.press("c", "Enter", "b", "Enter", "e");
  await expect(editor.field("from x")).toBeFocused();
  const [, first] = (await cell()).shapes;
  await keys.button("circle 1");
  await keys.press("Delete");
  await expect(button(editor, "circle 1")).toHaveCount(0);
  await keys.button("rectangle 1");
  await keys.press("ArrowRight", "ArrowRight", "Control+ArrowRight", "Control+ArrowDown");
  const [{ from, to }] = (await cell()).shapes;
  const step = (from[0] - first.from[0]) / 2;
  expect(step).toBeGreaterThan(0);
  expect(to).toEqual([expect.closeTo(first.to[0] + 3 * step), expect.closeTo(first.to[1] - step)]);
  await keys.press("o", "Enter");
  await expect(editor.inspector.getByRole("region", { name: "Port P0" })).toBeVisible();
  await keys.press("Escape", "r");
  expect((await cell()).ports).toMatchObject({ P0: { x: from[0], angle: 90, width: expect.closeTo(to[1]) } });
  await expectAccessible(editor);
});

test("by keyboard, a schematic gets pads and metal, and is written as GDS", async ({ editor }) => {
  const [{ page, inspector }, keys] = [editor, new Keys(editor)];
  await editor.openExample("heater-tuned-mzi");
  await keys.command("Place and route");
  await keys.button(/^Wire \d open terminals to pads/);
  await keys.activate(inspector.getByText("Index along the routes"));
  await keys.activate(editor.field("Index along routes"), "End");
  await keys.fill("width", "400 nm, 0.6");
  await expect(inspector).toContainText(
    "n_eff takes 4 values: for each wavelength, one for each width. It has 2.",
  );
  await keys.fill("n_eff", "2.29, 2.62, 2.16, 2.52");
  await expectAccessible(editor);
  await keys.activate(inspector.getByRole("button", { name: "pad pad", exact: true }));
  await keys.press("e");
  await keys.fill("size", "60");
  const { name, bytes } = await editor.download(() => keys.command("Export the layout as GDS"));
  const pads = mainCell(readLayout(bytes, name).library).references.filter(({ cell }) =>
    cell.name.startsWith("pad"),
  );
  const { layout, routing } = await editor.design();
  expect(
    pads
      .map(({ cell }) => 2 * cell.box!.right)
      .sort((a, b) => a - b)
      .slice(0, 2),
  ).toEqual([60, 80]);
  expect(layout.terminal_routes).toHaveLength(pads.length);
  expect(routing.index).toMatchObject({ width: [0.4, 0.6], n_eff: { length: 4 } });
  await expect(page.locator(".layout-badges button")).toHaveCount(0);
});

test("an example with no circuit has a picture in the gallery, and opens on its layout", async ({
  editor,
}) => {
  await editor.open({});
  await button(editor, "Examples").click();
  const card = editor.page.getByRole("button", { name: /^Coupler from GDS/ });
  await expect(card.locator("canvas")).toBeVisible();
  await expect(card.locator("svg")).toBeHidden();
  await card.click();
  await expect.poll(() => isPainted(editor, 1, 4)).toBe(true);
  await expect(editor.inspector.getByRole("region", { name: "Cross-section at P0" })).toBeVisible();
});
