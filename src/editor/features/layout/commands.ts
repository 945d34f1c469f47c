/** What menus, buttons and keys do to the open cell or circuit. Each is one undo step. */
import type { LayoutCell, LayoutShape, PortDefinition } from "../../../design/layout-schema.ts";
import { own } from "../../../design/names.ts";
import type { Circuit, Design } from "../../../design/schema.ts";
import { PARAMETRIC_CELLS } from "../../../layout/cells/index.ts";
import type { Box, Point } from "../../../layout/model.ts";
import { routeSettings, setRoute } from "../../../layout/netlist/edits.ts";
import type { PlacedInstance, PlacedRoute } from "../../../layout/netlist/placed.ts";
import { technologyDefinition } from "../../../layout/technology.ts";
import { growBox, joinBoxes } from "../../../layout/transform.ts";
import { freeKey } from "../../edits/records.ts";
import { toast } from "../../state/messages.ts";
import { scopeAt } from "../../state/scope.ts";
import { circuitNamed, edit, editorState, openCircuit } from "../../state/store.ts";
import { openNew } from "../device/commands.ts";
import { addSectionAnalysis } from "../device/edits.ts";
import * as edits from "./edits.ts";
import type { Line } from "./geometry/overview.ts";
import { keyOfInstance, layoutKey } from "./keys.ts";
import { duplicateExtras, removeMetal } from "./metal.ts";
import { leadersOf, movePart, steeredWaypoints, turnPart } from "./placing.ts";
import { grown, moveHandle, readerOf, resizeShape } from "./resizing.ts";
import {
  CIRCUIT,
  chooseKeys,
  drawing,
  openCellName,
  selectKeys,
  selectedKeys,
  workIn,
  useLayout,
  useShown,
} from "./state.ts";
import { turnItems } from "./turning.ts";
import { viewer } from "./worker.ts";

