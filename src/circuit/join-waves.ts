import type { Curve, Modulation, PhaseCurve } from "../components/types.ts";
import { waveName } from "../design/names.ts";
import type { FlatCircuit } from "./flatten.ts";
import { groupBy } from "./graph.ts";
import { type BandLimit, type Element, MODE_STRIDE, type PartModel } from "./part-model.ts";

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
  /** Mode m leaves terminal t as node firstNode[t] + m. One more entry ends the last terminal's modes. */
  firstNode: number[];
  /** The edges that are left out as their value is zero. They only explain why an output is dark. */
  zeroEdges: Pick<Edges, "from" | "to">;
  /** The edges that follow the drive of the part that they lead out of. */
  modulations: Map<number, Modulation>;
  standIns: StandIn[];
  /** The bands outside which some part has no model. */
  limits: BandLimit[];
}

export type Terminals = FlatCircuit["ports"];

/** A laser or a photodiode that stands for an external port. Only a laser is an input. */
export interface StandIn {
  name: string;
  terminal: number;
  emits: boolean;
}

/** `modulations` has one entry for each element. */
export type DrivenModel = PartModel & { modulations?: (Modulation | undefined)[] };

/** The ports that a probe adds to a result: light that leaves the probed port, and light that enters it. */
export const probePorts = (probe: string): [string, string] => [`${probe}.forward`, `${probe}.backward`];

const samePhase = (a: PhaseCurve, b: Curve): boolean =>
  b.kind === "phase" && a.f0 === b.f0 && a.c1 === b.c1 && a.c2 === b.c2 && a.c3 === b.c3;

/** Numbers the curves. Guides of one length and group index share theirs, so it is evaluated once. */
class CurveList {
  readonly curves: Curve[] = [];
  private readonly indices = new Map<Curve | number, number>();

  indexOf(curve: Curve | undefined): number {
    if (!curve) return -1;
    if (curve === this.curves.at(-1)) return this.curves.length - 1;
    // The coefficients are scaled to a like size. Two curves with one key cost only a lost share.
    const key =
      curve.kind === "phase" ? curve.c1 + 1e12 * curve.c2 + 1e24 * curve.c3 + 1e-28 * curve.f0 : curve;
    const known = this.indices.get(key);
    if (known !== undefined && (curve.kind !== "phase" || samePhase(curve, this.curves[known]))) return known;
    this.indices.set(key, this.curves.length);
    return this.curves.push(curve) - 1;
  }
}

class Joiner {
  readonly edges: Edges = { from: [], to: [], re: [], im: [], curve: [] };
  readonly zeroEdges: Network["zeroEdges"] = { from: [], to: [] };
  readonly modulations: Network["modulations"] = new Map();
  readonly curveList = new CurveList();
  readonly inputs: NamedWave[] = [];
  readonly outputs: NamedWave[] = [];
  readonly partOfNode: number[] = [];
  readonly firstNode: number[] = [0];
  /** The wave opposite to the one that leaves a terminal is the one that enters it. */
  readonly opposite: number[] = [];
  reciprocal = true;

  constructor(
    private readonly circuit: FlatCircuit,
    private readonly modes: number[],
  ) {
    const { firstNode, opposite } = this;
    for (let terminal = 0; terminal < modes.length; terminal++) {
      for (let mode = 0; mode < modes[terminal]; mode++) this.addNode(circuit.owner[terminal]);
      firstNode.push(opposite.length);
    }
    circuit.partner.forEach((other, terminal) => {
      const shared = other < 0 ? 0 : Math.min(modes[terminal], modes[other]);
      for (let mode = 0; mode < shared; mode++)
        opposite[firstNode[terminal] + mode] = firstNode[other] + mode;
    });
  }

  addPorts(wanted: ReadonlySet<string> | undefined): void {
    for (const { name: port, terminal } of this.circuit.ports) {
      for (let mode = 0; mode < this.modes[terminal]; mode++) {
        const [name, leaving] = [waveName(port, mode), this.firstNode[terminal] + mode];
        this.outputs.push({ name, node: leaving });
        if (wanted && !wanted.has(name)) continue;
        this.inputs.push({ name, node: this.addOpposite(leaving) });
      }
    }
  }

  addStandIn({ name: port, terminal, emits }: StandIn, wanted: ReadonlySet<string> | undefined): void {
    for (let mode = 0; mode < this.modes[terminal]; mode++) {
      const [name, entering] = [waveName(port, mode), this.entering(terminal, mode)];
      const node = this.addNode(this.circuit.owner[terminal]);
      this.outputs.push({ name, node });
      if (entering >= 0) this.addEdge(entering, node, 1, 0, -1);
      if (!emits || (wanted && !wanted.has(name))) continue;
      const input = this.addOpposite(node);
      this.inputs.push({ name, node: input });
      this.addEdge(input, this.firstNode[terminal] + mode, 1, 0, -1);
    }
  }

