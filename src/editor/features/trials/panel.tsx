import { type ReactElement, useMemo } from "react";
import { useRuns } from "../../engine/runs.ts";
import { type AnalysisUi, findAnalysisUi } from "../../extensions.ts";
import { RunFrame } from "../../results/run-frame.tsx";
import { Segmented } from "../../ui/choice.tsx";
import "./trials.css";

interface TabbedRunProps<Tab extends string> {
  name: string;
  type: string;
  View: unknown;
  tabs: readonly Tab[];
  tab: Tab;
  onTab: (tab: Tab) => void;
}

/** The usual frame of a run, with the tabs of its views beside the Run button. */
export function TabbedRun<Tab extends string>(props: TabbedRunProps<Tab>): ReactElement {
  const { name, type, View, tabs, tab, onTab } = props;
  const ui = useMemo(() => ({ ...findAnalysisUi(type), View }) as AnalysisUi, [type, View]);
  const hasResult = useRuns(({ runs }) => runs.get(name)?.shown !== undefined);
  const options = tabs.map((value) => ({ value, label: value[0].toUpperCase() + value.slice(1) }));
  return (
    <div className="trial-panel">
      <RunFrame name={name} ui={ui} />
      {hasResult && (
        <div className="trial-tabs">
          <Segmented label="View" value={tab} options={options} onChange={onTab} />
        </div>
      )}
    </div>
  );
}
