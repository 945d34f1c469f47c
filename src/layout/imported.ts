import type { LayoutCell, StoredLayout } from "../design/layout-schema.ts";
import { freeName } from "../design/names.ts";
import { messageOf, problemsOf } from "../design/problem.ts";
import { CellBuilder, cellOf } from "./builder.ts";
import { resolvePort } from "./drawn.ts";
import type { Figures } from "./figures.ts";
import { flattenLayer } from "./flatten.ts";
import { findCell, layerSummaries, mapCells } from "./hierarchy.ts";
import { type Cell, type LayerKey, type Port, matchesLayer } from "./model.ts";
import { covers, outlineAt, polygonCount } from "./polygons.ts";
import { detectPorts, endsAtEdge, numbered, outerPorts } from "./ports.ts";
import { loadLibrary } from "./stored.ts";
import { type PortSpec, type Technology, findLayer, findPortSpec } from "./technology.ts";
import { direction } from "./transform.ts";
import { wiresOf } from "./wire.ts";

type Imported = Extract<LayoutCell, { type: "imported" }>;

/** Keeps the layers to which `target` gives a place. */
function moveLayers(top: Cell, target: (layer: LayerKey) => LayerKey | undefined): Cell {
  return mapCells([top], (cell) => {
    const builder = new CellBuilder(cell.name);
    for (const [key, shapes] of cell.layers) {
      const { polygons, wires, labels } = shapes;
      const layer = target(key);
      if (layer === undefined) continue;
      for (let i = 0; i < polygonCount(polygons) - wires.length; i++)
        builder.polygon(layer, outlineAt(polygons, i));
      for (const wire of wiresOf(shapes)) builder.wire(layer, wire);
      for (const label of labels) builder.label(layer, label);
    }
    const ports = cell.ports.map((port) => ({ ...port, layer: port.layer && target(port.layer) }));
    return cellOf({ ...cell, layers: builder.build().layers, ports });
  })[0];
}

/** How far inside a port its guide is looked for, in µm. */
const INSIDE = 0.005;
const MOST_EXAMINED = 256;

/** A pin says nothing of its guide, so that is read from the masks under it. */
export function withGuide(port: Port, cell: Cell, technology: Technology): Port {
  if (port.kind !== "optical") return port;
  const [cos, sin] = direction(port.angle);
  const [x, y] = [port.x - INSIDE * cos, port.y - INSIDE * sin];
  const isUnder = (key: LayerKey): boolean =>
    covers(flattenLayer(cell, key, { left: x, right: x, bottom: y, top: y }), x, y);
  const masks = technology.extrusions.flatMap(({ layers }) => layers);
  const candidates = masks.flatMap((mask) =>
    [...layerSummaries(cell).keys()].filter((key) => matchesLayer(key, mask)),
  );
  const layer = port.layer ?? candidates.find(isUnder);
  const specs = [...technology.portSpecs.values()].filter(({ profiles }) => profiles[0].layer === layer);
  const spec =
    specs.find(({ name }) => name === port.spec) ??
    specs.find(({ profiles }) => Math.abs(profiles[0].width - port.width) < 1e-6);
  return { ...port, layer, spec: spec?.name };
}

/** Where a cell's own stack does not use a port spec's core layer, the core is that of its first extrusion. */
function onCoreLayers(spec: PortSpec, cell: Cell, { extrusions }: Technology): PortSpec[] {
  const [core] = spec.profiles;
  const isIn = (key: LayerKey, masks: string[]): boolean => masks.some((mask) => matchesLayer(key, mask));
  const masks = extrusions.map(({ layers }) => layers).filter(({ length }) => length > 0);
  if (masks.length === 0 || isIn(core.layer, masks.flat())) return [spec];
  const layers = [...layerSummaries(cell).keys()].filter((key) => isIn(key, masks[0]));
  return layers.map((layer) => ({ ...spec, profiles: [{ ...core, layer }] }));
}

/** Those of the first extrusion on which the cell has shapes. */
export function guideLayers(cell: Cell, { extrusions }: Pick<Technology, "extrusions">): LayerKey[] {
  const drawn = [...layerSummaries(cell)].flatMap(([key, { box }]) => (box ? [key] : []));
  const found = extrusions.map(({ layers }) =>
    drawn.filter((key) => layers.some((mask) => matchesLayer(key, mask))),
  );
  return found.find(({ length }) => length > 0) ?? [];
}

function portsOf(cell: Cell, given: Imported, technology: Technology, figures: Figures): Port[] {
  const ports = given.ports
    ? Object.entries(given.ports).map(([name, port]) => resolvePort(name, port, technology, figures))
    : outerPorts(cell).map((port, i) => (i < MOST_EXAMINED ? withGuide(port, cell, technology) : port));
  const names = new Set(ports.map(({ name }) => name));
  const detected = (given.detect_ports ?? [])
    .flatMap((name) => onCoreLayers(findPortSpec(technology, name, figures.subject), cell, technology))
    .flatMap((spec) => detectPorts(cell, spec));
  const isAt = ({ x, y }: Port, port: Port): boolean => Math.hypot(x - port.x, y - port.y) < port.width / 2;
  const ends = (given.detect_ends ? endsAtEdge(cell, guideLayers(cell, technology)) : [])
    .filter((end) => !detected.some((port) => isAt(port, end)))
    .map((end) => withGuide(end, cell, technology));
  for (const port of numbered([...detected, ...ends])) {
    if (ports.some((other) => isAt(other, port))) continue;
    const name = freeName(port.name, (candidate) => names.has(candidate));
    names.add(name);
    ports.push({ ...port, name });
  }
  return ports;
}

/** A cell of a stored file, with the user's choice of layers and ports. `technology` has the cell's own stack. */
export function importCell(
  given: Imported,
  file: StoredLayout,
  technology: Technology,
  figures: Figures,
): Cell {
  let cell: Cell;
  try {
    cell = findCell(loadLibrary(file), given.cell);
  } catch (caught) {
    return figures.fail(messageOf(caught), "cell", problemsOf(caught)[0].code);
  }
  if (given.layers) {
    const moves = Object.entries(given.layers).map(([from, to]) => ({
      from: findLayer(technology, from, figures.subject, true),
      to: findLayer(technology, to, figures.subject),
    }));
    const target = (key: LayerKey): LayerKey | undefined =>
      (moves.find(({ from }) => from === key) ?? moves.find(({ from }) => matchesLayer(key, from)))?.to;
    cell = moveLayers(cell, target);
  }
  return { ...cell, ports: portsOf(cell, given, technology, figures) };
}
