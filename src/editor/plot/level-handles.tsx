import type { PlotlyHTMLElement } from "plotly.js";
import { type PointerEvent, type ReactElement, useEffect, useRef, useState } from "react";
import { asOneStep, endGesture } from "../state/store.ts";
import type { Level } from "./figure.ts";

/** The box that the axes enclose, in pixels of the plot, and their ranges. */
interface Frame {
  box: { left: number; top: number; width: number; height: number };
  x: number[];
  y: number[];
}

function frameOf(plot: PlotlyHTMLElement): Frame | undefined {
  const inner = plot.querySelector(".nsewdrag")?.getBoundingClientRect();
  const [x, y] = [plot.layout.xaxis?.range, plot.layout.yaxis?.range];
  if (!inner || !x || !y) return undefined;
  const { left, top } = plot.parentElement!.getBoundingClientRect();
  const box = { left: inner.left - left, top: inner.top - top, width: inner.width, height: inner.height };
  return { box, x: [...x], y: [...y] };
}

/** A level is never made narrower than this many pixels, and a press must move as far to be a drag. */
const LEAST_PIXELS = 3;

const within = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

/** With no more digits than a pixel can tell. */
function rounded(value: number, pixel: number): number {
  const step = 10 ** Math.floor(Math.log10(pixel));
  return Number((Math.round(value / step) * step).toPrecision(12));
}

/** `end` is the one that was taken hold of. A level that is held by its middle goes up and down, or sideways. */
function dragged(
  level: Level,
  end: number | undefined,
  frame: Frame,
  right: number,
  up: number,
): Pick<Level, "x" | "y"> {
  const [[left, most], [bottom, top], [low, high]] = [frame.x, frame.y, level.x];
  const [across, tall] = [(most - left) / frame.box.width, (top - bottom) / frame.box.height];
  if (end === undefined && Math.abs(up) >= Math.abs(right))
    return { x: level.x, y: rounded(within(level.y + up * tall, bottom, top), tall) };
  const room = high - low - LEAST_PIXELS * across;
  const [back, forth] = [end === 1 ? -room : left - low, end === 0 ? room : most - high];
  const shift = within(right * across, Math.min(back, 0), Math.max(forth, 0));
  const moved = (x: number): number =>
    within(rounded(x + shift, across), Math.min(left, x), Math.max(most, x));
  return { x: [end === 1 ? low : moved(low), end === 0 ? high : moved(high)], y: level.y };
}

/** Grips over a plot's levels. They are for the pointer alone, as a form holds the same numbers. */
export function LevelHandles({
  plot,
  levels,
}: {
  plot: PlotlyHTMLElement;
  levels: Level[];
}): ReactElement | null {
  const [frame, setFrame] = useState(() => frameOf(plot));
  const held = useRef<(event: PointerEvent) => void>(undefined);
  useEffect(() => {
    const follow = (): void => setFrame(frameOf(plot));
    const events = plot as unknown as Record<"on" | "removeListener", (name: string, to: () => void) => void>;
    const names = ["plotly_afterplot", "plotly_relayout"];
    for (const name of names) events.on(name, follow);
    return () => names.forEach((name) => events.removeListener(name, follow));
  }, [plot]);
  if (!frame) return null;

  function take(start: PointerEvent<HTMLElement>, level: Level, end?: number): void {
    if (start.button !== 0) return;
    start.stopPropagation();
    start.currentTarget.setPointerCapture(start.pointerId);
    let hasMoved = false;
    held.current = ({ clientX, clientY }) => {
      const [right, up] = [clientX - start.clientX, start.clientY - clientY];
      hasMoved ||= Math.hypot(right, up) >= LEAST_PIXELS;
      if (hasMoved) asOneStep("level", () => level.onDrag(dragged(level, end, frame!, right, up)));
    };
  }
  function release(): void {
    held.current = undefined;
    endGesture();
  }
  const percent = (value: number, [low, high]: number[]): number => (100 * (value - low)) / (high - low);
  return (
    <div
      className="plot-levels"
      style={frame.box}
      aria-hidden
      onPointerMove={(event) => held.current?.(event)}
      onLostPointerCapture={release}
    >
      {levels.map((level, k) => {
        const [left, right] = level.x.map((x) => percent(x, frame.x));
        return (
          <div
            key={k}
            title="Drag the limit, or its ends"
            style={{ left: `${left}%`, right: `${100 - right}%`, bottom: `${percent(level.y, frame.y)}%` }}
            onPointerDown={(event) => take(event, level)}
          >
            {[0, 1].map((end) => (
              <i key={end} onPointerDown={(event) => take(event, level, end)} />
            ))}
          </div>
        );
      })}
    </div>
  );
}
