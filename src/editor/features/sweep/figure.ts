import { type SweepAxis, valuesAt } from "../../../analyses/sweep-axes.ts";
import type { SweepResult } from "../../../analyses/sweep.ts";
import { formatMeasure } from "../../../design/format-number.ts";
import { linspace } from "../../../design/grid.ts";
import type { Column } from "../../../formats/csv.ts";
import { GLOW, RAMP, colourAt } from "../../plot/colours.ts";
import { type PlotLayout, type Trace, axisTitle, colourBar, seriesColour } from "../../plot/figure.ts";
import { thinned } from "../spectrum/points.ts";

interface Figure {
  data: Trace[];
  layout: PlotLayout;
  /** The numbers in full, where the figure leaves some out. */
  columns: () => Column[];
}

const titleOf = ({ target, unit }: SweepAxis): string => axisTitle(target, unit).text;
const axisOf = (axis: SweepAxis): PlotLayout["xaxis"] => ({
  title: { text: titleOf(axis) },
  automargin: true,
  type: axis.log ? "log" : "linear",
});
export const valueLabel = ({ target, unit }: SweepAxis, value: number): string =>
  `${target} = ${formatMeasure(value, unit, 5)}`;

/** The indices of an axis in order of its values, which a list need not be in. */
const rising = ({ values }: SweepAxis): number[] => [...values.keys()].sort((a, b) => values[a] - values[b]);

/** At most `most` entries, evenly spread, with both ends. */
const spread = <T>(all: T[], most: number): T[] =>
  all.length <= most ? all : Array.from(linspace(0, all.length - 1, most), (i) => all[Math.round(i)]);

export const MOST_LINES = 40;
const MOST_IN_LEGEND = 6;
const MOST_MARKERS = 300;
const [MAP_ROWS, MAP_COLUMNS] = [400, 500];

/** One line for each value of an axis: named in a legend if they are few, and otherwise keyed by a colour bar. */
function family(axis: SweepAxis, lineAt: (index: number) => Trace | undefined): Trace[] {
  const indices = spread(rising(axis), MOST_LINES);
  const few = indices.length <= MOST_IN_LEGEND;
  const scaled = (i: number): number => (axis.log ? Math.log10(Math.abs(axis.values[i])) : axis.values[i]);
  const [first, last] = [scaled(indices[0]), scaled(indices.at(-1)!)];
  const lines = indices.flatMap((i, n) => {
    const line = lineAt(i);
    const color = few ? seriesColour(n) : colourAt(RAMP, (scaled(i) - first) / (last - first) || 0);
    return line
      ? [
          {
            ...line,
            name: valueLabel(axis, axis.values[i]),
            showlegend: few,
            line: { color, width: few ? 1.6 : 1.2 },
          } as Trace,
        ]
      : [];
  });
  if (few) return lines;
  const ticks = spread(indices, 5);
  const marker = {
    color: [first],
    cmin: Math.min(first, last),
    cmax: Math.max(first, last),
    reversescale: first > last,
    colorscale: RAMP,
    colorbar: {
      ...colourBar(titleOf(axis)),
      ...(axis.log && {
        tickvals: ticks.map(scaled),
        ticktext: ticks.map((i) => formatMeasure(axis.values[i], "", 3)),
      }),
    },
  };
  return [
    ...lines,
    {
      type: "scatter",
      mode: "markers",
      x: [null],
      y: [null],
      marker,
      showlegend: false,
      hoverinfo: "skip",
    } as Trace,
  ];
}

/** The index of the point at which axis `along` is at its value `i`, and the other at `j`. */
const pointAt = (axes: SweepAxis[], along: number, i: number, j: number): number =>
  axes.length === 1 ? i : along === 0 ? i * axes[1].values.length + j : j * axes[1].values.length + i;

