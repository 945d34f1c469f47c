import { withValues } from "../../components/target.ts";
import { LIMITS, formatCount } from "../../design/limits.ts";
import { freeName, own } from "../../design/names.ts";
import { type Problem, fail, note, problemsOf, quote, warning } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { suggest } from "../../design/suggest.ts";
import type { ModeField } from "../../device/modes/field.ts";
import { resemblance } from "../../device/modes/measure.ts";
import type { Steps } from "../../device/steps.ts";
import { type Mode, type ModeOptions, solveModesInSteps } from "../../device/modes/solve.ts";
import type { Section } from "../../device/section.ts";
import { type AxisSettings, type SweepAxis, describePoint, readAxis } from "../sweep-axes.ts";
import { FIGURE_NAMES, type ModeSweep, type ModeTrack } from "./modes-result.ts";
import { MODES_LIMITS, type ModesSettings } from "./modes-settings.ts";
import { couplingsOf, figuresOf, readRequest } from "./modes-solve.ts";

const OWN_TARGETS = ["wavelength", "bend_radius"] as const;
/** Different modes of one section give 0, and one mode at neighbouring points nearly 1. */
const SAME_MODE = 0.2;
/** Enough to show the first crossings of a strip. */
const DEFAULT_COUNT = 4;

export function readModeAxis(design: Design, vary: AxisSettings, analysis: string): SweepAxis {
  const { target } = vary;
  const refuse = (text: string): never =>
    fail("sweep", `Analysis ${quote(analysis)} ${text}`, { analysis, setting: "vary" });
  const isOwn = OWN_TARGETS.some((name) => name === target);
  if (!isOwn && own(design.parameters, target) === undefined) {
    const hint = suggest(target, [...new Set([...Object.keys(design.parameters), ...OWN_TARGETS])]);
    refuse(`can vary a design parameter, "wavelength" or "bend_radius", but not ${quote(target)}.${hint}`);
  }
  const axis = readAxis({ ...design, parameters: { [target]: 1, ...design.parameters } }, vary, analysis);
  if (axis.values.length > MODES_LIMITS.sweepPoints) {
    const [count, most] = [axis.values.length, MODES_LIMITS.sweepPoints].map(formatCount);
    refuse(`has ${count} points, and the limit is ${most}.`);
  }
  return isOwn ? { ...axis, unit: "µm" } : axis;
}

/** For each known field, the place of the mode that continues it, or −1. The closest pairs are joined first. */
function match(known: readonly ModeField[], modes: readonly Mode[]): number[] {
  const pairs = known.flatMap((field, from) =>
    modes.map((mode, to) => ({ from, to, likeness: resemblance(mode.field, field) })),
  );
  const places = known.map(() => -1);
  for (const { from, to, likeness } of pairs.sort((a, b) => b.likeness - a.likeness)) {
    if (likeness > SAME_MODE && places[from] < 0 && !places.includes(to)) places[from] = to;
  }
  return places;
}

/** Follows modes through a sweep by their fields, so that each keeps its curve where two cross. */
export class ModeTracker {
  readonly sweep: ModeSweep;
  readonly problems: Problem[] = [];
  /** The tracks that reached the last point solved, each with its field there. */
  private live: { track: ModeTrack; field: ModeField }[] = [];

  constructor(
    private readonly design: Design,
    private readonly settings: ModesSettings,
    private readonly analysis: string,
    axis: SweepAxis,
  ) {
    this.sweep = { axis, tracks: [], done: 0 };
  }

  *run(): Steps<void> {
    const { sweep } = this;
    for (; sweep.done < sweep.axis.values.length; sweep.done++) {
      try {
        yield* this.solvePoint(sweep.axis.values[sweep.done]);
      } catch (caught) {
        this.report(problemsOf(caught)[0]);
      }
    }
  }

  /** Each kind of problem is told once, with the first point that has it. */
  private report({ code, message, place }: Problem): void {
    if (this.problems.some((earlier) => earlier.code === code)) return;
    const text = `At ${describePoint([this.sweep.axis], this.sweep.done)}: ${message}`;
    this.problems.push((code === "no-mode" ? note : warning)(code, text, place));
  }

  private requestAt(value: number): { section: Section; options: ModeOptions } {
    const { design, settings, analysis } = this;
    const { target } = this.sweep.axis;
    const isParameter = own(design.parameters, target) !== undefined;
    // A setting that is written in terms of the parameter of its own name follows that parameter.
    const setting = OWN_TARGETS.find(
      (name) => name === target && !(isParameter && String(settings[name]).includes(name)),
    );
    const varied = isParameter ? withValues(design, [[target, value]]) : design;
    return readRequest(varied, setting ? { ...settings, [setting]: value } : settings, analysis);
  }

  private *solvePoint(value: number): Steps<void> {
    const { section, options } = this.requestAt(value);
    const wanted = options.count ?? (options.polarization || options.target ? undefined : DEFAULT_COUNT);
    const known = this.live.map(({ field }) => field);
    const first = yield* solveModesInSteps(section, { ...options, count: wanted });
    let { modes } = first;
    let places = match(known, modes);
    const listed = modes.length;
    if (places.includes(-1) && listed >= (wanted ?? 0)) {
      // A mode that is followed may have been overtaken, or have changed its polarisation.
      const count = Math.min(LIMITS.modes, known.length + listed + 1);
      ({ modes } = yield* solveModesInSteps(section, { ...options, count, polarization: undefined }));
      places = match(known, modes);
    }
    for (const problem of first.problems) if (problem.severity === "warning") this.report(problem);
    const eligible = modes.filter(
      ({ polarization }) => polarization === (options.polarization ?? polarization),
    );
    const starters = options.target === undefined || modes.length === listed ? eligible.slice(0, listed) : [];
    const { done } = this.sweep;
    this.live = figuresOf(section, modes).flatMap((figures, i) => {
      const continued = this.live[places.indexOf(i)]?.track;
      if (!continued && !starters.includes(modes[i])) return [];
      const track = continued ?? this.startTrack(figures.name);
      for (const figure of FIGURE_NAMES) track[figure][done] = figures[figure];
      return [{ track, field: modes[i].field }];
    });
    const coupling = couplingsOf(modes).at(0);
    if (coupling) (this.sweep.couplingLength ??= this.blanks())[done] = coupling.length;
  }

  private blanks(): (number | null)[] {
    return this.sweep.axis.values.map(() => null);
  }

  private startTrack(wanted: string): ModeTrack {
    const { tracks } = this.sweep;
    const name = freeName(wanted, (taken) => tracks.some((track) => track.name === taken));
    const figures = Object.fromEntries(FIGURE_NAMES.map((figure) => [figure, this.blanks()]));
    tracks.push({ name, ...figures } as ModeTrack);
    return tracks[tracks.length - 1];
  }
}
