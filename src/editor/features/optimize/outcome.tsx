import type { ReactElement } from "react";
import { type OptimizeResult, describeGoal, describeSegment } from "../../../analyses/optimize/result.ts";
import { formatMeasure, formatNumber } from "../../../design/format-number.ts";
import { formatCount } from "../../../design/limits.ts";
import { useRuns } from "../../engine/runs.ts";
import { DataTable } from "../../ui/layout.tsx";
import { withUnit } from "../metrics/picker.tsx";
import { ApplyButtons } from "../trials/apply.tsx";
import { elementLabel } from "../trials/fields.tsx";

function verdictOf({ met, goals, mask }: OptimizeResult, running: boolean): string {
  if (running || (mask.length === 0 && goals.every(({ value }) => value === null) && met))
    return running ? "Best so far" : "Best found";
  return met ? "Goals met" : "Goals not met";
}

/** The best values, and the choice of what to do with them. */
export function Outcome({ name, result }: { name: string; result: OptimizeResult }): ReactElement {
  const running = useRuns(({ runs }) => runs.get(name)?.status === "running");
  return (
    <div className="trial-side">
      <p className="inline">
        <b className={`grow ${running || result.met ? "" : "trial-missed"}`}>{verdictOf(result, running)}</b>
        <small>{formatCount(result.evaluations)} tried</small>
      </p>
      <ul className="trial-facts scroll" aria-label="Best values" tabIndex={0}>
        {result.variables.map(({ target, unit, start, best }) => (
          <li
            key={target}
            title={`${target}: from ${formatNumber(start ?? NaN)} to ${formatMeasure(best, unit, 10)}`}
          >
            <span>{target}</span> <span>{formatMeasure(best, unit, 5)}</span>
          </li>
        ))}
      </ul>
      <ApplyButtons
        analysis={name}
        values={result.variables.map(({ target, setting }) => [target, setting])}
      />
    </div>
  );
}

/** Before and after, for each goal, each segment of the mask and each variable. */
export function Comparison({ result: { goals, mask, variables } }: { result: OptimizeResult }): ReactElement {
  const figure = (value: number | null, digits = 7): string => formatNumber(value ?? NaN, digits);
  const judged = (text: string, met: boolean): ReactElement => (
    <span className={met ? undefined : "trial-missed"}>{met ? text : `${text} ✗`}</span>
  );
  const margin = (decibels: number): string =>
    `${figure(Math.abs(decibels), 2)} dB ${decibels < 0 ? "out" : "in"}`;
  const rows = [
    ...goals.map((goal) => [
      withUnit(goal.metric, goal.unit),
      describeGoal(goal),
      figure(goal.before),
      judged(figure(goal.after), goal.met),
    ]),
    ...mask.map((segment) => [
      elementLabel(segment.element),
      describeSegment(segment),
      margin(segment.margin_before),
      judged(margin(segment.margin_after), segment.margin_after >= 0),
    ]),
    ...variables.map(({ target, unit, min, max, start, best }) => [
      withUnit(target, unit),
      `${figure(min)} to ${figure(max)}`,
      figure(start),
      figure(best) + (best === min || best === max ? ", on its bound" : ""),
    ]),
  ];
  return (
    <div className="trial-table comparison" role="group" aria-label="Before and after" tabIndex={0}>
      <DataTable columns={["Of", "Wanted", "Before", "After"]} rows={rows} />
    </div>
  );
}
