// One pulse through the grid, from its launch until it has died away.
import { quote } from "../../design/problem.ts";
import type { ComplexArray } from "../../numerics/complex.ts";
import type { Steps } from "../steps.ts";
import type { Samples } from "../wave/maps.ts";
import { ObliqueWalls } from "./oblique.ts";
import type { PortMode } from "./port-modes.ts";
import { Probe, type ProbePlan } from "./probe.ts";
import { type Pulse, hasParity } from "./superposition.ts";
import { ModeMonitor, ModeSource } from "./terminals.ts";
import type { YeeGrid } from "./yee.ts";

/** What every pulse of a solve shares. */
export interface Experiment {
  modes: readonly PortMode[];
  /** At which the ports' waves are wanted. */
  frequencies: readonly number[];
  probes: readonly ProbePlan[];
}

/** The energy in the grid, as a share of the most so far. */
export interface History {
  time: number[];
  energy: number[];
  ended?: "decayed" | "run_time";
}

export interface PulseResult {
  history: History;
  /** At the pulse's own port. */
  incoming: ComplexArray;
  /** For each port mode that has the pulse's parity. */
  outgoing: (ComplexArray | undefined)[];
  /** For each probe. */
  spectra: Samples[];
}

/** In widths of the pulse: how long the energy must stay low. The last of the pulse is then through the monitors. */
const HOLD = 1.5;
/** Readings from one sum of the energy to the next. */
const ENERGY_EVERY = 2;
/** A grid whose energy rises this much with no source is unstable. */
const RUNAWAY = 10;

/** The grid must be reset to the pulse's parity. `history` grows as it runs. */
export function* runPulse(
  grid: YeeGrid,
  pulse: Pulse,
  experiment: Experiment,
  history: History,
): Steps<PulseResult> {
  const { timing, request } = grid.model;
  const { modes, frequencies } = experiment;
  const source = new ModeSource(grid, modes[pulse.mode]);
  const monitors = modes.map((mode) =>
    hasParity(mode, pulse.parity) ? new ModeMonitor(grid, mode) : undefined,
  );
  const probes = experiment.probes.map((plan) => new Probe(grid, plan));
  const walls = new ObliqueWalls(grid);
  let [peak, lastBright] = [0, 0];
  for (let step = 1; !history.ended; step++) {
    const time = step * timing.step;
    walls.driveMagnetic();
    grid.step();
    walls.catchUp();
    if (time < timing.duration) source.drive(time);
    if (step % timing.stride === 0) {
      walls.withWholeField(() => [...monitors, ...probes].forEach((reader) => reader?.record(time)));
    }
    if (step % (ENERGY_EVERY * timing.stride) === 0 || time >= timing.limit) {
      const energy = grid.energy();
      if (time < timing.duration) peak = Math.max(peak, energy);
      if (!(energy < RUNAWAY * peak)) {
        const advice = "Keep metals out of the absorbing layers, or lower courant.";
        request.figures.fail(
          `the field of ${quote(pulse.name)} grows without end. ${advice}`,
          "courant",
          "unstable",
        );
      }
      history.time.push(time);
      history.energy.push(energy / peak);
      if (energy >= timing.threshold * peak) lastBright = time;
      if (time >= timing.duration && time - lastBright > HOLD * timing.width) history.ended = "decayed";
      else if (time >= timing.limit) history.ended = lastBright < time ? "decayed" : "run_time";
    }
    yield;
  }
  const waves = monitors.map((monitor) => monitor?.wavesAt(frequencies));
  return {
    history,
    incoming: waves[pulse.mode]!.incoming,
    outgoing: waves.map((wave) => wave?.outgoing),
    spectra: probes.map((probe) => probe.spectrum()),
  };
}
