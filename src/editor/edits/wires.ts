import { componentOf } from "../../components/lookup.ts";
import { own, portReference, splitPortReference } from "../../design/names.ts";
import { fail } from "../../design/problem.ts";
import type { Circuit, Design } from "../../design/schema.ts";
import { circuitNamed } from "../state/store.ts";
import { snapshot } from "./records.ts";
import { mapPortReferences } from "./references.ts";

/** One end of a wire: a port of a part, or an external port. */
export type WireEnd = { reference: string } | { external: string };

/** "a, P0" in a file and "a,P0" are one port. */
export function tidyReference(reference: string): string {
  const { instance, port } = splitPortReference(reference);
  return portReference(instance, port);
}

export const wiredPorts = ({ connections, ports }: Pick<Circuit, "connections" | "ports">): Set<string> =>
  new Set([...Object.entries(connections).flat(), ...Object.values(ports)].map(tidyReference));

/** Takes the wire off a port. Returns whether it had one. */
function unwire(circuit: Circuit, end: WireEnd): boolean {
  if ("external" in end)
    return own(circuit.ports, end.external) !== undefined && delete circuit.ports[end.external];
  const { connections, ports } = snapshot(circuit);
  const isEnd = (reference: string): boolean => tidyReference(reference) === end.reference;
  const wires = Object.keys(connections).filter((from) => isEnd(from) || isEnd(connections[from]));
  const leads = Object.keys(ports).filter((name) => isEnd(ports[name]));
  for (const from of wires) delete circuit.connections[from];
  for (const name of leads) delete circuit.ports[name];
  return wires.length + leads.length > 0;
}

export function markOpen(circuit: Circuit, reference: string, open: boolean): void {
  const { instance: name, port } = splitPortReference(reference);
  const instance = circuit.instances[name];
  const ports = [...(instance.open ?? []).filter((other) => other !== port), ...(open ? [port] : [])];
  if (ports.length > 0) instance.open = ports;
  else delete instance.open;
}

/** Joins two ends. An optical port takes one wire, so any that they had go; the result says if one did. */
export function connect(circuit: Circuit, a: WireEnd, b: WireEnd): boolean {
  if ("external" in b && "reference" in a) return connect(circuit, b, a);
  if ("external" in b) fail("wire", "Two external ports cannot be joined. Put a part between them.");
  const replaced = [unwire(circuit, a), unwire(circuit, b)].includes(true);
  markOpen(circuit, b.reference, false);
  if ("external" in a) circuit.ports[a.external] = b.reference;
  else {
    markOpen(circuit, a.reference, false);
    circuit.connections[a.reference] = b.reference;
  }
  return replaced;
}

/** The ports of these parts that have no wire and are not marked as open. */
export function openPorts(design: Design, circuitName: string | undefined, parts?: string[]): string[] {
  const plain = snapshot(design);
  const circuit = circuitNamed(plain, circuitName);
  const wired = wiredPorts(circuit);
  return (parts ?? Object.keys(circuit.instances)).flatMap((name) =>
    componentOf(plain, circuit, name)
      .ports.filter((port) => !circuit.instances[name].open?.includes(port.name))
      .map((port) => portReference(name, port.name))
      .filter((reference) => !wired.has(reference)),
  );
}

/** Removes the wires of one circuit that lead to a part or a port that is not there. */
export function removeBrokenWires(design: Design, circuitName: string | undefined): void {
  const plain = snapshot(design);
  const circuit = circuitNamed(plain, circuitName);
  mapPortReferences(circuitNamed(design, circuitName), (instance, port) =>
    own(circuit.instances, instance) &&
    componentOf(plain, circuit, instance).ports.some(({ name }) => name === port)
      ? portReference(instance, port)
      : undefined,
  );
}
