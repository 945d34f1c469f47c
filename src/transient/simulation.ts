import { type ActivePart, findActiveParts, ofKind } from "../circuit/active-parts.ts";
import { findFeeds } from "../circuit/bias.ts";
import { describeParts } from "../circuit/describe.ts";
import { type FlatCircuit, flatten } from "../circuit/flatten.ts";
import { createNodalSteppers } from "../circuit/nodal/steppers.ts";
import { C0 } from "../design/constants.ts";
import { formatMeasure } from "../design/format-number.ts";
import { splitWave } from "../design/names.ts";
import { type Place, type Problem, fail, note, quote, throwIfErrors, warning } from "../design/problem.ts";
import type { Design } from "../design/schema.ts";
import { suggest } from "../design/suggest.ts";
import {
  type Entry,
  type LitCarrier,
  type Spot,
  findCarriers,
  nodesAt,
  spectrumBand,
  spectrumCentre,
} from "./carriers.ts";
import { Build, type Fit, type Running } from "./context.ts";
import { addElectronics } from "./electronics.ts";
import { findLooseEnds } from "./loose-ends.ts";
import { Machine, type Reports } from "./machine.ts";
import { Optics } from "./optics.ts";
import type { Signal } from "./program.ts";
import { type Field, Photodiode, PowerMeter } from "./receivers.ts";
import { retard } from "./retard.ts";
import { SignalFinder, type Watch } from "./signals.ts";
import { Inlet, Laser } from "./sources.ts";
import { type StepWishes, chooseStep } from "./time-step.ts";

export interface SimulationOptions extends Partial<Running>, Partial<StepWishes> {
  /** By name. A function picks from the design's own list, or from the optical ones among them. */
  signals?: readonly string[] | ((all: string[], light: string[]) => string[]);
  /** External optical ports and voltage sources that take samples from outside. */
  inputs?: readonly string[];
  /** Of the light at those ports, in Hz. */
  frequency?: number;
  /** Leaves out the delay of long guides, where that changes nothing else. */
  retarded?: boolean;
  /** Where faults in these options lie. */
  place?: Place;
}

export interface Output {
  name: string;
  kind: Watch["kind"];
  /** Power in W, voltage in V or current in A. */
  signal: Signal;
  /** The waves that make up the power. */
  fields: Field[];
}

/** A circuit that is ready to be stepped, once its machine has been reset. */
export interface Simulation {
  machine: Machine;
  timeStep: number;
  /** In s. */
  delayRemoved: number;
  outputs: Output[];
  inlets: Map<string, Inlet>;
  /** The names of the inlets that take volts, and not light. */
  voltageInlets: ReadonlySet<string>;
  active: ReadonlyMap<number, ActivePart>;
  fits: Fit[];
  /** Warnings and notes. A reset may add to them. */
  problems: Problem[];
}

export const UNITS = { light: "W", voltage: "V", current: "A" } as const;

/** Lasers that are further apart than this, in Hz, add in power. */
const MAX_BEAT = 250e9;
const PORT_IMPEDANCE = 50;

/** The circuit and its active parts. Throws a `DesignError`. */
export function readCircuit(design: Design): {
  circuit: FlatCircuit;
  active: Map<number, ActivePart>;
  problems: Problem[];
} {
  const problems: Problem[] = [];
  const circuit = flatten(design, problems);
  const active = findActiveParts(circuit, spectrumCentre(design) ?? C0 / 1.55, problems);
  throwIfErrors(problems);
  return { circuit, active, problems };
}

function findInputs(
  circuit: FlatCircuit,
  active: Simulation["active"],
  { inputs = [], place }: SimulationOptions,
): { entries: Entry[]; fed: Map<number, string> } {
  const sources = ofKind(active, "voltage");
  const fed = new Map<number, string>();
  const entries = inputs.flatMap((name) => {
    const { port, mode } = splitWave(name);
    const [external, source] = [
      circuit.ports.find((one) => one.name === port),
      sources.find((one) => one.name === name),
    ];
    if (external) return { name, terminal: external.terminal, mode };
    const hint = (): string =>
      suggest(
        name,
        [...circuit.ports, ...sources].map((one) => one.name),
      );
    if (!source)
      fail(
        "unknown-signal",
        `The input ${quote(name)} is neither an external optical port nor a voltage source.${hint()}`,
        place,
      );
    fed.set(source.index, name);
    return [];
  });
  return { entries, fed };
}

