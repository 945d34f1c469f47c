// Pan and zoom in the Layout workspace, in Chromium, beside a plain canvas that draws every polygon. Needs `npm run build`.
//
// Each layout is written as GDS and opened as a user would. A round zooms in 400 times over, pans, and zooms out again,
// by wheel events. In the first round there is one event to a frame: "frame" is the CPU time of the page's own thread
// for each, and must be well under 16.7 ms. In the second, each event waits for the worker's sharp picture: "sharp" is
// the CPU time of the whole renderer, page and worker, for each, and "worst wait" is the longest elapsed time. The peer
// fills 100,000 such polygons one by one on a canvas of the same size, with nothing culled. There is no GPU.
import { type Page, chromium } from "@playwright/test";
import { launchOptions } from "../scripts/browser.ts";
import { serveBuild } from "../scripts/serve-build.ts";
import { writeLayout } from "../src/formats/layout/index.ts";
import { CellBuilder } from "../src/layout/builder.ts";
import { libraryOf } from "../src/layout/hierarchy.ts";
import type { Cell } from "../src/layout/model.ts";
import { printTable } from "./measure.ts";

const [COLUMNS, ROWS, PITCH] = [500, 200, 4];

/** With 4 to 24 corners, and no two neighbours alike. */
function polygon(i: number, x: number, y: number): number[] {
  const [corners, radius] = [4 + 4 * (i % 6), 0.8 + ((i * 0.618) % 1)];
  const angles = Array.from({ length: corners }, (_, k) => i + (2 * Math.PI * k) / corners);
  return angles.flatMap((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]);
}

const places = Array.from({ length: COLUMNS * ROWS }, (_, i) => ({
  x: PITCH * (i % COLUMNS),
  y: PITCH * Math.floor(i / COLUMNS),
}));
const outlines = places.map(({ x, y }, i) => polygon(i, x, y));

function flat(name: string): Cell {
  const builder = new CellBuilder(name);
  outlines.forEach((outline, i) => builder.polygon(`${2 + (i % 3)}/0`, outline));
  return builder.build();
}

function placed(): Cell {
  const cells = Array.from({ length: 30 }, (_, i) =>
    new CellBuilder(`c${i}`).polygon(`${2 + (i % 3)}/0`, polygon(i, 0, 0)).build(),
  );
  const builder = new CellBuilder("top");
  places.forEach((at, i) => builder.place(cells[i % 30], { ...at, rotation: 90 * (i % 4) }));
  return builder.build();
}

const arrayOf = (cell: Cell, count: number, x: number, y: number): Cell =>
  new CellBuilder("top")
    .place(cell, { array: { columns: count, rows: count, columnStep: [x, 0], rowStep: [0, y] } })
    .build();

const CASES: Record<string, () => Cell> = {
  "100,000 polygons": () => flat("top"),
  "100,000 references": placed,
  "array of 10⁹ polygons": () =>
    arrayOf(new CellBuilder("dot").polygon("2/0", polygon(5, 0, 0)).build(), 32_000, PITCH, PITCH),
  "30 × 30 copies of 100,000": () => arrayOf(flat("block"), 30, 2100, 900),
};

/** Runs in the page, and gives the elapsed time of each step. */
async function round(waits: boolean): Promise<number[]> {
  const surface = document.querySelector(".layout-plane")!;
  const { left, top, width, height } = surface.getBoundingClientRect();
  const at = { clientX: left + width / 2, clientY: top + height / 2, bubbles: true, cancelable: true };
  const steps = (count: number, event: object): object[] => Array.from({ length: count }, () => event);
  const events = [
    ...steps(22, { ctrlKey: true, deltaY: -40 }),
    ...steps(10, { deltaX: 40 }),
    ...steps(22, { ctrlKey: true, deltaY: 40 }),
    ...steps(10, { deltaX: -4 }),
  ];
  const times: number[] = [];
  for (const event of events) {
    const start = performance.now();
    // Each new picture sets the canvas's width.
    const sharp = new Promise<void>((resolve) => {
      const observer = new MutationObserver(() => resolve(observer.disconnect()));
      if (waits) observer.observe(surface.querySelector("canvas")!, { attributeFilter: ["width"] });
      else resolve();
    });
    surface.dispatchEvent(new WheelEvent("wheel", { ...at, ...event }));
    await sharp;
    await new Promise(requestAnimationFrame);
    times.push(performance.now() - start);
  }
  return times;
}

