import { componentOf } from "../../components/lookup.ts";
import { own, portReference, splitPortReference } from "../../design/names.ts";
import type { Circuit, Design } from "../../design/schema.ts";
import { tidyReference, wiresOf } from "./wires.ts";

/** Past this, ports are made by the hundred and nobody reads their names. */
const MOST_PARTS = 200;

/** Whether light from the first external port would leave here, if every part passed it from one side to the others. */
export function isDownstream(design: Design, circuit: Circuit, reference: string): boolean {
  const [first] = Object.values(circuit.ports);
  if (first === undefined || Object.keys(circuit.instances).length > MOST_PARTS) return false;
  const partners = new Map(wiresOf(circuit).flatMap(([a, b]) => [[a, b] as const, [b, a] as const]));
  const entries = new Set([tidyReference(first)]);
  for (const entry of entries) {
    const { instance, port } = splitPortReference(entry);
    const ports = own(circuit.instances, instance) ? componentOf(design, circuit, instance).ports : [];
    const entered = ports.find(({ name }) => name === port);
    for (const { name, side, kind } of ports) {
      if (kind !== "optical" || side === entered?.side) continue;
      const exit = portReference(instance, name);
      if (exit === reference) return true;
      if (partners.has(exit)) entries.add(partners.get(exit)!);
    }
  }
  return false;
}
