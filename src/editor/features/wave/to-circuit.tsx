import { ChevronDown, CircuitBoard } from "lucide-react";
import type { ReactElement } from "react";
import type { DeviceResult } from "../../../analyses/wave/result.ts";
import { wavesOf } from "../../../components/s-data-table.ts";
import { solvedInstance } from "../../../components/solved-device.ts";
import type { StoredSData } from "../../../design/data-schema.ts";
import { emptyDesign } from "../../../design/empty.ts";
import { portReference } from "../../../design/names.ts";
import { quote } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import { WAVE_DEFAULTS } from "../../../device/wave/settings.ts";
import type { Point } from "../../../schematic/geometry.ts";
import { fitItems } from "../../canvas/view.ts";
import { addPart, exposePort } from "../../edits/parts.ts";
import { freeKey, snapshot } from "../../edits/records.ts";
import { runOnce } from "../../engine/runs.ts";
import { itemKey, splitItemKey } from "../../state/items.ts";
import { attempt, showDialog, toast } from "../../state/messages.ts";
import { useSolvedDesign } from "../../state/solved-design.ts";
import { edit, editorState, goTo, showAnalysis } from "../../state/store.ts";
import { Button } from "../../ui/button.tsx";
import { Menu, MenuItem } from "../../ui/menu.tsx";
import { runTask } from "../files/tasks.ts";
import { portsOfPart } from "../models/edits.ts";
import { AddModelDialog } from "../models/model-dialog.tsx";
import { useInspection } from "./inspections.ts";
import { isInUse } from "./follow.ts";
import { solveNamed, stemOf, usesSolve } from "./model.ts";
import { storeResult } from "./solving.ts";

const MOST_OFFERED = 30;

/** Below all that is drawn. The canvas cannot be asked, as it may be hidden. */
function freePlace({ schematic }: Design): Point {
  const taken = [schematic?.parts, schematic?.ports, schematic?.notes].flatMap((all) =>
    Object.values(all ?? {}),
  );
  if (taken.length === 0) return { x: 0, y: 0 };
  const x = taken.reduce((sum, place) => sum + place.x, 0) / taken.length;
  return { x, y: taken.reduce((lowest, { y }) => Math.max(lowest, y), -Infinity) + 140 };
}

const firstSpectrum = ({ analyses }: Design): string | undefined =>
  Object.keys(analyses).find((name) => analyses[name].type === "spectrum");

/** The first part of a circuit gets external ports and a spectrum, so that there is something to see. */
function furnish(design: Design, part: string, name: string): void {
  for (const port of portsOfPart(snapshot(design), { circuit: undefined, name: part }))
    exposePort(design, undefined, portReference(part, port.name));
  if (firstSpectrum(design) !== undefined) return;
  const band = snapshot(solveNamed(design, name)!.wavelength);
  design.analyses[freeKey("spectrum", design.analyses)] = {
    ...emptyDesign().analyses.spectrum,
    ...(band && { wavelength: { ...band, points: 1001 } }),
  };
}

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
  const { instances, ports } = editorState().design;
  const isFirst = Object.keys({ ...instances, ...ports }).length === 0;
  let key = "";
  edit((design) => {
    storeResult(design, name, data);
    const now = snapshot(design);
    key = addPart(design, undefined, solvedInstance(name, data.ports), stemOf(now, name), freePlace(now));
    if (isFirst) furnish(design, splitItemKey(key).name, name);
  });
  goTo([], [key]);
  if (isFirst) showAnalysis(firstSpectrum(editorState().design)!);
  setTimeout(() => fitItems(), 100);
  toast(`${quote(splitItemKey(key).name)} stands for ${quote(name)}. Its result is stored with the design.`);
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
    <div className="inline wave-use">
      <Button
        icon={CircuitBoard}
        className="grow"
        tone={isReady && !isInUse(design, name) ? "primary" : "plain"}
        disabled={!isReady}
        title={isReady ? "Adds a part with this S matrix to the circuit" : "Solve it first"}
        onClick={() => attempt(() => withData((dense) => addAsPart(name, dense)))}
      >
        Use in circuit
      </Button>
      {parts.length > 0 && (
        <Menu align="end" trigger={<Button icon={ChevronDown} aria-label="Use as the model of a part" />}>
          {parts.map((part) => (
            <MenuItem key={part} onSelect={() => withData((dense) => offerAsModel(name, dense, part))}>
              As a model of {part}…
            </MenuItem>
          ))}
        </Menu>
      )}
    </div>
  );
}
