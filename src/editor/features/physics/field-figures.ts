import type { ShapeOutline } from "../../../analyses/device/modes-result.ts";
import {
  AXES,
  SIDES_OF,
  boundsOf,
  type Axis,
  type Box,
  type Point,
  distance,
  edgesOf,
  otherAxis,
  turn,
} from "../../../device/geometry.ts";
import {
  BANDS,
  type Cut,
  type FieldMap,
  QUANTITIES,
  type QuantityName,
} from "../../../device/physics/fields.ts";
import { findInterval } from "../../../numerics/interpolate.ts";
import { type Trace, axisTitle, seriesColour } from "../../plot/figure.ts";
import { type Drawn, faceLines, sectionMap } from "../../plot/section-map.ts";

export type Line = [from: Point, to: Point];

/** The nodes around all that has a value: along each axis, the first and the last. */
function reachOf(map: FieldMap, name: QuantityName): Record<Axis, [number, number]> {
  const reach: Record<Axis, [number, number]> = { x: [Infinity, 0], y: [Infinity, 0] };
  map.values[name]!.forEach((value, node) => {
    if (Number.isNaN(value)) return;
    const [i, j] = [node % map.x.length, Math.floor(node / map.x.length)];
    reach.x = [Math.min(reach.x[0], i), Math.max(reach.x[1], i)];
    reach.y = [Math.min(reach.y[0], j), Math.max(reach.y[1], j)];
  });
  return reach.x[0] === Infinity ? { x: [0, map.x.length - 1], y: [0, map.y.length - 1] } : reach;
}

/** The nodes about the shapes, where a window is far larger than they are, as that of electrodes is. */
function nearShapes(
  map: FieldMap,
  outline: readonly ShapeOutline[],
): Record<Axis, [number, number]> | undefined {
  const { left, right, bottom, top } = map.window;
  const corners = outline
    .flatMap(({ x, y }) => x.map((at, i) => ({ x: at, y: y[i] })))
    .filter(({ x, y }) => x > left && x < right && y > bottom && y < top);
  if (corners.length === 0) return undefined;
  const box = boundsOf({ kind: "polygon", points: corners });
  const margin = 0.4 * Math.max(box.right - box.left, box.top - box.bottom);
  const [x, y] = AXES.map((axis): [number, number] => {
    const [low, high] = SIDES_OF[axis].map((side) => box[side]);
    return [findInterval(map[axis], low - margin), findInterval(map[axis], high + margin) + 1];
  });
  return { x, y };
}

/** How values become colours. Over many decades that is their logarithm, with their sign if they have both. */
interface Scale {
  of: (value: number) => number;
  range: [number, number];
  isSigned: boolean;
  colorbar?: object;
}

const [MOST_DECADES, SIGNED_DECADES] = [14, 6];

function scaleOf(values: Float64Array, isLog: boolean): Scale {
  const finite = values.filter(Number.isFinite);
  const least = finite.reduce((a, b) => Math.min(a, b), finite.at(0) ?? 0);
  const most = finite.reduce((a, b) => Math.max(a, b), least);
  const peak = Math.max(-least, most);
  const isSigned = Math.min(-least, most) > 1e-9 * peak;
  if (!isLog || peak === 0) {
    const range: [number, number] = isSigned ? [-peak, peak] : [least, most > least ? most : least + 1];
    return { of: (value) => value, range, isSigned };
  }
  const top = Math.log10(peak);
  const ticked = (ticks: [at: number, value: number][]): object => ({
    tickvals: ticks.map(([at]) => at),
    ticktext: ticks.map(([, value]) => (value === 0 ? "0" : value.toExponential(0).replace("+", ""))),
  });
  if (isSigned) {
    const floor = Math.floor(top) - SIGNED_DECADES;
    const ticks = [-6, -3, 0, 3, 6].map((at): [number, number] => [
      at,
      Math.sign(at) * 10 ** (floor + Math.abs(at)),
    ]);
    const of = (value: number): number => Math.sign(value) * Math.log10(1 + Math.abs(value) / 10 ** floor);
    return { of, range: [floor - top, top - floor], isSigned, colorbar: ticked(ticks) };
  }
  const faintest = finite.reduce((a, b) => Math.min(a, Math.abs(b)), peak);
  const bottom = Math.min(Math.max(Math.log10(faintest), top - MOST_DECADES), Math.floor(top) - 1);
  const stride = Math.ceil((top - bottom) / 5);
  const decades = Array.from({ length: 6 }, (_, i) => Math.floor(top) - i * stride).filter(
    (at) => at >= bottom,
  );
  const sign = most === peak ? 1 : -1;
  return {
    of: (value) => Math.max(Math.log10(Math.abs(value)), bottom),
    range: [bottom, top],
    isSigned,
    colorbar: ticked(decades.map((at) => [at, sign * 10 ** at])),
  };
}

