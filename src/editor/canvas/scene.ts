import type { Edge, Node, Position } from "@xyflow/react";
import { componentOf } from "../../components/lookup.ts";
import { findComponent } from "../../components/registry.ts";
import { isPerMode } from "../../components/settings.ts";
import type { Component, Port, SymbolDrawing } from "../../components/types.ts";
import { subcircuitOf } from "../../design/hierarchy.ts";
import { own, portReference, splitPortReference } from "../../design/names.ts";
import type { CanvasNote, Circuit, Design, Instance, Placement } from "../../design/schema.ts";
import { captionOf } from "../../schematic/caption.ts";
import {
  type Anchor,
  EXTERNAL_PORT,
  type Orientation,
  type Point,
  orientPort,
  orientedSize,
} from "../../schematic/geometry.ts";
import { junctionsOf } from "../../schematic/junctions.ts";
import { wirePoints } from "../../schematic/wire.ts";
import { tidyReference, wiredPorts } from "../edits/wires.ts";
import { itemKey } from "../state/items.ts";

export const HANDLE_SIZE = 10;

export interface DrawnPort extends Anchor {
  name: string;
  role?: string;
  kind: Port["kind"] | "multimode";
  /** A missing port is one that a wire names and the part does not have. */
  state: "wired" | "open" | "closed" | "missing";
}

type SymbolData = {
  name: string;
  title: string;
  caption: string;
  symbol: SymbolDrawing;
  orientation: Orientation;
  ports: DrawnPort[];
};

export type SymbolNode = Node<SymbolData, "part" | "port">;
export type NoteNode = Node<{ name: string; note: CanvasNote }, "note">;
export type CanvasNode = SymbolNode | NoteNode;

type WireData = {
  /** The port that the wire leaves, "instance,port". For a lead it is the part's port. */
  reference: string;
  /** The port at its other end, unless it is a lead. */
  other?: string;
  from: DrawnPort;
  to: DrawnPort;
  /** Where it branches off another wire of its net. */
  junctions?: Point[];
};
export type WireEdge = Edge<WireData, "wire">;

/** React Flow puts ids into CSS selectors, so they hold only plain characters. */
export const idOf = (key: string): string =>
  key.replace(/[^\w:,.-]/g, (character) => `%${character.charCodeAt(0)};`);
export const keyOf = (id: string): string =>
  id.replace(/%(\d+);/g, (_, code: string) => String.fromCharCode(Number(code)));

/** Keeps each value for as long as what it was made from keeps its identity. React Flow redraws what is new. */
class Memory {
  private before = new Map<string, { inputs: unknown[]; value: unknown }>();
  private now = new Map<string, { inputs: unknown[]; value: unknown }>();

  get<T>(key: string, inputs: unknown[], make: () => T): T {
    const old = this.now.get(key) ?? this.before.get(key);
    const entry = old?.inputs.every((input, i) => input === inputs[i]) ? old : { inputs, value: make() };
    this.now.set(key, entry);
    return entry.value as T;
  }

  /** Forgets all that was not asked for since the last call. */
  sweep(): void {
    [this.before, this.now] = [this.now, new Map()];
  }
}

function isMultimode(component: Component, { settings = {} }: Instance, { modes }: Port): boolean {
  if (modes !== undefined) return modes !== "any" && modes > 1;
  const listed = Object.values(settings).some((value) => Array.isArray(value) && value.length > 1);
  return isPerMode(component) && (listed || Number(settings.modes) > 1);
}

