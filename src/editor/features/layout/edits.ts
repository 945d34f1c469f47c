// Changes to a design's cells, each on a draft.
import { formatNumber } from "../../../design/format-number.ts";
import type { LayoutCell, LayoutShape, PortDefinition } from "../../../design/layout-schema.ts";
import { IDENTIFIER, own, portReference, splitPortReference } from "../../../design/names.ts";
import { fail, quote } from "../../../design/problem.ts";
import type { Design, Scalar } from "../../../design/schema.ts";
import { PARAMETRIC_CELLS } from "../../../layout/cells/index.ts";
import type { Point, Port } from "../../../layout/model.ts";
import { checkNewName, freeKey, renameKey, snapshot } from "../../edits/records.ts";
import { allCircuits, replacingName } from "../../edits/references.ts";
import { tidy } from "../device/viewport.ts";
import { layoutKey, splitKey } from "./keys.ts";
import { followCellPort } from "../wave/port-names.ts";
import { rewriteFields } from "./references.ts";

export type DrawnCell = Extract<LayoutCell, { type: "drawn" }>;

export const copyOf = <T>(value: T): T => structuredClone(snapshot(value));

/** A cell of the design with one of these names would hide what the name stands for. */
const RESERVED = Object.fromEntries([...PARAMETRIC_CELLS.keys(), "none"].map((name) => [name, true]));

/** Returns the name that it was given. */
export function addCell(design: Design, wanted: string, cell: LayoutCell): string {
  const name = freeKey(wanted, design.layout_cells, design.subcircuits, RESERVED);
  design.layout_cells = { ...design.layout_cells, [name]: cell };
  return name;
}

const drawnCells = (design: Design): [string, DrawnCell][] =>
  Object.entries(design.layout_cells ?? {}).filter(
    (entry): entry is [string, DrawnCell] => entry[1].type === "drawn",
  );

/** Everything that names a cell, with the name of its owner. */
function usesOf(design: Design, cell: string): [owner: string, holder: Record<string, unknown>][] {
  const holders: [string, Record<string, unknown> | undefined][] = [
    ...drawnCells(design).flatMap(([name, { references = [] }]) =>
      references.map((reference): [string, typeof reference] => [name, reference]),
    ),
    ...allCircuits(design).flatMap(([, { instances, layout }]) => [
      ...Object.entries(instances).map(([name, part]): [string, typeof part.layout] => [name, part.layout]),
      ...Object.entries(layout?.extras ?? {}),
    ]),
    ...Object.entries(design.analyses),
  ];
  return holders.filter((entry): entry is [string, Record<string, unknown>] => entry[1]?.cell === cell);
}

export function renameCell(design: Design, from: string, to: string): void {
  if (own(RESERVED, to)) fail("bad-name", `${quote(to)} is the name of a built-in cell.`);
  checkNewName(to, design.layout_cells, design.subcircuits);
  for (const [, holder] of usesOf(design, from)) holder.cell = to;
  design.layout_cells = renameKey(design.layout_cells!, from, to);
}

/** A file goes with the last cell that is taken from it. */
export function removeCell(design: Design, name: string): void {
  const users = [...new Set(usesOf(design, name).map(([owner]) => quote(owner)))];
  if (users.length > 0) fail("in-use", `${quote(name)} is used by ${users.join(", ")}. Change that first.`);
  const cells = design.layout_cells!;
  const removed = cells[name];
  delete cells[name];
  if (Object.keys(cells).length === 0) delete design.layout_cells;
  if (removed.type !== "imported" || !design.layout_files) return;
  if (Object.values(cells).some((cell) => cell.type === "imported" && cell.file === removed.file)) return;
  delete design.layout_files[removed.file];
  if (Object.keys(design.layout_files).length === 0) delete design.layout_files;
}

/** Whether placing `inner` in `outer` would make a cell contain itself. */
export function contains(design: Design, inner: string, outer: string): boolean {
  const reached = new Set([inner]);
  for (const name of reached) {
    const cell = own(design.layout_cells, name);
    if (cell?.type === "drawn") for (const reference of cell.references ?? []) reached.add(reference.cell);
  }
  return reached.has(outer);
}

const TRAILING_NUMBER = /^(.*[\p{L}\p{N}_)]) ([-+]) (\d+(?:\.\d+)?)$/su;

/** An expression is kept, and gains an offset. */
export function shifted(scalar: Scalar | undefined, by: number): Scalar {
  if (typeof scalar !== "string") return tidy((scalar ?? 0) + by);
  if (by === 0) return scalar;
  const [, stem = scalar, sign = "+", amount = "0"] = TRAILING_NUMBER.exec(scalar) ?? [];
  const offset = tidy(Number(sign + amount) + by);
  return offset === 0 ? stem : `${stem} ${offset < 0 ? "-" : "+"} ${formatNumber(Math.abs(offset), 15)}`;
}

export const shiftedPoint = ([x, y]: readonly [Scalar, Scalar], [dx, dy]: Point): [Scalar, Scalar] => [
  shifted(x, dx),
  shifted(y, dy),
];

