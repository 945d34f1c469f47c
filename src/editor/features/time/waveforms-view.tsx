import { type ReactElement, useMemo, useState } from "react";
import type { TransientSettings } from "../../../analyses/time/schema.ts";
import type { TransientResult, Waveforms } from "../../../analyses/time/transient.ts";
import { formatMeasure } from "../../../design/format-number.ts";
import { formatCount } from "../../../design/limits.ts";
import type { Column } from "../../../formats/csv.ts";
import { extent } from "../../../numerics/order.ts";
import type { ViewProps } from "../../extensions.ts";
import { type PlotLayout, type Trace, axisTitle, seriesLine } from "../../plot/figure.ts";
import { Plot, type Zoom } from "../../plot/plot.tsx";
import { usePlotOption } from "../../state/plot-options.ts";
import { Checkbox, Segmented } from "../../ui/choice.tsx";
import { Frame, scaleFor } from "./frame.tsx";
import { thin } from "./thin.ts";

type Quantity = keyof Waveforms;

const QUANTITIES: Readonly<Record<Quantity, [string, string]>> = {
  power: ["Power", "W"],
  phase: ["Phase", "rad"],
  chirp: ["Chirp", "Hz"],
  current: ["Current", "A"],
  voltage: ["Voltage", "V"],
};
const ALL = Object.keys(QUANTITIES) as Quantity[];

const largestOf = (values: Float64Array): number =>
  values.reduce((most, value) => (Math.abs(value) > most ? Math.abs(value) : most), 0);

/** Where there is next to no light, phase and chirp mean nothing, and are left out. */
function shownOf(waveforms: Waveforms, quantity: Quantity): Float64Array | undefined {
  const { power, [quantity]: values } = waveforms;
  if (!power || quantity === "power") return values;
  const floor = 1e-5 * largestOf(power);
  return values?.map((value, k) => (power[k] > floor ? value : NaN));
}

/** The curves of one quantity, in the unit that suits them. */
function curvesOf(
  { signals }: TransientResult,
  quantity: Quantity,
): { curves: { name: string; place: number; y: Float64Array }[]; axis: PlotLayout["yaxis"] } {
  const found = Object.entries(signals).flatMap(([name, waveforms], k) => {
    const y = shownOf(waveforms, quantity);
    return y ? { name, place: k, y } : [];
  });
  const [title, base] = QUANTITIES[quantity];
  const largest = Math.max(quantity === "chirp" ? 2e3 : 0, ...found.map(({ y }) => largestOf(y)));
  const { unit, factor } = quantity === "phase" ? { unit: base, factor: 1 } : scaleFor(largest, base);
  // Rounding to nine digits keeps a flat curve flat.
  const grain = largest > 0 ? 10 ** (Math.floor(Math.log10(largest * factor)) - 9) : 1;
  const curves = found.map((curve) => ({
    ...curve,
    y: curve.y.map((value) => Math.round((value * factor) / grain) * grain),
  }));
  return {
    curves,
    axis: { title: axisTitle(title, unit), rangemode: quantity === "power" ? "tozero" : "normal" },
  };
}

/** The extremes of each curve that is drawn. */
const readingsOf = ({ signals }: TransientResult, quantity: Quantity): [string, string][] =>
  Object.entries(signals).flatMap(([name, waveforms]) => {
    const values = shownOf(waveforms, quantity)?.filter(Number.isFinite);
    if (!values?.length) return [];
    const { low, high } = extent(values);
    const text = (value: number): string =>
      formatMeasure(Math.abs(value) < 1e-9 * (high - low) ? 0 : value, QUANTITIES[quantity][1], 3);
    return [
      [`${name} max`, text(high)],
      [`${name} min`, text(low)],
    ] as [string, string][];
  });

const columnsOf = ({ time, signals }: TransientResult): Column[] => [
  { title: "Time (s)", values: time },
  ...Object.entries(signals).flatMap(([name, waveforms]) =>
    ALL.flatMap((quantity) =>
      waveforms[quantity]
        ? { title: `${name}: ${quantity} (${QUANTITIES[quantity][1]})`, values: waveforms[quantity] }
        : [],
    ),
  ),
];

export default function WaveformsView({
  name,
  result,
}: ViewProps<TransientSettings, TransientResult>): ReactElement {
  const offered = ALL.filter((quantity) =>
    Object.values(result.signals).some((waveforms) => waveforms[quantity]),
  );
  const [quantity, setQuantity] = usePlotOption<Quantity>(name, "quantity", offered[0], offered);
  const [wantsVoltage, setWantsVoltage] = usePlotOption<boolean>(name, "with_voltage", true);
  const canStack = quantity !== "voltage" && offered.includes("voltage");
  const stacked = canStack && wantsVoltage;
  const [range, setRange] = useState<Zoom["x"]>();

  const { x, rows, layout } = useMemo(() => {
    const { unit, factor } = scaleFor(result.duration, "s");
    const [main, below] = [curvesOf(result, quantity), stacked ? curvesOf(result, "voltage") : undefined];
    const full: PlotLayout = {
      showlegend: true,
      margin: { t: 24, r: 10 },
      // The axis has its full length from the start, so that a run fills it as it streams.
      xaxis: {
        title: axisTitle("Time", unit),
        anchor: below ? "y2" : "y",
        autorangeoptions: { include: [0, result.duration * factor] } as never,
      },
      yaxis: { ...main.axis, domain: [below ? 0.34 : 0, 1], uirevision: quantity },
      ...(below && {
        yaxis2: {
          title: { text: below.axis!.title!.text!.replace(/^Voltage \((.*)\)$/, "$1") },
          domain: [0, 0.26],
          fixedrange: true,
          nticks: 4,
        },
      }),
    };
    return { x: result.time.map((t) => t * factor), rows: [main.curves, below?.curves ?? []], layout: full };
  }, [result, quantity, stacked]);
  const data = useMemo(
    () =>
      rows.flatMap((curves, row) =>
        curves.map(({ name: label, place, y }): Trace => ({
          name: label,
          ...thin(x, y, range),
          yaxis: row === 0 ? "y" : "y2",
          line: { ...seriesLine(place), width: 1.4 },
        })),
      ),
    [x, rows, range],
  );

  const readings = useMemo(() => readingsOf(result, quantity), [result, quantity]);
  const tools = (
    <>
      <Segmented
        label="Quantity"
        value={quantity}
        options={offered.map((value) => ({ value, label: QUANTITIES[value][0] }))}
        onChange={setQuantity}
      />
      {canStack && (
        <Checkbox checked={wantsVoltage} onChange={setWantsVoltage}>
          Voltages below
        </Checkbox>
      )}
    </>
  );
  return (
    <Frame result={result} tools={tools} readings={readings} more={[["Steps", formatCount(result.steps)]]}>
      <Plot
        name={name}
        data={data}
        layout={layout}
        zoomKey={layout.xaxis!.title!.text}
        onZoom={setRange}
        columns={() => columnsOf(result)}
      />
    </Frame>
  );
}
