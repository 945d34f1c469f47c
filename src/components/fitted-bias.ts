import { formatMeasure } from "../design/format-number.ts";
import { type Problem, quote, warning } from "../design/problem.ts";
import type { InstanceSettings } from "./settings.ts";

/** How far a voltage may pass the range, as a share of its width, so that noise on a full swing is no fault. */
const MARGIN = 0.02;

/** The biases at which a part's `device` was solved. Beyond them its polynomials are extrapolated. */
export class FittedBias {
  private readonly low: number;
  private readonly high: number;
  private readonly offset: number;
  private readonly isPushPull: boolean;

  constructor(
    private readonly settings: InstanceSettings,
    private readonly path: string[],
  ) {
    // The polynomials pass through the solve at 0 V, so they hold up to it.
    this.low = Math.min(0, settings.real("device_bias_min"));
    this.high = Math.max(0, settings.real("device_bias_max"));
    this.offset = settings.given("voltage") ? settings.real("voltage") : 0;
    this.isPushPull = settings.text("drive") === "push_pull";
  }

  /** A warning if a drive between these levels, in V, takes the part out of the range. */
  check(least: number, most = least): Problem | undefined {
    const levels = [least, most].flatMap((drive) =>
      this.isPushPull ? [drive, -drive] : drive + this.offset,
    );
    const margin = MARGIN * (this.high - this.low);
    const [lowest, highest] = [Math.min(...levels), Math.max(...levels)];
    const beyond = [
      ...(lowest < this.low - margin ? [{ level: lowest, setting: "device_bias_min" }] : []),
      ...(highest > this.high + margin ? [{ level: highest, setting: "device_bias_max" }] : []),
    ];
    if (beyond.length === 0) return undefined;
    const volts = (level: number): string => formatMeasure(level, "V", 3);
    const message =
      `${quote(this.path.join("/"))} reaches ${beyond.map(({ level }) => volts(level)).join(" and ")}` +
      `${this.isPushPull ? ", as its arms get V and −V" : ""}, but its device ${quote(this.settings.text("device"))} ` +
      `is solved only from ${volts(this.low)} to ${volts(this.high)}. Its phase and loss there are extrapolated. ` +
      `Change the drive, or ${beyond.map(({ setting }) => setting).join(" and ")}.`;
    return warning("extrapolated", message, { instance: this.path, setting: beyond[0].setting });
  }
}

/** By the settings of each part that has taken a polynomial from its device. */
export const fittedBiases = new WeakMap<InstanceSettings, FittedBias>();

/** Warns if a steady drive, in V, takes a part beyond the solves of its device. */
export function checkBias(settings: InstanceSettings, drive: number, problems: Problem[]): void {
  const problem = fittedBiases.get(settings)?.check(drive);
  if (problem) problems.push(problem);
}
