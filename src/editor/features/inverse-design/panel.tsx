import "../trials/trials.css";
import "../wave/wave.css";
import "./inverse-design.css";
import { Check, Download, Pause, Play, RotateCcw } from "lucide-react";
import { type ReactElement, Suspense, useCallback, useMemo, useRef } from "react";
import { INVERSE_DEFAULTS, type InverseSettings } from "../../../analyses/wave/inverse-settings.ts";
import type { InverseResult, Shapes } from "../../../analyses/wave/result.ts";
import { own } from "../../../design/names.ts";
import { error } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import { Scope } from "../../../design/scope.ts";
import type { Estimate } from "../../../device/wave/estimate.ts";
import { cancelRun, startRun, useRuns } from "../../engine/runs.ts";
import { Plot } from "../../plot/plot.tsx";
import { ErrorOverlay } from "../../results/problem-list.tsx";
import { useRunKey } from "../../results/run-key.ts";
import { attempt } from "../../state/messages.ts";
import { solveAlike, useSolvedDesign } from "../../state/solved-design.ts";
import { Boundary } from "../../ui/boundary.tsx";
import { Button, IconButton } from "../../ui/button.tsx";
import { Empty } from "../../ui/layout.tsx";
import { useInspection } from "../wave/inspections.ts";
import { EstimateNote, MetricList, RunningNote, Warnings } from "../wave/status.tsx";
import { shapeFigure } from "./figures.ts";
import { useOutcome } from "./kept.ts";
import { solveOf } from "./model.ts";
import { ResultPages } from "./pages.tsx";
import { applyBest, exportBest, isAbout, isApplied, resume } from "./run.ts";

/** A faulty count is reported by the run. */
function stepsOf({ parameters }: Design, { steps = INVERSE_DEFAULTS.steps }: InverseSettings): number {
  try {
    return new Scope(parameters).number(steps, "", "Steps");
  } catch {
    return 0;
  }
}

/** Drawing the geometry again for one variable's derivative costs about this share of a solve. */
const REDRAW = 0.15;

/** A step is a solve and its adjoint at each of the objective's wavelengths. The band is solved before and after. */
function estimateOfRun(
  solve: Estimate,
  steps: number,
  { wavelengths, variables }: InverseSettings,
): Estimate {
  const solves = (steps + 1) * (wavelengths?.length ?? 1) + 2 * solve.solves;
  const derivatives = (steps + 1) * REDRAW * variables.length;
  return { ...solve, solves, seconds: (solve.seconds * (solves + derivatives)) / solve.solves };
}

function Start({ name, map, estimate }: { name: string; map: Shapes; estimate: Estimate }): ReactElement {
  const figure = useMemo(() => shapeFigure(undefined, map, "Start", estimate.bounds), [map, estimate]);
  return (
    <Suspense>
      <Plot name={`${name} geometry`} {...figure} />
    </Suspense>
  );
}

function Figures({ result, status }: { result: InverseResult; status?: string }): ReactElement {
  const { history, best } = result.state;
  const { gradient_error: gradientError, objective_fine: fine } = result.metrics;
  const metrics = {
    "Objective at start": history[0].objective,
    [`Best, at step ${best.step}`]: history[best.step].objective,
    ...(fine !== undefined && { "On a finer grid": fine }),
    ...(gradientError !== undefined && { "Gradient's error": gradientError }),
  };
  return (
    <>
      {status && (
        <p role="status" className="hint">
          {status}
        </p>
      )}
      <MetricList metrics={metrics} />
    </>
  );
}

