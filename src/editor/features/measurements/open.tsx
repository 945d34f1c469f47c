import { formatCount } from "../../../design/limits.ts";
import { own } from "../../../design/names.ts";
import { quote } from "../../../design/problem.ts";
import type { InputFile } from "../../../formats/file.ts";
import type { MeasurementReading } from "../../../formats/measurement/index.ts";
import { measurementNameFor } from "../../../formats/measurement/stored.ts";
import { extent } from "../../../numerics/order.ts";
import { freeKey } from "../../edits/records.ts";
import { showDialog, toast } from "../../state/messages.ts";
import { edit, editorState, showAnalysis } from "../../state/store.ts";
import { gridOver, setGrid } from "./edits.ts";
import { bandOfSpectrum } from "./layer.ts";
import { ReadingDialog } from "./reading-dialog.tsx";
import { measurementsWorker } from "./worker.ts";

/** Adds a measurement to the open design, as one undo step, and shows it over the spectrum. */
export async function openMeasurement({
  name: source,
  reading,
}: {
  name: string;
  reading: MeasurementReading;
}): Promise<void> {
  const stored = await measurementsWorker.call((api) => api.store(reading, source));
  const { design, analysis: open } = editorState();
  const name = measurementNameFor(design, source);
  const spectra = Object.keys(design.analyses).filter((key) => design.analyses[key].type === "spectrum");
  const spectrum =
    spectra.find((key) => key === open) ?? spectra.at(0) ?? freeKey("spectrum", design.analyses);
  const { low, high } = extent(reading.wavelength);
  const grid = gridOver(low, high, reading.wavelength.length);
  const [start, stop] = bandOfSpectrum(design, spectrum);
  const moves = spectra.length === 0 || stop < low || start > high;
  edit((draft) => {
    draft.measurements = { ...draft.measurements, [name]: stored };
    if (moves) setGrid(draft, spectrum, grid);
  });
  // A fit that asked for its first measurement goes on with it.
  const isAwaited =
    own(design.analyses, open ?? "")?.type === "fit" && Object.keys(design.measurements ?? {}).length === 0;
  if (!isAwaited) showAnalysis(spectrum);
  const shown = stored.channels.filter(({ hidden }) => !hidden).length;
  const hidden =
    shown < stored.channels.length
      ? ` ${shown} of its ${stored.channels.length} channels ${shown === 1 ? "shows" : "show"}.`
      : "";
  const added = `Added ${quote(name)}, of ${formatCount(reading.wavelength.length)} points.${hidden}`;
  if (moves) toast(`${added} The spectrum now covers its band.`);
  else
    toast(added, "info", {
      label: "Use its band",
      run: () => edit((draft) => setGrid(draft, spectrum, grid)),
    });
  if (reading.problems.length === 0) return;
  const doubtful = reading.problems.some(({ severity }) => severity === "warning");
  toast(reading.problems.map(({ message }) => message).join(" "), doubtful ? "warning" : "info");
}

/** Lets the user say which columns and units a file has. */
export function askAboutMeasurement(file: InputFile): void {
  showDialog(
    <ReadingDialog file={file} onAdd={(reading) => openMeasurement({ name: file.name, reading })} />,
  );
}
