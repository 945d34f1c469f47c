import type { FitResult } from "../../../analyses/fit/result.ts";
import type { Column } from "../../../formats/csv.ts";
import { QUIET_COLOUR } from "../../plot/colours.ts";
import { type PlotLayout, type Trace, axisTitle, footnotes } from "../../plot/figure.ts";
import { thinnedForZoom } from "../measurements/thin.ts";
import { elementLabel } from "../trials/fields.tsx";
import { pathColours } from "../trials/figures.ts";

export const SHOWN = ["fit", "flat", "residual"] as const;
export type Shown = (typeof SHOWN)[number];

const minus = (a: Float64Array, b: Float64Array): Float64Array => a.map((value, i) => value - b[i]);

export function tracesOf(
  { wavelength, channels }: FitResult,
  shown: Shown,
  zoom: [number, number] | undefined,
): Trace[] {
  const x = wavelength.map((value) => 1e3 * value);
  const colours = pathColours(channels.map(({ element }) => element));
  return channels.flatMap(({ channel, element, measured, fitted, envelope }, k) => {
    const line = (name: string, y: Float64Array, color: string, width: number): Trace => ({
      type: "scatter",
      mode: "lines",
      name,
      ...thinnedForZoom(x, y, zoom),
      showlegend: color !== QUIET_COLOUR,
      legendgroup: channel,
      line: { color, width },
    });
    if (shown === "residual") return [line(channel, minus(measured, fitted), colours[k], 1)];
    const drawn = (levels: Float64Array): Float64Array =>
      shown === "flat" ? minus(levels, envelope) : levels;
    return [
      { ...line(channel, drawn(measured), QUIET_COLOUR, 2.5), opacity: 0.6 },
      line(elementLabel(element), drawn(fitted), colours[k], 1.3),
    ];
  });
}

const Y_TITLES = { fit: "Power", flat: "Transmission", residual: "Measured − fitted" };

export const layoutOf = (shown: Shown): PlotLayout => ({
  hovermode: "x unified",
  showlegend: true,
  annotations: shown === "residual" ? [] : footnotes("", "Grey: measured"),
  xaxis: { title: axisTitle("Wavelength", "nm"), hoverformat: ".8~r", exponentformat: "none" },
  yaxis: { title: axisTitle(Y_TITLES[shown], "dB"), hoverformat: ".4~g" },
});

export const columnsOf = ({ wavelength, channels }: FitResult): Column[] => [
  { title: "wavelength (nm)", values: wavelength.map((value) => Number((1e3 * value).toPrecision(12))) },
  ...channels.flatMap((curves) =>
    (["measured", "fitted", "envelope"] as const).map((curve) => ({
      title: `${curves.channel} ${curve} (dB)`,
      values: curves[curve],
    })),
  ),
];
