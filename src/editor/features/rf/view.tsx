import { type ReactElement, useMemo } from "react";
import type { RfMetrics } from "../../../analyses/rf/metrics.ts";
import { sDataOfRf } from "../../../analyses/rf/response.ts";
import type { RfResult } from "../../../analyses/rf/rf.ts";
import type { RfSettings } from "../../../analyses/rf/settings.ts";
import { formatMeasure } from "../../../design/format-number.ts";
import type { Column } from "../../../formats/csv.ts";
import type { ViewProps } from "../../extensions.ts";
import { Plot } from "../../plot/plot.tsx";
import { toast } from "../../state/messages.ts";
import { usePlotOption } from "../../state/plot-options.ts";
import { edit } from "../../state/store.ts";
import { Segmented } from "../../ui/choice.tsx";
import { download, fileStem } from "../../ui/download.ts";
import { FigureList, type FigureRow, WithFigures } from "../../ui/figures.tsx";
import { Empty } from "../../ui/layout.tsx";
import { MenuItem } from "../../ui/menu.tsx";
import { lineFigure, smithFigure } from "./figure.ts";

const QUANTITIES = [
  { value: "dB", label: "dB" },
  { value: "phase", label: "Phase" },
  { value: "smith", label: "Smith" },
] as const;
const CHOICES = QUANTITIES.map(({ value }) => value);

function metricRows(metrics: RfMetrics, names: Partial<Record<keyof RfMetrics, string>>): FigureRow[] {
  return Object.entries(names).flatMap(([name, label]): FigureRow[] => {
    const value = metrics[name as keyof RfMetrics];
    if (value === undefined) return [];
    if (value === null) return [[label, "—"]];
    const fixed = (Number(value.toFixed(2)) + 0).toFixed(2).replace("-", "−");
    return [
      [
        label,
        name.endsWith("_hz")
          ? formatMeasure(value, "Hz", 4)
          : `${fixed} ${name.endsWith("_db") ? "dB" : "ps"}`,
      ],
    ];
  });
}

const partsOf = ({ frequency, s }: RfResult): Column[] => [
  { title: "Frequency (Hz)", values: frequency },
  ...Object.entries(s).flatMap(([name, { re, im }]) => [
    { title: `${name} real`, values: re },
    { title: `${name} imaginary`, values: im },
  ]),
];

async function saveTouchstone(name: string, result: RfResult): Promise<void> {
  const { writeSData } = await import("../../../formats/s-data/write.ts");
  const { data, problems } = sDataOfRf(result);
  download(
    `${fileStem(name)}.s${data.ports.length}p`,
    writeSData(data, "touchstone-1").text,
    "application/octet-stream",
  );
  for (const { message } of problems) toast(message);
}

export function RfView({ name, design, settings, result }: ViewProps<RfSettings, RfResult>): ReactElement {
  const [quantity, setQuantity] = usePlotOption(name, "quantity", "dB", CHOICES);
  const { reading, metrics, frequency } = result;
  const figure = useMemo(
    () =>
      result.reading &&
      (quantity === "smith" ? smithFigure(result) : lineFigure(result, quantity, settings.spacing === "log")),
    [result, quantity, settings.spacing],
  );
  if (!figure || !reading)
    return <Empty>Wire an RF port to the electrical network, and its S parameters appear here.</Empty>;
  const mark = (at: number | undefined): void => edit((draft) => void (draft.analyses[name].at = at));
  const atMarker = {
    return_loss_db: "Return loss",
    transmission_db: "Transmission",
    group_delay_ps: "Group delay",
  };
  const inRange = {
    bandwidth_hz: "Bandwidth",
    peak_transmission_db: "Peak",
    peak_frequency_hz: "Peak at",
    worst_return_loss_db: "Least return loss",
  };
  const figures = (
    <>
      <FigureList
        title={`At the marker, ${formatMeasure(reading.at, "Hz", 4)}`}
        rows={metricRows(metrics, atMarker)}
      />
      <FigureList title="In the range" rows={metricRows(metrics, inRange)} />
    </>
  );
  const bar = <Segmented label="Quantity" value={quantity} options={QUANTITIES} onChange={setQuantity} />;
  return (
    <WithFigures bar={bar} figures={figures}>
      <Plot
        name={name}
        {...figure}
        zoomKey={[quantity, settings.spacing, frequency[0], frequency.at(-1)].join()}
        columns={quantity === "smith" ? () => partsOf(result) : undefined}
        onClick={({ pointIndex }) => mark(frequency[pointIndex])}
        exports={
          <MenuItem
            detail="The whole matrix, against 50 Ω."
            onSelect={() => saveTouchstone(design.name, result)}
          >
            Touchstone
          </MenuItem>
        }
      />
    </WithFigures>
  );
}
