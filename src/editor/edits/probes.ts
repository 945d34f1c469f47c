import { own } from "../../design/names.ts";
import type { Circuit, Design } from "../../design/schema.ts";
import { splitItemKey } from "../state/items.ts";
import { freeKey } from "./records.ts";
import { tidyReference } from "./wires.ts";

/** A port reference of the circuit at `trail`, as the top of the design names it. */
export const fromTop = (trail: readonly string[], reference: string): string =>
  [...trail, tidyReference(reference)].join("/");

/** The probe on any of these ports. */
export function probeAt(
  { probes = {} }: Design,
  trail: readonly string[],
  references: (string | undefined)[],
): string | undefined {
  const wanted = references.flatMap((reference) =>
    reference === undefined ? [] : fromTop(trail, reference),
  );
  return Object.keys(probes).find((name) => wanted.includes(tidyReference(probes[name])));
}

/** The ports of parts at the ends of a wire or a lead. Any other item has none. */
export function endsOf({ connections, ports }: Circuit, key: string): string[] {
  const { kind, name } = splitItemKey(key);
  if (kind === "wire") return [name, connections[name]];
  return kind === "lead" && own(ports, name) !== undefined ? [ports[name]] : [];
}

export function toggleProbe(design: Design, trail: readonly string[], ends: string[]): void {
  const existing = probeAt(design, trail, ends);
  const probes = (design.probes ??= {});
  if (existing === undefined) probes[freeKey("probe1", probes)] = fromTop(trail, ends[0]);
  else delete probes[existing];
  if (Object.keys(probes).length === 0) delete design.probes;
}
