import type { Scattering } from "../../circuit/nodal/scattering.ts";
import { formatMeasure, formatNumber } from "../../design/format-number.ts";
import { bandOf } from "../../design/band.ts";
import { covers } from "../../design/grid.ts";
import { type Problem, quote, warning } from "../../design/problem.ts";
import { suggest } from "../../design/suggest.ts";
import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";
import type { SettingReader } from "./reader.ts";
import { type RfResponse, decibels, rfElement } from "./response.ts";
import type { RfSettings } from "./settings.ts";

export const RF_UNITS = {
  return_loss_db: "dB",
  worst_return_loss_db: "dB",
  transmission_db: "dB",
  group_delay_ps: "ps",
  peak_transmission_db: "dB",
  peak_frequency_hz: "Hz",
  bandwidth_hz: "Hz",
};

export type RfMetrics = Partial<Record<keyof typeof RF_UNITS, number | null>>;

const HALF_POWER = 10 * Math.log10(2);
const HALVINGS = 36;
/** Levels this close, in dB, differ only by rounding. */
const FLAT = 1e-10;

/** One element in dB: on the grid, in rising order, and at any frequency between. */
class Level {
  readonly samples: { frequency: number; level: number }[];

  constructor(
    { frequency, s }: RfResponse,
    element: string,
    private readonly value: (frequency: number) => Complex,
  ) {
    const { re, im } = s[element];
    this.samples = Array.from(frequency, (f, i) => ({ frequency: f, level: decibels(re[i], im[i]) }));
    this.samples.sort((a, b) => a.frequency - b.frequency);
  }

  at(frequency: number): number {
    const { re, im } = this.value(frequency);
    return decibels(re, im);
  }

  /** The group delay in s, from the phase a step to either side. */
  delay(frequency: number, step: number): number {
    const [below, above] = [Math.max(frequency - step, 0), frequency + step];
    return C.arg(C.mul(this.value(below), C.conj(this.value(above)))) / (2 * Math.PI * (above - below));
  }

  /** The highest point, refined between its neighbours on the grid. */
  peak(): { frequency: number; level: number } {
    const { samples } = this;
    const top = samples.reduce((best, { level }, i) => (level > samples[best].level + FLAT ? i : best), 0);
    let best = samples[top];
    let [low, high] = [samples[top - 1] ?? best, samples[top + 1] ?? best].map(({ frequency }) => frequency);
    for (let k = 0; k < HALVINGS / 2; k++) {
      const [left, right] = [low, high]
        .map((end) => (end + best.frequency) / 2)
        .map((f) => ({ frequency: f, level: this.at(f) }));
      if (left.level > Math.max(best.level + FLAT, right.level)) [high, best] = [best.frequency, left];
      else if (right.level > best.level + FLAT) [low, best] = [best.frequency, right];
      else [low, high] = [left.frequency, right.frequency];
    }
    return best;
  }

  /** Where the level first falls to `floor`, going down or up from a frequency. A band may end at DC. */
  edge(from: number, direction: -1 | 1, floor: number): number | undefined {
    const beyond = this.samples.filter(({ frequency }) => direction * (frequency - from) > 0);
    if (direction < 0) beyond.reverse();
    const first = beyond.findIndex(({ level }) => level < floor);
    if (first < 0) return direction < 0 && this.samples[0].frequency === 0 ? 0 : undefined;
    let [inside, outside] = [beyond[first - 1]?.frequency ?? from, beyond[first].frequency];
    for (let k = 0; k < HALVINGS; k++) {
      const middle = (inside + outside) / 2;
      if (this.at(middle) < floor) outside = middle;
      else inside = middle;
    }
    return inside;
  }
}

export interface RfReading {
  from: string;
  /** Absent in a network of one port. */
  to?: string;
  at: number;
}

export function readingOf(
  { names }: Scattering,
  frequency: Float64Array,
  settings: RfSettings,
  read: SettingReader,
): RfReading {
  for (const field of ["from", "to"] as const) {
    const name = settings[field];
    if (name !== undefined && !names.includes(name))
      read.refuse(field, `there is no RF port ${quote(name)}.${suggest(name, names)}`);
  }
  const { low, high } = bandOf(frequency);
  const middle = settings.spacing === "log" ? Math.sqrt(low * high) : (low + high) / 2;
  const at = settings.at === undefined ? middle : read.number("at", settings.at, "Hz", "zero");
  const from = settings.from ?? names.find((name) => name !== settings.to) ?? names[0];
  return { from, to: settings.to ?? names.find((name) => name !== from), at };
}

/** Without a `drop` in dB the bandwidth is at half power, and is left out if the range does not hold it. */
export function measureRf(
  network: Scattering,
  response: RfResponse,
  { from, to, at }: RfReading,
  drop: number | undefined,
  problems: Problem[],
): RfMetrics {
  const levelTo = (port: string): Level =>
    new Level(
      response,
      rfElement(from, port),
      (f) => network.at(f).s[network.names.indexOf(from)][network.names.indexOf(port)],
    );
  const reflection = levelTo(from);
  const band = bandOf(response.frequency);
  const inRange = covers(band, at);
  if (!inRange) {
    const message = `The marker at ${formatMeasure(at, "Hz")} is outside the range, so nothing is read there.`;
    problems.push(warning("metric", message));
  }
  const metrics: RfMetrics = {
    return_loss_db: inRange ? 0 - reflection.at(at) : null,
    worst_return_loss_db: 0 - reflection.peak().level,
  };
  if (to === undefined) return metrics;
  const path = levelTo(to);
  const peak = path.peak();
  Object.assign(metrics, {
    transmission_db: inRange ? path.at(at) : null,
    group_delay_ps: inRange ? 1e12 * path.delay(at, 1e-6 * (at || band.high || 1e9)) : null,
    peak_transmission_db: peak.level,
    peak_frequency_hz: peak.frequency,
  });
  const [low, high] = ([-1, 1] as const).map((direction) =>
    path.edge(peak.frequency, direction, peak.level - (drop ?? HALF_POWER)),
  );
  if (low !== undefined && high !== undefined) metrics.bandwidth_hz = high - low;
  else if (drop !== undefined) {
    metrics.bandwidth_hz = null;
    const message = `The transmission from ${quote(from)} to ${quote(to)} does not fall by ${formatNumber(drop, 4)} dB ${high === undefined ? "above" : "below"} its peak, so it has no bandwidth. Widen the range.`;
    problems.push(warning("metric", message));
  }
  return metrics;
}