/** A row for each point, with its targets and every metric. */
function metricColumns({ axes, metrics, lists, info }: SweepResult): Column[] {
  const points = Array.from({ length: axes[0].values.length * (axes[1]?.values.length ?? 1) }, (_, i) =>
    valuesAt(axes, i),
  );
  const title = (name: string): string => axisTitle(name, info[name].unit).text;
  return [
    ...axes.map((axis, a) => ({ title: titleOf(axis), values: points.map((point) => point[a]) })),
    ...Object.entries(metrics).map(([name, values]) => ({ title: title(name), values })),
    ...Object.entries(lists).flatMap(([name, rows]) =>
      Array.from({ length: rows.reduce((most, row) => Math.max(most, row?.length ?? 0), 0) }, (_, k) => ({
        title: title(`${name} ${k + 1}`),
        values: rows.map((row) => row?.[k] ?? null),
      })),
    ),
  ];
}

interface Choices {
  map: boolean;
  /** The axis that the figure runs along. */
  along: number;
  /** A logarithmic scale: for a curve, decibels. */
  log: boolean;
}

/** A metric against one target, with a line or a row of a heat map for each value of the other. */
export function metricFigure(result: SweepResult, name: string, { map, along, log }: Choices): Figure {
  const { axes, metrics, lists, info } = result;
  const [axis, other] = [axes[along], axes.at(1 - along)];
  const { label, unit, list } = info[name];
  const title = axisTitle(
    Object.values(info).filter((metric) => metric.label === label).length > 1 ? name : label,
    unit,
  );
  const order = rising(axis);
  const x = order.map((i) => axis.values[i]);
  const row = (j: number): number[] => order.map((i) => metrics[name][pointAt(axes, along, i, j)]);
  const columns = (): Column[] => metricColumns(result);
  if (map && other && !list) {
    const rows = rising(other);
    const text = log ? `log₁₀ of ${title.text}` : title.text;
    const z = rows.map((j) => (log ? row(j).map(Math.log10) : row(j)));
    const y = rows.map((j) => other.values[j]);
    const heat = {
      type: "heatmap",
      name: text,
      x,
      y,
      z,
      colorscale: GLOW,
      colorbar: colourBar(text),
      hoverongaps: false,
    };
    return { data: [heat as Trace], layout: { xaxis: axisOf(axis), yaxis: axisOf(other) }, columns };
  }
  const fewPoints =
    x.length <= MOST_LINES || x.length * Math.min(other?.values.length ?? 1, MOST_LINES) <= MOST_MARKERS;
  function lineAt(j: number): Trace {
    if (!list)
      return {
        type: "scatter",
        name,
        mode: fewPoints ? "lines+markers" : "lines",
        marker: { size: 5 },
        x,
        y: row(j),
      };
    const entries = order.flatMap((i) =>
      (lists[name][pointAt(axes, along, i, j)] ?? []).map((y) => [axis.values[i], y]),
    );
    const shown = spread(entries, 20 * MOST_MARKERS);
    return {
      type: "scatter",
      name,
      mode: "markers",
      marker: { size: 4 },
      x: shown.map(([value]) => value),
      y: shown.map(([, y]) => y),
    };
  }
  return {
    data: other ? family(other, lineAt) : [lineAt(0)],
    layout: {
      xaxis: axisOf(axis),
      yaxis: { title, automargin: true, type: log ? "log" : "linear" },
      hovermode: "closest",
    },
    columns,
  };
}

/** A null can be hundreds of decibels deep, and would flatten all else. */
const SHOWN_DB = { lines: 80, map: 60 };

/**
 * A curve on an even grid. Where a cell holds several points it takes the one furthest from the curve's
 * mean, so that a resonance narrower than the cell still shows.
 */
