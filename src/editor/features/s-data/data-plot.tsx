import { type ReactElement, Suspense, useCallback, useMemo, useState } from "react";
import { wavesOf } from "../../../components/s-data-table.ts";
import { C0 } from "../../../design/constants.ts";
import type { StoredSData } from "../../../design/data-schema.ts";
import { bandOf } from "../../../design/band.ts";
import type { SDataCurves } from "../../../formats/s-data/preview.ts";
import { isOptical } from "../../../formats/s-data/properties.ts";
import { type PlotLayout, type Trace, axisTitle, seriesLine } from "../../plot/figure.ts";
import { Plot } from "../../plot/plot.tsx";
import { Segmented, Select } from "../../ui/choice.tsx";
import { Empty } from "../../ui/layout.tsx";
import { useAsync } from "../../ui/use-async.ts";
import { exportData } from "../exports/export.ts";
import { SDataExports } from "../exports/menu-items.tsx";
import { waveLabel } from "./wave-table.tsx";
import { previewWorker } from "./worker.ts";

type Quantity = "dB" | "Phase";

function figureOf(
  data: StoredSData,
  { frequency, curves }: SDataCurves,
  quantity: Quantity,
): { traces: Trace[]; layout: PlotLayout } {
  const optical = isOptical(bandOf(frequency));
  const x = frequency.map((f) => (optical ? (1e3 * C0) / f : f / 1e9));
  const waves = wavesOf(data.ports);
  return {
    traces: curves
      .toSorted((a, b) => waves.indexOf(a.to) - waves.indexOf(b.to))
      .map(({ to, decibels, phase }, i) => ({
        type: "scatter",
        mode: x.length > 12 ? "lines" : "lines+markers",
        name: `to ${waveLabel(data, to)}`,
        x,
        y: quantity === "dB" ? decibels : phase,
        line: seriesLine(i),
      })),
    layout: {
      showlegend: true,
      hovermode: "x unified",
      xaxis: { title: optical ? axisTitle("Wavelength", "nm") : axisTitle("Frequency", "GHz") },
      yaxis: {
        title: quantity === "dB" ? axisTitle("Transmission", "dB") : axisTitle("Phase in a circuit", "rad"),
        hoverformat: ".4~g",
      },
    },
  };
}

/** With the data that they are of, which is older than `data` until the worker has answered. */
function useCurves(data: StoredSData, input: string): (SDataCurves & { data: StoredSData }) | undefined {
  const load = useCallback(
    async () => ({ data, ...(await previewWorker.call((api) => api.curvesFrom(data, input))) }),
    [data, input],
  );
  return useAsync(load).value;
}

/** The samples that leave one wave of the data. */
export function DataPlot({ name, data }: { name: string; data: StoredSData }): ReactElement {
  const waves = wavesOf(data.ports);
  const [chosen, setInput] = useState("");
  const [quantity, setQuantity] = useState<Quantity>("dB");
  const input = waves.includes(chosen) ? chosen : waves[0];
  const figure = useCurves(data, input);
  const drawn = useMemo(() => figure && figureOf(figure.data, figure, quantity), [figure, quantity]);
  return (
    <>
      <div className="inline">
        <Segmented<Quantity>
          label="Quantity"
          value={quantity}
          options={["dB", "Phase"]}
          onChange={setQuantity}
        />
        <span className="hint">from</span>
        <div>
          <Select
            label="Input"
            value={input}
            options={waves.map((value) => ({ value, label: waveLabel(data, value) }))}
            onChange={setInput}
          />
        </div>
      </div>
      <div className="data-plot">
        <Suspense>
          {drawn?.traces.length === 0 && <Empty>The data has no element that leaves this wave.</Empty>}
          {drawn && drawn.traces.length > 0 && (
            <Plot
              name={name}
              data={drawn.traces}
              layout={drawn.layout}
              zoomKey={quantity}
              exports={<SDataExports onExport={(target) => exportData(name, data, target)} />}
            />
          )}
        </Suspense>
      </div>
    </>
  );
}
