import { fail, note, quote } from "../../design/problem.ts";
import type { Design } from "../../design/schema.ts";
import { proposeFit } from "./propose.ts";
import type { FitSettings } from "./settings.ts";
import { type Setup, setUp } from "./setup.ts";

export interface Plan extends Setup {
  vary: NonNullable<FitSettings["vary"]>;
  envelope: NonNullable<FitSettings["envelope"]>;
}

/** A fit's settings, with what they leave open proposed from the design and the measurement. */
export function planFit(design: Design, settings: FitSettings, analysis: string): Plan {
  const setup = setUp(design, settings, analysis);
  if (settings.vary) return { ...setup, vary: settings.vary, envelope: settings.envelope ?? "common_peak" };
  const { targets, envelope = "common_peak" } = proposeFit(design, setup);
  if (targets.length === 0) {
    fail("variable", `Analysis ${quote(analysis)}: name the parameters or settings to vary.`, {
      analysis,
      setting: "vary",
    });
  }
  setup.problems.push(
    note("proposed-fit", `Nothing was named to vary, so these were: ${targets.join(", ")}.`, { analysis }),
  );
  return {
    ...setup,
    vary: Object.fromEntries(targets.map((target) => [target, {}])),
    envelope: settings.envelope ?? envelope,
  };
}