export function resampled(x: Float64Array, y: Float64Array, grid: Float64Array): Float64Array {
  if (x[0] > x[x.length - 1]) return resampled(x.toReversed(), y.toReversed(), grid);
  let area = 0;
  for (let i = 1; i < x.length; i++) area += (x[i] - x[i - 1]) * y[i];
  const mean = area / (x[x.length - 1] - x[0]);
  const half = (grid[1] - grid[0]) / 2 || Infinity;
  let i = 0;
  return grid.map((centre) => {
    let best = NaN;
    for (; i < x.length && x[i] < centre + half; i++)
      if (!(Math.abs(y[i] - mean) < Math.abs(best - mean))) best = y[i];
    if (!Number.isNaN(best) || i === 0 || i === x.length) return best;
    return y[i - 1] + ((y[i] - y[i - 1]) * (centre - x[i - 1])) / (x[i] - x[i - 1]);
  });
}

/** The curves of one path for each value of one target, with the other held at its value `held`. */
export function curveFigure(
  { axes, curves }: SweepResult,
  element: string,
  { map, along, log }: Choices,
  held: number,
): Figure {
  const axis = axes[along];
  const title = axisTitle("Transmission", log ? "dB" : "W/W");
  const xaxis = {
    title: axisTitle("Wavelength", "nm"),
    exponentformat: "none",
    hoverformat: ".9~r",
  } as const;
  const scale = (power: Float64Array): Float64Array =>
    log ? power.map((p) => 10 * Math.log10(Math.max(p, 1e-40))) : power;
  function curveAt(i: number): { wavelength: Float64Array; values: Float64Array } | undefined {
    const point = curves[pointAt(axes, along, i, held)];
    return (
      point?.power[element] && {
        wavelength: point.wavelength.map((w) => 1e3 * w),
        values: point.power[element],
      }
    );
  }
  const columns = (): Column[] =>
    rising(axis).flatMap((i, n, order) => {
      const curve = curveAt(i);
      if (!curve) return [];
      const gridOf = (k: number): unknown => curves[pointAt(axes, along, k, held)]?.wavelength;
      const values = {
        title: `${valueLabel(axis, axis.values[i])}: ${title.text}`,
        values: scale(curve.values),
      };
      return n > 0 && gridOf(i) === gridOf(order[n - 1])
        ? [values]
        : [{ title: xaxis.title.text, values: curve.wavelength }, values];
    });
  const rows = spread(rising(axis), map ? MAP_ROWS : MOST_LINES);
  const solved = rows.map(curveAt);
  const present = solved.filter((curve) => curve !== undefined);
  const highest = present.reduce((most, { values }) => values.reduce((a, b) => Math.max(a, b), most), 1e-30);
  const top = 10 * Math.log10(highest);
  if (!map) {
    const data = family(axis, (i) => {
      const curve = solved[rows.indexOf(i)];
      const shown = curve && thinned(curve, undefined);
      return shown && { type: "scatter", x: shown.wavelength, y: scale(shown.values) };
    });
    // The room above the lines would otherwise grow with the depth of a null that does not show.
    const autorangeoptions = log
      ? { clipmin: top - SHOWN_DB.lines, clipmax: top + SHOWN_DB.lines / 20 }
      : { include: [0] };
    return {
      data,
      layout: { xaxis, yaxis: { title, autorangeoptions }, hovermode: "closest" },
      columns,
    };
  }
  const ends = present.flatMap(({ wavelength }) => [wavelength[0], wavelength.at(-1)!]);
  const grid = linspace(Math.min(...ends), Math.max(...ends), ends.length > 0 ? MAP_COLUMNS : 0);
  const floor = highest * 10 ** (-SHOWN_DB.map / 10);
  const z = solved.map((curve) =>
    curve
      ? scale(resampled(curve.wavelength, curve.values, grid).map((p) => Math.max(p, floor)))
      : grid.map(() => NaN),
  );
  const y = rows.map((i) => axis.values[i]);
  const heat = {
    type: "heatmap",
    name: title.text,
    x: grid,
    y,
    z,
    colorscale: GLOW,
    colorbar: colourBar(title.text),
    hoverongaps: false,
  };
  return {
    data: [heat as unknown as Trace],
    layout: { xaxis, yaxis: axisOf(axis) },
    columns,
  };
}
