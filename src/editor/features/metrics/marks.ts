import { useMemo } from "react";
import type { Evaluated, MarkPoint } from "../../../analyses/metrics/evaluate.ts";
import { type MetricSettings, describeMetric } from "../../../analyses/metrics/schema.ts";
import { C0 } from "../../../design/constants.ts";
import { elementName } from "../../../design/names.ts";
import type { SpectrumAxes } from "../../extensions.ts";
import type { PlotLayer } from "../../plot/figure.ts";
import { plotInk } from "../../plot/theme.ts";
import { usePlotOption } from "../../state/plot-options.ts";
import { usePreferences } from "../../state/preferences.ts";
import { useLive } from "../spectrum/live.ts";
import { formatMetric, spectrumOf } from "./model.ts";

interface Spot {
  x: number;
  y: number;
}

interface Drawn {
  text: string;
  points: Spot[];
  span?: Spot[];
}

/** Labels closer than this share of the view would overlap, so they are stacked. */
const LABEL_WIDTH = 0.24;
const MOST_LINES = 6;
/** More dots than this would hide the curve. */
const MOST_DOTS = 300;

function drawnMarks(
  { marks, metrics: values }: Evaluated,
  settings: Record<string, MetricSettings>,
  elements: string[],
  spot: (point: MarkPoint) => Spot,
): Drawn[] {
  const shown = Object.entries(marks).filter(([, { element }]) => elements.includes(element));
  const labels = shown.map(([name]) => describeMetric(settings[name]).label);
  return shown.map(([name, { points, span }], i) => {
    const isOnly = labels.indexOf(labels[i]) === labels.lastIndexOf(labels[i]);
    return {
      text: `${isOnly ? labels[i] : name}: ${formatMetric(values[name]!, settings[name])}`,
      points: points.map(spot),
      span: span?.map(spot),
    };
  });
}

/** One label for each group of marks that lie close together, on the side that has more room. */
function labelsOf(
  marks: Drawn[],
  left: number,
  right: number,
): { x: number; lines: string[]; leftwards: boolean }[] {
  const width = LABEL_WIDTH * (right - left);
  const anchored = marks.flatMap(({ text, points, span = [] }) => {
    const anchor = [...points, ...span].find(({ x }) => x >= left && x <= right);
    return anchor ? [{ text, x: anchor.x }] : [];
  });
  const groups: { x: number; lines: string[]; leftwards: boolean }[] = [];
  for (const { text, x } of anchored) {
    const leftwards = x > right - width;
    const start = (label: { x: number; leftwards: boolean }): number =>
      label.x - (label.leftwards ? width : 0);
    const near = groups.find(
      (group) =>
        Math.abs(start(group) - start({ x, leftwards })) < width || Math.abs(group.x - x) < width / 4,
    );
    if (near) near.lines.push(text);
    else groups.push({ x, lines: [text], leftwards });
  }
  return groups;
}

function layerOf(marks: Drawn[], [left, right]: number[], dark: boolean): PlotLayer {
  const { ink, grid, paper } = plotInk(dark);
  const dots = marks.flatMap(({ points }) => points).filter(({ x }) => x >= left && x <= right);
  const spans = marks.flatMap(({ span }) => (span ? [...span, { x: NaN, y: NaN }] : []));
  const upright = marks.flatMap(({ span }) => span?.map(() => span[0].x === span[1].x).concat(false) ?? []);
  const common = { type: "scatter", hoverinfo: "skip", showlegend: false } as const;
  const along = (spots: Spot[]): { x: number[]; y: number[] } => ({
    x: spots.map(({ x }) => x),
    y: spots.map(({ y }) => y),
  });
  const line = { color: ink, width: 1 };
  const ends = { symbol: upright.map((is) => (is ? "line-ew" : "line-ns")), size: 6, line };
  return {
    data: [
      ...(spans.length > 0
        ? [{ ...common, ...along(spans), mode: "lines+markers", line, marker: ends } as const]
        : []),
      ...(dots.length > 0 && dots.length <= MOST_DOTS
        ? [
            {
              ...common,
              ...along(dots),
              mode: "markers",
              cliponaxis: false,
              marker: { size: 6, color: paper, line },
            } as const,
          ]
        : []),
    ],
    annotations: labelsOf(marks, left, right).map(({ x, lines, leftwards }) => ({
      x,
      xanchor: leftwards ? "right" : "left",
      xshift: leftwards ? -16 : 16,
      yref: "paper",
      y: 0.82,
      yanchor: "top",
      text: (lines.length > MOST_LINES
        ? [...lines.slice(0, MOST_LINES - 1), `and ${lines.length - MOST_LINES + 1} more`]
        : lines
      ).join("\n"),
      align: "left",
      showarrow: false,
      bgcolor: `${paper}e0`,
      bordercolor: grid,
      borderpad: 3,
    })),
  };
}

/** Shows where each metric was read, and its value, on a plot of the power of its path. */
export function useMarksLayer({ analysis, quantity, xOf, zoom }: SpectrumAxes): PlotLayer | undefined {
  const drawn = useLive((live) => live.drawn);
  const [wanted] = usePlotOption<boolean>(analysis, "marks", true);
  const dark = usePreferences((preferences) => preferences.dark);
  return useMemo(() => {
    if (!wanted || !drawn?.drawing.measured || (quantity !== "dB" && quantity !== "linear")) return undefined;
    const { measured, input, outputs, band } = drawn.drawing;
    const marks = drawnMarks(
      measured,
      spectrumOf(drawn.request.design, drawn.request.analysis)?.metrics ?? {},
      outputs.filter(({ shown }) => shown).map(({ wave }) => elementName(input!, wave)),
      ({ wavelength, power }) => ({
        x: xOf(wavelength),
        y: quantity === "dB" ? 10 * Math.log10(Math.max(power, 1e-30)) : power,
      }),
    );
    const view = zoom ?? [C0 / band.high, C0 / band.low].map(xOf).sort((a, b) => a - b);
    return marks.length > 0 ? layerOf(marks, view, dark) : undefined;
  }, [wanted, drawn, quantity, xOf, zoom, dark]);
}
