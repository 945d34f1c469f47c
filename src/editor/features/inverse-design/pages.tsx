import { type ReactElement, type ReactNode, Suspense, useEffect, useMemo, useState } from "react";
import type { InverseResult, Wave2dResult } from "../../../analyses/wave/result.ts";
import { formatNumber } from "../../../design/format-number.ts";
import { messageOf } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import { runOnce } from "../../engine/runs.ts";
import { Plot } from "../../plot/plot.tsx";
import { usePlotOption } from "../../state/plot-options.ts";
import { usePreferences } from "../../state/preferences.ts";
import { Segmented } from "../../ui/choice.tsx";
import { DataTable, Hint } from "../../ui/layout.tsx";
import { FieldPage } from "../wave/field-page.tsx";
import { usePaced } from "../wave/use-paced.ts";
import { historyFigure, shapeFigure, spectraFigure } from "./figures.ts";
import { withBest } from "./run.ts";

interface ResultProps {
  name: string;
  /** The design that was run. */
  design: Design;
  result: InverseResult;
  isRunning: boolean;
}

type PageProps = ResultProps & { tabs: ReactNode };

/** The solve of the best design. A run that was paused has not made it yet, so it is made here. */
function useAfter(
  { design, result, isRunning }: ResultProps,
  isWanted: boolean,
): { after?: Wave2dResult; note?: string } {
  const [solved, setSolved] = useState<{ of: InverseResult; after?: Wave2dResult; note?: string }>();
  const isDue = isWanted && !isRunning && !result.after && solved?.of !== result;
  useEffect(() => {
    if (!isDue) return;
    const stop = new AbortController();
    runOnce(withBest(design, result), result.solve, stop.signal).then(
      (after) => setSolved({ of: result, after: after as Wave2dResult }),
      (caught: unknown) => stop.signal.aborted || setSolved({ of: result, note: messageOf(caught) }),
    );
    return () => stop.abort();
  }, [isDue, design, result]);
  if (result.after) return { after: result.after };
  if (isRunning) return { note: "Pause to see the best so far." };
  return solved?.of === result ? solved : { note: "Solving the best design…" };
}

function ProgressPage({ name, result, isRunning, tabs }: PageProps): ReactElement {
  const history = useMemo(() => historyFigure(result), [result]);
  const shape = useMemo(() => {
    const { start, latest, best } = result.shapes;
    return shapeFigure(
      start,
      isRunning ? latest : best,
      isRunning ? "Latest" : "Best",
      result.before.estimate.bounds,
    );
  }, [result, isRunning]);
  return (
    <>
      <div className="view-bar">{tabs}</div>
      <div className="wave-split">
        <Suspense>
          <Plot name={`${name} geometry`} {...shape} />
          <Plot name={`${name} history`} {...history} />
        </Suspense>
      </div>
    </>
  );
}

function SpectrumPage({
  name,
  result,
  tabs,
  after,
  note,
}: PageProps & ReturnType<typeof useAfter>): ReactElement {
  const dark = usePreferences((preferences) => preferences.dark);
  const [scale, setScale] = usePlotOption<string>(name, "quantity", "Linear", ["Linear", "dB"]);
  const figure = useMemo(
    () => spectraFigure(result, after, scale === "Linear", dark),
    [result, after, scale, dark],
  );
  return (
    <>
      <div className="view-bar">
        {tabs}
        <Segmented label="Scale" value={scale} options={["Linear", "dB"]} onChange={setScale} />
        {note && <Hint>{note}</Hint>}
      </div>
      <Suspense>
        <Plot name={`${name} spectra`} {...figure} />
      </Suspense>
    </>
  );
}

function TablePage({ result: { variables }, tabs }: PageProps): ReactElement {
  const isChecked = variables.some(({ difference }) => difference !== undefined);
  const rows = variables.map(({ parameter, min, max, start, best, gradient, difference }) => [
    parameter,
    `${formatNumber(min)} to ${formatNumber(max)}`,
    formatNumber(start, 5),
    formatNumber(best, 5) + (best === min || best === max ? ", on its bound" : ""),
    ...[gradient, ...(isChecked ? [difference] : [])].map((slope) => formatNumber(slope ?? NaN, 4)),
  ]);
  const columns = [
    "Variable",
    "Limits",
    "Start",
    "Best",
    "First gradient",
    ...(isChecked ? ["By differences"] : []),
  ];
  return (
    <>
      <div className="view-bar">{tabs}</div>
      <div className="trial-table" tabIndex={0} role="group" aria-label="Values of the variables">
        <DataTable columns={columns} rows={rows} />
      </div>
    </>
  );
}

export function ResultPages(newest: ResultProps): ReactElement {
  const props = { ...newest, result: usePaced(newest.result, newest.isRunning) };
  const { name, result } = props;
  const pages = ["Progress", "Spectra", ...(result.before.maps.length > 0 ? ["Field"] : []), "Values"];
  const [page, setPage] = usePlotOption(name, "view", pages[0], pages);
  const { after, note } = useAfter(props, page === "Spectra" || page === "Field");
  const tabs = <Segmented label="View" value={page} options={pages} onChange={setPage} />;
  if (page === "Spectra") return <SpectrumPage {...props} tabs={tabs} after={after} note={note} />;
  if (page === "Values") return <TablePage {...props} tabs={tabs} />;
  if (page === "Progress") return <ProgressPage {...props} tabs={tabs} />;
  const { maps, ports } = after?.maps.length ? after : result.before;
  return (
    <FieldPage
      name={name}
      tabs={tabs}
      maps={maps}
      ports={ports}
      caption={maps === after?.maps ? "The best design" : "The start"}
    />
  );
}
