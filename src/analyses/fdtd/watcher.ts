// What the user sees of the pulses: their decay, the latest slice of field, and how far the run has come.
import { C0 } from "../../design/constants.ts";
import { formatNumber } from "../../design/format-number.ts";
import type { Timing } from "../../device/fdtd/model.ts";
import type { History } from "../../device/fdtd/pulse.ts";
import type { Pulse } from "../../device/fdtd/superposition.ts";
import { COMPONENTS, type FieldMap } from "../../device/wave/maps.ts";
import { clamp } from "../../numerics/real.ts";
import type { Progress } from "../types.ts";
import type { PulseNews } from "./job.ts";
import type { Decay, FdtdResult } from "./result.ts";

const MOST_POINTS = 500;
/** Of a pulse's progress, the share that goes by the clock. The rest goes by its decay. */
const BY_CLOCK = 0.85;

/** A long history keeps every few of its points, and the last. */
function decayOf(pulse: string, { time, energy, ended }: History): Decay {
  const every = Math.ceil(time.length / MOST_POINTS);
  const thinned = (values: number[]): number[] =>
    values.filter((_, i) => (values.length - 1 - i) % every === 0);
  return { pulse, time: thinned(time).map((at) => at / C0), energy: thinned(energy), ended };
}

export class Watcher {
  private readonly histories = new Map<string, History>();
  private news?: PulseNews;
  private message = "Laying out the grid";
  private fraction = 0;

  constructor(
    private readonly pulses: readonly Pulse[],
    private readonly timing: Timing,
    private readonly blank: FdtdResult,
    private readonly map: FieldMap,
  ) {}

  /** The slice stays with the first pulse that is running, so that it does not flicker between them. */
  hear(news: PulseNews): void {
    this.note(news.pulse, news.history);
    const running = this.pulses.find(
      ({ name }) => this.histories.has(name) && !this.histories.get(name)!.ended,
    );
    if (running?.name === news.pulse) this.news = news;
  }

  note(pulse: string, history: History): void {
    this.histories.set(pulse, history);
  }

  decays(): Decay[] {
    return this.pulses.flatMap(({ name }) =>
      this.histories.has(name) ? decayOf(name, this.histories.get(name)!) : [],
    );
  }

  progress(): Progress {
    const done = [...this.histories.values()].reduce((sum, history) => sum + this.shareDone(history), 0);
    this.fraction = Math.max(this.fraction, done / this.pulses.length);
    const { news, fraction } = this;
    if (!news) return { fraction, message: this.message };
    this.news = undefined;
    const { pulse, history, component, slice } = news;
    const time = history.time.at(-1)! / C0;
    const place = `${this.pulses.findIndex(({ name }) => name === pulse) + 1} of ${this.pulses.length}`;
    this.message = `Pulse ${place} (${pulse.replace("@0", "")}): ${Math.round(1e15 * time)} fs, energy ${formatNumber(history.energy.at(-1)!, 2)}`;
    const components = { [COMPONENTS[component]]: { re: slice, im: new Float32Array(slice.length) } };
    const live = { pulse, time, map: { ...this.map, fields: [{ input: pulse, components }] } };
    const partial: FdtdResult = { ...this.blank, decays: this.decays(), live };
    return { fraction, message: this.message, partial };
  }

  private shareDone({ time, energy, ended }: History): number {
    if (ended) return 1;
    const { expected, limit, threshold } = this.timing;
    const now = time.at(-1)!;
    const decayed = threshold > 0 ? clamp(Math.log(energy.at(-1)!) / Math.log(threshold), 0, 1) : 0;
    return Math.max(now / limit, BY_CLOCK * Math.min(1, now / expected) + (1 - BY_CLOCK) * decayed);
  }
}
