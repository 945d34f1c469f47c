import type { FlatCircuit } from "../circuit/flatten.ts";
import { type Problem, quote, warning } from "../design/problem.ts";
import { type Random, randomStream } from "../numerics/random.ts";
import { Program } from "./program.ts";

/** How closely a part's response is followed in time. */
export interface Fit {
  /** "outer/inner". */
  part: string;
  taps: number;
  poles: number;
  /** The largest error within `band`, as a share of the response's peak. */
  error: number;
  /** Either side of the carrier, in Hz. */
  band: number;
}

/** A fit that is worse than this is worth a warning. */
export const POOR_FIT = 0.02;

export interface Running {
  seed: number;
  noise: boolean;
  /** Light is switched on at time 0. Otherwise it has always been on. */
  dark: boolean;
  /** Every source stays at its bias. */
  held: boolean;
}

/** What the steps of putting a circuit together share. */
export class Build {
  readonly program = new Program();
  private readonly worstFits = new Map<number, Fit>();

  constructor(
    readonly circuit: FlatCircuit,
    readonly timeStep: number,
    /** About the highest frequency in the signals, in Hz, or 0 if they are steady. */
    readonly signalBand: number,
    readonly running: Running,
    readonly problems: Problem[],
  ) {}

  nameOf(part: number): string {
    return this.circuit.parts[part].path.join("/");
  }

  /** Each part has streams of its own, so its noise does not depend on what else there is. */
  random(part: number, purpose: string): Random | undefined {
    return this.running.noise ? randomStream(this.running.seed, this.nameOf(part), purpose) : undefined;
  }

  /** `message` continues a sentence that starts with the part's name. A part gets one warning of each code. */
  warn(part: number, code: string, message: string, setting?: string): void {
    const instance = this.circuit.parts[part].path;
    if (this.problems.some((problem) => problem.code === code && problem.place.instance === instance)) return;
    this.problems.push(warning(code, `${quote(this.nameOf(part))} ${message}`, { instance, setting }));
  }

  addFit(part: number, fit: Omit<Fit, "part">): void {
    const worst = this.worstFits.get(part);
    if (!worst || fit.error > worst.error) this.worstFits.set(part, { part: this.nameOf(part), ...fit });
  }

  get fits(): Fit[] {
    return [...this.worstFits.values()];
  }
}