  addPart(part: number, { elements, innerWaves, modulations }: DrivenModel): void {
    // Each inner wave is two nodes: the one that the model describes, then the one that runs against it.
    const inner = this.opposite.length;
    for (let k = 0; k < innerWaves; k++) this.addOpposite(this.addNode(part));
    const { firstTerminal } = this.circuit.parts[part];
    for (let k = 0; k < elements.length; k++) {
      const element = elements[k];
      const modulation = modulations?.[k];
      const { from, to, twoWay } = element;
      // These are the nodes that the element's reciprocal leads to, and that the element itself leads to.
      const back = from < 0 ? inner - 1 - 2 * from : this.leaving(firstTerminal, from);
      const ahead = to < 0 ? inner - 2 - 2 * to : this.leaving(firstTerminal, to);
      this.addElement(this.opposite[back], ahead, element, modulation);
      if (!twoWay) this.reciprocal = false;
      else if (back !== ahead)
        this.addElement(
          this.opposite[ahead],
          back,
          element,
          modulation?.transit === undefined ? modulation : undefined,
        );
    }
  }

  addProbes(probes: Terminals): void {
    if (probes.length === 0) return;
    const { from, to, re, im, curve } = this.edges;
    const isOutput = new Set(this.outputs.map(({ node }) => node));
    const { start, items } = groupBy(to, this.opposite.length);
    const watch = (name: string, watched: number, part: number): void => {
      const node = this.addNode(part);
      this.outputs.push({ name, node });
      // No edge may leave an output, so a probe on one copies the edges into it.
      if (isOutput.has(watched)) {
        for (const e of items.subarray(start[watched], start[watched + 1]))
          this.addEdge(from[e], node, re[e], im[e], curve[e]);
      } else if (watched >= 0) this.addEdge(watched, node, 1, 0, -1);
    };
    for (const { name, terminal } of probes) {
      probePorts(name).forEach((port, backward) => {
        for (let mode = 0; mode < this.modes[terminal]; mode++) {
          const watched = backward ? this.entering(terminal, mode) : this.firstNode[terminal] + mode;
          watch(waveName(port, mode), watched, this.circuit.owner[terminal]);
        }
      });
    }
  }

  private entering(terminal: number, mode: number): number {
    return this.opposite[this.firstNode[terminal] + mode];
  }

  private leaving(firstTerminal: number, wave: number): number {
    return this.firstNode[firstTerminal + Math.floor(wave / MODE_STRIDE)] + (wave % MODE_STRIDE);
  }

  private addNode(part: number): number {
    this.partOfNode.push(part);
    return this.opposite.push(-1) - 1;
  }

  private addOpposite(node: number): number {
    const added = this.addNode(this.partOfNode[node]);
    this.opposite[added] = node;
    return (this.opposite[node] = added);
  }

  private addElement(
    from: number,
    to: number,
    { value: { re, im }, curve }: Element,
    modulation?: Modulation,
  ): void {
    if (from < 0) return;
    if (re !== 0 || im !== 0) {
      if (modulation) this.modulations.set(this.edges.from.length, modulation);
      this.addEdge(from, to, re, im, this.curveList.indexOf(curve));
    } else {
      this.zeroEdges.from.push(from);
      this.zeroEdges.to.push(to);
    }
  }

  private addEdge(from: number, to: number, re: number, im: number, curve: number): void {
    const { edges } = this;
    edges.from.push(from);
    edges.to.push(to);
    edges.re.push(re);
    edges.im.push(im);
    edges.curve.push(curve);
  }
}

/** `modes` has the number of modes of each terminal. With `wanted`, no other input wave is made. */
export function joinWaves(
  circuit: FlatCircuit,
  models: DrivenModel[],
  modes: number[],
  { probes, standIns, wanted }: { probes: Terminals; standIns: StandIn[]; wanted?: readonly string[] },
): Network {
  const joiner = new Joiner(circuit, modes);
  const kept = wanted && new Set(wanted);
  for (const standIn of standIns) if (standIn.emits) joiner.addStandIn(standIn, kept);
  joiner.addPorts(kept);
  for (const standIn of standIns) if (!standIn.emits) joiner.addStandIn(standIn, kept);
  models.forEach((model, part) => joiner.addPart(part, model));
  joiner.addProbes(probes);
  const { edges, zeroEdges, inputs, outputs, opposite, reciprocal, partOfNode, firstNode } = joiner;
  return {
    nodeCount: opposite.length,
    edges,
    curves: joiner.curveList.curves,
    inputs,
    outputs,
    opposite,
    reciprocal,
    partOfNode,
    circuit,
    firstNode,
    zeroEdges,
    modulations: joiner.modulations,
    standIns,
    limits: models.filter(({ limits }) => limits.length > 0).flatMap(({ limits }) => limits),
  };
}
