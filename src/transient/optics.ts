import type { Network } from "../circuit/network.ts";
import type { Curve } from "../components/types.ts";
import { formatMeasure, formatNumber } from "../design/format-number.ts";
import { describeBand } from "../design/band.ts";
import { formatCount } from "../design/limits.ts";
import { fail, quote } from "../design/problem.ts";
import * as C from "../numerics/complex.ts";
import type { Complex } from "../numerics/complex.ts";
import { type Build, POOR_FIT } from "./context.ts";
import { addDelay, addTaps, delayError, delayFilter, lagged } from "./delay.ts";
import { type ResponseFit, fitResponse } from "./fit-poles.ts";
import { FIT_BAND, type TapLimits, type Target, fitDelay, fitTaps } from "./fit-taps.ts";
import { cyclesOf } from "./loops.ts";
import type { Drive } from "./modulators.ts";
import { type Path, nudgeFor } from "./paths.ts";
import { type Read, type Row, type Signal, tap } from "./program.ts";
import { MOST_KNOTTED_PATHS } from "./time-step.ts";

export type TimedPath = Path & { delay: number };

/** The optical circuit as the light of one frequency sees it. */
export interface Carrier {
  frequency: number;
  network: Network;
  paths: TimedPath[];
}

/** What a path's place in a loop asks of its filter. */
interface Demand {
  looped: boolean;
  /** A loop with a modulator in it is quickest to step if it holds a whole step of delay. */
  leastLag: number;
}

/** A delayed wave, and what it must still be multiplied by. */
type Shaped = Read & { value: Complex };

const MOST_TAPS = 8192;
/** Over all delays. They take 16 bytes a step. */
const MOST_DELAY = 2e7;
/** A delay that is wrong by more than this share, or a field by more than this much, moves a result. */
const NOTICEABLE = 0.01;

/** A slider compiles the circuit at every move, and a fibre's taps take long to find. */
const recentFits = new Map<string, ResponseFit>();
const MOST_RECENT = 32;

function fitDispersion(key: string, target: Target, limits: TapLimits): ResponseFit {
  if (recentFits.size > MOST_RECENT) recentFits.clear();
  if (!recentFits.has(key)) recentFits.set(key, { ...fitTaps(target, limits), poles: [] });
  return recentFits.get(key)!;
}

/** Turns the paths of one carrier into rows. Paths that share their start and their curve share one filter. */
export class Optics {
  private readonly rows = new Map<number, Row>();
  private readonly curveNumbers = new Map<Curve, number>();
  private readonly demands = new Map<string, Demand>();
  private readonly shaped = new Map<string, Shaped>();
  private readonly fits = new Map<string, ResponseFit>();
  private delayed = 0;

  constructor(
    private readonly build: Build,
    private readonly carrier: Carrier,
    drives: ReadonlyMap<number, Drive>,
  ) {
    this.findDemands();
    for (const path of carrier.paths) {
      const { signal, lag, value } = this.modulated(path, drives);
      this.rowOf(path.to).taps.push(tap(signal, C.mul(path.value, value), lag));
    }
  }

  /** The wave at a node, or undefined where no light comes. */
  signalAt(node: number): Signal | undefined {
    return this.rows.get(node)?.out;
  }

  inject(node: number, source: Signal): void {
    this.rowOf(node).taps.push(tap(source));
  }

  private rowOf(node: number): Row {
    if (!this.rows.has(node)) {
      const row = { out: this.build.program.signal(this.carrier.network.partOfNode[node]), taps: [] };
      this.build.program.units.push(row);
      this.rows.set(node, row);
    }
    return this.rows.get(node)!;
  }

  private curveKey(curve: Curve | undefined): string {
    if (curve?.kind !== "sampled") return curve ? `${curve.c1} ${curve.c2} ${curve.c3}` : "";
    if (!this.curveNumbers.has(curve)) this.curveNumbers.set(curve, this.curveNumbers.size);
    return `#${this.curveNumbers.get(curve)}`;
  }

  private keyOf({ from, curve }: Path): string {
    return `${from} ${this.curveKey(curve)}`;
  }

  private findDemands(): void {
    const { paths, network } = this.carrier;
    const isShort = ({ delay }: TimedPath): boolean => delay < this.build.timeStep * (1 - 1e-7);
    for (const loop of cyclesOf(paths, network.nodeCount)) {
      const isModulated = loop.some(({ modulation }) => modulation);
      for (const path of loop)
        this.demands.set(this.keyOf(path), { looped: true, leastLag: Number(isModulated && !isShort(path)) });
    }
    const short = cyclesOf(paths.filter(isShort), network.nodeCount);
    for (const path of short.filter((loop) => loop.length > MOST_KNOTTED_PATHS).flat()) {
      if (path.modulation) this.demands.set(this.keyOf(path), { looped: true, leastLag: 1 });
    }
  }

  private modulated(path: TimedPath, drives: ReadonlyMap<number, Drive>): Shaped {
    const key = this.keyOf(path);
    if (!this.shaped.has(key))
      this.shaped.set(key, this.shape(path, this.demands.get(key) ?? { looped: false, leastLag: 0 }));
    const wave = this.shaped.get(key)!;
    if (!path.modulation) return wave;
    const factor = drives.get(path.part)!.factorOf(path.modulation);
    const full = `${key} × ${factor}`;
    if (!this.shaped.has(full)) {
      const signal = this.build.program.row(path.part, () => [tap(wave.signal, 1, wave.lag)], factor);
      this.shaped.set(full, { signal, lag: 0, value: wave.value });
    }
    return this.shaped.get(full)!;
  }