/** Cells of a picture along one axis: their edges, and for each its grid cell and how far along that its middle is. */
interface Cells {
  edges: number[];
  middles: [node: number, share: number][];
}

const [FINEST_SHARE, MOST_CELLS] = [1 / 120, 300];

/** The grid's own cells, so that a junction stays sharp under a zoom. Wide ones are divided, and too many are joined. */
function cellsOf(nodes: Float64Array, [first, last]: [number, number]): Cells {
  const cells: Cells = { edges: [nodes[first]], middles: [] };
  const [widest, stride] = [
    FINEST_SHARE * (nodes[last] - nodes[first]),
    Math.ceil((last - first) / MOST_CELLS),
  ];
  for (let node = first; node < last; node++) {
    const size = nodes[node + 1] - nodes[node];
    const parts = Math.ceil(size / widest);
    if (parts === 1 && (last - 1 - node) % stride !== 0) continue;
    for (let part = 0; part < parts; part++) {
      cells.edges.push(nodes[node] + ((part + 1) * size) / parts);
      cells.middles.push([node, (part + 0.5) / parts]);
    }
  }
  return cells;
}

interface MapChoice {
  quantity: QuantityName;
  isLog: boolean;
  toScale: boolean;
  /** Only the surroundings of the shapes are drawn. */
  isNear?: boolean;
}

export const fieldTitle = (name: QuantityName): { text: string } =>
  axisTitle(QUANTITIES[name].label, QUANTITIES[name].unit);

export function mapFigure(
  map: FieldMap,
  outline: readonly ShapeOutline[],
  { quantity, isLog, toScale, isNear }: MapChoice,
  dark: boolean,
): Drawn {
  const scale = scaleOf(map.values[quantity]!, isLog);
  const levels = map.values[quantity]!.map(scale.of);
  const reach = (isNear ? nearShapes(map, outline) : undefined) ?? reachOf(map, quantity);
  const [across, up] = [cellsOf(map.x, reach.x), cellsOf(map.y, reach.y)];
  const along = (node: number, u: number): number => (1 - u) * levels[node] + u * levels[node + 1];
  const z = up.middles.map(([j, v]) =>
    across.middles.map(
      ([i, u]) => (1 - v) * along(j * map.x.length + i, u) + v * along((j + 1) * map.x.length + i, u),
    ),
  );
  const hasGaps = levels.some(Number.isNaN);
  const slack = hasGaps ? 1e-3 : 0;
  const box: Box = {
    left: across.edges[0] - slack,
    right: across.edges.at(-1)! + slack,
    bottom: up.edges[0] - slack,
    top: up.edges.at(-1)! + slack,
  };
  const drawn = sectionMap(
    {
      ...scale,
      title: fieldTitle(quantity),
      x: across.edges,
      y: up.edges,
      z,
      outline,
      box,
      isPale: true,
      trace: { hoverinfo: "none" },
    },
    dark,
  );
  const { yaxis } = drawn.layout;
  // A thin slab keeps a tall plot about it, so that a zoom has room.
  const upright = toScale
    ? ({ constrain: hasGaps ? "range" : "domain" } as const)
    : { scaleanchor: undefined };
  return {
    ...drawn,
    layout: { ...drawn.layout, yaxis: { ...yaxis, ...upright } },
  };
}

