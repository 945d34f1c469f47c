import { ofKind } from "../../circuit/active-parts.ts";
import { C0 } from "../../design/constants.ts";
import { formatMeasure } from "../../design/format-number.ts";
import { formatCount } from "../../design/limits.ts";
import { quote } from "../../design/problem.ts";
import { fft, nextPowerOfTwo } from "../../numerics/fft.ts";
import type { Memory } from "../../transient/program.ts";
import type { Field } from "../../transient/receivers.ts";
import type { Analysis } from "../types.ts";
import { Fields, type SteppedResult, advance, stepped, steppedJson, steppedTables } from "./common.ts";
import { type OpticalSpectrumSettings, opticalSpectrumSchema } from "./schema.ts";

export interface OpticalSpectrumResult extends SteppedResult {
  type: "optical_spectrum";
  signal: string;
  /** Rising, in Hz. There are gaps between lasers that are far apart. */
  frequency: Float64Array;
  /** In W within `resolution`, so a narrow line reads its own power. */
  power: Float64Array;
  /** The noise bandwidth of one point, in Hz. */
  resolution: number;
  /** The middle of the lasers' frequencies, in Hz. */
  centre: number;
}

/** A flat-top window, which reads a line's power to 0.01 dB wherever the line falls. */
const FLAT_TOP = [0.21557895, -0.41663158, 0.277263158, -0.083578947, 0.006947368];
const FLAT_TOP_BINS = 3.77;
const DEFAULT_SIZE = 4096;
const MOST_SAMPLES = 2 ** 22;

/** Welch's average over half-overlapping stretches of one field. Its bins lie on multiples of 1/(size · step). */
class Periodogram {
  readonly sum: Float64Array;
  /** The number of the bin that the carrier is nearest to. */
  readonly bin: number;
  count = 0;
  private readonly samples: Float64Array;
  private readonly weights: Float64Array;
  private filled = 0;

  constructor(
    private readonly field: Field,
    window: Float64Array,
    binWidth: number,
  ) {
    const size = window.length;
    this.bin = Math.round(field.frequency / binWidth);
    const offset = field.frequency / binWidth - this.bin;
    this.sum = new Float64Array(size);
    this.samples = new Float64Array(2 * size);
    this.weights = this.samples.map(
      (_, at) =>
        window[at >> 1] * (at % 2 === 0 ? Math.cos : Math.sin)((-2 * Math.PI * offset * (at >> 1)) / size),
    );
  }

  take({ re, im, base }: Memory, from: number, to: number): void {
    const { samples } = this;
    for (let at = base[this.field.signal] + from, end = at + to - from; at < end; at++) {
      samples[this.filled++] = re[at];
      samples[this.filled++] = im[at];
      if (this.filled === samples.length) this.transform();
    }
  }

  private transform(): void {
    const { samples, weights, sum } = this;
    const windowed = new Float64Array(samples.length);
    for (let at = 0; at < samples.length; at += 2) {
      windowed[at] = samples[at] * weights[at] - samples[at + 1] * weights[at + 1];
      windowed[at + 1] = samples[at] * weights[at + 1] + samples[at + 1] * weights[at];
    }
    const spectrum = fft(windowed);
    for (let k = 0; k < sum.length; k++) sum[k] += spectrum[2 * k] ** 2 + spectrum[2 * k + 1] ** 2;
    samples.copyWithin(0, (this.filled = sum.length));
    this.count++;
  }
}

/** The power in each bin within `reach` of a carrier, over all fields. */
function combine(periodograms: Periodogram[], reach: number, windowSum: number): [number, number][] {
  const powers = new Map<number, number>();
  for (const { bin, sum, count } of periodograms) {
    // Waves go as exp(−iωt), so the transform's negative frequencies lie above the carrier.
    for (let k = -reach; k <= reach; k++)
      powers.set(bin + k, (powers.get(bin + k) ?? 0) + sum[-k & (sum.length - 1)] / count / windowSum ** 2);
  }
  return [...powers].sort((a, b) => a[0] - b[0]);
}

/** From the first point above a level to the last. */
function widthAt(frequency: Float64Array, power: Float64Array, level: number): number {
  const edge = (inside: number, outside: number): number =>
    outside in power
      ? frequency[inside] +
        ((frequency[outside] - frequency[inside]) * (power[inside] - level)) /
          (power[inside] - power[outside])
      : frequency[inside];
  const [first, last] = [power.findIndex((one) => one >= level), power.findLastIndex((one) => one >= level)];
  return edge(last, last + 1) - edge(first, first - 1);
}

const UNITS = {
  power_w: "W",
  peak_power_w: "W",
  peak_frequency_hz: "Hz",
  width_3db_hz: "Hz",
  width_20db_hz: "Hz",
};

