import { InstanceSettings } from "../components/settings.ts";
import type { Curve, Port } from "../components/types.ts";
import { type Band, centreOf } from "../design/grid.ts";
import { own, waveName } from "../design/names.ts";
import { type Problem, error, isError, note, problemsOf, quote, warning } from "../design/problem.ts";
import type { Design } from "../design/schema.ts";
import { type FlatCircuit, describePort, flatten } from "./flatten.ts";
import { type BandLimit, MODE_STRIDE, type PartModel, modelPart } from "./part-model.ts";

/** Edge e carries node from[e] into node to[e], times (re[e] + i im[e]) and curves[curve[e]] unless that is −1. */
export interface Edges {
  from: number[];
  to: number[];
  re: number[];
  im: number[];
  curve: number[];
}

export interface NamedWave {
  /** "port@mode". */
  name: string;
  node: number;
}

/**
 * A circuit as a signal-flow graph. A node is one wave: one mode, going one way along one wire. Its value
 * is the sum over the edges into it. Edges may be parallel, and may lead from a node to itself.
 */
export interface Network {
  nodeCount: number;
  edges: Edges;
  curves: Curve[];
  /** No edge leads into an input, and none leads out of an output. */
  inputs: NamedWave[];
  /** The waves that leave by external ports, followed by those of probes. */
  outputs: NamedWave[];
  /** For each node, the wave that goes the other way at the same place, or −1. */
  opposite: number[];
  /** Every part is reciprocal: each edge a → b has a twin opposite[b] → opposite[a], where both exist. */
  reciprocal: boolean;
  /** For each node, the index in `circuit.parts` of the part that it leaves or enters. */
  partOfNode: number[];
  circuit: FlatCircuit;
  /** The bands outside which some part has no model. */
  limits: BandLimit[];
}

export interface NetworkOptions {
  /** In place of the design's own: names, each with the port "outer/inner,port" whose wire it watches. */
  probes?: Readonly<Record<string, string>>;
  /** Keeps only these input waves. */
  inputs?: readonly string[];
  /** The default reference frequency, when it is not the centre of the band. */
  centre?: number;
}

/** The ports that a probe adds to a result: light that leaves the probed port, and light that enters it. */
export const probePorts = (probe: string): [string, string] => [`${probe}.forward`, `${probe}.backward`];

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
  const modes: number[] = [];
  const models = circuit.parts.map((part) => {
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
    try {
      return settings.valid ? modelPart(part, settings, band, problems) : NO_MODEL;
    } catch (caught) {
      problems.push(...problemsOf(caught));
      return NO_MODEL;
    }
  });
  const probes = findProbes(design, circuit, options.probes ?? design.probes ?? {}, problems);
  for (const { instance, port } of circuit.open) {
    const message = `Port ${describePort(instance, port)} is open, so light that reaches it is lost.`;
    problems.push(note("open-port", message, { instance, port }));
  }
  if (problems.some(isError)) return { problems };
  matchModes(circuit, modes, problems);
  return { network: joinWaves(circuit, models, modes, probes, options.inputs), problems };
}

type Terminals = FlatCircuit["ports"];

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

function joinWaves(
  circuit: FlatCircuit,
  models: PartModel[],
  modes: number[],
  probes: Terminals,
  wanted: readonly string[] | undefined,
): Network {
  const { parts, owner, partner } = circuit;
  const edges: Edges = { from: [], to: [], re: [], im: [], curve: [] };
  const [opposite, partOfNode]: number[][] = [[], []];
  const addNode = (part: number): number => {
    opposite.push(-1);
    return partOfNode.push(part) - 1;
  };
  const addEdge = (from: number, to: number, re: number, im: number, curve: number): void => {
    if (from < 0 || to < 0) return;
    edges.from.push(from);
    edges.to.push(to);
    edges.re.push(re);
    edges.im.push(im);
    edges.curve.push(curve);
  };

  // Mode m of terminal t leaves as node first[t] + m, and enters as node entering[first[t] + m].
  const first = modes.map((count, terminal) => {
    const node = partOfNode.length;
    for (let mode = 0; mode < count; mode++) addNode(owner[terminal]);
    return node;
  });
  const entering = new Int32Array(partOfNode.length).fill(-1);
  partner.forEach((other, terminal) => {
    const shared = other < 0 ? 0 : Math.min(modes[terminal], modes[other]);
    for (let m = 0; m < shared; m++)
      entering[first[terminal] + m] = opposite[first[terminal] + m] = first[other] + m;
  });

  const [inputs, outputs]: NamedWave[][] = [[], []];
  for (const { name: port, terminal } of circuit.ports) {
    for (let mode = 0; mode < modes[terminal]; mode++) {
      const [name, leaving] = [waveName(port, mode), first[terminal] + mode];
      outputs.push({ name, node: leaving });
      if (wanted && !wanted.includes(name)) continue;
      const node = addNode(owner[terminal]);
      [entering[leaving], opposite[leaving], opposite[node]] = [node, node, leaving];
      inputs.push({ name, node });
    }
  }

  const curveIndex = new Map<Curve, number>();
  let reciprocal = true;
  models.forEach(({ elements, innerWaves }, part) => {
    // Each inner wave is two nodes: the one that the model describes, then the one that runs against it.
    const inner = partOfNode.length;
    for (let k = 0; k < innerWaves; k++) {
      const [along, against] = [addNode(part), addNode(part)];
      [opposite[along], opposite[against]] = [against, along];
    }
    const sink = (wave: number, against: number): number =>
      wave < 0
        ? inner + 2 * (-1 - wave) + against
        : first[parts[part].firstTerminal + Math.floor(wave / MODE_STRIDE)] + (wave % MODE_STRIDE);
    const source = (wave: number, against: number): number =>
      wave < 0 ? sink(wave, against) : entering[sink(wave, 0)];
    for (const { from, to, value, curve, twoWay } of elements) {
      if (curve && !curveIndex.has(curve)) curveIndex.set(curve, curveIndex.size);
      const index = curve ? curveIndex.get(curve)! : -1;
      addEdge(source(from, 0), sink(to, 0), value.re, value.im, index);
      if (!twoWay) reciprocal = false;
      else if (from !== to || from < 0) addEdge(source(to, 1), sink(from, 1), value.re, value.im, index);
    }
  });

  // A probe on an external port copies the edges into that output, as no edge may leave an output.
  const isOutput = new Set(outputs.map(({ node }) => node));
  const modelled = edges.to.length;
  for (const { name, terminal } of probes) {
    probePorts(name).forEach((port, backward) => {
      for (let mode = 0; mode < modes[terminal]; mode++) {
        const watched = backward ? entering[first[terminal] + mode] : first[terminal] + mode;
        const node = addNode(owner[terminal]);
        outputs.push({ name: waveName(port, mode), node });
        if (!isOutput.has(watched)) addEdge(watched, node, 1, 0, -1);
        else {
          for (let e = 0; e < modelled; e++) {
            if (edges.to[e] === watched)
              addEdge(edges.from[e], node, edges.re[e], edges.im[e], edges.curve[e]);
          }
        }
      }
    });
  }

  return {
    nodeCount: partOfNode.length,
    edges,
    curves: [...curveIndex.keys()],
    inputs,
    outputs,
    opposite,
    reciprocal,
    partOfNode,
    circuit,
    limits: models.flatMap(({ limits }) => limits),
  };
}