function moveShape(shape: LayoutShape, by: Point): void {
  if ("of" in shape) return;
  if (shape.type === "polygon") shape.points = shape.points.map((point) => shiftedPoint(point, by));
  else if (shape.type === "rectangle")
    [shape.from, shape.to] = [shiftedPoint(shape.from, by), shiftedPoint(shape.to, by)];
  else [shape.x, shape.y] = shiftedPoint([shape.x ?? 0, shape.y ?? 0], by);
  if (shape.type !== "path") return;
  for (const section of shape.sections)
    if (section.type === "segment") section.to = shiftedPoint(section.to, by);
}

const indicesOf = (keys: readonly string[], wanted: string): number[] =>
  keys.map(splitKey).flatMap(({ kind, name }) => (kind === wanted ? [Number(name)] : []));

const portsOf = (keys: readonly string[]): string[] =>
  keys.map(splitKey).flatMap(({ kind, name }) => (kind === "port" ? [name] : []));

export const chosen = <T>(list: T[] | undefined, keys: readonly string[], kind: string): T[] =>
  indicesOf(keys, kind).flatMap((i) => list?.[i] ?? []);

/** The chosen ports that are given outright. */
export const chosenPorts = (cell: DrawnCell, keys: readonly string[]): PortDefinition[] =>
  portsOf(keys)
    .map((name) => own(cell.ports, name))
    .filter((port) => typeof port === "object");

export const definitionOf = ({ x, y, angle, width, kind, layer, spec }: Port): PortDefinition => ({
  x: tidy(x),
  y: tidy(y),
  angle: tidy(angle),
  width: tidy(width),
  ...(spec !== undefined && { port_spec: spec }),
  ...(layer !== undefined && { layer }),
  ...(kind !== "optical" && { kind }),
});

/** Writes out the ports that an imported cell has now, so that they can be edited. */
export function listPorts(cell: Extract<LayoutCell, { type: "imported" }>, ports: readonly Port[]): void {
  if (cell.ports && !cell.detect_ports && !cell.detect_ends) return;
  cell.ports = { ...Object.fromEntries(ports.map((port) => [port.name, definitionOf(port)])), ...cell.ports };
  delete cell.detect_ports;
  delete cell.detect_ends;
}

export function moveItems(cell: DrawnCell, keys: readonly string[], by: Point): void {
  for (const shape of chosen(cell.shapes, keys, "shape")) moveShape(shape, by);
  for (const reference of chosen(cell.references, keys, "reference"))
    reference.origin = shiftedPoint(reference.origin ?? [0, 0], by);
  for (const port of chosenPorts(cell, keys)) [port.x, port.y] = shiftedPoint([port.x, port.y], by);
}

/** An angle in degrees, or a mirror: top to bottom, or "across" from left to right. */
export type Turn = number | "mirror" | "across";

/** Twice over, it gives the expression back. */
export function negated(scalar: Scalar): Scalar {
  if (typeof scalar === "number") return 0 - scalar;
  const [, stem, sign, amount] = TRAILING_NUMBER.exec(scalar) ?? [];
  if (stem !== undefined && !/[<>=?]/.test(stem)) return shifted(negated(stem), -Number(sign + amount));
  const [, inner] = /^-\(([^()]*)\)$/.exec(scalar) ?? /^-([\p{L}_][\p{L}\p{N}_]*)$/u.exec(scalar) ?? [];
  return inner ?? (IDENTIFIER.test(scalar) ? `-${scalar}` : `-(${scalar})`);
}

export function turned(angle: Scalar, by: Turn): Scalar {
  const from = typeof by === "number" ? angle : negated(angle);
  const to = shifted(from, by === "across" ? 180 : by === "mirror" ? 0 : by);
  return typeof to === "number" ? ((to % 360) + 360) % 360 : to;
}

export function removeItems(cell: DrawnCell, keys: readonly string[]): void {
  const gone = chosen(cell.references, keys, "reference").map(({ name }) => name);
  const without = <T>(list: T[], kind: string): T[] =>
    list.filter((_, i) => !indicesOf(keys, kind).includes(i));
  if (cell.shapes) cell.shapes = without(cell.shapes, "shape");
  if (cell.references) cell.references = without(cell.references, "reference");
  for (const [name, port] of Object.entries(cell.ports ?? {})) {
    const isOrphan = typeof port === "string" && gone.includes(splitPortReference(port).instance);
    if (isOrphan || portsOf(keys).includes(name)) delete cell.ports![name];
  }
  for (const shape of cell.shapes ?? []) {
    if (shape.type !== "path" || !shape.ports?.some((end) => end && portsOf(keys).includes(end))) continue;
    const [first, last] = shape.ports.map((end) => (end && !portsOf(keys).includes(end) ? end : null));
    shape.ports = [first, last];
  }
}

const namesIn = (list: readonly object[] = []): Record<string, true> =>
  Object.fromEntries(list.flatMap((item) => ("name" in item ? [[item.name, true]] : [])));