export default function InversePanel({ name }: { name: string }): ReactElement {
  const design = useSolvedDesign();
  const settings = (own(design.analyses, name) ?? {}) as InverseSettings;
  const { inspection } = useInspection(solveOf(design, settings));
  const run = useRuns(({ runs }) => runs.get(name));
  const isRunning = run?.status === "running";
  const shown = useOutcome(name);
  const result = shown?.result;
  const [steps, done] = [stepsOf(design, settings), (result?.state.history.length ?? 1) - 1];
  const isCurrent = result !== undefined && isAbout(shown!.design, design, name, result);
  const canResume = isCurrent && done < steps && result.ended !== "converged";
  const applied = result !== undefined && isApplied(design, result);
  const wasApplied = applied && !isRunning && result.state.best.step > 0;
  const isDue = result !== undefined && !applied && !isRunning;
  const preview = inspection?.preview;
  const refusal = preview?.estimate.refusal;
  const faults = [
    ...(inspection?.errors ?? []),
    ...(refusal ? [error("too-large", `It cannot be solved: ${refusal}`)] : []),
  ];
  const lack = !settings.variables?.length
    ? "Choose what to vary, in the form."
    : !settings.terms?.length
      ? "Add a term to the objective."
      : undefined;
  const canStart = preview !== undefined && faults.length === 0 && lack === undefined;

  function describe(): string | undefined {
    if (isRunning) return undefined;
    if (!isCurrent) return "The design has changed since this run.";
    const taken = done === 1 ? "1 step" : `${done} steps`;
    if (result.ended === "converged") return `Converged after ${taken}.`;
    return result.ended || done >= steps ? `Finished ${taken}.` : `Paused at step ${done} of ${steps}.`;
  }

  // One button changes its job, so that it keeps the focus.
  const main = isRunning
    ? { icon: Pause, children: "Pause", onClick: () => cancelRun(name) }
    : canResume
      ? { icon: Play, children: "Resume", onClick: () => resume(shown!.design, name, result) }
      : {
          icon: Play,
          children: result ? "Start again" : "Optimise",
          disabled: !canStart,
          onClick: () => startRun(name),
        };

  const button = useRef<HTMLButtonElement>(null);
  // It waits a moment, for the button to follow what was being typed.
  const press = useCallback(() => void setTimeout(() => button.current?.click()), []);
  useRunKey(isRunning ? undefined : press);

  return (
    <div className="run-frame wave-panel" data-status={run?.status}>
      <div className="view">
        <Warnings result={result} />
        <Boundary name="The result" retryOn={result ?? preview}>
          {result && <ResultPages name={name} design={shown!.design} result={result} isRunning={isRunning} />}
          {!result && preview?.map && <Start name={name} map={preview.map} estimate={preview.estimate} />}
          {!result && !preview && <Empty>Inverse design improves the cell of a 2D solve.</Empty>}
        </Boundary>
        <ErrorOverlay
          errors={
            faults.length > 0 ? faults : run && (solveAlike(run.asked, design) || isCurrent) ? run.errors : []
          }
        />
      </div>
      <div className="wave-side" data-region>
        <div className="inline inverse-buttons">
          <Button
            tone={!isRunning && (canResume || !isCurrent) ? "primary" : "plain"}
            ref={button}
            {...main}
          />
          {!isRunning && canResume && (
            <IconButton
              icon={RotateCcw}
              label="Start again"
              disabled={!canStart}
              onClick={() => startRun(name)}
            />
          )}
        </div>
        {isRunning && <RunningNote progress={run.progress} />}
        {!isRunning && canStart && (canResume || !isCurrent) && (
          <EstimateNote
            estimate={estimateOfRun(preview.estimate, canResume ? steps - done : steps, settings)}
          />
        )}
        <div className="scroll grow">
          {lack && <p className="wave-caution">{lack}</p>}
          {result && <Figures result={result} status={describe()} />}
          {!wasApplied && (
            <p className="hint">The design and its link change only when you apply the best.</p>
          )}
        </div>
        <small>2D approximates 3D.</small>
        <div className="inline inverse-buttons">
          <Button
            icon={Check}
            tone={isDue && !canResume ? "primary" : "plain"}
            disabled={!isDue}
            title="Writes the best values into the design's parameters"
            onClick={() => attempt(() => applyBest(result!))}
          >
            {wasApplied ? "Applied" : "Apply best"}
          </Button>
          <Button
            icon={Download}
            aria-label="Export the best as GDS"
            title="Export the best as GDS"
            disabled={!result}
            onClick={() => attempt(() => exportBest(shown!.design, result!))}
          >
            GDS
          </Button>
        </div>
      </div>
    </div>
  );
}
