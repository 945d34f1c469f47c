import type { ReactElement } from "react";
import type { ImportReport } from "../../../design/data-schema.ts";
import { type Problem, quote } from "../../../design/problem.ts";
import { ProblemList } from "../../results/problem-list.tsx";
import { closeDialog, showDialog } from "../../state/messages.ts";
import { editorState } from "../../state/store.ts";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { Hint } from "../../ui/layout.tsx";

export const reportOf = (source: string, problems: Problem[]): ImportReport => ({
  source,
  assumptions: problems.map(
    ({ severity, message, place: { instance, setting, parameter, externalPort, analysis } }) => ({
      severity: severity === "note" ? "note" : "warning",
      message,
      ...(instance && { instance }),
      ...(setting && { setting }),
      ...(parameter && { parameter }),
      ...(externalPort && { port: externalPort }),
      ...(analysis && { analysis }),
    }),
  ),
});

export function summaryOf({ source, assumptions }: ImportReport): string {
  const doubts = assumptions.filter(({ severity }) => severity === "warning").length;
  const count = assumptions.length === 1 ? "1 assumption" : `${assumptions.length} assumptions`;
  const attention = doubts === 0 ? "" : `, of which ${doubts} ${doubts === 1 ? "needs" : "need"} attention`;
  return `Made from ${quote(source)} with ${count}${attention}.`;
}

function ReportDialog({ report }: { report: ImportReport }): ReactElement {
  const problems = report.assumptions.map(({ severity, message, port, ...place }): Problem => ({
    severity,
    code: "assumption",
    message,
    place: { ...place, externalPort: port },
  }));
  const done = (
    <Button tone="primary" onClick={closeDialog}>
      Show the circuit
    </Button>
  );
  return (
    <Dialog title="Import report" size="medium" footer={done}>
      <Hint>{summaryOf(report)} Click one to see what it is about. The report stays in the File menu.</Hint>
      {/* The click has reached its entry by now, and the dialog would hide what that selected. */}
      <div onClick={({ target }) => (target as Element).closest("button") && closeDialog()}>
        <ProblemList problems={problems} />
      </div>
    </Dialog>
  );
}

export function showReport(): void {
  const report = editorState().design.import_report;
  if (report) showDialog(<ReportDialog report={report} />);
}
