import { toast } from "../../state/messages.ts";
import { openAsNew } from "../../storage/documents.ts";
import type { FileOf } from "../files/open.tsx";
import { reportOf, showReport, summaryOf } from "./report.tsx";

/** Opens a netlist as a new design. Its report shows at once if anything in it needs attention. */
export async function openNetlist({ name, design, problems }: FileOf<"netlist">): Promise<void> {
  const report = reportOf(name, problems);
  if (!(await openAsNew({ design: { ...design, import_report: report }, problems: [] }))) return;
  if (problems.some(({ severity }) => severity !== "note")) showReport();
  else toast(summaryOf(report), "info", { label: "Show the report", run: showReport });
}
