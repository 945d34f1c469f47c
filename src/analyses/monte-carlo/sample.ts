import { LIMITS, formatCount } from "../../design/limits.ts";
import { own } from "../../design/names.ts";
import { fail, quote } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { validateOrThrow } from "../../design/validate.ts";
import { turnKnobs } from "../trials/knob.ts";
import { monteCarloSchema } from "./schema.ts";
import { planSamples } from "./study.ts";

/**
 * One sample of a Monte Carlo analysis, counted from 1, as a design of its own. It needs no run, and a sample
 * that failed can be opened too. The default analysis is the design's first of this type.
 */
export function sampleDesign(design: Design, number: number, wanted?: string): Design {
  const analysis =
    wanted ?? Object.keys(design.analyses).find((name) => design.analyses[name].type === "monte_carlo");
  if (analysis === undefined || own(design.analyses, analysis)?.type !== "monte_carlo") {
    const named = analysis === undefined ? "" : ` named ${quote(analysis)}`;
    fail("no-analysis", `The design has no Monte Carlo analysis${named}.`);
  }
  const settings = validateOrThrow(monteCarloSchema, design.analyses[analysis], ["analyses", analysis], {
    analysis,
  });
  const { variables, sampler } = planSamples(design, settings, analysis);
  if (!Number.isInteger(number) || number < 1 || number > sampler.count) {
    const message = `Analysis ${quote(analysis)} has samples 1 to ${formatCount(sampler.count)}, and no sample ${number}.`;
    fail("no-sample", message, { analysis });
  }
  const knobs = variables.map(({ knob }) => knob);
  const suffix = `, sample ${number}`;
  const name = design.name.slice(0, LIMITS.nameLength - suffix.length) + suffix;
  return { ...turnKnobs(design, knobs, sampler.values(number - 1)), name };
}