function portsOf(
  component: Component,
  instance: Instance,
  wired: string[],
  placement: Placement,
): DrawnPort[] {
  const stateOf = (name: string): DrawnPort["state"] =>
    wired.includes(name) ? "wired" : instance.open?.includes(name) ? "closed" : "open";
  const present = component.ports.map((port): DrawnPort => ({
    ...orientPort(port, placement),
    name: port.name,
    role: port.role,
    kind: port.kind === "optical" && isMultimode(component, instance, port) ? "multimode" : port.kind,
    state: stateOf(port.name),
  }));
  const missing = wired.filter((name) => !component.ports.some((port) => port.name === name));
  const y = -orientedSize(component.symbol, placement).height / 2;
  return [
    ...present,
    ...missing.map((name, i): DrawnPort => ({
      name,
      x: 30 * i,
      y,
      side: "top",
      kind: "optical",
      state: "missing",
    })),
  ];
}

function symbolNode(
  type: SymbolNode["type"],
  data: SymbolData,
  { x, y }: Placement,
  selected: boolean,
): SymbolNode {
  const size = orientedSize(data.symbol, data.orientation);
  const handles = data.ports.map((port) => ({
    id: idOf(port.name),
    type: "source" as const,
    position: port.side as Position,
    x: port.x + (size.width - HANDLE_SIZE) / 2,
    y: port.y + (size.height - HANDLE_SIZE) / 2,
    width: HANDLE_SIZE,
    height: HANDLE_SIZE,
  }));
  const [id, ariaLabel] = [idOf(itemKey(type, data.name)), `${data.title} ${data.name}`];
  return {
    id,
    type,
    data,
    ariaLabel,
    position: { x, y },
    origin: [0.5, 0.5],
    ...size,
    measured: size,
    handles,
    selected,
  };
}

function noteNode(name: string, note: CanvasNote, selected: boolean): NoteNode {
  const width = Math.min(Math.max(note.width ?? 200, 60), 2000);
  const lines = note.text
    .split("\n")
    .reduce((sum, line) => sum + Math.max(1, Math.ceil((6.4 * line.length) / (width - 20))), 0);
  const size = { width, height: 18 * lines + 16 };
  const position = { x: note.x, y: note.y };
  return {
    id: idOf(itemKey("note", name)),
    type: "note",
    data: { name, note },
    position,
    ...size,
    measured: size,
    selected,
    ariaLabel: "Note",
  };
}

function wiredByInstance(circuit: Circuit): Map<string, string[]> {
  const ports = new Map<string, string[]>();
  for (const reference of wiredPorts(circuit)) {
    const { instance, port } = splitPortReference(reference);
    ports.set(instance, [...(ports.get(instance) ?? []), port]);
  }
  return ports;
}

/** The edges, with dots on those electrical ones that branch. */
function withJunctions(edges: WireEdge[], nodes: CanvasNode[], memory: Memory): WireEdge[] {
  const electrical = edges.filter(({ data }) => data!.from.kind === "electrical");
  if (electrical.length < 2) return edges;
  const positions = new Map(nodes.map(({ id, position }) => [id, position]));
  const placed = (port: DrawnPort, id: string): Anchor => {
    const { x, y } = positions.get(id)!;
    return { ...port, x: x + port.x, y: y + port.y };
  };
  const found = junctionsOf(
    electrical.map(({ data, source, target }) =>
      wirePoints(placed(data!.from, source), placed(data!.to, target)),
    ),
  );
  const dots = new Map(electrical.map((edge, i) => [edge, found[i]]));
  return edges.map((edge) => {
    const junctions = dots.get(edge);
    if (!junctions?.length) return edge;
    return memory.get(`dots ${edge.id}`, [edge, JSON.stringify(junctions)], () => ({
      ...edge,
      data: { ...edge.data!, junctions },
    }));
  });
}

const ORIGIN: Placement = { x: 0, y: 0 };