/** A line across what has a value: along a 1D problem, or else level through the thickest of it or through the peak. */
export function firstLine(map: FieldMap, quantity: QuantityName, axis: Axis = "x"): Line {
  const along = map.uniformAlong ? otherAxis(map.uniformAlong) : axis;
  const across = otherAxis(along);
  const values = map.values[quantity]!;
  const at = (a: number, b: number): number =>
    values[along === "x" ? b * map.x.length + a : a * map.x.length + b];
  const reach = reachOf(map, quantity);
  const hasGaps = values.some(Number.isNaN);
  const scores = Array.from(map[across], (_, b) =>
    Array.from(map[along], (__, a) => at(a, b)).reduce(
      (score, value) =>
        Number.isNaN(value) ? score : hasGaps ? score + 1 : Math.max(score, Math.abs(value)),
      0,
    ),
  );
  const best = Math.max(...scores);
  const first = scores.indexOf(best);
  const beyond = scores.findIndex((score, b) => b > first && score !== best);
  const level = (map[across][first] + map[across][beyond < 0 ? scores.length - 1 : beyond - 1]) / 2;
  const [from, to] = reach[along].map((node) => ({ x: level, y: level, [along]: map[along][node] }));
  return [from, to];
}

/** A cut that is level or upright is plotted against its coordinate, and any other against the distance along it. */
const axisOfLine = ([from, to]: Line): Axis | "distance" =>
  from.y === to.y ? "x" : from.x === to.x ? "y" : "distance";

function facesAlong(outline: readonly ShapeOutline[], line: Line): number[] {
  const [[from, to], axis] = [line, axisOfLine(line)];
  const edges = outline.flatMap(({ x, y }) => edgesOf(x.map((at, i) => ({ x: at, y: y[i] }))));
  const shares = edges.flatMap(([a, b]) => {
    const [start, end] = [turn(a, b, from), turn(a, b, to)];
    return turn(from, to, a) * turn(from, to, b) <= 0 && start * end < 0 ? [start / (start - end)] : [];
  });
  const inner = shares.filter((share) => share > 1e-9 && share < 1 - 1e-9);
  return inner.map((share) =>
    axis === "distance" ? share * distance(from, to) : from[axis] + share * (to[axis] - from[axis]),
  );
}

/** One quantity along a line, or the bands with their quasi-Fermi levels. */
export function cutFigure(
  cut: Cut,
  line: Line,
  outline: readonly ShapeOutline[],
  shown: QuantityName | "bands",
  isLog: boolean,
  dark: boolean,
): Drawn {
  const axis = axisOfLine(line);
  const x = cut[axis];
  const valuesOf = (name: QuantityName): number[] => cut.values[name]!.map((value) => value ?? NaN);
  const data: Trace[] =
    shown === "bands"
      ? BANDS.map((name, i) => ({
          name: ["Ec", "Ev", "EFn", "EFp"][i],
          x,
          y: valuesOf(name),
          line: { color: seriesColour(i % 2), dash: i < 2 ? "solid" : "dash" },
        }))
      : [{ x, y: valuesOf(shown).map((value) => (isLog ? Math.abs(value) || NaN : value)) }];
  const isFolded = shown !== "bands" && isLog && valuesOf(shown).some((value) => value < 0);
  const title =
    shown === "bands"
      ? axisTitle("Energy", "eV")
      : isFolded
        ? axisTitle(`|${QUANTITIES[shown].label}|`, QUANTITIES[shown].unit)
        : fieldTitle(shown);
  return {
    data,
    layout: {
      xaxis: { title: axisTitle(axis === "distance" ? "Distance along the cut" : axis, "µm") },
      yaxis: { title, type: isLog && shown !== "bands" ? "log" : "linear", automargin: true },
      margin: { t: 26 },
      shapes: faceLines(facesAlong(outline, line), dark),
    },
  };
}
