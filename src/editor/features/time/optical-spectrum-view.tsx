import { type ReactElement, useMemo, useState } from "react";
import type { OpticalSpectrumResult } from "../../../analyses/time/optical-spectrum.ts";
import type { OpticalSpectrumSettings } from "../../../analyses/time/schema.ts";
import { C0 } from "../../../design/constants.ts";
import { formatMeasure } from "../../../design/format-number.ts";
import type { Column } from "../../../formats/csv.ts";
import type { ViewProps } from "../../extensions.ts";
import { type PlotLayout, type Trace, axisTitle } from "../../plot/figure.ts";
import { Plot, type Zoom } from "../../plot/plot.tsx";
import { usePlotOption } from "../../state/plot-options.ts";
import { Segmented } from "../../ui/choice.tsx";
import { type Fact, Frame, scaleFor } from "./frame.tsx";
import { thin } from "./thin.ts";

const FACTS: readonly Fact[] = [
  ["Total power", "power_w"],
  ["Peak", "peak_power_w"],
  ["Width at −3 dB", "width_3db_hz"],
  ["Width at −20 dB", "width_20db_hz"],
];

const AXES = ["Offset", "nm", "THz"] as const;
type Axis = (typeof AXES)[number];
/** In dB under the peak. The window's own leakage lies just below. */
const DEPTH = 85;

function curveOf(
  { frequency, power, centre }: OpticalSpectrumResult,
  axis: Axis,
): { x: Float64Array; y: Float64Array; title: { text: string } } {
  const floor = power.reduce((a, b) => Math.max(a, b), 1e-30) * 10 ** (-DEPTH / 10);
  const step = frequency[1] - frequency[0];
  // The line is broken in the gaps between lasers.
  const y = power.map((watts, k) =>
    frequency[k + 1] - frequency[k] > 1.5 * step ? NaN : 10 * Math.log10(1e3 * Math.max(watts, floor)),
  );
  if (axis === "nm")
    return {
      x: frequency.map((f) => (1e3 * C0) / f).reverse(),
      y: y.reverse(),
      title: axisTitle("Wavelength", "nm"),
    };
  if (axis === "THz") return { x: frequency.map((f) => f / 1e12), y, title: axisTitle("Frequency", "THz") };
  const { unit, factor } = scaleFor(frequency[frequency.length - 1] - centre, "Hz");
  return {
    x: frequency.map((f) => (f - centre) * factor),
    y,
    title: axisTitle(`Offset from ${formatMeasure(centre, "Hz", 7)}`, unit),
  };
}

const columnsOf = ({ frequency, power }: OpticalSpectrumResult): Column[] => [
  { title: "Frequency (Hz)", values: frequency },
  { title: "Wavelength (nm)", values: frequency.map((f) => (1e3 * C0) / f) },
  { title: "Power (W)", values: power },
];

export default function OpticalSpectrumView({
  name,
  result,
}: ViewProps<OpticalSpectrumSettings, OpticalSpectrumResult>): ReactElement {
  const [axis, setAxis] = usePlotOption<Axis>(name, "axis", "Offset", AXES);
  const [zoom, setZoom] = useState<{ axis: Axis; range: Zoom["x"] }>();
  const { x, y, title } = useMemo(() => curveOf(result, axis), [result, axis]);
  const range = zoom?.axis === axis ? zoom.range : undefined;
  const data = useMemo(
    (): Trace[] => [{ name: result.signal, ...thin(x, y, range), line: { width: 1.2 } }],
    [result.signal, x, y, range],
  );
  const layout = useMemo(
    (): PlotLayout => ({
      showlegend: false,
      margin: { t: 12, r: 40 },
      xaxis: { title },
      yaxis: { title: axisTitle("Power", "dBm") },
    }),
    [title],
  );
  return (
    <Frame
      result={result}
      facts={FACTS}
      more={[["Resolution", formatMeasure(result.resolution, "Hz", 3)]]}
      tools={<Segmented label="Axis" value={axis} options={AXES} onChange={setAxis} />}
    >
      <Plot
        name={name}
        data={data}
        layout={layout}
        zoomKey={axis}
        onZoom={(across) => setZoom({ axis, range: across })}
        columns={() => columnsOf(result)}
      />
    </Frame>
  );
}
