import { type ActivePart, ofKind } from "../circuit/active-parts.ts";
import type { FlatCircuit } from "../circuit/flatten.ts";
import { probePorts } from "../circuit/join-waves.ts";
import { own, splitWave } from "../design/names.ts";
import { type Place, fail, quote } from "../design/problem.ts";
import type { Design } from "../design/schema.ts";
import { suggest } from "../design/suggest.ts";

/** A place in the circuit, under the name by which it was asked for. */
export type Watch = { name: string } & (
  | { kind: "light"; terminal: number; entering: boolean; mode?: number }
  | { kind: "voltage"; terminal: number }
  | { kind: "current"; part: number }
);

const MOST_OFFERED = 256;

/** Finds signals by name: a probe, an external port, a photodiode, or "part,port". */
export class SignalFinder {
  constructor(
    private readonly design: Design,
    private readonly circuit: FlatCircuit,
    private readonly active: ReadonlyMap<number, ActivePart>,
    private readonly place: Place,
  ) {}

  /** The signals that are worth a look, the most telling first. */
  private defaults(): string[] {
    const { circuit, active } = this;
    const wired = new Set(circuit.links.flat());
    const wiredPorts = (parts: ActivePart[]): string[] =>
      parts.flatMap(({ name, part: { component, firstTerminal } }) =>
        wired.has(firstTerminal + component.ports.length - 1)
          ? `${name},${component.ports.at(-1)!.name}`
          : [],
      );
    const detectors = ofKind(active, "detector").map(({ name }) => name);
    const names = [
      ...detectors,
      ...Object.keys(this.design.probes ?? {}),
      ...[...circuit.ports, ...circuit.electricalPorts].map(({ name }) => name),
      ...detectors.map((name) => `${name},P0`),
      ...wiredPorts([...ofKind(active, "stage"), ...ofKind(active, "modulator")]),
    ];
    if (names.length > 0) return [...new Set(names)];
    const open = circuit.open.map(({ instance, port }) => `${instance.join("/")},${port}`);
    return [...open, ...ofKind(active, "voltage").map(({ name }) => `${name},E0`)];
  }

  pick(choose: (all: string[], light: string[]) => string[]): string[] {
    const all = this.defaults().slice(0, MOST_OFFERED);
    return choose(
      all,
      all.filter((name) => this.lookUp(name)?.kind === "light"),
    );
  }

  find(name: string): Watch {
    const { port, mode } = splitWave(name);
    const whole = this.lookUp(name);
    const ofMode = whole ? undefined : this.lookUp(port);
    if (whole) return whole;
    if (ofMode?.kind === "light") return { ...ofMode, name, mode };
    const hint =
      suggest(name, this.defaults()) || ' Name a probe, an external port, a photodiode or "part,port".';
    return fail("unknown-signal", `The design has no signal ${quote(name)}.${hint}`, this.place);
  }

  private lookUp(name: string): Watch | undefined {
    const { circuit, active, design } = this;
    const probe = Object.keys(design.probes ?? {}).find(
      (key) => key === name || probePorts(key).includes(name),
    );
    const external = [...circuit.ports, ...circuit.electricalPorts].find((port) => port.name === name);
    const detector = ofKind(active, "detector").find((part) => part.name === name);
    if (detector && !external && probe === undefined) return { name, kind: "current", part: detector.index };
    const reference = probe === undefined ? name : own(design.probes, probe)!;
    const terminal =
      external?.terminal ?? (reference.includes(",") ? circuit.findTerminal(reference) : undefined);
    if (terminal === undefined) return undefined;
    if (circuit.electrical.has(terminal)) return { name, kind: "voltage", terminal };
    // No light leaves a photodiode or a terminator, so what enters is meant.
    const absorbs = ["photodiode", "terminator"].includes(
      circuit.parts[circuit.owner[terminal]].component.name,
    );
    const entering =
      probe !== undefined && probe !== name ? name === probePorts(probe)[1] : absorbs && !external;
    return { name, kind: "light", terminal, entering };
  }
}
