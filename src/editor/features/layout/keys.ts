import type { PlacedInstance, PlacedRoute } from "../../../layout/netlist/placed.ts";
import { itemKey } from "../../state/items.ts";

type Kind = "shape" | "reference" | "port" | "extra" | "metal";

/** Names what can be selected. A circuit's parts, wires and ports have the keys that they have on the schematic. */
export const layoutKey = (kind: Kind, name: string | number): string => `${kind}:${name}`;

export function splitKey(key: string): { kind: string; name: string } {
  const colon = key.indexOf(":");
  return { kind: key.slice(0, colon), name: key.slice(colon + 1) };
}

export const keyOfInstance = ({ kind, name }: PlacedInstance): string =>
  kind === "extra" ? layoutKey("extra", name) : itemKey("part", name);

export function keyOfRoute({ source }: PlacedRoute): string {
  if (source.kind === "terminal_route") return layoutKey("metal", source.index);
  return source.kind === "guide" ? itemKey("part", source.instance) : itemKey("wire", source.key);
}