export function addCell(wanted: string, cell: LayoutCell): void {
  let name = "";
  edit(
    (design) =>
      void (name = edits.addCell(design, PARAMETRIC_CELLS.has(wanted) ? `${wanted}1` : wanted, cell)),
  );
  workIn(name);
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

/** An imported cell has only ports to change, and lists them first. */
export function editOpenCell(
  change: (cell: edits.DrawnCell, design: Design) => void,
  gesture?: string,
): void {
  const { overview } = useShown.getState();
  if (useLayout.getState().inner !== undefined) return;
  editCell(
    openCellName() ?? "",
    (cell, design) => {
      if (cell.type === "imported") edits.listPorts(cell, overview?.ports ?? []);
      if (cell.type !== "parametric") change(cell as edits.DrawnCell, design);
    },
    gesture,
  );
}

/** Selects what `add` returns. */
export function addItems(add: (cell: edits.DrawnCell) => string | string[]): void {
  let keys: string[] = [];
  editOpenCell((cell) => void (keys = [add(cell)].flat()));
  chooseKeys(keys);
  useLayout.setState({ tool: "select" });
}

export const addPort = (port: PortDefinition | string): void =>
  addItems((cell) => {
    const name = edits.freePort(cell);
    cell.ports = { ...cell.ports, [name]: port };
    return layoutKey("port", name);
  });

/** Until the worker has drawn the last edit, it would answer for the shapes as they were. */
const drawn = (): Promise<void> =>
  new Promise((resolve) => {
    if (!useShown.getState().busy) return resolve();
    const stop = useShown.subscribe(({ busy }) => {
      if (busy) return;
      stop();
      resolve();
    });
  });

/** Puts a port on the end of a guide near a point or, with no reach, on the next that has none. The tool stays in hand. */
export async function placePort([x, y]: Point, reach?: number): Promise<void> {
  const [cell, { opening }] = [openCellName(), editorState()];
  await drawn();
  const end = await viewer.call((api) => (reach === undefined ? api.freeEnd() : api.portNear([x, y], reach)));
  if (cell !== openCellName() || opening !== editorState().opening) return;
  const there =
    end &&
    useShown.getState().overview?.ports.find((port) => Math.hypot(port.x - end.x, port.y - end.y) < 1e-3);
  if (there) return selectKeys([layoutKey("port", there.name)]);
  addPort(end ? edits.definitionOf(end) : { x, y, angle: 180 });
  if (end) useLayout.setState({ tool: "port" });
  else
    toast("No guide ends there, so the port stands by itself. Move it with the arrows, and turn it with R.");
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
  if (openCellName() !== CIRCUIT) editOpenCell((cell) => edits.moveItems(cell, selectedKeys(), by), gesture);
  else editCircuit((circuit) => selectedParts().forEach((part) => movePart(circuit, part, by)), gesture);
}

export function moveLeg(route: PlacedRoute, leg: number, by: Point): void {
  const state = editorState();
  const settings = routeSettings(openCircuit(state), route);
  const waypoints = steeredWaypoints(route, settings.waypoints, scopeAt(state.design, state.trail), leg, by);
  editCircuit((circuit) => setRoute(circuit, route, { ...settings, waypoints }));
}

const gridStep = (): number => drawing.controls?.step() ?? 0.01;

/** In steps of the grid. Presses in a row make one undo step. */
export const nudge = (across: number, up: number): void =>
  move([across * gridStep(), up * gridStep()], `nudge ${selectedKeys().join()}`);

export function resize(wider: number, taller: number): void {
  const [keys, by] = [selectedKeys(), [wider * gridStep(), taller * gridStep()] as const];
  const { ports = [], technology } = useShown.getState().overview ?? {};
  if (openCellName() === CIRCUIT || !keys.some((key) => /^(shape|port):/.test(key)))
    return void toast("Its size comes from its settings. Press E to edit them.");
  editOpenCell((cell, design) => {
    const read = readerOf(design, cell);
    for (const shape of edits.chosen(cell.shapes, keys, "shape")) {
      const spec = shape.type === "path" ? technology?.portSpecs.get(shape.port_spec ?? "") : undefined;
      resizeShape(shape, by, read, spec?.profiles[0].width ?? 0.5);
    }
    for (const { name, width } of ports) {
      const [port] = edits.chosenPorts(
        cell,
        keys.filter((key) => key === layoutKey("port", name)),
      );
      if (port) port.width = grown(port.width ?? width, by[0] + by[1], read);
    }
  }, `resize ${keys.join()}`);
}

export const dragHandle = (index: number, handle: number, by: Point): void =>
  editOpenCell((cell, design) => moveHandle(cell.shapes![index], handle, by, readerOf(design, cell)));

/** The last centre serves while the selection stays, as the drawing may lag behind a run of presses. */
let pivot: { keys: string; design: Design; centre: Point } | undefined;

/** Shapes have no origin of their own, so a selection with one turns about its middle, on the grid. */
function turnInCell(by: edits.Turn): void {
  const [keys, box, step] = [selectedKeys(), selectionBox(), gridStep()];
  if (!box || !keys.some((key) => key.startsWith("shape:")))
    return editOpenCell((cell) => turnItems(cell, keys, by));
  const middle = (low: number, high: number): number => step * Math.round((low + high) / 2 / step);
  const centre: Point =
    pivot?.keys === keys.join() && pivot.design === editorState().design
      ? pivot.centre
      : [middle(box.left, box.right), middle(box.bottom, box.top)];
  editOpenCell((cell) => turnItems(cell, keys, by, centre));
  pivot = { keys: keys.join(), design: editorState().design, centre };
}

export function turn(by: edits.Turn): void {
  if (openCellName() !== CIRCUIT) turnInCell(by);
  else editCircuit((circuit) => selectedParts().forEach((part) => turnPart(circuit, part, by)));
}

export function remove(): void {
  if (openCellName() === CIRCUIT) editCircuit((circuit) => removeMetal(circuit, selectedKeys()));
  else editOpenCell((cell) => edits.removeItems(cell, selectedKeys()));
  chooseKeys([]);
}

export function selectAll(): void {
  const { items = [], ports = [], circuit } = useShown.getState().overview ?? {};
  selectKeys([
    ...items.map(({ key }) => key),
    ...(circuit ? [] : ports.map(({ name }) => layoutKey("port", name))),
  ]);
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
  const [box, step, placed] = [selectionBox(), gridStep(), useShown.getState().overview?.circuit];
  if (placed) {
    let copies: string[] = [];
    editCircuit((circuit) => void (copies = duplicateExtras(circuit, placed, selectedKeys())));
    return chooseKeys(copies);
  }
  const rise = Math.ceil((box ? 1.2 * (box.top - box.bottom) : 0) / step + 4) * step;
  addItems((cell) => edits.duplicateItems(cell, selectedKeys(), [0, rise]));
}

/** Makes a cross-section of what lies under a line, and solves its modes. */
export async function openInModeSolver(wanted: string, [from, to]: Line): Promise<void> {
  const cut = await viewer.call((api) => api.section(from, to));
  const section = {
    ...cut,
    description: `${cut.description}. It is a copy, and does not follow the layout or its sliders.`,
  };
  openNew((design) => {
    const name = freeKey(wanted, design.cross_sections);
    design.cross_sections = { ...design.cross_sections, [name]: section };
    addSectionAnalysis(design, name);
    return name;
  });
  toast("This is a copy of the cut. It does not follow the layout or its sliders: cut again after a change.");
}
