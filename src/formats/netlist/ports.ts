import { own } from "../../design/names.ts";
import type { Library, SourceCircuit } from "./source.ts";

/** Our ports, in the order in which each library counts them. */
export interface PortOrder {
  /** gdsfactory's o1, o2…: clockwise from the bottom left. */
  clockwise: readonly string[];
  /** SAX's in0, in1… and out0, out1…. The first output is straight on from the first input. */
  inputs: readonly string[];
  outputs: readonly string[];
  /** SiEPIC's pins: down the left side, then down the right. */
  pins: readonly string[];
  named?: Readonly<Record<string, string>>;
}

export function sides(left: number, right: number): PortOrder {
  const pins = Array.from({ length: left + right }, (_, i) => `P${i}`);
  const [inputs, outputs] = [pins.slice(0, left), pins.slice(left)];
  return { clockwise: [...inputs.toReversed(), ...outputs], inputs, outputs, pins };
}

export const IN_LINE: PortOrder = { ...sides(1, 1), named: { n0: "P1" } };

/** Every library but SiEPIC starts at the guide, where our model starts at the fibre. */
export const GRATING: PortOrder = {
  clockwise: ["P1", "P0"],
  inputs: ["P1"],
  outputs: ["P0"],
  pins: ["P0", "P1"],
  named: { opt1: "P1", opt_wg: "P1", opt_fiber: "P0", fiber: "P0", vertical_te: "P0", vertical_tm: "P0" },
};

/** SiEPIC's crossing has its pins left, right, top and bottom. */
export const CROSSING: PortOrder = {
  ...sides(2, 2),
  clockwise: ["P0", "P1", "P2", "P3"],
  pins: ["P0", "P2", "P1", "P3"],
};

/** Turns a port's name in the file into ours. */
export type PortReader = (order: PortOrder, name: string) => string | undefined;

export function portReader({ links, ports }: SourceCircuit, library: Library): PortReader {
  const ends = [...links.flatMap(({ from, to }) => [from, to]), ...ports.map(({ at }) => at)];
  const firstIndex = ends.some(({ port }) => /^(in|out)_?0$/i.test(port)) ? 0 : 1;
  return (order, name) => {
    const named = own(order.named, name.toLowerCase());
    const [, letters, digits] = /^([a-z]*)[ _]?(\d*)$/i.exec(name) ?? [];
    if (named || letters === undefined) return named;
    const [stem, number] = [letters.toLowerCase(), Number(digits)];
    if (library === "picbench" && (letters === "I" || letters === "O"))
      return (letters === "I" ? order.inputs : order.outputs)[number - 1];
    if (stem === "in" || stem === "out")
      return (stem === "in" ? order.inputs : order.outputs)[digits ? number - firstIndex : 0];
    if (letters === "W" || letters === "E")
      return (letters === "W" ? order.inputs : order.outputs).toReversed()[number];
    if (stem === "o" || stem === "") return order.clockwise[number - 1];
    return ["pin", "opt", "port"].includes(stem) ? order.pins[number - 1] : undefined;
  };
}

export const isElectrical = (port: string): boolean => /(^|_)e\d+(_|$)|^(pad|dc_?\d+|elec\w*)$/.test(port);