export const opticalSpectrum: Analysis<OpticalSpectrumSettings, OpticalSpectrumResult> = {
  type: "optical_spectrum",
  title: "Optical spectrum",
  schema: opticalSpectrumSchema,
  async run(design, settings, context) {
    const fields = new Fields(design, settings, context.name);
    const span = fields.positive("span", "Hz", 1e14);
    const simulation = await fields.simulate(context, {
      signals: settings.signal ? [settings.signal] : (_, light) => light.slice(0, 1),
      resolve: span && span / 8,
      lightOnly: true,
    });
    const { machine, timeStep, active } = simulation;
    const output = fields.output(simulation);
    if (output.kind !== "light")
      fields.refuse(`the signal ${quote(output.name)} is electrical. Choose an optical one.`, "signal");
    if (output.fields.length === 0)
      fields.refuse(`no laser's light reaches ${quote(output.name)}.`, "signal");
    if (span && span * timeStep >= 1)
      fields.refuse(
        `a time step of ${formatMeasure(timeStep, "s")} holds a span of less than ${formatMeasure(1 / timeStep, "Hz")}.`,
        "span",
      );

    // A lone pulse is taken whole, in one stretch with no window.
    const latency = machine.latencies[output.signal];
    const pulseEnd = Math.max(
      0,
      ...ofKind(active, "light").map(({ activity: { pulse } }) =>
        pulse?.period === 0 ? pulse.delay + 8 * pulse.width : 0,
      ),
    );
    const lone = pulseEnd > 0;
    const wanted = fields.positive("resolution", "Hz");
    if (wanted && span && wanted > span)
      fields.refuse("resolution must not be wider than span.", "resolution");
    const asked = wanted ? (lone ? 1 : FLAT_TOP_BINS) / (wanted * timeStep) : DEFAULT_SIZE;
    const size = nextPowerOfTwo(Math.max(64, asked, lone ? pulseEnd / timeStep + latency : 0));
    if (size * output.fields.length > MOST_SAMPLES) {
      fields.refuse(
        `this resolution needs stretches of more than ${formatCount(MOST_SAMPLES)} samples, which is the limit. Make it coarser, or the time step longer.`,
        "resolution",
      );
    }
    const averages = fields.whole("averages", 1, 1e6) ?? 32;
    const [skipped, recorded] = lone ? [0, size] : [latency + size / 2, ((averages + 1) * size) / 2];
    fields.checkSteps(skipped + recorded, simulation, "averages");

    const window = Float64Array.from({ length: size }, (_, n) =>
      lone ? 1 : FLAT_TOP.reduce((sum, a, k) => sum + a * Math.cos((2 * Math.PI * k * n) / size), 0),
    );
    const [binWidth, windowSum] = [1 / (size * timeStep), window.reduce((a, b) => a + b)];
    const noiseBins = (size * window.reduce((sum, w) => sum + w * w, 0)) / windowSum ** 2;
    const periodograms = output.fields.map((field) => new Periodogram(field, window, binWidth));
    const carriers = output.fields.map(({ frequency, detuning }) => frequency - detuning);

    function result(): OpticalSpectrumResult {
      const bins = combine(
        periodograms,
        span ? Math.min(size / 2 - 1, Math.ceil(span / 2 / binWidth)) : size / 8,
        windowSum,
      );
      const [frequency, power] = [
        Float64Array.from(bins, ([bin]) => bin * binWidth),
        Float64Array.from(bins, ([, one]) => one),
      ];
      const peak = power.reduce((best, one, k) => (one > power[best] ? k : best), 0);
      const lit = power[peak] > 0;
      const metrics = {
        power_w: power.reduce((a, b) => a + b) / noiseBins,
        peak_power_w: power[peak],
        peak_frequency_hz: lit ? frequency[peak] : null,
        width_3db_hz: lit ? widthAt(frequency, power, power[peak] / 2) : null,
        width_20db_hz: lit ? widthAt(frequency, power, power[peak] / 100) : null,
      };
      const dark = lit
        ? []
        : [fields.warning("dark", `the signal ${quote(output.name)} is dark, so it has no peak.`, "signal")];
      const centre = (Math.min(...carriers) + Math.max(...carriers)) / 2;
      return {
        type: "optical_spectrum",
        signal: output.name,
        frequency,
        power,
        resolution: noiseBins * binWidth,
        centre,
        metrics,
        units: UNITS,
        ...stepped(simulation, dark),
      };
    }

    machine.reset();
    await advance(simulation, skipped, () => undefined, context);
    const take = (from: number, to: number): void =>
      periodograms.forEach((one) => one.take(machine.memory, from, to));
    await advance(simulation, recorded, take, context, () =>
      periodograms[0].count > 0 ? result() : undefined,
    );
    return result();
  },
  toJson(result) {
    const { signal, frequency, power, resolution } = result;
    return {
      ...steppedJson(result),
      signal,
      resolution,
      frequency,
      wavelength: frequency.map((f) => C0 / f),
      power,
    };
  },
  summary: (result) =>
    steppedTables(result, { signal: result.signal, resolution: formatMeasure(result.resolution, "Hz", 3) }),
};
