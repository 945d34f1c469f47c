import type { ActivePart } from "../circuit/active-parts.ts";
import {
  type Feed,
  doubtLoad,
  echoAtDc,
  electrodeAt,
  electrodeAtDc,
  reachesOthers,
} from "../circuit/bias.ts";
import { electrodeResponse } from "../components/active/electrode.ts";
import type { Modulator } from "../components/active/types.ts";
import { fittedBiases } from "../components/fitted-bias.ts";
import { findParameter } from "../components/settings.ts";
import type { Modulation } from "../components/types.ts";
import { formatMeasure, formatNumber } from "../design/format-number.ts";
import { linspace } from "../design/grid.ts";
import * as C from "../numerics/complex.ts";
import type { Complex } from "../numerics/complex.ts";
import { transformAt } from "../numerics/fft.ts";
import { BiasWatch } from "./bias-watch.ts";
import { type Build, POOR_FIT } from "./context.ts";
import { addTaps } from "./delay.ts";
import { addLowPass } from "./filters.ts";
import { FIT_BAND, type TapFit, type Target, fitTaps } from "./fit-taps.ts";
import { type Memory, type Op, type Read, type Signal, placeOf, tap } from "./program.ts";

const NEPERS_PER_DECIBEL = Math.LN10 / 20;

/**
 * The factor by which a voltage multiplies a field. With `phaseOnly` it gives the phase itself. `onGain` is
 * called once if a run takes the element's loss below zero.
 */
class Factor implements Op {
  readonly reads: Read[];
  readonly writes: Signal[];

  constructor(
    voltage: Signal,
    out: Signal,
    private readonly modulation: Modulation,
    private readonly phaseOnly = false,
    private onGain?: () => void,
  ) {
    [this.reads, this.writes] = [[{ signal: voltage, lag: 0 }], [out]];
  }

  start(memory: Memory): void {
    this.fill(memory, memory.base[this.reads[0].signal], 0, 1);
  }

  run(memory: Memory, from: number, to: number): void {
    const largest = this.fill(memory, placeOf(memory, this.reads[0]), from, to);
    if (!(largest > (1 + 1e-9) * Math.exp(NEPERS_PER_DECIBEL * (this.modulation.restingLoss ?? Infinity))))
      return;
    this.onGain?.();
    this.onGain = undefined;
  }

  /** Returns the largest size of a factor. */
  private fill({ re, im, base }: Memory, source: number, from: number, to: number): number {
    const { phase, loss, least = -Infinity } = this.modulation;
    const lossy = loss !== undefined && (loss[0] !== 0 || loss[1] !== 0);
    const out = base[this.writes[0]];
    let largest = 0;
    for (let n = from; n < to; n++) {
      const v = re[source + n];
      const angle = v * (phase[0] + v * (phase[1] + v * phase[2]));
      if (this.phaseOnly) {
        re[out + n] = angle;
        continue;
      }
      const size = lossy ? Math.exp(-NEPERS_PER_DECIBEL * Math.max(least, v * (loss[0] + v * loss[1]))) : 1;
      re[out + n] = size * Math.cos(angle);
      im[out + n] = size * Math.sin(angle);
      if (size > largest) largest = size;
    }
    return largest;
  }
}

const LONGEST_ECHO = 8192;

interface Echo {
  /** Z_S/(Z_S + R) of the network at a travelling-wave electrode, against cycles a step. */
  at(cycles: number): Complex;
  /** Whether what the line sends back would reach a probe or another part. */
  isHeard: boolean;
}

/** From the network's answer to an impulse. */
function measureEcho(feed: Feed): Echo {
  const { network, output, echo } = feed;
  if (echo < 0) return { at: () => C.ZERO, isHeard: false };
  const atDc = echoAtDc(feed);
  let isHeard = reachesOthers(feed);
  if (network.memoryless) return { at: () => C.complex(atDc), isHeard };
  network.input.fill(0);
  network.settle();
  const samples = Float64Array.from({ length: LONGEST_ECHO }, (_, n) => {
    network.input[echo] = n === 0 ? 1 : 0;
    network.step();
    isHeard ||= reachesOthers(feed);
    return network.output[output];
  });
  const kept = samples.subarray(0, samples.findLastIndex((sample) => Math.abs(sample) > 1e-9) + 1);
  const at = (cycles: number): Complex =>
    cycles === 0 ? C.complex(atDc) : transformAt({ re: kept }, -2 * Math.PI * cycles);
  return { at, isHeard };
}

/** Turns the voltage on one modulator into the factors of its elements, each made once. */
export class Drive {
  private readonly factors = new Map<string, Signal>();
  private readonly lines = new Map<number, { fit: TapFit; voltage: Signal }>();
  private readonly voltage: Signal;
  private readonly share: number = 1;
  private readonly echo?: Echo;

