import { problemsOf } from "../../../../design/problem.ts";
import { walk } from "../../../../layout/flatten.ts";
import { layerSummaries } from "../../../../layout/hierarchy.ts";
import type { Box, Cell, LayerKey } from "../../../../layout/model.ts";
import { polygonCount } from "../../../../layout/polygons.ts";
import type { Layout } from "../../../../layout/resolve.ts";
import { type Matrix, apply, boxesMeet } from "../../../../layout/transform.ts";
import { type Viewport, visibleBox } from "../../device/viewport.ts";
import { layersOf } from "./overview.ts";
import { slicesWithin } from "./probe.ts";
import { onScreen, screenMatrix } from "./screen.ts";
import { type Sink, traceLayer } from "./trace.ts";

export interface PaintRequest {
  /** In the picture's own pixels. */
  view: Viewport;
  /** How many of those make a pixel of the page. */
  density: number;
  hidden: readonly LayerKey[];
  /** The colour of texts. Without it they are left out. */
  ink?: string;
  /** The materials at a height, in place of the masks. */
  slice?: { z: number; colours: ReadonlyMap<string, string> };
}

export interface Painting {
  image: ImageBitmap;
  /** What it does not show, and why. */
  caveat?: string;
}

type Context = OffscreenCanvasRenderingContext2D;

function addOutline(context: Context, points: readonly number[]): void {
  context.moveTo(points[0], points[1]);
  for (let i = 2; i < points.length; i += 2) context.lineTo(points[i], points[i + 1]);
  // `closePath` takes time in proportion to all the outlines before it.
  context.lineTo(points[0], points[1]);
}

/** A canvas is slow on very long paths, and on very many short ones. */
const BATCH = 400;
const BLOCK_OPACITY = { solid: 0xc8, faint: 0x60 };

/** Fresh memory costs more than clearing it, so the pixels of blocks are kept from one picture to the next. */
let kept: { image: ImageData; pixels: Uint32Array; sheet?: Context } | undefined;

function clearPixels(width: number, height: number): Uint32Array {
  if (kept?.image.width === width && kept.image.height === height) return kept.pixels.fill(0);
  const image = new ImageData(width, height);
  return (kept = { image, pixels: new Uint32Array(image.data.buffer) }).pixels;
}

/** Outlines go to the canvas. Blocks are written straight into pixels, which is a hundred times quicker. */
class Brush implements Sink {
  private pixels: Uint32Array | undefined;
  /** The part of the picture that has blocks. */
  private left = Infinity;
  private low = Infinity;
  private right = 0;
  private high = 0;
  private hasOutlines = false;
  private pixel = 0;
  private opacity = 1;
  private waiting = 0;
  private mirrored = false;

  constructor(
    private readonly context: Context,
    private readonly width: number,
    private readonly height: number,
  ) {}

  dip(colour: string, isSolid: boolean): void {
    this.flush();
    this.context.fillStyle = this.context.strokeStyle = colour;
    this.opacity = isSolid ? 0.6 : 0.13;
    const channels = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
    [this.pixel] = new Uint32Array(
      Uint8Array.of(...channels, BLOCK_OPACITY[isSolid ? "solid" : "faint"]).buffer,
    );
  }

  block(left: number, low: number, right: number, high: number): void {
    const { width, height, pixel } = this;
    const pixels = (this.pixels ??= clearPixels(width, height));
    const x = Math.round(left);
    const y = Math.round(low);
    const end = Math.min(Math.max(Math.round(right), x + 1), width);
    const last = Math.min(Math.max(Math.round(high), y + 1), height);
    if (x < this.left) this.left = x;
    if (y < this.low) this.low = y;
    if (end > this.right) this.right = end;
    if (last > this.high) this.high = last;
    for (let row = Math.max(y, 0); row < last; row++)
      for (let column = Math.max(x, 0); column < end; column++) pixels[row * width + column] = pixel;
  }

  polygon(points: readonly number[], mirrored: boolean): void {
    // Outlines that run opposite ways would cancel where they overlap.
    if (mirrored !== this.mirrored || this.waiting > BATCH) this.flush();
    this.mirrored = mirrored;
    this.hasOutlines = true;
    this.waiting += points.length;
    addOutline(this.context, points);
  }

  private flush(): void {
    const { context } = this;
    if (this.waiting === 0) return;
    context.globalAlpha = this.opacity;
    context.fill();
    context.globalAlpha = Math.min(this.opacity + 0.5, 1);
    context.stroke();
    context.globalAlpha = 1;
    context.beginPath();
    this.waiting = 0;
  }

  finish(): void {
    this.flush();
    const [x, y] = [Math.max(this.left, 0), Math.max(this.low, 0)];
    if (!kept || !this.pixels || x >= this.right || y >= this.high) return;
    const part = [x, y, this.right - x, this.high - y] as const;
    if (!this.hasOutlines) return this.context.putImageData(kept.image, 0, 0, ...part);
    kept.sheet ??= new OffscreenCanvas(this.width, this.height).getContext("2d", {
      willReadFrequently: true,
    })!;
    kept.sheet.putImageData(kept.image, 0, 0, ...part);
    this.context.drawImage(kept.sheet.canvas, ...part, ...part);
  }
}

