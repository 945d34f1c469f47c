import { formatMeasure, formatNumber } from "../../design/format-number.ts";
import { formatCount } from "../../design/limits.ts";
import { type Place, type Problem, fail, quote, warning } from "../../design/problem.ts";
import type { Design, Scalar } from "../../design/schema.ts";
import { Scope } from "../../design/scope.ts";
import type { Fit } from "../../transient/context.ts";
import type { Field } from "../../transient/receivers.ts";
import {
  type Output,
  type Simulation,
  type SimulationOptions,
  createSimulation,
} from "../../transient/simulation.ts";
import { reportProblems } from "../context.ts";
import { withSolves } from "../device/with-solves.ts";
import type { AnalysisResult, RunContext, Table } from "../types.ts";
import type { SteppingSettings } from "./schema.ts";

/** What every analysis in time tells of its run. */
export interface SteppedResult extends AnalysisResult {
  /** In s. */
  timeStep: number;
  steps: number;
  /** The delay of long guides that was left out, in s. */
  delayRemoved: number;
  /** The parts whose response was fitted, and how well. */
  fits: Fit[];
}

/** Reads the numbers of one analysis, and words its faults. */
export class Fields<Settings extends SteppingSettings> {
  readonly place: Place;
  private readonly scope: Scope;

  constructor(
    private readonly design: Design,
    private readonly settings: Settings,
    readonly analysis: string,
  ) {
    this.scope = new Scope(design.parameters);
    this.place = { analysis };
  }

  refuse(message: string, setting?: string): never {
    return fail("analysis", `Analysis ${quote(this.analysis)}: ${message}`, { ...this.place, setting });
  }

  warning(code: string, message: string, setting?: string): Problem {
    return warning(code, `Analysis ${quote(this.analysis)}: ${message}`, { ...this.place, setting });
  }

  private number(setting: keyof Settings & string, unit: string): number | undefined {
    const scalar = this.settings[setting] as Scalar | undefined;
    if (scalar === undefined) return undefined;
    return this.scope.number(scalar, unit, `Analysis ${quote(this.analysis)}, ${setting}`, {
      ...this.place,
      setting,
    });
  }

  positive(setting: keyof Settings & string, unit: string, most = Infinity): number | undefined {
    const value = this.number(setting, unit);
    if (value === undefined || (value > 0 && value <= most)) return value;
    const rule = value > 0 ? `at most ${formatMeasure(most, unit)}` : "above zero";
    return this.refuse(`${setting} must be ${rule}, not ${formatMeasure(value, unit)}.`, setting);
  }

  whole(setting: keyof Settings & string, least: number, most: number): number | undefined {
    const value = this.number(setting, "");
    if (value === undefined || (Number.isInteger(value) && value >= least && value <= most)) return value;
    return this.refuse(
      `${setting} must be a whole number from ${formatCount(least)} to ${formatCount(most)}, not ${formatNumber(value, 12)}.`,
      setting,
    );
  }

  /** Compiles the design, with the settings that all analyses in time share. */
  simulate(context: RunContext, options: SimulationOptions): Promise<Simulation> {
    const stepping = {
      timeStep: this.positive("time_step", "s"),
      maxBeat: this.positive("max_beat", "Hz"),
      noise: this.settings.noise,
      seed: this.whole("seed", 0, Number.MAX_SAFE_INTEGER),
      retarded: true,
      place: this.place,
    };
    return withSolves(context, () => createSimulation(this.design, { ...stepping, ...options }));
  }

  /** The one output of a simulation. */
  output({ outputs }: Simulation): Output {
    return (
      outputs.at(0) ??
      this.refuse("there is nothing to look at. Add a photodiode, a probe or an external port.", "signal")
    );
  }

  checkSteps(steps: number, { timeStep }: Simulation, setting: string): void {
    if (steps <= MOST_STEPS) return;
    this.refuse(
      `the run would take ${formatNumber(steps, 3)} steps of ${formatMeasure(timeStep, "s", 3)}, and the limit is ${formatCount(MOST_STEPS)}.`,
      setting,
    );
  }
}

const MOST_STEPS = 2e9;
/** About how long the machine runs between two looks at the clock. */
const SLICE_MS = 10;
const FIRST_PARTIAL_MS = 300;
const LAST_PARTIAL_MS = 2000;

/** Takes `steps` steps, with progress and a way to cancel. `partial` gives the result so far. */
export async function advance(
  { machine }: Simulation,
  steps: number,
  take: (from: number, to: number) => void,
  context: RunContext,
  partial?: () => AnalysisResult | undefined,
): Promise<void> {
  const begun = performance.now();
  // A quick run shows only its end, so that a live view does not flicker.
  let due = begun + FIRST_PARTIAL_MS;
  for (let done = 0, slice = 64; done < steps;) {
    const [count, started] = [Math.min(slice, steps - done), performance.now()];
    machine.advance(count, take);
    done += count;
    if (performance.now() - started < SLICE_MS / 2) slice *= 2;
    await context.checkpoint(() => {
      const progress = {
        fraction: done / steps,
        message: `Step ${formatCount(done)} of ${formatCount(steps)}`,
      };
      if (!partial || performance.now() < due) return progress;
      const result = partial();
      // Each is dear to draw and adds less than the last, so they come ever more rarely.
      due = performance.now() + Math.min(FIRST_PARTIAL_MS + (performance.now() - begun) / 4, LAST_PARTIAL_MS);
      return { ...progress, partial: result };
    });
  }
}

/** The wave whose phase stands for an optical signal: the brightest at rest, or else the first. */
export function mainField({ machine }: Simulation, { fields }: Output): Field | undefined {
  const { re, im, base } = machine.memory;
  const size = ({ signal }: Field): number => Math.hypot(re[base[signal]], im[base[signal]]);
  return fields.length === 0
    ? undefined
    : fields.reduce((best, field) => (size(field) > size(best) ? field : best));
}

export const stepped = (
  { timeStep, delayRemoved, machine, fits, problems }: Simulation,
  more: Problem[] = [],
): Omit<SteppedResult, "type" | "metrics"> => ({
  timeStep,
  steps: machine.steps,
  delayRemoved,
  fits,
  ...reportProblems([...problems, ...more]),
});

export const steppedJson = ({
  timeStep,
  steps,
  delayRemoved,
  fits,
}: SteppedResult): Record<string, unknown> => ({
  time_step: timeStep,
  steps,
  delay_removed: delayRemoved,
  fits,
});

export function steppedTables(
  { timeStep, steps, delayRemoved, fits }: SteppedResult,
  about: Record<string, string> = {},
): Table[] {
  const run = {
    ...about,
    "time step": formatMeasure(timeStep, "s", 4),
    steps: formatCount(steps),
    ...(delayRemoved > 0 && { "delay left out": formatMeasure(delayRemoved, "s", 4) }),
  };
  const rows = fits.map(({ part, taps, poles, error, band }) => [
    part,
    String(taps),
    String(poles),
    formatNumber(error, 2),
    `±${formatMeasure(band, "Hz", 3)}`,
  ]);
  return [
    { columns: Object.keys(run), rows: [Object.values(run)] },
    ...(rows.length > 0 ? [{ columns: ["fitted part", "taps", "poles", "error", "over"], rows }] : []),
  ];
}
