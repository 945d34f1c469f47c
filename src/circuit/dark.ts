import { splitWave, waveName } from "../design/names.ts";
import { type Place, type Problem, note, quote, warning } from "../design/problem.ts";
import { describePort } from "./wiring.ts";
import { groupBy, nodesOf, spread } from "./graph.ts";
import { portAt } from "./port-at.ts";
import type { NamedWave, Network } from "./network.ts";
import { type Obstacle, Obstacles } from "./obstacle.ts";
import type { ElementIndex } from "./solver.ts";

interface Reason {
  /** Ends a sentence. */
  text: string;
  place: Place;
}

class Explainer {
  readonly obstacles: Obstacles;

  constructor(private readonly network: Network) {
    this.obstacles = new Obstacles(network);
  }

  describe({ kind, from, to }: Obstacle): Reason {
    const { circuit, opposite, partOfNode } = this.network;
    if (kind === "lost") return this.lostMode(from);
    const { path: instance, component } = circuit.parts[partOfNode[to]];
    const [entry, exit] = [this.waveAt(opposite[from]), this.waveAt(to)];
    const subject = `${component.title.toLowerCase()} ${quote(instance.join("/"))}`;
    const place = { instance, port: entry?.port };
    const way = describeWay(entry, exit);
    if (kind === "zero") return { text: `the settings of ${subject} make its coupling ${way} zero.`, place };
    if (kind === "reversed")
      return { text: `${subject} faces the other way, and passes no light ${way}.`, place };
    if (absorbs(this.network, partOfNode[to]))
      return { text: `${subject} absorbs all the light that reaches it.`, place };
    return { text: `${subject} passes no light ${way}.`, place };
  }

  /** Where the light from some inputs ends, when no wires lead on to the place where it is wanted. */
  deadEnd(sources: number[]): Reason | undefined {
    const { nodeCount, edges, circuit, outputs } = this.network;
    const leaving = new Set(nodesOf(outputs));
    const lit = spread(sources, groupBy(edges.from, nodeCount), edges.to);
    const terminals = lit.filter((node) => !leaving.has(node)).map((node) => this.obstacles.terminalOf[node]);
    const open = terminals.findLast((terminal) => terminal >= 0 && circuit.partner[terminal] < 0);
    if (open !== undefined) {
      const { instance, port } = portAt(circuit, open);
      return {
        text: `the open port ${describePort(instance, port.name)}.`,
        place: { instance, port: port.name },
      };
    }
    const ends = terminals
      .filter((terminal) => terminal >= 0)
      .map((terminal) => circuit.owner[circuit.partner[terminal]]);
    const absorber = ends.findLast((part) => absorbs(this.network, part));
    if (absorber === undefined) return undefined;
    const { path: instance, component } = circuit.parts[absorber];
    return { text: `${component.title.toLowerCase()} ${quote(instance.join("/"))}.`, place: { instance } };
  }

  private lostMode(node: number): Reason {
    const { circuit } = this.network;
    const terminal = this.obstacles.terminalOf[node];
    const { instance, port } = portAt(circuit, circuit.partner[terminal]);
    const text = `mode ${this.waveAt(node)!.mode} is lost at ${describePort(instance, port.name)}, which has no such mode.`;
    return { text, place: { instance, port: port.name } };
  }

  /** The port and mode by which a node leaves its part. A wave inside a part has none. */
  private waveAt(node: number): PortWave | undefined {
    const terminal = this.obstacles.terminalOf[node] ?? -1;
    if (terminal < 0) return undefined;
    return {
      port: portAt(this.network.circuit, terminal).port.name,
      mode: node - this.network.firstNode[terminal],
    };
  }
}

type PortWave = ReturnType<typeof splitWave>;

function describeWay(entry: PortWave | undefined, exit: PortWave | undefined): string {
  const name = ({ port, mode }: PortWave): string =>
    entry?.mode || exit?.mode ? `${port} (mode ${mode})` : port;
  const words = [
    entry && `from ${name(entry)}`,
    exit && `${entry?.port === exit.port ? "back " : ""}to ${name(exit)}`,
  ];
  return words.filter(Boolean).join(" ") || "inside it";
}

const absorbs = ({ circuit }: Network, part: number): boolean =>
  ["terminator", "placeholder", "photodiode"].includes(circuit.parts[part].component.name);

