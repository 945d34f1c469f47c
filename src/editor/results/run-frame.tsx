import { Play, Square } from "lucide-react";
import { type ReactElement, type ReactNode, useCallback, useEffect, useLayoutEffect, useRef } from "react";
import type { Progress } from "../../analyses/types.ts";
import type { Design } from "../../design/schema.ts";
import { describeKeys } from "../actions/keys.ts";
import { cancelRun, startRun, useRuns } from "../engine/runs.ts";
import type { AnalysisUi } from "../extensions.ts";
import { solveAlike, useSolvedDesign } from "../state/solved-design.ts";
import { Boundary } from "../ui/boundary.tsx";
import { Button } from "../ui/button.tsx";
import { passFocusOn } from "../ui/focus.ts";
import { Empty } from "../ui/layout.tsx";
import { ErrorOverlay, ProblemList } from "./problem-list.tsx";
import { RUN, useRunKey } from "./run-key.ts";

/** It fades in after a moment, so that quick runs show nothing. */
export function RunProgress({
  progress,
  onCancel,
}: {
  progress?: Omit<Progress, "partial">;
  onCancel: () => void;
}): ReactElement {
  return (
    <div className="run-progress inline">
      <progress aria-label="Progress" value={progress?.fraction} />
      <span className="hint">{progress?.message}</span>
      <Button icon={Square} onClick={onCancel}>
        Cancel
      </Button>
    </div>
  );
}

function isStale(asked: Design | undefined, design: Design, name: string, { reads }: AnalysisUi): boolean {
  if (!asked || !reads) return !solveAlike(asked, design);
  return (
    asked.analyses[name] !== design.analyses[name] || reads.some((field) => asked[field] !== design[field])
  );
}

interface RunFrameProps {
  name: string;
  ui: AnalysisUi;
  /** At the far end of the row of the Run button, such as the tabs of the view. */
  tools?: ReactNode;
  /** Shown until there is a result, in place of the analysis's summary. */
  preview?: ReactNode;
}

/** Runs an analysis on request, or after each edit if it is live, and shows how that goes around its view. */
export function RunFrame({ name, ui, tools, preview }: RunFrameProps): ReactElement {
  const design = useSolvedDesign();
  const run = useRuns(({ runs }) => runs.get(name));
  const live = typeof ui.live === "function" ? ui.live(design, design.analyses[name]) : ui.live;
  const running = run?.status === "running";
  const stale = isStale(run?.asked, design, name, ui);

  useEffect(() => {
    if (live && isStale(useRuns.getState().runs.get(name)?.asked, design, name, ui)) startRun(name);
  }, [ui, live, name, design]);

  const canRun = !running && (!live || run?.status !== "done");
  const start = useCallback(() => startRun(name), [name]);
  useRunKey(canRun ? start : undefined);
  const bar = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => passFocusOn(bar.current!), [running]);

  const { View } = ui;
  const shown = run?.shown;
  const warnings = shown?.result.problems.filter(({ severity }) => severity === "warning") ?? [];
  // The faults of a design that has since been edited may be gone.
  const errors = stale && !live ? [] : (run?.errors ?? []);
  const state =
    run?.status === "cancelled"
      ? "Cancelled."
      : stale && shown && !live
        ? "The design has changed since this run."
        : "";
  return (
    <div className={`run-frame ${live ? "live" : ""}`} data-status={run?.status} data-region>
      <div ref={bar} className="run-bar inline">
        {running && <RunProgress progress={run.progress} onCancel={() => cancelRun(name)} />}
        {canRun && (
          <Button
            tone={stale ? "primary" : "plain"}
            icon={Play}
            title={`Run (${describeKeys(RUN.keys![0])})`}
            onClick={start}
          >
            Run
          </Button>
        )}
        {!running && <span className="hint">{state}</span>}
        {tools}
      </div>
      {warnings.length > 0 && (
        <details className="run-warnings">
          <summary>
            {warnings.length === 1
              ? warnings[0].message
              : `${warnings.length} warnings: ${warnings[0].message}`}
          </summary>
          <ProblemList problems={warnings} />
        </details>
      )}
      <div className="view">
        {shown && View && (
          <Boundary name="The result" retryOn={shown}>
            <View name={name} settings={shown.design.analyses[name]} {...shown} />
          </Boundary>
        )}
        {!shown && (preview ?? (!(running && live) && <Empty>{ui.summary}</Empty>))}
        <ErrorOverlay errors={errors} />
      </div>
    </div>
  );
}
