import type { MonteCarloSettings, VariableSettings } from "../../../analyses/monte-carlo/schema.ts";
import { ALL_METRICS } from "../../../analyses/trials/metric-name.ts";
import { own } from "../../../design/names.ts";
import type { Design, Scalar } from "../../../design/schema.ts";
import type { Renaming } from "../../extensions.ts";
import { renameScalars, renamedMetric } from "../trials/renames.ts";
import {
  likelySource,
  likelyTargets,
  setsPhase,
  shapesGuides,
  valueOfTarget,
} from "../trials/suggestions.ts";

/** A nanometre in 500. */
export const GEOMETRY_SPREAD = "0.2%";

/** A spread that shows in the results without washing them out. */
export function likelySpread(design: Design, target: string): Scalar {
  if (valueOfTarget(design, target) !== 0)
    return setsPhase(design, target) ? "0.01%" : shapesGuides(design, target) ? GEOMETRY_SPREAD : "2%";
  const slider = own(design.sliders, target);
  const size = slider ? Number(((slider.max - slider.min) / 100).toPrecision(1)) : 0.01;
  return slider?.unit === undefined ? size : `${size} ${slider.unit}`;
}

/**
 * Variables for the likeliest targets that have none yet. The sizes of guides come first, as a process varies them
 * most. Values of 0 and 1 are often limits, so they come last.
 */
export function likelyVariables(design: Design, taken: VariableSettings[]): VariableSettings[] {
  const isEdge = (target: string): number => Number([0, 1].includes(valueOfTarget(design, target)!));
  const targets = likelyTargets(design)
    .filter((target) => !taken.some((variable) => variable.target === target))
    .sort(
      (a, b) => isEdge(a) - isEdge(b) || Number(shapesGuides(design, b)) - Number(shapesGuides(design, a)),
    )
    .filter((target, k) => k === 0 || !isEdge(target))
    .slice(0, 3);
  return targets.map((target) => ({ target, distribution: "normal", sigma: likelySpread(design, target) }));
}

export function createStudy(design: Design): MonteCarloSettings {
  const source = likelySource(design, "monte_carlo");
  return {
    type: "monte_carlo",
    samples: source === undefined ? 200 : 30,
    seed: 1,
    variables: likelyVariables(design, []),
    ...(source !== undefined && { metrics: [source + ALL_METRICS] }),
  };
}

export function renameInStudy(settings: MonteCarloSettings, renaming: Renaming): void {
  for (const variable of settings.variables) {
    if (variable.target !== undefined) variable.target = renaming.target(variable.target);
    if (variable.each !== undefined) variable.each = renaming.target(variable.each);
    if (variable.component !== undefined) variable.component = renaming.component(variable.component);
    if (variable.values) variable.values = variable.values.map(renaming.scalar);
    renameScalars(variable, ["mean", "sigma", "half_width", "min", "max", "value"], renaming);
  }
  const metric = (name: string): string => renamedMetric(name, settings.spectrum, renaming);
  for (const spec of settings.specs ?? []) {
    spec.metric = metric(spec.metric);
    renameScalars(spec, ["min", "max"], renaming);
  }
  if (settings.metrics) settings.metrics = settings.metrics.map(metric);
  if (settings.elements) settings.elements = settings.elements.map(renaming.element);
  if (settings.spectrum !== undefined) settings.spectrum = renaming.analysis(settings.spectrum);
}
