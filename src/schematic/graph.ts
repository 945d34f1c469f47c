import { componentOf } from "../components/lookup.ts";
import { findComponent } from "../components/registry.ts";
import type { Port, Side, SymbolDrawing } from "../components/types.ts";
import { own, splitPortReference } from "../design/names.ts";
import type { Circuit, Design } from "../design/schema.ts";
import { captionOf, shortName, shortened } from "./caption.ts";
import { EXTERNAL_PORT, type Orientation, type Point, orientPort, orientedSize } from "./geometry.ts";

/** A part or an external port, as it is drawn. `kind` is its record in the schematic. */
export interface Node {
  kind: "parts" | "ports";
  name: string;
  symbol: SymbolDrawing;
  ports: readonly Port[];
  /** Its name, and its caption if it has one. */
  label: string[];
  ends: End[];
}

/** One end of a wire. */
export interface End {
  node: Node;
  port: Port;
  other: End;
}

interface Graph {
  nodes: Node[];
  /** One end of each wire. */
  wires: End[];
}

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export const LINE_HEIGHT = 13;
export const LETTER_WIDTH = 6.5;
/** Between a symbol and a label beside it. */
export const LABEL_GAP = 4;

function partNodes(design: Design, circuit: Circuit): Map<string, Node> {
  const named = new Map<string, Record<string, string>>();
  for (const reference of [...Object.entries(circuit.connections).flat(), ...Object.values(circuit.ports)]) {
    const { instance } = splitPortReference(reference);
    const component = own(circuit.instances, instance)?.component;
    if (component === undefined || findComponent(component)) continue;
    if (!named.has(instance)) named.set(instance, {});
    named.get(instance)![reference] = reference;
  }
  const nodes = new Map<string, Node>();
  for (const [name, instance] of Object.entries(circuit.instances)) {
    // An unknown component's ports are read off the wires. Showing it only its own keeps that linear.
    const component = componentOf(
      design,
      { ...circuit, connections: {}, ports: named.get(name) ?? {} },
      name,
    );
    const label = [shortName(name), captionOf(component, instance, design)].filter(Boolean);
    nodes.set(name, {
      kind: "parts",
      name,
      symbol: component.symbol,
      ports: component.ports,
      label,
      ends: [],
    });
  }
  return nodes;
}

/** What a circuit draws, external ports first. A wire that leads nowhere is left out. */
export function graphOf(design: Design, circuit: Circuit): Graph {
  const parts = partNodes(design, circuit);
  const wires: End[] = [];
  const find = (reference: string | undefined): Omit<End, "other"> | undefined => {
    const { instance, port: name } = splitPortReference(reference ?? "");
    const node = parts.get(instance);
    const port = node?.ports.find((candidate) => candidate.name === name);
    return node && port && { node, port };
  };
  const join = (from: Omit<End, "other"> | undefined, to: Omit<End, "other"> | undefined): void => {
    if (!from || !to) return;
    const far = Object.assign(to, { other: from as End });
    const near = Object.assign(from, { other: far });
    near.node.ends.push(near);
    far.node.ends.push(far);
    wires.push(near);
  };
  const { symbol, port } = EXTERNAL_PORT;
  const names = new Set([...Object.keys(circuit.ports), ...Object.keys(circuit.schematic?.ports ?? {})]);
  const flags = [...names].map((name) => {
    const node: Node = { kind: "ports", name, symbol, ports: [port], label: [shortened(name)], ends: [] };
    join({ node, port }, find(own(circuit.ports, name)));
    return node;
  });
  for (const [from, to] of Object.entries(circuit.connections)) join(find(from), find(to));
  return { nodes: [...flags, ...parts.values()], wires };
}

/** Where a label goes: under its symbol, unless a wire leaves there. A flag's goes beyond its free end. */
export function labelSide({ kind, ports }: Pick<Node, "kind" | "ports">, orientation: Orientation): Side {
  if (kind === "ports") return orientPort({ x: 0, y: 0, side: "left" }, orientation).side;
  const taken = ports.map((port) => orientPort(port, orientation).side);
  return (["bottom", "top", "right", "left"] as const).find((side) => !taken.includes(side)) ?? "bottom";
}

/** The room that a symbol and its label take, about the symbol's centre. */
export function footprint(node: Node, orientation: Orientation): Box {
  const { width, height } = orientedSize(node.symbol, orientation);
  const text = LETTER_WIDTH * Math.max(0, ...node.label.map((line) => line.length));
  const lines = node.kind === "ports" ? 1 : 2;
  const side = labelSide(node, orientation);
  const beside = side === "left" || side === "right";
  const half = Math.max(width, beside ? 0 : text) / 2;
  const box = { left: -half, right: half, top: -height / 2, bottom: height / 2 };
  box[side] += Math.sign(box[side]) * (beside ? text + LABEL_GAP : lines * LINE_HEIGHT);
  return box;
}

export const movedBox = ({ left, top, right, bottom }: Box, { x, y }: Point): Box => ({
  left: left + x,
  top: top + y,
  right: right + x,
  bottom: bottom + y,
});

export const boxAround = (boxes: readonly Box[]): Box =>
  boxes.reduce(
    (all, box) => ({
      left: Math.min(all.left, box.left),
      top: Math.min(all.top, box.top),
      right: Math.max(all.right, box.right),
      bottom: Math.max(all.bottom, box.bottom),
    }),
    boxes[0] ?? { left: 0, top: 0, right: 0, bottom: 0 },
  );

export const overlap = (a: Box, b: Box, margin = 0): boolean =>
  a.left < b.right + margin &&
  b.left < a.right + margin &&
  a.top < b.bottom + margin &&
  b.top < a.bottom + margin;
