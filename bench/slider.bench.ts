// Slider to repainted plot in Chromium, beside a bare Plotly redraw of the same traces. Needs `npm run build`.
//
// The circuits have 50 parts and 2,000 points, and the slider changes every guide or coupler. One step runs from the
// slider's input event, through the store, the worker, the solve, refinement and React, to the end of the frame that
// shows the new curves. The peer is Plotly.react on the same element, with the traces and layouts that those steps
// gave, to the end of its frame. Frames are not paced by a display, and rounds of the two alternate. The target is a
// ratio of at most 1.5 between the medians of elapsed time. On a busy machine that says little, so the CPU time of the
// page's own thread is given too. It leaves out the worker, which runs while the page draws the slider's new position.
import { readdirSync } from "node:fs";
import { type Page, chromium } from "@playwright/test";
import { launchOptions } from "../scripts/browser.ts";
import { serveBuild } from "../scripts/serve-build.ts";
import { emptyDesign } from "../src/design/empty.ts";
import type { Design } from "../src/design/schema.ts";
import { shareLink } from "../src/formats/link.ts";
import { printTable } from "./measure.ts";

const [ROUNDS, WARM_ROUNDS, STEPS] = [9, 4, 12];
const GUIDE = { n_eff: 2.44, n_group: 4.18, propagation_loss: 2e-4, reference_frequency: "1550 nm" };

/** 17 couplers joined by pairs of guides, and a lead. The guides run side by side, or close rings. */
function chain(rings: boolean, metrics?: object): Design {
  const design = emptyDesign();
  const { instances, connections } = design;
  const guide = (name: string, length: string | number, from: string, to: string): void => {
    instances[name] = { component: "waveguide", settings: { ...GUIDE, length } };
    Object.assign(connections, { [from]: `${name},P0`, [`${name},P1`]: to });
  };
  for (let k = 0; k <= 16; k++) {
    instances[`c${k}`] = { component: "coupler", settings: { coupling: rings ? 0.5 : 0.1 } };
    if (k === 0) continue;
    const [last, next] = [`c${k - 1}`, `c${k}`];
    if (rings) {
      guide(`a${k}`, "length", `${last},P3`, `${next},P0`);
      guide(`b${k}`, "length", `${next},P2`, `${last},P1`);
    } else {
      guide(`a${k}`, "2 * length", `${last},P2`, `${next},P0`);
      guide(`b${k}`, "length", `${last},P3`, `${next},P1`);
    }
  }
  instances.lead = { component: "waveguide", settings: { ...GUIDE, length: 10 } };
  connections["lead,P1"] = "c0,P0";
  return {
    ...design,
    parameters: { length: 20 },
    ports: { in: "lead,P0", bar: rings ? "c0,P2" : "c16,P2", cross: "c16,P3" },
    sliders: { length: { min: 20, max: 21, step: 0.001 } },
    analyses: {
      spectrum: { type: "spectrum", wavelength: { start: 1.53, stop: 1.57, points: 2000 }, metrics },
    },
  };
}

interface Graph extends HTMLElement {
  data: { x: ArrayLike<number>; y: unknown }[];
  layout: object;
  on(event: string, listener: () => void): void;
  removeListener(event: string, listener: () => void): void;
  /** What the slider's last round drew, for the peer's. */
  figures: Pick<Graph, "data" | "layout">[];
}