/** Runs in the page. */
function plainCanvas({ all, span }: { all: string; span: number }): void {
  const polygons = JSON.parse(all) as number[][];
  const { clientWidth: width, clientHeight: height } = document.querySelector(".layout-plane")!;
  const context = new OffscreenCanvas(width, height).getContext("2d")!;
  context.scale(width / span, width / span);
  const draw = (): void => {
    for (const points of polygons) {
      context.beginPath();
      for (let i = 0; i < points.length; i += 2) context.lineTo(points[i], points[i + 1]);
      context.fill();
    }
    context.getImageData(0, 0, 1, 1);
  };
  Object.assign(window, { draw });
}

const { url, stop } = await serveBuild();
const browser = await chromium.launch(await launchOptions());
const system = await browser.newBrowserCDPSession();

async function rendererCpu(): Promise<number> {
  const { processInfo } = await system.send("SystemInfo.getProcessInfo");
  return (
    1e3 * processInfo.filter(({ type }) => type === "renderer").reduce((sum, { cpuTime }) => sum + cpuTime, 0)
  );
}

async function open(page: Page, cell: Cell): Promise<void> {
  // tsx wraps named functions in a helper, which the page lacks.
  await page.addInitScript("window.__name = (f) => f");
  await page.goto(url);
  await page.getByRole("region", { name: "Results" }).waitFor();
  const choosing = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "File", exact: true }).click();
  await page.getByRole("menuitem", { name: /^Open/ }).first().click();
  const chooser = await choosing;
  const buffer = Buffer.from(writeLayout(libraryOf([cell], 0.001), "gds"));
  await chooser.setFiles({ name: "bench.gds", mimeType: "application/octet-stream", buffer });
  await page.getByRole("button", { name: "Open as a new design" }).click();
  await page.locator(".layout-raster canvas[width]").waitFor();
  await page.getByText("Saved in this browser").waitFor();
}

async function measure(page: Page): Promise<{ frame: number; sharp: number; worst: number }> {
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const pageCpu = async (): Promise<number> =>
    1e3 *
    (await session.send("Performance.getMetrics")).metrics.find(({ name }) => name === "ThreadTime")!.value;
  await page.evaluate(round, false);
  const beforeFrames = await pageCpu();
  const { length } = await page.evaluate(round, false);
  const frame = ((await pageCpu()) - beforeFrames) / length;
  await page.waitForTimeout(1000);
  const beforePictures = await rendererCpu();
  const waits = await page.evaluate(round, true);
  return { frame, sharp: ((await rendererCpu()) - beforePictures) / length, worst: Math.max(...waits) };
}

async function measurePeer(page: Page): Promise<number> {
  await page.evaluate(plainCanvas, { all: JSON.stringify(outlines), span: COLUMNS * PITCH });
  await page.evaluate("draw()");
  const before = await rendererCpu();
  await page.evaluate("draw(); draw(); draw()");
  return ((await rendererCpu()) - before) / 3;
}

try {
  const rows = [];
  let peer: number | undefined;
  for (const [name, make] of Object.entries(CASES)) {
    const page = await browser.newPage({ viewport: { width: 1920, height: 1080 }, serviceWorkers: "block" });
    page.setDefaultTimeout(60_000);
    await open(page, make());
    const { frame, sharp, worst } = await measure(page);
    peer ??= await measurePeer(page);
    rows.push([
      name,
      ...[frame, sharp, worst, peer].map((time) => time.toFixed(1)),
      (sharp / peer).toFixed(2),
    ]);
    await page.close();
  }
  printTable(
    ["layout", "frame (ms)", "sharp (ms)", "worst wait (ms)", "plain canvas (ms)", "sharp / plain"],
    rows,
  );
} finally {
  await browser.close();
  stop();
}
