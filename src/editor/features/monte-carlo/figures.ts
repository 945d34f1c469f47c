import type { MetricDistribution, MonteCarloResult, Ranking } from "../../../analyses/monte-carlo/result.ts";
import { FAIL_COLOUR, PASS_COLOUR, QUIET_COLOUR } from "../../plot/colours.ts";
import { type PlotLayout, type Trace, axisTitle, footnotes } from "../../plot/figure.ts";
import { elementLabel } from "../trials/fields.tsx";
import { inDecibels, inNanometres, pathColours, spectrumLayout } from "../trials/figures.ts";
import { binsBetween } from "./bins.ts";

interface Figure {
  data: Trace[];
  layout: PlotLayout;
}

/** The plot's own choices stand on the left of its top margin. */
const LEGEND_ON_RIGHT: PlotLayout = { legend: { x: 0.96, xanchor: "right" }, margin: { t: 34 } };

/** A picked sample's power in each element of the bands. */
interface SampleCurves {
  number: number;
  colour: string;
  power: Float64Array[];
}

/** Percentiles pair up from the outside in, and each pair is shaded. The nominal design is the line. */
export function bandsFigure(result: MonteCarloResult, linear: boolean, sample?: SampleCurves): Figure {
  const { percentiles: percents, bands } = result;
  const x = inNanometres(result.wavelength);
  const curve = (name: string, power: Float64Array, more: object): Trace => ({
    type: "scatter",
    mode: x.length > 1 ? "lines" : "markers",
    name,
    x,
    y: linear ? power : inDecibels(power),
    showlegend: false,
    ...more,
  });
  const colours = pathColours(bands.elements.map(({ name }) => name));
  const data = bands.elements.flatMap(({ name, nominal, percentiles }, k) => {
    const [label, color] = [elementLabel(name), colours[k]];
    const shared = { legendgroup: label, marker: { color } };
    const edge = (p: number, more?: object): Trace =>
      curve(`${label}, ${percents[p]}%`, percentiles[p], { ...shared, line: { color, width: 0 }, ...more });
    const last = percentiles.length - 1;
    const shaded = percentiles.flatMap((_, p): Trace[] => {
      if (2 * p === last) return [edge(p, { line: { color, width: 1, dash: "dot" } })];
      return 2 * p < last ? [edge(p), edge(last - p, { fill: "tonexty", fillcolor: `${color}38` })] : [];
    });
    return [...shaded, curve(label, nominal, { ...shared, line: { color, width: 1.4 }, showlegend: true })];
  });
  const picked = sample?.power.map((power, k) =>
    curve(`Sample ${sample.number}${k > 0 ? `, ${elementLabel(bands.elements[k].name)}` : ""}`, power, {
      legendgroup: "sample",
      showlegend: k === 0,
      line: { color: sample.colour, width: 1.2, dash: "dash" },
    }),
  );
  const pairs = percents.slice(0, percents.length >> 1).map((low, p) => `${low}–${percents.at(-1 - p)}%`);
  const annotations = footnotes(
    percents.length % 2 === 1
      ? `Solid: nominal. Dotted: ${percents[percents.length >> 1]}%`
      : "Solid: nominal",
    pairs.length > 0 ? `Shaded: ${pairs.slice(0, 2).join(", ")}${pairs.length > 2 ? "…" : ""}` : "",
  );
  const layout = spectrumLayout(
    bands.elements.map(({ nominal }) => nominal),
    linear,
  );
  return {
    data: [...data, ...(picked ?? [])],
    layout: { ...layout, ...LEGEND_ON_RIGHT, showlegend: true, annotations },
  };
}

