import type { ActivePart } from "../circuit/active-parts.ts";
import { saturate } from "../circuit/bias.ts";
import type { Detector, Stage } from "../components/active/types.ts";
import { formatMeasure } from "../design/format-number.ts";
import type { Random } from "../numerics/random.ts";
import type { Build } from "./context.ts";
import { HIGHEST_CUTOFF, addFilter, firstOrder } from "./filters.ts";
import { type Memory, type Op, type Read, type Signal, placeOf } from "./program.ts";

/** The envelope of one mode around one carrier. */
export interface Field {
  signal: Signal;
  mode: number;
  /** In Hz. */
  frequency: number;
  /** How far the carrier is from its laser's own wavelength, in Hz. */
  detuning: number;
}

/** Σ weight |a|² over fields, with the beats between carriers of one mode that are at most `maxBeat` apart. */
export class PowerMeter implements Op {
  readonly reads: Read[];
  readonly writes: Signal[];
  private readonly beats: { a: number; b: number; cycles: number }[] = [];

  constructor(
    fields: readonly Field[],
    private readonly weights: readonly number[],
    out: Signal,
    timeStep: number,
    maxBeat: number,
  ) {
    this.reads = fields.map(({ signal }) => ({ signal, lag: 0 }));
    this.writes = [out];
    fields.forEach((first, a) =>
      fields.slice(0, a).forEach((second, b) => {
        const beat = first.frequency - second.frequency;
        if (first.mode === second.mode && Math.abs(beat) <= maxBeat)
          this.beats.push({ a, b, cycles: beat * timeStep });
      }),
    );
  }

  start({ re, im, base }: Memory): void {
    const powers = this.reads.map(
      ({ signal }, k) => this.weights[k] * (re[base[signal]] ** 2 + im[base[signal]] ** 2),
    );
    re[base[this.writes[0]]] = powers.reduce((a, b) => a + b, 0);
  }

  run(memory: Memory, from: number, to: number): void {
    const { re, im } = memory;
    const { reads, weights, beats } = this;
    const out = memory.base[this.writes[0]];
    for (let n = from; n < to; n++) re[out + n] = 0;
    for (let k = 0; k < reads.length; k++) {
      const at = placeOf(memory, reads[k]);
      const weight = weights[k];
      for (let n = from; n < to; n++)
        re[out + n] += weight * (re[at + n] * re[at + n] + im[at + n] * im[at + n]);
    }
    for (let k = 0; k < beats.length; k++) {
      const { a, b, cycles } = beats[k];
      const p = placeOf(memory, reads[a]);
      const q = placeOf(memory, reads[b]);
      const weight = 2 * Math.sqrt(weights[a] * weights[b]);
      for (let n = from; n < to; n++) {
        const angle = 2 * Math.PI * ((cycles * (memory.origin + n)) % 1);
        const x = re[p + n] * re[q + n] + im[p + n] * im[q + n];
        const y = im[p + n] * re[q + n] - re[p + n] * im[q + n];
        re[out + n] += weight * (x * Math.cos(angle) + y * Math.sin(angle));
      }
    }
  }
}

/** In C. */
const CHARGE = 1.602176634e-19;

/** Adds dark current, bandwidth and noise to a photocurrent. */
export class Photodiode implements Op {
  readonly reads: Read[];
  readonly writes: Signal[];
  private readonly filter: ReturnType<typeof firstOrder>;
  /** The noise bandwidth in Hz: π/2 times the corner, or else half the sample rate. */
  private readonly noiseBand: number;
  private random?: Random;
  private input = 0;
  private level = 0;
  private noise = 0;

  constructor(
    private readonly build: Build,
    private readonly part: ActivePart<Detector>,
    photocurrent: Signal,
    out: Signal,
  ) {
    const { bandwidth } = part.activity;
    [this.reads, this.writes] = [[{ signal: photocurrent, lag: 0 }], [out]];
    this.filter =
      bandwidth > 0
        ? firstOrder(1 / (2 * Math.PI * bandwidth), build.timeStep)
        : { keep: 0, now: 1, before: 0 };
    this.noiseBand = bandwidth > 0 ? (Math.PI / 2) * bandwidth : 1 / (2 * build.timeStep);
  }

  start({ re, base }: Memory): void {
    const { darkCurrent, shotNoise, thermalNoise } = this.part.activity;
    this.random = shotNoise || thermalNoise > 0 ? this.build.random(this.part.index, "current") : undefined;
    this.noise = 0;
    re[base[this.writes[0]]] = this.level = this.input = re[base[this.reads[0].signal]] + darkCurrent;
  }

  run(memory: Memory, from: number, to: number): void {
    const { re } = memory;
    const { keep, now, before } = this.filter;
    const { darkCurrent, shotNoise, thermalNoise } = this.part.activity;
    const source = placeOf(memory, this.reads[0]);
    const out = memory.base[this.writes[0]];
    // The filtered noise is an Ornstein–Uhlenbeck process, whose samples are exact at any step.
    const fresh = (1 - keep * keep) * this.noiseBand;
    const perAmpere = shotNoise ? 2 * CHARGE * fresh : 0;
    const { random } = this;
    let { input, level, noise } = this;
    for (let n = from; n < to; n++) {
      const current = re[source + n] + darkCurrent;
      level = keep * level + now * current + before * input;
      input = current;
      if (random)
        noise =
          keep * noise + Math.sqrt(perAmpere * Math.max(0, current) + fresh * thermalNoise) * random.normal();
      re[out + n] = level + noise;
    }
    this.input = input;
    this.level = level;
    this.noise = noise;
  }
}

/** An op on real samples that has no memory. `make` gives the function anew at each start. */
function mapping(input: Signal, out: Signal, make: () => (level: number, resting: boolean) => number): Op {
  const reads = [{ signal: input, lag: 0 }];
  let map = make();
  return {
    reads,
    writes: [out],
    start({ re, base }) {
      map = make();
      re[base[out]] = map(re[base[input]], true);
    },
    run(memory, from, to) {
      const source = placeOf(memory, reads[0]);
      for (let n = from; n < to; n++) memory.re[memory.base[out] + n] = map(memory.re[source + n], false);
    },
  };
}

/** Makes `out` the source voltage of an amplifier or a filter. */
export function addStage(
  build: Build,
  { index, activity }: ActivePart<Stage>,
  input: Signal,
  out: Signal,
): void {
  const { program, timeStep } = build;
  const { gain, scale, noise, filter } = activity;
  let signal = input;
  if (noise > 0 && build.running.noise) {
    const sigma = Math.sqrt(noise / (2 * timeStep));
    signal = program.op(index, (noisy) =>
      mapping(input, noisy, () => {
        const random = build.random(index, "voltage")!;
        return (level, resting) => (resting ? level : level + sigma * random.normal());
      }),
    );
  }
  if (filter) signal = addFilter(program, index, signal, filter, timeStep);
  if (filter && noise > 0 && build.running.noise && filter.cutoff * timeStep > HIGHEST_CUTOFF) {
    build.warn(
      index,
      "time-step",
      `has noise up to ${formatMeasure(filter.cutoff, "Hz", 3)}, which is more than the time step can hold. Use a shorter one.`,
    );
  }
  program.units.push(mapping(signal, out, () => (level) => scale * saturate(gain * level, activity)));
}
