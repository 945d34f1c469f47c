import { isError, quote } from "../../../design/problem.ts";
import type { LayoutFormat } from "../../../formats/layout/index.ts";
import { toast } from "../../state/messages.ts";
import { withoutDrawing } from "../../state/solved-design.ts";
import { commit, editorState, openCircuitName } from "../../state/store.ts";
import { openAsNew } from "../../storage/documents.ts";
import { download, fileStem } from "../../ui/download.ts";
import { ask } from "../files/ask.ts";
import type { FileOf } from "../files/open.tsx";
import { runTask } from "../files/tasks.ts";
import { reportOf, showReport } from "../netlists/report.tsx";
import { type Choice, OpenDialog } from "./open-dialog.tsx";
import { CIRCUIT, openCellName, workIn } from "./state.ts";
import { cellsOf } from "./watch.ts";
import { counted } from "./words.ts";
import { newLayoutWorker } from "./worker.ts";

type Worker = ReturnType<typeof newLayoutWorker>;

/** Shows progress, with a Cancel button that ends the worker. */
const asTask = <T,>(title: string, worker: Worker, work: () => Promise<T>): Promise<T | undefined> =>
  runTask(title, ({ signal }) => {
    const stop = (): void => worker.stop();
    signal.addEventListener("abort", stop);
    return work().finally(() => signal.removeEventListener("abort", stop));
  });

async function takeFrom(file: FileOf<"layout">, worker: Worker): Promise<void> {
  const title = `Opening ${quote(file.name)}…`;
  const held = await asTask(title, worker, () => worker.call((api) => api.hold(file)));
  const answered =
    held && (await ask<Choice>((answer) => <OpenDialog {...{ file, worker, answer, ...held }} />));
  if (!answered) return;
  const { choice, core } = answered;
  const { design: before, opening } = editorState();
  const into = choice === "add" ? cellsOf(before) : undefined;
  const taken = await asTask(title, worker, () =>
    worker.call((api) => api.take(into, choice === "circuit", core)),
  );
  if (!taken) return;
  const { design, name, problems } = taken;
  if (into) {
    const now = editorState();
    if (now.opening !== opening || now.design.layout_cells !== before.layout_cells)
      throw new Error(`The cells changed while ${quote(file.name)} was being added. Open it again.`);
    const { technology, layout_cells, layout_files } = design;
    commit({ ...now.design, ...(technology !== undefined && { technology }), layout_cells, layout_files });
  } else {
    const report = choice === "circuit" && { import_report: reportOf(file.name, problems) };
    if (!(await openAsNew({ design: { ...design, ...report }, problems: [] }))) return;
  }
  if (choice !== "circuit") workIn(name);
  else if (problems.some(({ severity }) => severity !== "note")) showReport();
}

/** Asks which cell of a file is wanted, and where. */
export async function openLayoutFile(file: FileOf<"layout">): Promise<void> {
  const worker = newLayoutWorker();
  await takeFrom(file, worker).finally(() => worker.stop());
}

/** Writes the cell or the circuit that the workspace has open, with all that it refers to. */
export async function exportLayout(format: LayoutFormat): Promise<void> {
  const [name, state, worker] = [openCellName()!, editorState(), newLayoutWorker()];
  const subject = name === CIRCUIT ? { subcircuit: openCircuitName(state) } : { cell: name };
  const written = await asTask("Writing the layout…", worker, () =>
    worker.call((api) => api.write(withoutDrawing(state.design), subject, format)),
  ).finally(() => worker.stop());
  if (!written) return;
  const stem = fileStem(subject.cell ?? subject.subcircuit ?? state.design.name);
  download(
    `${stem}.${format === "gds" ? "gds" : "oas"}`,
    written.bytes as BlobPart,
    "application/octet-stream",
  );
  const errors = written.problems.filter(isError);
  if (errors.length > 0)
    toast(`The file is written, with ${counted(errors.length, "fault")}. ${errors[0].message}`, "warning");
}
