import { type ReactElement, useMemo, useState } from "react";
import { STATUS_WORDS, describeValue, formatFitted } from "../../../analyses/fit/format.ts";
import type { FitResult, FittedValue } from "../../../analyses/fit/result.ts";
import type { FitSettings } from "../../../analyses/fit/settings.ts";
import { formatNumber } from "../../../design/format-number.ts";
import { quote } from "../../../design/problem.ts";
import type { ViewProps } from "../../extensions.ts";
import type { Zoom } from "../../plot/figure.ts";
import { Plot } from "../../plot/plot.tsx";
import { useSavedZoom } from "../../plot/view.ts";
import { usePlotOption } from "../../state/plot-options.ts";
import { DataTable, SeverityIcon } from "../../ui/layout.tsx";
import { ApplyButtons } from "../trials/apply.tsx";
import { TabbedRun } from "../trials/panel.tsx";
import { SHOWN, type Shown, columnsOf, layoutOf, tracesOf } from "./figure.ts";
import "./fit.css";

function rowOf(fitted: FittedValue, { problems }: FitResult): ReactElement[] {
  const { target, start, unit, status } = fitted;
  const order = problems.find(
    ({ code, message }) => code === "fringe-order" && message.startsWith(quote(target)),
  );
  const remark = status === "fitted" ? order?.message : `It is ${STATUS_WORDS[status]}.`;
  return [
    <span key="target" title={`${target}, which started at ${formatFitted(start, unit)}`}>
      {target}
    </span>,
    <span key="value" className="inline" title={remark}>
      {remark && <SeverityIcon severity={status === "fitted" ? "note" : "warning"} />}
      {describeValue(fitted)}
    </span>,
  ];
}

function View({ name, result, partial }: ViewProps<FitSettings, FitResult>): ReactElement {
  const [shown] = usePlotOption<Shown>(name, "shown", "fit", SHOWN);
  const saved = useSavedZoom(name, "fit");
  // The three views share their wavelengths, but not their heights.
  const [heights, setHeights] = useState<{ of: Shown; y: Zoom["y"] }>();
  const { x } = saved.zoom;
  const y = heights?.of === shown ? heights.y : undefined;
  const zoom = useMemo(() => ({ x, y }), [x, y]);
  function onZoom(across: Zoom["x"], up: Zoom["y"]): void {
    saved.onZoom(across, undefined);
    setHeights({ of: shown, y: up });
  }
  const data = useMemo(() => tracesOf(result, shown, x), [result, shown, x]);
  const layout = useMemo(() => layoutOf(shown), [shown]);
  return (
    <div className="trial-view">
      <div className="trial-main">
        <Plot
          name={name}
          data={data}
          layout={layout}
          columns={() => columnsOf(result)}
          zoom={zoom}
          onZoom={onZoom}
        />
      </div>
      <div className="trial-side fit-values">
        <div className="scroll grow" role="group" aria-label="Fitted values" tabIndex={0}>
          <DataTable
            columns={[partial ? "Best so far" : "Fitted", "Value ± 1σ"]}
            rows={result.values.map((value) => rowOf(value, result))}
          />
        </div>
        <div className="inline">
          <ApplyButtons analysis={name} values={result.values.flatMap(({ settings }) => settings)} />
          <small title="The root mean square of measured less fitted">
            Residual {formatNumber(result.metrics.residual_rms_db as number, 2)} dB
          </small>
        </div>
      </div>
    </div>
  );
}

export default function FitPanel({ name }: { name: string }): ReactElement {
  const [tab, onTab] = usePlotOption<Shown>(name, "shown", "fit", SHOWN);
  return (
    <TabbedRun
      name={name}
      type="fit"
      View={View}
      tabs={SHOWN}
      labels={{ flat: "No envelope" }}
      tab={tab}
      onTab={onTab}
    />
  );
}
