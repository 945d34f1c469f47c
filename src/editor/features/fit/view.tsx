import { Check } from "lucide-react";
import { type ReactElement, useMemo, useState } from "react";
import { STATUS_WORDS, describeValue, formatFitted } from "../../../analyses/fit/format.ts";
import type { FitResult, FittedValue } from "../../../analyses/fit/result.ts";
import type { FitSettings } from "../../../analyses/fit/settings.ts";
import { findTarget, withValues } from "../../../components/target.ts";
import { formatNumber } from "../../../design/format-number.ts";
import { problemsOf, quote } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import { useRuns } from "../../engine/runs.ts";
import type { ViewProps } from "../../extensions.ts";
import { Plot } from "../../plot/plot.tsx";
import { attempt, toast } from "../../state/messages.ts";
import { usePlotOption } from "../../state/plot-options.ts";
import { commit, editorState, useEditor } from "../../state/store.ts";
import { Button } from "../../ui/button.tsx";
import { Segmented } from "../../ui/choice.tsx";
import { DataTable, SeverityIcon } from "../../ui/layout.tsx";
import { SHOWN, type Shown, columnsOf, layoutOf, tracesOf } from "./figure.ts";
import "./fit.css";

const SHOWN_VALUES = SHOWN.map(({ value }) => value);
const settingsOf = ({ values }: FitResult): FittedValue["settings"] =>
  values.flatMap(({ settings }) => settings);

function isApplied(design: Design, result: FitResult): boolean {
  try {
    return settingsOf(result).every(
      ([target, value]) => JSON.stringify(findTarget(design, target).value) === JSON.stringify(value),
    );
  } catch (caught) {
    problemsOf(caught);
    return false;
  }
}

function apply(result: FitResult): void {
  const { design } = editorState();
  const cutOff = settingsOf(result).flatMap(([target]) => {
    const { value } = findTarget(design, target);
    return typeof value === "string" && Object.hasOwn(design.parameters, value)
      ? ` ${target} no longer follows ${value}.`
      : [];
  });
  commit(withValues(design, settingsOf(result)));
  toast(`The design now has the fitted values.${cutOff.slice(0, 3).join("")} Undo takes them back.`);
}

const discard = (name: string): void =>
  useRuns.setState(({ runs }) => ({ runs: new Map([...runs].filter(([other]) => other !== name)) }));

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

export function FitView({ name, result, partial }: ViewProps<FitSettings, FitResult>): ReactElement {
  const [shown, setShown] = usePlotOption<Shown>(name, "shown", "fit", SHOWN_VALUES);
  const [zoom, setZoom] = useState<[number, number]>();
  const running = useRuns(({ runs }) => runs.get(name)?.status === "running");
  const applied = useEditor(({ design }) => isApplied(design, result));
  const data = useMemo(() => tracesOf(result, shown, zoom), [result, shown, zoom]);
  const layout = useMemo(() => layoutOf(shown), [shown]);
  return (
    <div className="fit-view">
      <div className="fit-plot">
        <Plot name={name} data={data} layout={layout} columns={() => columnsOf(result)} onZoom={setZoom} />
      </div>
      <div className="fit-values">
        <Segmented label="Shown" value={shown} options={SHOWN} onChange={setShown} />
        <div className="scroll grow">
          <DataTable
            columns={[partial ? "Best so far" : "Fitted", "Value ± 1σ"]}
            rows={result.values.map((value) => rowOf(value, result))}
          />
        </div>
        <div className="inline">
          <span className="hint grow">
            Residual {formatNumber(result.metrics.residual_rms_db as number, 2)} dB rms
          </span>
          {!applied && (
            <Button disabled={running} onClick={() => discard(name)}>
              Discard
            </Button>
          )}
          <Button
            tone="primary"
            icon={Check}
            disabled={running || applied}
            onClick={() => attempt(() => apply(result))}
          >
            {applied ? "Applied" : "Apply"}
          </Button>
        </div>
      </div>
    </div>
  );
}