/** Gives a function that turns a circuit into React Flow's nodes and edges, reusing all that has not changed. */
export function createScene(): (
  design: Design,
  circuit: Circuit,
  selection: ReadonlySet<string>,
) => { nodes: CanvasNode[]; edges: WireEdge[] } {
  const memory = new Memory();
  return (design, circuit, selection) => {
    const { instances, connections, ports, schematic } = circuit;
    const wired = memory.get("wired", [connections, ports], () => wiredByInstance(circuit));
    const drawn = new Map<string, SymbolData>();
    const place = (type: SymbolNode["type"], data: SymbolData, at: Placement): SymbolNode => {
      const key = itemKey(type, data.name);
      drawn.set(key, data);
      return memory.get(key, [data, at.x, at.y, selection.has(key)], () =>
        symbolNode(type, data, at, selection.has(key)),
      );
    };

    const parts = Object.entries(instances).map(([name, instance]) => {
      const at = own(schematic?.parts, name) ?? ORIGIN;
      const used = wired.get(name) ?? [];
      const source =
        subcircuitOf(design, instance) ?? (findComponent(instance.component)?.variant && design.data);
      const data = memory.get(
        `data ${name}`,
        [instance, source, design.routing, at.rotation, at.mirror, used.join(",")],
        (): SymbolData => {
          const component = componentOf(design, circuit, name);
          const { title, symbol } = component;
          return {
            name,
            title,
            symbol,
            caption: captionOf(component, instance, design),
            orientation: at,
            ports: portsOf(component, instance, used, at),
          };
        },
      );
      return place("part", data, at);
    });

    function portAt(reference: string): DrawnPort | undefined {
      const { instance, port } = splitPortReference(reference);
      return drawn.get(itemKey("part", instance))?.ports.find(({ name }) => name === port);
    }

    const flags = Object.entries(schematic?.ports ?? {}).map(([name, at]) => {
      const reference = own(ports, name);
      const state = reference === undefined ? "open" : "wired";
      const kind =
        reference !== undefined && portAt(reference)?.kind === "electrical" ? "electrical" : "optical";
      const data = memory.get(`flag ${name}`, [state, kind, at.rotation, at.mirror], (): SymbolData => {
        const port: DrawnPort = {
          ...orientPort(EXTERNAL_PORT.port, at),
          name: EXTERNAL_PORT.port.name,
          kind,
          state,
        };
        return {
          name,
          title: "External port",
          caption: "",
          symbol: EXTERNAL_PORT.symbol,
          orientation: at,
          ports: [port],
        };
      });
      return place("port", data, at);
    });

    const notes = Object.entries(schematic?.notes ?? {}).map(([name, note]) => {
      const key = itemKey("note", name);
      return memory.get(key, [note, selection.has(key)], () => noteNode(name, note, selection.has(key)));
    });

    function wire(key: string, reference: string, toKey: string, toPort: string, other?: string): WireEdge[] {
      const { instance, port } = splitPortReference(reference);
      const fromKey = itemKey("part", instance);
      const from = portAt(reference);
      const to = drawn.get(toKey)?.ports.find(({ name }) => name === toPort);
      if (!from || !to) return [];
      return memory.get(key, [from, to, selection.has(key)], (): WireEdge[] => [
        {
          id: idOf(key),
          type: "wire",
          source: idOf(fromKey),
          sourceHandle: idOf(port),
          target: idOf(toKey),
          targetHandle: idOf(toPort),
          selected: selection.has(key),
          ariaLabel: `Wire from ${reference} to ${other ?? drawn.get(toKey)!.name}`,
          data: { reference: portReference(instance, port), other: other && tidyReference(other), from, to },
        },
      ]);
    }
    const edges = [
      ...Object.entries(connections).flatMap(([from, to]) => {
        const { instance, port } = splitPortReference(to);
        return wire(itemKey("wire", from), from, itemKey("part", instance), port, to);
      }),
      ...Object.entries(ports).flatMap(([name, reference]) =>
        wire(itemKey("lead", name), reference, itemKey("port", name), EXTERNAL_PORT.port.name),
      ),
    ];
    const nodes = [...notes, ...parts, ...flags];
    const scene = { nodes, edges: withJunctions(edges, nodes, memory) };
    memory.sweep();
    return scene;
  };
}
