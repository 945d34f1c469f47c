import type { MeasureName } from "../../../analyses/metrics/schema.ts";
import type { GoalSettings, OptimizeSettings, SegmentSettings } from "../../../analyses/optimize/schema.ts";
import { findTarget } from "../../../components/target.ts";
import { C0 } from "../../../design/constants.ts";
import { elementName, own } from "../../../design/names.ts";
import type { Design, Scalar } from "../../../design/schema.ts";
import { useRuns } from "../../engine/runs.ts";
import type { Renaming } from "../../extensions.ts";
import { likelyPaths } from "../metrics/add.ts";
import { spectrumOf } from "../metrics/model.ts";
import { useLive } from "../spectrum/live.ts";
import type { Curve } from "../spectrum/solve.ts";
import { withoutModeZero } from "../spectrum/waves.ts";
import { renameScalars, renamedMetric } from "../trials/renames.ts";
import {
  hasSpectrum,
  likelySource,
  likelyTargets,
  roundTo,
  setsPhase,
  valueOfTarget,
} from "../trials/suggestions.ts";

export type BoundsSettings = OptimizeSettings["variables"][number];

/** The range of the target's slider, or else one about its value that stays within its limits. */
export function likelyBounds(design: Design, target: string): BoundsSettings {
  const slider = own(design.sliders, target);
  const inUnit = (end: number): Scalar => (slider?.unit === undefined ? end : `${end} ${slider.unit}`);
  if (slider) return { target, min: inUnit(slider.min), max: inUnit(slider.max) };
  const value = valueOfTarget(design, target);
  if (value === undefined) return { target, min: 0, max: 1 };
  const { min = -Infinity, max = Infinity } = findTarget(design, target).parameter ?? {};
  const reach = Math.abs(value) * (setsPhase(design, target) ? 0.02 : 0.5) || 1;
  return {
    target,
    min: Math.max(roundTo(value - reach, reach), min),
    max: Math.min(roundTo(value + reach, reach), max),
  };
}

/** The measures for which one direction is nearly always the better. */
const BETTER: Partial<Record<MeasureName, "minimize" | "maximize">> = {
  ripple: "minimize",
  insertion_loss: "minimize",
  crosstalk: "minimize",
  extinction: "maximize",
  q_loaded: "maximize",
  min_power: "maximize",
};

/** A goal for each metric of a spectrum that has a better direction. */
export function likelyGoals(design: Design, spectrum: string | undefined): GoalSettings[] {
  return Object.entries(spectrumOf(design, spectrum)?.metrics ?? {}).flatMap(([metric, settings]) => {
    const goal = own(BETTER, settings?.measure);
    return goal ? [{ metric, goal }] : [];
  });
}

/** What is usually asked of one of a spectrum's metrics. A resonance is tuned to where it is looked for. */
export function usualGoal(
  design: Design,
  spectrum: string | undefined,
  metric: string,
): GoalSettings | undefined {
  const { measure, near, unit = "nm" } = own(spectrumOf(design, spectrum)?.metrics, metric) ?? {};
  if (measure !== "resonance" || unit !== "nm")
    return likelyGoals(design, spectrum).find((goal) => goal.metric === metric);
  const wavelength = typeof near === "number" ? near : likelyPaths().wavelength;
  return { metric, goal: "equal", value: Number((1e3 * wavelength).toPrecision(9)) };
}

/** A goal on the first metric of an analysis, which is known only once that has run. */
export function goalOn(analysis: string): GoalSettings {
  const given = Object.entries(useRuns.getState().runs.get(analysis)?.shown?.result.metrics ?? {});
  const [metric = ""] = given.find(([, value]) => typeof value === "number") ?? [];
  const isHarm = /(^|_)(ber|ser|jitter|loss|error)(_|$)/.test(metric);
  return { metric: `${analysis}.${metric}`, goal: isHarm ? "minimize" : "maximize" };
}

/** First a narrow pass band in the middle of the spectrum, and after it stop bands to each side in turn. */
export function likelySegment(mask: SegmentSettings[]): SegmentSettings {
  const { from, outputs } = likelyPaths();
  const drawing = useLive.getState().drawn?.drawing;
  const { low, high } = drawing?.band ?? { low: C0 / 1.6, high: C0 / 1.5 };
  const [shortest, span] = [C0 / high, C0 / low - C0 / high];
  const shares = mask.length === 0 ? [0.49, 0.51] : mask.length % 2 === 1 ? [0.6, 0.65] : [0.35, 0.4];
  const [start, stop] = shares.map((share) => roundTo(shortest + share * span, span / 10));
  // A path that passes there already would leave the search nothing to do.
  const isDim = ({ wavelength, values }: Curve): boolean =>
    values.some((value, i) => wavelength[i] >= start && wavelength[i] <= stop && value < -1);
  const dim = drawing?.quantity === "dB" ? drawing.curves.find(isDim)?.output : undefined;
  const element = mask.at(-1)?.element ?? elementName(from, dim ? withoutModeZero(dim) : outputs[0]);
  return { element, start, stop, ...(mask.length === 0 ? { min: -1 } : { max: -20 }) };
}

export function createSearch(design: Design): OptimizeSettings {
  const targets = likelyTargets(design);
  const sliders = targets.filter((target) => own(design.sliders, target));
  const variables = (sliders.length > 0 ? sliders.slice(0, 8) : targets.slice(0, 2)).map((target) =>
    likelyBounds(design, target),
  );
  const source = likelySource(design, "optimize");
  if (source !== undefined) return { type: "optimize", variables, goals: [goalOn(source)], evaluations: 100 };
  const goals = likelyGoals(design, undefined).slice(0, 1);
  if (goals.length > 0 || !hasSpectrum(design))
    return { type: "optimize", variables, goals, evaluations: 500 };
  return { type: "optimize", variables, mask: [likelySegment([])] };
}

export function renameInSearch(settings: OptimizeSettings, renaming: Renaming): void {
  for (const variable of settings.variables) {
    variable.target = renaming.target(variable.target);
    renameScalars(variable, ["min", "max"], renaming);
  }
  for (const goal of settings.goals ?? []) {
    goal.metric = renamedMetric(goal.metric, settings.spectrum, renaming);
    renameScalars(goal, ["value", "tolerance"], renaming);
  }
  for (const segment of settings.mask ?? []) {
    segment.element = renaming.element(segment.element);
    renameScalars(segment, ["start", "stop", "min", "max"], renaming);
  }
  if (settings.spectrum !== undefined) settings.spectrum = renaming.analysis(settings.spectrum);
}
