import "./plot.css";
import { Download, ZoomOut } from "lucide-react";
import type { PlotMouseEvent, PlotlyHTMLElement } from "plotly.js";
import {
  type KeyboardEvent,
  type ReactElement,
  type ReactNode,
  use,
  useEffect,
  useEffectEvent,
  useId,
  useLayoutEffect,
  useRef,
  useState,
} from "react";
import { type Column, writeCsvColumns } from "../../formats/csv.ts";
import { usePreferences } from "../state/preferences.ts";
import { editorState } from "../state/store.ts";
import { IconButton } from "../ui/button.tsx";
import { download, downloadUrl, fileStem } from "../ui/download.ts";
import { Menu, MenuItem } from "../ui/menu.tsx";
import {
  type Level,
  type PlotLayout,
  type Trace,
  type Zoom,
  columnsOf,
  fittedTo,
  sanitised,
} from "./figure.ts";
import { useHandsOn } from "./hands-on.ts";
import { PLOT_CONFIG, themed } from "./theme.ts";

let loading: Promise<typeof import("./plotly.ts")> | undefined;
const loadPlotly = (): NonNullable<typeof loading> => (loading ??= import("./plotly.ts"));

export type { Zoom };

/** What the pointer, or the keyboard, is on. */
type PlotPoint = Pick<PlotMouseEvent["points"][number], "x" | "y" | "pointIndex" | "curveNumber">;

/** Values that were read from the plot. */
export interface Caption {
  entries: [label: string, value: string][];
  /** They are older than the curves. */
  isStale: boolean;
}

export interface PlotProps {
  /** Names the plot for screen readers, and in exported files. */
  name: string;
  /** Scatter, bar and heat-map traces. Keep the identity of this and of `layout` between renders. */
  data: Trace[];
  layout: PlotLayout;
  /** The zoom is kept across updates until this changes. An axis's own `uirevision` overrides it. */
  zoomKey?: string;
  /** For a caller that keeps the zoom itself, from `onZoom`. Keep its identity between renders. */
  zoom?: Zoom;
  /** Its traces are lines over a fixed range of x that follow a slider, which can be drawn more quickly. */
  moving?: boolean;
  /** One line above the legend, where it covers no curve. An exported image has it too. */
  caption?: Caption;
  levels?: Level[];
  /** What the CSV export holds, when that is not simply what is drawn. */
  columns?: () => Column[] | Promise<Column[]>;
  /** More `<MenuItem>`s for the export menu. */
  exports?: ReactNode;
  /** The point under the pointer, or undefined when it leaves. */
  onHover?: (point: PlotPoint | undefined) => void;
  onClick?: (point: PlotPoint) => void;
  /** The ranges after a zoom. An axis that shows all has none. */
  onZoom?: (x: Zoom["x"], y: Zoom["y"]) => void;
}

function zoomOf({ layout }: PlotlyHTMLElement, axis: "xaxis" | "yaxis"): Zoom["x"] {
  const { autorange, range } = layout[axis] ?? {};
  return autorange === false && range ? (range.toSorted((a, b) => a - b) as [number, number]) : undefined;
}

function withZoom(layout: PlotLayout, zoom: Zoom | undefined): PlotLayout {
  if (!zoom) return layout;
  const ranged = (range: Zoom["x"]): PlotLayout["xaxis"] => ({
    autorange: !range,
    range,
    uirevision: String(range),
  });
  return {
    ...layout,
    xaxis: { ...layout.xaxis, ...ranged(zoom.x) },
    yaxis: { ...layout.yaxis, ...ranged(zoom.y) },
  };
}

const textOf = ({ entries }: Caption, between: string): string =>
  entries.map((entry) => entry.join(": ")).join(between);

/** A plot's figure with its caption as the title, four values to a line. */
function captioned(
  { data, layout }: PlotlyHTMLElement,
  caption: Caption,
): { data: Trace[]; layout: PlotLayout } {
  const lines = Array.from({ length: Math.ceil(caption.entries.length / 4) }, (_, line) =>
    textOf({ ...caption, entries: caption.entries.slice(4 * line, 4 * line + 4) }, "     "),
  );
  const place = { xref: "paper", x: 0, y: 1, yanchor: "top", pad: { t: 22 }, font: { size: 12 } } as const;
  const title = sanitised({ text: lines.join("\n"), ...place });
  return { data, layout: { ...layout, title, margin: { ...layout.margin, t: 46 + 16 * lines.length } } };
}

const stemOf = (name: string): string => fileStem(`${editorState().design.name} ${name}`);

export const saveColumns = (name: string, columns: Column[]): void =>
  download(`${stemOf(name)}.csv`, writeCsvColumns(columns), "text/csv");

