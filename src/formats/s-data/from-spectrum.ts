import type { SData } from "../../components/s-data-table.ts";
import { splitElement, splitWave } from "../../design/names.ts";
import { fail } from "../../design/problem.ts";
import type { ComplexArray } from "../../numerics/complex.ts";
import { PortList } from "./reading.ts";

/** The part of a spectrum analysis's result that S data is made of. */
export interface Spectrum {
  frequency: Float64Array;
  s: Record<string, ComplexArray>;
}

/** A circuit's S matrix between the external ports named, in their order. Probes are left out. */
export function sDataOfSpectrum({ frequency, s }: Spectrum, portNames: readonly string[]): SData {
  if (portNames.length === 0) fail("no-ports", "The design has no external port, so it has no S parameters.");
  const list = new PortList();
  for (const name of portNames) list.add(name);
  const elements = Object.entries(s).flatMap(([name, values]) => {
    const { from = "", to = "" } = splitElement(name) ?? {};
    const ends = [splitWave(from), splitWave(to)];
    if (!ends.every(({ port }) => portNames.includes(port))) return [];
    const waves = ends.map(({ port, mode }) => list.wave(port, mode));
    return [{ from: waves[0], to: waves[1], values }];
  });
  return { ports: list.ports, modeLabels: [], frequency, elements, convention: "optical" };
}
