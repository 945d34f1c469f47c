import type { Data, Layout } from "plotly.js";
import type { Column } from "../../formats/csv.ts";
import { SERIES_COLOURS } from "./colours.ts";

export type Trace = Data;
export type PlotLayout = Partial<Layout>;

/** The range of each axis that has been zoomed. */
export interface Zoom {
  x?: [number, number];
  y?: [number, number];
}

/** A horizontal line that can be dragged, on linear axes. A shape must draw it. */
export interface Level {
  /** Its left end, and its right. */
  x: [number, number];
  y: number;
  /** Edits the design. What has not moved is given as it was. */
  onDrag: (to: Pick<Level, "x" | "y">) => void;
}

/** Things to draw over a plot. */
export interface PlotLayer {
  data?: Trace[];
  shapes?: PlotLayout["shapes"];
  annotations?: PlotLayout["annotations"];
  levels?: Level[];
}

export const seriesColour = (index: number): string => SERIES_COLOURS[index % SERIES_COLOURS.length];

const ROUND_DASHES = ["solid", "longdashdot", "dot", "longdash"] as const;
export interface SeriesLine {
  color: string;
  dash: (typeof ROUND_DASHES)[number];
}

/** Each time that the colours come round again, the dash changes. */
export const seriesLine = (index: number): SeriesLine => ({
  color: seriesColour(index),
  dash: ROUND_DASHES[Math.floor(index / SERIES_COLOURS.length) % ROUND_DASHES.length],
});

export const axisTitle = (quantity: string, unit = ""): { text: string } => ({
  text: unit === "" || unit === "*" ? quantity : `${quantity} (${unit})`,
});

export const colourBar = (text: string): object => ({
  title: { text, side: "right" },
  thickness: 9,
  outlinewidth: 0,
  ypad: 0,
  xpad: 4,
  exponentformat: "power",
  minexponent: 5,
});

/** What the lines and shades mean, on either side of the title of x, where it covers nothing. */
export const footnotes = (left: string, right: string): NonNullable<PlotLayout["annotations"]> =>
  [left, right].flatMap((text, x) =>
    text
      ? {
          name: "footnote",
          text,
          xref: "paper",
          yref: "paper",
          x,
          y: 0,
          yanchor: "top",
          yshift: -23,
          showarrow: false,
          font: { size: 10 },
          opacity: 0.75,
        }
      : [],
  );

/** Pixels for the margins and the title of x, and for a letter of a footnote. */
const [BESIDE_FOOTNOTES, LETTER] = [190, 5.2];

/** The layout without the footnotes that would run into the title of x, in a plot of this width. */
export const fittedTo = (layout: PlotLayout, width: number): PlotLayout => ({
  ...layout,
  annotations: layout.annotations?.filter(
    ({ name, text = "" }) => name !== "footnote" || BESIDE_FOOTNOTES + 2 * LETTER * text.length <= width,
  ),
});

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", "\n": "<br>" };
const TEXT_KEYS = new Set(["name", "text", "hovertext", "ticktext", "x", "y"]);

const escaped = (text: string): string => text.replace(/[&<>\n]/g, (character) => ENTITIES[character]);

/**
 * A copy that is safe to hand to Plotly, which reads markup in text and changes what it is given. Text is
 * escaped, with "\n" as a line break, and numbers that are not finite become gaps.
 */
export function sanitised<T>(value: T, key = ""): T {
  if (typeof value === "string") return (TEXT_KEYS.has(key) ? escaped(value) : value) as T;
  if (typeof value === "number") return (Number.isFinite(value) ? value : null) as T;
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((entry: unknown) => sanitised(entry, key)) as T;
  if (ArrayBuffer.isView(value)) {
    const numbers = value as unknown as Float64Array;
    for (let i = 0; i < numbers.length; i++)
      if (!Number.isFinite(numbers[i])) return sanitised([...numbers]) as T;
    return value;
  }
  return Object.fromEntries(
    Object.entries(value).map(([name, entry]) => [name, sanitised(entry, name)]),
  ) as T;
}

export type Series = { name?: string; x?: ArrayLike<number>; y?: ArrayLike<number>; z?: ArrayLike<number>[] };

/** The plotted numbers as columns. Traces that share their x share its column. */
export function columnsOf(data: Trace[], layout: PlotLayout): Column[] {
  const [xTitle, yTitle] = [layout.xaxis?.title?.text ?? "x", layout.yaxis?.title?.text ?? "y"];
  let lastX: unknown;
  return (data as Series[]).flatMap(({ name, x, y, z }): Column[] => {
    if (!x || !y) return [];
    const xColumn = x === lastX ? [] : [{ title: xTitle, values: x }];
    lastX = x;
    if (z)
      return [
        ...xColumn,
        ...z.map((values, i) => ({ title: `${name ?? "z"} at ${yTitle} = ${y[i]}`, values })),
      ];
    return [...xColumn, { title: name ? `${name}: ${yTitle}` : yTitle, values: y }];
  });
}