  private shape(path: TimedPath, demand: Demand): Shaped {
    const { curve, part } = path;
    const { build } = this;
    const input = this.rowOf(path.from).out;
    const steps = Math.max(0, path.delay / build.timeStep);
    if ((this.delayed += steps) > MOST_DELAY) {
      const message = `With ${quote(build.nameOf(part))}, the delays come to more than ${formatCount(MOST_DELAY)} time steps, which is the limit. Use a longer step or shorter guides.`;
      fail("too-large", message, { instance: build.circuit.parts[part].path });
    }
    const band = FIT_BAND / build.timeStep;
    if (!curve || (curve.kind === "phase" && curve.c1 >= 0 && curve.c2 === 0 && curve.c3 === 0)) {
      return { ...this.delay(part, input, steps, demand), value: C.ONE };
    }
    const target = this.targetOf(curve, part);
    const plain = fitDelay(target, steps);
    if (plain.close) {
      if (curve.kind === "sampled") build.addFit(part, { taps: 1, poles: 0, error: plain.error, band });
      return { ...this.delay(part, input, steps, demand), value: plain.value };
    }
    const key = `${this.curveKey(curve)} ${demand.looped} ${demand.leastLag}`;
    if (!this.fits.has(key)) {
      const limits = { ...demand, most: MOST_TAPS };
      const fit =
        curve.kind === "phase"
          ? fitDispersion(`${key} ${build.timeStep}`, target, limits)
          : fitResponse(target, limits);
      this.fits.set(key, fit);
    }
    const fit = this.fits.get(key)!;
    const { error } = fit;
    build.addFit(part, { taps: fit.taps.re.length, poles: fit.poles.length, error, band });
    if (error > POOR_FIT) {
      const cause = `Its response is spread over more than ${formatCount(MOST_TAPS)} time steps, which a longer step mends, or it is not causal, as S data with the wrong phase convention is not.`;
      build.warn(
        part,
        "fit",
        `is followed in time only within ${formatNumber(100 * error, 2)}% over ±${formatMeasure(band, "Hz", 3)}. ${cause}`,
      );
    }
    return { signal: this.filter(part, input, fit), lag: 0, value: C.ONE };
  }

  private filter(part: number, input: Signal, { lag, taps, poles }: ResponseFit): Signal {
    const { program } = this.build;
    const direct = addTaps(program, part, input, lag, taps);
    if (poles.length === 0) return direct;
    const late = lagged(program, part, input, poles[0].lag);
    const rung = poles.map(({ keep, weight }) =>
      program.row(part, (out) => [tap(out, keep, 1), { ...late, weight }]),
    );
    return program.row(part, () => [direct, ...rung].map((signal) => tap(signal)));
  }

  private delay(part: number, input: Signal, steps: number, { looped, leastLag }: Demand): Read {
    const { build } = this;
    const filter = delayFilter(Math.max(steps, leastLag), looped, leastLag);
    const seconds = (count: number): string => formatMeasure(count * build.timeStep, "s", 3);
    const angle = Math.min(Math.PI / 2, 2 * Math.PI * this.build.signalBand * build.timeStep);
    const miss = delayError(filter, steps, angle);
    if (steps < leastLag - NOTICEABLE) {
      const message = `has a delay of ${seconds(steps)} in a modulated loop, which is rounded up to the time step, ${seconds(1)}. That slows the loop and narrows its resonances. Use a shorter step.`;
      build.warn(part, "delay-rounding", message);
    } else if (miss > 2 * NOTICEABLE * (looped ? Math.min(1, angle * steps) : 1) + 1e-5) {
      const message = `has a delay of ${seconds(steps)}, which a time step of ${seconds(1)} follows only within ${formatNumber(100 * miss, 2)}% at ${formatMeasure(angle / (2 * Math.PI * build.timeStep), "Hz", 3)}. Use a shorter step.`;
      build.warn(part, "delay-rounding", message);
    }
    return addDelay(build.program, part, input, filter);
  }

  private targetOf(curve: Curve, part: number): Target {
    const { timeStep, circuit } = this.build;
    const { frequency, network } = this.carrier;
    if (curve.kind === "phase") {
      const phaseAt = (d: number): number => d * (curve.c1 + d * (curve.c2 + d * curve.c3));
      const at: Target["at"] = (offsets) => {
        const phases = offsets.map((offset) => phaseAt(offset / timeStep));
        return { re: phases.map(Math.cos), im: phases.map(Math.sin) };
      };
      return { at, known: [-0.5, 0.5] };
    }
    let [low, high] = [frequency / 2, 2 * frequency];
    for (const { band, instance, source } of network.limits) {
      if (instance !== circuit.parts[part].path) continue;
      [low, high] = [
        Math.max(low, Math.min(band.low, frequency)),
        Math.min(high, Math.max(band.high, frequency)),
      ];
      if (Math.min(frequency - low, high - frequency) >= this.build.signalBand) continue;
      this.build.warn(
        part,
        "out-of-band",
        `has no model for some of the signal's sidebands: ${source} covers ${describeBand(band)}.`,
      );
    }
    return {
      known: [(low - frequency) * timeStep, (high - frequency) * timeStep],
      nudge: Math.min(1e-4, nudgeFor(curve, frequency) * timeStep),
      at(offsets) {
        const values = C.complexArray(offsets.length);
        curve.fill(
          offsets.map((offset) => frequency + offset / timeStep),
          values,
        );
        return values;
      },
    };
  }
}
