import { electrodeResponse, incidentShare, inputImpedance } from "../components/active/electrode.ts";
import type { Electrode, Modulator, Stage } from "../components/active/types.ts";
import { checkBias } from "../components/fitted-bias.ts";
import type { Bias } from "../components/types.ts";
import { formatMeasure, formatNumber } from "../design/format-number.ts";
import { type Problem, isError, problemsOf, quote, warning } from "../design/problem.ts";
import * as C from "../numerics/complex.ts";
import type { Complex } from "../numerics/complex.ts";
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

/** A voltage that is off by more than this share is worth a warning. */
const NOTABLE_REFLECTION = 0.02;

/**
 * The network sees a travelling-wave electrode as a resistance, and only the electrode's own response has the
 * line's reflections. This is the warning if they matter, at some of `frequencies`, to others on the network.
 * `echo` is Z_S/(Z_S + R) there.
 */
export function doubtLoad(
  modulator: ActivePart<Modulator>,
  frequencies: Iterable<number>,
  echo: (frequency: number) => Complex,
): Problem[] {
  let worst = { share: 0, frequency: 0, stamped: 0 };
  for (const frequency of frequencies) {
    const line = electrodeAt(modulator, frequency);
    const impedance = inputImpedance(line, frequency);
    // The true voltage over the one on the resistance R is Z/(Z − echo · (Z − R)).
    const excess = C.mul(echo(frequency), C.sub(impedance, C.complex(line.stamped)));
    const share = C.abs(excess) / C.abs(C.sub(impedance, excess));
    if (share > worst.share) worst = { share, frequency, stamped: line.stamped };
  }
  if (worst.share <= NOTABLE_REFLECTION) return [];
  const where = worst.frequency > 0 ? formatMeasure(worst.frequency, "Hz", 3) : "DC";
  const message = `${quote(modulator.name)} loads its net as ${formatMeasure(worst.stamped, "Ω", 3)}, which leaves out reflections of ${formatNumber(100 * worst.share, 2)}% at ${where}. Its own response has them, but the net's voltage and other parts on it do not. Match z_load to z0. Or give z_source, and draw the load as a transmission_line and a resistor.`;
  return [warning("reflections", message, { instance: modulator.part.path, setting: "z_load" })];
}

/** Whether the echo moves any output but the electrode's own, as the network stands. */
export const reachesOthers = ({ network, output, echo }: Feed): boolean =>
  echo >= 0 && network.output.some((level, k) => k !== output && Math.abs(level) > 1e-6);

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
        const echo = echoAtDc(feed);
        const { voltage, gain } = modulator.activity.electrode
          ? electrodeAtDc(modulator, echo)
          : { voltage: 1, gain: 1 };
        const level = voltage * (sensed.get(modulator.index) ?? 0);
        if (level !== 0 && reachesOthers(feed))
          problems.push(...doubtLoad(modulator, [0], () => C.complex(echo)));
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