  constructor(
    private readonly build: Build,
    private readonly modulator: ActivePart<Modulator>,
    feed: Feed,
    sensed: Signal,
  ) {
    const { program, timeStep } = build;
    const { index, activity } = modulator;
    if (!activity.electrode) {
      this.voltage = this.watched(addLowPass(program, index, sensed, activity.timeConstant, timeStep));
      return;
    }
    for (const { setting, band } of modulator.settings.tableBands) {
      if (band.high >= build.signalBand || !findParameter(modulator.part.component, setting)?.electrical)
        continue;
      const message = `has a table for ${setting} that ends at ${formatMeasure(band.high, "Hz", 3)}. Its last value is held up to ${formatMeasure(build.signalBand, "Hz", 3)}, which the signals reach.`;
      build.warn(index, "out-of-band", message, setting);
    }
    const echo = (this.echo = measureEcho(feed));
    if (echo.isHeard) {
      const band = linspace(0, Math.min(build.signalBand, FIT_BAND / timeStep), 65);
      build.problems.push(...doubtLoad(modulator, band, (frequency) => echo.at(frequency * timeStep)));
    }
    this.share = electrodeAtDc(modulator, echo.at(0).re).voltage;
    this.voltage = this.watched(program.row(index, () => [tap(sensed, this.share)]));
  }

  private watched(voltage: Signal): Signal {
    const { program, problems } = this.build;
    const fitted = fittedBiases.get(this.modulator.settings);
    return fitted
      ? program.op(this.modulator.index, (out) => new BiasWatch(voltage, out, fitted, problems))
      : voltage;
  }

  factorOf(modulation: Modulation): Signal {
    const key = JSON.stringify(modulation);
    if (!this.factors.has(key)) this.factors.set(key, this.addFactor(modulation));
    return this.factors.get(key)!;
  }

  private addFactor(modulation: Modulation): Signal {
    const { program } = this.build;
    const { index } = this.modulator;
    const { transit, phase } = modulation;
    if (transit === undefined) {
      const warn = (): void =>
        this.build.warn(
          index,
          "gain",
          "gains power during the run, as its drive takes its loss below zero.",
          "propagation_loss",
        );
      return program.op(index, (out) => new Factor(this.voltage, out, modulation, false, warn));
    }
    if (!this.lines.has(transit)) {
      const fit = this.fitLine(transit);
      this.lines.set(transit, { fit, voltage: addTaps(program, index, this.voltage, fit.lag, fit.taps) });
    }
    const { fit, voltage } = this.lines.get(transit)!;
    // Linear arms share one filter.
    if (phase[1] === 0 && phase[2] === 0)
      return program.op(index, (out) => new Factor(voltage, out, modulation));
    const early = program.op(index, (out) => new Factor(this.voltage, out, modulation, true));
    const late = addTaps(program, index, early, fit.lag, fit.taps);
    return program.op(index, (out) => new Factor(late, out, { phase: [1, 0, 0] }));
  }

  private fitLine(transit: number): TapFit {
    const { build, modulator } = this;
    const target: Target = {
      known: [-0.5, 0.5],
      at(offsets) {
        const values = C.complexArray(offsets.length);
        offsets.forEach((offset, k) => {
          const { re, im } = responseAt(Math.abs(offset));
          // Here electrical signs become optical ones. A real filter is real at DC.
          [values.re[k], values.im[k]] = [re, -Math.sign(offset) * im];
        });
        return values;
      },
    };
    const responseAt = (cycles: number): Complex => {
      const frequency = cycles / build.timeStep;
      const response = electrodeResponse(
        electrodeAt(modulator, frequency),
        frequency,
        transit,
        this.echo!.at(cycles),
      );
      if (!C.isFiniteComplex(response))
        modulator.refuse("has a line that rings for ever. Give it some loss.", "rf_propagation_loss");
      return C.scale(response, 1 / this.share);
    };
    const most = modulator.activity.electrode!.taps;
    const fit = fitTaps(target, { most, leastLag: 0, looped: false });
    const taps = fit.taps.re.length;
    build.addFit(modulator.index, { taps, poles: 0, error: fit.error, band: FIT_BAND / build.timeStep });
    if (fit.error > POOR_FIT) {
      const advice =
        "Raise fir_taps if the line rings for long. A complex index or impedance that holds at all frequencies is not causal, and cannot be met.";
      build.warn(
        modulator.index,
        "fit",
        `follows its line's response only within ${formatNumber(100 * fit.error, 2)}%. ${advice}`,
        "fir_taps",
      );
    }
    return fit;
  }
}
