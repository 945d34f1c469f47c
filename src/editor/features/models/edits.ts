import { componentOf } from "../../../components/lookup.ts";
import type { Component, Port } from "../../../components/types.ts";
import { checkHierarchy } from "../../../design/hierarchy.ts";
import { own, portReference } from "../../../design/names.ts";
import { fail, quote } from "../../../design/problem.ts";
import { emptyDesign } from "../../../design/empty.ts";
import type { Alternative, Design, Instance } from "../../../design/schema.ts";
import { snapshot } from "../../edits/records.ts";
import { allCircuits, followMove, mapPortReferences } from "../../edits/references.ts";
import { wiredPorts } from "../../edits/wires.ts";
import { circuitNamed } from "../../state/store.ts";

export type Model = Pick<Instance, "component" | "settings">;
/** For each port of one model, the port of another that takes its wire. */
export type PortMap = Record<string, string>;

/** A part, wherever it stands: in a subcircuit, or with no name for that in the top circuit. */
export interface PartAddress {
  circuit: string | undefined;
  name: string;
}

export const partAt = (design: Design, { circuit, name }: PartAddress): Instance =>
  circuitNamed(design, circuit).instances[name];

export const allParts = (design: Design): PartAddress[] =>
  allCircuits(design).flatMap(([circuit, { instances }]) =>
    Object.keys(instances).map((name) => ({ circuit, name })),
  );

const modelOf = ({ component, settings }: Model): Model => ({
  component,
  ...(settings && { settings }),
});

export const componentOfModel = (design: Design, model: Model): Component =>
  componentOf(design, { ...emptyDesign(), instances: { part: model } }, "part");

export const portsOfPart = (design: Design, { circuit, name }: PartAddress): readonly Port[] =>
  componentOf(design, circuitNamed(design, circuit), name).ports;

const numberOf = ({ name }: Port): number => Number(/^(?:o|pin|opt|port)?[ _]?(\d+)$/i.exec(name)?.[1]);
const isClockwise = (ports: readonly Port[]): boolean => ports.every(({ name }) => /^o\d+$/.test(name));
const isNumbered = (ports: readonly Port[]): boolean => ports.every((port) => numberOf(port) > 0);

/** Down the left side, then down the right. gdsfactory counts clockwise from the bottom left. */
function inReadingOrder(ports: readonly Port[]): readonly Port[] {
  if (!isClockwise(ports)) return ports;
  const left = ports.filter(({ side }) => side === "left");
  return [...left.toReversed(), ...ports.filter((port) => !left.includes(port))];
}

/** Whether the ports' names or numbers settle their partners, so that nobody need be asked. */
export const pairSurely = (from: readonly Port[], to: readonly Port[]): boolean =>
  from.every((port) => to.some(({ name }) => name === port.name)) ||
  (isNumbered(from) && isNumbered(to) && from.length === to.length);

/** Pairs ports of one kind: by name, else by number where both count from 1, else by their places on the symbols. */
export function guessPortMap(from: readonly Port[], to: readonly Port[]): PortMap {
  const pairs = (["optical", "electrical"] as const).flatMap((kind) => {
    // A placeholder's ports are all drawn as optical, and only their names tell those that are not.
    const kindOf = (port: Port): string => (/^e\d+$/.test(port.name) ? "electrical" : port.kind);
    const [ours, theirs] = [from, to].map((ports) => ports.filter((port) => kindOf(port) === kind));
    const named = (port: Port): Port | undefined => theirs.find(({ name }) => name === port.name);
    const numbered = (port: Port): Port | undefined =>
      theirs.find((other) => numberOf(other) === numberOf(port));
    const [ourOrder, theirOrder] = [inReadingOrder(ours), inReadingOrder(theirs)];
    const placed = (port: Port): Port | undefined => theirOrder.at(ourOrder.indexOf(port));
    const partnerOf = ours.every(named) ? named : isNumbered(ours) && isNumbered(theirs) ? numbered : placed;
    return ours.flatMap((port) => (partnerOf(port) ? [[port.name, partnerOf(port)!.name]] : []));
  });
  return Object.fromEntries(pairs) as PortMap;
}

/** The map to one of a part's other models, without the ports that either no longer has. */
export function portMapTo(design: Design, part: PartAddress, other: Alternative): PortMap {
  const [from, to] = [portsOfPart(design, part), componentOfModel(design, other).ports];
  if (!other.ports) return guessPortMap(from, to);
  const has = (ports: readonly Port[], port: string): boolean => ports.some(({ name }) => name === port);
  return Object.fromEntries(Object.entries(other.ports).filter(([a, b]) => has(from, a) && has(to, b)));
}

