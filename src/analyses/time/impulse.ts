import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";
import { transformAt } from "../../numerics/fft.ts";
import type { Output, Simulation } from "../../transient/simulation.ts";
import type { RunContext } from "../types.ts";
import { advance, mainField } from "./common.ts";

/** In V. */
const NUDGE = 1e-4;
/** Its transform, cos⁴(θ/2), is zero at half the sample rate, where the filters for delays would ring. */
const PULSE = [1, 4, 6, 4, 1].map((weight) => weight / 16);
const STRETCH = 512;
/** After the signal's arrival. */
const LONGEST = 2 ** 15;

interface ImpulseResponse {
  at: (frequency: number) => Complex;
  steps: number;
  /** What was left when the run was cut off, as a share of the peak, or 0 if it died away. */
  remaining: number;
}

/** Gives a function for how far an output is from its level at rest, at a sample of the block. */
function departure(
  simulation: Simulation,
  output: Output,
  ofPhase: boolean,
): { at: (n: number) => number; scale: number } {
  const { re, im, base } = simulation.machine.memory;
  const field = ofPhase ? mainField(simulation, output) : undefined;
  const place = base[field?.signal ?? output.signal];
  const [x, y] = [re[place], im[place]];
  if (!field) return { at: (n) => re[place + n] - x, scale: Math.abs(x) };
  return {
    at: (n) => Math.atan2(im[place + n] * x - re[place + n] * y, re[place + n] * x + im[place + n] * y),
    scale: 1,
  };
}

/** Steps the circuit through a small pulse at its one inlet, once up and once down so that even orders cancel. */
export async function measureImpulse(
  simulation: Simulation,
  output: Output,
  ofPhase: boolean,
  context: RunContext,
): Promise<ImpulseResponse> {
  const { machine, inlets, timeStep } = simulation;
  const [inlet] = inlets.values();
  const latency = machine.latencies[output.signal];
  function start(sign: number): ReturnType<typeof departure> {
    machine.reset();
    inlet.feed({ re: [...PULSE.map((weight) => sign * NUDGE * weight), 0] });
    return departure(simulation, output, ofPhase);
  }

  const samples: number[] = [];
  const up = start(1);
  const rounding = 1e-14 * up.scale;
  let [peak, area, latest] = [0, 0, Infinity];
  const take = (from: number, to: number): void => {
    for (let n = from; n < to; n++) {
      samples.push(up.at(n));
      latest = Math.max(latest, Math.abs(up.at(n)));
      area += Math.abs(up.at(n));
    }
    peak = Math.max(peak, latest);
  };
  const isOver = (): boolean => latest <= rounding || latest * samples.length < 1e-5 * area;
  // Each stretch is as long as the circuit, so that no echo can hide behind a quiet one.
  do {
    latest = 0;
    await advance(simulation, STRETCH + latency, take, context);
  } while (!isOver() && samples.length < LONGEST + 2 * latency);

  const down = start(-1);
  const subtract = (from: number, to: number): void => {
    for (let n = from; n < to; n++) samples[machine.memory.origin + n] -= down.at(n);
  };
  await advance(simulation, samples.length, subtract, context);
  const isSignal = (sample: number): boolean => Math.abs(sample) > rounding;
  const first = Math.max(0, samples.findIndex(isSignal));
  const kept = Float64Array.from(samples.slice(first, samples.findLastIndex(isSignal) + 1));

  // A response that was cut off is faded out, which leaves no ripple. Its DC value comes from two states at rest.
  const fading = isOver() ? 0 : kept.length >> 1;
  for (let n = 0; n < fading; n++) kept[kept.length - 1 - n] *= Math.sin((Math.PI * n) / (2 * fading)) ** 2;
  function restingAt(sign: number): number {
    inlet.resting = C.complex(sign * NUDGE);
    machine.reset();
    inlet.resting = C.ZERO;
    return up.at(0);
  }
  const atDc = isOver() ? undefined : (restingAt(1) - restingAt(-1)) / (2 * NUDGE);

  function at(frequency: number): Complex {
    if (frequency === 0 && atDc !== undefined) return C.complex(atDc);
    const angle = 2 * Math.PI * frequency * timeStep;
    return C.mul(
      transformAt({ re: kept }, -angle),
      C.polar(1 / (2 * NUDGE * Math.cos(angle / 2) ** 4), angle * (2 - first)),
    );
  }
  return { at, steps: samples.length, remaining: isOver() ? 0 : latest / peak };
}
