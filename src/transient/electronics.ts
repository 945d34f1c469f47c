import { type ActivePart, ofKind } from "../circuit/active-parts.ts";
import { findFeeds } from "../circuit/bias.ts";
import type { NodalStepper } from "../circuit/nodal/types.ts";
import type { Build } from "./context.ts";
import { Drive } from "./modulators.ts";
import { BLOCK, type Memory, type Op, type Read, type Signal, placeOf, tap } from "./program.ts";
import { addStage } from "./receivers.ts";
import { Inlet, voltageOp } from "./sources.ts";

/** Steps a linear network of lumped parts. */
class NetworkOp implements Op {
  readonly reads: Read[];
  private views?: { inputs: Float64Array[]; outputs: Float64Array[] };

  constructor(
    private readonly network: NodalStepper,
    inputs: Signal[],
    readonly writes: Signal[],
  ) {
    this.reads = inputs.map((signal) => ({ signal, lag: 0 }));
  }

  start(memory: Memory): void {
    const { network } = this;
    const { re, base } = memory;
    this.reads.forEach(({ signal }, k) => (network.input[k] = re[base[signal]]));
    network.settle();
    this.writes.forEach((signal, k) => (re[base[signal]] = network.output[k]));
    const view = (at: number): Float64Array => re.subarray(at, at + BLOCK);
    this.views = {
      inputs: this.reads.map((read) => view(placeOf(memory, read))),
      outputs: this.writes.map((signal) => view(base[signal])),
    };
  }

  run(_: Memory, from: number, to: number): void {
    this.network.run(this.views!.inputs, this.views!.outputs, to - from, from);
  }
}

/** The gain from each input to each output, if the network is only resistors. */
function resistiveGains(network: NodalStepper): Float64Array[] | undefined {
  if (!network.memoryless) return undefined;
  return network.inputs.map((_, k) => {
    network.input.fill(0)[k] = 1;
    network.settle();
    return network.output.slice();
  });
}

interface Electronics {
  /** By the index of the modulator. */
  drives: Map<number, Drive>;
  /** By the index of the photodiode: the signal that its current must be written to. */
  currents: Map<number, Signal>;
  /** By the names that the networks were asked to watch. */
  voltages: Map<string, Signal>;
  /** By the index of the source: what is added to its level. */
  inlets: Map<number, Inlet>;
}

/** Adds the sources, networks and amplifiers. The sources in `fed` take samples from outside too. */
export function addElectronics(
  build: Build,
  active: ReadonlyMap<number, ActivePart>,
  networks: NodalStepper[],
  fed: ReadonlySet<number>,
): Electronics {
  const { program } = build;
  const made: Electronics = {
    drives: new Map(),
    currents: new Map(),
    voltages: new Map(),
    inlets: new Map(),
  };
  const [sent, sensed] = [new Map<number, Signal>(), new Map<number, Signal>()];
  const signalIn = (signals: Map<number, Signal>, part: number): Signal => {
    if (!signals.has(part)) signals.set(part, program.signal(part));
    return signals.get(part)!;
  };

  for (const source of ofKind(active, "voltage")) {
    const { index, activity } = source;
    const level = program.op(index, (out) => voltageOp(build, source, out));
    if (fed.has(index)) {
      const extra = program.op(index, (out) => made.inlets.set(index, new Inlet(out)).get(index)!);
      sent.set(
        index,
        program.row(index, () => [tap(level), tap(extra, activity.scale)]),
      );
    } else sent.set(index, level);
  }
  for (const { index } of ofKind(active, "detector")) made.currents.set(index, signalIn(sent, index));
  for (const stage of ofKind(active, "stage"))
    addStage(build, stage, signalIn(sensed, stage.index), signalIn(sent, stage.index));

  for (const network of networks) {
    const inputs = network.inputs.map(({ part }) => signalIn(sent, part));
    const outputs = network.outputs.map(({ part, name }) =>
      part >= 0 ? signalIn(sensed, part) : made.voltages.set(name, program.signal(-1)).get(name)!,
    );
    if (outputs.length === 0) continue;
    const gains = resistiveGains(network);
    if (!gains) program.units.push(new NetworkOp(network, inputs, outputs));
    else
      outputs.forEach((out, j) =>
        program.units.push({
          out,
          taps: inputs.flatMap((signal, k) => (gains[k][j] === 0 ? [] : tap(signal, gains[k][j]))),
        }),
      );
  }

  const feeds = findFeeds(networks, active);
  for (const modulator of ofKind(active, "modulator")) {
    const feed = feeds.get(modulator.index);
    if (feed)
      made.drives.set(modulator.index, new Drive(build, modulator, feed, signalIn(sensed, modulator.index)));
  }
  return made;
}
