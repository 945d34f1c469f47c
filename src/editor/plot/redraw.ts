import type { PlotlyHTMLElement } from "plotly.js";
import Plotly from "plotly.js/lib/core";
import type { PlotLayout, Trace } from "./figure.ts";
import { PLOT_CONFIG } from "./theme.ts";

type Line = { x?: ArrayLike<number | null>; y?: ArrayLike<number | null> };

const AT_ONCE = {
  mode: "immediate",
  transition: { duration: 0 },
  frame: { duration: 0, redraw: false },
} as const;
/** The axes are fitted again once the lines have been still for this long. */
const SETTLE_MS = 400;
/** Lines that fill less than this share of the height get a new axis at once. */
const LEAST_FILL = 0.6;

function stillFits(plot: PlotlyHTMLElement, data: Trace[]): boolean {
  const { autorange, range, autorangeoptions } = plot.layout.yaxis ?? {};
  if (autorange === false) return true;
  if (!range) return false;
  let [least, most] = [Infinity, -Infinity];
  for (const { y = [] } of data as Line[]) {
    for (let i = 0; i < y.length; i++) {
      const value = y[i] ?? NaN;
      if (value < least) least = value;
      if (value > most) most = value;
    }
  }
  least = Math.max(least, Number(autorangeoptions?.clipmin ?? -Infinity));
  const [bottom, top] = range as number[];
  return least >= bottom && most <= top && most - least >= LEAST_FILL * (top - bottom);
}

/**
 * Draws lines that follow a slider. Much of a redraw goes on the axes and the legend, so while only the points
 * change, and they still suit the axis of y, the lines are moved alone. The range of x must not depend on them.
 */
export class LineMover {
  private drawn: string | undefined;
  private settling: ReturnType<typeof setTimeout> | undefined;
  private revision = 0;

  constructor(
    /** Asks for the newest lines to be drawn again. */
    private readonly onStill: () => void,
  ) {}

  draw(plot: PlotlyHTMLElement, data: Trace[], layout: PlotLayout): void {
    const looks = JSON.stringify([layout, data.map((trace) => ({ ...trace, x: 0, y: 0 }))]);
    this.stop();
    if (looks !== this.drawn || plot.data.length !== data.length || !stillFits(plot, data)) {
      this.drawn = looks;
      return void Plotly.react(plot, data, { ...layout, datarevision: ++this.revision }, PLOT_CONFIG);
    }
    // Plotly would search the indices of a frame's typed arrays for paths, one by one, so the frame is left empty.
    for (const [k, { x, y }] of (data as Line[]).entries()) Object.assign(plot.data[k], { x, y });
    // Plotly rejects a frame that a later one has overtaken.
    Plotly.animate(plot, { data: data.map(() => ({})) }, AT_ONCE).catch(() => undefined);
    this.settling = setTimeout(() => {
      this.drawn = undefined;
      this.onStill();
    }, SETTLE_MS);
  }

  stop(): void {
    clearTimeout(this.settling);
  }
}