const TEXTS = { mostDrawn: 150, mostVisits: 5000, longest: 40, leastCellPixels: 150, leastScale: 2 };

/** Those of cells that are large on the screen, as far as they fit without overlapping. */
function paintTexts(context: Context, top: Cell, { view, density, hidden, ink }: PaintRequest): void {
  if (view.scale < TEXTS.leastScale * density) return;
  const ports = new Map(top.ports.map((port) => [port.name, port]));
  const [screen, taken] = [screenMatrix(view), [] as Box[]];
  let visits = 0;
  context.font = `${10 * density}px system-ui, sans-serif`;
  context.fillStyle = ink!;
  const isWanted = (cell: Cell): boolean =>
    visits < TEXTS.mostVisits &&
    !!cell.box &&
    Math.min(cell.box.right - cell.box.left, 4 * (cell.box.top - cell.box.bottom)) * view.scale >
      TEXTS.leastCellPixels * density &&
    [...layerSummaries(cell).values()].some(({ texts }) => texts > 0 && texts < TEXTS.mostVisits);
  const visit = (cell: Cell, matrix: Matrix): boolean => {
    if (++visits > TEXTS.mostVisits) return false;
    for (const [key, { labels }] of cell.layers) {
      if (hidden.includes(key)) continue;
      for (const label of labels) {
        const [at, port] = [apply(matrix, label.x, label.y), ports.get(label.text)];
        // The port's own mark has its name already.
        if (port && Math.hypot(port.x - at[0], port.y - at[1]) <= port.width) continue;
        const [x, y] = apply(screen, ...at);
        if (x < 0 || y < 0 || x > view.width || y > view.height) continue;
        if (taken.length >= TEXTS.mostDrawn || ++visits > TEXTS.mostVisits) return false;
        const text =
          label.text.length > TEXTS.longest ? `${label.text.slice(0, TEXTS.longest)}…` : label.text;
        const box = {
          left: x,
          right: x + context.measureText(text).width + 6,
          bottom: y - 12 * density,
          top: y,
        };
        if (taken.some((other) => boxesMeet(box, other))) continue;
        taken.push(box);
        context.fillText(text, x + 2, y - 2);
      }
    }
    return true;
  };
  // An array of copies that overlap could put millions of them in view.
  const texts = [...layerSummaries(top).values()].reduce((sum, layer) => sum + layer.texts, 0);
  walk(top, visit, visibleBox(view), (cell) => texts < 1e6 && isWanted(cell));
}

function paintMasks(context: Context, layout: Layout, request: PaintRequest): string | undefined {
  const { view, hidden } = request;
  const window = { left: -1, bottom: -1, right: view.width + 1, top: view.height + 1 };
  const brush = new Brush(context, view.width, view.height);
  const layers = layersOf(layout).filter(({ key }) => !hidden.includes(key));
  const unfinished: LayerKey[] = [];
  for (const { key, colour, height } of layers.sort((a, b) => a.height - b.height || 0)) {
    brush.dip(colour, height > -Infinity);
    if (!traceLayer(layout.cell, key, screenMatrix(view), window, brush)) unfinished.push(key);
  }
  brush.finish();
  if (request.ink) paintTexts(context, layout.cell, request);
  if (unfinished.length === 0) return undefined;
  return `Layer ${unfinished.join(", ")} has too much to draw here, and shows in part. Zoom in.`;
}

function paintSlice(context: Context, layout: Layout, { view, slice }: PaintRequest): void {
  const { z, colours } = slice!;
  const slices = slicesWithin(layout, visibleBox(view), z);
  context.strokeStyle = "#80808080";
  for (const { material, region } of [
    { material: layout.technology.background, region: undefined },
    ...slices,
  ]) {
    context.fillStyle = colours.get(material) ?? "grey";
    if (!region) {
      context.fillRect(0, 0, view.width, view.height);
      continue;
    }
    context.beginPath();
    for (let i = 0; i < polygonCount(region); i++)
      addOutline(context, onScreen(region, i, screenMatrix(view)));
    context.fill();
    context.stroke();
  }
}

/** Runs in a worker, so that the page can go on moving the last picture meanwhile. */
export function paint(layout: Layout, request: PaintRequest): Painting {
  const canvas = new OffscreenCanvas(request.view.width, request.view.height);
  // This keeps the work on the worker's own thread, where it cannot hold up the page's compositing.
  const context = canvas.getContext("2d", { willReadFrequently: true })!;
  let caveat: string | undefined;
  try {
    if (request.slice) paintSlice(context, layout, request);
    else caveat = paintMasks(context, layout, request);
  } catch (caught) {
    caveat = `${problemsOf(caught)[0].message} The masks show instead.`;
    paintMasks(context, layout, request);
  }
  return { image: canvas.transferToImageBitmap(), caveat };
}