function reportsOf(build: Build): Reports {
  const { circuit, program, problems } = build;
  const pathsOf = (signals: Signal[]): string[][] =>
    [...new Set(signals.map((signal) => program.owners[signal]))].flatMap((part) =>
      part < 0 ? [] : [circuit.parts[part].path],
    );
  function report(code: string, signals: Signal[], fault: string): Problem {
    const paths = pathsOf(signals);
    return warning(code, `The loop through ${describeParts(paths)} ${fault}`, { instance: paths.at(0) });
  }
  function warnOnce(problem: Problem): void {
    if (!problems.some(({ message }) => message === problem.message)) problems.push(problem);
  }
  return {
    singular(signals) {
      const { code, message, place } = report(
        "singular",
        signals,
        "loses nothing and is on resonance, so it has no steady state. Give it some loss.",
      );
      return fail(code, message, place);
    },
    lengthened: (signals) =>
      warnOnce(
        report(
          "delay-rounding",
          signals,
          `has less delay than one time step, and is given one step more, ${formatMeasure(build.timeStep, "s", 3)}.`,
        ),
      ),
    restless: (signals) =>
      warnOnce(report("no-rest", signals, "does not settle at any steady level, so it starts from zero.")),
    unbounded(signal, step) {
      const [instance] = pathsOf([signal]);
      const where = instance ? ` at ${quote(instance.join("/"))}` : "";
      const when = formatMeasure(step * build.timeStep, "s", 3);
      return fail(
        "unstable",
        `The signal${where} has grown without bound by ${when}. Look for a loop with more gain than loss.`,
        { instance },
      );
    },
  };
}

/** Adds the optics of each carrier, and gives a function that finds the waves at a port. */
function addLight(
  build: Build,
  carriers: LitCarrier[],
  makeOptics: (carrier: LitCarrier) => Optics,
  inlets: Simulation["inlets"],
): (spot: Spot) => Field[] {
  const { program } = build;
  const copies = carriers.map((carrier) => {
    const optics = makeOptics(carrier);
    for (const { laser, node } of carrier.lasers)
      optics.inject(
        node,
        program.op(laser.index, (out) => new Laser(build, laser, out)),
      );
    for (const { name, node } of carrier.entries)
      optics.inject(
        node,
        program.op(-1, (out) => inlets.set(name, new Inlet(out)).get(name)!),
      );
    return optics;
  });
  return (spot) =>
    carriers.flatMap(({ network, frequency, detuning }, k) =>
      nodesAt(network, spot).flatMap((node, mode) => {
        const signal = copies[k].signalAt(node);
        return signal === undefined ? [] : { signal, mode, frequency, detuning };
      }),
    );
}

