import { own } from "../../design/names.ts";
import { problemsOf } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { validateOrThrow } from "../../design/validate.ts";
import { type Plan, planFit } from "./plan.ts";
import { type FitSettings, fitSchema } from "./settings.ts";
import { setUp } from "./setup.ts";
import { findUnknowns } from "./unknowns.ts";

/** What a fit would do where its settings are silent, for a form to show. */
export interface Outline {
  /** The measured wavelengths' ends, in µm. */
  band?: [number, number];
  elements: string[];
  channels: Record<string, string>;
  targets: string[];
  bounds: Record<string, { min: number; max: number; unit: string }>;
  envelope: Plan["envelope"];
  degree?: number;
  /** The first reason why the fit could not run. */
  fault?: string;
}

/** Gives all that it can, as a form is needed most when a setting is wrong. */
export function outlineFit(design: Design, name: string): Outline {
  const outline: Outline = { elements: [], channels: {}, targets: [], bounds: {}, envelope: "common_peak" };
  function attempt(step: () => unknown): void {
    try {
      step();
    } catch (caught) {
      const [{ message }] = problemsOf(caught);
      outline.fault ??= message;
    }
  }
  const entry = (own(design.analyses, name) ?? {}) as FitSettings;
  attempt(() => {
    const { wavelength, elements, pairs, centre } = setUp(design, { measurement: entry.measurement }, name);
    outline.band = [wavelength[0], wavelength[wavelength.length - 1]];
    outline.elements = elements;
    outline.channels = Object.fromEntries(pairs.map(({ channel, element }) => [channel, element]));
    attempt(() => {
      const {
        vary,
        envelope,
        degree,
        pairs: paired,
      } = planFit(design, validateOrThrow(fitSchema, entry, ["analyses", name], { analysis: name }), name);
      outline.channels = Object.fromEntries(paired.map(({ channel, element }) => [channel, element]));
      [outline.targets, outline.envelope, outline.degree] = [Object.keys(vary), envelope, degree];
      findUnknowns(design, vary, centre, name);
    });
    for (const target of entry.vary ? Object.keys(entry.vary) : outline.targets) {
      attempt(() => {
        const [{ min, max, unit }] = findUnknowns(design, { [target]: {} }, centre, name);
        outline.bounds[target] = { min, max, unit };
      });
    }
  });
  return outline;
}
