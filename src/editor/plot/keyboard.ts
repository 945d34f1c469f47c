import type { PlotlyHTMLElement } from "plotly.js";
import Plotly from "plotly.js/lib/core";
import registry from "plotly.js/src/registry";
import type { Series, Trace } from "./figure.ts";
import { type Reading, type Shares, nextReading } from "./reading.ts";

type Axis = keyof Shares;

const { Fx } = Plotly as unknown as {
  Fx: { hover: (plot: HTMLElement, where: object) => void; unhover: (plot: HTMLElement) => void };
};

const MOVES: Readonly<Record<string, [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
const ZOOMS: Readonly<Record<string, number>> = { "+": 0.5, "=": 0.5, "-": 2 };

/** The range of a logarithmic axis is in decades. */
function sharesOf({ layout }: PlotlyHTMLElement): Shares {
  function along(axis: Axis): Shares["x"] {
    const { range: [low, high] = [0, 1], type } = layout[`${axis}axis`] ?? {};
    return (value) => ((type === "log" ? Math.log10(value) : value) - low) / (high - low);
  }
  return { x: along("x"), y: along("y") };
}

/** Shows what lies between two shares of the present view, on each of some axes. */
function showBetween(
  plot: PlotlyHTMLElement,
  axes: Axis[],
  ends: (axis: Axis) => number[],
): Promise<unknown> {
  const changes = axes.flatMap((axis) => {
    const { range: [low, high] = [0, 1], fixedrange } = plot.layout[`${axis}axis`] ?? {};
    return fixedrange
      ? []
      : ends(axis).map((share, end) => [`${axis}axis.range[${end}]`, low + share * (high - low)]);
  });
  // Unlike `relayout`, this counts as the user's own zoom, which outlasts new data.
  return registry.call("_guiRelayout", plot, Object.fromEntries(changes));
}

/** Does by keys what the pointer does on a plot: reads values, zooms and pans. */
export class KeyPointer {
  reading: Reading | undefined;

  /** Says whether the key was one of its own. */
  press(plot: PlotlyHTMLElement, data: Trace[], key: string, isFar: boolean): boolean {
    const axes: Axis[] = data.some((trace) => "z" in trace) ? ["x", "y"] : ["x"];
    const shares = sharesOf(plot);
    const shareOf = (axis: Axis): number => (this.reading ? shares[axis](this.reading[axis]) : 0.5);
    const label = (): void => this.label(plot);
    if (Object.hasOwn(ZOOMS, key)) {
      const ends = (axis: Axis): number[] =>
        [0, 1].map((end) => shareOf(axis) + (end - shareOf(axis)) * ZOOMS[key]);
      void showBetween(plot, axes, ends).then(label);
      return true;
    }
    if (!Object.hasOwn(MOVES, key)) return false;
    const readable = (plot.data as { hoverinfo?: string; visible?: unknown }[]).map(
      ({ hoverinfo, visible = true }, k) => (hoverinfo !== "skip" && visible === true && data[k]) || {},
    ) as Series[];
    const [right, up] = MOVES[key].map((steps) => (isFar ? 10 * steps : steps));
    this.reading = nextReading(readable, shares, this.reading, [right, up]);
    const left = axes.filter((axis) => Math.abs(shareOf(axis) - 0.5) > 0.501);
    if (left.length === 0) label();
    else void showBetween(plot, left, (axis) => [shareOf(axis) - 0.5, shareOf(axis) + 0.5]).then(label);
    return true;
  }

  /** Shows the label that the pointer would bring up at the point that is being read. */
  label(plot: PlotlyHTMLElement): void {
    if (!this.reading) return;
    const { curveNumber, pointIndex, x, y, z } = this.reading;
    const isByPlace = z !== undefined || String(plot.layout.hovermode).startsWith("x");
    Fx.hover(plot, isByPlace ? { xval: x, yval: y } : [{ curveNumber, pointNumber: pointIndex }]);
  }

  leave(plot: PlotlyHTMLElement): void {
    this.reading = undefined;
    Fx.unhover(plot);
  }
}
