import type { Port } from "../components/types.ts";
import type { FlatCircuit } from "./flatten.ts";

export function portAt({ parts, owner }: FlatCircuit, terminal: number): { instance: string[]; port: Port } {
  const { path, component, firstTerminal } = parts[owner[terminal]];
  return { instance: path, port: component.ports[terminal - firstTerminal] };
}