/** Every plot of the editor: themed, sized to its box, with users' text escaped, and with its exports. */
export function Plot({
  name,
  data,
  layout,
  zoomKey = "",
  zoom,
  moving,
  caption,
  levels,
  columns,
  exports,
  onHover,
  onClick,
  onZoom,
}: PlotProps): ReactElement {
  const { Plotly, KeyPointer, LevelHandles, LineMover, describeReading } = use(loadPlotly());
  const dark = usePreferences((preferences) => preferences.dark);
  const element = useRef<HTMLDivElement & PlotlyHTMLElement>(null);
  const [size, setSize] = useState<{ width: number; height: number }>();
  const [zoomedAt, setZoomedAt] = useState<string>();
  const { mustWait, releases } = useHandsOn(element);
  const [rests, setRests] = useState(0);
  const [mover] = useState(() => new LineMover(() => setRests((count) => count + 1)));
  const [pointer] = useState(() => new KeyPointer());
  const [spoken, setSpoken] = useState("");
  const [drawn, setDrawn] = useState<PlotlyHTMLElement>();
  const keysId = useId();
  const zoomed = zoom ? Boolean(zoom.x ?? zoom.y) : zoomedAt === zoomKey;

  useEffect(() => {
    const plot = element.current!;
    const observer = new ResizeObserver(([{ contentRect }]) => {
      const [width, height] = [Math.floor(contentRect.width), Math.floor(contentRect.height)];
      if (width > 100 && height > 90) setSize({ width, height });
    });
    observer.observe(plot);
    return () => {
      observer.disconnect();
      mover.stop();
      // A redraw that is under way would fail on a purged plot.
      setTimeout(() => Plotly.purge(plot), 2000);
    };
  }, [Plotly, mover]);

  const hovered = useEffectEvent((event?: PlotMouseEvent) => onHover?.(event?.points[0]));
  const clicked = useEffectEvent((event: PlotMouseEvent) => onClick?.(event.points[0]));
  const rezoomed = useEffectEvent((plot: PlotlyHTMLElement) => {
    const [x, y] = [zoomOf(plot, "xaxis"), zoomOf(plot, "yaxis")];
    setZoomedAt(x || y ? zoomKey : undefined);
    onZoom?.(x, y);
  });

  useLayoutEffect(() => {
    if (!size || mustWait()) return;
    const plot = element.current!;
    const isNew = !Object.hasOwn(plot, "on");
    const full = {
      ...themed(sanitised(withZoom(fittedTo(layout, size.width), zoom)), dark),
      ...size,
      uirevision: `zoom ${zoomKey}`,
    };
    if (moving) mover.draw(plot, sanitised(data), full);
    else void Plotly.react(plot, sanitised(data), full, PLOT_CONFIG);
    if (!isNew) return;
    plot.on("plotly_hover", (event) => hovered(event));
    plot.on("plotly_unhover", () => hovered());
    plot.on("plotly_click", (event) => clicked(event));
    plot.on("plotly_relayout", () => rezoomed(plot));
    setDrawn(plot);
  }, [Plotly, data, layout, zoom, zoomKey, dark, size, mustWait, releases, moving, mover, rests]);

  async function saveImage(format: "png" | "svg"): Promise<void> {
    const url = await Plotly.toImage(caption ? captioned(element.current!, caption) : element.current!, {
      format,
      width: 1000,
      height: 560,
      scale: format === "png" ? 2 : 1,
    });
    downloadUrl(`${stemOf(name)}.${format}`, url);
  }
  const saveTable = async (): Promise<void> =>
    saveColumns(name, (await columns?.()) ?? columnsOf(data, layout));
  const showAll = (): void =>
    void Plotly.relayout(element.current!, { "xaxis.autorange": true, "yaxis.autorange": true });

  function onKeyDown(event: KeyboardEvent): void {
    if (!drawn || event.ctrlKey || event.metaKey || event.altKey) return;
    const before = pointer.reading;
    if (event.key === "0") showAll();
    else if (event.key === "Enter" && before) onClick?.(before);
    else if (!pointer.press(drawn, data, event.key, event.shiftKey)) return;
    event.preventDefault();
    const { reading } = pointer;
    if (!reading || reading === before) return;
    setSpoken(describeReading(reading, data[reading.curveNumber].name, layout));
    onHover?.(reading);
  }
  function onBlur(): void {
    if (!pointer.reading) return;
    pointer.leave(drawn!);
    onHover?.(undefined);
  }

  return (
    <figure className="plot" aria-label={name}>
      {caption && (
        <figcaption data-stale={caption.isStale} title={textOf(caption, "\n")}>
          {caption.entries.map(([label, value]) => (
            <span key={label}>
              {label} <b>{value}</b>{" "}
            </span>
          ))}
        </figcaption>
      )}
      <div
        ref={element}
        className="plot-area"
        role="application"
        aria-label="Plot"
        aria-describedby={keysId}
        tabIndex={0}
        onKeyDown={onKeyDown}
        onBlur={onBlur}
      />
      <small id={keysId} className="plot-keys">
        Arrows read, + − zoom, 0 fits
      </small>
      <span className="plot-reading" aria-live="polite">
        {spoken}
      </span>
      {drawn && levels?.length ? <LevelHandles plot={drawn} levels={levels} /> : null}
      <div className="plot-tools">
        {zoomed && <IconButton icon={ZoomOut} label="Reset zoom" onClick={showAll} />}
        <Menu align="end" trigger={<IconButton icon={Download} label="Export plot" />}>
          <MenuItem onSelect={saveTable}>Data as CSV</MenuItem>
          <MenuItem onSelect={() => saveImage("png")}>Image as PNG</MenuItem>
          <MenuItem onSelect={() => saveImage("svg")}>Image as SVG</MenuItem>
          {exports}
        </Menu>
      </div>
    </figure>
  );
}
