import type { ActivePart } from "../circuit/active-parts.ts";
import type { Light, Pulse, VoltageSource } from "../components/active/types.ts";
import * as C from "../numerics/complex.ts";
import type { Complex } from "../numerics/complex.ts";
import type { Random } from "../numerics/random.ts";
import { clamp } from "../numerics/real.ts";
import type { Build } from "./context.ts";
import type { Memory, Op, Signal } from "./program.ts";
import { type Generator, generatorOf } from "./waveforms.ts";

/** Samples that come from outside the circuit. */
export class Inlet implements Op {
  readonly reads = [];
  readonly writes: Signal[];
  /** Its level before time 0, and whenever it has no samples. */
  resting = C.ZERO;
  private samples?: { re: ArrayLike<number>; im?: ArrayLike<number> };
  private level = C.ZERO;
  private next = 0;

  constructor(out: Signal) {
    this.writes = [out];
  }

  /** What the coming steps get. A level holds until it is changed, and so does the last of the samples. */
  feed(input: Complex | { re: ArrayLike<number>; im?: ArrayLike<number> }): void {
    this.next = 0;
    if (typeof input.re === "number") [this.samples, this.level] = [undefined, input as Complex];
    else this.samples = input as Inlet["samples"];
  }

  start({ re, im, base }: Memory): void {
    this.feed(this.resting);
    re[base[this.writes[0]]] = this.resting.re;
    im[base[this.writes[0]]] = this.resting.im;
  }

  run({ re, im, base }: Memory, from: number, to: number): void {
    const out = base[this.writes[0]];
    let n = from;
    for (const { samples } = this; samples && n < to && this.next < samples.re.length; n++, this.next++) {
      re[out + n] = samples.re[this.next];
      im[out + n] = samples.im?.[this.next] ?? 0;
    }
    if (n > from) this.level = C.complex(re[out + n - 1], im[out + n - 1]);
    re.fill(this.level.re, out + n, out + to);
    im.fill(this.level.im, out + n, out + to);
  }
}

export function voltageOp(
  build: Build,
  { index, name, activity }: ActivePart<VoltageSource>,
  out: Signal,
): Op {
  const { bias, scale } = activity;
  const waveform = build.running.held ? undefined : activity.waveform;
  const fresh = (): Generator =>
    waveform
      ? generatorOf(waveform, name, build.timeStep, build.random(index, "jitter"))
      : (levels, from, to) => levels.fill(0, from, to);
  let generate = fresh();
  function run({ re, base, origin }: Memory, from: number, to: number): void {
    generate(re, base[out] + from, base[out] + to, origin + from);
    for (let at = base[out] + from; at < base[out] + to; at++) re[at] = scale * (bias + re[at]);
  }
  return {
    reads: [],
    writes: [out],
    start(memory) {
      generate = fresh();
      run(memory, 0, 1);
      generate = fresh();
    },
    run,
  };
}

/** The field's envelope, at u widths from the middle. A square pulse has edges of one step. */
function envelope(shape: string, u: number, step: number): number {
  if (shape === "gaussian") return Math.exp(-2 * Math.LN2 * u * u);
  if (shape === "sech") return 1 / Math.cosh(2 * Math.asinh(1) * u);
  return Math.sqrt(clamp(0.5 + (0.5 - Math.abs(u)) / step, 0, 1));
}

/** A pulse is taken as dark from this many widths on. */
const REACH = 12;

export class Laser implements Op {
  readonly reads = [];
  readonly writes: Signal[];
  private readonly light: Light;
  private readonly pulse?: Pulse;
  private random?: Random;
  private phase = 0;

  constructor(
    private readonly build: Build,
    private readonly part: ActivePart<Light>,
    out: Signal,
  ) {
    this.writes = [out];
    this.light = part.activity;
    this.pulse = build.running.held ? undefined : part.activity.pulse;
  }

  start({ re, im, base }: Memory): void {
    const { power, phase, linewidth, rin } = this.light;
    this.random = linewidth > 0 || rin > 0 ? this.build.random(this.part.index, "light") : undefined;
    this.phase = phase;
    const field = C.polar(this.pulse || this.build.running.dark ? 0 : Math.sqrt(power), phase);
    re[base[this.writes[0]]] = field.re;
    im[base[this.writes[0]]] = field.im;
  }

  run(memory: Memory, from: number, to: number): void {
    const { re, im } = memory;
    const { random, light } = this;
    const out = memory.base[this.writes[0]];
    const amplitude = Math.sqrt(light.power);
    const wander = random ? Math.sqrt(2 * Math.PI * light.linewidth * this.build.timeStep) : 0;
    const flicker = random ? Math.sqrt(light.rin / (2 * this.build.timeStep)) : 0;
    let { phase } = this;
    let x = amplitude * Math.cos(phase);
    let y = amplitude * Math.sin(phase);
    for (let at = out + from; at < out + to; at++) {
      if (wander > 0) {
        phase += wander * random!.normal();
        x = amplitude * Math.cos(phase);
        y = amplitude * Math.sin(phase);
      }
      const size = flicker > 0 ? Math.sqrt(Math.max(0, 1 + flicker * random!.normal())) : 1;
      re[at] = size * x;
      im[at] = size * y;
    }
    this.phase = phase;
    if (this.pulse) this.carve(memory, from, to, this.pulse);
  }

  private carve(
    { re, im, base, origin }: Memory,
    from: number,
    to: number,
    { shape, width, delay, period, chirp }: Pulse,
  ): void {
    const { timeStep } = this.build;
    for (let n = from, at = base[this.writes[0]] + from; n < to; n++, at++) {
      const t = (origin + n) * timeStep - delay;
      const first = period > 0 ? Math.max(0, Math.ceil((t - REACH * width) / period)) : 0;
      const last =
        period > 0 ? Math.floor((t + REACH * width) / period) : Math.abs(t) < REACH * width ? 0 : -1;
      let x = 0;
      let y = 0;
      for (let k = first; k <= last; k++) {
        const u = (t - k * period) / width;
        const size = envelope(shape, u, timeStep / width);
        x += size * Math.cos(2 * Math.LN2 * chirp * u * u);
        y -= size * Math.sin(2 * Math.LN2 * chirp * u * u);
      }
      const real = re[at] * x - im[at] * y;
      im[at] = re[at] * y + im[at] * x;
      re[at] = real;
    }
  }
}
