import type { Place } from "../../design/problem.ts";
import type { FlatCircuit } from "../flatten.ts";
import type { Recorder } from "./recorder.ts";
import type { Sets } from "./sets.ts";

export interface StampedPart {
  /** In the flat circuit's `parts`, or −1 for an external port. */
  index: number;
  path: string[];
  stamp: Recorder;
  /** The settings that make the stamp depend on frequency. */
  varying: string[];
  /** The stamp at another frequency, with the same terms in the same order. */
  at(frequency: number): Recorder;
}

/** The stamps of a circuit. Their unknowns are terminals, and after those what lies inside parts. */
export interface NodalNetwork {
  circuit: FlatCircuit;
  parts: StampedPart[];
  /** `nets.find` gives the unknown that stands for a terminal's net, or −1 on ground. */
  nets: Sets;
  newUnknown(instance: string[], name: string): number;
  describe(unknown: number): { text: string; place: Place; node: boolean };
}
