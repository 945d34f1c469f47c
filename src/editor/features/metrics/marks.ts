import { useMemo } from "react";
import type { Evaluated, MarkPoint } from "../../../analyses/metrics/evaluate.ts";
import { describeMetric } from "../../../analyses/metrics/schema.ts";
import { C0 } from "../../../design/constants.ts";
import { elementName } from "../../../design/names.ts";
import type { SpectrumAxes } from "../../extensions.ts";
import type { PlotLayer } from "../../plot/figure.ts";
import type { Caption } from "../../plot/plot.tsx";
import { plotInk } from "../../plot/theme.ts";
import { usePlotOption } from "../../state/plot-options.ts";
import { usePreferences } from "../../state/preferences.ts";
import { floorOf } from "../spectrum/figure.ts";
import { useLive } from "../spectrum/live.ts";
import { formatMetric } from "./model.ts";

interface Spot {
  x: number;
  y: number;
}

interface Drawn {
  points: Spot[];
  span?: Spot[];
}

/** More dots than this would hide the curve. */
const MOST_DOTS = 300;

const drawnMarks = ({ marks }: Evaluated, elements: string[], spot: (point: MarkPoint) => Spot): Drawn[] =>
  Object.values(marks)
    .filter(({ element }) => elements.includes(element))
    .map(({ points, span }) => ({ points: points.map(spot), span: span?.map(spot) }));

function layerOf(marks: Drawn[], [left, right]: number[], dark: boolean): PlotLayer {
  const { ink, paper } = plotInk(dark);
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
  };
}

/** Shows where each metric was read, on a plot of the power of its path. */
export function useMarksLayer({ analysis, quantity, xOf, zoom }: SpectrumAxes): PlotLayer | undefined {
  const drawn = useLive((live) => live.drawn);
  const [wanted] = usePlotOption<boolean>(analysis, "marks", true);
  const dark = usePreferences((preferences) => preferences.dark);
  return useMemo(() => {
    if (!wanted || !drawn?.drawing.measured || (quantity !== "dB" && quantity !== "linear")) return undefined;
    const { measured, input, outputs, band, curves } = drawn.drawing;
    // The mark of a null stays in sight.
    const floor = floorOf(curves);
    const marks = drawnMarks(
      measured,
      outputs.filter(({ shown }) => shown).map(({ wave }) => elementName(input!, wave)),
      ({ wavelength, power }) => ({
        x: xOf(wavelength),
        y: quantity === "dB" ? Math.max(10 * Math.log10(power), floor) : power,
      }),
    );
    const view = zoom ?? [C0 / band.high, C0 / band.low].map(xOf).sort((a, b) => a - b);
    return marks.length > 0 ? layerOf(marks, view, dark) : undefined;
  }, [wanted, drawn, quantity, xOf, zoom, dark]);
}

/** The value of each metric, under its measure's label or, where that would not tell it from another, its name. */
export function useMetricsCaption(analysis: string): Caption | undefined {
  const measured = useLive((live) => live.measured);
  const isStale = useLive(({ drawn, errors }) => errors.length > 0 || !drawn?.drawing.measured);
  const [wanted] = usePlotOption<boolean>(analysis, "marks", true);
  const values = Object.entries(measured?.metrics ?? {});
  if (!wanted || !measured || values.length === 0) return undefined;
  const labels = values.map(([name]) => describeMetric(measured.settings[name]).label);
  const entries = values.map(([name, value], i): [string, string] => [
    labels.indexOf(labels[i]) === labels.lastIndexOf(labels[i]) ? labels[i] : name,
    value === null ? "none" : formatMetric(value, measured.settings[name]),
  ]);
  return { entries, isStale };
}
