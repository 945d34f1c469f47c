import { type ReactElement, useMemo } from "react";
import type { EoResponseResult } from "../../../analyses/time/eo-response.ts";
import type { EoResponseSettings } from "../../../analyses/time/schema.ts";
import { formatMeasure } from "../../../design/format-number.ts";
import type { Column } from "../../../formats/csv.ts";
import type { ViewProps } from "../../extensions.ts";
import { type PlotLayout, type Trace, axisTitle, seriesColour } from "../../plot/figure.ts";
import { Plot } from "../../plot/plot.tsx";
import { usePlotOption } from "../../state/plot-options.ts";
import { Segmented } from "../../ui/choice.tsx";
import { Empty } from "../../ui/layout.tsx";
import { type Fact, Frame, scaleFor } from "./frame.tsx";

const FACTS: readonly Fact[] = [
  ["Bandwidth", "bandwidth_hz", "where |H| has fallen to 1/√2"],
  ["Gain at DC", "dc_gain"],
  ["Peaking", "peaking_db"],
  ["Peak at", "peak_frequency_hz"],
];

const QUANTITIES = ["Magnitude", "Phase"] as const;
type Quantity = (typeof QUANTITIES)[number];
const HALF_POWER = -10 * Math.log10(2);
/** Nulls would otherwise stretch the axis. */
const FLOOR = -50;

function degrees({ re, im }: EoResponseResult["response"]): Float64Array {
  let before = 0;
  return re.map((x, k) => {
    const angle = (Math.atan2(im[k], x) * 180) / Math.PI;
    return (before = k === 0 ? angle : angle - 360 * Math.round((angle - before) / 360));
  });
}

function figureOf(
  { frequency, response, reference, metrics, source, signal }: EoResponseResult,
  quantity: Quantity,
): { data: Trace[]; layout: PlotLayout } {
  const { unit, factor } = scaleFor(frequency[frequency.length - 1], "Hz");
  const decibels = response.re.map((x, k) => 20 * Math.log10(Math.hypot(x, response.im[k]) / reference));
  const isMagnitude = quantity === "Magnitude";
  const data: Trace[] = [
    {
      name: `${source} → ${signal}`,
      x: frequency.map((f) => f * factor),
      y: isMagnitude ? decibels : degrees(response),
    },
  ];
  const layout: PlotLayout = {
    showlegend: false,
    margin: { t: 12, r: 40 },
    xaxis: { title: axisTitle("Frequency", unit) },
    yaxis: isMagnitude
      ? { title: axisTitle("Response", "dB"), autorangeoptions: { clipmin: FLOOR } }
      : { title: axisTitle("Phase", "°") },
  };
  const bandwidth = metrics.bandwidth_hz as number | null;
  if (!isMagnitude || bandwidth === null) return { data, layout };
  const colour = seriesColour(1);
  data.push({
    x: [bandwidth * factor],
    y: [HALF_POWER],
    mode: "text+markers" as never,
    text: [` ${formatMeasure(bandwidth, "Hz", 3)}`],
    textposition: "top right",
    marker: { color: colour, size: 7 },
    hoverinfo: "skip",
  });
  layout.shapes = [
    {
      type: "line",
      xref: "paper",
      x0: 0,
      x1: 1,
      y0: HALF_POWER,
      y1: HALF_POWER,
      line: { color: colour, width: 1, dash: "dot" },
    },
  ];
  return { data, layout };
}

const columnsOf = ({ frequency, response, unit }: EoResponseResult): Column[] => [
  { title: "Frequency (Hz)", values: frequency },
  { title: `Magnitude (${unit})`, values: response.re.map((x, k) => Math.hypot(x, response.im[k])) },
  { title: "Phase (°)", values: degrees(response) },
];

export default function ResponseView({
  name,
  result,
}: ViewProps<EoResponseSettings, EoResponseResult>): ReactElement {
  const [quantity, setQuantity] = usePlotOption<Quantity>(name, "quantity", "Magnitude", QUANTITIES);
  const { data, layout } = useMemo(() => figureOf(result, quantity), [result, quantity]);
  if (result.reference === 0)
    return (
      <Empty>
        There is no response to draw. For a phase modulator, choose an optical signal and its phase.
      </Empty>
    );
  return (
    <Frame
      result={result}
      facts={FACTS}
      tools={<Segmented label="Show" value={quantity} options={QUANTITIES} onChange={setQuantity} />}
    >
      <Plot
        name={name}
        data={data}
        layout={layout}
        zoomKey={`${quantity} ${layout.xaxis!.title!.text}`}
        columns={() => columnsOf(result)}
      />
    </Frame>
  );
}
