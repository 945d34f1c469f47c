import { Play, Square } from "lucide-react";
import type { ReactElement, Ref } from "react";
import type { AnalysisResult } from "../../../analyses/types.ts";
import { formatNumber } from "../../../design/format-number.ts";
import { formatCount } from "../../../design/limits.ts";
import { own } from "../../../design/names.ts";
import { type Estimate, describeEstimate } from "../../../device/wave/estimate.ts";
import { type Run, cancelRun } from "../../engine/runs.ts";
import { ProblemList } from "../../results/problem-list.tsx";
import { Button } from "../../ui/button.tsx";
import { FigureList } from "../../ui/figures.tsx";
import { type SolveState, solve } from "./solving.ts";

export const RunningNote = ({ progress }: Pick<Run, "progress">): ReactElement => (
  <div className="wave-progress">
    <progress aria-label="Progress" value={progress?.fraction} />
    <small title={progress?.message}>{progress?.message ?? "Starting…"}</small>
  </div>
);

export const EstimateNote = ({ estimate }: { estimate: Estimate }): ReactElement => (
  <small
    className="wave-estimate"
    title={`The time and the memory on one core. ${formatCount(estimate.unknowns)} unknowns in ${estimate.cells.join(" × ")} cells. It may be out by a factor of two or three.`}
  >
    {describeEstimate(estimate).replace("about", "About")}
  </small>
);

interface SolveButtonProps {
  name: string;
  state: SolveState;
  /** There is no result for the device as it stands. */
  isDue: boolean;
  hasResult: boolean;
  ref?: Ref<HTMLButtonElement>;
}

/** The button that starts or stops a solve, over its estimate or its progress. */
export function SolveButton({ name, state, isDue, hasResult, ref }: SolveButtonProps): ReactElement {
  const { inspection, run, canSolve } = state;
  if (run?.status === "running") {
    return (
      <>
        <Button ref={ref} icon={Square} onClick={() => cancelRun(name)}>
          Cancel
        </Button>
        <RunningNote progress={run.progress} />
      </>
    );
  }
  const estimate = inspection?.errors.length === 0 ? inspection.preview?.estimate : undefined;
  return (
    <>
      <Button
        ref={ref}
        tone={isDue ? "primary" : "plain"}
        icon={Play}
        disabled={!canSolve}
        onClick={() => solve(name, inspection!)}
      >
        {hasResult ? "Solve again" : "Solve"}
      </Button>
      {estimate && <EstimateNote estimate={estimate} />}
    </>
  );
}

export function Warnings({ result }: { result?: Pick<AnalysisResult, "problems"> }): ReactElement | null {
  const warnings = result?.problems.filter(({ severity }) => severity === "warning") ?? [];
  if (warnings.length === 0) return null;
  return (
    <details className="run-warnings">
      <summary>
        {warnings.length > 1 && `${warnings.length} warnings: `}
        {warnings[0].message}
      </summary>
      <ProblemList problems={warnings} />
    </details>
  );
}

/** A list is given by its least and its greatest. */
function textOf(value: AnalysisResult["metrics"][string]): string {
  const all = [value ?? NaN].flat();
  const ends = [Math.min(...all), Math.max(...all)].map((end) => formatNumber(end, all.length > 1 ? 3 : 4));
  return [...new Set(ends)].join(" to ");
}

export const MetricList = ({ metrics, units }: Pick<AnalysisResult, "metrics" | "units">): ReactElement => (
  <FigureList
    rows={Object.entries(metrics).map(([name, value]) => [
      name,
      `${textOf(value)} ${own(units, name) ?? ""}`.trim(),
    ])}
  />
);
