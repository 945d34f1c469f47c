import { componentOf } from "../../components/lookup.ts";
import type { Component, Side } from "../../components/types.ts";
import { checkHierarchy } from "../../design/hierarchy.ts";
import { own, portReference, splitPortReference } from "../../design/names.ts";
import type { Design, Instance, Placement, RawSettings, SettingValue } from "../../design/schema.ts";
import { dropTerminals } from "../../layout/netlist/edits.ts";
import { EXTERNAL_PORT, GRID, type Point, flipped, orientPort, turned } from "../../schematic/geometry.ts";
import { itemKey, namesOfKind, splitItemKey } from "../state/items.ts";
import { circuitNamed } from "../state/store.ts";
import { isDownstream } from "./downstream.ts";
import { drawingOf, freeKey, snapshot, takenByParts } from "./records.ts";
import { followMove, mapPortReferences } from "./references.ts";
import { followSubcircuitPort } from "./rename.ts";
import { connect } from "./wires.ts";

export const onGrid = ({ x, y }: Point): Point => ({
  x: Math.round(x / GRID) * GRID + 0,
  y: Math.round(y / GRID) * GRID + 0,
});

/** The reference frequency that the design's parts use already, or else that of the library's defaults. */
function usualReference(design: Design): SettingValue {
  const instances = Object.values(snapshot(design.instances));
  const used = instances
    .map(({ settings }) => settings?.reference_frequency)
    .find((value) => typeof value === "number" || typeof value === "string");
  return used ?? "1550 nm";
}

export function initialSettings(design: Design, { parameters }: Component): RawSettings {
  const settings: RawSettings = {};
  for (const { name, initial } of parameters) {
    if (name === "reference_frequency") settings[name] = usualReference(design);
    else if (initial !== undefined) settings[name] = initial;
  }
  return settings;
}

/** Adds an instance under a free name that starts with `prefix`, and returns its item key. */
export function addPart(
  design: Design,
  circuitName: string | undefined,
  instance: Instance,
  prefix: string,
  at: Point,
): string {
  const circuit = circuitNamed(design, circuitName);
  const name = freeKey(`${prefix}1`, ...takenByParts(circuit));
  circuit.instances[name] = instance;
  drawingOf(circuit).parts[name] = onGrid(at);
  if (own(design.subcircuits, instance.component)) checkHierarchy(snapshot(design));
  return itemKey("part", name);
}

export function addExternalPort(
  design: Design,
  circuitName: string | undefined,
  at: Placement,
  stem?: string,
): string {
  const circuit = circuitNamed(design, circuitName);
  const drawing = drawingOf(circuit);
  // A flag to the right of everything else is most likely an output, and faces back.
  const parts = Object.values(snapshot(drawing.parts));
  const facesBack = stem === undefined && parts.length > 0 && parts.every(({ x }) => x < at.x);
  const name = freeKey(stem ?? (facesBack ? "out" : "in"), circuit.ports, drawing.ports);
  drawing.ports[name] = { ...at, ...onGrid(at), ...(facesBack && { mirror: true }) };
  return itemKey("port", name);
}

export const OUTWARD: Readonly<Record<Side, Point>> = {
  left: { x: -1, y: 0 },
  right: { x: 1, y: 0 },
  top: { x: 0, y: -1 },
  bottom: { x: 0, y: 1 },
};

/** The way an external port's flag is turned to face a part's port on this side. */
const FACING: Readonly<Record<Side, Partial<Placement>>> = {
  left: {},
  right: { mirror: true },
  top: { rotation: 90 },
  bottom: { rotation: 270 },
};

/** Puts an external port on a part's port, beside it unless a place is given. Returns its item key. */
export function exposePort(
  design: Design,
  circuitName: string | undefined,
  reference: string,
  at?: Point,
): string {
  const circuit = circuitNamed(design, circuitName);
  const { instance, port: portName } = splitPortReference(reference);
  const port =
    componentOf(design, circuit, instance).ports.find(({ name }) => name === portName) ?? EXTERNAL_PORT.port;
  const placement = drawingOf(circuit).parts[instance];
  const { x, y, side } = orientPort(port, placement);
  const beside = { x: placement.x + x + 50 * OUTWARD[side].x, y: placement.y + y + 50 * OUTWARD[side].y };
  const isInput = side === "left" && !isDownstream(design, circuit, reference);
  const stem =
    port.role === "input"
      ? "in"
      : (port.role ?? (port.kind === "electrical" ? "pin" : isInput ? "in" : "out"));
  const key = addExternalPort(design, circuitName, { ...(at ?? beside), ...FACING[side] }, stem);
  connect(design, circuitName, { external: splitItemKey(key).name }, { reference });
  return key;
}