/** Compiles a design for stepping. Throws a `DesignError`. */
export function createSimulation(design: Design, options: SimulationOptions = {}): Simulation {
  const { circuit, active, problems } = readCircuit(design);
  const {
    place = {},
    signals,
    seed = 1,
    noise = true,
    dark = false,
    held = false,
    maxBeat = MAX_BEAT,
  } = options;
  const finder = new SignalFinder(design, circuit, active, place);
  const names = typeof signals === "object" ? signals : finder.pick(signals ?? ((all) => all));
  const watches = [...new Set(names)].map((name) => finder.find(name));
  problems.push(...findLooseEnds(circuit, active, watches));
  const { entries, fed } = findInputs(circuit, active, options);

  const lasers = ofKind(active, "light").map(({ activity }) => activity.frequency - activity.detuning);
  const centre =
    spectrumCentre(design) ??
    options.frequency ??
    (lasers.length > 0 ? (Math.min(...lasers) + Math.max(...lasers)) / 2 : C0 / 1.55);
  const watch = watches.filter((one) => one.kind === "voltage");
  const networksAt = (timeStep: number, found: Problem[]): ReturnType<typeof createNodalSteppers> =>
    createNodalSteppers(circuit, { timeStep, watch, portImpedance: PORT_IMPEDANCE }, found);
  const detectors = ofKind(active, "detector").map((detector) => ({
    detector,
    terminal: detector.part.firstTerminal,
    entering: true,
  }));
  const spots = [...detectors, ...watches.filter((one) => one.kind === "light")];
  // The step depends on which loops are modulated, and that does not depend on the step.
  const outline = circuit.links.length > 0 ? networksAt(options.timeStep ?? 1e-12, []) : [];
  const driven = findFeeds(outline, active).keys();
  const carriers = findCarriers(
    circuit,
    {
      active,
      entries,
      frequency: options.frequency ?? centre,
      centre,
      spectrum: spectrumBand(design),
      driven,
      spots,
    },
    problems,
  );

  const running = { seed, noise, dark, held };
  const { timeStep, signalBand } = chooseStep(
    active,
    carriers,
    { ...options, maxBeat },
    running,
    place,
    problems,
  );
  const delayRemoved = options.retarded ? retard(carriers, outline, timeStep) : 0;
  if (delayRemoved > 0) {
    const message = `Up to ${formatMeasure(delayRemoved, "s", 4)} of the delay in long guides is left out, so the signals behind them come that much early.`;
    problems.push(note("delay-removed", message));
  }
  const build = new Build(circuit, timeStep, signalBand, running, problems);
  const { program } = build;
  const electronics = addElectronics(build, active, networksAt(timeStep, problems), new Set(fed.keys()));
  const inlets = new Map([...electronics.inlets].map(([part, inlet]) => [fed.get(part)!, inlet]));
  const fieldsAt = addLight(
    build,
    carriers,
    (carrier) => new Optics(build, carrier, electronics.drives),
    inlets,
  );
  const addMeter = (owner: number, fields: Field[], weights: number[]): Signal =>
    program.op(owner, (out) => new PowerMeter(fields, weights, out, timeStep, maxBeat));

  for (const { detector, ...spot } of detectors) {
    const { index, settings, activity } = detector;
    const fields = fieldsAt(spot);
    const weights = fields.map(({ frequency }) =>
      activity.responsivity(Object.assign(settings, { frequency })),
    );
    program.units.push(
      new Photodiode(build, detector, addMeter(index, fields, weights), electronics.currents.get(index)!),
    );
  }
  const outputs = watches.map((one): Output => {
    const { name, kind } = one;
    if (one.kind === "voltage") return { name, kind, signal: electronics.voltages.get(name)!, fields: [] };
    if (one.kind === "current")
      return { name, kind, signal: electronics.currents.get(one.part)!, fields: [] };
    if (one.mode !== undefined && carriers.some(({ network }) => nodesAt(network, one).length <= one.mode!)) {
      fail("unknown-signal", `The signal ${quote(name)} names a mode that its port lacks.`, place);
    }
    const fields = fieldsAt(one).filter(({ mode }) => mode === (one.mode ?? mode));
    return {
      name,
      kind,
      fields,
      signal: addMeter(
        circuit.owner[one.terminal],
        fields,
        fields.map(() => 1),
      ),
    };
  });

  const machine = new Machine(
    program,
    outputs.map(({ signal }) => signal),
    reportsOf(build),
  );
  // Each carrier's copy of the optics says the same.
  problems.splice(
    0,
    problems.length,
    ...new Map(problems.map((problem) => [problem.message, problem])).values(),
  );
  const voltageInlets = new Set(fed.values());
  return {
    machine,
    timeStep,
    delayRemoved,
    outputs,
    inlets,
    voltageInlets,
    active,
    fits: build.fits,
    problems,
  };
}