/** The first of P0, P1… that neither a port nor the end of a path has. */
export function freePort(
  { ports, shapes = [] }: Pick<DrawnCell, "ports" | "shapes">,
  also: string[] = [],
): string {
  const ends = shapes.flatMap((shape) => (shape.type === "path" && shape.ports) || []);
  const taken = new Set([...Object.keys(ports ?? {}), ...ends, ...also]);
  let number = 0;
  while (taken.has(`P${number}`)) number++;
  return `P${number}`;
}

/** Returns its key. A path's ports get names of their own. */
export function addShape(cell: DrawnCell, shape: LayoutShape): string {
  if (shape.type !== "text" && shape.name !== undefined)
    shape.name = freeKey(shape.name, namesIn(cell.shapes));
  if (shape.type === "path" && shape.ports) {
    const first = shape.ports[0] && freePort(cell);
    shape.ports = [first, shape.ports[1] && freePort(cell, [first ?? ""])];
  }
  return layoutKey("shape", (cell.shapes ??= []).push(shape) - 1);
}

export function addReference(
  cell: DrawnCell,
  reference: NonNullable<DrawnCell["references"]>[number],
): string {
  const name = freeKey((reference.name ?? reference.cell).replaceAll(",", "_"), namesIn(cell.references));
  return layoutKey("reference", (cell.references ??= []).push({ ...reference, name }) - 1);
}

/** Returns the keys of the copies. */
export function duplicateItems(cell: DrawnCell, keys: readonly string[], by: Point): string[] {
  const copies = [
    ...chosen(cell.shapes, keys, "shape").map((shape) => addShape(cell, copyOf(shape))),
    ...chosen(cell.references, keys, "reference").map((reference) => addReference(cell, copyOf(reference))),
    ...portsOf(keys).flatMap((original) => {
      const [port, name] = [own(cell.ports, original), freePort(cell)];
      if (typeof port !== "object") return [];
      cell.ports![name] = copyOf(port);
      return [layoutKey("port", name)];
    }),
  ];
  moveItems(cell, copies, by);
  return copies;
}

/** An empty name takes the name away. */
export function renameShape(cell: DrawnCell, index: number, to: string): void {
  const shape = cell.shapes![index] as { name?: string };
  const from = shape.name;
  if (to === "") {
    delete shape.name;
    return;
  }
  checkNewName(to, namesIn(cell.shapes));
  shape.name = to;
  const follow = (names: string[]): string[] => names.map((name) => (name === from ? to : name));
  for (const other of cell.shapes!) {
    if ("of" in other) other.of = follow(other.of);
    if (other.type === "boolean") other.with &&= follow(other.with);
  }
}

function followPorts(cell: DrawnCell, change: (instance: string, port: string) => string): void {
  for (const [name, text] of Object.entries(cell.ports ?? {})) {
    if (typeof text !== "string") continue;
    const { instance, port } = splitPortReference(text);
    cell.ports![name] = change(instance, port);
  }
}

export function renameReference(cell: DrawnCell, index: number, to: string): void {
  checkNewName(to, namesIn(cell.references));
  if (to.includes(",")) fail("bad-name", "The name cannot have a comma.");
  const from = cell.references![index].name;
  cell.references![index].name = to;
  followPorts(cell, (instance, port) => portReference(instance === from ? to : instance, port));
}

/** The cells and the parts that use the port follow. */
export function renameCellPort(design: Design, name: string, from: string, to: string): void {
  const cell = design.layout_cells![name] as Pick<DrawnCell, "ports">;
  checkNewName(to, cell.ports);
  followCellPort(design, name, from, to);
  cell.ports = renameKey(cell.ports!, from, to);
  for (const [, parent] of drawnCells(design)) {
    const isOurs = (instance: string): boolean =>
      !!parent.references?.some((reference) => reference.name === instance && reference.cell === name);
    followPorts(parent, (instance, port) =>
      portReference(instance, port === from && isOurs(instance) ? to : port),
    );
  }
  for (const [, { instances }] of allCircuits(design)) {
    for (const { layout } of Object.values(instances)) {
      if (layout?.cell !== name || !layout.ports) continue;
      for (const [key, port] of Object.entries(layout.ports)) if (port === from) layout.ports[key] = to;
    }
  }
}

export function checkIdentifier(name: string, ...taken: (Record<string, unknown> | undefined)[]): void {
  checkNewName(name, ...taken);
  if (!IDENTIFIER.test(name)) fail("bad-name", "Use letters, digits and _, and do not start with a digit.");
  if (["wavelength", "frequency", "pi", "j", "t"].includes(name))
    fail("bad-name", `${quote(name)} has a meaning already.`);
}

export function renameCellParameter(design: Design, name: string, from: string, to: string): void {
  const cell = design.layout_cells![name] as DrawnCell;
  checkIdentifier(to, cell.parameters, design.parameters);
  const { parameters, references, shapes, ports } = cell;
  rewriteFields({ parameters, references, shapes, ports }, replacingName(from, to));
  cell.parameters = renameKey(cell.parameters!, from, to);
  for (const [, holder] of usesOf(design, name))
    holder.settings &&= renameKey(holder.settings as Record<string, unknown>, from, to);
}
