import { readLayout, writeLayout } from "../src/formats/layout/index.ts";
import { CellBuilder } from "../src/layout/builder.ts";
import { layerSummaries, libraryOf, mainCell } from "../src/layout/hierarchy.ts";
import { rectangle } from "../src/layout/polygons.ts";
import { type Editor, centreOf, expect, test } from "./editor.ts";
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
  await inspector.getByRole("checkbox", { name: "Detect Strip", exact: true }).check();
  await expect(drawingOf(editor).locator("[data-port]")).toHaveText(["P0", "P1"]);

  await page.getByRole("group", { name: "Tools" }).getByRole("button", { name: "Measure" }).click();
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
  await button(editor, "Solve its modes").click();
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
  await page.keyboard.press("Escape");
  await button(editor, "Place a cell").click();
  await page.getByRole("menuitem", { name: "straight1" }).click();
  await editor.fill("rows", "3");
  await button(editor, "Back to the whole").click();
  await button(editor, "Add a port").click();
  await page.getByRole("menuitem", { name: "straight1,P1" }).click();

  await button(editor, "Technology").click();
  await editor.fill("METAL layer", "41");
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