export function addNote(design: Design, circuitName: string | undefined, at: Point): string {
  const { notes } = drawingOf(circuitNamed(design, circuitName));
  const name = freeKey("note1", notes);
  notes[name] = { ...onGrid(at), text: "" };
  return itemKey("note", name);
}

/** Sets a setting, or with no value returns it to its default. */
export function setSetting(instance: Instance, name: string, value: SettingValue | undefined): void {
  if (value === undefined) delete instance.settings?.[name];
  else if (instance.settings) instance.settings[name] = value;
  else instance.settings = { [name]: value };
}

export function removeItems(
  design: Design,
  circuitName: string | undefined,
  keys: ReadonlySet<string>,
): void {
  const circuit = circuitNamed(design, circuitName);
  const drawing = drawingOf(circuit);
  const parts = new Set(namesOfKind(keys, "part"));
  for (const name of namesOfKind(keys, "wire")) delete circuit.connections[name];
  for (const name of namesOfKind(keys, "lead")) delete circuit.ports[name];
  for (const name of namesOfKind(keys, "note")) delete drawing.notes[name];
  for (const name of namesOfKind(keys, "port")) {
    if (circuitName !== undefined) followSubcircuitPort(design, circuitName, name, undefined);
    delete circuit.ports[name];
    delete drawing.ports[name];
  }
  if (parts.size === 0) return;
  followMove(design, circuitName, (address) => (parts.has(address.path[0]) ? undefined : address));
  mapPortReferences(circuit, (instance, port) =>
    parts.has(instance) ? undefined : portReference(instance, port),
  );
  for (const name of parts) {
    delete circuit.instances[name];
    delete drawing.parts[name];
  }
  dropTerminals(circuit, parts);
}

/** The placement of a part, a port or a note, to be changed in place. */
export function placementOf(
  design: Design,
  circuitName: string | undefined,
  key: string,
): Placement | undefined {
  const { kind, name } = splitItemKey(key);
  const { parts, ports, notes } = drawingOf(circuitNamed(design, circuitName));
  if (kind === "note") return own(notes, name);
  return kind === "part" ? own(parts, name) : kind === "port" ? own(ports, name) : undefined;
}

export function boundsOf(points: readonly Point[]): { low: Point; high: Point; centre: Point } {
  const edge = (pick: (a: number, b: number) => number, { x, y }: Point = { x: 0, y: 0 }): Point =>
    points.reduce((most, point) => ({ x: pick(most.x, point.x), y: pick(most.y, point.y) }), { x, y });
  const [low, high] = [edge(Math.min, points[0]), edge(Math.max, points[0])];
  return { low, high, centre: onGrid({ x: (low.x + high.x) / 2, y: (low.y + high.y) / 2 }) };
}

export function nudgeItems(
  design: Design,
  circuitName: string | undefined,
  keys: Iterable<string>,
  by: Point,
): void {
  for (const key of keys) {
    const placement = placementOf(design, circuitName, key);
    if (placement) Object.assign(placement, { x: placement.x + by.x, y: placement.y + by.y });
  }
}

export type Reorientation = "clockwise" | "anticlockwise" | "horizontal" | "vertical";

/** Turns or mirrors parts and ports as one body, about the grid point nearest their mean. */
export function reorientItems(
  design: Design,
  circuitName: string | undefined,
  keys: Iterable<string>,
  how: Reorientation,
): void {
  const movable = [...keys].filter((key) => splitItemKey(key).kind !== "note");
  const placements = movable.flatMap((key) => placementOf(design, circuitName, key) ?? []);
  const mean = (axis: keyof Point): number =>
    placements.reduce((sum, at) => sum + at[axis], 0) / placements.length;
  const pivot = placements.length === 1 ? { ...placements[0] } : onGrid({ x: mean("x"), y: mean("y") });
  for (const placement of placements) {
    const [dx, dy] = [placement.x - pivot.x, placement.y - pivot.y];
    const [x, y] = {
      clockwise: [-dy, dx],
      anticlockwise: [dy, -dx],
      horizontal: [-dx, dy],
      vertical: [dx, -dy],
    }[how];
    const { rotation, mirror } =
      how === "horizontal" || how === "vertical"
        ? flipped(placement, how)
        : turned(placement, how === "clockwise" ? 1 : 3);
    Object.assign(placement, { x: pivot.x + x, y: pivot.y + y, rotation, mirror });
    if (!rotation) delete placement.rotation;
    if (!mirror) delete placement.mirror;
  }
}
