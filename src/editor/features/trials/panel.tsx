import { type ReactElement, type ReactNode, useMemo } from "react";
import { useRuns } from "../../engine/runs.ts";
import { type AnalysisUi, findAnalysisUi } from "../../extensions.ts";
import { RunFrame } from "../../results/run-frame.tsx";
import { Segmented } from "../../ui/choice.tsx";
import { sentence } from "../../ui/value-text.ts";
import "./trials.css";

interface TabbedRunProps<Tab extends string> {
  name: string;
  type: string;
  View: unknown;
  tabs: readonly Tab[];
  /** For the tabs that are not called by their own name. */
  labels?: Partial<Record<Tab, string>>;
  tab: Tab;
  onTab: (tab: Tab) => void;
  preview?: ReactNode;
}

/** The usual frame of a run, with the tabs of its views beside the Run button. */
export function TabbedRun<Tab extends string>(props: TabbedRunProps<Tab>): ReactElement {
  const { name, type, View, tabs, labels, tab, onTab, preview } = props;
  const ui = useMemo(() => ({ ...findAnalysisUi(type), View }) as AnalysisUi, [type, View]);
  const hasResult = useRuns(({ runs }) => runs.get(name)?.shown !== undefined);
  const options = tabs.map((value) => ({ value, label: labels?.[value] ?? sentence(value) }));
  const tools = hasResult && (
    <div className="trial-tabs">
      <Segmented label="View" value={tab} options={options} onChange={onTab} />
    </div>
  );
  return <RunFrame name={name} ui={ui} tools={tools} preview={preview} />;
}
