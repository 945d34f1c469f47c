/** Fields of a cross-section as plots: a heat map to scale under the outlines, or a curve across layers. */
import type { ShapeOutline } from "../../analyses/device/modes-result.ts";
import { AXES, type Box, type Point, SIDES_OF, between, edgesOf } from "../../device/geometry.ts";
import { GLOW, SIGNS } from "./colours.ts";
import { type PlotLayout, type Trace, axisTitle, colourBar } from "./figure.ts";
import { plotInk } from "./theme.ts";

export interface Drawn {
  data: Trace[];
  layout: PlotLayout;
}

/** The parts of a closed path's edges that lie within a box. Edges along the box's own sides are left out. */
export function edgesWithin(points: readonly Point[], box: Box): [Point, Point][] {
  return edgesOf(points).flatMap(([a, b]) => {
    let [from, to] = [0, 1];
    for (const axis of AXES) {
      const [low, high] = SIDES_OF[axis].map((side) => box[side]);
      const slack = 1e-6 * (high - low);
      const ends = [low + slack, high - slack].map((side) => (side - a[axis]) / (b[axis] - a[axis]));
      [from, to] = [Math.max(from, Math.min(...ends)), Math.min(to, Math.max(...ends))];
    }
    return from < to ? [[between(a, b, from), between(a, b, to)] as [Point, Point]] : [];
  });
}

interface SectionMap {
  title: { text: string };
  /** The middles of the cells or, with one more of each, their edges. */
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  z: number[][];
  range: [number, number];
  /** Zero is then in the middle of the colours. */
  isSigned: boolean;
  outline: readonly ShapeOutline[];
  /** The outlines are drawn within it. */
  box: Box;
  /** The outlines must show on pale colours too, as on the paper where cells have no value. */
  isPale?: boolean;
  /** More settings of the trace, and of its colour bar. */
  trace?: object;
  colorbar?: object;
}

export function sectionMap(map: SectionMap, dark: boolean): Drawn {
  const { title, x, y, z, range, isSigned } = map;
  const trace = {
    type: "heatmap",
    name: title.text,
    x,
    y,
    z,
    zmin: range[0],
    zmax: range[1],
    colorscale: isSigned ? SIGNS[dark ? "dark" : "light"] : GLOW,
    colorbar: {
      ...colourBar(title.text),
      y: 0,
      yanchor: "bottom",
      len: 0.88,
      exponentformat: "e",
      ...map.colorbar,
    },
    ...map.trace,
  } as Trace;
  const { ink, faint } = plotInk(dark);
  const line = { color: isSigned ? ink : map.isPale ? faint : "rgba(255,255,255,0.8)", width: 1 };
  const axis = (name: string): PlotLayout["xaxis"] => ({
    title: axisTitle(name, "µm"),
    constrain: "domain",
    showgrid: false,
  });
  const edges = map.outline.flatMap((shape) =>
    edgesWithin(
      shape.x.map((at, i) => ({ x: at, y: shape.y[i] })),
      map.box,
    ),
  );
  const written = (point: Point): string => `${point.x.toFixed(6)},${point.y.toFixed(6)}`;
  const path = edges.map(([from, to]) => `M${written(from)}L${written(to)}`).join("");
  return {
    data: [trace],
    layout: {
      xaxis: axis("x"),
      yaxis: { ...axis("y"), scaleanchor: "x" },
      margin: { l: 52, r: 72, t: 8, b: 40 },
      shapes: path === "" ? [] : [{ type: "path", path, line }],
    },
  };
}

/** Dotted lines across a curve's plot, where it passes from one region to the next. */
export function faceLines(faces: readonly number[], dark: boolean): NonNullable<PlotLayout["shapes"]> {
  const line = { color: plotInk(dark).faint, width: 1, dash: "dot" as const };
  return faces.map((at) => ({ type: "line", x0: at, x1: at, yref: "paper", y0: 0, y1: 1, line }));
}
