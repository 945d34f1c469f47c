import type { RawSettings } from "../../design/schema.ts";
import type { Given } from "./given.ts";
import type { PortOrder } from "./ports.ts";
import { type Library, type SourceCircuit, type SourcePart, Table } from "./source.ts";

/** What stands for a part of a netlist: one of our components, or a small circuit of them. */
export type Model = {
  order: PortOrder;
  /** What was assumed, to follow the part's name. */
  assumes?: string;
} & ({ component: string; settings: RawSettings } | { circuit: SourceCircuit });

/** What a model may ask of the import. */
export interface Kit {
  library: Library;
  /** The settings of the netlist's usual guide, or of one `width` µm wide. They name design parameters. */
  guide(width?: number): RawSettings;
  /** Tells the import that a part is made for this wavelength, in µm. */
  expect(wavelength: number): void;
}

export interface Entry {
  /** Matched against the component's name in lower case. */
  names: RegExp;
  only?: Library;
  model(given: Given, kit: Kit, name: string): Model;
  /** The name under which the design kit ships this part's S data. */
  dataFile?(given: Given, name: string): string;
}

/** In a netlist, one of our own components with its own settings and ports. */
export const OWN_PREFIX = "etalon_";

/** Leaves out what is not set. */
export const settingsOf = (values: Record<string, RawSettings[string] | undefined>): RawSettings =>
  Object.fromEntries(
    Object.entries(values).filter((entry): entry is [string, RawSettings[string]] => entry[1] !== undefined),
  );

/** A circuit from a sketch. `wires` is "a,P2=b,P0 …", and `ports` lists what is to be P0, P1 and so on. */
export function sketch(
  name: string,
  parts: Record<string, [component: string, settings?: Record<string, unknown>]>,
  wires: string,
  ports: string,
): SourceCircuit {
  const end = (text: string): { instance: string; port: string } => ({
    instance: text.split(",")[0],
    port: text.split(",")[1],
  });
  const entries = Object.entries(parts).map(([part, [component, settings = {}]]): [string, SourcePart] => [
    part,
    { component, settings: Table.of(settings) },
  ]);
  return {
    name,
    file: "",
    parts: new Map(entries),
    links: wires.split(" ").map((wire) => ({ from: end(wire.split("=")[0]), to: end(wire.split("=")[1]) })),
    ports: ports.split(" ").map((at, i) => ({ name: `P${i}`, at: end(at) })),
    counts: { instances: 0, connections: 0 },
  };
}
