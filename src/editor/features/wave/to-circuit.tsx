import type { ReactElement } from "react";
import type { DeviceResult } from "../../../analyses/wave/result.ts";
import { unpackSData, wavesOf } from "../../../components/s-data-table.ts";
import { portsFromTop, solvedInstance } from "../../../components/solved-device.ts";
import { bandOf } from "../../../design/band.ts";
import type { StoredSData } from "../../../design/data-schema.ts";
import { covers } from "../../../design/grid.ts";
import { quote } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import { WAVE_DEFAULTS } from "../../../device/wave/settings.ts";
import { fitItems } from "../../canvas/view.ts";
import { freeKey, snapshot } from "../../edits/records.ts";
import { renamePart } from "../../edits/rename.ts";
import { runOnce } from "../../engine/runs.ts";
import { itemKey } from "../../state/items.ts";
import { showDialog, toast } from "../../state/messages.ts";
import { useSolvedDesign } from "../../state/solved-design.ts";
import { edit, editorState, goTo, showAnalysis } from "../../state/store.ts";
import { MenuItem } from "../../ui/menu.tsx";
import { UseInCircuit } from "../../ui/use-in-circuit.tsx";
import { type Furnish, addSolvedPart, withSpectrum } from "../device/to-circuit.ts";
import { runTask } from "../files/tasks.ts";
import { portsOfPart } from "../models/edits.ts";
import { AddModelDialog } from "../models/model-dialog.tsx";
import { askedBand } from "../s-data/band.ts";
import { useInspection } from "./inspections.ts";
import { isInUse } from "./follow.ts";
import { solveNamed, stemOf, usesSolve } from "./model.ts";
import { storeResult } from "./solving.ts";

const MOST_OFFERED = 30;

/** The first part of a circuit gets a spectrum over the solve's own band, outside which it has no model. */
const withBandOf =
  (name: string, data: StoredSData): Furnish =>
  (design, part) => {
    const spectrum = withSpectrum(undefined)(design, part);
    const band = snapshot(solveNamed(design, name)!.wavelength) ?? WAVE_DEFAULTS.wavelength;
    const [asked, solved] = [askedBand(design, spectrum), bandOf(unpackSData(data).frequency)];
    if (!asked || !covers(solved, asked.low) || !covers(solved, asked.high))
      design.analyses[spectrum].wavelength = { ...band, points: 1001 };
    // A link opens on the first analysis.
    design.analyses = { [spectrum]: snapshot(design.analyses[spectrum]), ...snapshot(design.analyses) };
    return spectrum;
  };

/** A grid too sparse to interpolate gives no data, so it gets the usual points and is solved again. */
async function denserData(name: string): Promise<StoredSData | undefined> {
  const { points } = WAVE_DEFAULTS.wavelength;
  const { opening } = editorState();
  edit((design) => void (solveNamed(design, name)!.wavelength!.points = points));
  toast(`A circuit needs a denser grid, so ${quote(name)} now has ${points} points.`);
  const { design } = editorState();
  const result = await runTask("Solving the band…", ({ signal }) => runOnce(design, name, signal));
  const isStillThere = editorState().opening === opening && solveNamed(editorState().design, name);
  return isStillThere ? (result as DeviceResult | undefined)?.data : undefined;
}

function warnOfGaps(name: string, { ports, elements }: StoredSData): void {
  const known = elements.reduce((sum, { from, to, both }) => sum + (both && from !== to ? 2 : 1), 0);
  if (known === wavesOf(ports).length ** 2) return;
  toast(
    `${quote(name)} solves only some inputs. In the circuit the paths among its other ports, such as their reflections, are zero.`,
    "warning",
  );
}

function addAsPart(name: string, data: StoredSData): void {
  let part = "";
  let analysis: string | undefined;
  edit((design) => {
    storeResult(design, name, data);
    part = freeKey(`${stemOf(design, name)}1`, design.instances);
    const added = addSolvedPart(design, solvedInstance(name, portsFromTop(data)), withBandOf(name, data));
    if (added.name !== part) renamePart(design, undefined, added.name, part);
    analysis = added.analysis;
  });
  goTo([], [itemKey("part", part)]);
  if (analysis !== undefined) showAnalysis(analysis);
  setTimeout(() => fitItems(), 100);
  toast(`${quote(part)} stands for ${quote(name)}. Its result is stored with the design.`);
}

function offerAsModel(name: string, data: StoredSData, part: string): void {
  edit((design) => storeResult(design, name, data));
  goTo([], [itemKey("part", part)]);
  showDialog(<AddModelDialog part={{ circuit: undefined, name: part }} solve={name} />);
}

/** The parts that have as many optical ports, which the result could be another model of. */
function partsLike(design: Design, name: string, count: number): string[] {
  const fits = (part: string): boolean =>
    !usesSolve(design.instances[part], name) &&
    portsOfPart(design, { circuit: undefined, name: part }).filter(({ kind }) => kind === "optical")
      .length === count;
  return Object.keys(design.instances)
    .slice(0, 10 * MOST_OFFERED)
    .filter(fits)
    .slice(0, MOST_OFFERED);
}

interface ToCircuitProps {
  name: string;
  /** There is a result for the solve as it stands. */
  isReady: boolean;
  /** That result, unless its grid is too sparse. */
  data: StoredSData | undefined;
}

export function ToCircuit({ name, isReady, data }: ToCircuitProps): ReactElement {
  const design = useSolvedDesign();
  const ports = useInspection(name).inspection?.preview?.ports.filter(({ modes }) => modes > 0) ?? [];
  const parts = isReady ? partsLike(design, name, ports.length) : [];
  async function withData(work: (dense: StoredSData) => void): Promise<void> {
    const dense = data ?? (await denserData(name));
    if (!dense) return;
    work(dense);
    warnOfGaps(name, dense);
  }
  return (
    <UseInCircuit
      title={isReady ? "Adds a part with this S matrix to the circuit" : "Solve it first"}
      disabled={!isReady}
      isInUse={isInUse(design, name)}
      onUse={() => withData((dense) => addAsPart(name, dense))}
    >
      {parts.length > 0 &&
        parts.map((part) => (
          <MenuItem key={part} onSelect={() => withData((dense) => offerAsModel(name, dense, part))}>
            As a model of {part}…
          </MenuItem>
        ))}
    </UseInCircuit>
  );
}