function findWave(waves: NamedWave[], name: string): number | undefined {
  const { port, mode } = splitWave(name);
  return waves.find((wave) => wave.name === waveName(port, mode))?.node;
}

/** Why the S element between two waves, such as "in@0" and "out@1", is zero, and where the light stops. */
export function explainDark(network: Network, fromWave: string, toWave: string): Problem {
  const [source, target] = [findWave(network.inputs, fromWave), findWave(network.outputs, toWave)];
  if (source === undefined || target === undefined) {
    return note("dark", `The design has no wave ${quote(source === undefined ? fromWave : toWave)}.`);
  }
  const explainer = new Explainer(network);
  const obstacle = explainer.obstacles.first([source], [target]);
  const way = `from ${quote(fromWave)} to ${quote(toWave)}`;
  const place = { externalPort: splitWave(toWave).port };
  if (obstacle === "none") {
    return note("dark", `A path leads ${way}, so only loss or interference can make it dark.`, place);
  }
  if (obstacle !== "apart") {
    const reason = explainer.describe(obstacle);
    return note("dark", `No light goes ${way}: ${reason.text}`, reason.place);
  }
  const end = explainer.deadEnd([source]);
  const text = end ? `no wires join them, and the light stops at ${end.text}` : "no wires join them.";
  return note("dark", `No light goes ${way}: ${text}`, end?.place ?? place);
}

/** Only its name tells an output behind a reversed isolator from the input of a sound one. */
const OUTPUT_NAME = /^(out|drop|thr(u|ough)|cross|bar|mon)/i;
const MOST_WARNINGS = 8;

function findDarkPorts(
  { circuit, standIns, inputs, outputs }: Network,
  elements: readonly ElementIndex[],
): string[] {
  const ports = [...circuit.ports, ...standIns].map(({ name }) => name);
  const [sources, targets] = [inputs, outputs].map((waves) => waves.map(({ name }) => splitWave(name).port));
  const [sending, receiving] = [new Set<string>(), new Set<string>()];
  for (const { input, output } of elements) {
    // A design with one port measures its reflection.
    if (sources[input] === targets[output] && ports.length > 1) continue;
    sending.add(sources[input]);
    receiving.add(targets[output]);
  }
  const isInput = (port: string): boolean => sending.has(port) && !OUTPUT_NAME.test(port);
  return ports.filter((port) => !receiving.has(port) && !isInput(port));
}

function explainPort(network: Network, explainer: Explainer, port: string): Problem {
  const isHere = ({ name }: NamedWave): boolean => splitWave(name).port === port;
  const [here, others] = [network.inputs.filter(isHere), network.inputs.filter((wave) => !isHere(wave))];
  const alone = others.length === 0;
  const obstacle = alone
    ? "apart"
    : explainer.obstacles.first(nodesOf(others), nodesOf(network.outputs.filter(isHere)));
  const subject = `No light reaches port ${quote(port)}${alone ? "" : " from another port"}`;
  if (typeof obstacle === "object") {
    const { text, place } = explainer.describe(obstacle);
    return warning("dark", `${subject}: ${text}`, { ...place, externalPort: port });
  }
  const end = explainer.deadEnd(nodesOf(here));
  const cause = alone ? "it is the only external port, and nothing reflects" : "no wires join it to one";
  const text = end ? `${cause}. Its path stops at ${end.text}` : `${cause}.`;
  return (alone ? note : warning)("dark", `${subject}: ${text}`, { ...end?.place, externalPort: port });
}

/** Warns of each external port that no other reaches, unless it is an input. The network must have all its inputs. */
export function warnOfDarkPorts(network: Network, elements: readonly ElementIndex[]): Problem[] {
  const dark = findDarkPorts(network, elements);
  if (dark.length === 0) return [];
  const explainer = new Explainer(network);
  const problems = dark.slice(0, MOST_WARNINGS).map((port) => explainPort(network, explainer, port));
  if (dark.length > MOST_WARNINGS) {
    const message = `Of the external ports, ${dark.length} are dark. The first ${MOST_WARNINGS} are listed.`;
    problems.push(warning("dark", message, { externalPort: dark[MOST_WARNINGS] }));
  }
  return problems;
}
