import { ClipboardList, X } from "lucide-react";
import type { ReactElement } from "react";
import { ActionButton } from "../../actions/action-button.tsx";
import type { Action, Feature } from "../../extensions.ts";
import { edit, useEditor } from "../../state/store.ts";
import { IconButton } from "../../ui/button.tsx";
import { Hint, Section } from "../../ui/layout.tsx";
import { showReport, summaryOf } from "./report.tsx";

const REPORT: Action = {
  label: "Import report…",
  menu: "File",
  group: "open",
  icon: ClipboardList,
  applies: ({ design }) => design.import_report !== undefined,
  run: showReport,
};

const forget = (): void =>
  edit((design) => {
    delete design.import_report;
  });

function ReportSection(): ReactElement | null {
  const report = useEditor(({ design }) => design.import_report);
  if (!report) return null;
  return (
    <Section
      title="Imported netlist"
      tools={<IconButton icon={X} label="Remove the report" onClick={forget} />}
    >
      <Hint>{summaryOf(report)}</Hint>
      <div>
        <ActionButton action={REPORT} text={REPORT.label} />
      </div>
    </Section>
  );
}

export const feature: Feature = { order: 10.5, actions: [REPORT], DesignSection: ReportSection };
