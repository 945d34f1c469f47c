import { InstanceSettings } from "../components/settings.ts";
import type { Port } from "../components/types.ts";
import { type Band, centreOf } from "../design/grid.ts";
import { formatCount } from "../design/limits.ts";
import { own } from "../design/names.ts";
import { type Problem, error, isError, note, problemsOf, quote, warning } from "../design/problem.ts";
import type { Design } from "../design/schema.ts";
import { type FlatCircuit, describePort, flatten } from "./flatten.ts";
import { type Network, type Terminals, joinWaves, probePorts } from "./join-waves.ts";
import { type PartModel, modelPart } from "./part-model.ts";

export type { Edges, NamedWave, Network } from "./join-waves.ts";
export { probePorts };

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
  const { models, modes } = modelParts(circuit, band, options.centre ?? centreOf(band), problems);
  const probes = findProbes(design, circuit, options.probes ?? design.probes ?? {}, problems);
  for (const { instance, port } of circuit.open) {
    const message = `Port ${describePort(instance, port)} is open, so light that reaches it is lost.`;
    problems.push(note("open-port", message, { instance, port }));
  }
  if (problems.some(isError)) return { problems };
  matchModes(circuit, modes, problems);
  return { network: joinWaves(circuit, models, modes, probes, options.inputs), problems };
}

/** Returns each part's model, and each terminal's number of modes, which is 0 where it takes any. */
function modelParts(
  { parts }: FlatCircuit,
  band: Band,
  centre: number,
  problems: Problem[],
): { models: PartModel[]; modes: number[] } {
  const models: PartModel[] = [];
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
    for (const port of part.component.ports)
      modes.push(port.modes === "any" ? 0 : (port.modes ?? settings.modes));
    let model = NO_MODEL;
    try {
      if (settings.valid) model = modelPart(part, settings, band, problems);
    } catch (caught) {
      problems.push(...problemsOf(caught));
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
    const clash = probePorts(name).find((port) => own(design.ports, port) !== undefined);
    if (terminal !== undefined && !clash) return [{ name, terminal }];
    const fault = clash
      ? `clashes with the external port ${quote(clash)}`
      : `is on ${quote(reference)}, and there is no such port`;
    problems.push(error("probe", `Probe ${quote(name)} ${fault}.`));
    return [];
  });
}

export function portAt({ parts, owner }: FlatCircuit, terminal: number): { instance: string[]; port: Port } {
  const { path, component, firstTerminal } = parts[owner[terminal]];
  return { instance: path, port: component.ports[terminal - firstTerminal] };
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
