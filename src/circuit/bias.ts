import { electrodeResponse, incidentShare } from "../components/active/electrode.ts";
import type { Electrode, Modulator, Stage } from "../components/active/types.ts";
import { checkBias } from "../components/fitted-bias.ts";
import type { Bias } from "../components/types.ts";
import { type Problem, isError, problemsOf, warning } from "../design/problem.ts";
import * as C from "../numerics/complex.ts";
import { type ActivePart, findActiveParts, ofKind } from "./active-parts.ts";
import type { FlatCircuit } from "./flatten.ts";
import { createNodalSteppers } from "./nodal/steppers.ts";
import type { NodalStepper } from "./nodal/types.ts";

/** Where a modulator senses its drive. */
export interface Feed {
  network: NodalStepper;
  output: number;
  /** The input by which a travelling-wave electrode measures the network, or −1. */
  echo: number;
}

/** The feeds of the modulators that some source can reach, by the index of the part. */
export function findFeeds(
  networks: NodalStepper[],
  active: ReadonlyMap<number, ActivePart>,
): Map<number, Feed> {
  const feeds = new Map<number, Feed>();
  for (const network of networks) {
    if (network.inputs.every(({ name }) => name === "echo")) continue;
    network.outputs.forEach(({ part }, output) => {
      if (active.get(part)?.activity.kind !== "modulator") return;
      feeds.set(part, { network, output, echo: network.inputs.findIndex((input) => input.part === part) });
    });
  }
  return feeds;
}

export function echoAtDc({ network, output, echo }: Feed): number {
  if (echo < 0) return 0;
  network.input.fill(0)[echo] = 1;
  network.settle();
  return network.output[output];
}

/** Settings such as 1/sqrt(frequency) have no value at DC itself. */
const NEAR_DC = 1e-3;

export function electrodeAt({ settings, activity }: ActivePart<Modulator>, frequency: number): Electrode {
  settings.frequency = Math.max(frequency, NEAR_DC);
  return activity.electrode!.at(settings);
}

/** What a travelling-wave electrode makes of one steady volt at its port. */
export function electrodeAtDc(modulator: ActivePart<Modulator>, echo: number): Bias {
  const line = electrodeAt(modulator, 0);
  const voltage = incidentShare(line, echo);
  const gain = electrodeResponse(line, 0, 0, C.complex(echo)).re / voltage;
  if (!Number.isFinite(gain))
    modulator.refuse("shorts its source, as both ends of its line have no impedance.", "z_load");
  return { voltage, gain };
}

export const saturate = (level: number, { saturation }: Stage): number =>
  saturation === Infinity ? level : saturation * Math.tanh(level / saturation);

/** What a part puts on its network with no light and no signal. `sensed` is the voltage on its own input. */
function restingLevel({ activity }: ActivePart, sensed: number): number {
  if (activity.kind === "voltage") return activity.scale * activity.bias;
  if (activity.kind === "detector") return activity.darkCurrent;
  if (activity.kind !== "stage" || activity.filter?.highPass) return 0;
  return activity.scale * saturate(activity.gain * sensed, activity);
}

/** The voltage that each part senses. Each pass takes the levels through one more amplifier. */
function settleAll(
  networks: NodalStepper[],
  active: ReadonlyMap<number, ActivePart>,
  problems: Problem[],
): Map<number, number> {
  const sensed = new Map<number, number>();
  for (let pass = 0; pass < networks.length + 200; pass++) {
    let moved = false;
    for (const network of networks) {
      network.inputs.forEach(({ part }, k) => {
        const source = active.get(part);
        network.input[k] = source ? restingLevel(source, sensed.get(part) ?? 0) : 0;
      });
      network.settle();
      network.outputs.forEach(({ part }, k) => {
        const level = network.output[k];
        moved ||= !(Math.abs(level - (sensed.get(part) ?? 0)) <= 1e-13 * Math.abs(level));
        sensed.set(part, level);
      });
    }
    if (!moved) return sensed;
  }
  problems.push(
    warning(
      "bias",
      "The feedback around the amplifiers does not settle, so the modulators get no bias from their drives.",
    ),
  );
  return new Map();
}

/** The DC level that its drive gives each driven modulator, by the index of the part. Photodiodes count as dark. */
export function findBiases(circuit: FlatCircuit, centre: number, problems: Problem[]): Map<number, Bias> {
  const biases = new Map<number, Bias>();
  if (circuit.links.length === 0) return biases;
  const found: Problem[] = [];
  const active = findActiveParts(circuit, centre, found);
  const modulators = ofKind(active, "modulator");
  const wired = new Set(circuit.links.flat().map((terminal) => circuit.owner[terminal]));
  try {
    if (found.length === 0 && modulators.some(({ index }) => wired.has(index))) {
      // The operating point does not depend on the step, and warnings about stepping do not apply to it.
      const networks = createNodalSteppers(circuit, { timeStep: 1e-12 }, []);
      const [sensed, feeds] = [settleAll(networks, active, problems), findFeeds(networks, active)];
      for (const modulator of modulators) {
        const feed = feeds.get(modulator.index);
        if (!feed) continue;
        const { voltage, gain } = modulator.activity.electrode
          ? electrodeAtDc(modulator, echoAtDc(feed))
          : { voltage: 1, gain: 1 };
        const level = voltage * (sensed.get(modulator.index) ?? 0);
        biases.set(modulator.index, { voltage: level, gain });
        checkBias(modulator.settings, level, problems);
      }
    }
  } catch (caught) {
    found.push(...problemsOf(caught));
  }
  problems.push(...found.filter(isError));
  return biases;
}