/** Runs in the page. With positions it moves the slider, and without them it redraws what those gave. */
async function round({ positions, chunk }: { positions?: number[]; chunk: string }): Promise<number[]> {
  const { Plotly } = (await import(chunk)) as { Plotly: { react: (...args: unknown[]) => Promise<unknown> } };
  const graph = document.querySelector<Graph>(".js-plotly-plot")!;
  const input = document.querySelector<HTMLInputElement>('input[type="range"]')!;
  const times: number[] = [];
  async function time(change: () => unknown): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve, 20));
    const [old, events] = [graph.data[0].y, ["plotly_afterplot", "plotly_transitioning"]];
    const drawn = new Promise<void>((resolve) => {
      function check(): void {
        if (graph.data[0].y === old) return;
        for (const event of events) graph.removeListener(event, check);
        resolve();
      }
      for (const event of events) graph.on(event, check);
    });
    const start = performance.now();
    change();
    await drawn;
    // A message that is posted as a frame starts arrives once it is painted.
    const { port1, port2 } = new MessageChannel();
    requestAnimationFrame(() => port2.postMessage(null));
    port1.start();
    await new Promise((resolve) => port1.addEventListener("message", resolve));
    times.push(performance.now() - start);
  }
  if (!positions) {
    for (const { data, layout } of graph.figures) await time(() => Plotly.react(graph, data, layout));
    return times;
  }
  graph.figures = [];
  for (const position of positions) {
    await time(() => {
      // React watches the element's own `value`, and would take this for its own doing.
      Reflect.set(HTMLInputElement.prototype, "value", String(position), input);
      input.dispatchEvent(new Event("input", { bubbles: true }));
    });
    graph.figures.push({
      data: graph.data.map((trace) => ({ ...trace })),
      layout: { ...graph.layout, datarevision: undefined },
    });
  }
  return times;
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

async function measure(page: Page, url: string, design: Design): Promise<string[]> {
  const assets = readdirSync(new URL("../dist/editor/assets/", import.meta.url));
  const chunk = `${url}assets/${assets.find((file) => /^plotly-.*\.js$/.test(file))}`;
  // tsx wraps named functions in a helper, which the page lacks.
  await page.addInitScript("window.__name = (f) => f");
  await page.goto(shareLink(design, url));
  await page.locator(".js-plotly-plot .trace").first().waitFor();
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const cpu = async (): Promise<number> =>
    1e3 *
    (await session.send("Performance.getMetrics")).metrics.find(({ name }) => name === "ThreadTime")!.value;

  const [slider, bare] = [0, 1].map(() => ({ elapsed: [] as number[], cpu: [] as number[] }));
  for (let r = 0; r < WARM_ROUNDS + ROUNDS; r++) {
    const positions = Array.from({ length: STEPS }, (_, step) => 20 + 0.003 * (1 + r * STEPS + step));
    for (const side of [slider, bare]) {
      // Whatever the editor does when the slider rests must not slow the peer.
      await page.waitForTimeout(side === bare ? 900 : 100);
      const before = await cpu();
      const times = await page.evaluate(round, { positions: side === slider ? positions : undefined, chunk });
      if (r < WARM_ROUNDS) continue;
      side.cpu.push(((await cpu()) - before) / STEPS);
      side.elapsed.push(...times);
    }
  }
  const points = await page.locator(".js-plotly-plot").evaluate((graph: Graph) => graph.data[0].x.length);
  const compared = (["elapsed", "cpu"] as const).flatMap((kind) => {
    const [ours, theirs] = [median(slider[kind]), median(bare[kind])];
    return [ours.toFixed(1), theirs.toFixed(1), (ours / theirs).toFixed(2)];
  });
  return [String(points), ...compared];
}

const path = { from: "in", to: "cross", near: 1.55 };
const CASES = {
  "lattice filter": chain(false),
  "lattice filter, 2 metrics": chain(false, {
    width: { measure: "bandwidth", ...path },
    loss: { measure: "insertion_loss", ...path },
  }),
  "16 coupled rings": chain(true),
};

const { url, stop } = await serveBuild();
const options = await launchOptions();
const browser = await chromium.launch({ ...options, args: [...options.args!, "--disable-frame-rate-limit"] });
try {
  const rows = [];
  for (const [name, design] of Object.entries(CASES)) {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
    rows.push([name, ...(await measure(page, url, design))]);
    await page.close();
  }
  printTable(
    [
      "circuit",
      "points drawn",
      "slider (ms)",
      "bare Plotly (ms)",
      "ratio",
      "slider, CPU (ms)",
      "bare, CPU (ms)",
      "CPU ratio",
    ],
    rows,
  );
} finally {
  await browser.close();
  stop();
}
