import { Plus, Trash2 } from "lucide-react";
import type { KeyboardEvent, ReactElement } from "react";
import { own } from "../../design/names.ts";
import { quote } from "../../design/problem.ts";
import type { AnalysisEntry } from "../../design/schema.ts";
import { ActionButton } from "../actions/action-button.tsx";
import { REMOVE_BROKEN_WIRES } from "../actions/circuit-actions.ts";
import { renameAnalysis } from "../edits/rename.ts";
import { FEATURES, allAnalysisUis, allWorkspaces, findAnalysisUi } from "../extensions.ts";
import { listProblems, useProblems } from "../state/problems.ts";
import { edit, showAnalysis, useEditor } from "../state/store.ts";
import { Boundary } from "../ui/boundary.tsx";
import { Button, IconButton } from "../ui/button.tsx";
import { Empty, Hint, SeverityIcon } from "../ui/layout.tsx";
import { Menu, MenuItem } from "../ui/menu.tsx";
import { NameField } from "../ui/text-field.tsx";
import { addAnalysis } from "./add-analysis.ts";
import { ProblemList } from "./problem-list.tsx";
import { RunFrame } from "./run-frame.tsx";

function AnalysisPanel({ name, settings }: { name: string; settings: AnalysisEntry }): ReactElement {
  const ui = findAnalysisUi(settings.type);
  const change = (recipe: (draft: AnalysisEntry) => void): void =>
    edit((design) => {
      recipe(design.analyses[name]);
    });
  function rename(to: string): void {
    edit((design) => renameAnalysis(design, name, to));
    showAnalysis(to);
  }
  const remove = (): void =>
    edit((design) => {
      for (const feature of FEATURES) feature.followAnalysis?.(design, name, undefined);
      delete design.analyses[name];
      delete design.plots?.[name];
    });
  return (
    <div className="analysis" role="tabpanel" aria-label={name}>
      <div className="analysis-form scroll">
        <Boundary name="These settings" retryOn={settings}>
          {ui && <ui.Form name={name} settings={settings} change={change} />}
        </Boundary>
        <div className="section analysis-name">
          <NameField label="Analysis name" name={name} onRename={rename} />
          <IconButton icon={Trash2} label={`Remove the analysis ${name}`} onClick={remove} />
        </div>
      </div>
      <Boundary name="The plot" retryOn={settings}>
        {!ui && (
          <Empty>
            This version of Etalon has no analysis of type {quote(settings.type)}. It is kept in the design.
          </Empty>
        )}
        {ui && (ui.Panel ? <ui.Panel name={name} /> : <RunFrame name={name} ui={ui} />)}
      </Boundary>
    </div>
  );
}

function useAllProblems(): ReturnType<typeof useProblems.getState>["problems"] {
  const reading = useEditor(({ readingProblems }) => readingProblems);
  return [...reading, ...useProblems(({ problems }) => problems)];
}

function ProblemsTab(): ReactElement {
  const problems = useAllProblems();
  const listed = useProblems((state) => state.listed);
  const counts = (["error", "warning", "note"] as const).map((severity) => ({
    severity,
    count: problems.filter((problem) => problem.severity === severity).length,
  }));
  return (
    <button
      type="button"
      className="tab problems-tab"
      aria-expanded={listed}
      onClick={() => listProblems(!listed)}
    >
      Problems
      {counts.map(
        ({ severity, count }) =>
          count > 0 && (
            <span key={severity} className="inline">
              <SeverityIcon severity={severity} />
              {count}
            </span>
          ),
      )}
    </button>
  );
}

function ProblemsPane(): ReactElement {
  const problems = useAllProblems();
  const fromReading = useEditor(({ readingProblems }) => readingProblems.length > 0);
  const broken = problems.some(({ code }) => code === "unknown-instance" || code === "unknown-port");
  return (
    <section className="problems-pane scroll" aria-label="Problems">
      {problems.length === 0 ? <Hint>No problems found.</Hint> : <ProblemList problems={problems} />}
      <div className="inline">
        {broken && <ActionButton action={REMOVE_BROKEN_WIRES} text={REMOVE_BROKEN_WIRES.label} />}
        {fromReading && (
          <Button onClick={() => useEditor.setState({ readingProblems: [] })}>
            Dismiss what was found on opening
          </Button>
        )}
      </div>
    </section>
  );
}

function stepTabs({ key, target }: KeyboardEvent): void {
  const { previousElementSibling, nextElementSibling } = target as HTMLElement;
  const tab = { ArrowLeft: previousElementSibling, ArrowRight: nextElementSibling }[key];
  if (tab instanceof HTMLElement) tab.focus();
}

export function Results(): ReactElement {
  const analyses = useEditor(({ design }) => design.analyses);
  const open = useEditor(({ analysis }) => analysis);
  const listed = useProblems((state) => state.listed);
  const settings = open === undefined ? undefined : own(analyses, open);
  // A design with no parts has no spectrum to show, and its workspace may know what to do next.
  const guide = useEditor(({ design, workspace }) =>
    Object.keys(design.instances).length === 0 && (!settings || settings.type === "spectrum")
      ? allWorkspaces().find(({ id }) => id === workspace)
      : undefined,
  );
  const add = (
    <Button tone="quiet" icon={Plus} aria-label="Add an analysis">
      Analysis
    </Button>
  );
  return (
    <section className="results" aria-label="Results">
      <div className="tabs">
        <div role="tablist" aria-label="Analyses" onKeyDown={stepTabs}>
          {Object.keys(analyses).map((name) => (
            <button
              key={name}
              type="button"
              role="tab"
              className="tab"
              aria-selected={name === open}
              onClick={() => showAnalysis(name)}
            >
              {name}
            </button>
          ))}
        </div>
        <Menu trigger={add}>
          <div className="menu-columns">
            {allAnalysisUis().map((ui) => (
              <MenuItem key={ui.type} detail={ui.summary} onSelect={() => addAnalysis(ui.type)}>
                {ui.title}
              </MenuItem>
            ))}
          </div>
        </Menu>
        <ProblemsTab />
      </div>
      <div className="results-body">
        {guide?.NextStep ? (
          <Boundary name="The next step">
            <guide.NextStep />
          </Boundary>
        ) : settings ? (
          <AnalysisPanel key={open} name={open!} settings={settings} />
        ) : (
          <Empty>Add an analysis to see results.</Empty>
        )}
        {listed && <ProblemsPane />}
      </div>
    </section>
  );
}
