import type { SpectrumResult } from "../../../analyses/spectrum.ts";
import type { StoredSData } from "../../../design/data-schema.ts";
import { fail } from "../../../design/problem.ts";
import type { Converted } from "../../../formats/convert.ts";
import type { SDataTarget } from "../../../formats/s-data/write.ts";
import { runOnce } from "../../engine/runs.ts";
import { toast } from "../../state/messages.ts";
import { editorState, openCircuit, openCircuitName } from "../../state/store.ts";
import { download, fileStem } from "../../ui/download.ts";
import { type TaskTools, runTask } from "../files/tasks.ts";

const PROBLEMS_SHOWN = 4;

async function save(
  name: string,
  title: string,
  write: (tools: TaskTools) => Promise<Converted & { extension: string }>,
): Promise<void> {
  const written = await runTask(title, write);
  if (!written) return;
  const { text, extension, problems } = written;
  // Browsers add ".txt" to plain text with an extension that they do not know.
  download(
    `${fileStem(name)}.${extension}`,
    text,
    extension === "svg" ? "image/svg+xml" : "application/octet-stream",
  );
  const lines = problems.slice(0, PROBLEMS_SHOWN).map(({ message }) => message);
  if (problems.length > PROBLEMS_SHOWN) lines.push(`(${problems.length - PROBLEMS_SHOWN} more)`);
  const doubtful = problems.some(({ severity }) => severity === "warning");
  if (lines.length > 0) toast(lines.join("\n"), doubtful ? "warning" : "info");
}

/** Saves the whole S matrix on the grid of a spectrum: the one named, the one that shows, or the first. */
export async function exportSpectrum(target: SDataTarget, wanted?: string): Promise<void> {
  const { design, analysis: showing } = editorState();
  const spectra = Object.keys(design.analyses).filter((name) => design.analyses[name].type === "spectrum");
  const name =
    spectra.find((one) => one === (wanted ?? showing)) ??
    spectra.at(0) ??
    fail("no-analysis", "Add a spectrum first. Its range gives the S parameters their frequencies.");
  // Metrics have no bearing on the export, and a faulty one must not stop it.
  const { type, wavelength, frequency: byFrequency } = design.analyses[name];
  const analyses = { [name]: wavelength ? { type, wavelength } : { type, frequency: byFrequency } };
  await save(design.name, "Solving for the export…", async ({ worker, signal, report }) => {
    const { frequency, s } = (await runOnce({ ...design, analyses }, name, signal)) as SpectrumResult;
    report("Writing the file…");
    return worker.call((api) => api.writeSpectrum({ frequency, s }, Object.keys(design.ports), target));
  });
}

export const exportData = (name: string, stored: StoredSData, target: SDataTarget): Promise<void> =>
  save(name, "Writing the file…", ({ worker }) => worker.call((api) => api.writeData(stored, target)));

/** The netlist is of the whole design, and the drawing of the circuit that is open. */
export function exportDesign(target: "sax" | "svg"): Promise<void> {
  const state = editorState();
  const inner = target === "svg" ? openCircuitName(state) : undefined;
  const design = inner === undefined ? state.design : { ...state.design, ...openCircuit(state) };
  return save(inner ?? design.name, "Writing the file…", async ({ worker }) => ({
    ...(await worker.call((api) => api.writeDesignAs(design, target))),
    extension: target === "sax" ? "sax.json" : "svg",
  }));
}
