import { isActive } from "../components/active/types.ts";
import { InstanceSettings, findParameter } from "../components/settings.ts";
import { checkBias } from "../components/fitted-bias.ts";
import type { Bias, Component, Modulation } from "../components/types.ts";
import { type Band, centreOf } from "../design/band.ts";
import { formatCount } from "../design/limits.ts";
import { own } from "../design/names.ts";
import { type Problem, error, isError, note, problemsOf, quote, warning } from "../design/problem.ts";
import type { Design } from "../design/schema.ts";
import { notingModulations } from "./active-parts.ts";
import { findBiases } from "./bias.ts";
import { describePort } from "./wiring.ts";
import { type FlatCircuit, type Part, flatten } from "./flatten.ts";
import {
  type DrivenModel,
  type Network,
  type StandIn,
  type Terminals,
  joinWaves,
  probePorts,
} from "./join-waves.ts";
import { type PartModel, modelPart } from "./part-model.ts";
import { portAt } from "./port-at.ts";

export type { Edges, NamedWave, Network } from "./join-waves.ts";

export interface NetworkOptions {
  /** In place of the design's own: names, each with the port "outer/inner,port" whose wire it watches. */
  probes?: Readonly<Record<string, string>>;
  /** Keeps only these input waves. */
  inputs?: readonly string[];
  /** The default reference frequency, when it is not the centre of the band. */
  centre?: number;
}

/** Over all parts and modes. An element and its reciprocal count as one. */
const MOST_ELEMENTS = 1e6;

/** The number of modes of an electrical port. */
const NO_LIGHT = -1;

const NO_MODEL: PartModel = { elements: [], innerWaves: 0, limits: [] };

/** Builds the graph, or as many of the reasons why it cannot be built as can be found. */
export function buildNetwork(
  design: Design,
  band: Band,
  options: NetworkOptions = {},
): { network?: Network; problems: Problem[] } {
  const problems: Problem[] = [];
  let circuit: FlatCircuit;
  try {
    circuit = flatten(design, problems);
  } catch (caught) {
    return { problems: problemsOf(caught) };
  }
  const centre = options.centre ?? centreOf(band);
  const biasProblems: Problem[] = [];
  const biases = problems.some(isError) ? new Map() : findBiases(circuit, centre, biasProblems);
  const { models, modes } = modelParts(circuit, { band, centre, biases }, problems);
  for (const problem of biasProblems) {
    if (!problems.some(({ message }) => message === problem.message)) problems.push(problem);
  }
  const probes = findProbes(design, circuit, options.probes ?? design.probes ?? {}, problems);
  for (const { instance, port } of circuit.open) {
    const message = `Port ${describePort(instance, port)} is open, so light that reaches it is lost.`;
    problems.push(note("open-port", message, { instance, port }));
  }
  if (problems.some(isError)) return { problems };
  matchModes(circuit, modes, problems);
  const ends = { probes, standIns: findStandIns(circuit, probes), wanted: options.inputs };
  return { network: joinWaves(circuit, models, modes, ends), problems };
}

/** How the parts are modelled. */
interface Conditions {
  band: Band;
  /** The default reference frequency. */
  centre: number;
  /** Where the modulation of an element is read, when that is not at the centre. */
  frequency?: number;
  /** Of the modulators that are driven, by the index of the part. */
  biases: ReadonlyMap<number, Bias>;
}

/** The graph of a circuit that is flat already, or undefined after an error. */
export function networkOf(
  circuit: FlatCircuit,
  conditions: Conditions,
  problems: Problem[],
): Network | undefined {
  const { models, modes } = modelParts(circuit, conditions, problems);
  if (problems.some(isError)) return undefined;
  matchModes(circuit, modes, problems);
  return joinWaves(circuit, models, modes, { probes: [], standIns: [] });
}

/** Lasers and photodiodes stand for external ports, under their own names where those are free. */
function findStandIns({ parts, partner, ports }: FlatCircuit, probes: Terminals): StandIn[] {
  const taken = new Set([
    ...ports.map(({ name }) => name),
    ...probes.flatMap(({ name }) => probePorts(name)),
  ]);
  return parts.flatMap(({ component, path, firstTerminal: terminal }) => {
    if (!isActive(component) || component.ports[0].modes !== "any" || partner[terminal] < 0) return [];
    let name = path.join("/").replace(/@|->/g, "_");
    while (taken.has(name)) name += "'";
    taken.add(name);
    return [{ name, terminal, emits: component.category === "Sources" }];
  });
}

