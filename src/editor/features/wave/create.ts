import { create } from "zustand";
import { covers } from "../../../design/grid.ts";
import { C0 } from "../../../design/constants.ts";
import type { Design } from "../../../design/schema.ts";
import { freeKey } from "../../edits/records.ts";
import { toast } from "../../state/messages.ts";
import { withoutDrawing } from "../../state/solved-design.ts";
import { edit, editorState, showAnalysis } from "../../state/store.ts";
import { askedBand } from "../s-data/band.ts";
import { type SolveKind, type SolveSettings, cellOf, kindOf, solveNamed, solvesOf } from "./model.ts";
import { namedLight } from "./named-light.ts";
import { waveTask } from "./worker.ts";

const USUAL = { low: C0 / 1.6, high: C0 / 1.5 };
/** In Hz. A spectrum below it is an electrical one. */
const LEAST_OPTICAL = 1e13;

/** The band of the design's spectrum where the usual one does not hold it, so that the result can serve there. */
function bandFor(design: Design): Pick<SolveSettings, "wavelength"> {
  const spectrum = Object.keys(design.analyses).find((name) => design.analyses[name].type === "spectrum");
  const band = spectrum === undefined ? undefined : askedBand(design, spectrum);
  if (!band || band.low < LEAST_OPTICAL || (covers(USUAL, band.low) && covers(USUAL, band.high))) return {};
  const [start, stop] = [Math.floor((100 * C0) / band.high + 1e-9), Math.ceil((100 * C0) / band.low - 1e-9)];
  return { wavelength: { start: start / 100, stop: Math.max(stop, start + 1) / 100, points: 101 } };
}

/** The solve that has just been asked for, until its panel takes that up. */
export const useCalled = create<{ name?: string; by?: "layout" | "key" }>(() => ({}));

function call(name: string): void {
  useCalled.setState({ name, by: "layout" });
  showAnalysis(name);
}

/** Opens the cell's solve of this kind, and makes one first if it has none. */
export async function solveCell(cell: string, kind: SolveKind): Promise<void> {
  const { design, opening } = editorState();
  const known = solvesOf(design).find((name) => {
    const settings = solveNamed(design, name)!;
    return cellOf(design, settings) === cell && kindOf(settings) === kind;
  });
  if (known !== undefined) return call(known);
  const [asked, light] = [bandFor(design), namedLight(cell)];
  const named = !asked.wavelength && light && light.nanometres !== 1550 ? light.nanometres : undefined;
  const band = named
    ? { wavelength: { start: (named - 50) / 1e3, stop: (named + 50) / 1e3, points: 101 } }
    : asked;
  const isTm = kind !== "3d" && light?.isTm;
  const plain: SolveSettings & { cell: string } =
    kind === "3d"
      ? { type: "fdtd", cell, ...band }
      : { type: "wave_2d", cell, view: kind, ...(isTm && { polarization: "tm" }), ...band };
  const proposal = await waveTask("Looking at the cell…", (api) =>
    api.propose(withoutDrawing(design), plain),
  );
  if (!proposal || editorState().opening !== opening) return;
  const { analyses, data, instances } = editorState().design;
  const isFirst =
    Object.keys(instances).length === 0 && Object.values(analyses).every(({ type }) => type === "spectrum");
  const name = freeKey(`${cell}_${kind === "top" ? "2d" : kind}`, analyses, data);
  edit((draft) => {
    // A design opens on its first analysis, and with no circuit a spectrum has nothing to show.
    if (isFirst) draft.analyses = { [name]: proposal.settings, ...analyses };
    else draft.analyses[name] = proposal.settings;
    if (proposal.detectPorts)
      Object.assign(draft.layout_cells![cell], { detect_ports: proposal.detectPorts });
    for (const { name: parameter, value, slider } of proposal.parameters) {
      draft.parameters[parameter] = value;
      (draft.sliders ??= {})[parameter] = slider;
    }
  });
  call(name);
  const notes = [
    proposal.detectPorts && "The cell had no ports, so the ends of its guides were taken.",
    (named ?? isTm) &&
      `It is solved ${[isTm && "for TM", named && `around ${named} nm`].filter(Boolean).join(" ")}, as its name suggests.`,
    proposal.note,
  ].filter(Boolean);
  if (notes.length > 0) toast(notes.join(" "));
}