/** `picked` gives the metric's value in the picked sample. */
export function histogramFigure(
  result: MonteCarloResult,
  distribution: MetricDistribution,
  picked?: { at: number; colour: string },
): Figure {
  const { name, label: quantity, unit, nominal, spread } = distribution;
  const limits = (result.yield?.specs ?? []).filter(({ metric }) => metric === name);
  const { start, width, count } = binsBetween(
    spread!.histogram.edges,
    limits[0]?.min ?? null,
    limits[0]?.max ?? null,
  );
  const x = Array.from({ length: count }, (_, bin) => start + (bin + 0.5) * width);
  const [failing, passing] = [x.map(() => 0), x.map(() => 0)];
  result.samples.metrics[name].forEach((value, row) => {
    if (Number.isNaN(value)) return;
    const bin = Math.min(Math.max(Math.floor((value - start) / width), 0), count - 1);
    (result.yield && !result.samples.passed[row] ? failing : passing)[bin]++;
  });
  const bars = (label: string, y: number[], marker: object): Trace => ({
    type: "bar",
    name: label,
    x,
    y,
    width: 0.94 * width,
    marker,
  });
  const hatched = {
    color: FAIL_COLOUR,
    pattern: { shape: "/", size: 5, solidity: 0.5 },
    line: { color: FAIL_COLOUR, width: failing.map(Math.sign) },
  };
  const data = [
    bars(result.yield ? "Pass" : "Samples", passing, { color: PASS_COLOUR }),
    ...(result.yield ? [bars("Fail a spec", failing, hatched)] : []),
  ];

  const marks = [
    { at: nominal, text: "nominal", color: QUIET_COLOUR, dash: "dot" as const },
    ...limits.flatMap(({ min, max }) =>
      Object.entries({ min, max }).map(([text, at]) => ({
        at,
        text,
        color: FAIL_COLOUR,
        dash: "solid" as const,
      })),
    ),
    { at: picked?.at, text: "", color: picked?.colour, dash: "dash" as const },
  ].flatMap(({ at, ...mark }) => (Number.isFinite(at) ? [{ at: at!, ...mark }] : []));
  const layout: PlotLayout = {
    ...LEGEND_ON_RIGHT,
    barmode: "stack",
    showlegend: false,
    xaxis: {
      title: axisTitle(quantity, unit),
      hoverformat: ".7~g",
      autorangeoptions: {
        include: marks.flatMap(({ at }) => [at - width, at + width]).concat(x[0] - 2 * width),
      },
    },
    yaxis: {
      title: axisTitle("Samples"),
      autorangeoptions: { include: [1.2 * Math.max(...passing.map((passed, bin) => passed + failing[bin]))] },
    },
    shapes: marks.map(({ at, color, dash }) => ({
      type: "line",
      x0: at,
      x1: at,
      yref: "paper",
      y0: 0,
      y1: 1,
      line: { color, dash, width: 1.4 },
    })),
    annotations: [
      ...marks
        .filter(({ text }) => text)
        .map(
          ({ at, text }) =>
            ({
              x: at,
              yref: "paper",
              y: 1,
              xanchor: text === "min" ? "right" : "left",
              yanchor: "top",
              text,
              showarrow: false,
            }) as const,
        ),
      ...footnotes("", failing.some(Boolean) ? "Hatched: fail a spec" : ""),
    ],
  };
  return { data, layout };
}

export const RANKS_SHOWN = 8;

/** Only a metric rises or falls with a variable. */
export function rankingFigure({ of, effects }: Ranking): Figure {
  const shown = effects.slice(0, RANKS_SHOWN);
  const sense = (r: number): string =>
    of !== "metric" || Math.abs(r) < 0.2 ? "" : r > 0 ? ", raises it" : ", lowers it";
  const bars: Trace = {
    type: "bar",
    orientation: "h",
    x: shown.map(({ share }) => 100 * share),
    y: shown.map(({ target }) => target),
    text: shown.map(({ share, correlation }) => `${(100 * share).toFixed(0)}%${sense(correlation)}`),
    textposition: "auto",
    hoverinfo: "skip",
    width: Math.min(0.75, 0.18 * shown.length),
    marker: { color: PASS_COLOUR },
  };
  const layout: PlotLayout = {
    margin: { t: 34 },
    xaxis: { title: axisTitle("Share of the variance explained", "%"), range: [0, 100], fixedrange: true },
    yaxis: { type: "category", autorange: "reversed", automargin: true, fixedrange: true, dtick: 1 },
  };
  return { data: [bars], layout };
}
