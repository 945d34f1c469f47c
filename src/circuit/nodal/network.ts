import { applyDeviceLine } from "../../components/device-link.ts";
import { type ElectricalComponent, GROUND, type Unknown, hasStamp } from "../../components/lumped/types.ts";
import { InstanceSettings } from "../../components/settings.ts";
import type { Settings } from "../../components/types.ts";
import { formatCount } from "../../design/limits.ts";
import { type Place, type Problem, fail, problemsOf, quote, throwIfErrors } from "../../design/problem.ts";
import { describePort } from "../wiring.ts";
import type { FlatCircuit, Part } from "../flatten.ts";
import { portAt } from "../port-at.ts";
import { groundFloatingNodes } from "./floating.ts";
import { Recorder } from "./recorder.ts";
import { Sets } from "./sets.ts";
import type { NodalNetwork, StampedPart } from "./stamped.ts";

const MOST_UNKNOWNS = 20_000;

/** Hands settings on, and notes those read that depend on frequency. A modulator's optical ones are not read. */
function watched(settings: InstanceSettings, varying: Set<string>): Settings {
  const read = (name: string): string => {
    if (settings.dependsOnWavelength(name)) varying.add(name);
    return name;
  };
  return {
    mode: 0,
    get referenceFrequency() {
      return settings.referenceFrequency;
    },
    given: (name) => settings.given(name),
    dependsOnWavelength: (name) => settings.dependsOnWavelength(name),
    real: (name) => settings.real(read(name)),
    complex: (name) => settings.complex(read(name)),
    text: (name) => settings.text(name),
    flag: (name) => settings.flag(name),
  };
}

class Builder implements NodalNetwork {
  readonly parts: StampedPart[] = [];
  readonly nets = new Sets();
  /** The unknowns inside parts, which are numbered after the terminals. */
  private readonly inner: { instance: string[]; name: string }[] = [];

  constructor(readonly circuit: FlatCircuit) {
    for (const [a, b] of circuit.links) this.nets.join(a, b);
  }

  newUnknown(instance: string[], name: string): number {
    if (this.inner.length >= MOST_UNKNOWNS) refuseSize();
    return this.circuit.owner.length + this.inner.push({ instance, name }) - 1;
  }

  describe(unknown: number): { text: string; place: Place; node: boolean } {
    const inner = this.inner[unknown - this.circuit.owner.length];
    if (!inner) {
      const { instance, port } = portAt(this.circuit, unknown);
      return { text: describePort(instance, port.name), place: { instance, port: port.name }, node: true };
    }
    const { instance, name } = inner;
    return {
      text: `${quote(name)} in ${quote(instance.join("/"))}`,
      place: { instance },
      node: !name.startsWith("_"),
    };
  }

  addPart(
    index: number,
    part: Part,
    component: ElectricalComponent,
    frequency: number,
    problems: Problem[],
  ): void {
    const { path, firstTerminal } = part;
    const settings = new InstanceSettings(component, part.settings, part.scope, path, frequency, problems);
    if (!settings.valid) return;
    applyDeviceLine(part, settings, problems);
    const numbers = new Map(component.ports.map(({ name }, i) => [name, firstTerminal + i]));
    const numberOf = (name: Unknown): number => {
      if (!numbers.has(name)) numbers.set(name, this.newUnknown(path, name));
      return numbers.get(name)!;
    };
    const varying = new Set<string>();
    const view = watched(settings, varying);
    const tune = (f: number): number => (settings.frequency = f);
    const at = (f: number): Recorder => {
      const recorder = new Recorder(path, numberOf, tune);
      tune(f);
      component.stamp(view, recorder);
      return recorder;
    };
    const stamp = at(frequency);
    const inStamp = [...varying];
    // Tables that only a follower reads limit the band too.
    for (const termAt of stamp.followers) termAt(frequency);
    for (const { setting, band } of settings.tableBands)
      if (varying.has(setting))
        stamp.limits.push({ band, instance: path, setting, source: `the table for ${setting}` });
    for (const node of stamp.grounds) this.nets.join(node, -1);
    problems.push(...stamp.warnings);
    this.parts.push({ index, path, stamp, varying: inStamp, at });
  }

  addExternalPort(name: string, terminal: number, impedance: number): void {
    const stamp = new Recorder([name], () => terminal);
    stamp.port(name, GROUND, impedance);
    this.parts.push({ index: -1, path: [name], stamp, varying: [], at: () => stamp });
  }
}

const refuseSize = (): never =>
  fail(
    "too-large",
    `The electrical network has more than ${formatCount(MOST_UNKNOWNS)} nodes, or as many currents and states, which is the limit.`,
  );

/**
 * Stamps every electrical part at one frequency above zero, and joins the nets. Throws a `DesignError` with
 * every error in `problems`. With `portImpedance`, each external electrical port is a port against ground.
 */
export function buildNodalNetwork(
  circuit: FlatCircuit,
  frequency: number,
  portImpedance: number | undefined,
  problems: Problem[],
): NodalNetwork {
  if (circuit.electrical.size - circuit.links.length > MOST_UNKNOWNS) refuseSize();
  const network = new Builder(circuit);
  if (portImpedance !== undefined)
    for (const { name, terminal } of circuit.electricalPorts)
      network.addExternalPort(name, terminal, portImpedance);
  circuit.parts.forEach((part, index) => {
    try {
      if (hasStamp(part.component)) network.addPart(index, part, part.component, frequency, problems);
    } catch (caught) {
      const found = problemsOf(caught);
      if (found[0].code === "too-large") throw caught;
      problems.push(...found);
    }
  });
  throwIfErrors(problems);
  groundFloatingNodes(network, problems);
  throwIfErrors(problems);
  return network;
}
