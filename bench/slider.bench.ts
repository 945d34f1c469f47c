// Slider to repainted plot in Chromium, beside a bare Plotly redraw of the same traces. Needs `npm run build`.
//
// The circuits have 50 parts and 2,000 points, and the slider changes every guide or coupler. One step runs from the
// slider's input event, through the store, the worker, the solve, refinement and React, to the end of the frame that
// shows the new curves. The peer is Plotly.react on the same element, with the traces and layouts that those steps
// gave, to the end of its frame. Frames are not paced by a display. Rounds of the two alternate, and the figures are
// medians of elapsed time, as the work is spread over threads. The target is a ratio of at most 1.5.
import { readdirSync } from "node:fs";
import { type Page, chromium } from "@playwright/test";
import { launchOptions } from "../scripts/browser.ts";
import { serveBuild } from "../scripts/serve-build.ts";
import { type Design, emptyDesign } from "../src/design/schema.ts";
import { shareLink } from "../src/formats/link.ts";
import { printTable } from "./measure.ts";

const [ROUNDS, WARM_ROUNDS, STEPS] = [12, 4, 12];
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
  data: { x: ArrayLike<number> }[];
  layout: object;
  once(event: string, listener: () => void): void;
}

/** One round of each, in the page. */
async function round({
  steps,
  first,
  chunk,
}: {
  steps: number;
  first: number;
  chunk: string;
}): Promise<{ slider: number[]; bare: number[]; points: number }> {
  const { Plotly } = (await import(chunk)) as { Plotly: { react: (...args: unknown[]) => Promise<unknown> } };
  const graph = document.querySelector<Graph>(".js-plotly-plot")!;
  const input = document.querySelector<HTMLInputElement>('input[type="range"]')!;
  const painted = (): Promise<void> =>
    new Promise((resolve) =>
      requestAnimationFrame(() => {
        const { port1, port2 } = new MessageChannel();
        port1.addEventListener("message", () => resolve());
        port1.start();
        port2.postMessage(null);
      }),
    );
  async function timed(change: () => unknown): Promise<number> {
    await new Promise((resolve) => setTimeout(resolve, 20));
    const drawn = new Promise<void>((resolve) => graph.once("plotly_afterplot", resolve));
    const start = performance.now();
    change();
    await drawn;
    await painted();
    return performance.now() - start;
  }
  function slide(value: number): void {
    Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value")!.set!.call(input, String(value));
    input.dispatchEvent(new Event("input", { bubbles: true }));
  }
  const [slider, bare]: number[][] = [[], []];
  const figures = [];
  for (let step = 0; step < steps; step++) {
    slider.push(await timed(() => slide(20 + 0.003 * (first + step))));
    figures.push(structuredClone({ data: graph.data, layout: graph.layout }));
  }
  // Whatever the editor does when the slider rests must not slow the peer.
  await new Promise((resolve) => setTimeout(resolve, 600));
  for (const { data, layout } of figures) bare.push(await timed(() => Plotly.react(graph, data, layout)));
  return { slider, bare, points: figures[0].data[0].x.length };
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

async function measure(page: Page, url: string, design: Design): Promise<string[]> {
  const assets = readdirSync(new URL("../dist/editor/assets/", import.meta.url));
  const chunk = `${url}assets/${assets.find((file) => /^plotly-.*\.js$/.test(file))}`;
  // tsx wraps named functions in a helper, which the page lacks.
  await page.addInitScript("window.__name = (f) => f");
  await page.goto(shareLink(design, url));
  await page.locator(".js-plotly-plot .trace").first().waitFor();
  await page.waitForTimeout(1000);
  const rounds = [];
  for (let r = 0; r < WARM_ROUNDS + ROUNDS; r++)
    rounds.push(await page.evaluate(round, { steps: STEPS, first: 1 + r * STEPS, chunk }));
  const kept = rounds.slice(WARM_ROUNDS);
  const [slider, bare] = [median(kept.flatMap((r) => r.slider)), median(kept.flatMap((r) => r.bare))];
  return [String(kept[0].points), slider.toFixed(1), bare.toFixed(1), (slider / bare).toFixed(2)];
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
  printTable(["circuit", "points drawn", "slider (ms)", "bare Plotly (ms)", "ratio"], rows);
} finally {
  await browser.close();
  stop();
}