/** Runs the model of a modulator at its bias, and keeps the modulation of each element. */
function modelDriven(
  part: Part,
  settings: InstanceSettings,
  band: Band,
  bias: Bias,
  problems: Problem[],
): DrivenModel {
  const modulations: (Modulation | undefined)[] = [];
  let first: unknown;
  const model: Component["model"] = (given, scatter) => {
    // With settings that depend on wavelength, the model is run again at each frequency.
    first ??= scatter;
    part.component.model(given, scatter === first ? notingModulations(scatter, modulations) : scatter, bias);
  };
  return {
    ...modelPart({ ...part, component: { ...part.component, model } }, settings, band, problems),
    modulations,
  };
}

/** Returns each part's model, and each terminal's number of modes, which is 0 where it takes any. */
function modelParts(
  { parts }: FlatCircuit,
  { band, centre, biases, frequency = centre }: Conditions,
  problems: Problem[],
): { models: DrivenModel[]; modes: number[] } {
  const models: DrivenModel[] = [];
  const modes: number[] = [];
  let elementCount = 0;
  for (const part of parts) {
    const settings = new InstanceSettings(
      part.component,
      part.settings,
      part.scope,
      part.path,
      centre,
      problems,
    );
    for (const port of part.component.ports) {
      if (port.kind === "electrical") modes.push(NO_LIGHT);
      else modes.push(port.modes === "any" ? 0 : (port.modes ?? settings.modes));
    }
    let model = NO_MODEL;
    const bias = biases.get(models.length);
    if (bias) settings.frequency = frequency;
    try {
      if (settings.valid)
        model = bias
          ? modelDriven(part, settings, band, bias, problems)
          : modelPart(part, settings, band, problems);
      // A driven part is checked where its drive is known.
      if (!bias) checkBias(settings, 0, problems);
    } catch (caught) {
      problems.push(...problemsOf(caught));
    }
    if (model.limits.length > 0) {
      const isOptical = (setting = ""): boolean => !findParameter(part.component, setting)?.electrical;
      model = { ...model, limits: model.limits.filter(({ setting }) => isOptical(setting)) };
    }
    models.push(model);
    elementCount += model.elements.length;
    if (elementCount > MOST_ELEMENTS) {
      const message = `The parts have more than ${formatCount(MOST_ELEMENTS)} S elements between them, which is the limit. Use fewer parts or modes.`;
      problems.push(error("too-large", message));
      break;
    }
  }
  return { models, modes };
}

function findProbes(
  design: Design,
  circuit: FlatCircuit,
  probes: Readonly<Record<string, string>>,
  problems: Problem[],
): Terminals {
  return Object.entries(probes).flatMap(([name, reference]) => {
    const terminal = circuit.findTerminal(reference);
    if (terminal !== undefined && circuit.electrical.has(terminal)) return [];
    const clash = probePorts(name).find((port) => own(design.ports, port) !== undefined);
    if (terminal !== undefined && !clash) return [{ name, terminal }];
    const fault = clash
      ? `clashes with the external port ${quote(clash)}`
      : `is on ${quote(reference)}, and there is no such port`;
    problems.push(error("probe", `Probe ${quote(name)} ${fault}.`));
    return [];
  });
}

/** Gives each port that takes any mode (marked by 0) those of its neighbour, and warns where two sides differ. */
function matchModes(circuit: FlatCircuit, modes: number[], problems: Problem[]): void {
  const { partner } = circuit;
  for (let a = 0; a < modes.length; a++) modes[a] ||= modes[partner[a]] || 1;
  partner.forEach((b, a) => {
    if (b < 0 || modes[a] <= modes[b]) return;
    const [more, fewer] = [portAt(circuit, a), portAt(circuit, b)];
    const lost =
      modes[a] - modes[b] === 1 ? `mode ${modes[b]} is` : `modes ${modes[b]} to ${modes[a] - 1} are`;
    const message = `Port ${describePort(more.instance, more.port.name)} has ${modes[a]} modes and ${describePort(fewer.instance, fewer.port.name)} has ${modes[b]}, so ${lost} lost on that wire.`;
    problems.push(warning("mode-mismatch", message, { instance: fewer.instance, port: fewer.port.name }));
  });
}
