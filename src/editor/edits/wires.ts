import { componentOf } from "../../components/lookup.ts";
import type { Port } from "../../components/types.ts";
import { own, portReference, splitPortReference } from "../../design/names.ts";
import { fail } from "../../design/problem.ts";
import type { Circuit, Design } from "../../design/schema.ts";
import { circuitNamed } from "../state/store.ts";
import { connectionsOf, netOf } from "./nets.ts";
import { snapshot } from "./records.ts";
import { mapPortReferences } from "./references.ts";

/** One end of a wire: a port of a part, or an external port. */
export type WireEnd = { reference: string } | { external: string };

/** "a, P0" in a file and "a,P0" are one port. */
export function tidyReference(reference: string): string {
  const { instance, port } = splitPortReference(reference);
  return portReference(instance, port);
}

export const wiresOf = ({ connections }: Circuit): [string, string][] =>
  Object.entries(connections).map(([from, to]) => [tidyReference(from), tidyReference(to)]);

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

/** A port that its part does not have counts as optical. */
export function kindOf(design: Design, circuit: Circuit, reference: string): Port["kind"] {
  const { instance, port } = splitPortReference(reference);
  if (!own(circuit.instances, instance)) return "optical";
  return componentOf(design, circuit, instance).ports.find(({ name }) => name === port)?.kind ?? "optical";
}

/** Joins two ends. An optical port takes one wire, so any that it had goes; the result says if one did. */
export function connect(design: Design, circuitName: string | undefined, a: WireEnd, b: WireEnd): boolean {
  if ("external" in b && "reference" in a) return connect(design, circuitName, b, a);
  if ("external" in b) fail("wire", "Two external ports cannot be joined. Put a part between them.");
  const [plain, circuit] = [snapshot(design), circuitNamed(design, circuitName)];
  const before = circuitNamed(plain, circuitName);
  const kind = kindOf(plain, before, b.reference);
  if ("reference" in a && kindOf(plain, before, a.reference) !== kind)
    fail(
      "wire",
      "An optical port cannot be wired to an electrical one. Put a modulator or a photodiode between them.",
    );
  const replaced = kind === "optical" && [unwire(circuit, a), unwire(circuit, b)].includes(true);
  markOpen(circuit, b.reference, false);
  if ("external" in a) {
    circuit.ports[a.external] = b.reference;
    return replaced;
  }
  if (kind === "electrical") {
    const wires = wiresOf(before);
    if (netOf(wires, a.reference).has(b.reference)) fail("wire", "Those ports are on one net already.");
    circuit.connections = connectionsOf([...wires, [a.reference, b.reference]]);
  } else circuit.connections[a.reference] = b.reference;
  markOpen(circuit, a.reference, false);
  return replaced;
}

/** The optical ports of these parts that have no wire and are not marked as open. */
export function openPorts(design: Design, circuitName: string | undefined, parts?: string[]): string[] {
  const plain = snapshot(design);
  const circuit = circuitNamed(plain, circuitName);
  const wired = wiredPorts(circuit);
  return (parts ?? Object.keys(circuit.instances)).flatMap((name) =>
    componentOf(plain, circuit, name)
      .ports.filter((port) => port.kind === "optical" && !circuit.instances[name].open?.includes(port.name))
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
