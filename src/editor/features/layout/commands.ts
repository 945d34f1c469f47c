/** What menus, buttons and keys do to the open cell or circuit. Each is one undo step. */
import type { LayoutCell, LayoutShape } from "../../../design/layout-schema.ts";
import { own } from "../../../design/names.ts";
import type { Circuit, Design } from "../../../design/schema.ts";
import { PARAMETRIC_CELLS } from "../../../layout/cells/index.ts";
import type { Box, Point } from "../../../layout/model.ts";
import { routeSettings, setRoute } from "../../../layout/netlist/edits.ts";
import type { PlacedInstance, PlacedRoute } from "../../../layout/netlist/placed.ts";
import { technologyDefinition } from "../../../layout/technology.ts";
import { growBox, joinBoxes } from "../../../layout/transform.ts";
import { freeKey } from "../../edits/records.ts";
import { scopeAt } from "../../state/scope.ts";
import { circuitNamed, edit, editorState, openCircuit } from "../../state/store.ts";
import { openNew } from "../device/commands.ts";
import { addSectionAnalysis } from "../device/edits.ts";
import * as edits from "./edits.ts";
import type { Line } from "./geometry/overview.ts";
import { keyOfInstance, layoutKey } from "./keys.ts";
import { leadersOf, movePart, steeredWaypoints, turnPart } from "./placing.ts";
import {
  CIRCUIT,
  drawing,
  openCellName,
  selectKeys,
  selectedKeys,
  showCell,
  useLayout,
  useShown,
} from "./state.ts";
import { viewer } from "./worker.ts";

export function addCell(wanted: string, cell: LayoutCell): void {
  let name = "";
  edit(
    (design) =>
      void (name = edits.addCell(design, PARAMETRIC_CELLS.has(wanted) ? `${wanted}1` : wanted, cell)),
  );
  showCell(name);
}

/** The cell is looked up when the edit is made, as a field may commit after its cell has gone. */
export const editCell = <Cell extends LayoutCell>(
  name: string,
  change: (cell: Cell, design: Design) => void,
  gesture?: string,
): void =>
  edit((design) => {
    const cell = own(design.layout_cells, name);
    if (cell) change(cell as Cell, design);
  }, gesture);

export const editCircuit = (change: (circuit: Circuit) => void, gesture?: string): void =>
  edit((design, name) => change(circuitNamed(design, name)), gesture);

function editDrawn(change: (cell: edits.DrawnCell) => void, gesture?: string): void {
  if (useLayout.getState().inner !== undefined) return;
  editCell(openCellName() ?? "", (cell) => cell.type === "drawn" && change(cell), gesture);
}

/** Selects what `add` returns. */
export function addItems(add: (cell: edits.DrawnCell) => string | string[]): void {
  let keys: string[] = [];
  editDrawn((cell) => void (keys = [add(cell)].flat()));
  selectKeys(keys);
  useLayout.setState({ tool: "select" });
}

export const addShape = (shape: LayoutShape): void => addItems((cell) => edits.addShape(cell, shape));

/** The one that was chosen, or else that of the technology's first guide. */
export function drawingLayer(design: Design, chosen: string | undefined): string {
  const { layers = {}, port_specs: specs = {} } = technologyDefinition(design);
  if (chosen !== undefined && own(layers, chosen)) return chosen;
  return Object.values(specs).at(0)?.profiles[0].layer ?? Object.keys(layers).at(0) ?? "1/0";
}

export const activeLayer = (): string => drawingLayer(editorState().design, useLayout.getState().layer);

/** How a new path is drawn: as a guide if the active layer is the core of one. */
export function pathStyle():
  | { port_spec: string; ports: [string, string] }
  | { layer: string; width: number } {
  const specs = Object.entries(technologyDefinition(editorState().design).port_specs ?? {});
  const [spec] = specs.find(([, { profiles }]) => profiles[0].layer === activeLayer()) ?? [];
  return spec === undefined ? { layer: activeLayer(), width: 2 } : { port_spec: spec, ports: ["P0", "P1"] };
}

function selectedParts(): PlacedInstance[] {
  const keys = new Set(selectedKeys());
  const placed = useShown.getState().overview?.circuit?.instances ?? [];
  return leadersOf(placed.filter((part) => keys.has(keyOfInstance(part))));
}

export function move(by: Point, gesture?: string): void {
  if (openCellName() !== CIRCUIT) editDrawn((cell) => edits.moveItems(cell, selectedKeys(), by), gesture);
  else editCircuit((circuit) => selectedParts().forEach((part) => movePart(circuit, part, by)), gesture);
}

export function moveLeg(route: PlacedRoute, leg: number, by: Point): void {
  const state = editorState();
  const settings = routeSettings(openCircuit(state), route);
  const waypoints = steeredWaypoints(route, settings.waypoints, scopeAt(state.design, state.trail), leg, by);
  editCircuit((circuit) => setRoute(circuit, route, { ...settings, waypoints }));
}

/** In steps of the grid. Presses in a row make one undo step. */
export function nudge(across: number, up: number): void {
  const step = drawing.controls?.step() ?? 0.01;
  move([across * step, up * step], `nudge ${selectedKeys().join()}`);
}

export function turn(by: number | "mirror"): void {
  if (openCellName() !== CIRCUIT) editDrawn((cell) => edits.turnReferences(cell, selectedKeys(), by));
  else editCircuit((circuit) => selectedParts().forEach((part) => turnPart(circuit, part, by)));
}

export function remove(): void {
  editDrawn((cell) => edits.removeItems(cell, selectedKeys()));
  selectKeys([]);
}

function selectionBox(): Box | undefined {
  const { items = [], ports = [] } = useShown.getState().overview ?? {};
  const aroundPorts = ports.map(({ name, x, y, width }) => ({
    key: layoutKey("port", name),
    box: growBox({ left: x, right: x, bottom: y, top: y }, 4 * width),
  }));
  const keys = new Set(selectedKeys());
  return [...items, ...aroundPorts]
    .filter(({ key }) => keys.has(key))
    .map(({ box }): Box | undefined => box)
    .reduce(joinBoxes, undefined);
}

export const fitSelection = (): void => drawing.controls?.fit(selectionBox());

/** The copies stand above the originals. */
export function duplicate(): void {
  const [box, step] = [selectionBox(), drawing.controls?.step() ?? 0.01];
  const rise = Math.ceil((box ? 1.2 * (box.top - box.bottom) : 0) / step + 4) * step;
  addItems((cell) => edits.duplicateItems(cell, selectedKeys(), [0, rise]));
}

/** Makes a cross-section of what lies under a line, and solves its modes. */
export async function openInModeSolver(wanted: string, [from, to]: Line): Promise<void> {
  const section = await viewer.call((api) => api.section(from, to));
  openNew((design) => {
    const name = freeKey(wanted, design.cross_sections);
    design.cross_sections = { ...design.cross_sections, [name]: section };
    addSectionAnalysis(design, name);
    return name;
  });
}
