import type { Circuit, Design } from "../../design/schema.ts";
import type { Scope } from "../../design/scope.ts";
import type { Expansion, Part } from "../flatten.ts";
import { type Block, type Level, terminalOf } from "../wiring.ts";
import { splitPortReference } from "../../design/names.ts";

/** The top circuit, or one instance of a subcircuit, with all that is in it. */
export interface Nest {
  name: string;
  path: string[];
  circuit: Circuit;
  scope: Scope;
  level: Level;
  /** An instance of an unknown component is left out. */
  inside: Map<string, Part | Nest>;
}

export const isNest = (item: Part | Nest): item is Nest => "inside" in item;

export function nestOf(design: Design, { flat, top, scopes }: Expansion): Nest {
  const parts = new Map(flat.parts.map((part) => [JSON.stringify(part.path), part]));
  const build = (name: string, circuit: Circuit, { inside: level }: Block, path: string[]): Nest => {
    const inside: Nest["inside"] = new Map();
    for (const [instance, block] of level!) {
      const [{ component }, inner] = [circuit.instances[instance], [...path, instance]];
      if (block?.inside) inside.set(instance, build(component, design.subcircuits![component], block, inner));
      else if (block) inside.set(instance, parts.get(JSON.stringify(inner))!);
    }
    return { name, path, circuit, scope: scopes.get(level!)!, level: level!, inside };
  };
  return build(design.name, design, top, []);
}

/** The terminal of "instance,port", or −1. */
export function terminalAt({ level }: Nest, reference: string): number {
  const { instance, port } = splitPortReference(reference);
  const block = level.get(instance);
  const index = block?.ports.findIndex(({ name }) => name === port) ?? -1;
  return block && index >= 0 ? terminalOf(block, index) : -1;
}