/** The wired ports of a part to which the map gives no partner. */
export function portsLeftOut(design: Design, part: PartAddress, map: PortMap): string[] {
  const wired = wiredPorts(circuitNamed(design, part.circuit));
  return portsOfPart(design, part)
    .map(({ name }) => name)
    .filter((port) => wired.has(portReference(part.name, port)) && own(map, port) === undefined);
}

export const chained = (first: PortMap, second: PortMap): PortMap =>
  Object.fromEntries(
    Object.entries(first).flatMap(([a, b]) => (own(second, b) === undefined ? [] : [[a, second[b]]])),
  );

export const inverted = (map: PortMap): PortMap =>
  Object.fromEntries(Object.entries(map).map(([a, b]) => [b, a]));

/** Moves the wires, probes and open marks of parts of one circuit to other ports. Those with no partner go. */
export function movePorts(
  design: Design,
  circuitName: string | undefined,
  maps: ReadonlyMap<string, PortMap>,
): void {
  const circuit = circuitNamed(design, circuitName);
  followMove(design, circuitName, (address, kind) => {
    const map = kind === "port" && address.path.length === 1 ? maps.get(address.path[0]) : undefined;
    const member = map ? own(map, address.member) : address.member;
    return member === undefined ? undefined : { ...address, member };
  });
  mapPortReferences(circuit, (instance, port) => {
    const after = maps.has(instance) ? own(maps.get(instance), port) : port;
    return after === undefined ? undefined : portReference(instance, after);
  });
  for (const [name, map] of maps) {
    const instance = circuit.instances[name];
    if (instance.open) instance.open = instance.open.flatMap((port) => own(map, port) ?? []);
  }
}

export function setAlternatives(instance: Instance, alternatives: Alternative[]): void {
  if (alternatives.length > 0) instance.alternatives = alternatives;
  else delete instance.alternatives;
}

export interface ModelChange {
  part: PartAddress;
  model: Model;
  ports: PortMap;
  /** One of the part's other models that goes, as the new one is that or fulfils it. */
  replaces?: number;
  /** The model that was active goes, where otherwise it stays as one of the others. */
  dropsActive?: boolean;
}

/** Makes a model the active one of each part, and keeps the wires through its port map. */
export function activateModels(design: Design, changes: readonly ModelChange[]): void {
  const before = snapshot(design);
  for (const circuit of new Set(changes.map(({ part }) => part.circuit))) {
    const here = changes.filter(({ part }) => part.circuit === circuit);
    movePorts(design, circuit, new Map(here.map(({ part, ports }) => [part.name, ports])));
  }
  for (const { part, model, ports, replaces, dropsActive } of changes) {
    const [old, instance, back] = [partAt(before, part), partAt(design, part), inverted(ports)];
    if (old.overrides)
      fail(
        "overrides",
        `${quote(part.name)} overrides settings inside it. Remove those before changing its model.`,
      );
    const others = (old.alternatives ?? [])
      .filter((_, i) => i !== replaces)
      .map((other) => ({ ...other, ports: chained(back, portMapTo(before, part, other)) }));
    setAlternatives(instance, dropsActive ? others : [{ ...modelOf(old), ports: back }, ...others]);
    delete instance.settings;
    Object.assign(instance, structuredClone(modelOf(model)));
  }
  if (changes.some(({ model }) => own(before.subcircuits, model.component))) checkHierarchy(snapshot(design));
}

/** Gives a part a model. Data fulfils a placeholder, which otherwise stays, to wait for its file. */
export const givingModel = (
  design: Design,
  part: PartAddress,
  model: Model,
  ports: PortMap,
): ModelChange => ({
  part,
  model,
  ports,
  dropsActive: partAt(design, part).component === "placeholder" && model.component === "s_data",
});

/** The other placeholders that stand for the same thing as this one, with the same settings and ports. */
export function twinsOf(design: Design, part: PartAddress): PartAddress[] {
  const { component, settings } = partAt(design, part);
  if (component !== "placeholder") return [];
  const text = JSON.stringify(settings);
  return allParts(design).filter((other) => {
    const instance = partAt(design, other);
    const isSelf = other.circuit === part.circuit && other.name === part.name;
    return !isSelf && instance.component === component && JSON.stringify(instance.settings) === text;
  });
}
